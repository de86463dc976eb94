//! Checkpoints: `checkpoint/0007/` holds `state` and a file `gas-<rank>` from each rank.
//!
//! A checkpoint gets its name only once it is complete, and the one before it is kept. That one is
//! always synced, unless it is the start: either when it was written, or when a run resumed from it.

mod state;

use std::borrow::Cow;
use std::fs;
use std::path::{Path, PathBuf};

use fsi_case::{Case, Precision};
use gas_flow::Ranks;
use io_checkpoint::internal::{GAS, NodeValues, Packing, Part, STATE, gas_file};

pub(super) use self::state::Progress;
use self::state::State;
use super::error::{ErrorKind, OnFile, Result, RunError};
use super::folder::{self, CHECKPOINTS};
use super::team::Team;
use crate::Simulation;

/// Further changes to a case are only counted.
const MOST_CHANGES_NAMED: usize = 10;

/// The checkpoints of one output folder. All methods are collective.
pub(super) struct Checkpoints<'a> {
    /// With the scheme of the checkpoint that the run goes on from.
    case: Cow<'a, Case>,
    folder: &'a Path,
    ranks: Ranks,
    /// The complete ones that were found, in ascending order.
    found: Vec<usize>,
    /// The one that the run goes on from, or wrote last.
    latest: Option<usize>,
}

/// A checkpoint that has passed its checks.
pub(super) struct Checkpoint {
    number: usize,
    path: PathBuf,
    state: State,
}

impl<'a> Checkpoints<'a> {
    pub fn find(case: &'a Case, folder: &'a Path, ranks: &Ranks) -> Result<Self> {
        let found = ranks.share(|| {
            let entries = CHECKPOINTS.list(folder)?.into_iter();
            Ok(entries.filter(|entry| !entry.is_draft()).map(|entry| entry.number).collect())
        })?;
        Ok(Self { case: Cow::Borrowed(case), folder, ranks: ranks.clone(), found, latest: None })
    }

    pub fn is_empty(&self) -> bool {
        self.found.is_empty()
    }

    /// The newest sound checkpoint, with a warning for each that is passed over.
    pub fn newest(&self, warnings: &mut Vec<String>) -> Result<Checkpoint> {
        let mut faults = Vec::new();
        for &number in self.found.iter().rev() {
            match self.ranks.agree(self.examine(number)) {
                Ok(checkpoint) => {
                    let warn = |fault| format!("passed over a damaged checkpoint: {fault}");
                    warnings.extend(faults.iter().map(warn));
                    return Ok(checkpoint);
                }
                Err(error) if error.kind() == ErrorKind::Unreadable => {
                    faults.push(error.to_string())
                }
                Err(error) => return Err(error),
            }
        }
        let folder = self.folder.display();
        let message = if faults.is_empty() {
            format!("{folder} holds results, but no checkpoint to resume from")
        } else {
            format!("every checkpoint in {folder} is damaged:\n  {}", faults.join("\n  "))
        };
        Err(RunError::new(ErrorKind::Unreadable, message))
    }

    /// Checks the case, and this rank's share of the files.
    fn examine(&self, number: usize) -> Result<Checkpoint> {
        let path = self.path(number);
        let state = State::read(&path.join(STATE))?;
        self.compare(&state)?;
        if state.progress.is_some() && !Part::tile(&state.parts, self.case.grid().block()) {
            return Err(RunError::unreadable(&path, "its parts do not make up the grid"));
        }
        let share = state.parts.iter().enumerate().skip(self.ranks.rank());
        for (rank, part) in share.step_by(self.ranks.count()) {
            let file = gas_file(&path, rank);
            part.verify(&file).map_err(|cause| RunError::of_reading(&file, cause))?;
        }
        Ok(Checkpoint { number, path, state })
    }

    fn compare(&self, state: &State) -> Result {
        let changes = self.case.resuming(&state.identity).identity().changes_since(&state.identity);
        let mut lines: Vec<_> =
            changes.iter().take(MOST_CHANGES_NAMED).map(ToString::to_string).collect();
        if changes.len() > lines.len() {
            lines.push(format!("and {} more", changes.len() - lines.len()));
        }
        let time = state.progress.as_ref().map_or(0.0, |progress| progress.snapshot.time());
        let end = self.case.end_time();
        if end < time {
            lines.push(format!("end_time is now {end}, but the run has reached {time}"));
        }
        if lines.is_empty() {
            return Ok(());
        }
        let (folder, lines) = (self.folder.display(), lines.join("\n  "));
        let message = format!("cannot resume {folder}, because the case has changed:\n  {lines}");
        Err(RunError::new(ErrorKind::Changed, message))
    }

    /// The case to simulate, from the start or else from `checkpoint`.
    pub fn case_for(&mut self, checkpoint: Option<&Checkpoint>) -> &Case {
        let resumed = checkpoint.map(|checkpoint| self.case.resuming(&checkpoint.state.identity));
        if let Some(Cow::Owned(case)) = resumed {
            self.case = Cow::Owned(case);
        }
        &self.case
    }

