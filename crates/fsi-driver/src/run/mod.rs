//! Running a case into an output folder: frames, tables, a summary and checkpoints.
//!
//! ```
//! use fsi_driver::Case;
//! use fsi_driver::run::{Options, Run, Status};
//!
//! let case: Case = "Case(
//!     format: 1,
//!     grid: (x: Uniform(from: 0, to: 1, cells: 100)),
//!     initial: (density: 1, pressure: 1),
//!     patches: [(inside: HalfSpace(point: 0.5, normal: 1), state: (density: 0.125, pressure: 0.1))],
//!     end_time: 0.2,
//! )"
//! .parse()?;
//! let folder = tempfile::tempdir()?;
//! let summary = Run::open(&case, &Options::new(folder.path()))?.finish()?;
//! assert_eq!((summary.status, summary.time), (Status::Done, 0.2));
//! assert!(folder.path().join("flow.pvd").exists());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod caveats;
mod checkpoint;
mod clock;
mod damage;
mod doubts;
mod error;
mod flow;
mod folder;
mod lattice;
mod options;
mod preview;
mod recorder;
mod runner;
mod schedule;
mod summary;
mod surfaces;
mod table;
mod tables;
mod team;

pub use error::{ErrorKind, RunError};
pub use options::{Existing, Options};
#[doc(hidden)]
pub use preview::{Plane, Preview};
pub use runner::Run;
pub use summary::{Status, Summary, Traffic};

/// What phield's own crates need of this module. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use super::preview::{Slice, Still};
}
