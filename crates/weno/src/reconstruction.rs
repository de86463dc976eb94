//! The WENO5 reconstruction of Jiang and Shu (J. Comput. Phys. 126, 1996): as printed, and in the form that vectorises.

use fearless_simd::prelude::*;

use crate::simd::{Real, Vector, splat};

/// Jiang and Shu's ε, which keeps the weights finite where the data are flat.
pub const EPSILON: f64 = 1e-6;

/// The value at face i + ½ from the cell averages at i − 2 to i + 2.
///
/// For the value from the other side, pass i + 3 down to i − 1. `epsilon` has the units of the
/// values squared; the printed scheme uses [`EPSILON`].
///
/// ```
/// assert!((weno::reconstruct([1.0, 2.0, 3.0, 4.0, 5.0], weno::EPSILON) - 3.5).abs() < 1e-14);
/// ```
pub fn reconstruct(values: [f64; 5], epsilon: f64) -> f64 {
    let [a, b, c, d, e] = values;
    let candidates = [
        (2.0 * a - 7.0 * b + 11.0 * c) / 6.0,
        (-b + 5.0 * c + 2.0 * d) / 6.0,
        (2.0 * c + 5.0 * d - e) / 6.0,
    ];
    // The smoothness indicators.
    let indicator = [
        13.0 / 12.0 * (a - 2.0 * b + c).powi(2) + 0.25 * (a - 4.0 * b + 3.0 * c).powi(2),
        13.0 / 12.0 * (b - 2.0 * c + d).powi(2) + 0.25 * (b - d).powi(2),
        13.0 / 12.0 * (c - 2.0 * d + e).powi(2) + 0.25 * (3.0 * c - 4.0 * d + e).powi(2),
    ];
    let optimal = [0.1, 0.6, 0.3];
    let weights = [0, 1, 2].map(|n| optimal[n] / (epsilon + indicator[n]).powi(2));
    (0..3).map(|n| weights[n] * candidates[n]).sum::<f64>() / weights.iter().sum::<f64>()
}

/// Three times the amount by which [`reconstruct`] falls short of the central fourth-order value,
/// from the four differences of its five values. This form (Jiang and Wu, 1999) needs one division
/// and is exactly zero on constant data.
#[inline(always)]
pub(crate) fn upwind_shortfall<T: Real, S: Simd>(
    simd: S,
    [a, b, c, d]: [Vector<T, S>; 4],
) -> Vector<T, S> {
    let (bend0, bend1, bend2) = (a - b, b - c, c - d);
    let squared0 = indicator_squared::<T, S>(simd, bend0, b.mul_add(T::from_f64(-2.0), bend0));
    let squared1 = indicator_squared::<T, S>(simd, bend1, b + c);
    let squared2 = indicator_squared::<T, S>(simd, bend2, c.mul_add(T::from_f64(2.0), bend2));
    // The weights 1 : 6 : 3 over their squared indicators, all multiplied by those three.
    let weight0 = squared1 * squared2;
    let shared = squared0 * T::from_f64(1.5);
    let half_weight2 = shared * squared1;
    let total = (shared * squared2)
        .mul_add(T::from_f64(4.0), half_weight2.mul_add(T::from_f64(2.0), weight0));
    let (twist0, twist2) = (bend0 - bend1, bend1 - bend2);
    twist2.mul_add(T::from_f64(-0.25), weight0.mul_add(twist0, half_weight2 * twist2) / total)
}

/// (ε + β)², both scaled by 12/13.
#[inline(always)]
fn indicator_squared<T: Real, S: Simd>(
    simd: S,
    bend: Vector<T, S>,
    slope: Vector<T, S>,
) -> Vector<T, S> {
    let epsilon = splat::<T, S>(simd, EPSILON * 12.0 / 13.0);
    let indicator = smoothness_indicator::<T, S>(bend, slope, epsilon);
    indicator * indicator
}

/// 12/13 of Jiang and Shu's β, from a parabola's second difference and twice its slope, plus `epsilon`.
#[inline(always)]
pub fn smoothness_indicator<T: Real, S: Simd>(
    bend: Vector<T, S>,
    slope: Vector<T, S>,
    epsilon: Vector<T, S>,
) -> Vector<T, S> {
    (slope * T::from_f64(3.0 / 13.0)).mul_add(slope, bend.mul_add(bend, epsilon))
}
