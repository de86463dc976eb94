//! The gas and the bodies, stepped together.

mod cut_step;
mod error;
mod forcing;
mod observe;
mod setup;
mod snapshot;
mod start;
mod statistics;
mod step;
mod step_loads;
mod walls;

use gas_flow::{Flow, Ranks};
use rigid::Load;
use rigid_contact::World;

pub use self::error::{Breakdown, SetupError};
pub use self::observe::GasField;
pub use self::snapshot::Snapshot;
pub use self::statistics::{Phases, Statistics};
use self::walls::Walls;

/// A case in progress.
///
/// On several ranks each holds all bodies but only its block of the gas, and all must call the
/// methods that are marked as collective together.
pub struct Simulation {
    flow: Flow,
    walls: Walls,
    world: World,
    ranks: Ranks,
    rules: Rules,
    time: f64,
    steps: u64,
    /// What the gas does to each body now, and what the user adds.
    loads: Vec<Load>,
    external_loads: Vec<Load>,
    initial_mass: f64,
    statistics: Statistics,
}

/// What stepping needs to know of the case.
struct Rules {
    cfl: f64,
    end_time: f64,
    gravity: glam::DVec3,
    /// For each body, its name and the time from which it feels the gas.
    names: Vec<String>,
    forced_from: Vec<f64>,
}
