//! The HLLC flux of Toro, Spruce and Speares (Shock Waves 4, 1994), blended towards HLL in shocks.
//!
//! HLLC does not damp jumps of entropy or shear, so a strong shock that lies along the grid breaks
//! into stripes (Quirk, Int. J. Numer. Methods Fluids 18, 1994). A sweep along such a shock cannot
//! see it, but what disturbs it there comes with a jump in pressure, and a true contact does not.
//! So HLL's share is that of pressure in the jump at the face, however small the jump is.

use fearless_simd::prelude::*;
use weno::LANES;
use weno::internal::{Vector, splat, store};

use super::rows::{FacePlace, Rows};
use crate::components::momentum;
use crate::field::Scalar;

/// What a jump in shear, over the speed of sound, counts beside a relative one in pressure. At 1 a
/// plane shock stays plane, but vortices still grow behind a bow shock at Mach 20. Density counts in
/// full: HLL turns a jump in it into one in pressure, which would then keep HLL on.
const SHEAR_WEIGHT: f64 = 0.2;
/// Below this relative jump in pressure, the weight rises to 1. Smooth flow has such jumps, and
/// damping its shear would cost it the second order.
const WEAK_JUMP: f64 = 1e-4;
/// Keeps HLL's share a number where there is no jump at all.
const LEAST_JUMP: f64 = 1e-24;

/// Writes the fluxes of the chunk's batches, as many as `flux` holds.
#[inline(always)]
pub(super) fn solve<T: Scalar, S: Simd>(
    simd: S,
    rows: &Rows<T>,
    flux: &mut [[T; LANES]],
    meanwhile: &dyn Fn(usize, usize),
) {
    for (batch, flux) in flux.chunks_exact_mut(rows.components).enumerate() {
        meanwhile(1, batch);
        for lane in (0..LANES).step_by(Vector::<T, S>::LEN) {
            solve_faces(simd, rows, &rows.face(batch, lane), flux, lane);
        }
    }
}

/// Sums pair mirror images first, so a mirrored flow gives exactly the mirrored flux.
#[inline(always)]
fn solve_faces<T: Scalar, S: Simd>(
    simd: S,
    rows: &Rows<T>,
    place: &FacePlace,
    flux: &mut [[T; LANES]],
    lane: usize,
) {
    let (zero, half) = (splat::<T, S>(simd, 0.0), T::from_f64(0.5));
    let (density, u) = (rows.density.at_face(simd, place), rows.velocity.at_face(simd, place));
    let p = rows.pressure.at_face(simd, place);
    let c =
        [rows.sound_speed.get(simd, place.nodes[0]), rows.sound_speed.get(simd, place.nodes[1])];

    // With the outer waves held to their own sides, the star states serve supersonic flow too.
    let slowest = (u[0] - c[0]).min(u[1] - c[1]).min(zero);
    let fastest = (u[0] + c[0]).max(u[1] + c[1]).max(zero);
    let swept = [u[0] - slowest, fastest - u[1]];
    let mass = [density[0] * swept[0], density[1] * swept[1]];
    let contact = (mass[0] * u[0] + mass[1] * u[1] + (p[0] - p[1])) / (mass[0] + mass[1]);
    let pressure =
        (mass[0].mul_add(u[0] - contact, p[0]) + mass[1].mul_add(contact - u[1], p[1])) * half;

    let per_c = rows.per_sound_speed.sum(simd, place.nodes);
    let (mut speed_squared, mut shear) = ([u[0] * u[0], u[1] * u[1]], zero);
    for passenger in &rows.passengers {
        let [left, right] = passenger.value.at_face(simd, place);
        speed_squared =
            [left.mul_add(left, speed_squared[0]), right.mul_add(right, speed_squared[1])];
        shear = (right - left).mul_add(right - left, shear);
    }
    let (mut gamma, mut least_jump) =
        (splat::<T, S>(simd, rows.gamma), splat::<T, S>(simd, LEAST_JUMP));
    let mut capacities = [splat::<T, S>(simd, 1.0 / (rows.gamma - 1.0)); 2];
    if let Some(mixture) = &rows.mixture {
        let [left, right] = mixture.excess.at_face(simd, place);
        capacities = [mixture.capacity::<S>(left), mixture.capacity::<S>(right)];
        gamma = mixture.gamma.sum(simd, place.nodes) * half;
        // Like one in density, a jump in γ must not be taken for a shock.
        let jump = (right - left) * (gamma + gamma - T::from_f64(2.0));
        least_jump = jump.mul_add(jump, least_jump);
    }
    // Each unit is the sum over the two nodes, so the jumps here are twice the relative ones.
    let sound = (p[1] - p[0]) * rows.per_stiffness.sum(simd, place.nodes) * gamma;
    let (sound, fall) = (sound * sound, SHEAR_WEIGHT.powi(2) - 1.0);
    let weight = sound
        .mul_add(T::from_f64(fall / (2.0 * WEAK_JUMP).powi(2)), splat::<T, S>(simd, 1.0))
        .max(splat::<T, S>(simd, SHEAR_WEIGHT.powi(2)));
    let entropy = (density[1] - density[0]) * rows.per_density.sum(simd, place.nodes);
    let others = entropy.mul_add(entropy, least_jump);
    let jump = sound + (shear * per_c * weight).mul_add(per_c, others);

    // HLL differs from HLLC by an exchange of the two star states at this speed.
    let widths = [contact - slowest, fastest - contact];
    let exchange = (-slowest * widths[1]).min(fastest * widths[0]).max(zero);
    let exchange = exchange * sound / ((fastest - slowest) * jump);
    let per_widths = (widths[0] * widths[1]).recip();
    let shares = [
        (contact.max(zero) + exchange) * (widths[1] * per_widths),
        (contact.min(zero) - exchange) * (widths[0] * per_widths),
    ];

    let carried = [shares[0] * mass[0], shares[1] * mass[1]];
    let (mass_flux, work) = (carried[0] + carried[1], pressure * contact);
    let left = p[0].mul_add(swept[0].mul_add(capacities[0], u[0]), -work);
    let right = p[1].mul_add(swept[1].mul_add(capacities[1], -u[1]), work);
    let kinetic = carried[0] * speed_squared[0] + carried[1] * speed_squared[1];
    let energy = kinetic.mul_add(half, work) + (shares[0] * left + shares[1] * right);
    store::<T, S>(mass_flux, &mut flux[0], lane);
    store::<T, S>(mass_flux.mul_add(contact, pressure), &mut flux[momentum(rows.axis)], lane);
    store::<T, S>(energy, &mut flux[rows.energy], lane);
    for passenger in &rows.passengers {
        let [left, right] = passenger.value.at_face(simd, place);
        store::<T, S>(carried[0] * left + carried[1] * right, &mut flux[passenger.component], lane);
    }
}
