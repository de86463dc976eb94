//! The Riemann problems of the near cells, one at a time.

use crate::values::{Conserved, DENSITY, ENERGY, PRESSURE, Primitive, along};

/// Down to this Mach number, gas that leaves a wall is taken for a shock, which needs no powers. The
/// two differ by the cube of their strength.
const WEAKEST_FAN: f64 = -0.02;
/// A gap counts as losing at most this share of its volume in a sweep.
const TIGHTEST_SQUEEZE: f64 = -0.7;

/// The flux along `axis` of gas with these primitive and conserved values.
#[inline(always)]
pub(crate) fn euler_flux(gas: Primitive, conserved: Conserved, axis: usize) -> Conserved {
    let (speed, pressure) = (gas[along(axis)], gas[PRESSURE]);
    let mut flux = speed * conserved;
    flux[along(axis)] += pressure;
    flux[ENERGY] += pressure * speed;
    flux
}

/// The HLLC flux of Toro, Spruce and Speares (Shock Waves 4, 1994) between the gas on the low and the
/// high side of a face. If `careful`, it is HLL's, which keeps the gas positive.
#[inline]
pub(crate) fn face_flux(
    gamma: f64,
    axis: usize,
    sides: [Primitive; 2],
    careful: bool,
) -> Conserved {
    let (u, c) = (sides.map(|gas| gas[along(axis)]), sides.map(|gas| gas.sound_speed(gamma)));
    let waves = [(u[0] - c[0]).min(u[1] - c[1]).min(0.0), (u[0] + c[0]).max(u[1] + c[1]).max(0.0)];
    if careful {
        let states = sides.map(|gas| gas.conserved(gamma));
        let [low, high] = [0, 1].map(|side| euler_flux(sides[side], states[side], axis));
        let jump = waves[1] * (states[1] - states[0]) - (high - low);
        return low + waves[0] / (waves[1] - waves[0]) * jump;
    }
    let mass = [0, 1].map(|side| sides[side][DENSITY] * (waves[side] - u[side]));
    let rise = sides[1][PRESSURE] - sides[0][PRESSURE];
    let contact = (rise + mass[0] * u[0] - mass[1] * u[1]) / (mass[0] - mass[1]);
    let side = usize::from(contact < 0.0);
    let (gas, gain) = (sides[side], contact - u[side]);
    let (state, pressure) = (gas.conserved(gamma), gas[PRESSURE] + mass[side] * gain);
    // The jump to the star state, times the distance between the wave and the contact.
    let mut jump = gain * state;
    jump[along(axis)] += mass[side] * gain;
    jump[ENERGY] += pressure * contact - gas[PRESSURE] * u[side];
    euler_flux(gas, state, axis) + waves[side] / (waves[side] - contact) * jump
}

/// The rise in pressure at a wall that `gas`, whose speed of sound is `c`, meets at `approach`.
#[inline]
pub(crate) fn reflected_rise(gamma: f64, gas: Primitive, c: f64, approach: f64) -> f64 {
    if approach > WEAKEST_FAN * c {
        let piston = 0.25 * (gamma + 1.0) * approach;
        return gas[DENSITY] * approach * (piston + (c * c + piston * piston).sqrt());
    }
    let cooling = (1.0 + 0.5 * (gamma - 1.0) * approach / c).max(0.0);
    gas[PRESSURE] * (cooling.powf(2.0 * gamma / (gamma - 1.0)) - 1.0)
}

/// The mean pressure of gas whose volume grows adiabatically by the share `strain`, over its first.
#[inline]
pub(crate) fn adiabatic_mean(gamma: f64, strain: f64) -> f64 {
    if strain.abs() < 1e-4 {
        return 1.0 - 0.5 * gamma * strain;
    }
    let strain = strain.max(TIGHTEST_SQUEEZE);
    (1.0 - (1.0 + strain).powf(1.0 - gamma)) / ((gamma - 1.0) * strain)
}
