//! How the gas is solved.

use gas_model::Scheme;

use crate::diagnostic::Result;
use crate::syntax::{Fields, Value};

/// A sweep is stable up to a Courant number of about 1.4, and the gas speeds up during a step.
const MAX_CFL: f64 = 1.2;

/// Settings of the scheme.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Numerics {
    /// The kind of flow that a step is made for.
    pub scheme: Scheme,
    /// The Courant number of half a step: along the axis where it is largest or, under
    /// [`Scheme::LowMach`], along all of them together.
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
    /// The settings as they are written, with `usual` for a scheme that is not.
    pub(crate) fn read(case: &Fields<'_>, usual: Scheme) -> Result<Self> {
        let fields = case.section("numerics", &["scheme", "cfl", "precision", "flux"])?;
        let scheme = |value: Value<'_>| {
            value.choice(&[("Shocks", Scheme::Shocks), ("LowMach", Scheme::LowMach)])
        };
        let scheme = fields.optional("scheme", scheme)?.unwrap_or(usual);
        let usual_cfl = if scheme.is_split() { 0.9 } else { MAX_CFL };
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
            scheme,
            flux: fields.optional("flux", flux)?.unwrap_or(Flux::Hybrid),
            cfl: fields.optional("cfl", cfl)?.unwrap_or(usual_cfl),
            precision: fields.optional("precision", precision)?.unwrap_or(Precision::F64),
        })
    }
}
