//! The tasks behind `cargo xtask`. They drive the `phield` command and read its files, as a user
//! would, and so build without the solver.

pub mod bench;
pub mod compat;
pub mod paraview;
mod phield;
pub mod validate;

pub use phield::{Phield, repository};
