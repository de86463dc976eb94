//! The exact solution of the Riemann problem, after chapter 4 of E. F. Toro, *Riemann Solvers and
//! Numerical Methods for Fluid Dynamics*.

use glam::DVec3;

use crate::GasState;
use crate::mixture::{Gases, Parcel};

/// Down to this ratio of pressures a fan is taken for a shock, which needs no powers. The two
/// differ by the cube of their strength.
const WEAKEST_FAN: f64 = 0.999;
/// Newton's method ends with a step of this share, after which the error is about its square.
const LAST_STEP: f64 = 1e-5;
const MOST_STEPS: usize = 50;
/// Stands in for a vacuum, as a share of the lower of the two pressures.
const VACUUM: f64 = 1e-6;

/// The gas on one side of the jump.
#[derive(Clone, Copy)]
pub(crate) struct Side {
    pub(crate) state: GasState,
    pub(crate) c: f64,
    pub(crate) gamma: f64,
}

impl Side {
    #[inline]
    pub(crate) fn new(gases: &Gases, Parcel { state, composition }: Parcel) -> Self {
        let gamma = gases.gamma(composition.excess_capacity);
        Self { state, c: state.sound_speed(gamma), gamma }
    }

    /// The speed, relative to this gas, of the front of the wave that takes it to `pressure`.
    #[inline]
    pub(crate) fn front(self, pressure: f64) -> f64 {
        let rise = (pressure / self.state.pressure - 1.0).max(0.0);
        self.c * (1.0 + (0.5 + 0.5 / self.gamma) * rise).sqrt()
    }

    /// The sonic state in a fan that would take this gas beyond that, to `speed` along `normal`.
    #[inline]
    pub(crate) fn choked(self, speed: f64, normal: DVec3) -> Option<GasState> {
        let Self { state, c, gamma } = self;
        let sonic = (2.0 * c + (gamma - 1.0) * state.velocity.dot(normal)) / (gamma + 1.0);
        let pressure = || state.pressure * (sonic / c).powf(2.0 * gamma / (gamma - 1.0));
        (speed > sonic && sonic > 0.0).then(|| self.behind(pressure(), sonic, normal))
    }

    /// The speed at which the wave that takes this side to `pressure` pushes its gas away from the
    /// jump, and the derivative of that.
    #[inline]
    pub(crate) fn push(self, pressure: f64) -> (f64, f64) {
        let Self { state: GasState { density, pressure: own, .. }, c, gamma } = self;
        if pressure >= WEAKEST_FAN * own {
            let sum = (gamma + 1.0) * pressure + (gamma - 1.0) * own;
            let per_mass_flux = (2.0 / (density * sum)).sqrt();
            let push = (pressure - own) * per_mass_flux;
            return (push, per_mass_flux - 0.5 * (gamma + 1.0) * push / sum);
        }
        let cooled = c * (pressure / own).powf(0.5 - 0.5 / gamma);
        (2.0 * (cooled - c) / (gamma - 1.0), cooled / (gamma * pressure))
    }

    /// The state behind that wave, where the gas moves at `speed` along `normal`.
    #[inline]
    pub(crate) fn behind(self, pressure: f64, speed: f64, normal: DVec3) -> GasState {
        let (GasState { density, velocity, .. }, gamma) = (self.state, self.gamma);
        let ratio = pressure / self.state.pressure;
        let compression = match ratio >= WEAKEST_FAN {
            true => 1.0 + 2.0 * (ratio - 1.0) / ((gamma - 1.0) * ratio + gamma + 1.0),
            false => ratio.powf(gamma.recip()),
        };
        let velocity = velocity + (speed - velocity.dot(normal)) * normal;
        GasState::new(density * compression, velocity, pressure)
    }
}

/// The gas just beyond an edge with the unit normal `outward`, once the waves that the jump from
/// `inside` to `outside` sends outwards have gone. It differs from `inside` only by waves that
/// enter, so a shock of any strength leaves without an echo.
#[inline]
pub(crate) fn after_outgoing_waves(
    gases: &Gases,
    [inside, outside]: [Parcel; 2],
    outward: DVec3,
) -> Parcel {
    let [inner, outer] = [inside, outside].map(|parcel| Side::new(gases, parcel));
    let [u_in, u_out] = [inner, outer].map(|side| side.state.velocity.dot(outward));
    let (pressure, speed) = between_waves([inner, outer], [u_in, u_out]);
    if speed >= 0.0 {
        return inside.with(inner.behind(pressure, speed, outward));
    }
    if u_out + outer.front(pressure) <= 0.0 {
        return outside;
    }
    // A fan that spans the edge chokes the inflow there.
    let choked = outer.choked(-speed, -outward).filter(|_| pressure <= outer.state.pressure);
    outside.with(choked.unwrap_or_else(|| outer.behind(pressure, speed, outward)))
}

/// The pressure and the velocity between the two waves.
#[inline]
fn between_waves([left, right]: [Side; 2], [u_left, u_right]: [f64; 2]) -> (f64, f64) {
    let lower = left.state.pressure.min(right.state.pressure);
    let (mut pressure, mut speed) = (left.state.pressure, u_left);
    for _ in 0..MOST_STEPS {
        let [(left, left_slope), (right, right_slope)] =
            [left.push(pressure), right.push(pressure)];
        let step = (u_left - u_right - left - right) / (left_slope + right_slope);
        // The curve is concave, so a step down may overshoot.
        let step = step.max(-0.9 * pressure).max(VACUUM * lower - pressure);
        (pressure, speed) = (pressure + step, u_left - left - left_slope * step);
        if step.abs() <= LAST_STEP * pressure {
            break;
        }
    }
    (pressure, speed)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Tests 1 to 5 of Toro's tables 4.1 and 4.3.
    #[test]
    fn finds_the_textbook_states_between_the_waves() {
        let tests = [
            ([1.0, 0.0, 1.0], [0.125, 0.0, 0.1], [0.30313, 0.92745]),
            ([1.0, -2.0, 0.4], [1.0, 2.0, 0.4], [0.00189, 0.0]),
            ([1.0, 0.0, 1000.0], [1.0, 0.0, 0.01], [460.894, 19.5975]),
            ([1.0, 0.0, 0.01], [1.0, 0.0, 100.0], [46.0950, -6.19633]),
            ([5.99924, 19.5975, 460.894], [5.99242, -6.19633, 46.0950], [1691.64, 8.68975]),
        ];
        for (left, right, printed) in tests {
            let side = |[density, _, pressure]: [f64; 3]| {
                Side::new(&Gases::default(), GasState::new(density, DVec3::ZERO, pressure).into())
            };
            let (pressure, speed) = between_waves([side(left), side(right)], [left[1], right[1]]);
            for (value, printed) in [pressure, speed].into_iter().zip(printed) {
                assert!((value - printed).abs() < 1e-5 * printed.abs().max(1.0), "{value}");
            }
        }
    }
}
