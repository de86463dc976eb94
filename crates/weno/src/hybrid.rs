//! A shortcut for smooth flow: the flux that WENO's weights tend to there, at a third of the cost.

use fearless_simd::prelude::*;

use crate::characteristic::weno_flux;
use crate::mean::Mean;
use crate::real::{Real, Vector};
use crate::window::{Ring, Stencil, Window};

/// Linear at faces where the squares of the state's fourth differences, over its own size, add up to
/// less than `smooth_below`, and WENO at the rest. Each face chooses for itself, so the result does
/// not depend on its neighbours in the vector.
#[inline(always)]
pub(crate) fn hybrid_flux<T: Real, S: Simd, const N: usize>(
    simd: S,
    window: &Window<T, N>,
    at: &Stencil,
    mean: &Mean<T, S, N>,
    smooth_below: T,
) -> [Vector<T, S>; N] {
    let density = window.state[0].mean(simd, at);
    let limit = density * density * smooth_below;
    let (first, mut roughness) = fifth_difference(simd, &window.state_step[0], at);
    let (mut result, mut smooth) = ([first; N], roughness.simd_lt(limit));
    if smooth.any_true() {
        for m in 1..N {
            let (fifth, own) = fifth_difference(simd, &window.state_step[m], at);
            let unit = if m == N - 1 { mean.per_enthalpy } else { mean.per_c };
            (result[m], roughness) = (fifth, (own * unit).mul_add(unit, roughness));
        }
        smooth = roughness.simd_lt(limit);
        result = linear_flux(simd, window, at, mean, &result);
    }
    if !smooth.all_true() {
        let weno = weno_flux(simd, window, at, mean);
        for m in 0..N {
            result[m] = smooth.select(result[m], weno[m]);
        }
    }
    result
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
    mean: &Mean<T, S, N>,
    fifth: &[Vector<T, S>; N],
) -> [Vector<T, S>; N] {
    let (mut waves, speeds) = (mean.split(fifth), window.fastest(simd, at));
    let units = mean.units(Vector::<T, S>::splat(simd, T::from_f64(-1.0)));
    for wave in 0..N {
        waves[wave] *= speeds[wave] * units[wave];
    }
    let mut result = mean.join(&waves);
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
