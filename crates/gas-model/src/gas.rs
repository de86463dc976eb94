//! The laws of a perfect gas.

use crate::GasState;

/// How the dynamic viscosity depends on temperature.
#[derive(Clone, Copy, Debug, PartialEq)]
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

impl Gas {
    /// Whether the gas has viscosity and conducts heat.
    #[inline]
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
        state.sound_speed(self.gamma)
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
}
