//! The choices of a run that are not part of its case.

use std::path::PathBuf;
use std::time::Instant;

use gas_flow::Ranks;

/// What a run does with the results that its folder already holds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Existing {
    /// It leaves them alone, and does not start.
    #[default]
    Refuse,
    /// It removes them, but no other file, and starts from time 0.
    Overwrite,
    /// It goes on from their newest sound checkpoint. If there are none, it starts from time 0.
    Resume,
}

/// Where and how a case is run.
#[derive(Clone)]
#[must_use]
pub struct Options {
    pub(super) folder: PathBuf,
    pub(super) existing: Existing,
    pub(super) max_steps: Option<u64>,
    pub(super) ranks: Ranks,
    pub(super) began: Option<Instant>,
}

impl Options {
    /// A run to the end time in this process alone, into `folder`, which is created if need be.
    pub fn new(folder: impl Into<PathBuf>) -> Self {
        Self {
            folder: folder.into(),
            existing: Existing::default(),
            max_steps: None,
            ranks: Ranks::default(),
            began: None,
        }
    }

    /// Sets what happens to earlier results.
    pub fn existing(self, existing: Existing) -> Self {
        Self { existing, ..self }
    }

    /// Stops the run once it has taken this many steps since time 0.
    pub fn max_steps(self, steps: impl Into<Option<u64>>) -> Self {
        Self { max_steps: steps.into(), ..self }
    }

    /// Shares the run among `ranks`. All must see the folder, and make the same calls.
    pub fn ranks(self, ranks: Ranks) -> Self {
        Self { ranks, ..self }
    }

    /// Counts the wall-clock time from `instant`, for example to include reading the case.
    pub fn timed_from(self, instant: Instant) -> Self {
        Self { began: Some(instant), ..self }
    }
}
