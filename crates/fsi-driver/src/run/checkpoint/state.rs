//! What a checkpoint holds beside the gas.

use std::fs::{self, File};
use std::io::Write;
use std::path::Path;

use fsi_case::Identity;
use io_checkpoint::internal::{Part, StateError, decode, encode};
use serde::{Deserialize, Serialize};

use crate::Snapshot;
use crate::run::error::{ErrorKind, OnFile, Result, RunError};
use crate::run::recorder::Ledger;
use crate::run::summary::Summary;

#[derive(Serialize, Deserialize)]
pub(super) struct State {
    pub identity: Identity,
    /// `None` for the checkpoint at the start, which the case itself describes.
    pub progress: Option<Progress>,
    /// The files of the gas, by rank.
    pub parts: Vec<Part>,
}

/// How far a run has come.
#[derive(Serialize, Deserialize)]
pub(in crate::run) struct Progress {
    pub snapshot: Snapshot,
    pub ledger: Ledger,
    pub summary: Summary,
}

impl State {
    pub fn write(&self, path: &Path, durable: bool) -> Result {
        let attempt = || {
            let mut file = File::create(path)?;
            file.write_all(&encode(self)?)?;
            if durable { file.sync_data() } else { Ok(()) }
        };
        attempt().on_file("write", path)
    }

    pub fn read(path: &Path) -> Result<Self> {
        let bytes = fs::read(path).map_err(|cause| RunError::of_reading(path, cause))?;
        decode(&bytes).map_err(|cause| match cause {
            StateError::Format(_) => {
                RunError::new(ErrorKind::Format, format!("{} {cause}", path.display()))
            }
            _ => RunError::unreadable(path, cause),
        })
    }
}
