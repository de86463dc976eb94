//! Characteristic tracing, as in the PPM of Colella and Woodward (J. Comput. Phys. 54, 1984).
//!
//! The differences around a cell are projected onto that cell's own waves. Each wave is averaged
//! over what it carries to a face, also if it runs away from that face, and the means are put
//! together again.

use std::ops::Range;

use fearless_simd::prelude::*;
use weno::LANES;
use weno::internal::{Vector, splat};

use super::reconstruction::{Courant, epsilon, twice_traced};
use super::rows::{HISTORY, Row, Rows};
use crate::field::Scalar;

/// The most that δp/ρc² ± δu/c may be between a cell and its face. The waves are linear, and mean
/// little beyond that. Unbounded, they drain a cell beside a vacuum of more energy than it has, and
/// make slow, strong shocks ring.
const STRONGEST_SOUND: f64 = 0.5;
/// The most that the entropy wave may add to δρ/ρ. A cell that gives away gas far denser than its own
/// grows hotter with each sweep, and in a vacuum the time step would fall with that.
const DENSEST_ENTROPY: f64 = 0.5;
/// Likewise the most that a symmetry changes a density or a pressure by, as a share of it.
const MOST_THINNING: f64 = 0.5;

/// Traces the cells that the nodes at `places` complete.
#[inline(always)]
pub(super) fn trace<T: Scalar, S: Simd>(
    simd: S,
    rows: &mut Rows<T>,
    places: Range<usize>,
    meanwhile: &dyn Fn(usize, usize),
) {
    for first in places.step_by(LANES) {
        if first >= HISTORY {
            meanwhile(0, (first - HISTORY) / LANES);
        }
        for at in (first..first + LANES).step_by(Vector::<T, S>::LEN) {
            trace_cells(simd, rows, at);
        }
    }
}

#[inline(always)]
fn trace_cells<T: Scalar, S: Simd>(simd: S, rows: &mut Rows<T>, at: usize) {
    let (cell, stride, zero) = (at - rows.lag, rows.stride, splat::<T, S>(simd, 0.0));
    let (u, c) = (rows.velocity.nodes.get(simd, cell), rows.sound_speed.get(simd, cell));
    let (ratio, per_c) = (rows.ratio.get(simd, cell), rows.per_sound_speed.get(simd, cell));
    let per_stiffness = rows.per_stiffness.get(simd, cell);
    let (densities, per_density) = match &rows.mixture {
        Some(mixture) => (&mixture.moles, mixture.per_moles.get(simd, cell)),
        None => (&rows.density.nodes, rows.per_density.get(simd, cell)),
    };

    let (mut backward, mut forward, mut entropy) = ([zero; 4], [zero; 4], [zero; 4]);
    let density_steps = steps(simd, densities, cell, stride);
    let velocity_steps = steps(simd, &rows.velocity.nodes, cell, stride);
    let pressure_steps = steps(simd, &rows.pressure.nodes, cell, stride);
    for k in 0..4 {
        let compression = pressure_steps[k] * per_stiffness;
        backward[k] = velocity_steps[k].mul_add(-per_c, compression);
        forward[k] = velocity_steps[k].mul_add(per_c, compression);
        entropy[k] = density_steps[k].mul_add(per_density, -compression);
    }
    let epsilon = epsilon::<T, S>(simd, [backward, forward, entropy]);
    let backward = traced_sound::<T, S>(simd, backward, (u - c) * ratio, epsilon);
    let forward = traced_sound::<T, S>(simd, forward, (u + c) * ratio, epsilon);
    let carried = Courant::<T, S>::new(simd, u * ratio);
    let [low, high] = twice_traced(simd, entropy, &carried, epsilon);
    let most = splat::<T, S>(simd, 2.0 * DENSEST_ENTROPY);
    let entropy = [low.min(most), high.min(most)];

    let (density, pressure) = (densities.get(simd, cell), rows.pressure.nodes.get(simd, cell));
    let quarter_stiffness = pressure * (rows.gamma(simd, cell) * T::from_f64(0.25));
    let (quarter, fallen) = (T::from_f64(0.25), u + T::from_f64(0.5 * rows.fall));
    let mut traced = [[zero; 2]; 3];
    for face in 0..2 {
        let sound = forward[face] + backward[face];
        let rho =
            entropy[face].mul_add(T::from_f64(2.0), sound).mul_add(density * quarter, density);
        let v = (forward[face] - backward[face]).mul_add(c * quarter, fallen);
        let p = sound.mul_add(quarter_stiffness, pressure);
        // The cell's own state stands in for one that is not physical, or not a number.
        let physical = rho.simd_gt(zero) & p.simd_gt(zero);
        traced[0][face] = physical.select(rho, density);
        traced[1][face] = physical.select(v, fallen);
        traced[2][face] = physical.select(p, pressure);
    }
    rows.density.set_traced::<S>(at, traced[0]);
    rows.velocity.set_traced::<S>(at, traced[1]);
    rows.pressure.set_traced::<S>(at, traced[2]);

    for passenger in &mut rows.passengers {
        let mut shear = steps(simd, &passenger.value.nodes, cell, stride);
        for k in 0..4 {
            shear[k] *= per_c;
        }
        let [low, high] = twice_traced(simd, shear, &carried, epsilon);
        let (own, unit) = (passenger.value.nodes.get(simd, cell), c * T::from_f64(0.5));
        passenger.value.set_traced::<S>(at, [low.mul_add(unit, own), high.mul_add(unit, own)]);
    }
}

/// Gives the traced states at `places` the expansion of half a step along a radius.
#[inline(always)]
pub(super) fn thin_out<T: Scalar, S: Simd>(simd: S, rows: &mut Rows<T>, places: Range<usize>) {
    let (most, one) = (splat::<T, S>(simd, MOST_THINNING), splat::<T, S>(simd, 1.0));
    for at in places.step_by(Vector::<T, S>::LEN) {
        let Some(spread) = &rows.spread else { return };
        let cell = at - rows.lag;
        let (growth, gamma) =
            (spread.get(simd, cell) * rows.velocity.nodes.get(simd, cell), rows.gamma(simd, cell));
        for (variable, power) in [(&mut rows.density, one), (&mut rows.pressure, gamma)] {
            let factor = one - (growth * (power * T::from_f64(0.5))).min(most).max(-most);
            let traced =
                [variable.low.get(simd, at) * factor, variable.high.get(simd, at) * factor];
            variable.set_traced::<S>(at, traced);
        }
    }
}

/// Like [`twice_traced`], but no stronger than [`STRONGEST_SOUND`].
#[inline(always)]
fn traced_sound<T: Scalar, S: Simd>(
    simd: S,
    steps: [Vector<T, S>; 4],
    courant: Vector<T, S>,
    epsilon: Vector<T, S>,
) -> [Vector<T, S>; 2] {
    let [low, high] = twice_traced(simd, steps, &Courant::<T, S>::new(simd, courant), epsilon);
    let most = splat::<T, S>(simd, 2.0 * STRONGEST_SOUND);
    [low.min(most).max(-most), high.min(most).max(-most)]
}

/// The four differences between the five nodes around `cell`.
#[inline(always)]
pub(super) fn steps<T: Scalar, S: Simd>(
    simd: S,
    row: &Row<T>,
    cell: usize,
    stride: usize,
) -> [Vector<T, S>; 4] {
    let (own, before, after) =
        (row.get(simd, cell), row.get(simd, cell - stride), row.get(simd, cell + stride));
    let (first, last) = (row.get(simd, cell - 2 * stride), row.get(simd, cell + 2 * stride));
    [before - first, own - before, after - own, last - after]
}
