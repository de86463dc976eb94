#![doc = include_str!("../README.md")]

mod cluster;
mod contact;
mod graph;
mod simultaneous;
mod summed;

pub use contact::{Contact, Mover};
pub use simultaneous::{impact, support};
pub use summed::{Pair, Particle, summed_changes};
