//! Rows of primitive values, each with one more node at either end, kept while they are needed.

use fearless_simd::prelude::*;
use phi_map::{Block, Node};
use weno::{Batch, LANES};

use crate::components::{conserved, primitive};
use crate::field::{Scalar, write_lane};
use crate::nodes::Nodes;
use crate::{GasView, Process};
use weno::internal::{Vector, store};

/// In a row the velocities come first, then internal energy per mass, then viscosity. That is −∞
/// at a node whose faces are closed.
pub(super) struct Rows<T> {
    pub(super) values: Vec<T>,
    /// The distance from one quantity of a row to the next.
    pub(super) length: usize,
    /// The y and z indices of the row in each slot.
    held: Vec<Option<[i32; 2]>>,
    per_plane: usize,
}

impl<T: Scalar> Rows<T> {
    pub(super) const fn internal_energy(dimensions: usize) -> usize {
        dimensions
    }

    pub(super) const fn viscosity(dimensions: usize) -> usize {
        dimensions + 1
    }

    const fn quantities(dimensions: usize) -> usize {
        dimensions + 2
    }

    pub(super) fn new<const D: usize>(gas: GasView) -> Self {
        let layout = &gas.domain.layout;
        let (per_plane, planes) = if D == 3 { (layout.size[1] + 2, 3) } else { (3, 1) };
        let length = (layout.columns + 2) * LANES;
        let values = vec![T::default(); per_plane * planes * Self::quantities(D) * length];
        Self { values, length, held: vec![None; per_plane * planes], per_plane }
    }

    /// Where the first node of row `[j, k]` of the block, or of the layer around it, now lies.
    #[inline(always)]
    pub(super) fn fetch<S: Simd, const D: usize, const N: usize>(
        &mut self,
        simd: S,
        gas: GasView,
        closed: &[Node],
        [j, k]: [i32; 2],
    ) -> usize {
        let plane = if D == 3 { (k + 1) as usize % 3 } else { 0 };
        let slot = plane * self.per_plane + (j + 1) as usize % self.per_plane;
        let first = slot * Self::quantities(D) * self.length + LANES;
        if self.held[slot].replace([j, k]) != Some([j, k]) {
            self.convert::<S, D, N>(simd, gas, [j, k], first);
            self.close(gas, closed, [j, k], first + Self::viscosity(D) * self.length);
        }
        first
    }

    /// Marks the `closed` nodes of a row whose viscosities start at `first`.
    fn close(&mut self, gas: GasView, closed: &[Node], [j, k]: [i32; 2], first: usize) {
        let Block { start, end } = gas.domain.layout.block;
        let count_before = |i: i32| {
            closed.partition_point(|node| {
                [node[2], node[1], node[0]] < [start[2] + k, start[1] + j, i]
            })
        };
        for node in &closed[count_before(start[0] - 1)..count_before(end[0] + 1)] {
            let at = first.wrapping_add_signed((node[0] - start[0]) as isize);
            self.values[at] = T::from_f64(f64::NEG_INFINITY);
        }
    }

    #[inline(always)]
    fn convert<S: Simd, const D: usize, const N: usize>(
        &mut self,
        simd: S,
        gas: GasView,
        [j, k]: [i32; 2],
        first: usize,
    ) {
        let layout = &gas.domain.layout;
        let (start, nx) = (layout.block.start, layout.size[0]);
        let node = |i: i32| [start[0] + i, start[1] + j, start[2] + k];
        let mut gathered: Batch<T, N> = [[T::from_f64(1.0); LANES]; N];
        // One batch before the row holds its left neighbour, and the last one its right neighbour.
        for shifted in 0..nx / LANES + 2 {
            let from = (shifted * LANES) as i32 - LANES as i32;
            let batch = if layout.block.contains(node(from)) && shifted * LANES <= nx {
                &gas.field.batches()[layout.find(node(from)).0]
            } else {
                for i in from.max(-1)..(from + LANES as i32).min(nx as i32 + 1) {
                    write_lane(
                        &mut gathered,
                        (i - from) as usize,
                        conserved_around::<T, D, N>(gas, node(i)),
                    );
                }
                &gathered
            };
            for lane in (0..LANES).step_by(Vector::<T, S>::LEN) {
                let nodes = Nodes::<T, S, D>::load(simd, batch, lane);
                let at = first + shifted * LANES - LANES + lane;
                for axis in 0..D {
                    store::<T, S>(nodes.velocity[axis], &mut self.values, at + axis * self.length);
                }
                store::<T, S>(
                    nodes.internal_energy,
                    &mut self.values,
                    at + Self::internal_energy(D) * self.length,
                );
                store::<T, S>(
                    nodes.viscosity(simd, gas.gas()),
                    &mut self.values,
                    at + Self::viscosity(D) * self.length,
                );
            }
        }
    }
}

/// The values at a node of the block or of the layer around it.
#[inline(never)]
fn conserved_around<T: Scalar, const D: usize, const N: usize>(
    gas: GasView,
    node: Node,
) -> [f64; N] {
    let block = gas.domain.layout.block;
    for axis in 0..D {
        let inside = node[axis].clamp(block.start[axis], block.end[axis] - 1);
        let boundary = &gas.domain.boundaries[axis][usize::from(node[axis] > inside)];
        if let (true, Some(boundary)) = (node[axis] != inside, boundary) {
            let mut source = node;
            source[axis] = inside;
            let state = primitive::<D, N>(gas.gas(), conserved_around::<T, D, N>(gas, source));
            return conserved::<D, N>(
                gas.gas(),
                &boundary.beyond(state, node, 0, Process::Diffusion),
            );
        }
    }
    gas.conserved::<T, N>(node).unwrap_or([f64::NAN; N])
}
