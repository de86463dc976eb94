//! Whether the walls of bodies have made, lost or trapped enough gas to spoil a run.

use fsi_case::Case;
use gas_flow::GasState;
use phi_map::Block;

use super::sums::{OpenEdge, integral};
use crate::Simulation;

/// The share of the disturbed gas that walls may make or lose without a warning.
const MOST_LEAKED: f64 = 0.01;
/// Gas is disturbed once its density or pressure has changed by this share, or its velocity by
/// this share of the speed of sound.
const DISTURBED: f64 = 1e-3;

/// The mass per time of disturbed gas that leaves the domain. Collective.
pub(in crate::run) fn disturbed_outflow(case: &Case, simulation: &Simulation) -> f64 {
    let speed = case.gas().sound_speed(&simulation.flow().typical_state());
    let rate = |edge: OpenEdge| {
        let leaving = |state: &GasState| (edge.outward_speed(state) / speed).max(0.0);
        let width = case.grid().axes()[edge.axis].width(edge.nodes.start[edge.axis]);
        disturbed_mass(case, simulation, edge.nodes, leaving) * speed / width
    };
    OpenEdge::all(case).map(rate).sum()
}

/// A warning if `wall_mass` or the gas in closed gaps is too much, beside the disturbed gas that is still there and the
/// mass of it that has `left`. Collective.
pub(super) fn warning(
    case: &Case,
    simulation: &Simulation,
    wall_mass: f64,
    left: f64,
) -> Option<String> {
    let found = left + disturbed_mass(case, simulation, case.grid().block(), |_| 1.0);
    // A body that drifts with the gas disturbs none, though the count of its nodes wavers.
    if found == 0.0 && simulation.totals().mass > 0.0 {
        return None;
    }
    let hidden = simulation.cut_walls().map_or(0.0, |walls| walls.hidden_mass());
    if hidden > MOST_LEAKED * (found + hidden) {
        return Some(format!(
            "gaps that have closed hold {:.1}% of the gas that was disturbed; it is counted in the \
             totals, but presses on nothing",
            100.0 * hidden / (found + hidden)
        ));
    }
    let (lost, verb) = if wall_mass < 0.0 { (-wall_mass, "lost") } else { (0.0, "made") };
    let share = wall_mass.abs() / (found + lost);
    (share > MOST_LEAKED).then(|| {
        format!(
            "the walls of bodies have {verb} {:.1}% as much gas as was disturbed, so loads and \
             pressures may be off by as much; refine the grid, above all at thin parts and narrow gaps",
            100.0 * share
        )
    })
}

/// The mass of the disturbed gas among `nodes`, each weighted by `share`. Collective.
fn disturbed_mass(
    case: &Case,
    simulation: &Simulation,
    nodes: Block,
    share: impl Fn(&GasState) -> f64 + Sync,
) -> f64 {
    let unit = simulation.flow().typical_state().density;
    let mass = |now: GasState, then: GasState| {
        let changes = [
            now.density / then.density - 1.0,
            now.pressure / then.pressure - 1.0,
            now.velocity.distance(then.velocity) / case.gas().sound_speed(&now),
        ];
        let is_quiet = changes.iter().all(|change| change.abs() < DISTURBED);
        if is_quiet { 0.0 } else { share(&now) * now.density / unit }
    };
    unit * integral(case, simulation, nodes, mass)
}
