#![doc = include_str!("../README.md")]

mod body;
mod distance;
mod dynamics;
mod error;
mod motion;
mod patches;
mod shape;
mod surface;

pub use body::{Body, BodyState};
pub use distance::SurfacePoint;
pub use error::BodyError;
pub use motion::{Load, Motion, Velocities};
pub use shape::{Geometry, Shape};
pub use surface::{SurfaceSample, Tessellation};
