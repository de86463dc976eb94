//! Collision detection on the grid.

use glam::DVec3;
use rayon::prelude::*;

use crate::layers::add;
use crate::{BODIES_PER_TASK, Block, PhiMap};

/// Two bodies whose first layers are neighbours, along an axis or a diagonal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Touch {
    /// The lower of the two bodies' indices.
    pub first: usize,
    /// The higher one.
    pub second: usize,
    /// The sum of the index offsets from the owned nodes of `first` to their neighbours in
    /// `second`. The sums from maps that share a grid add up to that of the whole grid.
    pub offsets: [i64; 3],
}

impl Touch {
    /// A touch with this sum of offsets, such as one from another map of the same grid.
    pub fn new(first: usize, second: usize, offsets: [i64; 3]) -> Self {
        Self { first, second, offsets }
    }

    /// Adds up the touches of each pair, and sorts the pairs.
    pub fn merge(touches: impl IntoIterator<Item = Self>) -> Vec<Self> {
        let mut touches: Vec<_> = touches.into_iter().collect();
        touches.sort_unstable();
        touches.dedup_by(|next, kept| {
            let same = (next.first, next.second) == (kept.first, kept.second);
            if same {
                kept.offsets = [0, 1, 2].map(|axis| kept.offsets[axis] + next.offsets[axis]);
            }
            same
        });
        touches
    }

    /// The paper's line of impact: the unit vector along the sum of offsets, from `first` towards
    /// `second`. It is `None` where the offsets cancel, as for a body that another one encloses.
    pub fn line_of_impact(&self) -> Option<DVec3> {
        DVec3::from_array(self.offsets.map(|sum| sum as f64)).try_normalize()
    }
}

impl PhiMap {
    /// The pairs that touch at an owned node of the first body, sorted.
    pub fn touching(&self) -> Vec<Touch> {
        (0..self.interfaces.len())
            .into_par_iter()
            .with_min_len(BODIES_PER_TASK)
            .flat_map_iter(|body| self.touches_of(body))
            .collect()
    }

    fn touches_of(&self, first: usize) -> Vec<Touch> {
        let around = Block { start: [0; 3], end: [1; 3] }.grown(1, self.grid().dimensions());
        let mut touches = Vec::new();
        for &node in self.interface(first).iter().filter(|&&node| self.layer(node) == 1) {
            around.nodes().for_each(|offset| {
                if let Some(neighbour) = self.field.get(add(node, offset))
                    && let Some(second) = neighbour.body()
                    && second > first
                    && neighbour.layer() == 1
                {
                    touches.push(Touch::new(first, second, offset.map(i64::from)));
                }
            });
        }
        Touch::merge(touches)
    }
}
