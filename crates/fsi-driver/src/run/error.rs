//! Why a run cannot start or go on.

use std::fmt::Display;
use std::io;
use std::path::Path;

use serde::{Deserialize, Serialize};

/// Why a run cannot start or go on. All ranks of a run get the same error.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error, Serialize, Deserialize)]
#[error("{message}")]
pub struct RunError {
    kind: ErrorKind,
    message: String,
}

/// The sorts of [`RunError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file cannot be read or written.
    Io,
    /// The machine has too little memory.
    Memory,
    /// The case cannot be set up.
    Case,
    /// Another run is using the folder.
    Busy,
    /// The folder holds earlier results.
    Exists,
    /// The case is not the one that the checkpoint was made with.
    Changed,
    /// A file is damaged or missing.
    Unreadable,
    /// A checkpoint has a format that this version does not know.
    Format,
    /// The solution broke down.
    Breakdown,
}

pub(super) type Result<T = (), E = RunError> = std::result::Result<T, E>;

impl RunError {
    pub(super) fn new(kind: ErrorKind, message: impl Display) -> Self {
        Self { kind, message: message.to_string() }
    }

    pub(super) fn unreadable(path: &Path, cause: impl Display) -> Self {
        Self::new(ErrorKind::Unreadable, format!("cannot read {}: {cause}", path.display()))
    }

    /// A file that is missing or wrong is damaged. One that the system refuses may be sound.
    pub(super) fn of_reading(path: &Path, cause: io::Error) -> Self {
        let is_refused = cause.raw_os_error().is_some() && cause.kind() != io::ErrorKind::NotFound;
        let damaged = Self::unreadable(path, cause);
        if is_refused { Self { kind: ErrorKind::Io, ..damaged } } else { damaged }
    }

    /// The sort of error.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }
}

/// Names the file in the error of an operation on it.
pub(super) trait OnFile<T> {
    /// `action` is a verb, such as `write`.
    fn on_file(self, action: &str, path: &Path) -> Result<T>;
}

impl<T, E: Display> OnFile<T> for Result<T, E> {
    fn on_file(self, action: &str, path: &Path) -> Result<T> {
        self.map_err(|cause| {
            RunError::new(ErrorKind::Io, format!("cannot {action} {}: {cause}", path.display()))
        })
    }
}
