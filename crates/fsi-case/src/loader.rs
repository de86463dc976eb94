//! From a file to a checked case.

use std::path::Path;
use std::str::FromStr;

use rigid::Shape;
use rigid_contact::Model;

use crate::ambient::AmbientPressure;
use crate::bodies::{BodyReader, Shapes};
use crate::case::Case;
use crate::checks::{check_ambient_pressure, check_overlaps, warn_of_coarseness};
use crate::diagnostic::{CaseError, Diagnostic, Result};
use crate::edges::{Boundaries, EDGE_NAMES};
use crate::formula::{AXIS_NAMES, Scope};
use crate::gas::{self, NamedGases};
use crate::grid::GridPlan;
use crate::identity::Identity;
use crate::memory::{Bytes, Footprint};
use crate::numerics::{Defaults, Numerics};
use crate::output::Output;
use crate::state::Background;
use crate::syntax::{Fields, Source, Value, apply_override, read_text};
use crate::time_table::TimeTables;
use crate::warnings::{Kind, Warnings};
use crate::{Scheme, initial, symmetry};

const FIELDS: [&str; 16] = [
    "format",
    "title",
    "grid",
    symmetry::FIELD,
    "gas",
    gas::OTHERS,
    "gravity",
    "initial",
    "patches",
    AmbientPressure::FIELD,
    "boundaries",
    "bodies",
    "collisions",
    "numerics",
    "end_time",
    "output",
];

const MODELS: [(&str, Model); 3] =
    [("Resolved", Model::Resolved), ("Paper", Model::Paper), ("Off", Model::Off)];

/// Reads cases, with changes.
///
/// ```no_run
/// let case = fsi_case::Loader::new().coarsen(2.0).set("bodies.wedge.density", 7800).load("wedge.ron")?;
/// # Ok::<(), fsi_case::CaseError>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Loader {
    coarsen: f64,
    overrides: Vec<(String, String)>,
    ranks: usize,
    memory_limit: Option<Bytes>,
}

impl Default for Loader {
    fn default() -> Self {
        Self { coarsen: 1.0, overrides: Vec::new(), ranks: 1, memory_limit: None }
    }
}

impl Loader {
    /// A loader that changes nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// Multiplies the spacing of the grid by `factor`; under 1 it refines.
    pub fn coarsen(self, factor: f64) -> Self {
        Self { coarsen: factor, ..self }
    }

    /// Replaces or adds the value at `path`, such as `gas.gamma`, `bodies.wedge.velocity` or
    /// `patches[0].mach`. The `value` is RON; text and expressions need no quotes.
    pub fn set(mut self, path: impl Into<String>, value: impl ToString) -> Self {
        self.overrides.push((path.into(), value.to_string()));
        self
    }

    /// Replaces the end time.
    pub fn end_time(self, time: f64) -> Self {
        self.set("end_time", format!("{time:?}"))
    }

    /// Says that so many processes share the grid, so that only one share must fit in memory.
    pub fn ranks(self, ranks: usize) -> Self {
        Self { ranks, ..self }
    }

    /// Judges the grid against `limit`, not against the memory that is available now.
    pub fn memory_limit(self, limit: Bytes) -> Self {
        Self { memory_limit: Some(limit), ..self }
    }

    /// Reads and checks the case file at `path`.
    pub fn load(&self, path: impl AsRef<Path>) -> Result<Case> {
        self.parse(&read_text(path.as_ref())?, path)
    }

    /// Checks `text` as if it stood in a file at `path`, which gives the default title, the name in
    /// messages and the folder that its paths start from.
    pub fn parse(&self, text: &str, path: impl AsRef<Path>) -> Result<Case> {
        self.parse_with(text, path.as_ref(), &[])
    }

    pub(crate) fn parse_with(&self, text: &str, path: &Path, given: &[Shape]) -> Result<Case> {
        if !(self.coarsen > 0.0 && self.coarsen.is_finite()) {
            let message = format!("the coarsening factor must be positive, not {}", self.coarsen);
            return Err(Diagnostic::new(message).into());
        }
        let mut source = Source::new(&path.display().to_string(), text)?;
        for (path, value) in &self.overrides {
            source = apply_override(&source, path, value)?;
        }
        self.read(&top_fields(Value::root(&source))?, path, given)
    }

