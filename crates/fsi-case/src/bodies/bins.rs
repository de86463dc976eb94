//! Finding the boxes that may hold a point.

use glam::DVec3;
use phi_map::{Block, Node};

/// A box that covers more bins than this is tried for every point instead, which bounds the memory.
const MOST_BINS_PER_BOX: usize = 64;

/// Numbered boxes, sorted into the cells of a coarse grid.
pub(crate) struct Bins {
    bounds: [DVec3; 2],
    counts: DVec3,
    bins: Vec<Vec<u32>>,
    large: Vec<u32>,
}

impl Bins {
    /// Bins over `bounds`, no narrower than `width`, and at most a few for each of the `boxes`.
    pub fn new(bounds: [DVec3; 2], width: f64, boxes: usize) -> Self {
        let most = 4.0 * boxes.max(1) as f64;
        let along = |length: f64| (length / width).floor().min(most).max(1.0);
        let mut counts = (bounds[1] - bounds[0]).map(along);
        while counts.element_product() > most {
            counts = (0.9 * counts).floor().max(DVec3::ONE);
        }
        let bins = vec![Vec::new(); counts.element_product() as usize];
        Self { bounds, counts, bins, large: Vec::new() }
    }

    pub fn insert(&mut self, [low, high]: [DVec3; 2], number: usize) {
        if low.cmpgt(self.bounds[1]).any() || high.cmplt(self.bounds[0]).any() {
            return;
        }
        let covered = Block { start: self.locate(low), end: self.locate(high).map(|i| i + 1) };
        if covered.len() > MOST_BINS_PER_BOX {
            return self.large.push(number as u32);
        }
        for bin in covered.nodes() {
            let index = self.index(bin);
            self.bins[index].push(number as u32);
        }
    }

    /// The numbers of all boxes that hold `point`, and of some others.
    pub fn near(&self, point: DVec3) -> impl Iterator<Item = usize> {
        let bin = &self.bins[self.index(self.locate(point))];
        bin.iter().chain(&self.large).map(|&number| number as usize)
    }

    fn locate(&self, point: DVec3) -> Node {
        let [low, high] = self.bounds;
        let scaled = (point - low) / (high - low) * self.counts;
        // Along an axis without extent this is NaN, which converts to 0.
        [0, 1, 2].map(|axis| (scaled[axis] as i32).clamp(0, self.counts[axis] as i32 - 1))
    }

    fn index(&self, [i, j, k]: Node) -> usize {
        (i + self.counts.x as i32 * (j + self.counts.y as i32 * k)) as usize
    }
}
