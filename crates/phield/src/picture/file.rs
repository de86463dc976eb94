//! Saving pictures and pages.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

/// Writes a file and any folders above it. A reader finds all of the old file or all of the new.
pub fn save(
    path: &Path,
    write: impl FnOnce(&mut BufWriter<File>) -> io::Result<()>,
) -> Result<(), String> {
    // A run and `phield report` may both be at it, so each has its own draft.
    let draft = path.with_added_extension(format!("{}.part", std::process::id()));
    let attempt = || {
        path.parent().map_or(Ok(()), fs::create_dir_all)?;
        let mut file = BufWriter::new(File::create(&draft)?);
        write(&mut file)?;
        file.flush()?;
        drop(file);
        fs::rename(&draft, path)
    };
    attempt().map_err(|cause| {
        let _ = fs::remove_file(&draft);
        format!("cannot write {}: {cause}", path.display())
    })
}

/// A parser for an argument that names a file to write. It keeps a slip from replacing a case.
pub fn ending_in(ending: &'static str) -> impl Fn(&str) -> Result<PathBuf, String> + Clone {
    move |text| match Path::new(text).extension() {
        Some(found) if found.eq_ignore_ascii_case(ending) => Ok(text.into()),
        _ => Err(format!("expected a name that ends in .{ending}")),
    }
}
