//! The conserved values of a node.
//!
//! A node of a grid with `D` axes has `N` components: density, `D` momenta and total energy, all per
//! volume. Code names the energy's place by `D`, never by `N`, so that more can follow it.

use gas_model::{Gas, GasState};
use glam::DVec3;

/// The number of components of a single gas.
pub(crate) const fn count(dimensions: usize) -> usize {
    energy(dimensions) + 1
}

pub(crate) const fn momentum(axis: usize) -> usize {
    1 + axis
}

pub(crate) const fn energy(dimensions: usize) -> usize {
    1 + dimensions
}

#[inline(always)]
pub(crate) fn conserved<const D: usize, const N: usize>(gas: &Gas, state: &GasState) -> [f64; N] {
    // Adding zero turns −0 into +0, as a sweep would; then skipping one keeps the same bits.
    let momenta = state.density * state.velocity + 0.0;
    let mut values = [state.density; N];
    values[momentum(0)..energy(D)].copy_from_slice(&momenta.to_array()[..D]);
    values[energy(D)] = state.pressure / (gas.gamma - 1.0) + 0.5 * momenta.dot(state.velocity);
    values
}

#[inline(always)]
pub(crate) fn primitive<const D: usize, const N: usize>(gas: &Gas, values: [f64; N]) -> GasState {
    let [density, x, y, z, total] = padded::<D, N>(values);
    let momenta = DVec3::new(x, y, z);
    let velocity = momenta * density.recip();
    GasState {
        density,
        velocity,
        pressure: (gas.gamma - 1.0) * (total - 0.5 * momenta.dot(velocity)),
    }
}

/// Density, three momenta and energy.
#[inline(always)]
pub(crate) fn padded<const D: usize, const N: usize>(values: [f64; N]) -> [f64; 5] {
    let mut padded = [0.0; 5];
    padded[..energy(D)].copy_from_slice(&values[..energy(D)]);
    padded[energy(3)] = values[energy(D)];
    padded
}

/// The inverse of [`padded`].
#[inline(always)]
pub(crate) fn trimmed<const D: usize, const N: usize>(padded: [f64; 5]) -> [f64; N] {
    let mut values = [padded[energy(3)]; N];
    values[..energy(D)].copy_from_slice(&padded[..energy(D)]);
    values
}
