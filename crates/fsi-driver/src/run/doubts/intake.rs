//! Whether an `Outflow` edge has turned into a pump.
//!
//! It copies the gas inside, so nothing holds back gas that enters there. A wave that leaves may draw
//! gas in, but only the edge itself raises that gas's total pressure too.

use fsi_case::{Case, Edge};
use gas_flow::GasState;

use super::sums::{OpenEdge, integral};
use crate::Simulation;

/// The mean over an edge of the lesser of two gains: in the Mach number inwards, and in the share of
/// total pressure.
const MOST_GAINED: f64 = 0.01;

/// A warning that names the first such edge. Collective.
pub(super) fn warning(case: &Case, simulation: &Simulation) -> Option<String> {
    let pumps = |edge: &OpenEdge| {
        let excess = |now: GasState, then: GasState| {
            let faster = (-edge.outward_speed(&now)).max(0.0) + edge.outward_speed(&then).min(0.0);
            let total =
                |gas: GasState| gas.pressure + 0.5 * gas.density * gas.velocity.length_squared();
            let rise = total(now) / total(then) - 1.0;
            rise.min(faster / case.gas().sound_speed(&then)).clamp(0.0, 1.0) - MOST_GAINED
        };
        matches!(edge.condition, Edge::Outflow)
            && integral(case, simulation, edge.nodes, excess) > 0.0
    };
    let OpenEdge { axis, end, .. } = OpenEdge::all(case).find(pumps)?;
    Some(format!(
        "gas comes in through the `Outflow` edge {}_{} faster and with more energy than at the \
         start; nothing sets its state there, so it can run away; use `FarField` or `Inflow`",
        ["x", "y", "z"][axis],
        ["min", "max"][end],
    ))
}
