//! The neighbourhoods over which the gas of small fragments is [redistributed](crate::redistribution).
//!
//! Each fragment has one: itself and the cells that it opens into, with weights that vanish smoothly
//! as it fills its cell or a link closes. A cell's volume is shared among the neighbourhoods that it
//! lies in, by those weights.

use glam::DVec3;
use rayon::prelude::*;

use crate::band::Band;
use crate::lists::{PER_TASK, tabulate};
use crate::mesh::Mesh;

/// A neighbourhood needs no more gas than this many spacings behind the fragment's widest side.
const ENOUGH_DEPTH: f64 = 2.0;
/// It takes its neighbours' gains only as far as it has this many behind their widest links.
const LEAST_DEPTH: f64 = 0.3;

/// What a near cell brings to a neighbourhood in which it has a weight of 1.
#[derive(Clone, Copy)]
pub(crate) struct Member {
    /// One over the sum of its weights in all neighbourhoods.
    pub(crate) share: f64,
    /// That share of its capacity.
    pub(crate) volume: f64,
}

pub(crate) struct Neighbourhood {
    /// The weight of a neighbour, per area of the link to it. The fragment's own weight is 1.
    pub(crate) pull: f64,
    /// The same for a neighbour's gain. It is less if the neighbourhood is too small for that, as that
    /// of a speck among slivers is.
    pub(crate) take: f64,
    /// The share of the fragment's own gain that no other neighbourhood takes.
    pub(crate) keeps: f64,
    pub(crate) per_volume: f64,
    /// From the fragment's centroid.
    pub(crate) centroid: DVec3,
    /// How far from there the members' centroids lie at most.
    pub(crate) extent: DVec3,
}

impl<const N: usize> Band<N> {
    #[inline(always)]
    pub(crate) fn capacity(&self, cell: usize) -> f64 {
        self.accounts.get(cell).map_or_else(|| self.mesh.cells[cell].volume, |own| own.capacity)
    }

    /// Finds the neighbourhoods for the present capacities, and the [`Self::depths`]. Collective.
    pub(crate) fn weigh(&mut self) {
        let (mesh, count) = (&self.mesh, self.mesh.fragments());
        let mut pulls = tabulate(count, |fragment| self.pull(fragment));
        mesh.share(&mut pulls);
        let mut shares =
            tabulate(mesh.cells.len(), |cell| (1.0 + drawn(mesh, cell, |to| pulls[to])).recip());
        mesh.share(&mut shares);
        let members = tabulate(shares.len(), |cell| Member {
            share: shares[cell],
            volume: shares[cell] * self.capacity(cell),
        });
        let mut neighbourhoods = tabulate(count, |fragment| {
            Neighbourhood::new(mesh, &members, fragment, pulls[fragment])
        });
        let mut takes = tabulate(count, |fragment| neighbourhoods[fragment].take);
        mesh.share(&mut takes);
        neighbourhoods.par_iter_mut().enumerate().with_min_len(PER_TASK).for_each(|(at, own)| {
            (own.take, own.keeps) = (takes[at], 1.0 - shares[at] * drawn(mesh, at, |to| takes[to]));
        });

        // With this mean, a wall that stops the gas within its depth overshoots in no neighbourhood,
        // however unequal they are. That follows from the Cauchy–Schwarz inequality.
        let mut thinness = tabulate(count, |at| {
            let Neighbourhood { take, keeps, per_volume, .. } = neighbourhoods[at];
            let others = drawn(mesh, at, |to| shares[to] * mesh.cells[to].wall_area);
            (keeps * mesh.cells[at].wall_area + take * others) * per_volume
        });
        mesh.share(&mut thinness);
        self.depths = tabulate(count, |at| {
            let others = drawn(mesh, at, |to| takes[to] * thinness[to]);
            (neighbourhoods[at].keeps * thinness[at] + shares[at] * others).recip()
        });
        (self.members, self.neighbourhoods) = (members, neighbourhoods);
    }

    fn pull(&self, fragment: usize) -> f64 {
        let (mesh, cell) = (&self.mesh, &self.mesh.cells[fragment]);
        let lack = 1.0 - self.capacity(fragment) / cell.whole_volume();
        // A speck needs little of its neighbours, and must not stir them.
        let needed =
            ENOUGH_DEPTH * cell.widths.max_element() * cell.wall_area.max(cell.per_widest.recip());
        let around: f64 =
            mesh.surroundings(fragment).skip(1).map(|(at, share)| share * self.capacity(at)).sum();
        if around > 0.0 { lack.max(0.0).min(needed / around) * cell.per_widest } else { 0.0 }
    }
}

impl Neighbourhood {
    /// Before it is known what it [keeps](Self::keeps).
    fn new(mesh: &Mesh, members: &[Member], fragment: usize, pull: f64) -> Self {
        let (mut volume, mut moment) = (members[fragment].volume, DVec3::ZERO);
        let (mut low, mut high, mut needed) = (DVec3::ZERO, DVec3::ZERO, 0.0);
        for (to, link) in mesh.neighbours(fragment) {
            let (weight, Member { share, volume: brought }) = (pull * link.area, members[to]);
            if let Some(cell) = mesh.cells[..mesh.fragments()].get(to) {
                needed +=
                    weight * share * LEAST_DEPTH * cell.widths.max_element() / cell.per_widest;
            }
            let part = weight * brought;
            (volume, moment) = (volume + part, moment + part * link.reach);
            (low, high) = (low.min(link.reach), high.max(link.reach));
        }
        let per_volume = volume.recip();
        let centroid = per_volume * moment;
        let (take, extent) =
            (pull * (volume / needed).min(1.0), (centroid - low).max(high - centroid));
        Self { pull, take, keeps: 1.0, per_volume, centroid, extent }
    }
}

/// The sum over the links from `cell` to fragments of the area times the `value` of that fragment.
#[inline(always)]
fn drawn(mesh: &Mesh, cell: usize, value: impl Fn(usize) -> f64) -> f64 {
    let to_fragments = mesh.neighbours(cell).filter(|&(to, _)| to < mesh.fragments());
    to_fragments.map(|(to, link)| link.area * value(to)).sum()
}
