#![doc = include_str!("../README.md")]
// Vector kernels index arrays of components as their formulas do; iterators and closures that
// failed to inline would also lose the instruction set.
#![allow(clippy::needless_range_loop)]

mod advance;
mod edge;
mod error;
mod field;
mod flow;
mod gas;
mod imports;
mod layout;
mod marks;
mod partition;
mod ranks;
mod riemann;
mod setup;
mod sum;
mod survey;
mod sweep;
mod totals;
mod vector;
mod view;
mod viscous;
mod walls;

pub use advance::Tally;
pub use edge::{Edge, Profile};
pub use error::{Breakdown, FlowError};
pub use field::Precision;
pub use flow::Flow;
pub use gas::{Gas, GasState, Viscosity};
pub use imports::Imports;
pub use partition::{Partition, REACH};
pub use ranks::{Ranks, Traffic, Transport};
pub use setup::{Scheme, Setup};
pub use sum::ExactSum;
pub use totals::Totals;
pub use view::GasView;
pub use walls::{NoWalls, Process, Stage, Walls};
