#![doc = include_str!("../README.md")]

mod bend;
mod curvature;
mod donors;
mod gauge;
mod ghosts;
mod immersed;
mod link;
mod loads;
mod neighbourhood;
mod probes;
mod skin;
mod uncover;

pub use immersed::Immersed;
pub use probes::WallStress;
pub use skin::{Grip, Surface};
