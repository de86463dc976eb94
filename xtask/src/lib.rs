//! The tasks behind `cargo xtask`. They drive the `phield` command and read its files, as a user
//! would, and so depend on none of the solver's crates.

mod phield;
pub mod validate;

pub use phield::{Phield, repository};
