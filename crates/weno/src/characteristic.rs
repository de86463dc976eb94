//! The flux at one vector of faces: a central flux, plus an upwind correction for each wave.
//!
//! Every sum pairs mirror-image terms first, so a mirrored flow gives exactly the mirrored flux.

use fearless_simd::prelude::*;

use crate::real::{Real, Vector, splat};
use crate::reconstruction::upwind_shortfall;
use crate::window::{Ring, Window};

/// The places in the window of the six nodes around a face.
pub(crate) type Stencil = [usize; 6];

/// A quantity's five steps across the stencil, first of the state and then of the flux.
type Steps<V> = [[V; 5]; 2];

#[inline(always)]
pub(crate) fn face_flux<T: Real, S: Simd, const N: usize>(
    simd: S,
    gamma: T,
    window: &Window<T, N>,
    at: &Stencil,
) -> [Vector<T, S>; N] {
    let zero = splat::<T, S>(simd, 0.0);
    let gamma_less_one = gamma - T::from_f64(1.0);

    let density = mean(simd, &window.state[0], at);
    let pressure = mean(simd, &window.primitive[N - 1], at);
    let (mut velocity, mut kinetic) = ([zero; N], zero);
    for m in 1..N - 1 {
        velocity[m] = mean(simd, &window.primitive[m], at);
        kinetic = velocity[m].mul_add(velocity[m], kinetic);
    }
    kinetic *= T::from_f64(0.5);
    let impedance = (density * pressure * gamma).sqrt();
    let shared_inverse = (impedance * density).recip();
    let per_impedance = shared_inverse * density;
    let c = shared_inverse * impedance * impedance;
    let per_c = per_impedance * density;
    let per_enthalpy = per_c * per_c * gamma_less_one;
    let c_over_gamma_less_one = c * (T::from_f64(1.0) / gamma_less_one);

    // Each wave is made dimensionless, and halved for the flux splitting.
    let scale = per_impedance * T::from_f64(0.5);
    let mass = steps(simd, window, 0, at);
    let mut heat = add_scaled::<T, S>(&steps(simd, window, N - 1, at), kinetic, &mass);
    for m in 1..N - 1 {
        heat = add_scaled::<T, S>(&heat, -velocity[m], &steps(simd, window, m, at));
    }
    let push = add_scaled::<T, S>(&steps(simd, window, 1, at), -velocity[1], &mass);

    let sound_scale = scale * per_enthalpy * T::from_f64(0.5);
    let backward = add_scaled::<T, S>(&heat, -c_over_gamma_less_one, &push);
    let backward = correction::<T, S>(simd, &backward, sound_scale, fastest(simd, window, 0, at));
    let forward = add_scaled::<T, S>(&heat, c_over_gamma_less_one, &push);
    let forward = correction::<T, S>(simd, &forward, sound_scale, fastest(simd, window, 2, at));
    let drift = fastest(simd, window, 1, at);
    let entropy = add_scaled::<T, S>(&mass, -per_enthalpy, &heat);
    let entropy = correction::<T, S>(simd, &entropy, scale, drift);

    let sound = forward + backward;
    let mut upwind = [zero; N];
    upwind[0] = sound + entropy;
    upwind[1] = forward - backward;
    for m in 2..N - 1 {
        let shear = add_scaled::<T, S>(&steps(simd, window, m, at), -velocity[m], &mass);
        upwind[m] = correction::<T, S>(simd, &shear, scale * per_c, drift);
    }
    upwind[N - 1] = (c * c_over_gamma_less_one).mul_add(sound, kinetic * upwind[0]);
    for m in 1..N - 1 {
        let momentum = upwind[m] * c;
        upwind[N - 1] = velocity[m].mul_add(momentum, upwind[N - 1]);
        upwind[m] = velocity[m].mul_add(upwind[0], momentum);
    }

    let restore_units = impedance * T::from_f64(1.0 / 3.0);
    for m in 0..N {
        let step = &window.flux_step[m];
        let bend = step.get(simd, at[2]) - step.get(simd, at[4]);
        let central = bend.mul_add(T::from_f64(1.0 / 12.0), mean(simd, &window.flux[m], at));
        upwind[m] = upwind[m].mul_add(restore_units, central);
    }
    upwind
}

/// Three times one wave's upwind correction, by local Lax–Friedrichs splitting at `speed`.
#[inline(always)]
fn correction<T: Real, S: Simd>(
    simd: S,
    [state, flux]: &Steps<Vector<T, S>>,
    scale: Vector<T, S>,
    speed: Vector<T, S>,
) -> Vector<T, S> {
    let damping = speed * scale;
    let (mut forward, mut backward) = ([scale; 4], [scale; 4]);
    for i in 0..4 {
        forward[i] = state[i].mul_add(damping, flux[i] * scale);
        backward[i] = state[4 - i].mul_add(-damping, flux[4 - i] * scale);
    }
    upwind_shortfall::<T, S>(simd, backward) - upwind_shortfall::<T, S>(simd, forward)
}

#[inline(always)]
pub(crate) fn mean<T: Real, S: Simd>(simd: S, ring: &Ring<T>, at: &Stencil) -> Vector<T, S> {
    (ring.get(simd, at[2]) + ring.get(simd, at[3])) * T::from_f64(0.5)
}

#[inline(always)]
fn fastest<T: Real, S: Simd, const N: usize>(
    simd: S,
    window: &Window<T, N>,
    wave: usize,
    at: &Stencil,
) -> Vector<T, S> {
    let speed = &window.wave_speed[wave];
    let mut fastest = speed.get(simd, at[0]);
    for i in 1..6 {
        fastest = fastest.max(speed.get(simd, at[i]));
    }
    fastest
}

#[inline(always)]
fn steps<T: Real, S: Simd, const N: usize>(
    simd: S,
    window: &Window<T, N>,
    component: usize,
    at: &Stencil,
) -> Steps<Vector<T, S>> {
    let mut steps = [[splat::<T, S>(simd, 0.0); 5]; 2];
    for i in 0..5 {
        steps[0][i] = window.state_step[component].get(simd, at[i + 1]);
        steps[1][i] = window.flux_step[component].get(simd, at[i + 1]);
    }
    steps
}

/// `base + factor · other`.
#[inline(always)]
fn add_scaled<T: Real, S: Simd>(
    base: &Steps<Vector<T, S>>,
    factor: Vector<T, S>,
    other: &Steps<Vector<T, S>>,
) -> Steps<Vector<T, S>> {
    let mut sum = *base;
    for i in 0..5 {
        sum[0][i] = other[0][i].mul_add(factor, base[0][i]);
        sum[1][i] = other[1][i].mul_add(factor, base[1][i]);
    }
    sum
}
