#![doc = include_str!("../README.md")]

mod axis;
mod block;
mod claims;
mod error;
mod field;
mod footprint;
mod grid;
mod images;
mod layers;
mod map;
mod options;
mod solid;
mod sorted;
mod symmetry;
mod touch;
mod update;
mod window;

pub use axis::Axis;
pub use block::{Block, Node};
pub use error::MapError;
pub use grid::{Grid, GridError};
pub use map::PhiMap;
pub use options::{Options, Stencil};
pub use solid::Solid;
pub use symmetry::Symmetry;
pub use touch::Touch;
pub use update::{Changes, Uncovered};

/// Fewer nodes than this are not worth handing to another thread.
const NODES_PER_TASK: usize = 512;
/// Likewise for bodies, where the work on each is known to be light.
const BODIES_PER_TASK: usize = 16;
