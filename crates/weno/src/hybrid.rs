//! A shortcut for smooth flow: the flux that WENO's weights tend to there, at a third of the cost.

use fearless_simd::prelude::*;

use crate::projection::Projection;
use crate::simd::{Real, Vector};
use crate::window::{Ring, Stencil, Window};

/// Whether the density leaves any of the faces a chance to be smooth: a cheap first look.
#[inline(always)]
pub(crate) fn may_be_smooth<T: Real, S: Simd, const N: usize>(
    simd: S,
    window: &Window<T, N>,
    at: &Stencil,
    smooth_below: T,
) -> bool {
    let density = window.state[0].mean(simd, at);
    let (_, indicator) = fifth_difference(simd, &window.state_step[0], at);
    indicator.simd_lt(density * density * smooth_below).any_true()
}

/// The linear flux, and one bit for each face that may take it: one where the squares of the state's
/// fourth differences, over its own size, add up to less than `smooth_below`. Each face is judged
/// alone, so the result does not depend on its neighbours in the vector.
#[inline(always)]
pub(crate) fn smooth_flux<T: Real, S: Simd, const N: usize>(
    simd: S,
    window: &Window<T, N>,
    at: &Stencil,
    projection: &Projection<T, S, N>,
    smooth_below: T,
) -> ([Vector<T, S>; N], u64) {
    let density = window.state[0].mean(simd, at);
    let (first, mut indicator) = fifth_difference(simd, &window.state_step[0], at);
    let mut fifth = [first; N];
    for m in 1..N {
        let (own_fifth, own) = fifth_difference(simd, &window.state_step[m], at);
        let unit = if m == N - 1 { projection.per_enthalpy } else { projection.per_c };
        (fifth[m], indicator) = (own_fifth, (own * unit).mul_add(unit, indicator));
    }
    let smooth = indicator.simd_lt(density * density * smooth_below);
    (linear_flux(simd, window, at, projection, &fifth), smooth.to_bitmask())
}

/// The fifth difference on the stencil, and twice the sum of the squares of its two fourth ones.
#[inline(always)]
fn fifth_difference<T: Real, S: Simd>(
    simd: S,
    steps: &Ring<T>,
    at: &Stencil,
) -> (Vector<T, S>, Vector<T, S>) {
    let (a, b, c) = (steps.get(simd, at[1]), steps.get(simd, at[2]), steps.get(simd, at[3]));
    let (d, e) = (steps.get(simd, at[4]), steps.get(simd, at[5]));
    let fifth = c.mul_add(T::from_f64(6.0), (b + d).mul_add(T::from_f64(-4.0), a + e));
    let both_fourth = (b - d).mul_add(T::from_f64(2.0), e - a);
    (fifth, fifth.mul_add(fifth, both_fourth * both_fourth))
}

/// The sixth-order central flux, with each wave's fifth difference damped at its own speed.
#[inline(always)]
fn linear_flux<T: Real, S: Simd, const N: usize>(
    simd: S,
    window: &Window<T, N>,
    at: &Stencil,
    projection: &Projection<T, S, N>,
    fifth: &[Vector<T, S>; N],
) -> [Vector<T, S>; N] {
    let (mut waves, speeds) =
        (projection.to_waves(fifth), window.fastest(simd, at, projection.least_damping));
    let units = projection.units(Vector::<T, S>::splat(simd, T::from_f64(-1.0)));
    for wave in 0..N {
        waves[wave] *= speeds[wave] * units[wave];
    }
    let mut result = projection.to_state(&waves);
    for m in 0..N {
        let step = &window.flux_step[m];
        let (inner, outer) = (
            step.get(simd, at[2]) - step.get(simd, at[4]),
            step.get(simd, at[5]) - step.get(simd, at[1]),
        );
        let sixtieths = inner.mul_add(T::from_f64(7.0), outer) + result[m];
        result[m] = sixtieths.mul_add(T::from_f64(1.0 / 60.0), window.flux[m].mean(simd, at));
    }
    result
}
