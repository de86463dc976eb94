//! Faces whose fluxes a sweep takes from the walls.

use phi_map::Node;
use rayon::prelude::*;
use weno::LANES;

use super::context::Faces;
use crate::Partition;
use crate::field::Scalar;
use crate::layout::Layout;

/// Faces across one axis, in the order in which a sweep meets them.
#[derive(Default)]
pub struct GivenFaces(Vec<Slot>);

#[derive(Clone, Copy)]
struct Slot {
    /// The index of the pencil's first batch.
    pencil: usize,
    /// See [`Faces::next`].
    next: u32,
    lane: u32,
    /// Of the face, as it was listed.
    number: u32,
}

impl GivenFaces {
    /// The low faces of `nodes`, which lie in the block or just past its high end along `axis`.
    pub fn new(partition: &Partition, axis: usize, nodes: &[Node]) -> Self {
        let layout = Layout::new(partition.block());
        let slot = |(number, node): (usize, &Node)| {
            let [i, j, k] = [0, 1, 2].map(|a| (node[a] - layout.block.start[a]) as usize);
            let (mut place, lane) = match axis {
                0 => ([i.div_ceil(LANES), j, k], (i + LANES - 1) % LANES),
                _ => ([i / LANES, j, k], i % LANES),
            };
            let next = std::mem::take(&mut place[axis]) as u32;
            Slot { pencil: layout.index(place), next, lane: lane as u32, number: number as u32 }
        };
        let mut slots: Vec<_> = nodes.iter().enumerate().map(slot).collect();
        slots.par_sort_unstable_by_key(|slot| (slot.pencil, slot.next));
        Self(slots)
    }

    /// With the fluxes at each, in the order in which they were listed. They are those of the values
    /// that [`GasView::read`](crate::GasView::read) gives.
    pub fn with<'a, const M: usize>(&'a self, fluxes: &'a [[f64; M]]) -> GivenFluxes<'a> {
        GivenFluxes { slots: &self.0, fluxes: fluxes.as_flattened(), width: M }
    }
}

/// See [`GivenFaces::with`]. The default is none.
#[derive(Clone, Copy, Default)]
pub struct GivenFluxes<'a> {
    slots: &'a [Slot],
    fluxes: &'a [f64],
    /// The number of those at each face.
    width: usize,
}

impl GivenFluxes<'_> {
    #[inline(always)]
    pub(super) fn is_empty(&self) -> bool {
        self.slots.is_empty()
    }

    /// Those of the pencil whose first batch has the index `pencil`.
    pub(super) fn of_pencil(self, pencil: usize) -> Self {
        let rest = &self.slots[self.slots.partition_point(|slot| slot.pencil < pencil)..];
        Self { slots: &rest[..rest.partition_point(|slot| slot.pencil == pencil)], ..self }
    }

    /// Puts a pencil's own into its `faces`.
    pub(super) fn give<T: Scalar, const N: usize>(&self, faces: &mut Faces<T, N>) {
        let next = faces.next as u32;
        let rest = &self.slots[self.slots.partition_point(|slot| slot.next < next)..];
        for slot in rest.iter().take_while(|slot| slot.next == next) {
            faces.set(
                slot.lane as usize,
                &self.fluxes[slot.number as usize * self.width..][..self.width],
            );
        }
    }
}
