//! The results of a run: what is written when, and the ledger that lets a restart cut them back.

use std::collections::BTreeSet;
use std::io::Write;
use std::path::Path;

use fsi_case::Case;
use gas_flow::Ranks;
use io_vtk::Series;
use serde::{Deserialize, Serialize};

use super::caveats::Caveats;
use super::clock::{Clock, Task};
use super::error::Result;
use super::folder::{self, BODIES, FLOW, PREVIEWS};
use super::preview::Still;
use super::schedule::{Marks, Moment, Pace};
use super::surfaces::Surfaces;
use super::tables::{Lengths, Sheet, Tables};
use super::team::Team;
use super::{damage, doubts, flow, summary};
use crate::Simulation;

const SERIES: [&str; 2] = ["flow.pvd", "bodies.pvd"];
const REPORT: &str = "report.html";

/// What has been written.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Ledger {
    frames: Vec<Frame>,
    previews: usize,
    /// Only the leading rank knows these.
    lengths: Lengths,
    last_rows: Option<Moment>,
    last_totals: Option<Moment>,
    last_profiles: Option<Moment>,
    last_preview: Option<Moment>,
    /// As of the last totals.
    wall_mass: f64,
    /// The mass of disturbed gas that had left the domain by then.
    #[serde(default)]
    disturbed_outflow: f64,
    #[serde(default)]
    synced: Synced,
    /// Only the leading rank knows these.
    #[serde(default)]
    caveats: Caveats,
}

/// How many of each would outlast a power cut.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
struct Synced {
    frames: usize,
    previews: usize,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Frame {
    time: f64,
    /// Whether several ranks wrote it.
    in_pieces: bool,
}

impl Frame {
    /// Its entry in each of the [`SERIES`].
    fn files(&self, number: usize) -> [String; 2] {
        [flow::file(number, self.in_pieces), BODIES.entry(number, ".vtp")]
    }
}

/// Which records to take of the present state, unless they have been taken.
#[derive(Clone, Copy)]
struct Due {
    rows: bool,
    totals: bool,
    profiles: bool,
    preview: bool,
    frame: bool,
}

/// Whether `folder` holds anything that a run would replace, checkpoints aside.
pub(super) fn holds_results(folder: &Path) -> Result<bool> {
    let files = SERIES.into_iter().chain([REPORT, summary::FILE]);
    let mut found = files.chain(Sheet::ALL.map(Sheet::file)).any(|name| folder.join(name).exists());
    for shelf in [FLOW, BODIES, PREVIEWS] {
        found |= !shelf.list(folder)?.is_empty();
    }
    Ok(found)
}

/// Writes the results. All methods that return a [`Result`] are collective.
pub(super) struct Recorder<'a> {
    case: &'a Case,
    folder: &'a Path,
    ranks: Ranks,
    ledger: Ledger,
    tables: Tables<'a>,
    surfaces: Surfaces<'a>,
    totals: Pace,
    previews: Pace,
    /// Files of earlier frames that are missing or cut short, which the series must not name.
    gone: BTreeSet<String>,
    doubts: Vec<String>,
}

impl<'a> Recorder<'a> {
    /// Goes on from `ledger`, and removes whatever was written after it.
    pub fn open(
        case: &'a Case,
        folder: &'a Path,
        ranks: &Ranks,
        ledger: Ledger,
        warnings: &mut Vec<String>,
    ) -> Result<Self> {
        let mut recorder = Self {
            case,
            folder,
            ranks: ranks.clone(),
            ledger,
            tables: Tables::new(case),
            surfaces: Surfaces::new(case),
            totals: Pace::of_totals(case),
            previews: Pace::of_previews(case, Still::nodes(case.grid())),
            gone: BTreeSet::new(),
            doubts: Vec::new(),
        };
        ranks.lead(|| recorder.cut_back(warnings)).map(|()| recorder)
    }

