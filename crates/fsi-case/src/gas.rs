//! The gas.

use crate::diagnostic::Result;
use crate::state::State;
use crate::syntax::{Fields, Value};

/// A calorically perfect gas. The default is inviscid air in SI units.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Gas {
    /// The ratio of specific heats.
    pub gamma: f64,
    /// R in p = ρRT.
    pub gas_constant: f64,
    /// The Prandtl number.
    pub prandtl: f64,
    /// The dynamic viscosity.
    pub viscosity: Viscosity,
}

/// The law for the dynamic viscosity μ.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Viscosity {
    /// No viscosity and no heat conduction.
    Inviscid,
    /// The same μ at every temperature.
    Constant(f64),
    /// μ = `coefficient` · T^1.5 / (T + `temperature`).
    Sutherland {
        /// 1.458e-6 kg/(m·s·√K) for air.
        coefficient: f64,
        /// 110.4 K for air.
        temperature: f64,
    },
}

impl Default for Gas {
    fn default() -> Self {
        Self { gamma: 1.4, gas_constant: 287.058, prandtl: 0.71, viscosity: Viscosity::Inviscid }
    }
}

impl Gas {
    /// Whether the gas has viscosity and conducts heat.
    pub fn is_viscous(&self) -> bool {
        self.viscosity != Viscosity::Inviscid
    }

    /// The greater of the diffusivities of momentum and of heat in `state`.
    pub(crate) fn diffusivity(&self, state: &State) -> f64 {
        let viscosity = match self.viscosity {
            Viscosity::Inviscid => return 0.0,
            Viscosity::Constant(viscosity) => viscosity,
            Viscosity::Sutherland { coefficient, temperature: offset } => {
                let temperature = state.pressure / (state.density * self.gas_constant);
                coefficient * temperature * temperature.sqrt() / (temperature + offset)
            }
        };
        (self.gamma / self.prandtl).max(4.0 / 3.0) * viscosity / state.density
    }

    pub(crate) fn read(case: &Fields<'_>) -> Result<Self> {
        let fields = case.section("gas", &["gamma", "gas_constant", "prandtl", "viscosity"])?;
        let air = Self::default();
        let gamma = |value: Value<'_>| value.number_that("a number over 1", |gamma| gamma > 1.0);
        Ok(Self {
            gamma: fields.optional("gamma", gamma)?.unwrap_or(air.gamma),
            gas_constant: (fields.optional("gas_constant", Value::positive)?)
                .unwrap_or(air.gas_constant),
            prandtl: fields.optional("prandtl", Value::positive)?.unwrap_or(air.prandtl),
            viscosity: fields.optional("viscosity", Viscosity::read)?.unwrap_or(air.viscosity),
        })
    }
}

impl Viscosity {
    fn read(value: Value<'_>) -> Result<Self> {
        match value.variant() {
            "Inviscid" => value.arguments(&[]).map(|_| Self::Inviscid),
            "Constant" => {
                let viscosity = value.argument("Constant(1.8e-5)")?.non_negative()?;
                Ok(if viscosity == 0.0 { Self::Inviscid } else { Self::Constant(viscosity) })
            }
            "Sutherland" => {
                let law = value.arguments(&["coefficient", "temperature"])?;
                Ok(Self::Sutherland {
                    coefficient: law.optional("coefficient", Value::positive)?.unwrap_or(1.458e-6),
                    temperature: law.optional("temperature", Value::non_negative)?.unwrap_or(110.4),
                })
            }
            _ => Err(value.unknown(&["Inviscid", "Constant", "Sutherland"])),
        }
    }
}