    /// Takes `simulation` from its start to `checkpoint`, and removes the damaged ones after it.
    pub fn restore(
        &mut self,
        Checkpoint { number, path, state }: Checkpoint,
        simulation: &mut Simulation,
    ) -> Result<Option<Progress>> {
        if let Some(Progress { snapshot, .. }) = &state.progress {
            let restored = simulation.restore(snapshot.clone());
            self.ranks.agree(restored.map_err(|cause| RunError::unreadable(&path, cause)))?;
            let (packing, own) = (self.packing(), simulation.block());
            let parts = state.parts.iter().enumerate();
            let mut wanted = parts.filter(|(_, part)| !part.block().intersection(&own).is_empty());
            self.ranks.agree(wanted.try_for_each(|(rank, part)| {
                let file = gas_file(&path, rank);
                let loaded = part.load(&file, &packing, |node, values| {
                    if let Some([density, x, y, z, energy, constituents @ ..]) = values {
                        simulation.set_conserved(node, [density, x, y, z, energy]);
                        simulation.set_constituents(node, constituents);
                    }
                    values.is_some() || simulation.conserved(node).is_none()
                });
                loaded.map_err(|cause| RunError::of_reading(&file, cause))
            }))?;
        }
        self.latest = Some(number);
        self.ranks.lead(|| self.remove_unless(|other| other <= number))?;
        Ok(state.progress)
    }

    /// Makes the checkpoint that the run goes on from outlast a power cut.
    pub fn sync_latest(&self) -> Result {
        let Some(path) = self.latest.map(|number| self.path(number)) else { return Ok(()) };
        self.ranks.lead(|| {
            own_files(&path).try_for_each(|file| folder::sync(&file))?;
            sync_names(&path);
            Ok(())
        })
    }

    /// Marks the start of a new run, in place of all checkpoints so far. A run that is killed before
    /// its first true checkpoint is resumed from this one.
    pub fn begin(&mut self) -> Result {
        self.add(None, false, |_| Ok(Vec::new()))
    }

    /// Saves `simulation`; if `durable`, so that the checkpoint would outlast a power cut.
    pub fn save(&mut self, simulation: &Simulation, progress: Progress, durable: bool) -> Result {
        let (ranks, packing, is_mixed) =
            (simulation.ranks(), self.packing(), self.case.gases().len() > 0);
        self.add(Some(progress), durable, |draft| {
            let (file, conserved) =
                (gas_file(draft, ranks.rank()), |node| simulation.conserved(node));
            let mixed = |node| {
                NodeValues::try_from(
                    [conserved(node)?, simulation.constituents(node)?].as_flattened(),
                )
                .ok()
            };
            let part = match is_mixed {
                true => Part::write(simulation.block(), mixed, &packing, &file, durable),
                false => Part::write(simulation.block(), conserved, &packing, &file, durable),
            };
            Ok(ranks.gather(ranks.agree(part.on_file("write", &file))?))
        })
    }

    fn add(
        &mut self,
        progress: Option<Progress>,
        durable: bool,
        write_parts: impl FnOnce(&Path) -> Result<Vec<Part>>,
    ) -> Result {
        let number = self.latest.max(self.found.last().copied()).map_or(0, |last| last + 1);
        let path = self.path(number);
        let draft = folder::draft_of(&path);
        let attempt = || {
            self.ranks.lead(|| fs::create_dir_all(&draft).on_file("create", &draft))?;
            let parts = write_parts(&draft)?;
            self.ranks.lead(|| {
                let identity = self.case.identity().clone();
                State { identity, progress, parts }.write(&draft.join(STATE), durable)?;
                fs::rename(&draft, &path).on_file("write", &path)?;
                if durable {
                    sync_names(&path);
                }
                self.remove_unless(|other| other == number || Some(other) == self.latest)
            })
        };
        // On a full disk, give back the room that the draft took.
        attempt().inspect_err(|_| _ = self.ranks.lead(|| empty(&draft)))?;
        self.latest = Some(number);
        Ok(())
    }

    /// Removes all drafts, and the checkpoints that are not to be kept.
    fn remove_unless(&self, keep: impl Fn(usize) -> bool) -> Result {
        let entries = CHECKPOINTS.list(self.folder)?;
        let mut unwanted = entries.iter().filter(|entry| entry.is_draft() || !keep(entry.number));
        unwanted.try_for_each(|entry| empty(&entry.path))
    }

    fn packing(&self) -> Packing {
        Packing::new(
            self.case.grid().dimensions(),
            self.case.numerics().precision == Precision::F32,
            self.case.gases().len(),
        )
    }

    fn path(&self, number: usize) -> PathBuf {
        self.folder.join(CHECKPOINTS.entry(number, ""))
    }
}

/// The files that a run has put into a checkpoint's folder.
fn own_files(checkpoint: &Path) -> impl Iterator<Item = PathBuf> {
    let is_own = |name: &str| {
        name == STATE || name.strip_prefix(GAS).is_some_and(|rank| rank.parse::<u32>().is_ok())
    };
    let entries = fs::read_dir(checkpoint).into_iter().flatten().flatten();
    entries.filter(move |entry| is_own(&entry.file_name().to_string_lossy())).map(|own| own.path())
}

/// Syncs the names of a checkpoint's files, and its own.
fn sync_names(checkpoint: &Path) {
    checkpoint.ancestors().take(2).for_each(folder::sync_names);
}

/// Removes a checkpoint's own files, and then its folder if nothing else is in it.
fn empty(checkpoint: &Path) -> Result {
    own_files(checkpoint).try_for_each(|file| folder::remove(&file))?;
    let _ = fs::remove_dir(checkpoint);
    Ok(())
}
