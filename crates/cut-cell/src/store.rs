//! Fragments in flat lists.

use glam::DVec3;
use phi_map::Node;

use crate::{Fragment, Opening, Seam, Wall};

/// A fragment, with where its lists end in the store.
#[derive(Clone, Debug)]
pub(crate) struct Record {
    pub(crate) cell: Node,
    pub(crate) volume: f64,
    pub(crate) centroid: DVec3,
    pub(crate) ends: [u32; 4],
}

/// The fragments of one task's cells.
#[derive(Clone, Debug, Default)]
pub(crate) struct Store {
    pub(crate) records: Vec<Record>,
    pub(crate) samples: Vec<DVec3>,
    pub(crate) openings: Vec<Opening>,
    pub(crate) walls: Vec<Wall>,
    pub(crate) seams: Vec<Seam>,
}

impl Store {
    /// Where the lists end now.
    pub(crate) fn ends(&self) -> [u32; 4] {
        [self.samples.len(), self.openings.len(), self.walls.len(), self.seams.len()]
            .map(|end| end as u32)
    }

    /// From the one with the index `first` on.
    pub(crate) fn fragments(&self, first: usize) -> impl Iterator<Item = Fragment<'_>> {
        (first..self.records.len()).map(|index| {
            let Record { cell, volume, centroid, ends } = self.records[index];
            let starts = index.checked_sub(1).map_or([0; 4], |before| self.records[before].ends);
            let range = |list: usize| starts[list] as usize..ends[list] as usize;
            Fragment {
                cell,
                volume,
                centroid,
                samples: &self.samples[range(0)],
                openings: &self.openings[range(1)],
                walls: &self.walls[range(2)],
                seams: &self.seams[range(3)],
            }
        })
    }
}
