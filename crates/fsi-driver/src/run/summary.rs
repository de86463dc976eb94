//! `summary.json`: how a run stands.

use std::collections::BTreeMap;
use std::fs;
use std::io::Write;
use std::path::Path;

use fsi_case::Case;
use serde::{Deserialize, Serialize};

use super::clock::{Clock, peak_memory};
use super::error::{Result, RunError};
use super::folder;
use crate::Simulation;

pub(super) const FILE: &str = "summary.json";

/// How a run stands or ended, as in `summary.json`.
///
/// Counts and times cover the whole run, across restarts.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Summary {
    /// Whether the run goes on, or why it does not.
    pub status: Status,
    /// What went wrong, if anything did.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub message: Option<String>,
    /// The case's title.
    pub title: String,
    /// The version of the solver.
    pub version: String,
    /// The scheme, as a case names it.
    pub scheme: String,
    /// The model of the walls, as a case names it.
    pub walls: String,
    /// The names of the gases beside the ambient one.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub gases: Vec<String>,
    /// The simulated time.
    pub time: f64,
    /// The simulated time at which the run is done.
    pub end_time: f64,
    /// The steps taken.
    pub steps: u64,
    /// The nodes of the whole grid.
    pub nodes: u64,
    /// The nodes along each of the grid's axes.
    pub cells: Vec<usize>,
    /// The low and the high end of each of the grid's axes.
    pub bounds: Vec<[f64; 2]>,
    /// The number of bodies.
    pub bodies: usize,
    /// The threads of each process.
    pub threads: usize,
    /// The number of processes.
    pub ranks: usize,
    /// The wall-clock time so far.
    pub wall_seconds: f64,
    /// Where rank 0 spent that time, by phase.
    pub seconds: BTreeMap<String, f64>,
    /// The face fluxes that were limited to keep density and pressure positive.
    pub limited_faces: u64,
    /// The steps that failed and were taken again in smaller parts.
    pub retried_steps: u64,
    /// The mass that the gas gained, or lost if negative, at the walls of bodies.
    pub wall_mass: f64,
    /// The most memory that any one process has held, where the system tells it.
    pub peak_memory_bytes: Option<u64>,
    /// What the ranks have sent each other.
    pub traffic: Traffic,
    /// Doubts about the case and its results, and mishaps that the run got over.
    pub warnings: Vec<String>,
}

/// Whether a run goes on, or why it does not.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Status {
    /// It goes on, or was killed.
    #[default]
    Running,
    /// It reached the end time.
    Done,
    /// It reached the limit on steps.
    Stopped,
    /// It was asked to stop.
    Interrupted,
    /// The solution broke down.
    Breakdown,
    /// Its output could not be written.
    Failed,
}

/// What the busiest rank has sent.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Traffic {
    /// Messages to its neighbours.
    pub messages: u64,
    /// The bytes of those messages.
    pub bytes: u64,
    /// Operations that all ranks take part in.
    pub collectives: u64,
}

impl Summary {
    /// The summary of the run in `folder`, finished or not.
    pub fn read(folder: impl AsRef<Path>) -> Result<Self> {
        let path = folder.as_ref().join(FILE);
        let text = fs::read(&path).map_err(|cause| RunError::unreadable(&path, cause))?;
        serde_json::from_slice(&text).map_err(|cause| RunError::unreadable(&path, cause))
    }

    /// A running `simulation`, with the costs of this process's lifetime only. Collective.
    pub(super) fn of(case: &Case, simulation: &Simulation, clock: &Clock) -> Self {
        let (ranks, statistics) = (simulation.ranks(), simulation.statistics());
        let (axes, seconds) = (case.grid().axes(), clock.phases(statistics.seconds));
        let gas_flow::Traffic { messages, bytes, collectives, .. } = ranks.traffic();
        let mut most = [messages, bytes, collectives, peak_memory().unwrap_or(0)].map(|n| n as f64);
        ranks.max(&mut most);
        let [messages, bytes, collectives, peak] = most.map(|count| count as u64);
        Self {
            title: case.title().into(),
            version: env!("CARGO_PKG_VERSION").into(),
            gases: case.gases().map(|(name, _)| name.into()).collect(),
            scheme: format!("{:?}", simulation.flow().scheme()),
            time: simulation.time(),
            end_time: case.end_time(),
            steps: simulation.steps(),
            nodes: case.grid().block().len() as u64,
            cells: axes.iter().map(|axis| axis.cells()).collect(),
            bounds: axes.iter().map(|axis| axis.bounds()).collect(),
            bodies: case.bodies().len(),
            threads: rayon::current_num_threads(),
            ranks: ranks.count(),
            wall_seconds: seconds.values().sum(),
            seconds,
            limited_faces: statistics.limited_faces,
            retried_steps: statistics.retried_steps,
            peak_memory_bytes: (peak > 0).then_some(peak),
            traffic: Traffic { messages, bytes, collectives },
            warnings: case.warnings().iter().map(ToString::to_string).collect(),
            ..Self::default()
        }
    }

    /// Adds what the run had cost before it was resumed.
    pub(super) fn add_costs(&mut self, earlier: &Self) {
        self.wall_seconds += earlier.wall_seconds;
        for (phase, seconds) in &earlier.seconds {
            *self.seconds.entry(phase.clone()).or_default() += seconds;
        }
        self.peak_memory_bytes = self.peak_memory_bytes.max(earlier.peak_memory_bytes);
        let (now, then) = (self.traffic, earlier.traffic);
        self.traffic = Traffic {
            messages: now.messages.saturating_add(then.messages),
            bytes: now.bytes.saturating_add(then.bytes),
            collectives: now.collectives.saturating_add(then.collectives),
        };
    }

    pub(super) fn write(&self, folder: &Path) -> Result {
        folder::replace(&folder.join(FILE), |file| {
            file.write_all((serde_json::to_string_pretty(self)? + "\n").as_bytes())
        })
    }
}
