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
