//! A body of a case, and the group that it is a copy in.

use std::ops::Range;

use phi_map::Grid;
use rigid::Body;

use crate::syntax::Site;

/// How the gas meets a body's surface.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wall {
    /// The gas slides along it.
    Slip,
    /// The gas sticks to it.
    NoSlip,
}

/// One body at the start of a run.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CaseBody {
    /// Unique in the case. Copies are `name.0`, `name.1` and so on.
    pub name: String,
    /// The index of its entry in [`Case::groups`](crate::Case::groups).
    pub group: usize,
    /// Shape, pose, motion and material.
    pub body: Body,
    /// How the gas meets its surface.
    pub wall: Wall,
    /// The temperature of its surface; `None` if that is adiabatic.
    pub temperature: Option<f64>,
    /// The time before which a free body feels no gas.
    pub fluid_force_from: f64,
}

/// One entry of `bodies`: a body, or copies that share one shape.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Group {
    /// The name as it is written.
    pub name: String,
    /// Its indices in [`Case::bodies`](crate::Case::bodies).
    pub bodies: Range<usize>,
    /// The fewest nodes across the narrow side of a copy's bounding box, where it starts.
    pub nodes_across: f64,
    pub(crate) site: Site,
}

/// The nodes across each side of a body's bounding box, the fewest first; infinite for an axis that
/// the grid lacks.
pub(crate) fn nodes_across(body: &Body, grid: &Grid) -> [f64; 3] {
    let [low, high] = body.shape().bounds();
    let inside = body.center().clamp(grid.bounds()[0], grid.bounds()[1]);
    let widths = grid.widths(grid.locate(inside));
    let across = |axis: usize| (high - low)[axis] / (body.rotation().col(axis) * widths).length();
    let mut sides =
        [0, 1, 2].map(|axis| if axis < grid.dimensions() { across(axis) } else { f64::INFINITY });
    sides.sort_by(f64::total_cmp);
    sides
}
