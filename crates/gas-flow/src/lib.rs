#![doc = include_str!("../README.md")]
// Vector kernels index arrays of components as their formulas do; iterators and closures that
// failed to inline would also lose the instruction set.
#![allow(clippy::needless_range_loop)]

mod advance;
mod boundary;
mod components;
mod embedded;
mod error;
mod field;
mod flare;
mod flow;
mod godunov;
mod imports;
mod layout;
mod marks;
mod nodes;
mod partition;
mod ranks;
mod setup;
mod sum;
mod survey;
mod sweep;
mod totals;
mod view;
mod viscous;
mod walls;

pub use advance::Tally;
pub use error::{Breakdown, FlowError};
pub use field::Precision;
pub use flow::Flow;
#[doc(inline)]
pub use gas_model::{BoundaryCondition as Edge, Gas, GasState, Profile, Scheme, Viscosity};
pub use imports::Imports;
pub use partition::{Partition, REACH};
pub use ranks::{Ranks, Traffic, Transport};
pub use setup::Setup;
pub use sum::ExactSum;
pub use totals::Totals;
pub use view::GasView;
pub use walls::{NoWalls, Process, Stage, Walls};

/// What phield's own crates need of this one. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use gas_model::internal::{Composition, Parcel};

    pub use crate::advance::Half;
    pub use crate::components::{BULK, WIDEST};
    pub use crate::embedded::{Embedded, Finish, Register};
    pub use crate::error::flaw_at;
    pub use crate::sweep::{GivenFaces, GivenFluxes};
    pub use crate::viscous::Base;
}
