#![doc = include_str!("../README.md")]

mod ambient;
mod bodies;
mod boundary_conditions;
mod builder;
mod case;
mod charge;
mod checks;
mod coverage;
mod diagnostic;
mod earlier;
mod edges;
mod expression;
mod formula;
mod gas;
mod grid;
mod identity;
mod initial;
mod limits;
mod loader;
mod memory;
mod numerics;
mod output;
mod pace;
mod recipe;
mod region;
mod resuming;
mod sampling;
mod state;
mod survey;
mod symmetry;
mod syntax;
mod time_table;
mod warnings;

pub use ambient::AmbientPressure;
pub use bodies::{CaseBody, Group, Wall};
pub use builder::{BodyBuilder, CaseBuilder};
pub use case::Case;
pub use diagnostic::{CaseError, Diagnostic, Warning};
pub use edges::Edge;
#[doc(inline)]
pub use gas_model::{Gas, GasState as State, Scheme, Viscosity};
pub use identity::{Change, Identity};
pub use loader::Loader;
pub use memory::Bytes;
pub use numerics::{Flux, Numerics, Precision, WallModel};
pub use output::{ExtraField, Field, Line, Output, Probe};
pub use phi_map::Symmetry;
pub use rigid::Shape;
pub use rigid_contact::Model as Collisions;
pub use state::StateField;

/// What phield's own crates need of this one. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::charge::Charge;
}
