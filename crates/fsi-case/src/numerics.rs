//! How the gas is solved.

use gas_model::Scheme;

use crate::bodies::has_no_thickness;
use crate::diagnostic::Result;
use crate::identity::Identity;
use crate::syntax::{Fields, Value};
use crate::{gas, symmetry};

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

/// Which release chooses the settings that a case leaves open.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Defaults {
    Present,
    /// The first, whose checkpoints name neither `Shocks` nor its ghost cells.
    Released,
}

impl Numerics {
    const FIELDS: [&str; 5] = ["scheme", "cfl", "precision", "flux", "walls"];

    /// The settings as they are written, with the `defaults` for a case that `is_slow` or is not.
    pub(crate) fn read(case: &Fields<'_>, is_slow: bool, defaults: Defaults) -> Result<Self> {
        let fields = case.section("numerics", &Self::FIELDS)?;
        let cfl = fields.optional("cfl", Value::positive)?;
        let walls = fields.optional("walls", |value| value.choice(&WALL_MODELS))?;
        // These have only the one method.
        let is_mixed = !case.list(gas::OTHERS)?.is_empty();
        let special = case
            .get(symmetry::FIELD)
            .map(|_| "a symmetry works")
            .or(is_mixed.then_some("several gases work"));
        // What only the paper's method has, or can take, asks for it.
        let asks_for_ghosts =
            special.is_none() && (defaults == Defaults::Released || cfl > Some(MAX_ONE_STEP_CFL));
        let asks_for_stages = asks_for_ghosts || fields.get("flux").is_some();
        let usual = match is_slow {
            _ if special.is_some() => Scheme::Godunov,
            true => Scheme::LowMach,
            false if asks_for_stages && walls != Some(WallModel::CutCell) => Scheme::Shocks,
            false => Scheme::Godunov,
        };
        let scheme = fields.optional("scheme", |value| value.choice(&SCHEMES))?.unwrap_or(usual);
        let cuts = !asks_for_ghosts && scheme != Scheme::Shocks;
        let walls = walls.unwrap_or(if cuts { WallModel::CutCell } else { WallModel::GhostCell });
        check_walls(walls, scheme, fields.get("walls"), case)?;
        let has_bodies = shapes(case)?.next().is_some();
        let unfit = [
            ("scheme", scheme != Scheme::Godunov),
            ("walls", walls != WallModel::CutCell && has_bodies),
        ];
        if let Some((special, (name, _))) =
            special.zip(unfit.into_iter().find(|&(_, is_unfit)| is_unfit))
        {
            let error = fields
                .required(name)?
                .error(format!("{special} only with `scheme: Godunov` and `walls: CutCell`"));
            return Err(error.help(format!("leave `{name}` out")));
        }
        // Without bodies the default walls cut nothing, and must not shorten the step.
        let is_cut = walls == WallModel::CutCell && (has_bodies || fields.get("walls").is_some());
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

    /// Enters those that a resumed run may not change.
    pub(crate) fn record(&self, identity: &mut Identity) {
        identity.set(Identity::SCHEME, Some(self.scheme).filter(|&it| it != Scheme::Shocks));
        identity.set(Identity::WALLS, Some(self.walls).filter(|&it| it != WallModel::GhostCell));
        identity.add("numerics.flux", format!("{:?}", self.flux));
        identity.add("numerics.cfl", self.cfl);
        identity.add("numerics.precision", format!("{:?}", self.precision));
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

/// Refuses `walls` that the scheme lacks, or that cannot see some body. `written` is the field.
fn check_walls(
    walls: WallModel,
    scheme: Scheme,
    written: Option<Value<'_>>,
    case: &Fields<'_>,
) -> Result<()> {
    let refusal = match walls {
        WallModel::CutCell => written.filter(|_| scheme == Scheme::Shocks).map(|value| {
            (value.error("`CutCell` walls do not work under `Shocks`"))
                .help("use `scheme: Godunov` or `LowMach`, or `walls: GhostCell`")
        }),
        WallModel::GhostCell => shapes(case)?.find(|&shape| has_no_thickness(shape)).map(|shape| {
            (shape.error("ghost cells cannot see a sheet of no thickness"))
                .help("use `numerics: (scheme: Godunov, walls: CutCell)`")
        }),
    };
    refusal.map_or(Ok(()), Err)
}
