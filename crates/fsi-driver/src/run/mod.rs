//! Running a case into an output folder.
#![allow(dead_code)]

mod error;
mod folder;
mod preview;
mod summary;

pub use error::{ErrorKind, RunError};
#[doc(hidden)]
pub use preview::{Plane, Preview};
pub use summary::{Status, Summary, Traffic};
