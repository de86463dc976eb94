//! What a run says at its end about results that cannot be trusted.

mod films;
mod intake;
mod knife_edges;
mod leak;
mod sums;

use fsi_case::Case;

pub(super) use self::leak::disturbed_outflow;
use crate::Simulation;

/// The walls have made `wall_mass`, and a mass of disturbed gas has `left` the domain. Collective.
pub(super) fn warnings(
    case: &Case,
    simulation: &Simulation,
    wall_mass: f64,
    left: f64,
) -> Vec<String> {
    let mut warnings = Vec::from_iter(intake::warning(case, simulation));
    if !case.bodies().is_empty() {
        warnings.extend(leak::warning(case, simulation, wall_mass, left));
        warnings.extend(knife_edges::warning(case, simulation));
        warnings.extend(films::warning(case, simulation));
    }
    warnings
}
