//! Lines that go on in another rank's block.
//!
//! Such a line is swept as up to three spans: the middle while messages travel, then the rims.

use std::ops::Range;

use weno::LANES;

use super::halo::{End, Span};
use super::pencil::STENCIL;
use super::slab::Slab;
use crate::field::{Batches, Scalar};
use crate::flow::Domain;

/// One side of the block at which another rank takes over.
struct Border<T> {
    rank: usize,
    outgoing: Slab<T>,
    incoming: Slab<T>,
}

/// Where a rim meets the middle: the nodes on either side, as they were before the stage.
struct Seam<T> {
    position: usize,
    below: Slab<T>,
    above: Slab<T>,
}

pub(super) struct Borders<'a, T> {
    domain: &'a Domain,
    axis: usize,
    borders: [Option<Border<T>>; 2],
    seams: [Option<Seam<T>>; 2],
}

impl<'a, T: Scalar> Borders<'a, T> {
    pub(super) fn new(domain: &'a Domain, axis: usize, components: usize) -> Self {
        let length = domain.layout.size[axis];
        let slab = |position| Slab::new(&domain.layout, axis, position, components);
        let borders = [0, 1].map(|side| {
            let rank = domain.partition.neighbour(axis, side)?;
            let position = [0, length - STENCIL][side];
            Some(Border { rank, outgoing: slab(position), incoming: slab(position) })
        });
        let step = if axis == 0 { LANES } else { 1 };
        let middle = [STENCIL.next_multiple_of(step), length.saturating_sub(STENCIL) / step * step];
        let seams = [0, 1].map(|side| {
            let position = middle[side];
            (borders[side].is_some() && middle[0] + STENCIL <= middle[1]).then(|| Seam {
                position,
                below: slab(position - STENCIL),
                above: slab(position),
            })
        });
        Self { domain, axis, borders, seams }
    }

    pub(super) fn pack(&mut self, batches: Batches<T>) {
        let seams =
            self.seams.iter_mut().flatten().flat_map(|seam| [&mut seam.below, &mut seam.above]);
        for slab in
            self.borders.iter_mut().flatten().map(|border| &mut border.outgoing).chain(seams)
        {
            slab.copy_from(&self.domain.layout, batches);
        }
    }

    /// Exchanges what [`Self::pack`] copied, and calls `advance` on spans that make up the block.
    pub(super) fn for_each_span(&mut self, advance: &mut dyn FnMut(&Span<T>)) {
        let Self { domain, axis, borders, seams } = self;
        let whole = 0..domain.layout.size[*axis];
        let edge =
            |side: usize| domain.boundaries[*axis][side].as_ref().map_or(End::Periodic, End::Edge);
        if borders.iter().all(Option::is_none) {
            return advance(&Span { nodes: whole, ends: [edge(0), edge(1)] });
        }
        let [low, high] = seams.each_ref().map(Option::as_ref);
        let middle = (low.is_some() || high.is_some()).then(|| Span {
            nodes: low.map_or(0, |seam| seam.position)
                ..high.map_or(whole.end, |seam| seam.position),
            ends: [
                low.map_or(edge(0), |seam| End::Copy(&seam.below)),
                high.map_or(edge(1), |seam| End::Copy(&seam.above)),
            ],
        });
        let (outgoing, mut incoming): (Vec<_>, Vec<_>) = (borders.iter_mut().flatten())
            .map(|Border { rank, outgoing, incoming }| {
                let sent = (*rank, bytemuck::cast_slice(&outgoing.values));
                (sent, (*rank, bytemuck::cast_slice_mut(&mut incoming.values)))
            })
            .unzip();
        // If one rank lies on both sides, what it sends first is meant for our high side.
        incoming.reverse();
        domain
            .partition
            .ranks()
            .exchange(&outgoing, &mut incoming, &mut || middle.iter().for_each(&mut *advance));

        let outer = |side: usize| {
            borders[side].as_ref().map_or(edge(side), |border| End::Copy(&border.incoming))
        };
        let mut rim = |nodes: Range<usize>, ends| advance(&Span { nodes, ends });
        if middle.is_none() {
            rim(whole.clone(), [outer(0), outer(1)]);
        }
        if let Some(seam) = low {
            rim(0..seam.position, [outer(0), End::Copy(&seam.above)]);
        }
        if let Some(seam) = high {
            rim(seam.position..whole.end, [End::Copy(&seam.below), outer(1)]);
        }
    }
}
