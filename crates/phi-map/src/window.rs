//! Which nodes are stored, and where.

use std::ops::Range;

use crate::{Axis, Block, Grid, Node};

/// Stands for a coordinate that is not stored. Any sum with it lies past the end of the storage.
const ABSENT: usize = usize::MAX / 4;

/// Numbers the nodes of a block and its margin in the grid's own order, x fastest.
#[derive(Clone, Debug)]
pub(crate) struct Window {
    spans: [Span; 3],
    /// How far past the grid's ends the tables go.
    reach: i32,
    /// Per axis, each index's share of the slot. Looking it up wraps and clips without a branch.
    tables: [Vec<usize>; 3],
}

/// The stored indices along one axis. The second range is empty unless a periodic edge cuts them.
#[derive(Clone, Debug)]
struct Span([Range<i32>; 2]);

impl Span {
    fn new(axis: &Axis, owned: Range<i32>, margin: u32) -> Self {
        let cells = axis.cells() as i32;
        let margin = margin.min(cells as u32) as i32;
        let (start, end) = (owned.start - margin, owned.end + margin);
        Self(if !axis.is_periodic() || (start >= 0 && end <= cells) {
            [start.max(0)..end.min(cells), 0..0]
        } else if end - start >= cells {
            [0..cells, 0..0]
        } else {
            [0..end.rem_euclid(cells), start.rem_euclid(cells)..cells]
        })
    }

    fn len(&self) -> usize {
        self.0[0].len() + self.0[1].len()
    }

    fn place(&self, index: i32) -> Option<usize> {
        let [low, high] = &self.0;
        if low.contains(&index) {
            Some((index - low.start) as usize)
        } else {
            high.contains(&index).then(|| low.len() + (index - high.start) as usize)
        }
    }

    fn index(&self, place: usize) -> i32 {
        let [low, high] = &self.0;
        match place.checked_sub(low.len()) {
            None => low.start + place as i32,
            Some(rest) => high.start + rest as i32,
        }
    }
}

impl Window {
    /// Nodes up to `reach` past a periodic edge may be given without wrapping them.
    pub fn new(grid: &Grid, block: Block, margin: u32, reach: i32) -> Self {
        let spans = [0, 1, 2].map(|along| match grid.axes().get(along) {
            Some(axis) => Span::new(axis, block.start[along]..block.end[along], margin),
            None => Span([0..1, 0..0]),
        });
        let size = spans.each_ref().map(Span::len);
        let tables = [0, 1, 2].map(|along| {
            let stride: usize = size[..along].iter().product();
            let cells = grid.block().end[along];
            let periodic = grid.axes().get(along).is_some_and(Axis::is_periodic);
            (-reach..cells + reach)
                .map(|index| if periodic { index.rem_euclid(cells) } else { index })
                .map(|index| spans[along].place(index).map_or(ABSENT, |place| place * stride))
                .collect()
        });
        Self { spans, reach, tables }
    }

    pub fn size(&self) -> [usize; 3] {
        self.spans.each_ref().map(Span::len)
    }

    /// The stored indices along an axis.
    pub fn ranges(&self, along: usize) -> &[Range<i32>] {
        let ranges = &self.spans[along].0;
        if ranges[1].is_empty() { &ranges[..1] } else { ranges }
    }

    /// Where `node` is stored; past the end of the storage if it is not.
    #[inline]
    pub fn slot(&self, node: Node) -> usize {
        let share = |along: usize| {
            let entry = node[along].wrapping_add(self.reach) as usize;
            self.tables[along].get(entry).copied().unwrap_or(ABSENT)
        };
        share(0) + share(1) + share(2)
    }

    /// The node that is stored in `slot`.
    pub fn node(&self, slot: usize) -> Node {
        let [x, y, z] = &self.spans;
        let row = slot / x.len();
        [x.index(slot % x.len()), y.index(row % y.len()), z.index(row / y.len())]
    }
}
