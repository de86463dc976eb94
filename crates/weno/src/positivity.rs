//! The conservative positivity limiter of Hu, Adams and Shu (J. Comput. Phys. 242, 2013).
//!
//! A node's update is the mean of two halves, U − 2λF at its right face and U + 2λF at its left.
//! With the first-order Lax–Friedrichs flux both are positive up to a Courant number of ½, so
//! blending each face's flux towards that one, just enough, keeps every node positive.

use fearless_simd::prelude::*;

use crate::simd::{Real, Vector, splat};
use crate::window::{Stencil, Window};

/// The least share of the first-order density and pressure that a half keeps. A share near zero
/// would be positive too, but lets sound speeds, and with them the number of steps, explode.
pub const KEPT_SHARE: f64 = 0.1;

/// Limits `flux`, where `ratio` is λ = Δt/Δx, and returns one bit for each lane that it changed.
#[inline(always)]
pub(crate) fn limit<T: Real, S: Simd, const N: usize>(
    simd: S,
    window: &Window<T, N>,
    at: &Stencil,
    ratio: Vector<T, S>,
    flux: &mut [Vector<T, S>; N],
) -> u64 {
    let one = splat::<T, S>(simd, 1.0);
    let mut speed = splat::<T, S>(simd, 0.0);
    for wave in [&window.wave_speed[0], &window.wave_speed[2]] {
        speed = speed.max(wave.get(simd, at[2]).max(wave.get(simd, at[3])));
    }
    let (mut safe, mut left, mut right) = ([one; N], [one; N], [one; N]);
    let mut size = splat::<T, S>(simd, 0.0);
    for m in 0..N {
        left[m] = window.state[m].get(simd, at[2]);
        right[m] = window.state[m].get(simd, at[3]);
        let damping = speed * T::from_f64(0.5) * (right[m] - left[m]);
        safe[m] = window.flux[m].mean(simd, at) - damping;
        size += flux[m].abs();
    }
    let finite = size.is_finite();
    let mut changed = !finite;
    for m in 0..N {
        flux[m] = finite.select(flux[m], safe[m]);
    }
    // Density is linear in the blend; once it is positive, internal energy is concave in it.
    let reach = ratio + ratio;
    for quantity in [Quantity::Density, Quantity::InternalEnergy] {
        let share = allowed_share::<T, S, N>(simd, quantity, &left, -reach, &safe, flux)
            .min(allowed_share::<T, S, N>(simd, quantity, &right, reach, &safe, flux));
        let limited = share.simd_lt(one);
        changed |= limited;
        for m in 0..N {
            flux[m] = limited.select((flux[m] - safe[m]).mul_add(share, safe[m]), flux[m]);
        }
    }
    changed.to_bitmask()
}

#[derive(Clone, Copy)]
enum Quantity {
    Density,
    InternalEnergy,
}

/// The largest share of `flux`, the rest being `safe`, that keeps `quantity` up in one half.
#[inline(always)]
fn allowed_share<T: Real, S: Simd, const N: usize>(
    simd: S,
    quantity: Quantity,
    node: &[Vector<T, S>; N],
    reach: Vector<T, S>,
    safe: &[Vector<T, S>; N],
    flux: &[Vector<T, S>; N],
) -> Vector<T, S> {
    let (zero, one) = (splat::<T, S>(simd, 0.0), splat::<T, S>(simd, 1.0));
    let with_safe = half::<T, S, N>(quantity, node, reach, safe);
    let with_flux = half::<T, S, N>(quantity, node, reach, flux);
    let floor = with_safe * T::from_f64(KEPT_SHARE);
    let share = with_flux.simd_ge(floor).select(one, (with_safe - floor) / (with_safe - with_flux));
    with_safe.simd_gt(zero).select(share, zero)
}

#[inline(always)]
fn half<T: Real, S: Simd, const N: usize>(
    quantity: Quantity,
    node: &[Vector<T, S>; N],
    reach: Vector<T, S>,
    flux: &[Vector<T, S>; N],
) -> Vector<T, S> {
    let density = flux[0].mul_add(reach, node[0]);
    if let Quantity::Density = quantity {
        return density;
    }
    let factor = density.recip() * T::from_f64(-0.5);
    let mut internal = flux[N - 1].mul_add(reach, node[N - 1]);
    for m in 1..N - 1 {
        let momentum = flux[m].mul_add(reach, node[m]);
        internal = (momentum * factor).mul_add(momentum, internal);
    }
    internal
}
