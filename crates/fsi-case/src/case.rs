//! The checked case.

use gas_model::internal::{Gases, Parcel};
use glam::DVec3;
use phi_map::Grid;
use rigid::Motion;
use rigid_contact::{Model, Settings, Side};

use crate::Gas;
use crate::ambient::AmbientPressure;
use crate::bodies::{CaseBody, Group};
use crate::charge::Charge;
use crate::diagnostic::{Result, Warning};
use crate::edges::Edge;
use crate::gas::NamedGases;
use crate::identity::Identity;
use crate::memory::{Bytes, Footprint, cells_cut};
use crate::numerics::{Numerics, WallModel};
use crate::output::Output;
use crate::state::StateField;
use crate::symmetry::is_axis;
use crate::syntax::Site;

/// Everything that a run needs, checked. All of it is in the case's own consistent units.
///
/// Get one from [`Case::load`], [`str::parse`], a [`Loader`](crate::Loader) or [`Case::builder`].
#[derive(Clone, Debug)]
pub struct Case {
    pub(crate) title: String,
    pub(crate) grid: Grid,
    pub(crate) gases: NamedGases,
    pub(crate) gravity: DVec3,
    pub(crate) initial: StateField,
    pub(crate) charges: Vec<Charge>,
    pub(crate) ambient_pressure: AmbientPressure,
    pub(crate) edges: Vec<[Edge; 2]>,
    pub(crate) bodies: Vec<CaseBody>,
    pub(crate) groups: Vec<Group>,
    pub(crate) collisions: Model,
    pub(crate) numerics: Numerics,
    /// Those that the first release would give it, if they would do.
    pub(crate) released_numerics: Option<Numerics>,
    pub(crate) end_time: f64,
    pub(crate) output: Output,
    pub(crate) warnings: Vec<Warning>,
    pub(crate) identity: Identity,
    pub(crate) grid_site: Site,
}

impl Case {
    /// One line of plain text; the file's stem unless it is given.
    pub fn title(&self) -> &str {
        &self.title
    }

    /// The grid, after any coarsening, with its periodic axes marked and any symmetry.
    pub fn grid(&self) -> &Grid {
        &self.grid
    }

    /// The gas; among several, the ambient one.
    pub fn gas(&self) -> &Gas {
        &self.gases.all.ambient
    }

    /// The gases beside that one, with their names, in the order of the file.
    pub fn gases(&self) -> impl ExactSizeIterator<Item = (&str, &Gas)> {
        self.gases.names.iter().map(String::as_str).zip(self.gases.all.others())
    }

    /// All of them together.
    #[doc(hidden)]
    pub fn all_gases(&self) -> &Gases {
        &self.gases.all
    }

    /// The acceleration of the gas and of free and ballistic bodies.
    pub fn gravity(&self) -> DVec3 {
        self.gravity
    }

    /// The state at time 0, with all patches but those of `Energy`.
    pub fn initial(&self) -> &StateField {
        &self.initial
    }

    /// The `Energy` patches.
    #[doc(hidden)]
    pub fn charges(&self) -> &[Charge] {
        &self.charges
    }

    /// The state at `point` at time 0, with about what the `Energy` patches add.
    #[doc(hidden)]
    pub fn roughly_at_start(&self, point: DVec3) -> Parcel {
        let add = |parcel, charge: &Charge| charge.roughly_on(&self.gases.all, point, parcel);
        self.charges.iter().fold(self.initial.parcel_at(point), add)
    }

    /// What a sealed surface bears: as it is given, or else the initial pressure without patches.
    pub fn ambient_pressure(&self) -> &AmbientPressure {
        &self.ambient_pressure
    }

    /// The low and the high edge of each of the grid's axes.
    pub fn edges(&self) -> &[[Edge; 2]] {
        &self.edges
    }

    /// Every body, copies included, in the order of the file.
    pub fn bodies(&self) -> &[CaseBody] {
        &self.bodies
    }

    /// The entries of `bodies` as they are written.
    pub fn groups(&self) -> &[Group] {
        &self.groups
    }

    /// How bodies collide.
    pub fn collisions(&self) -> Model {
        self.collisions
    }

    /// The collision model, gravity and domain, for a [`rigid_contact::World`] of the bodies.
    pub fn contact_settings(&self) -> Settings {
        let side = |axis: usize, end: usize| match self.edges.get(axis).map(|pair| &pair[end]) {
            Some(Edge::Periodic) => Side::Periodic,
            Some(edge) if edge.is_wall() && !is_axis(&self.grid, [axis, end]) => Side::Wall,
            _ => Side::Open,
        };
        Settings::default()
            .with_model(self.collisions)
            .with_gravity(self.gravity)
            .with_domain(self.grid.bounds(), [0, 1, 2].map(|axis| [side(axis, 0), side(axis, 1)]))
            .along_x(self.grid.symmetry().is_some())
    }

    /// How the gas is solved.
    pub fn numerics(&self) -> &Numerics {
        &self.numerics
    }

    /// The time at which the run ends. It starts at 0.
    pub fn end_time(&self) -> f64 {
        self.end_time
    }

    /// What the run writes.
    pub fn output(&self) -> &Output {
        &self.output
    }

    /// What is allowed but probably not meant.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// What a resumed run may not change.
    pub fn identity(&self) -> &Identity {
        &self.identity
    }

    /// The case as RON, with any overrides written in. Coarsening is not among them.
    pub fn text(&self) -> &str {
        self.grid_site.whole_text()
    }

    /// An estimate of the memory that each of `ranks` processes needs.
    pub fn memory(&self, ranks: usize) -> Bytes {
        self.footprint().per_rank(ranks)
    }

    /// Refuses the case if this machine cannot hold `ranks_here` out of `ranks` processes.
    ///
    /// Loading has already made this check for one process.
    pub fn check_memory(&self, ranks: usize, ranks_here: usize) -> Result<()> {
        self.footprint().check(self.grid_site.value(), [ranks, ranks_here], Bytes::available())
    }

    pub(crate) fn footprint(&self) -> Footprint {
        Footprint {
            cells: self.grid.axes().iter().map(|axis| axis.cells() as f64).collect(),
            numerics: self.numerics,
            constituents: self.gases.all.constituents(),
            bodies: self.bodies.len(),
            cut_cells: match self.numerics.walls {
                WallModel::GhostCell => (0.0, false),
                WallModel::CutCell => {
                    let bodies = self.bodies.iter().map(|entry| &entry.body);
                    let moves = bodies.clone().any(|body| !matches!(body.motion(), Motion::Fixed));
                    (bodies.map(|body| cells_cut(body, &self.grid)).sum(), moves)
                }
            },
        }
    }
}
