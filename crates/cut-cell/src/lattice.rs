//! The planes between the cells of a grid, and the lines in which they meet.

use std::ops::Range;

use glam::DVec3;
use phi_map::{Axis, Block, Grid, Node};

/// People put walls just on these planes, where round-off would tell each line a different story.
/// So the planes are moved by this share of a spacing, or by [`LEAST_NUDGE`] of their coordinates.
const NUDGE: f64 = 1e-10;
const LEAST_NUDGE: f64 = 1024.0 * f64::EPSILON;
/// By axis. No wall at a round angle holds this direction.
const NUDGE_SHARES: [f64; 3] = [1.0, 1.291_285_997, 1.787_231_65];

/// The two other axes, in right-handed order.
#[inline]
pub(crate) fn across(axis: usize) -> [usize; 2] {
    [(axis + 1) % 3, (axis + 2) % 3]
}

/// The planes around a block of cells. Plane `i` lies between the cells `i` − 1 and `i`.
pub(crate) struct Lattice<'a> {
    pub(crate) grid: &'a Grid,
    pub(crate) block: Block,
    nudges: [f64; 3],
}

impl<'a> Lattice<'a> {
    /// The block may run past a periodic edge, and is cut off at any other.
    pub(crate) fn new(grid: &'a Grid, mut block: Block) -> Self {
        let ([low, high], whole) = (grid.bounds(), grid.block());
        let furthest = low.abs().max(high.abs()).max_element();
        let nudge = (NUDGE * grid.min_width()).max(LEAST_NUDGE * furthest);
        for axis in 0..3 {
            if !grid.axes().get(axis).is_some_and(|line| line.is_periodic()) {
                block.start[axis] = block.start[axis].max(0);
                block.end[axis] = block.end[axis].min(whole.end[axis]);
            }
        }
        Self { grid, block, nudges: NUDGE_SHARES.map(|share| share * nudge) }
    }

    #[inline]
    pub(crate) fn dimensions(&self) -> usize {
        self.grid.dimensions()
    }

    /// Planes are moved towards the middle, so that a wall which lies on an edge seals it.
    #[inline]
    pub(crate) fn plane(&self, axis: usize, index: i32) -> f64 {
        let Some(line) = self.grid.axes().get(axis) else { return 0.0 };
        let below = line.node(index - 1) + 0.5 * line.width(index - 1);
        let above = line.node(index) - 0.5 * line.width(index);
        0.5 * (below + above) + self.nudge(axis, index)
    }

    #[inline]
    fn nudge(&self, axis: usize, index: i32) -> f64 {
        let is_high = |line: &Axis| !line.is_periodic() && 2 * index as usize > line.cells();
        let nudge = self.nudges[axis];
        if self.grid.axes().get(axis).is_some_and(is_high) { -nudge } else { nudge }
    }

    /// By how much the moved planes leave `cell` narrower than the grid has it.
    #[inline]
    pub(crate) fn shrinkage(&self, cell: Node) -> DVec3 {
        DVec3::from([0, 1, 2].map(|a| self.nudge(a, cell[a]) - self.nudge(a, cell[a] + 1)))
    }

    /// The lowest corner of `cell`, and the highest.
    #[inline]
    pub(crate) fn corners(&self, cell: Node) -> [DVec3; 2] {
        [0, 1].map(|end| DVec3::from([0, 1, 2].map(|axis| self.plane(axis, cell[axis] + end))))
    }

    /// Those of the block's planes, moved by `shift` cells, that matter to what lies within `bounds`.
    pub(crate) fn planes(&self, axis: usize, shift: i32, [low, high]: [f64; 2]) -> Planes {
        let Some(line) = self.grid.axes().get(axis) else {
            return Planes { first: 0, places: vec![0.0] };
        };
        let [start, end] = [self.block.start[axis], self.block.end[axis]];
        let [first, last] = [line.locate(low) - 1, line.locate(high) + 2]
            .map(|index| (index - shift).clamp(start, end));
        Planes { first, places: (first..=last).map(|i| self.plane(axis, i + shift)).collect() }
    }
}

/// Some planes in a row.
pub(crate) struct Planes {
    /// The index of the first in the block.
    pub(crate) first: i32,
    pub(crate) places: Vec<f64>,
}

impl Planes {
    /// How many lie at or below `x`.
    #[inline]
    pub(crate) fn count_to(&self, x: f64) -> usize {
        self.places.partition_point(|&place| place <= x)
    }

    /// Those above the lower of two coordinates, and not above the higher.
    #[inline]
    pub(crate) fn between(&self, a: f64, b: f64) -> Range<usize> {
        self.count_to(a.min(b))..self.count_to(a.max(b))
    }

    /// The cell that holds `x`, and the share of its width below `x`. Beyond the planes it is the
    /// next cell, and the share is meaningless.
    #[inline]
    pub(crate) fn locate(&self, x: f64) -> (i32, f64) {
        let count = self.count_to(x);
        let share = match self.places.get(count.wrapping_sub(1)..count + 1) {
            Some(&[low, high]) => (x - low) / (high - low),
            _ => 0.0,
        };
        (self.first + count as i32 - 1, share)
    }
}
