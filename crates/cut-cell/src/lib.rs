#![doc = include_str!("../README.md")]

mod cell;
mod chord;
mod crossing;
mod cut_cells;
mod edges;
mod error;
mod face;
mod groups;
mod image;
mod lattice;
mod lines;
mod parts;
mod patch;
mod shape;
mod store;

pub use cut_cells::CutCells;
pub use error::CutError;
pub use parts::{Fragment, Opening, Seam, Wall};
pub use shape::{Fill, Obstacle, Shape};
