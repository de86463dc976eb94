//! Rows of primitive values, each with one more node at either end, kept while they are needed.

use fearless_simd::prelude::*;
use phi_map::{Block, Node};
use weno::LANES;

use crate::components::Conserved;
use crate::field::{Roomy, Scalar, write_lane};
use crate::nodes::Nodes;
use crate::{GasView, Process};
use weno::internal::{Vector, store};

/// In a row the velocities come first, then internal energy per mass, then viscosity. Among several
/// gases, temperature takes the energy's place and conductivity follows. Viscosity and conductivity are −∞
/// at a node whose faces are closed.
pub(super) struct Rows<T> {
    pub(super) values: Vec<T>,
    /// The distance from one quantity of a row to the next.
    pub(super) length: usize,
    /// The y and z indices of the row in each slot.
    held: Vec<Option<[i32; 2]>>,
    per_plane: usize,
    pub(super) is_mixed: bool,
}

impl<T: Scalar> Rows<T> {
    pub(super) const fn warmth(dimensions: usize) -> usize {
        dimensions
    }

    pub(super) const fn viscosity(dimensions: usize) -> usize {
        dimensions + 1
    }

    pub(super) const fn conductivity(dimensions: usize) -> usize {
        dimensions + 2
    }

    fn quantities(dimensions: usize, is_mixed: bool) -> usize {
        dimensions + 2 + usize::from(is_mixed)
    }

    pub(super) fn new<const D: usize>(gas: GasView) -> Self {
        let layout = &gas.domain.layout;
        let (per_plane, planes) = if D == 3 { (layout.size[1] + 2, 3) } else { (3, 1) };
        let (length, is_mixed) = ((layout.columns + 2) * LANES, !gas.gases().others().is_empty());
        let values =
            vec![T::default(); per_plane * planes * Self::quantities(D, is_mixed) * length];
        Self { values, length, held: vec![None; per_plane * planes], per_plane, is_mixed }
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
        let quantities = Self::quantities(D, self.is_mixed);
        let first = slot * quantities * self.length + LANES;
        if self.held[slot].replace([j, k]) != Some([j, k]) {
            self.convert::<S, D, N>(simd, gas, [j, k], first);
            for quantity in Self::viscosity(D)..quantities {
                self.close(gas, closed, [j, k], first + quantity * self.length);
            }
        }
        first
    }

    /// Marks the `closed` nodes in the quantity of a row that starts at `first`.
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
        let mut room: Roomy<T> = [[T::from_f64(1.0); LANES]; _];
        let gathered = &mut room[..gas.field.components()];
        // One batch before the row holds its left neighbour, and the last one its right neighbour.
        for shifted in 0..nx / LANES + 2 {
            let from = (shifted * LANES) as i32 - LANES as i32;
            let batch = if layout.block.contains(node(from)) && shifted * LANES <= nx {
                gas.field.batches().get(layout.find(node(from)).0)
            } else {
                for i in from.max(-1)..(from + LANES as i32).min(nx as i32 + 1) {
                    write_lane(
                        gathered,
                        (i - from) as usize,
                        conserved_around::<T, D, N>(gas, node(i)),
                    );
                }
                &*gathered
            };
            for lane in (0..LANES).step_by(Vector::<T, S>::LEN) {
                let nodes = Nodes::<T, S, D>::load(simd, batch, lane);
                let at = first + shifted * LANES - LANES + lane;
                for axis in 0..D {
                    store::<T, S>(nodes.velocity[axis], &mut self.values, at + axis * self.length);
                }
                let (warmth, viscosity) = if self.is_mixed {
                    let mixed = nodes.transport(simd, gas.gases(), &batch[N..], lane);
                    store::<T, S>(
                        mixed.conductivity,
                        &mut self.values,
                        at + Self::conductivity(D) * self.length,
                    );
                    (mixed.temperature, mixed.viscosity)
                } else {
                    (nodes.internal_energy, nodes.viscosity(simd, gas.gas()))
                };
                store::<T, S>(warmth, &mut self.values, at + Self::warmth(D) * self.length);
                store::<T, S>(viscosity, &mut self.values, at + Self::viscosity(D) * self.length);
            }
        }
    }
}

/// The values at a node of the block or of the layer around it.
#[inline(never)]
fn conserved_around<T: Scalar, const D: usize, const N: usize>(
    gas: GasView,
    node: Node,
) -> Conserved<N> {
    let block = gas.domain.layout.block;
    for axis in 0..D {
        let inside = node[axis].clamp(block.start[axis], block.end[axis] - 1);
        let boundary = &gas.domain.boundaries[axis][usize::from(node[axis] > inside)];
        if let (true, Some(boundary)) = (node[axis] != inside, boundary) {
            let mut source = node;
            source[axis] = inside;
            let parcel = conserved_around::<T, D, N>(gas, source).parcel(gas.gases());
            return Conserved::of(
                gas.gases(),
                &boundary.beyond(parcel, node, 0, Process::Diffusion),
            );
        }
    }
    gas.conserved::<T, N>(node).unwrap_or_else(|| Conserved::gather(N, |_| f64::NAN))
}
