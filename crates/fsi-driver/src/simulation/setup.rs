//! From a checked case to a simulation at time 0.

use cut_walls::internal::{CutWalls, Piece};
use fsi_case::{self as case, Case, CaseBody, WallModel};
use gas_flow::{Flow, FlowError, Partition, Precision, Ranks, Setup};
use gas_model::internal::Parcel;
use ghost_cell::internal::{empty_map, periods_spanned};
use ghost_cell::{Grip, Immersed, Surface};
use rayon::prelude::*;
use rigid::{Body, Load, Velocities};
use rigid_contact::World;

use super::start::Start;
use super::step_loads::StepLoads;
use super::walls::{Cut, Walls};
use super::{Rules, SetupError, Simulation, Statistics};

impl Simulation {
    /// The case at time 0, in this process alone.
    pub fn new(case: &Case) -> Result<Self, SetupError> {
        Self::on_ranks(case, Ranks::default())
    }

    /// The case at time 0, shared among `ranks`. Collective.
    pub fn on_ranks(case: &Case, ranks: Ranks) -> Result<Self, SetupError> {
        let partition = Partition::new(case.grid().clone(), ranks.clone())?;
        let setup = flow_setup(case);
        let mut flow =
            Flow::empty(partition, &setup).map_err(|error| traced_to_case(case, error))?;
        let world = World::new(
            case.bodies().iter().map(|entry| entry.body.clone()).collect(),
            case.contact_settings(),
        )?;
        let (walls, loads) = match case.numerics().walls {
            WallModel::CutCell if !case.bodies().is_empty() => {
                cut_cells(case, &setup, &mut flow, world.bodies())?
            }
            _ => ghost_cells(case, &mut flow, world.bodies())?,
        };
        let rules = Rules {
            cfl: case.numerics().cfl,
            end_time: case.end_time(),
            gravity: case.gravity(),
            names: case.bodies().iter().map(|entry| entry.name.clone()).collect(),
            forced_from: case.bodies().iter().map(|entry| entry.fluid_force_from).collect(),
        };
        let mut simulation = Self {
            external_loads: vec![Load::ZERO; loads.len()],
            initial_mass: 0.0,
            statistics: Statistics::default(),
            time: 0.0,
            steps: 0,
            flow,
            walls,
            world,
            ranks,
            rules,
            loads,
        };
        simulation.initial_mass = simulation.totals().mass;
        Ok(simulation)
    }
}

/// Puts the `bodies` into `flow`, fills it, and finds the first loads.
fn ghost_cells(
    case: &Case,
    flow: &mut Flow,
    bodies: &[Body],
) -> Result<(Walls, Vec<Load>), SetupError> {
    let surface = |entry: &CaseBody| {
        let grip = if entry.wall == case::Wall::NoSlip { Grip::NoSlip } else { Grip::Slip };
        Surface::new(grip, entry.temperature)
    };
    let mut immersed =
        Immersed::new(flow, bodies, &Vec::from_iter(case.bodies().iter().map(surface)))?;
    let ambient = case.ambient_pressure().clone();
    immersed.set_ambient_pressure(move |point| ambient.at(point));
    fill(case, flow, &[])?;
    (0..bodies.len()).for_each(|body| immersed.set_mean_gas(body, flow.typical_state()));
    // Loads are taken relative to the last mean pressure, so the first reading only finds that.
    immersed.loads(flow, bodies);
    let loads = immersed.loads(flow, bodies);
    Ok((Walls::GhostCell(immersed), loads))
}

/// Likewise.
fn cut_cells(
    case: &Case,
    setup: &Setup,
    flow: &mut Flow,
    bodies: &[Body],
) -> Result<(Walls, Vec<Load>), SetupError> {
    let surface = |entry: &CaseBody| {
        cut_walls::internal::Surface::new(entry.wall == case::Wall::NoSlip, entry.temperature)
    };
    let (surfaces, ambient) =
        (Vec::from_iter(case.bodies().iter().map(surface)), case.ambient_pressure().clone());
    let mut cut = Cut {
        map: empty_map(flow.view())?,
        walls: CutWalls::new(
            flow,
            setup,
            bodies,
            &surfaces,
            Box::new(move |point| ambient.at(point)),
        )?,
        mapped: vec![None; bodies.len()],
        edited: Some(Vec::new()),
        periods_spanned: bodies.iter().map(|body| periods_spanned(case.grid(), body)).collect(),
        supports: vec![Velocities::default(); bodies.len()],
        last_step: StepLoads { means: Vec::new(), duration: 0.0 },
    };
    cut.update_map(bodies)?;
    let states = fill(case, flow, &cut.walls.pieces())?;
    let loads = cut.walls.fill(flow, bodies, &states);
    let loads = loads.map_err(|flaw| traced_to_case(case, FlowError::State(flaw)))?;
    cut.last_step.means.clone_from(&loads);
    Ok((Walls::CutCell(cut), loads))
}

/// Sets the whole cells, and returns the states of the `pieces` of any cut ones.
fn fill(case: &Case, flow: &mut Flow, pieces: &[Piece]) -> Result<Vec<Parcel>, SetupError> {
    let start = Start::new(case, flow, pieces)?;
    start.fill(flow).map_err(|error| traced_to_case(case, error))?;
    Ok(pieces.par_iter().map(|piece| start.in_piece(piece)).collect())
}

fn flow_setup(case: &Case) -> Setup {
    let mut setup = Setup::default();
    let numerics = case.numerics();
    (setup.gas, setup.gravity, setup.edges) =
        (*case.gas(), case.gravity(), case.boundary_conditions());
    (setup.schedules, setup.feeds) = (case.schedules(), case.feeds());
    setup.other_gases = case.gases().map(|(_, gas)| *gas).collect();
    (setup.scheme, setup.hybrid) = (numerics.scheme, numerics.flux == case::Flux::Hybrid);
    setup.precision = match numerics.precision {
        case::Precision::F64 => Precision::F64,
        case::Precision::F32 => Precision::F32,
    };
    setup
}

/// The case can show the line that a bad state came from.
fn traced_to_case(case: &Case, error: FlowError) -> SetupError {
    let FlowError::State(flaw) = &error else { return error.into() };
    let mut states =
        case.edges().iter().flatten().filter_map(case::Edge::state).chain([case.initial()]).rev();
    states
        .find_map(|state| state.checked_at(flaw.position).err())
        .map_or_else(|| error.into(), Into::into)
}
