//! The file that describes a checkpoint, and holds all of it but the gas.
//!
//! It is [`MAGIC`], the format as a `u32`, a [`State`] in MessagePack with named fields, and the
//! CRC-32 of all that. Both numbers are little-endian.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;

use fsi_case::Identity;
use serde::{Deserialize, Serialize};

use super::gas::Part;
use crate::Snapshot;
use crate::run::error::{ErrorKind, OnFile, Result, RunError};
use crate::run::recorder::Ledger;
use crate::run::summary::Summary;

const MAGIC: &[u8] = b"phield checkpoint\n";
const FORMAT: u32 = 1;
const DEEPEST_NESTING: usize = 32;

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
            let mut bytes = [MAGIC, &FORMAT.to_le_bytes()].concat();
            rmp_serde::encode::write_named(&mut bytes, self).map_err(io::Error::other)?;
            bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
            let mut file = File::create(path)?;
            file.write_all(&bytes)?;
            if durable { file.sync_data() } else { Ok(()) }
        };
        attempt().on_file("write", path)
    }

    pub fn read(path: &Path) -> Result<Self> {
        let bytes = fs::read(path).map_err(|cause| RunError::of_reading(path, cause))?;
        let intact = bytes
            .split_last_chunk()
            .filter(|(body, checksum)| crc32fast::hash(body).to_le_bytes() == **checksum)
            .and_then(|(body, _)| body.strip_prefix(MAGIC)?.split_first_chunk());
        let (&format, body) =
            intact.ok_or_else(|| RunError::unreadable(path, "its checksum is wrong"))?;
        let format = u32::from_le_bytes(format);
        if format != FORMAT {
            let path = path.display();
            let message =
                format!("{path} has format {format}, but this version reads only {FORMAT}");
            return Err(RunError::new(ErrorKind::Format, message));
        }
        let mut decoder = rmp_serde::Deserializer::from_read_ref(body);
        decoder.set_max_depth(DEEPEST_NESTING);
        Self::deserialize(&mut decoder).map_err(|cause| RunError::unreadable(path, cause))
    }
}
