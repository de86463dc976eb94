//! Where in memory each node of a block lies.
//!
//! Nodes are kept in batches of [`LANES`] along x, each with its components one after another.

use phi_map::{Block, Node};
use weno::LANES;

#[derive(Clone, Copy)]
pub(crate) struct Layout {
    pub(crate) block: Block,
    pub(crate) size: [usize; 3],
    /// Batches in a row.
    pub(crate) columns: usize,
    /// Batches from one to the next along each axis.
    pub(crate) pitch: [usize; 3],
}

/// A batch's column, and its row's indices along y and z, within the block.
pub(crate) type Place = [usize; 3];

impl Layout {
    pub(crate) fn new(block: Block) -> Self {
        let size = block.size();
        let columns = size[0].div_ceil(LANES);
        // Odd pitches spread a line along y or z over all cache sets; short rows cannot afford one.
        let row = if columns >= 16 { columns | 1 } else { columns };
        Self { block, size, columns, pitch: [1, row, (row * size[1]) | 1] }
    }

    pub(crate) fn batches(&self) -> usize {
        self.pitch[2] * self.size[2]
    }

    #[inline(always)]
    pub(crate) fn index(&self, [column, j, k]: Place) -> usize {
        column + j * self.pitch[1] + k * self.pitch[2]
    }

    /// The batch and the lane of a node of the block.
    #[inline(always)]
    pub(crate) fn find(&self, node: Node) -> (usize, usize) {
        let start = self.block.start;
        let i = (node[0] - start[0]) as usize;
        (
            self.index([i / LANES, (node[1] - start[1]) as usize, (node[2] - start[2]) as usize]),
            i % LANES,
        )
    }

    #[inline(always)]
    pub(crate) fn node(&self, [column, j, k]: Place, lane: usize) -> Node {
        let start = self.block.start;
        [start[0] + (column * LANES + lane) as i32, start[1] + j as i32, start[2] + k as i32]
    }

    /// How many lanes of a column hold nodes.
    #[inline(always)]
    pub(crate) fn lanes(&self, column: usize) -> usize {
        (self.size[0] - column * LANES).min(LANES)
    }

    /// One bit for each lane of a column that holds a node.
    #[inline(always)]
    pub(crate) fn lane_bits(&self, column: usize) -> u16 {
        u16::MAX >> (LANES - self.lanes(column))
    }

    /// The first place of each row, in the order of memory.
    pub(crate) fn row_start(&self, row: usize) -> Place {
        [0, row % self.size[1], row / self.size[1]]
    }

    pub(crate) fn row_count(&self) -> usize {
        self.size[1] * self.size[2]
    }

    /// Every row of the `values` of batches with so many `components`, without padding, in the order of
    /// memory.
    pub(crate) fn rows<'a, B>(
        &self,
        values: &'a mut [B],
        components: usize,
    ) -> impl Iterator<Item = &'a mut [B]> + use<'a, B> {
        let Self { size, columns, pitch, .. } = *self;
        (values.chunks_mut(pitch[2] * components))
            .flat_map(move |plane| plane.chunks_mut(pitch[1] * components).take(size[1]))
            .map(move |row| &mut row[..columns * components])
    }
}
