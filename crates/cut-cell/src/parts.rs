//! A fragment, and what bounds it: openings to other cells, and walls.

use glam::DVec3;
use phi_map::Node;

/// A connected piece of gas in one cell. Its openings and walls close it, to round-off.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Fragment<'a> {
    /// The cell's node.
    pub cell: Node,
    /// Its volume: an area in 2D, and a length in 1D. It may be as small as 0.
    pub volume: f64,
    /// Its centroid, from the cell's node. In a bent fragment that may lie outside the gas.
    pub centroid: DVec3,
    /// Points that surely lie in its gas, from the cell's node: the middle of each stretch that it has
    /// on an edge of the cell, the longest first.
    pub samples: &'a [DVec3],
    /// Where it meets the gas of other cells, or an edge of the grid.
    pub openings: &'a [Opening],
    /// Where it meets obstacles.
    pub walls: &'a [Wall],
    /// Where the walls of two obstacles meet in it.
    pub seams: &'a [Seam],
}

/// A connected region of gas on a face of a cell. Areas are lengths in 2D, and 1 in 1D.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Opening {
    /// The axis that the face lies across.
    pub axis: usize,
    /// 0 for the cell's low face, and 1 for its high one.
    pub side: usize,
    /// Which of the face's openings it is. The cell beyond gives it the same number; if that cell
    /// is not cut, it is 0.
    pub number: usize,
    /// Its area.
    pub area: f64,
    /// Its centroid, from the cell's node.
    pub centroid: DVec3,
}

/// A flat or smoothly curved piece of an obstacle's surface. Areas are lengths in 2D, and 1 in 1D.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Wall {
    /// The obstacle's index.
    pub obstacle: usize,
    /// The integral of the normal that points out of the gas: the force of a unit pressure.
    pub area: DVec3,
    /// The torque of that pressure about the obstacle's origin, across periodic edges too.
    pub moment: DVec3,
    /// Its centroid, from the cell's node.
    pub centroid: DVec3,
    /// The same, from the obstacle's origin.
    pub lever: DVec3,
}

/// A straight piece of the line in which the walls of two obstacles meet; in 2D, a point.
///
/// Seams go round the surface that two obstacles hide from the gas. Over such a loop, the sum of
/// `lever × along` is the first one's wall area that is missing, times −2 in 3D and −1 in 2D.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Seam {
    /// The obstacles' indices, the lower first.
    pub obstacles: [usize; 2],
    /// Its middle, from the origin of each.
    pub levers: [DVec3; 2],
    /// From its start to its end; in 2D a unit vector along z.
    pub along: DVec3,
}
