//! A copy of the layers of nodes that a sweep reads across a border.

use phi_map::{Block, Node};
use rayon::prelude::*;
use weno::Batch;

use super::pencil::STENCIL;
use crate::field::Scalar;
use crate::layout::Layout;

/// A copy of [`STENCIL`] layers of nodes across the sweep's axis.
pub(super) struct Slab<T, const N: usize> {
    axis: usize,
    block: Block,
    pub(super) values: Vec<[T; N]>,
}

impl<T: Scalar, const N: usize> Slab<T, N> {
    pub(super) fn new(layout: &Layout, axis: usize, position: usize) -> Self {
        let mut block = layout.block;
        block.start[axis] += position as i32;
        block.end[axis] = block.start[axis] + STENCIL as i32;
        Self { axis, block, values: vec![[T::default(); N]; block.len()] }
    }

    pub(super) fn copy_from(&mut self, layout: &Layout, batches: &[Batch<T, N>]) {
        let ([nx, ny, _], [i, j, k]) = (self.block.size(), self.block.start);
        self.values.par_chunks_mut(nx).with_min_len(16).enumerate().for_each(|(row, values)| {
            let (j, k) = (j + (row % ny) as i32, k + (row / ny) as i32);
            for (i, values) in (i..).zip(values) {
                let (index, lane) = layout.find([i, j, k]);
                *values = batches[index].each_ref().map(|component| component[lane]);
            }
        });
    }

    /// The values in `layer` on the line through `node`.
    #[inline(always)]
    pub(super) fn get(&self, node: Node, layer: usize) -> [f64; N] {
        let mut at = [0, 1, 2].map(|axis| (node[axis] - self.block.start[axis]) as usize);
        at[self.axis] = layer;
        let [nx, ny, _] = self.block.size();
        self.values[at[0] + nx * (at[1] + ny * at[2])].map(Into::into)
    }
}
