//! Why a shape cannot be made, or a grid cut.

/// Input that describes no geometry.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum CutError {
    /// A ball's radius is not positive and finite.
    #[error("the radius is {0}; it must be positive and finite")]
    Radius(f64),
    /// A shape has no facets.
    #[error("the shape has no facets")]
    Empty,
    /// The vertex with this index is not finite.
    #[error("vertex {0} is not finite")]
    Vertex(usize),
    /// A facet names this vertex, which does not exist.
    #[error("a facet names vertex {0}, which does not exist")]
    Index(u32),
    /// The obstacle with this index has segments and the grid is not 2D, or triangles and it is not 3D.
    #[error("the facets of obstacle {0} are not for a grid with this number of axes")]
    Dimensions(usize),
    /// The obstacle with this index has a place or a rotation that is not finite.
    #[error("the pose of obstacle {0} is not finite")]
    Pose(usize),
    /// The obstacle with this index has too many periodic images on the grid, or lies too many
    /// periods away from it.
    #[error("obstacle {0} is too large or too far away for the periods of the grid")]
    Periods(usize),
}
