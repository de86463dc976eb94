//! Grids whose last axis is a radius.

use std::f64::consts::TAU;

/// How a grid is revolved. Its last axis is then the distance from the axis or the centre.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Symmetry {
    /// About the x axis of a grid with two axes. A grid with one is the radius of a cylinder of unit length.
    Axial,
    /// About the origin of a grid with one axis.
    Spherical,
}

#[doc(hidden)]
impl Symmetry {
    /// The number of directions that curve round: the power of the radius in the girth.
    #[inline]
    pub fn curved_directions(self) -> f64 {
        match self {
            Self::Axial => 1.0,
            Self::Spherical => 2.0,
        }
    }

    /// The length of the circle or the area of the sphere of this `radius`, as a mean over `width`.
    #[inline]
    pub fn girth(self, radius: f64, width: f64) -> f64 {
        match self {
            Self::Axial => TAU * radius.abs(),
            Self::Spherical => 2.0 * TAU * (radius * radius + width * width / 12.0),
        }
    }

    /// For the cell of this `width` about `radius`, by how much its inner face is smaller than its
    /// mean section and its outer one larger, over its volume. The two add up to about the number of
    /// curved directions over the radius.
    #[inline]
    pub fn flare(self, radius: f64, width: f64) -> [f64; 2] {
        let mean = self.girth(radius, width);
        let excess = |side: f64| side * (self.girth(radius + 0.5 * side * width, 0.0) / mean - 1.0);
        // Only the image of a cell beyond an edge can straddle the axis.
        [-1.0, 1.0].map(|side| if mean > 0.0 { excess(side).clamp(-2.0, 2.0) / width } else { 0.0 })
    }
}
