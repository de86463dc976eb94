#![doc = include_str!("../README.md")]

mod axis;
mod block;
mod grid;

pub use axis::Axis;
pub use block::{Block, Node};
pub use grid::{Grid, GridError};
