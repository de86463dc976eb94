//! What restarts have done to the tables. It stays true of them, so every later restart tells it.

use std::collections::{BTreeMap, BTreeSet};

use glam::DVec3;
use serde::{Deserialize, Serialize};

use super::schedule::Moment;
use super::tables::Sheet;

/// Further probes or lines in a warning are only counted.
const MOST_NAMED: usize = 5;

/// The flaws of the tables, and what it takes to notice new ones.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Caveats {
    pub probes: Places,
    pub lines: Places,
    /// The files that have lost rows.
    pub shortened: BTreeSet<String>,
}

impl Caveats {
    /// At most one warning of each kind.
    pub fn warnings(&self) -> impl Iterator<Item = String> {
        let files = Vec::from_iter(self.shortened.iter().map(String::as_str)).join(", ");
        let lost = format!("rows from before a checkpoint were lost from {files}");
        let warnings = [
            (!files.is_empty()).then_some(lost),
            self.probes.warning("probe", Sheet::Probes),
            self.lines.warning("line", Sheet::Lines),
        ];
        warnings.into_iter().flatten()
    }
}

/// Where the probes or the lines lie, by name.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Places {
    /// Those that have left the case are kept, since their rows are.
    ends: BTreeMap<String, [[f64; 3]; 2]>,
    /// The time of the table's last row before each one's first move.
    moved: BTreeMap<String, f64>,
}

impl Places {
    /// Notes that `name` now samples `points`, in a table whose last rows are from `last`.
    pub fn note(&mut self, name: &str, points: &[DVec3], last: Option<Moment>) {
        let Some((from, to)) = points.first().zip(points.last()) else { return };
        let ends = [from, to].map(DVec3::to_array);
        let has_moved = self.ends.insert(name.into(), ends).is_some_and(|before| before != ends);
        if has_moved && let Some(last) = last {
            self.moved.entry(name.into()).or_insert(last.time);
        }
    }

    fn warning(&self, kind: &str, sheet: Sheet) -> Option<String> {
        let (count, file) = (self.moved.len(), sheet.file());
        let subject = match count {
            0 => return None,
            1 => format!("a {kind} was"),
            _ => format!("{count} {kind}s were"),
        };
        let named = self.moved.iter().take(MOST_NAMED);
        let mut names: Vec<_> =
            named.map(|(name, time)| format!("{name:?} after t = {time}")).collect();
        if count > MOST_NAMED {
            names.push(format!("and {} more", count - MOST_NAMED));
        }
        let names = names.join(", ");
        Some(format!("{subject} moved on resuming, so {file} mixes places under one name: {names}"))
    }
}
