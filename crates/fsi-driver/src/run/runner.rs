//! A run from its start, or its checkpoint, to its end.

use std::ops::ControlFlow;
use std::time::{Duration, Instant};

use fsi_case::{Case, WallModel};

use super::checkpoint::{Checkpoints, Progress};
use super::clock::{Clock, Task};
use super::error::{ErrorKind, Result, RunError};
use super::folder::{self, Lock};
use super::options::{Existing, Options};
use super::recorder::{Recorder, holds_results};
use super::summary::{Status, Summary};
use super::team::Team;
use crate::Simulation;

/// How stale `summary.json` and the tables may be.
const REFRESH_INTERVAL: Duration = Duration::from_secs(2);

/// A [`Simulation`] with its output folder, which it keeps other runs out of.
pub struct Run<'a> {
    case: &'a Case,
    /// A resumed run may keep others than the case's.
    walls: WallModel,
    options: &'a Options,
    simulation: Simulation,
    recorder: Recorder<'a>,
    checkpoints: Checkpoints<'a>,
    clock: Clock,
    warnings: Vec<String>,
    /// The summary at the checkpoint that the run went on from.
    earlier: Option<Summary>,
    /// The step count in the last checkpoint that holds the gas.
    saved_at: Option<u64>,
    _lock: Option<Lock>,
}

impl<'a> Run<'a> {
    /// Sets the case up at time 0 or at its checkpoint, and makes the folder ready.
    ///
    /// Earlier results are not touched until all that could refuse the run has been checked.
    pub fn open(case: &'a Case, options: &'a Options) -> Result<Self> {
        let began = options.began.unwrap_or_else(Instant::now);
        let (folder, ranks) = (options.folder.as_path(), &options.ranks);
        let mut warnings = Vec::new();
        let lock = ranks.agree(if ranks.leads() { folder::lock(folder) } else { Ok(None) })?;
        if ranks.leads() && lock.is_none() {
            warnings
                .push("the file system has no locks to keep other runs out of the folder".into());
        }
        let mut checkpoints = Checkpoints::find(case, folder, ranks)?;
        let is_used = !checkpoints.is_empty() || ranks.share(|| holds_results(folder))?;
        let checkpoint = match options.existing {
            Existing::Refuse if is_used => {
                let message = format!("{} already holds results", folder.display());
                return Err(RunError::new(ErrorKind::Exists, message));
            }
            Existing::Resume if is_used => Some(checkpoints.newest(&mut warnings)?),
            _ => None,
        };

        let simulated = checkpoints.case_for(checkpoint.as_ref());
        let (walls, known) = (simulated.numerics().walls, case.warnings().len());
        warnings.extend(simulated.warnings()[known..].iter().map(ToString::to_string));
        let simulation = Simulation::on_ranks(simulated, ranks.clone()).map_err(|error| {
            let kind = if error.is_out_of_memory() { ErrorKind::Memory } else { ErrorKind::Case };
            RunError::new(kind, error)
        });
        let mut simulation = ranks.agree(simulation)?;
        let progress = match checkpoint {
            Some(checkpoint) => checkpoints.restore(checkpoint, &mut simulation)?,
            None => checkpoints.begin().map(|()| None)?,
        };
        let (ledger, earlier) =
            progress.map(|progress| (progress.ledger, progress.summary)).unzip();
        let mut run = Self {
            recorder: Recorder::open(
                case,
                folder,
                ranks,
                ledger.unwrap_or_default(),
                &mut warnings,
            )?,
            saved_at: earlier.is_some().then_some(simulation.steps()),
            clock: Clock::after_set_up(began),
            _lock: lock,
            case,
            walls,
            options,
            simulation,
            checkpoints,
            warnings,
            earlier,
        };
        if run.earlier.is_some() {
            // The next checkpoint may be unsynced, and leaves only this one to fall back on.
            run.recorder.sync()?;
            run.checkpoints.sync_latest()?;
        }
        run.publish(Status::Running, None).map(|_| run)
    }

    /// The simulation as it stands.
    pub fn simulation(&self) -> &Simulation {
        &self.simulation
    }

