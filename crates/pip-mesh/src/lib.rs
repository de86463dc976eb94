#![doc = include_str!("../README.md")]

mod batch;
mod bvh;
mod cells;
mod cut;
mod error;
mod exact;
mod facets;
mod groups;
pub mod limits;
mod mesh;
mod moments;
mod point;
mod polygon;
mod repair;
#[cfg(feature = "stl")]
pub mod stl;
mod surface;
mod thicken;
mod ties;
mod tolerance;
mod triangle;
mod union;

pub use error::{MeshError, PolygonError};
pub use glam;
pub use mesh::{Mesh, SurfacePoint};
pub use point::{Point2, Point3};
pub use polygon::{EdgePoint, Polygon};
pub use repair::Report;
pub use surface::Surface;

/// What phield's other crates need of this one. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::bvh::{Bvh, bounds_of};
}