    fn read(&self, fields: &Fields<'_>, path: &Path, given: &[Shape]) -> Result<Case> {
        let mut warnings = Warnings::default();
        let (gases, numerics) = (
            NamedGases::read(fields, &mut warnings)?,
            Numerics::read(fields, false, Defaults::Present)?,
        );
        let end_time = fields.required("end_time")?.non_negative()?;

        let grid_value = fields.required("grid")?;
        let plan = GridPlan::read(grid_value, self.coarsen)?;
        let available = self.memory_limit.or_else(Bytes::available);
        let fits = |footprint: Footprint| footprint.check(grid_value, [self.ranks, 1], available);
        fits(Footprint {
            cells: plan.cells(),
            numerics,
            constituents: gases.all.constituents(),
            bodies: 0,
            cut_cells: (0.0, false),
        })?;
        let dimensions = plan.dimensions();
        let boundaries = Boundaries::new(fields, dimensions)?;
        let grid = symmetry::revolve(fields, plan.build(|axis| boundaries.is_periodic(axis))?)?;

        let folder = path.parent().unwrap_or(path);
        let (initial, charges) = initial::read(fields, &grid, &gases, folder, &mut warnings)?;
        let mut tables = TimeTables::new(folder);
        let edges = boundaries.read(
            &grid,
            &initial,
            &mut Scope { dimensions, gases: &gases, tables: Some(&mut tables) },
        )?;
        let mut identity = Identity::default();
        let (bodies, groups) = BodyReader {
            grid: &grid,
            gas: &gases.all.ambient,
            end_time,
            shapes: Shapes::new(&grid, folder, given),
            tables: &mut tables,
            warnings: &mut warnings,
            identity: &mut identity,
        }
        .read(&fields.list("bodies")?)?;
        tables.note(&mut identity, &mut warnings);

        let stem = || path.file_stem().unwrap_or_default().to_string_lossy();
        let title = fields.optional("title", Value::text)?.unwrap_or_else(|| stem().into());
        let mut case = Case {
            title: title.replace(char::is_control, " "),
            gravity: fields.optional("gravity", |v| v.vector(dimensions))?.unwrap_or_default(),
            collisions: fields.optional("collisions", |v| v.choice(&MODELS))?.unwrap_or_default(),
            output: Output::read(fields, &grid, &bodies, &groups)?,
            ambient_pressure: AmbientPressure::read(fields, &initial, dimensions)?,
            released_numerics: None,
            grid_site: grid_value.site(),
            warnings: Vec::new(),
            grid,
            gases,
            initial,
            charges,
            edges,
            bodies,
            groups,
            numerics,
            end_time,
            identity,
        };
        if case.grid.symmetry().is_some() && case.collisions == Model::Paper {
            let error =
                fields.required("collisions")?.error("the paper's collisions know no symmetry");
            return Err(error.help("leave `collisions` out"));
        }
        let is_slow = case.is_slow_flow_past_a_body();
        case.numerics = Numerics::read(fields, is_slow, Defaults::Present)?;
        case.released_numerics = Numerics::read(fields, is_slow, Defaults::Released).ok();
        let is_one_step = case.numerics.scheme == Scheme::Godunov;
        if let Some(flux) = Numerics::written(fields, "flux")?.filter(|_| is_one_step) {
            warnings.add(
                Kind::IdleField("flux"),
                flux,
                "this has no effect, as `Godunov` has its own flux",
            );
        }
        fits(case.footprint())?;
        check_overlaps(&case, &mut warnings)?;
        warn_of_coarseness(&case, &mut warnings);
        case.check_sample_of_states()?;
        fields.optional(AmbientPressure::FIELD, |value| check_ambient_pressure(&case, value))?;
        case.warnings = warnings.finish();
        record_settings(&mut case, fields, &plan, &boundaries)?;
        Ok(case)
    }
}

fn top_fields(root: Value<'_>) -> Result<Fields<'_>> {
    if root.is_word() || !matches!(root.variant(), "Case" | "") {
        return Err(root.expected("`Case(format: 1, …)`"));
    }
    // A later format may have fields that this one lacks, so it is looked at first.
    if let Some(format) = root.peek("format")
        && format.number()? != 1.0
    {
        return Err(format.expected("1").help("this version of phield reads format 1 only"));
    }
    let fields = root.arguments(&FIELDS)?;
    fields.required("format").map_err(|error| error.help("start with `format: 1`"))?;
    Ok(fields)
}

/// Completes the identity, which already holds the bodies.
fn record_settings(
    case: &mut Case,
    fields: &Fields<'_>,
    plan: &GridPlan<'_>,
    boundaries: &Boundaries<'_>,
) -> Result<()> {
    let Case { identity, gases, numerics, .. } = case;
    for (axis, description) in plan.describe().into_iter().enumerate() {
        identity.add(format!("grid.{}", AXIS_NAMES[axis]), description);
        for name in EDGE_NAMES[axis] {
            identity.add(format!("boundaries.{name}"), boundaries.describe(name));
        }
    }
    gases.record(identity);
    identity.add("gravity", format!("{:?}", (case.gravity + 0.0).to_array()));
    identity.add("collisions", format!("{:?}", case.collisions));
    identity.set(symmetry::FIELD, case.grid.symmetry());
    numerics.record(identity);
    identity.add("initial", fields.required("initial")?.canonical());
    if let Background::Earlier(run) = case.initial.background() {
        identity.add("the earlier run", run.summary());
    }
    if let Some(pressure) = fields.get(AmbientPressure::FIELD) {
        identity.add(AmbientPressure::FIELD, pressure.canonical());
    }
    for (index, patch) in fields.list("patches")?.into_iter().enumerate() {
        identity.add(format!("patches[{index}]"), patch.canonical());
    }
    Ok(())
}

impl Case {
    /// Reads and checks the case file at `path`. A [`Loader`] can change it on the way.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        Loader::new().load(path)
    }
}

/// Checks the text of a case. Its paths start from the current folder.
impl FromStr for Case {
    type Err = CaseError;

    fn from_str(text: &str) -> Result<Self> {
        Loader::new().parse(text, "case")
    }
}
