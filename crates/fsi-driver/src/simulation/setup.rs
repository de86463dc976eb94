//! From a checked case to a simulation at time 0.

use fsi_case::{self as case, Case, CaseBody};
use gas_flow::{Flow, FlowError, Partition, Precision, Ranks, Setup};
use ghost_cell::{Grip, Immersed, Surface};
use rigid::Load;
use rigid_contact::World;

use super::{Rules, SetupError, Simulation, Statistics};

impl Simulation {
    /// The case at time 0, in this process alone.
    pub fn new(case: &Case) -> Result<Self, SetupError> {
        Self::on_ranks(case, Ranks::default())
    }

    /// The case at time 0, shared among `ranks`. Collective.
    pub fn on_ranks(case: &Case, ranks: Ranks) -> Result<Self, SetupError> {
        let partition = Partition::new(case.grid().clone(), ranks.clone())?;
        let mut flow = Flow::empty(partition, &flow_setup(case))
            .map_err(|error| traced_to_case(case, error))?;
        let world = World::new(
            case.bodies().iter().map(|entry| entry.body.clone()).collect(),
            case.contact_settings(),
        )?;
        let surfaces: Vec<_> = case.bodies().iter().map(surface).collect();
        let mut immersed = Immersed::new(&mut flow, world.bodies(), &surfaces)?;
        let ambient = case.ambient_pressure().clone();
        immersed.set_ambient_pressure(move |point| ambient.at(point));
        let initial = case.initial().along_x(case.grid());
        flow.fill_batches(&|first, _| initial(first))
            .map_err(|error| traced_to_case(case, error))?;
        (0..surfaces.len()).for_each(|body| immersed.set_mean_gas(body, flow.typical_state()));
        // Loads are taken relative to the last mean pressure, so the first reading only finds that.
        immersed.loads(&flow, world.bodies());
        let loads = immersed.loads(&flow, world.bodies());
        let rules = Rules {
            cfl: case.numerics().cfl,
            end_time: case.end_time(),
            gravity: case.gravity(),
            names: case.bodies().iter().map(|entry| entry.name.clone()).collect(),
            forced_from: case.bodies().iter().map(|entry| entry.fluid_force_from).collect(),
        };
        Ok(Self {
            external_loads: vec![Load::ZERO; loads.len()],
            initial_mass: flow.totals().mass,
            statistics: Statistics::default(),
            time: 0.0,
            steps: 0,
            flow,
            immersed,
            world,
            ranks,
            rules,
            loads,
        })
    }
}

fn flow_setup(case: &Case) -> Setup {
    let mut setup = Setup::default();
    let numerics = case.numerics();
    (setup.gas, setup.gravity, setup.edges) =
        (*case.gas(), case.gravity(), case.boundary_conditions());
    (setup.scheme, setup.hybrid) = (numerics.scheme, numerics.flux == case::Flux::Hybrid);
    setup.precision = match numerics.precision {
        case::Precision::F64 => Precision::F64,
        case::Precision::F32 => Precision::F32,
    };
    setup
}

fn surface(entry: &CaseBody) -> Surface {
    let grip = if entry.wall == case::Wall::NoSlip { Grip::NoSlip } else { Grip::Slip };
    Surface::new(grip, entry.temperature)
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
