#![doc = include_str!("../README.md")]

#[cfg(feature = "mpi")]
mod mpi;
pub mod run;
mod simulation;

pub use fsi_case as case;
pub use fsi_case::Case;
pub use gas_flow::{GasState, Ranks, Totals};
pub use ghost_cell::WallStress;
pub use glam::DVec3;
pub use phi_map::Node;
pub use rigid::{Body, Load};
pub use simulation::{Breakdown, GasField, Phases, SetupError, Simulation, Snapshot, Statistics};

#[cfg(feature = "mpi")]
pub use self::mpi::{Mpi, MpiError};
