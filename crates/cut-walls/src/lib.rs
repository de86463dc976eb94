#![doc = include_str!("../README.md")]

mod adoption;
mod band;
mod coupling;
mod diffusion;
mod doubts;
mod dry;
mod estate;
mod facade;
mod gradient;
mod ledger;
mod lists;
mod mesh;
mod mixture;
mod motion;
mod neighbourhood;
mod obstacles;
mod pieces;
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

/// What phield's own crates need of this one. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use cut_cell::CutError;

    pub use crate::coupling::{Drive, HalfStep};
    pub use crate::facade::CutWalls;
    pub use crate::pieces::Piece;
    pub use crate::saved::{Misfit, Saved};
    pub use crate::surface::Surface;
}

use self::surface::Surface;
