//! Whether sharp tips and the rims of sheets bear enough of a load to spoil it.

use fsi_case::Case;

use crate::Simulation;

/// The share of a body's force that may be in doubt without a warning.
const MOST_IN_DOUBT: f64 = 0.01;
/// A force under this share of the typical pressure on all of a body is round-off.
const ROUND_OFF: f64 = 1e-9;

/// A warning that names the body with the largest such error in its present force. Collective.
pub(super) fn warning(case: &Case, simulation: &Simulation) -> Option<String> {
    let pressure = simulation.flow().typical_state().pressure;
    let share = |(index, error): (usize, f64)| {
        let least = ROUND_OFF * pressure * simulation.bodies()[index].shape().area();
        let share = error / simulation.loads()[index].force.length();
        (error > least && share > MOST_IN_DOUBT).then_some((index, error))
    };
    let errors = simulation.cut_walls()?.knife_edge_errors().into_iter().enumerate();
    let doubtful: Vec<_> = errors.filter_map(share).collect();
    let &(index, error) = doubtful.iter().max_by(|a, b| a.1.total_cmp(&b.1))?;
    let others = match doubtful.len() - 1 {
        0 => String::new(),
        more => format!(", as are those of {more} more"),
    };
    Some(format!(
        "the force of {:.3e} on \"{}\" may be off by up to {error:.0e} in any direction, because its \
         sharp edges are blurred over a spacing{others}; halving the spacing halves that",
        simulation.loads()[index].force.length(),
        case.bodies()[index].name,
    ))
}
