//! The gas, and how it is solved.

use crate::diagnostic::Result;
use crate::state::State;
use crate::syntax::{Fields, Value};

/// A sweep is stable up to a Courant number a little over 1.
const MAX_CFL: f64 = 1.2;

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

/// Settings of the scheme.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Numerics {
    /// The Courant number of one sweep. A step is two sweeps along each axis.
    pub cfl: f64,
    /// The number type of the gas. Geometry and bodies are always `f64`.
    pub precision: Precision,
    /// The convective flux.
    pub flux: Flux,
}

/// How the convective flux is reconstructed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Flux {
    /// WENO5, but with its optimal weights outright where the flow is smooth.
    Hybrid,
    /// WENO5 at every face.
    Weno,
}

/// The number type that holds the gas.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Precision {
    /// Double precision.
    F64,
    /// Single precision.
    F32,
}

impl Numerics {
    pub(crate) fn read(case: &Fields<'_>) -> Result<Self> {
        let fields = case.section("numerics", &["cfl", "precision", "flux"])?;
        let cfl = |value: Value<'_>| match value.positive()? {
            cfl if cfl <= MAX_CFL => Ok(cfl),
            _ => Err(value
                .expected(format!("at most {MAX_CFL}"))
                .help("a larger Courant number is unstable; leave `cfl` out for the default")),
        };
        let precision =
            |value: Value<'_>| value.choice(&[("F64", Precision::F64), ("F32", Precision::F32)]);
        let flux =
            |value: Value<'_>| value.choice(&[("Hybrid", Flux::Hybrid), ("Weno", Flux::Weno)]);
        Ok(Self {
            flux: fields.optional("flux", flux)?.unwrap_or(Flux::Hybrid),
            cfl: fields.optional("cfl", cfl)?.unwrap_or(0.9),
            precision: fields.optional("precision", precision)?.unwrap_or(Precision::F64),
        })
    }
}