    fn cut_back(&mut self, warnings: &mut Vec<String>) -> Result {
        let frames = self.ledger.frames.iter().enumerate();
        let files = frames.flat_map(|(number, frame)| frame.files(number));
        self.gone = files.filter(|file| damage::is_lost(&self.folder.join(file))).collect();
        if let Some(first) = self.gone.first() {
            let count = self.gone.len();
            warnings.push(format!(
                "the series leave out {count} of the earlier frames' files as missing or cut short, \
                 first {first}"
            ));
        }
        // The series go first, so that they never name a file that is not there.
        self.write_series()?;
        folder::remove(&self.folder.join(REPORT))?;
        FLOW.remove_from(self.folder, self.ledger.frames.len())?;
        BODIES.remove_from(self.folder, self.ledger.frames.len())?;
        PREVIEWS.remove_from(self.folder, self.ledger.previews)?;
        let shortened = self.tables.open(self.folder, &self.ledger.lengths)?;
        self.ledger.caveats.shortened.extend(shortened);
        self.note_places();
        warnings.extend(self.ledger.caveats.warnings());
        Ok(())
    }

    fn note_places(&mut self) {
        let (output, ledger) = (self.case.output(), &mut self.ledger);
        for probe in &output.probes {
            ledger.caveats.probes.note(&probe.name, &[probe.at], ledger.last_rows);
        }
        for line in &output.lines {
            ledger.caveats.lines.note(&line.name, &line.points, ledger.last_profiles);
        }
    }

    /// The time that the next step must not pass: that of the next frame, or the end.
    pub fn horizon(&self, time: f64) -> f64 {
        let marks = Marks::of_frames(self.case);
        match self.ledger.frames.last() {
            Some(frame) => marks.after(time).max(marks.well_after(frame.time)),
            None => marks.after(time),
        }
    }

    /// Takes the records that are due at the start or after a step.
    pub fn observe(&mut self, simulation: &Simulation, on_mark: bool, clock: &mut Clock) -> Result {
        let (output, now) = (self.case.output(), moment(simulation));
        let frame = on_mark && output.frames > 0;
        let due = Due {
            rows: now.steps.is_multiple_of(output.rows_every),
            totals: frame || self.totals.is_due(self.ledger.last_totals, now),
            profiles: frame,
            preview: frame || self.previews.is_due(self.ledger.last_preview, now),
            frame,
        };
        self.record(simulation, due, clock)
    }

    /// Takes the records that every run ends with, and a frame if asked. A restart from a ledger
    /// taken before this removes them again.
    pub fn close(&mut self, simulation: &Simulation, frame: bool, clock: &mut Clock) -> Result {
        let due = Due { rows: true, totals: true, profiles: true, preview: true, frame };
        self.record(simulation, due, clock)?;
        let Ledger { wall_mass, disturbed_outflow, .. } = self.ledger;
        self.doubts = clock.time(Task::Totals, || {
            doubts::warnings(self.case, simulation, wall_mass, disturbed_outflow)
        });
        self.flush()
    }

    /// Once it is closed, what is in doubt about the results.
    pub fn doubts(&self) -> &[String] {
        &self.doubts
    }

    /// The mass that the gas had gained at bodies' walls when totals were last taken.
    pub fn wall_mass(&self) -> f64 {
        self.ledger.wall_mass
    }

    pub fn flush(&mut self) -> Result {
        self.ranks.agree(self.tables.flush())
    }

    /// Flushes the tables, syncs all results if `durable`, and tells what has been written.
    pub fn settle(&mut self, durable: bool) -> Result<Ledger> {
        self.flush()?;
        if durable {
            self.sync()?;
        }
        Ok(Ledger { lengths: self.tables.lengths(), ..self.ledger.clone() })
    }

    /// Waits until the frames, the previews and the flushed rows would outlast a power cut.
    pub fn sync(&mut self) -> Result {
        self.ranks.agree(if self.ranks.leads() {
            self.sync_shared()
        } else {
            self.sync_pieces()
        })?;
        self.ledger.synced =
            Synced { frames: self.ledger.frames.len(), previews: self.ledger.previews };
        Ok(())
    }

    /// On a cluster, only the machine that wrote a piece can send it to the disk.
    fn sync_pieces(&self) -> Result {
        (self.ledger.synced.frames..self.ledger.frames.len()).try_for_each(|number| {
            folder::sync(&self.folder.join(flow::piece_file(number, self.ranks.rank())))
        })
    }

