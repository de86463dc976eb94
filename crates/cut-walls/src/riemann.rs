//! The Riemann problems of the near cells, one at a time.

use crate::band::Physics;
use crate::values::{Conserved, DENSITY, ENERGY, PRESSURE, Primitive, along};

/// Down to this Mach number, gas that leaves a wall is taken for a shock, which needs no powers. The
/// two differ by the cube of their strength.
const WEAKEST_FAN: f64 = -0.02;
/// A gap counts as losing at most this share of its volume in a sweep.
const TIGHTEST_SQUEEZE: f64 = -0.7;

/// The shares of the jumps in velocity and in pressure that are left to damp sound in gas at rest. With
/// half of the latter, a checkerboard is damped about as fast as in the whole cells, which is stable.
const LEAST_JUMPS: [f64; 2] = [0.1, 0.5];
/// A jump in pressure counts as a Mach number of this many times its share of the pressure.
const SHOCK_SENSITIVITY: f64 = 5.0;

/// The flux along `axis` of gas with these primitive and conserved values.
#[inline(always)]
pub(crate) fn euler_flux<const N: usize>(
    gas: Primitive<N>,
    conserved: Conserved<N>,
    axis: usize,
) -> Conserved<N> {
    let (speed, pressure) = (gas[along(axis)], gas[PRESSURE]);
    let mut flux = speed * conserved;
    flux[along(axis)] += pressure;
    flux[ENERGY] += pressure * speed;
    flux
}

/// The HLLC flux of Toro, Spruce and Speares (Shock Waves 4, 1994) between the gas on the low and the
/// high side of a face. If `careful`, it is HLL's, which keeps the gas positive.
#[inline]
pub(crate) fn face_flux<const N: usize>(
    physics: &Physics,
    axis: usize,
    sides: [Primitive<N>; 2],
    careful: bool,
) -> Conserved<N> {
    let (u, c) = (sides.map(|gas| gas[along(axis)]), sides.map(|gas| gas.sound_speed(physics)));
    let waves = [(u[0] - c[0]).min(u[1] - c[1]).min(0.0), (u[0] + c[0]).max(u[1] + c[1]).max(0.0)];
    if careful {
        let states = sides.map(|gas| gas.conserved(physics));
        let [low, high] = [0, 1].map(|side| euler_flux(sides[side], states[side], axis));
        let jump = waves[1] * (states[1] - states[0]) - (high - low);
        return low + waves[0] / (waves[1] - waves[0]) * jump;
    }
    let mass = [0, 1].map(|side| sides[side][DENSITY] * (waves[side] - u[side]));
    let rise = sides[1][PRESSURE] - sides[0][PRESSURE];
    let contact = (rise + mass[0] * u[0] - mass[1] * u[1]) / (mass[0] - mass[1]);
    let side = usize::from(contact < 0.0);
    let (gas, gain) = (sides[side], contact - u[side]);
    let (state, pressure) = (gas.conserved(physics), gas[PRESSURE] + mass[side] * gain);
    // The jump to the star state, times the distance between the wave and the contact.
    let mut jump = gain * state;
    jump[along(axis)] += mass[side] * gain;
    jump[ENERGY] += pressure * contact - gas[PRESSURE] * u[side];
    euler_flux(gas, state, axis) + waves[side] / (waves[side] - contact) * jump
}

/// The gas on the two `sides` of a face, with less of a jump in its sound waves as far as it is slow and
/// smooth, after Thornber et al. (J. Comput. Phys. 227, 2008). The full jump acts as a viscosity that
/// grows with the speed of sound.
#[inline(always)]
pub(crate) fn softened<const N: usize>(
    gamma: f64,
    axis: usize,
    [low, high]: [Primitive<N>; 2],
) -> [Primitive<N>; 2] {
    let (mean, jump) = (0.5 * (low + high), high - low);
    let per_c_squared = mean[DENSITY] / (gamma * mean[PRESSURE]);
    let speed_squared = low.vector().length_squared().max(high.vector().length_squared());
    let mach = (speed_squared * per_c_squared).sqrt()
        + SHOCK_SENSITIVITY * jump[PRESSURE].abs() / mean[PRESSURE];
    let [of_velocity, of_pressure] = LEAST_JUMPS.map(|least| 0.5 * (1.0 - least - mach).max(0.0));
    let mut shift = Primitive::ZERO;
    shift[along(axis)] = of_velocity * jump[along(axis)];
    shift[PRESSURE] = of_pressure * jump[PRESSURE];
    // Beside a contact, the lighter gas could not give up more.
    shift[DENSITY] = shift[PRESSURE] * low[DENSITY].min(high[DENSITY]) / (gamma * mean[PRESSURE]);
    [low + shift, high - shift]
}

/// The rise in pressure at a wall that `gas`, whose speed of sound is `c`, meets at `approach`.
#[inline]
pub(crate) fn reflected_rise<const N: usize>(
    gamma: f64,
    gas: Primitive<N>,
    c: f64,
    approach: f64,
) -> f64 {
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
