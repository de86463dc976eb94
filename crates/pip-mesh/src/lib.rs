#![doc = include_str!("../README.md")]

mod bvh;
mod cut;
mod error;
mod mesh;
mod moments;
mod point;
mod polygon;
#[cfg(feature = "stl")]
pub mod stl;
mod triangle;

pub use error::{MeshError, PolygonError};
pub use glam;
pub use mesh::{Mesh, SurfacePoint};
pub use point::{Point2, Point3};
pub use polygon::{EdgePoint, Polygon};
