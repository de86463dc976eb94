#![doc = include_str!("../README.md")]

mod broad;
mod collider;
mod domain;
mod error;
mod faceted;
mod hull;
mod island;
mod narrow;
mod overlap;
mod paper;
mod resolved;
mod settings;
mod tree;
mod world;

pub use broad::Obstacle;
pub use domain::Side;
pub use error::WorldError;
pub use overlap::Overlap;
pub use paper::Touch;
pub use settings::{Model, Settings};
pub use world::{World, WorldState};
