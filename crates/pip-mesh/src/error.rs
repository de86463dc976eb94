//! Why a mesh or a polygon is refused.

use glam::{DVec2, DVec3};

use crate::limits::{MAX_COORDINATE, MAX_FACETS, MIN_SIZE};

/// Why triangles do not make a solid.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum MeshError {
    /// There are no facets, or they enclose nothing.
    #[error("the mesh encloses no volume")]
    Empty,
    /// The surface has holes. A [`Surface`](crate::Surface) can still answer for it.
    #[error("the mesh is not closed: it has {edges} open edges, one from {from} to {to}")]
    Open {
        /// How many edges border a hole.
        edges: usize,
        /// One end of one such edge.
        from: DVec3,
        /// Its other end.
        to: DVec3,
    },
    /// No winding of the facets tells inside from outside, as on a Klein bottle.
    #[error("the mesh has no consistent inside: its facets disagree near {0}")]
    OneSided(DVec3),
    /// A vertex is NaN, infinite or beyond [`MAX_COORDINATE`].
    #[error(
        "facet {} has a vertex at {vertex:?}; coordinates must be numbers within ±{MAX_COORDINATE:e}",
        facet + 1
    )]
    BadVertex {
        /// The index of the facet. The message counts from 1.
        facet: usize,
        /// The vertex.
        vertex: [f64; 3],
    },
    /// A facet refers to a vertex that does not exist.
    #[error("facet {} refers to vertex index {index}, which does not exist", facet + 1)]
    BadIndex {
        /// The index of the facet. The message counts from 1.
        facet: usize,
        /// The index of the vertex.
        index: u32,
    },
    /// A scale factor is not positive, or takes the mesh out of range.
    #[error("the mesh cannot be scaled by {0:?}")]
    BadScale(f64),
    /// The mesh is less than [`MIN_SIZE`] across.
    #[error("the mesh is less than {MIN_SIZE:e} across")]
    TooSmall,
    /// There are more than [`MAX_FACETS`] facets.
    #[error("the mesh has more than {MAX_FACETS} facets")]
    TooManyFacets,
    /// So many facets cross or crowd each other that repair would not end in reasonable time.
    #[error("too many facets cross or crowd each other; unite the parts before exporting them")]
    TooTangled,
}

/// Why points do not make a polygon.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum PolygonError {
    /// The outline encloses nothing.
    #[error("a polygon needs at least three corners that are not in one line")]
    NoArea,
    /// A corner is NaN, infinite or beyond [`MAX_COORDINATE`].
    #[error(
        "the polygon has a corner at {:?}; coordinates must be numbers within ±{MAX_COORDINATE:e}",
        .0.to_array()
    )]
    BadCorner(DVec2),
    /// Two edges cross, touch or overlap.
    #[error("the polygon crosses itself at {0}")]
    SelfCrossing(DVec2),
    /// So many edges crowd each other that checking them would not end in reasonable time.
    #[error("too many edges of the polygon crowd each other")]
    TooTangled,
    /// The plane of a cut does not pass through the solid.
    #[error("the plane z = {0} does not pass through the mesh")]
    EmptyCut(f64),
}
