#![doc = include_str!("../README.md")]

mod bend;
mod clip;
mod curvature;
mod donors;
mod dry;
mod gauge;
mod ghosts;
mod immersed;
mod integrals;
mod link;
mod loads;
mod mirror;
mod neighbourhood;
mod probes;
mod quadrature;
mod skin;
mod uncover;

pub use immersed::Immersed;
pub use probes::WallStress;
pub use skin::{Grip, Surface};
