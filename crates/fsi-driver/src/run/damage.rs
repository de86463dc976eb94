//! Noticing frames that were removed, emptied or cut short.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Seek, SeekFrom};
use std::path::Path;

/// Ends every ParaView file, but for a line break.
const LAST_TAG: &[u8] = b"</VTKFile>";

/// Whether the frame's file at `path`, or a piece that it names, is missing or lacks its end.
///
/// Unlike a recorded size, this also finds a file that a power cut has left full of zeros.
pub(super) fn is_lost(path: &Path) -> bool {
    match is_whole(path) {
        Ok(is_whole) => !is_whole,
        // A file that the system refuses may be sound.
        Err(error) => error.kind() != ErrorKind::PermissionDenied,
    }
}

fn is_whole(path: &Path) -> io::Result<bool> {
    if !has_its_end(path)? {
        return Ok(false);
    }
    if path.extension().is_some_and(|ending| ending == "pvtr") {
        let index = fs::read_to_string(path)?;
        for piece in index.split(" Source=\"").skip(1).filter_map(|rest| rest.split('"').next()) {
            if !has_its_end(&path.with_file_name(piece))? {
                return Ok(false);
            }
        }
    }
    Ok(true)
}

fn has_its_end(path: &Path) -> io::Result<bool> {
    let (mut file, mut tail) = (File::open(path)?, [0; 2 * LAST_TAG.len()]);
    let start = file.metadata()?.len().saturating_sub(tail.len() as u64);
    file.seek(SeekFrom::Start(start))?;
    file.read_exact(&mut tail)?;
    Ok(tail.trim_ascii_end().ends_with(LAST_TAG))
}
