//! Whether the walls of bodies have made, lost or trapped enough gas to spoil a run.

use fsi_case::Case;
use gas_flow::{ExactSum, GasState};
use phi_map::{Block, Node};
use rayon::prelude::*;

use crate::Simulation;

/// The share of the disturbed gas that walls may make or lose without a warning.
const MOST_LEAKED: f64 = 0.01;
/// Gas is disturbed once its density or pressure has changed by this share, or its velocity by
/// this share of the speed of sound.
const DISTURBED: f64 = 1e-3;

/// The mass per time of disturbed gas that leaves the domain. Collective.
pub(super) fn disturbed_outflow(case: &Case, simulation: &Simulation) -> f64 {
    let (grid, flow) = (case.grid(), simulation.flow());
    let speed = flow.view().gas().sound_speed(&flow.typical_state());
    let mut rate = 0.0;
    for (axis, line) in grid.axes().iter().enumerate().filter(|(_, line)| !line.is_periodic()) {
        for (end, edge) in case.edges()[axis].iter().enumerate() {
            if edge.is_wall() {
                continue;
            }
            let (last, outward) = [(0, -1.0), (line.cells() as i32 - 1, 1.0)][end];
            let mut face = grid.block();
            (face.start[axis], face.end[axis]) = (last, last + 1);
            let leaving = |state: &GasState| (outward * state.velocity[axis] / speed).max(0.0);
            rate += disturbed_mass(case, simulation, face, leaving) * speed / line.width(last);
        }
    }
    rate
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
    let hidden = simulation.hidden_mass();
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
    let (grid, flow) = (case.grid(), simulation.flow());
    let unit = flow.typical_state().density * grid.cell_volume([0; 3]);
    let mass = |node: Node| {
        let now = flow.view().get(node).filter(|_| simulation.map().is_fluid(node))?;
        let then = case.initial().at(grid.position(node));
        let changes = [
            now.density / then.density - 1.0,
            now.pressure / then.pressure - 1.0,
            now.velocity.distance(then.velocity) / flow.view().gas().sound_speed(&now),
        ];
        let is_quiet = changes.iter().all(|change| change.abs() < DISTURBED);
        (!is_quiet).then(|| ExactSum::of(share(&now) * now.density * grid.cell_volume(node) / unit))
    };
    let own = nodes.intersection(&simulation.block());
    let [_, rows, planes] = own.size();
    let row = |index: usize| {
        let (j, k) = (own.start[1] + (index % rows) as i32, own.start[2] + (index / rows) as i32);
        (own.start[0]..own.end[0]).filter_map(|i| mass([i, j, k])).sum::<ExactSum>()
    };
    let mut sum = [(0..rows * planes).into_par_iter().with_min_len(16).map(row).sum()];
    simulation.ranks().sum(&mut sum);
    sum[0].value() * unit
}
