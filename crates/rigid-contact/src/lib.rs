#![doc = include_str!("../README.md")]

mod domain;
mod error;
mod paper;
mod settings;
mod world;

pub use domain::Side;
pub use error::WorldError;
pub use paper::Touch;
pub use settings::{Model, Settings};
pub use world::{World, WorldState};
