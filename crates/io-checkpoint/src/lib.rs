#![doc = include_str!("../README.md")]

mod gas;
mod state;

/// What phield's own crates need of this one. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::gas::{GAS, NodeValues, Packing, Part, gas_file};
    pub use crate::state::{STATE, StateError, decode, encode};

    /// The subfolder of an output folder that holds the numbered checkpoints.
    pub const SHELF: &str = "checkpoint";
}
