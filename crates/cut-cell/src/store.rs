//! Fragments in flat lists.

use glam::DVec3;
use phi_map::Node;

use crate::{Fragment, Opening, Wall};

/// A fragment, with where its openings and its walls end in the store.
#[derive(Clone, Debug)]
pub(crate) struct Record {
    pub(crate) cell: Node,
    pub(crate) volume: f64,
    pub(crate) centroid: DVec3,
    pub(crate) sample: DVec3,
    pub(crate) ends: [usize; 2],
}

/// The fragments of one task's cells.
#[derive(Clone, Debug, Default)]
pub(crate) struct Store {
    pub(crate) records: Vec<Record>,
    pub(crate) openings: Vec<Opening>,
    pub(crate) walls: Vec<Wall>,
}

impl Store {
    /// From the one with the index `first` on.
    pub(crate) fn fragments(&self, first: usize) -> impl Iterator<Item = Fragment<'_>> {
        (first..self.records.len()).map(|index| {
            let Record { cell, volume, centroid, sample, ends } = self.records[index];
            let starts = index.checked_sub(1).map_or([0; 2], |before| self.records[before].ends);
            let (openings, walls) =
                (&self.openings[starts[0]..ends[0]], &self.walls[starts[1]..ends[1]]);
            Fragment { cell, volume, centroid, sample, openings, walls }
        })
    }
}
