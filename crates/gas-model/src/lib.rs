#![doc = include_str!("../README.md")]

mod boundary;
mod gas;
mod opening;
mod riemann;
mod scheme;
mod state;
mod time_step;

pub use boundary::{BoundaryCondition, Profile, Schedule};
pub use gas::{Gas, Viscosity};
pub use scheme::Scheme;
pub use state::GasState;

/// What phield's other crates need of this one. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::boundary::{Halo, halo_state, profile};
    pub use crate::time_step::{
        CUT_WALL_STIFFNESS, DIFFUSION_NUMBER, Number, diffusion_rate, longest_step,
        radial_stiffness, signal_rate, wall_step,
    };
}
