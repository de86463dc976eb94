#![doc = include_str!("../README.md")]

mod summed;

pub use summed::{Pair, Particle, summed_changes};