    /// Syncs all but the other ranks' pieces, so also those of ranks that a restart has dropped.
    fn sync_shared(&self) -> Result {
        let (Synced { frames, previews }, others) = (self.ledger.synced, 1..self.ranks.count());
        for (shelf, first) in [(FLOW, frames), (BODIES, frames), (PREVIEWS, previews)] {
            shelf.sync(self.folder, |entry| {
                entry.number >= first && !others.contains(&entry.rank)
            })?;
        }
        SERIES.into_iter().try_for_each(|name| folder::sync(&self.folder.join(name)))?;
        self.tables.sync()?;
        folder::sync_names(self.folder);
        folder::sync_names(&self.folder.join(".."));
        Ok(())
    }

    fn record(&mut self, simulation: &Simulation, due: Due, clock: &mut Clock) -> Result {
        let now = moment(simulation);
        let claim = |due: bool, last: &mut Option<Moment>| due && last.replace(now) != Some(now);
        if claim(due.rows, &mut self.ledger.last_rows) {
            clock.time(Task::Tables, || self.ranks.agree(self.tables.add_rows(simulation)))?;
        }
        let since = self.ledger.last_totals.map_or(0.0, |last| now.time - last.time);
        if claim(due.totals, &mut self.ledger.last_totals) {
            clock.time(Task::Totals, || self.add_totals(simulation, since))?;
        }
        if claim(due.profiles, &mut self.ledger.last_profiles) {
            clock.time(Task::Tables, || self.ranks.agree(self.tables.add_profiles(simulation)))?;
        }
        if due.frame && self.ledger.frames.last().is_none_or(|frame| frame.time < now.time) {
            clock.time(Task::Frames, || self.add_frame(simulation))?;
        }
        if claim(due.preview, &mut self.ledger.last_preview) {
            clock.time(Task::Previews, || self.add_preview(simulation))?;
        }
        Ok(())
    }

    fn add_totals(&mut self, simulation: &Simulation, since: f64) -> Result {
        if !self.case.bodies().is_empty() {
            self.ledger.disturbed_outflow +=
                since * doubts::disturbed_outflow(self.case, simulation);
        }
        let totals = simulation.totals();
        self.ledger.wall_mass = simulation.wall_mass(&totals);
        self.ranks.agree(self.tables.add_totals(simulation.time(), totals, self.ledger.wall_mass))
    }

    fn add_frame(&mut self, simulation: &Simulation) -> Result {
        let frame = Frame { time: simulation.time(), in_pieces: self.ranks.count() > 1 };
        let number = self.ledger.frames.len();
        let [_, bodies] = frame.files(number);
        flow::write(simulation, self.case, self.folder, number)?;
        self.surfaces.write(simulation, &self.folder.join(bodies))?;
        self.ledger.frames.push(frame);
        self.ranks.lead(|| self.write_series())
    }

    fn add_preview(&mut self, simulation: &Simulation) -> Result {
        let preview = Still::capture(simulation, self.case, &self.surfaces);
        let path = self.folder.join(PREVIEWS.entry(self.ledger.previews, ".bin"));
        self.ledger.previews = self.ledger.previews.saturating_add(1);
        self.ranks.lead(|| folder::replace(&path, |file| file.write_all(&preview.encode())))
    }

    /// Lists the frames for ParaView.
    fn write_series(&self) -> Result {
        for (kind, name) in SERIES.into_iter().enumerate() {
            let path = self.folder.join(name);
            if self.ledger.frames.is_empty() {
                folder::remove(&path)?;
                continue;
            }
            folder::replace(&path, |file| {
                let mut series = Series::new();
                for (number, frame) in self.ledger.frames.iter().enumerate() {
                    let entry = &frame.files(number)[kind];
                    if !self.gone.contains(entry) {
                        series.push(frame.time, entry)?;
                    }
                }
                series.write(file)
            })?;
        }
        Ok(())
    }
}

fn moment(simulation: &Simulation) -> Moment {
    Moment { time: simulation.time(), steps: simulation.steps() }
}
