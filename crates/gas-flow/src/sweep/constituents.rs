//! What a one-step sweep does to the constituents of a vector of nodes.

use fearless_simd::prelude::*;
use weno::internal::{Mask, Vector, load, splat, store};

use super::context::flux_into;
use crate::field::{Scalar, Whole};
use crate::godunov::Carried;

pub(super) struct Change<'a, T: Scalar, S: Simd> {
    /// Behind the nodes' batch and ahead of it.
    pub(super) fluxes: [&'a Carried<T>; 2],
    pub(super) axis: usize,
    /// The first of the nodes in that batch.
    pub(super) lane: usize,
    /// Δt/Δx.
    pub(super) ratio: Vector<T, S>,
    /// Along a radius, Δt times the flare of the inner and the outer side.
    pub(super) flare: Option<[Vector<T, S>; 2]>,
}

impl<T: Scalar, S: Simd> Change<'_, T, S> {
    /// Takes the constituents of the `fluid` nodes from `start` to `target`. They had this `density`. A
    /// value that would change by less than the share `round_off` of itself stays.
    #[inline(always)]
    pub(super) fn apply(
        &self,
        simd: S,
        (start, target): (&Whole<T>, &mut Whole<T>),
        [density, round_off]: [Vector<T, S>; 2],
        fluid: Mask<T, S>,
    ) {
        for (index, (start, target)) in start.iter().zip(target).enumerate() {
            let old = load(simd, start, self.lane);
            let (new, unit) = match index {
                0 => (self.excess_capacity(simd, old), splat::<T, S>(simd, 1.0)),
                _ => (self.added(old, self.through(simd, 1 + index)), density),
            };
            // Without the second term, the tails of a front would dwindle into slow, subnormal numbers.
            let least = old.abs().mul_add(round_off, unit * T::from_f64(T::EPSILON * T::EPSILON));
            let changes = fluid & !(new - old).abs().simd_lt(least);
            store::<T, S>(changes.select(new, old), target, self.lane);
        }
    }

    /// It goes with the gas, but is not compressed with it.
    #[inline(always)]
    fn excess_capacity(&self, simd: S, old: Vector<T, S>) -> Vector<T, S> {
        let (zero, one) = (splat::<T, S>(simd, 0.0), splat::<T, S>(simd, 1.0));
        let (volumes, fluxes) = (self.through(simd, 0), self.through(simd, 1));
        let change = self.added(zero, [fluxes[0] - old * volumes[0], fluxes[1] - old * volumes[1]]);
        // Streams that collide may bring more than the cell's volume.
        let inflow = self.added(zero, [volumes[0].max(zero), volumes[1].min(zero)]);
        old + if inflow.simd_gt(one).any_true() { change / inflow.max(one) } else { change }
    }

    /// One of the fluxes, at the low and the high faces.
    #[inline(always)]
    fn through(&self, simd: S, index: usize) -> [Vector<T, S>; 2] {
        let [behind, ahead] = self.fluxes;
        [
            flux_into(simd, self.axis, [&behind[index], &ahead[index]], self.lane),
            load(simd, &ahead[index], self.lane),
        ]
    }

    /// What those make of an `old` value. It rounds as the density does, so a pure gas stays pure.
    #[inline(always)]
    fn added(&self, old: Vector<T, S>, [into, out]: [Vector<T, S>; 2]) -> Vector<T, S> {
        let new = (into - out).mul_add(self.ratio, old);
        match self.flare {
            Some([inner, outer]) => new - inner.mul_add(into, outer * out),
            None => new,
        }
    }
}
