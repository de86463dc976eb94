//! Where the wall-clock time and the memory go.

use std::collections::BTreeMap;
use std::fs;
use std::time::Instant;

use crate::Phases;

/// The work of a run besides its steps.
#[derive(Clone, Copy)]
pub(super) enum Task {
    SetUp,
    Frames,
    Tables,
    Totals,
    Previews,
    Checkpoints,
}

const TASKS: [&str; 6] = ["set_up", "frames", "tables", "totals", "previews", "checkpoints"];

pub(super) struct Clock {
    began: Instant,
    seconds: [f64; TASKS.len()],
}

impl Clock {
    /// A clock on which all the time since `began` has gone into setting up.
    pub fn after_set_up(began: Instant) -> Self {
        let mut seconds = [0.0; TASKS.len()];
        seconds[Task::SetUp as usize] = began.elapsed().as_secs_f64();
        Self { began, seconds }
    }

    pub fn time<R>(&mut self, task: Task, work: impl FnOnce() -> R) -> R {
        let began = Instant::now();
        let result = work();
        self.seconds[task as usize] += began.elapsed().as_secs_f64();
        result
    }

    /// The seconds so far by phase. They add up to the wall-clock time.
    pub fn phases(&self, of_steps: Phases) -> BTreeMap<String, f64> {
        let Phases { gas, remap, ghosts, forces, contacts } = of_steps;
        let names = ["gas", "remap", "ghosts", "forces", "contacts"].into_iter().chain(TASKS);
        let seconds = [gas, remap, ghosts, forces, contacts].into_iter().chain(self.seconds);
        let other = self.began.elapsed().as_secs_f64() - seconds.clone().sum::<f64>();
        let phases = names.zip(seconds).chain([("other", other.max(0.0))]);
        phases.map(|(name, seconds)| (name.into(), seconds)).collect()
    }
}

/// The most bytes that this process has held. Only Linux tells.
pub(super) fn peak_memory() -> Option<u64> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(line.split_whitespace().next()?.parse::<u64>().ok()? << 10)
}
