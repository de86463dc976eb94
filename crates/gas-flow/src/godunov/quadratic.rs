//! What the flux of the reconstructed state lacks in smooth flow.
//!
//! Nodes hold point values, so the flux that a face needs is F − Δx²/24 · F″. Reconstructing the
//! primitive variables gives the part of F″ that is linear in them. This adds the part that is
//! quadratic in their slopes, which otherwise is most of the error on a vortex. It is nothing but
//! noise at a jump, and fades out there.

use fearless_simd::prelude::*;
use weno::LANES;
use weno::internal::{Vector, load, splat, store};

use super::rows::Rows;
use crate::components::momentum;
use crate::field::Scalar;

/// It fades out between these changes of the state from node to node, as shares of it.
const FADES: [f64; 2] = [0.1, 0.2];

/// Corrects the fluxes of the chunk's batches, as many as `flux` holds.
#[inline(always)]
pub(super) fn correct<T: Scalar, S: Simd>(simd: S, rows: &Rows<T>, flux: &mut [[T; LANES]]) {
    for (batch, flux) in flux.chunks_exact_mut(rows.components).enumerate() {
        for lane in (0..LANES).step_by(Vector::<T, S>::LEN) {
            correct_faces(simd, rows, rows.face(batch, lane).nodes, flux, lane);
        }
    }
}

#[inline(always)]
fn correct_faces<T: Scalar, S: Simd>(
    simd: S,
    rows: &Rows<T>,
    nodes: [usize; 2],
    flux: &mut [[T; LANES]],
    lane: usize,
) {
    let (zero, half) = (splat::<T, S>(simd, 0.0), T::from_f64(0.5));
    let (d_density, d_u) =
        (rows.density.nodes.rise(simd, nodes), rows.velocity.nodes.rise(simd, nodes));
    let (d_pressure, mut d_velocity_squared) = (rows.pressure.nodes.rise(simd, nodes), d_u * d_u);
    for passenger in &rows.passengers {
        let change = passenger.value.nodes.rise(simd, nodes);
        d_velocity_squared = change.mul_add(change, d_velocity_squared);
    }
    // Each unit is the sum over the two nodes, so this is four times the square of the change.
    let (per_c, of_density) =
        (rows.per_sound_speed.sum(simd, nodes), d_density * rows.per_density.sum(simd, nodes));
    let of_pressure = d_pressure * rows.per_stiffness.sum(simd, nodes);
    let change = (d_velocity_squared * per_c)
        .mul_add(per_c, of_density.mul_add(of_density, of_pressure * of_pressure));
    let [from, to] = [4.0 * FADES[0] * FADES[0], 4.0 * FADES[1] * FADES[1]];
    let weight = (splat::<T, S>(simd, to) - change) * T::from_f64(1.0 / 12.0 / (to - from));
    let is_smooth = weight.simd_gt(zero);
    if !is_smooth.any_true() {
        return;
    }
    let weight = -weight.min(splat::<T, S>(simd, 1.0 / 12.0));

    // Half of the second differential of each flux.
    let (density, u) =
        (rows.density.nodes.sum(simd, nodes) * half, rows.velocity.nodes.sum(simd, nodes) * half);
    let (of_mass, d_mass_flux) = (d_density * d_u, u.mul_add(d_density, density * d_u));
    let (mut speed_squared, mut d_kinetic) = (u * u, u * d_u);
    for passenger in &rows.passengers {
        let (v, d_v) = (
            passenger.value.nodes.sum(simd, nodes) * half,
            passenger.value.nodes.rise(simd, nodes),
        );
        (speed_squared, d_kinetic) = (v.mul_add(v, speed_squared), v.mul_add(d_v, d_kinetic));
        let term = v.mul_add(of_mass, d_mass_flux * d_v);
        add::<T, S>(
            simd,
            &mut flux[passenger.component],
            lane,
            is_smooth.select(weight * term, zero),
        );
    }
    let enthalpy = match &rows.mixture {
        Some(mixture) => {
            mixture.capacity::<S>(mixture.excess.nodes.sum(simd, nodes) * half) + T::from_f64(1.0)
        }
        None => splat::<T, S>(simd, rows.gamma / (rows.gamma - 1.0)),
    };
    let of_enthalpy = d_pressure * d_u * enthalpy;
    let of_kinetic = speed_squared.mul_add(of_mass, density * u * d_velocity_squared);
    let of_energy = of_kinetic.mul_add(half, d_mass_flux.mul_add(d_kinetic, of_enthalpy));
    let of_momentum = u.mul_add(of_mass, d_mass_flux * d_u);
    for (component, term) in
        [(0, of_mass), (momentum(rows.axis), of_momentum), (rows.energy, of_energy)]
    {
        add::<T, S>(simd, &mut flux[component], lane, is_smooth.select(weight * term, zero));
    }
}

#[inline(always)]
fn add<T: Scalar, S: Simd>(simd: S, values: &mut [T; LANES], lane: usize, term: Vector<T, S>) {
    store::<T, S>(load(simd, values, lane) + term, values, lane);
}
