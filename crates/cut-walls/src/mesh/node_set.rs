//! Sorted nodes, and finding one among them. Both go by one bit for each node of a region.

use std::ops::Range;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use phi_map::{Block, Node};
use rayon::prelude::*;

const BITS: usize = u64::BITS as usize;

/// A stretch of the mesh's cells, sorted by node with x running fastest.
pub(super) struct NodeSet {
    region: Block,
    words: Vec<Word>,
    /// The number of the first cell at each node of the set, and then that after the last cell.
    starts: Vec<u32>,
}

#[derive(Clone, Copy, Default)]
struct Word {
    bits: u64,
    /// How many bits are set in the words before. It is known only if one is set here.
    earlier: u32,
}

impl NodeSet {
    /// With no node in it.
    pub(super) fn empty() -> Self {
        Self::new(Block { start: [0; 3], end: [0; 3] }, 0, &[])
    }

    /// For sorted `nodes` of `region`, which are numbered from `first` on.
    pub(super) fn new(region: Block, first: usize, nodes: &[Node]) -> Self {
        let (mut words, mut starts) = (vec![Word::default(); words(&region)], vec![first as u32]);
        for same in nodes.chunk_by(|a, b| a == b) {
            let (place, known) = (place(&region, same[0]), starts.len() - 1);
            let word = &mut words[place / BITS];
            word.earlier = known as u32 - word.bits.count_ones();
            word.bits |= 1 << (place % BITS);
            starts.push(starts[known] + same.len() as u32);
        }
        Self { region, words, starts }
    }

    /// The number that follows those of its cells.
    #[inline(always)]
    pub(super) fn end(&self) -> usize {
        self.starts[self.starts.len() - 1] as usize
    }

    /// The numbers of the cells at `node`.
    #[inline]
    pub(super) fn find(&self, node: Node) -> Range<usize> {
        if !self.region.contains(node) {
            return 0..0;
        }
        let place = place(&self.region, node);
        let (Word { bits, earlier }, bit) = (self.words[place / BITS], 1 << (place % BITS));
        if bits & bit == 0 {
            return 0..0;
        }
        let rank = (earlier + (bits & (bit - 1)).count_ones()) as usize;
        self.starts[rank] as usize..self.starts[rank + 1] as usize
    }
}

fn words(region: &Block) -> usize {
    region.len().div_ceil(BITS)
}

#[inline(always)]
fn place(region: &Block, node: Node) -> usize {
    let offset = |axis: usize| (node[axis] - region.start[axis]) as usize;
    let size = |axis: usize| (region.end[axis] - region.start[axis]) as usize;
    offset(0) + size(0) * (offset(1) + size(1) * offset(2))
}

/// Each of `nodes` once, with x running fastest. They lie in `region`.
pub(super) fn sorted(region: Block, nodes: impl ParallelIterator<Item = Node>) -> Vec<Node> {
    let words: Vec<_> = (0..words(&region)).map(|_| AtomicU64::new(0)).collect();
    nodes.for_each(|node| {
        let place = place(&region, node);
        words[place / BITS].fetch_or(1 << (place % BITS), Relaxed);
    });
    let ([nx, ny, _], mut sorted) = (region.size(), Vec::new());
    for (number, mut bits) in words.into_iter().map(AtomicU64::into_inner).enumerate() {
        while bits != 0 {
            let place = number * BITS + bits.trailing_zeros() as usize;
            let offsets = [place % nx, place / nx % ny, place / nx / ny];
            sorted.push([0, 1, 2].map(|axis| region.start[axis] + offsets[axis] as i32));
            bits &= bits - 1;
        }
    }
    sorted
}
