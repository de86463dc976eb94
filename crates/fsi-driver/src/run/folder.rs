//! The names in an output folder, and safe ways to change its files.

use std::fs::{self, File, TryLockError};
use std::io;
use std::io::ErrorKind::{NotADirectory, NotFound, PermissionDenied};
use std::path::{Path, PathBuf};

use super::error::{ErrorKind, OnFile, Result, RunError};

/// Ends the name of whatever is still being written.
const DRAFT: &str = ".part";
const LOCK: &str = ".lock";

pub(super) const FLOW: Shelf = Shelf { name: "flow", endings: &[".vtr", ".pvtr"] };
pub(super) const BODIES: Shelf = Shelf { name: "bodies", endings: &[".vtp"] };
pub(super) const PREVIEWS: Shelf = Shelf { name: "preview", endings: &[".bin"] };
pub(super) const CHECKPOINTS: Shelf =
    Shelf { name: io_checkpoint::internal::SHELF, endings: &[""] };

/// A subfolder of numbered entries, such as `flow/0012.vtr` and its piece `flow/0012-3.vtr`.
/// Anything else in it is not the run's.
#[derive(Clone, Copy)]
pub(super) struct Shelf {
    pub name: &'static str,
    endings: &'static [&'static str],
}

pub(super) struct Entry {
    pub number: usize,
    /// The rank that wrote it.
    pub rank: usize,
    pub path: PathBuf,
}

impl Entry {
    pub fn is_draft(&self) -> bool {
        self.path.as_os_str().as_encoded_bytes().ends_with(DRAFT.as_bytes())
    }
}

impl Shelf {
    /// The path of an entry from the output folder.
    pub fn entry(self, number: usize, ending: &str) -> String {
        format!("{}/{number:04}{ending}", self.name)
    }

    /// The run's entries, drafts included, in ascending order.
    pub fn list(self, folder: &Path) -> Result<Vec<Entry>> {
        let shelf = folder.join(self.name);
        let listing = match fs::read_dir(&shelf) {
            Err(error) if matches!(error.kind(), NotFound | NotADirectory) => return Ok(Vec::new()),
            listing => listing.on_file("list", &shelf)?,
        };
        let mut entries = Vec::new();
        for entry in listing {
            let entry = entry.on_file("list", &shelf)?;
            let found = entry.file_name().to_str().and_then(|name| self.number_and_rank(name));
            entries.extend(found.map(|(number, rank)| Entry { number, rank, path: entry.path() }));
        }
        entries.sort_by_key(|entry| entry.number);
        Ok(entries)
    }

    fn number_and_rank(self, name: &str) -> Option<(usize, usize)> {
        let is_number = |text: &str| !text.is_empty() && text.bytes().all(|b| b.is_ascii_digit());
        let name = name.strip_suffix(DRAFT).unwrap_or(name);
        let stem = self.endings.iter().find_map(|ending| name.strip_suffix(ending))?;
        let (digits, rank) = match stem.split_once('-') {
            Some(parts) if self.name == FLOW.name => parts,
            _ => (stem, "0"),
        };
        let number: u32 = digits.parse().ok()?;
        (format!("{number:04}") == digits && is_number(rank))
            .then_some((number as usize, rank.parse().ok()?))
    }

    /// Syncs the `chosen` entries, and then the shelf that names them.
    pub fn sync(self, folder: &Path, chosen: impl Fn(&Entry) -> bool) -> Result {
        let mut entries = self.list(folder)?.into_iter().filter(chosen);
        entries.try_for_each(|entry| sync(&entry.path))?;
        sync_names(&folder.join(self.name));
        Ok(())
    }

    /// Removes the entries from the number `first` on.
    pub fn remove_from(self, folder: &Path, first: usize) -> Result {
        let entries = self.list(folder)?;
        let mut later = entries.iter().rev().filter(|entry| entry.number >= first);
        later.try_for_each(|entry| remove(&entry.path))?;
        // This fails, as it should, unless the shelf is empty.
        let _ = fs::remove_dir(folder.join(self.name));
        Ok(())
    }
}

/// Keeps other runs out of a folder.
pub(super) struct Lock(File);

impl Drop for Lock {
    /// Closing the file is not enough: a process that another thread is starting shares it.
    fn drop(&mut self) {
        let _ = self.0.unlock();
    }
}

/// Creates `folder`, and keeps other runs out of it while the result is held. The system lets go
/// of the lock however the process ends. `None` if the file system has no locks.
pub(super) fn lock(folder: &Path) -> Result<Option<Lock>> {
    fs::create_dir_all(folder).on_file("create", folder)?;
    let path = folder.join(LOCK);
    let file = File::options().create(true).append(true).open(&path).on_file("write in", folder)?;
    match file.try_lock() {
        Ok(()) => Ok(Some(Lock(file))),
        Err(TryLockError::Error(_)) => Ok(None),
        Err(TryLockError::WouldBlock) => {
            let message = format!("another run is writing to {}", folder.display());
            Err(RunError::new(ErrorKind::Busy, message))
        }
    }
}

/// The name under which `path` is written until it is complete.
pub(super) fn draft_of(path: &Path) -> PathBuf {
    let mut draft = path.as_os_str().to_owned();
    draft.push(DRAFT);
    draft.into()
}

/// Writes a file so that a reader finds either all of the old one or all of the new.
pub(super) fn replace<E: From<io::Error> + std::fmt::Display>(
    path: &Path,
    write: impl FnOnce(&mut File) -> Result<(), E>,
) -> Result {
    let draft = draft_of(path);
    let attempt = || {
        path.parent().map_or(Ok(()), fs::create_dir_all)?;
        write(&mut File::create(&draft)?)?;
        Ok(fs::rename(&draft, path)?)
    };
    attempt().inspect_err(|_: &E| _ = fs::remove_file(&draft)).on_file("write", path)
}

/// Waits until a file would outlast a power cut, unless someone has removed or locked it away.
pub(super) fn sync(path: &Path) -> Result {
    // Windows syncs only what is open for writing.
    match File::options().read(true).write(cfg!(windows)).open(path) {
        Err(error) if matches!(error.kind(), NotFound | PermissionDenied) => Ok(()),
        file => file.and_then(|file| file.sync_data()).on_file("write", path),
    }
}

/// Waits until the names in `folder` would outlast a power cut, on systems that can sync a folder.
pub(super) fn sync_names(folder: &Path) {
    let _ = File::open(folder).and_then(|folder| folder.sync_all());
}

/// Removes a file, if it is there.
pub(super) fn remove(path: &Path) -> Result {
    match fs::remove_file(path) {
        Err(error) if error.kind() == NotFound => Ok(()),
        outcome => outcome.on_file("remove", path),
    }
}
