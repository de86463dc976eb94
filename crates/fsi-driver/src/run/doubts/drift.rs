//! Whether cut cells have had to squeeze or spread gas to make it fit.

use fsi_case::Case;

use crate::Simulation;

/// A warning that names the first such body. Collective.
pub(super) fn warning(case: &Case, simulation: &Simulation) -> Option<String> {
    let index = simulation.cut_walls()?.has_drifted().into_iter().position(|has| has)?;
    Some(format!(
        "gas in a hollow of \"{}\" is being squeezed or spread to fit the moving wall, which can put \
         its pressure off by some per cent; a sheet that is a spacing thick or more avoids that",
        case.bodies()[index].name,
    ))
}
