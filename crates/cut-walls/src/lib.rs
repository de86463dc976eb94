#![doc = include_str!("../README.md")]

mod band;
mod coupling;
mod diffusion;
mod dry;
mod gradient;
mod ledger;
mod mesh;
mod motion;
mod obstacles;
mod probes;
mod redistribution;
mod remap;
mod riemann;
mod saved;
mod sight;
mod stage;
mod sums;
mod surface;
mod sweep;
mod values;
mod wall_layer;
mod walls;
mod wrench;

pub use coupling::{Drive, HalfStep};
pub use cut_cell::CutError;
pub use saved::{Misfit, Saved};
pub use surface::Surface;
pub use walls::CutWalls;
