//! Files that a case names.

use std::path::{Path, PathBuf};

use super::Value;
use crate::diagnostic::{Result, nearest};

impl Value<'_> {
    /// The path that this value gives from the case's `folder`.
    pub fn path_from(self, folder: &Path) -> Result<PathBuf> {
        Ok(folder.join(self.text()?.replace('\\', "/")))
    }

    /// Likewise for a file that must exist. A pipe or a device might never end.
    pub fn file_in(self, folder: &Path) -> Result<PathBuf> {
        let path = self.path_from(folder)?;
        let error = match path.metadata() {
            Ok(found) if found.is_file() => return Ok(path),
            Ok(_) => return Err(self.error(format!("{} is not a file", path.display()))),
            Err(error) => self.error(format!("cannot read {}: {error}", path.display())),
        };
        Err(match likeliest_neighbour(&path) {
            Some(name) => error.help(format!("did you mean `{name}`?")),
            None => error.help("a path starts from the folder of the case file"),
        })
    }
}

/// The name of another file beside `path` that it may be a slip for.
fn likeliest_neighbour(path: &Path) -> Option<String> {
    let folder = Path::new(".").join(path.parent().unwrap_or(path));
    let mut neighbours: Vec<_> = (folder.read_dir().into_iter().flatten().flatten())
        .filter_map(|entry| entry.file_name().into_string().ok())
        .filter(|name| !name.to_lowercase().ends_with(".ron"))
        .collect();
    neighbours.sort();
    let wanted = path.file_name().unwrap_or_default().to_string_lossy();
    nearest(&wanted, neighbours.iter().map(String::as_str)).map(String::from)
}
