//! A copy of the layers of nodes that a sweep reads across a border.

use phi_map::{Block, Node};
use rayon::prelude::*;

use super::pencil::STENCIL;
use crate::components::Conserved;
use crate::field::{Batches, Scalar};
use crate::layout::Layout;

/// A copy of [`STENCIL`] layers of nodes across the sweep's axis.
pub(super) struct Slab<T> {
    axis: usize,
    block: Block,
    components: usize,
    pub(super) values: Vec<T>,
}

impl<T: Scalar> Slab<T> {
    pub(super) fn new(layout: &Layout, axis: usize, position: usize, components: usize) -> Self {
        let mut block = layout.block;
        block.start[axis] += position as i32;
        block.end[axis] = block.start[axis] + STENCIL as i32;
        Self { axis, block, components, values: vec![T::default(); components * block.len()] }
    }

    pub(super) fn copy_from(&mut self, layout: &Layout, batches: Batches<T>) {
        let ([nx, ny, _], [i, j, k]) = (self.block.size(), self.block.start);
        self.values.par_chunks_mut(nx * self.components).with_min_len(16).enumerate().for_each(
            |(row, values)| {
                let (j, k) = (j + (row % ny) as i32, k + (row / ny) as i32);
                for (i, values) in (i..).zip(values.chunks_exact_mut(self.components)) {
                    let (index, lane) = layout.find([i, j, k]);
                    values
                        .iter_mut()
                        .zip(batches.get(index))
                        .for_each(|(value, component)| *value = component[lane]);
                }
            },
        );
    }

    /// The values in `layer` on the line through `node`.
    #[inline(always)]
    pub(super) fn get<const N: usize>(&self, node: Node, layer: usize) -> Conserved<N> {
        let mut at = [0, 1, 2].map(|axis| (node[axis] - self.block.start[axis]) as usize);
        at[self.axis] = layer;
        let [nx, ny, _] = self.block.size();
        let first = self.components * (at[0] + nx * (at[1] + ny * at[2]));
        Conserved::gather(self.components, |m| self.values[first + m].into())
    }
}
