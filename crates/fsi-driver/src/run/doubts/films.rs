//! Whether a face lies so near another that the gas between them is too thin for the grid.

use fsi_case::Case;

use crate::Simulation;

/// The share of a body's surface that may lie on such a film without a warning.
const MOST_COVERED: f64 = 0.02;

/// A warning that names the body with the largest such share. Collective.
pub(super) fn warning(case: &Case, simulation: &Simulation) -> Option<String> {
    let shares = simulation.cut_walls()?.film_shares().into_iter().enumerate();
    let (index, share) = shares.max_by(|a, b| a.1.total_cmp(&b.1))?;
    (share > MOST_COVERED).then(|| {
        format!(
            "{:.0}% of the surface of \"{}\" lies on a film of gas under a hundredth of a spacing \
             thick, whose pressure is unreliable; to seal that face, make it touch or sink it in",
            100.0 * share,
            case.bodies()[index].name,
        )
    })
}
