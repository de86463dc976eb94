//! Why a mesh or a polygon is refused.

use glam::{DVec2, DVec3};

/// Why triangles do not make a solid.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum MeshError {
    /// There are no facets, or they enclose nothing.
    #[error("the mesh encloses no volume")]
    Empty,
    /// The surface has holes.
    #[error("the mesh is not closed: it has {edges} open edges, one from {from} to {to}")]
    Open {
        /// How many edges border a hole.
        edges: usize,
        /// One end of one such edge.
        from: DVec3,
        /// Its other end.
        to: DVec3,
    },
}

/// Why points do not make a polygon.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum PolygonError {
    /// The outline encloses nothing.
    #[error("a polygon needs at least three corners that are not in one line")]
    NoArea,
    /// A corner is NaN, infinite or out of range.
    #[error("the polygon has a corner at {0}, which is not a usable position")]
    BadCorner(DVec2),
    /// Two edges cross or overlap.
    #[error("the polygon crosses itself near {0}")]
    SelfCrossing(DVec2),
    /// The plane of a cut does not pass through the solid.
    #[error("the plane z = {0} does not pass through the mesh")]
    EmptyCut(f64),
}
