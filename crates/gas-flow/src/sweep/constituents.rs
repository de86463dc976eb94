//! What a one-step sweep does to the constituents of a batch.

use fearless_simd::{Level, dispatch, prelude::*};
use weno::LANES;
use weno::internal::{Vector, load, mask, splat, store};

use super::context::flux_into;
use super::one_step::ROUND_OFF;
use crate::field::{Scalar, Whole};
use crate::godunov::Carried;

pub(super) struct Change<'a, T> {
    /// Behind the batch and ahead of it.
    pub(super) fluxes: [&'a Carried<T>; 2],
    /// Δt/Δx.
    pub(super) ratios: [T; LANES],
    /// Along a radius, Δt times the flare of the inner and the outer side.
    pub(super) flare: Option<[[T; LANES]; 2]>,
    pub(super) fluid: u16,
    pub(super) start: &'a Whole<T>,
    pub(super) axis: usize,
}

impl<T: Scalar> Change<'_, T> {
    /// Sets the constituents of `target`, whose first components, the `bulk`, are already new.
    #[inline(never)]
    pub(super) fn apply(&self, level: Level, target: &mut Whole<T>, bulk: usize) {
        dispatch!(level, simd => self.apply_to(simd, target, bulk));
    }

    #[inline(always)]
    fn apply_to<S: Simd>(&self, simd: S, target: &mut Whole<T>, bulk: usize) {
        let (zero, one) = (splat::<T, S>(simd, 0.0), splat::<T, S>(simd, 1.0));
        for lane in (0..LANES).step_by(Vector::<T, S>::LEN) {
            let (density, fluid) =
                (load(simd, &self.start[0], lane), mask::<T, S>(simd, self.fluid, lane));
            // They follow the bulk in keeping their values through round-off.
            let stays = load(simd, &target[0], lane).simd_eq(density);
            let round_off =
                stays.select(splat::<T, S>(simd, if T::IS_DOUBLE { ROUND_OFF } else { 0.0 }), zero);
            let volumes = self.through(simd, 0, lane);
            for m in bulk..target.len() {
                let (old, fluxes) =
                    (load(simd, &self.start[m], lane), self.through(simd, 1 + m - bulk, lane));
                let (new, unit) = if m == bulk {
                    // The capacity goes with the gas but is not compressed with it.
                    let surplus = [fluxes[0] - old * volumes[0], fluxes[1] - old * volumes[1]];
                    let volume = self.added(simd, one, volumes, lane).max(one);
                    (old + self.added(simd, zero, surplus, lane) / volume, one)
                } else {
                    (self.added(simd, old, fluxes, lane), density)
                };
                // Without the second term, the tails of a front would dwindle into slow, subnormal numbers.
                let least =
                    old.abs().mul_add(round_off, unit * T::from_f64(T::EPSILON * T::EPSILON));
                let changes = fluid & !(new - old).abs().simd_lt(least);
                store::<T, S>(changes.select(new, old), &mut target[m], lane);
            }
        }
    }

    /// One of the fluxes, at the low and the high face of the nodes from `lane` on.
    #[inline(always)]
    fn through<S: Simd>(&self, simd: S, index: usize, lane: usize) -> [Vector<T, S>; 2] {
        let [behind, ahead] = self.fluxes;
        [
            flux_into(simd, self.axis, [&behind[index], &ahead[index]], lane),
            load(simd, &ahead[index], lane),
        ]
    }

    /// What those make of an `old` value. It rounds as the density does, so a pure gas stays pure.
    #[inline(always)]
    fn added<S: Simd>(
        &self,
        simd: S,
        old: Vector<T, S>,
        [into, out]: [Vector<T, S>; 2],
        lane: usize,
    ) -> Vector<T, S> {
        let new = (into - out).mul_add(load(simd, &self.ratios, lane), old);
        match &self.flare {
            Some([inner, outer]) => {
                new - load(simd, inner, lane).mul_add(into, load(simd, outer, lane) * out)
            }
            None => new,
        }
    }
}