    /// Mishaps that opening got over, such as a damaged checkpoint, and flaws that this or an
    /// earlier restart has left in the results, such as a moved probe. Rank 0 has them all.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Steps to the end time or the limit on steps, writing the output and a last checkpoint.
    pub fn finish(self) -> Result<Summary> {
        self.finish_with(|_| ControlFlow::Continue(()))
    }

    /// Like [`Self::finish`], but calls `before_step` before each step. It may read the simulation
    /// and set loads, but not step it. If it breaks on any rank, the run ends as interrupted.
    ///
    /// After a breakdown the folder holds the last good state as its last frame.
    pub fn finish_with(
        mut self,
        before_step: impl FnMut(&mut Simulation) -> ControlFlow<()>,
    ) -> Result<Summary> {
        self.run(before_step).inspect_err(|error| {
            let broke_down = error.kind() == ErrorKind::Breakdown;
            // The first error is the one to report, whatever else fails after it.
            let _ = self.recorder.flush();
            let _ = self
                .publish(if broke_down { Status::Breakdown } else { Status::Failed }, Some(error));
        })
    }

    fn run(
        &mut self,
        mut before_step: impl FnMut(&mut Simulation) -> ControlFlow<()>,
    ) -> Result<Summary> {
        if self.earlier.is_none() {
            self.recorder.observe(&self.simulation, true, &mut self.clock)?;
        }
        let (mut saved, mut refreshed) = (Instant::now(), Instant::now());
        let status = loop {
            if self.simulation.is_finished() {
                break Status::Done;
            }
            if self.options.max_steps.is_some_and(|most| self.simulation.steps() >= most) {
                break Status::Stopped;
            }
            let [stop, save, refresh] = self.options.ranks.any([
                before_step(&mut self.simulation).is_break(),
                saved.elapsed() >= self.case.output().checkpoint_interval,
                refreshed.elapsed() >= REFRESH_INTERVAL,
            ]);
            if stop {
                break Status::Interrupted;
            }
            if save {
                self.save(true)?;
                saved = Instant::now();
            }
            if refresh {
                self.recorder.flush()?;
                self.publish(Status::Running, None)?;
                refreshed = Instant::now();
            }
            self.step()?;
        };
        // A signal may come from a machine that is going down. Otherwise there is no need to wait
        // for the disk: the checkpoint before this one is kept.
        self.save(status == Status::Interrupted)?;
        self.recorder.close(&self.simulation, false, &mut self.clock)?;
        self.publish(status, None)
    }

    fn step(&mut self) -> Result {
        let horizon = self.recorder.horizon(self.simulation.time());
        let Err(breakdown) = self.simulation.step_towards(horizon) else {
            let on_mark = self.simulation.time() == horizon;
            return self.recorder.observe(&self.simulation, on_mark, &mut self.clock);
        };
        let sequel = match self.recorder.close(&self.simulation, true, &mut self.clock) {
            Ok(()) => "the last frame of flow.pvd holds the last good state".into(),
            Err(error) => error.to_string(),
        };
        Err(RunError::new(ErrorKind::Breakdown, format!("{breakdown}; {sequel}")))
    }

    fn save(&mut self, durable: bool) -> Result {
        let steps = self.simulation.steps();
        if self.saved_at.replace(steps) == Some(steps) {
            return Ok(());
        }
        let summary = self.summary();
        self.clock.time(Task::Checkpoints, || {
            let (snapshot, ledger) = (self.simulation.snapshot(), self.recorder.settle(durable)?);
            self.checkpoints.save(&self.simulation, Progress { snapshot, ledger, summary }, durable)
        })
    }

    fn summary(&self) -> Summary {
        let mut summary = Summary::of(self.case, &self.simulation, &self.clock);
        summary.walls = format!("{:?}", self.walls);
        summary.wall_mass = self.recorder.wall_mass();
        summary.warnings.extend_from_slice(&self.warnings);
        summary.warnings.extend_from_slice(self.recorder.doubts());
        if let Some(earlier) = &self.earlier {
            summary.add_costs(earlier);
        }
        summary
    }

    fn publish(&self, status: Status, error: Option<&RunError>) -> Result<Summary> {
        let summary = Summary { status, message: error.map(ToString::to_string), ..self.summary() };
        self.options.ranks.lead(|| summary.write(&self.options.folder)).map(|()| summary)
    }
}
