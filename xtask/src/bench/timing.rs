//! Timed runs of the command.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use anyhow::{Result, ensure};
use serde::Deserialize;

use crate::Phield;

pub struct Stopwatch {
    pub phield: Phield,
    pub folder: PathBuf,
}

/// A run's `summary.json`, and how long the process lived.
#[derive(Deserialize)]
pub struct Timing {
    #[serde(skip)]
    pub wall: f64,
    /// Its processor time, in the kernel too, where the system tells it; and otherwise `wall`.
    #[serde(skip)]
    pub cpu: f64,
    pub steps: f64,
    pub nodes: f64,
    pub cells: Vec<usize>,
    pub seconds: BTreeMap<String, f64>,
    pub peak_memory_bytes: Option<f64>,
    pub traffic: BTreeMap<String, f64>,
}

impl Timing {
    pub fn on_bodies(&self) -> f64 {
        ["remap", "ghosts", "forces", "contacts"].iter().map(|&phase| self.seconds[phase]).sum()
    }

    /// Seconds in steps: no set-up and no output.
    pub fn stepping(&self) -> f64 {
        self.seconds["gas"] + self.on_bodies()
    }

    pub fn per_step(&self) -> f64 {
        self.stepping() / self.steps
    }

    /// Nodes times sweeps. A step has two along each axis.
    pub fn swept(&self) -> f64 {
        2.0 * self.cells.len() as f64 * self.nodes * self.steps
    }
}

impl Stopwatch {
    /// `phield run` on `threads` threads, with `--set` for each of `changes`.
    pub fn command(&self, case: &Path, threads: usize, changes: &[&str]) -> Command {
        let mut command = self.phield.command();
        command.arg("run").arg(case).args([
            "--quiet",
            "--overwrite",
            "--threads",
            &threads.to_string(),
        ]);
        command.args(changes.iter().flat_map(|&change| ["--set", change]));
        command.arg("--out").arg(self.folder.join(case.file_stem().unwrap_or_default()));
        command
    }

    /// Runs a command whose last argument is its output folder.
    pub fn time(command: &mut Command) -> Result<Timing> {
        let out = PathBuf::from(command.get_args().last().unwrap_or_default());
        // Removing old results is no part of the time.
        _ = std::fs::remove_dir_all(&out);
        let (began, used) = (Instant::now(), children_cpu_seconds());
        ensure!(command.status()?.success(), "{command:?} failed");
        let wall = began.elapsed().as_secs_f64();
        let cpu = children_cpu_seconds().zip(used).map_or(wall, |(after, before)| after - before);
        Ok(Timing {
            wall,
            cpu,
            ..serde_json::from_slice(&std::fs::read(out.join("summary.json"))?)?
        })
    }

    /// The median run of each command. They take turns, so that all meet the same noise.
    pub fn compare<const N: usize>(
        rounds: usize,
        mut commands: [Command; N],
    ) -> Result<[Timing; N]> {
        let mut runs: [Vec<Timing>; N] = std::array::from_fn(|_| Vec::new());
        for _ in 0..rounds {
            for (command, runs) in commands.iter_mut().zip(&mut runs) {
                runs.push(Self::time(command)?);
            }
        }
        Ok(runs.map(|mut runs| {
            runs.sort_by(|a, b| a.stepping().total_cmp(&b.stepping()));
            runs.swap_remove(rounds / 2)
        }))
    }
}

/// The processor time of all child processes that have ended.
fn children_cpu_seconds() -> Option<f64> {
    const TICKS_PER_SECOND: f64 = 100.0;
    let status = std::fs::read_to_string("/proc/self/stat").ok()?;
    // These are the 16th and 17th fields, of which the name in brackets is the second.
    let ticks = status.rsplit_once(')')?.1.split_whitespace().skip(13).take(2);
    Some(ticks.map(|count| count.parse::<f64>().ok()).sum::<Option<f64>>()? / TICKS_PER_SECOND)
}
