#![doc = include_str!("../README.md")]

mod boundary;
mod gas;
mod mixture;
mod opening;
mod riemann;
mod scheme;
mod state;
mod time_step;

pub use boundary::{BoundaryCondition, Profile};
pub use gas::{Gas, Viscosity};
pub use scheme::Scheme;
pub use state::GasState;

/// What phield's other crates need of this one. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::boundary::{Feed, Halo, Schedule, halo_state, profile};
    pub use crate::mixture::{
        Composition, Constituents, Gases, MOST_GASES, Parcel, capacity, conduction, mixing_weight,
    };
    pub use crate::time_step::{
        DIFFUSION_NUMBER, Number, diffusion_rate, extra_stiffness, greater_diffusivity,
        longest_step, signal_rate, wall_step,
    };
}
