//! When output is due.
//!
//! All of it follows from simulated time and step counts, never from the clock, so an unbroken run
//! and a resumed one write the same.

use fsi_case::Case;
use serde::{Deserialize, Serialize};

/// Times that differ by less than this part are one time, rounded two ways.
const ROUNDING: f64 = 1e-12;

const PREVIEWS: usize = 40;
/// Previews between frames are this many steps apart if they hold every node of the grid.
const STEPS_PER_FULL_PREVIEW: u64 = 60;
/// Making a file takes about as long as previewing this many nodes.
const NODES_PER_FILE: u64 = 4000;

const TOTALS: usize = 200;
const STEPS_PER_TOTAL: u64 = 25;

/// A point of a run.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Moment {
    pub time: f64,
    pub steps: u64,
}

/// The times that cut a run into equal intervals.
#[derive(Clone, Copy)]
pub(super) struct Marks {
    end: f64,
    intervals: usize,
}

impl Marks {
    pub fn of_frames(case: &Case) -> Self {
        Self { end: case.end_time(), intervals: case.output().frames.max(1) }
    }

    /// About `count` marks, each of these among them.
    fn divided(self, count: usize) -> Self {
        let parts = ((count + self.intervals / 2) / self.intervals).max(1);
        Self { intervals: self.intervals * parts, ..self }
    }

    /// The first mark that is later than `time`, or else the end.
    pub fn after(self, time: f64) -> f64 {
        let mark = |index: usize| self.end * (index as f64 / self.intervals as f64);
        let passed = (time / self.end * self.intervals as f64) as usize;
        (passed..self.intervals).map(mark).find(|&mark| mark > time).unwrap_or(self.end)
    }

    /// The first mark that is not just `time` rounded another way, or else the end.
    pub fn well_after(self, time: f64) -> f64 {
        self.after(time * (1.0 + ROUNDING))
    }
}

/// The pace of a record that steps are not cut short for: it is due on the first step at or past
/// each mark, unless the last was so few steps ago that it would slow the run.
#[derive(Clone, Copy)]
pub(super) struct Pace {
    marks: Marks,
    fewest_steps: u64,
}

impl Pace {
    /// For previews of this many nodes.
    pub fn of_previews(case: &Case, nodes: usize) -> Self {
        let cost = STEPS_PER_FULL_PREVIEW * (nodes as u64 + NODES_PER_FILE);
        let fewest_steps = cost.div_ceil(case.grid().block().len() as u64);
        Self { marks: Marks::of_frames(case).divided(PREVIEWS), fewest_steps }
    }

    pub fn of_totals(case: &Case) -> Self {
        Self { marks: Marks::of_frames(case).divided(TOTALS), fewest_steps: STEPS_PER_TOTAL }
    }

    pub fn is_due(self, last: Option<Moment>, now: Moment) -> bool {
        last.is_none_or(|last| {
            now.steps.saturating_sub(last.steps) >= self.fewest_steps
                && now.time >= self.marks.well_after(last.time)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn marks_are_each_visited_once_and_end_exactly() {
        for (end, intervals) in [(0.3, 7), (0.25, 10), (1e-7, 1000), (3.0, 1)] {
            let (marks, mut time) = (Marks { end, intervals }, 0.0);
            for index in 1..=intervals {
                time = marks.after(time);
                assert!((time / end * intervals as f64 - index as f64).abs() < 1e-9);
            }
            assert_eq!(time, end);
        }
    }

    #[test]
    fn a_longer_run_does_not_repeat_the_old_end_rounded_another_way() {
        let marks = Marks { end: 0.9, intervals: 3 };
        assert_eq!(marks.after(0.3_f64.next_down()), 0.3);
        assert_eq!(marks.well_after(0.3_f64.next_down()), 0.6);
    }
}
