//! Text as editors on any system save it.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::diagnostic::{Diagnostic, Result};
use crate::limits::MAX_FILE_BYTES;

/// The text of a case file in UTF-8 or UTF-16.
///
/// Other bytes become U+FFFD. They do no harm in a comment, and are refused in a string.
pub(crate) fn read_text(path: &Path) -> Result<String> {
    let (name, bytes) =
        (path.display(), read_bytes(path, MAX_FILE_BYTES, "a case file").map_err(Diagnostic::new)?);
    let text = io_table::internal::decode(&bytes);
    if let Some((before, _)) = text.split_once('\0') {
        let line = before.split('\n').count();
        let message = format!("{name} is not text in UTF-8 or UTF-16: line {line} has a zero byte");
        return Err(Diagnostic::new(message).into());
    }
    Ok(text)
}

/// The contents of a file of some `kind`, which may have `most` bytes.
pub(crate) fn read_bytes(path: &Path, most: usize, kind: &str) -> Result<Vec<u8>, String> {
    let (name, mut bytes) = (path.display(), Vec::new());
    let read = File::open(path).and_then(|file| file.take(most as u64 + 1).read_to_end(&mut bytes));
    match read.map_err(|error| format!("cannot read {name}: {error}"))? {
        length if length > most => {
            Err(format!("{name} is over the limit of {} MiB for {kind}", most >> 20))
        }
        _ => Ok(bytes),
    }
}

/// `text` without byte-order marks, with Unix line ends, and with forward slashes in its paths.
pub(super) fn normalise(text: &str) -> String {
    let text = text.trim_start_matches('\u{FEFF}').trim_end_matches('\u{1A}');
    forward_slashes(&text.replace("\r\n", "\n").replace('\r', "\n")) + "\n"
}

/// RON would read `path: "C:\temp\new.stl"` as holding a tab and a newline, and refuse most other
/// Windows paths, so the backslashes of a `path` are turned before it sees them.
fn forward_slashes(mut rest: &str) -> String {
    let mut turned = String::with_capacity(rest.len());
    while let Some(key) = rest.find("path") {
        let after_key = &rest[key + "path".len()..];
        let quoted = (after_key.trim_start().strip_prefix(':'))
            .and_then(|value| value.trim_start().strip_prefix('"'));
        let (path, after) = quoted.map_or(("", after_key), |quoted| {
            quoted.split_at(quoted.find(['"', '\n']).unwrap_or(quoted.len()))
        });
        turned += &rest[..rest.len() - after.len() - path.len()];
        let properly_escaped = !path.replace(r"\\", "").replace(r"\u{", "").contains('\\');
        turned += &path.replace(if properly_escaped { r"\\" } else { r"\" }, "/");
        rest = after;
    }
    turned + rest
}
