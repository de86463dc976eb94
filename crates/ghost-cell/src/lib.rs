#![doc = include_str!("../README.md")]

mod bend;
mod clip;
mod curvature;
mod donors;
mod dry;
mod ghosts;
mod immersed;
mod integrals;
mod loads;
mod map;
mod mirror;
mod neighbourhood;
mod probes;
mod quadrature;
mod skin;
mod stencil;
mod uncover;
mod wall_probe;

pub use immersed::Immersed;
pub use probes::WallStress;
pub use skin::{Grip, Surface};

/// What phield's own crates need of this one. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::map::{empty_map, touching, update_map};
    pub use crate::quadrature::periods_spanned;
}
