//! The gas at one point.

use glam::DVec3;

use crate::Gas;

/// The gas at one point.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct GasState {
    /// Mass per volume.
    pub density: f64,
    /// Length per time; 0 along axes that the grid lacks.
    pub velocity: DVec3,
    /// Absolute, in force per area.
    pub pressure: f64,
}

impl GasState {
    /// A state from its parts.
    #[inline]
    pub fn new(density: f64, velocity: DVec3, pressure: f64) -> Self {
        Self { density, velocity, pressure }
    }

    /// The speed of sound in a gas whose ratio of heat capacities is `gamma`.
    #[inline]
    pub fn sound_speed(&self, gamma: f64) -> f64 {
        (gamma * self.pressure / self.density).sqrt()
    }

    /// `self + factor · (to − from)`, part by part.
    #[inline]
    #[must_use]
    pub fn shifted(self, factor: f64, from: Self, to: Self) -> Self {
        Self {
            density: self.density + factor * (to.density - from.density),
            velocity: self.velocity + factor * (to.velocity - from.velocity),
            pressure: self.pressure + factor * (to.pressure - from.pressure),
        }
    }

    /// The state at the same temperature, `work` (energy per mass) further down a potential.
    #[doc(alias = "hydrostatic extrapolation")]
    #[inline]
    #[must_use]
    pub fn sunk_by(self, work: f64) -> Self {
        if work == 0.0 {
            return self;
        }
        // Like exp(x) for small x, but positive and bounded under any acceleration.
        let half = (0.5 * work * self.density / self.pressure).clamp(-0.25, 0.25);
        let factor = (1.0 + half) / (1.0 - half);
        Self { density: self.density * factor, pressure: self.pressure * factor, ..self }
    }

    /// The state at the same pressure whose temperature continues, `ratio` times as far beyond a
    /// wall as this state lies before it, the line through the wall's temperature.
    #[inline]
    #[must_use]
    pub fn beyond_temperature(self, gas: &Gas, wall: f64, ratio: f64) -> Self {
        let temperature = (wall + ratio * (wall - gas.temperature(&self))).max(0.1 * wall);
        Self { density: self.pressure / (gas.gas_constant * temperature), ..self }
    }
}
