//! How the gas is solved.

use gas_model::Scheme;

use crate::bodies::{has_no_thickness, is_sheet};
use crate::diagnostic::Result;
use crate::syntax::{Fields, Value};

/// A Runge–Kutta sweep is stable up to a Courant number of about 1.4, and the gas speeds up during a step.
const MAX_CFL: f64 = 1.2;
const MAX_ONE_STEP_CFL: f64 = 1.0;

const SCHEMES: [(&str, Scheme); 3] =
    [("Godunov", Scheme::Godunov), ("Shocks", Scheme::Shocks), ("LowMach", Scheme::LowMach)];

const WALL_MODELS: [(&str, WallModel); 2] =
    [("CutCell", WallModel::CutCell), ("GhostCell", WallModel::GhostCell)];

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
    /// The convective flux, unless the scheme is [`Scheme::Godunov`].
    pub flux: Flux,
    /// How the gas meets the bodies.
    pub walls: WallModel,
}

/// How the gas meets the bodies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum WallModel {
    /// The method of Mo et al.: nodes in a body mirror the gas.
    GhostCell,
    /// Walls cut the cells. They conserve exactly, and are watertight at any thickness.
    CutCell,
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
    const FIELDS: [&str; 5] = ["scheme", "cfl", "precision", "flux", "walls"];

    /// The settings as they are written, with the defaults for a case that `is_slow` or is not.
    pub(crate) fn read(case: &Fields<'_>, is_slow: bool) -> Result<Self> {
        let fields = case.section("numerics", &Self::FIELDS)?;
        let cfl = fields.optional("cfl", Value::positive)?;
        // What only the paper's scheme has, or can take, asks for it.
        let asks_for_stages = fields.get("flux").is_some() || cfl > Some(MAX_ONE_STEP_CFL);
        let walls = fields.optional("walls", |value| value.choice(&WALL_MODELS))?;
        let cuts = walls.map_or(shapes(case)?.any(is_sheet) && !asks_for_stages, |walls| {
            walls == WallModel::CutCell
        });
        let usual = match (is_slow, asks_for_stages) {
            (true, _) => Scheme::LowMach,
            (_, true) if !cuts => Scheme::Shocks,
            _ => Scheme::Godunov,
        };
        let scheme = fields.optional("scheme", |value| value.choice(&SCHEMES))?.unwrap_or(usual);
        let walls = walls_under(scheme, cuts, fields.get("walls"), case)?;
        let is_cut = walls == WallModel::CutCell;
        let most = if scheme == Scheme::Godunov || is_cut { MAX_ONE_STEP_CFL } else { MAX_CFL };
        if let Some(value) = fields.get("cfl").filter(|_| cfl > Some(most)) {
            let among = if is_cut { " with cut cells" } else { "" };
            let help = format!(
                "a larger Courant number is unstable under `{scheme:?}`{among}; leave `cfl` out for the default"
            );
            return Err(value.expected(format!("at most {most}")).help(help));
        }
        let usual_cfl = if scheme.is_split() || is_cut { 0.9 } else { MAX_CFL };
        let precision =
            |value: Value<'_>| value.choice(&[("F64", Precision::F64), ("F32", Precision::F32)]);
        let flux =
            |value: Value<'_>| value.choice(&[("Hybrid", Flux::Hybrid), ("Weno", Flux::Weno)]);
        Ok(Self {
            scheme,
            walls,
            flux: fields.optional("flux", flux)?.unwrap_or(Flux::Hybrid),
            cfl: cfl.unwrap_or(usual_cfl),
            precision: fields.optional("precision", precision)?.unwrap_or(Precision::F64),
        })
    }

    /// Where the field `name` of the section is written, if it is.
    pub(crate) fn written<'a>(case: &Fields<'a>, name: &str) -> Result<Option<Value<'a>>> {
        Ok(case.section("numerics", &Self::FIELDS)?.get(name))
    }
}

/// The shapes of the bodies, as they are written.
fn shapes<'a>(case: &Fields<'a>) -> Result<impl Iterator<Item = Value<'a>>> {
    Ok(case.list("bodies")?.into_iter().filter_map(|entry| entry.peek("shape")))
}

/// Cut cells if the case is for those (`cuts`) and the scheme has them. `written` is the field.
fn walls_under(
    scheme: Scheme,
    cuts: bool,
    written: Option<Value<'_>>,
    case: &Fields<'_>,
) -> Result<WallModel> {
    if cuts && scheme != Scheme::Shocks {
        return Ok(WallModel::CutCell);
    }
    if let Some(value) = written.filter(|_| cuts) {
        let error = value.error(format!("`CutCell` walls do not work under `{scheme:?}`"));
        return Err(error.help("use `scheme: Godunov` or `LowMach`, or `walls: GhostCell`"));
    }
    match shapes(case)?.find(|&shape| has_no_thickness(shape)) {
        None => Ok(WallModel::GhostCell),
        Some(shape) => Err(shape
            .error("ghost cells cannot see a sheet of no thickness")
            .help("use `numerics: (scheme: Godunov, walls: CutCell)`")),
    }
}
