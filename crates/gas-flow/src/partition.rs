//! Which rank holds which block of the grid.

use phi_map::{Block, Grid, Node};

use crate::{FlowError, Ranks};

/// How many nodes away, along each axis, anything may be read from. No block is cut narrower, so
/// ranks only ever talk to their next neighbours.
pub const REACH: i32 = 9;

/// A grid cut into one block per rank.
#[derive(Clone)]
pub struct Partition {
    grid: Grid,
    ranks: Ranks,
    /// Blocks along each axis.
    counts: [usize; 3],
    block: Block,
}

impl Partition {
    /// The cut with the least surface between blocks.
    pub fn new(grid: Grid, ranks: Ranks) -> Result<Self, FlowError> {
        let (cells, count) = (grid.block().size(), ranks.count());
        let divisors = |of: usize| (1..=of).filter(move |divisor| of.is_multiple_of(*divisor));
        let surface = |counts: &[usize; 3]| {
            // A cut across x also breaks up vectors, so it counts double.
            let area = |axis: usize| (counts[axis] - 1) as f64 / cells[axis] as f64;
            2.0 * area(0) + area(1) + area(2)
        };
        let counts = divisors(count)
            .flat_map(|x| divisors(count / x).map(move |y| [x, y, count / x / y]))
            .filter(|counts| {
                (0..3).all(|a| counts[a] == 1 || cells[a] / counts[a] >= REACH as usize)
            })
            .min_by(|a, b| surface(a).total_cmp(&surface(b)))
            .ok_or(FlowError::TooManyRanks(count))?;
        let mut partition = Self { block: grid.block(), grid, ranks, counts };
        partition.block = partition.block_of(partition.ranks.rank());
        Ok(partition)
    }

    /// The whole grid.
    #[inline]
    pub fn grid(&self) -> &Grid {
        &self.grid
    }

    /// The processes.
    pub fn ranks(&self) -> &Ranks {
        &self.ranks
    }

    /// This rank's nodes.
    #[inline]
    pub fn block(&self) -> Block {
        self.block
    }

    /// The nodes of any rank.
    pub fn block_of(&self, rank: usize) -> Block {
        let [x, y, _] = self.counts;
        let (place, cells) = ([rank % x, rank / x % y, rank / (x * y)], self.grid.block().size());
        let cut =
            |past: usize| [0, 1, 2].map(|a| ((place[a] + past) * cells[a] / self.counts[a]) as i32);
        Block { start: cut(0), end: cut(1) }
    }

    /// The rank that holds `node`, which may lie past a periodic edge; `None` past any other.
    #[doc(hidden)]
    pub fn owner(&self, node: Node) -> Option<usize> {
        let (node, cells) = (self.grid.wrap(node)?, self.grid.block().size());
        let [i, j, k] = [0, 1, 2].map(|a| ((node[a] as usize + 1) * self.counts[a] - 1) / cells[a]);
        Some(i + self.counts[0] * (j + self.counts[1] * k))
    }

    /// The other rank across the low (0) or high (1) side of the block, if there is one.
    pub(crate) fn neighbour(&self, axis: usize, side: usize) -> Option<usize> {
        let mut node = self.block.start;
        node[axis] = [self.block.start[axis] - 1, self.block.end[axis]][side];
        self.owner(node).filter(|&rank| rank != self.ranks.rank())
    }

    /// The other ranks that touch the block, at corners too, in ascending order.
    #[doc(hidden)]
    pub fn neighbours(&self) -> Vec<usize> {
        let Block { start, end } = self.block;
        let around = Block { start: [0; 3], end: [1; 3] }.grown(1, self.grid.dimensions());
        let beside =
            |step: Node| [0, 1, 2].map(|a| if step[a] > 0 { end[a] } else { start[a] + step[a] });
        let mut ranks: Vec<_> =
            around.nodes().filter_map(|step| self.owner(beside(step))).collect();
        ranks.retain(|&rank| rank != self.ranks.rank());
        ranks.sort_unstable();
        ranks.dedup();
        ranks
    }
}
