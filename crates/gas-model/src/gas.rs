//! The perfect gas and its state.

use glam::DVec3;

/// How the dynamic viscosity depends on temperature.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Viscosity {
    /// No viscosity and no heat conduction.
    Inviscid,
    /// A constant, in mass per length and time.
    Constant(f64),
    /// Sutherland's law, μ = C₁ T^1.5 / (T + C₂).
    Sutherland {
        /// C₁; for air 1.458e-6 kg/(m·s·√K).
        coefficient: f64,
        /// C₂; for air 110.4 K.
        temperature: f64,
    },
}

/// A calorically perfect gas, in any consistent units. The default is inviscid air in SI units.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Gas {
    /// The ratio of heat capacities.
    pub gamma: f64,
    /// The specific gas constant, in energy per mass and temperature.
    pub gas_constant: f64,
    /// The Prandtl number.
    pub prandtl: f64,
    /// The viscosity law.
    pub viscosity: Viscosity,
}

impl Default for Gas {
    fn default() -> Self {
        Self { gamma: 1.4, gas_constant: 287.058, prandtl: 0.71, viscosity: Viscosity::Inviscid }
    }
}

/// The gas at one point.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct GasState {
    /// Mass per volume.
    pub density: f64,
    /// Length per time; 0 along axes that the grid lacks.
    pub velocity: DVec3,
    /// Force per area.
    pub pressure: f64,
}

impl GasState {
    /// A state from its parts.
    #[inline]
    pub fn new(density: f64, velocity: DVec3, pressure: f64) -> Self {
        Self { density, velocity, pressure }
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

    /// The first quantity that is not finite, or not positive where it must be, with its value.
    pub(crate) fn flaw(&self) -> Option<(&'static str, f64)> {
        let positive = |value: f64| value > 0.0 && value.is_finite();
        if !positive(self.density) {
            Some(("density", self.density))
        } else if !self.velocity.is_finite() {
            Some(("velocity", self.velocity.length()))
        } else {
            (!positive(self.pressure)).then_some(("pressure", self.pressure))
        }
    }
}

impl Gas {
    /// Whether the gas has viscosity and conducts heat.
    pub fn is_viscous(&self) -> bool {
        self.viscosity != Viscosity::Inviscid
    }

    /// The temperature of `state`.
    #[inline]
    pub fn temperature(&self, state: &GasState) -> f64 {
        state.pressure / (state.density * self.gas_constant)
    }

    /// The speed of sound in `state`.
    #[inline]
    pub fn sound_speed(&self, state: &GasState) -> f64 {
        (self.gamma * state.pressure / state.density).sqrt()
    }

    /// The dynamic viscosity at `temperature`, in mass per length and time.
    #[inline]
    pub fn viscosity_at(&self, temperature: f64) -> f64 {
        match self.viscosity {
            Viscosity::Inviscid => 0.0,
            Viscosity::Constant(viscosity) => viscosity,
            Viscosity::Sutherland { coefficient, temperature: offset } => {
                coefficient * temperature * temperature.sqrt() / (temperature + offset)
            }
        }
    }

    /// Density, `N − 2` momenta and total energy, per volume.
    #[inline(always)]
    pub(crate) fn conserved<const N: usize>(&self, state: &GasState) -> [f64; N] {
        // Adding zero turns −0 into +0, as a sweep would; then skipping one keeps the same bits.
        let momentum = state.density * state.velocity + 0.0;
        let mut conserved = [state.density; N];
        conserved[1..N - 1].copy_from_slice(&momentum.to_array()[..N - 2]);
        conserved[N - 1] = state.pressure / (self.gamma - 1.0) + 0.5 * momentum.dot(state.velocity);
        conserved
    }

    #[inline(always)]
    pub(crate) fn primitive<const N: usize>(&self, conserved: [f64; N]) -> GasState {
        let mut momentum = DVec3::ZERO;
        for axis in 0..N - 2 {
            momentum[axis] = conserved[1 + axis];
        }
        let velocity = momentum * conserved[0].recip();
        let pressure = (self.gamma - 1.0) * (conserved[N - 1] - 0.5 * momentum.dot(velocity));
        GasState { density: conserved[0], velocity, pressure }
    }
}
