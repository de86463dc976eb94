//! What can be judged only once the whole case has been read.

mod ambient;
mod overlap;
mod placement;
mod skin;
mod thickness;
mod thin_parts;

pub(crate) use ambient::check_ambient_pressure;
pub(crate) use overlap::check_overlaps;

use crate::warnings::Warnings;
use crate::{Case, WallModel};

/// Warns of bodies that the case's walls cannot make out on its grid.
pub(crate) fn warn_of_coarseness(case: &Case, warnings: &mut Warnings) {
    placement::warn_of_misfits(case, warnings);
    if case.numerics.walls == WallModel::GhostCell {
        thin_parts::warn_of_thin_parts(case, warnings);
    }
}
