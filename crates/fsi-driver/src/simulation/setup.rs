//! From a checked case to a simulation at time 0.

use std::sync::Arc;

use fsi_case::{self as case, Case, CaseBody, StateField};
use gas_flow::{
    Edge, Flow, FlowError, Gas, GasState, Partition, Precision, Profile, Ranks, Scheme, Setup,
    Viscosity,
};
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
        flow.fill(&*profile(case.initial())).map_err(|error| traced_to_case(case, error))?;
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
    setup.gas = gas(case.gas());
    setup.hybrid = case.numerics().flux == case::Flux::Hybrid;
    setup.gravity = case.gravity();
    if case.numerics().precision == case::Precision::F32 {
        setup.precision = Precision::F32;
    }
    if case.numerics().scheme == case::Scheme::LowMach {
        setup.scheme = Scheme::LowMach;
    }
    let outlet = outlet_pressure(case);
    for (edges, given) in setup.edges.iter_mut().zip(case.edges()) {
        *edges = given.each_ref().map(|given| edge(given, outlet));
    }
    setup
}

fn gas(given: &case::Gas) -> Gas {
    let mut gas = Gas::default();
    (gas.gamma, gas.gas_constant, gas.prandtl) = (given.gamma, given.gas_constant, given.prandtl);
    gas.viscosity = match given.viscosity {
        case::Viscosity::Constant(viscosity) => Viscosity::Constant(viscosity),
        case::Viscosity::Sutherland { coefficient, temperature, .. } => {
            Viscosity::Sutherland { coefficient, temperature }
        }
        _ => Viscosity::Inviscid,
    };
    gas
}

fn edge(given: &case::Edge, outlet: Option<f64>) -> Edge {
    match given {
        case::Edge::Inflow(state) => Edge::Inflow(profile(state)),
        case::Edge::SubsonicInflow(state) => Edge::SubsonicInflow(profile(state)),
        case::Edge::FarField(state) => Edge::FarField(profile(state)),
        case::Edge::SlipWall => Edge::SlipWall,
        &case::Edge::Wall { velocity, temperature, .. } => Edge::Wall { velocity, temperature },
        _ => outlet.map_or(Edge::Outflow, |pressure| Edge::Outlet { pressure }),
    }
}

/// The pressure that subsonic outflow is held to: that of the gas that is fed in or, with none, of
/// a uniform stream at the start. Gas at rest has no such pressure, and its waves just leave.
fn outlet_pressure(case: &Case) -> Option<f64> {
    if case.gravity() != glam::DVec3::ZERO {
        return None;
    }
    let fed = case.edges().iter().flatten().find_map(case::Edge::state);
    let stream = case.initial().uniform().filter(|state| state.velocity != glam::DVec3::ZERO);
    fed.map_or(stream.map(|state| state.pressure), StateField::uniform_pressure)
}

fn profile(field: &StateField) -> Profile {
    let field = field.clone();
    Arc::new(move |point| {
        let state = field.at(point);
        GasState::new(state.density, state.velocity, state.pressure)
    })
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
