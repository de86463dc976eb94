//! Sums over a body's surface that do not depend on the order of their terms.
//!
//! Areas are shares of the whole surface and lengths are in radii. The gas is taken relative to
//! the body's last mean gas, in units of it.

use bytemuck::{Pod, Zeroable};
use gas_flow::{ExactSum, Ranks};
use glam::DVec3;

use crate::dry::Neighbour;

/// A force and a torque.
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(transparent)]
pub(crate) struct Wrench([ExactSum; 6]);

impl Wrench {
    #[inline]
    pub(crate) fn add(&mut self, lever: DVec3, force: DVec3) {
        let torque = lever.cross(force);
        add(&mut self.0, [force.x, force.y, force.z, torque.x, torque.y, torque.z]);
    }

    pub(crate) fn value(self) -> [DVec3; 2] {
        let values = self.0.map(ExactSum::value);
        [DVec3::from_slice(&values), DVec3::from_slice(&values[3..])]
    }
}

/// The mean of `N` quantities over some surface.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(transparent)]
pub(crate) struct Mean<const N: usize>([[ExactSum; 2]; N]);

impl<const N: usize> Mean<N> {
    #[inline]
    pub(crate) fn add(&mut self, area: f64, values: [f64; N]) {
        for (sums, value) in self.0.iter_mut().zip(values) {
            add(sums, [area, area * value]);
        }
    }

    /// `None` if there is no such surface.
    pub(crate) fn value(self) -> Option<[f64; N]> {
        let has_area = self.0[0][0].value() > 0.0;
        has_area.then(|| self.0.map(|[area, sum]| sum.value() / area.value()))
    }
}

#[inline]
fn add<const N: usize>(sums: &mut [ExactSum; N], terms: [f64; N]) {
    sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum += ExactSum::of(term));
}

fn merge<P: Pod>(sums: &mut P, terms: &P) {
    let sums: &mut [ExactSum] = bytemuck::cast_slice_mut(std::slice::from_mut(sums));
    let terms: &[ExactSum] = bytemuck::cast_slice(std::slice::from_ref(terms));
    sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum += *term);
}

/// The sums that every body has.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Whole {
    /// Pressure and density on the wet surface.
    pub(crate) wet: Mean<2>,
    /// Of the gas on the wet surface, and of the ambient pressure on the sealed one.
    pub(crate) load: Wrench,
    /// Of unit pressure on all that neither `load` nor a [`Gap`] counts. That bears the mean
    /// pressure, which closes the surface: uniform pressure gives no load, to round-off.
    pub(crate) rest: Wrench,
}

/// The sums for one neighbour.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(crate) struct Gap {
    /// Pressure on the wet surface beside the neighbour.
    pub(crate) rim: Mean<1>,
    /// Of unit pressure on the dry surface that bears the rim's.
    pub(crate) dry: Wrench,
}

#[derive(Clone)]
pub(crate) struct Integrals {
    pub(crate) whole: Whole,
    /// Sorted by [`Neighbour::key`].
    gaps: Vec<(usize, Gap)>,
}

impl Default for Integrals {
    fn default() -> Self {
        Self { whole: Whole::zeroed(), gaps: Vec::new() }
    }
}

impl Integrals {
    #[inline]
    pub(crate) fn gap(&mut self, neighbour: Neighbour) -> &mut Gap {
        let key = neighbour.key();
        let index = self.gaps.binary_search_by_key(&key, |gap| gap.0).unwrap_or_else(|index| {
            self.gaps.insert(index, (key, Gap::zeroed()));
            index
        });
        &mut self.gaps[index].1
    }

    pub(crate) fn gaps(&self) -> impl Iterator<Item = (Neighbour, &Gap)> {
        self.gaps.iter().map(|(key, gap)| (Neighbour::from_key(*key), gap))
    }

    pub(crate) fn merged(mut self, other: Self) -> Self {
        merge(&mut self.whole, &other.whole);
        other.gaps().for_each(|(neighbour, gap)| merge(self.gap(neighbour), gap));
        self
    }

    /// Replaces each of `all` by its total over the ranks. Collective.
    pub(crate) fn sum_over(ranks: &Ranks, all: &mut [Self]) {
        #[derive(Clone, Copy, Pod, Zeroable)]
        #[repr(C)]
        struct Entry {
            index: u64,
            key: u64,
            gap: Gap,
        }

        if ranks.count() == 1 {
            return;
        }
        let mut wholes: Vec<_> = all.iter().map(|sums| sums.whole).collect();
        ranks.sum(bytemuck::cast_slice_mut(&mut wholes));
        let mut own = Vec::new();
        for ((sums, whole), index) in all.iter_mut().zip(wholes).zip(0..) {
            sums.whole = whole;
            own.extend(sums.gaps.drain(..).map(|(key, gap)| Entry { index, key: key as u64, gap }));
        }
        let entries = ranks.all_gather(bytemuck::cast_slice(&own)).concat();
        for Entry { index, key, gap } in bytemuck::pod_collect_to_vec(&entries) {
            merge(all[index as usize].gap(Neighbour::from_key(key as usize)), &gap);
        }
    }
}
