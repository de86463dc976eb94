//! How much of the grid a region covers: in truth, and by the nodes that it holds.

use std::ops::Range;

use glam::DVec3;
use phi_map::{Axis, Block, Grid};

use crate::region::Region;

/// The points and weights of Gauss's five-point rule on [-1, 1].
const GAUSS: [(f64, f64); 5] = [
    (-0.906_179_845_938_664, 0.236_926_885_056_189),
    (-0.538_469_310_105_683, 0.478_628_670_499_366),
    (0.0, 0.568_888_888_888_889),
    (0.538_469_310_105_683, 0.478_628_670_499_366),
    (0.906_179_845_938_664, 0.236_926_885_056_189),
];

/// A region on a grid. Volumes are areas in 2D and lengths in 1D.
pub(crate) struct Coverage<'a> {
    region: Region,
    grid: &'a Grid,
    bounds: [DVec3; 2],
    deepest: DVec3,
}

impl<'a> Coverage<'a> {
    pub fn new(region: Region, grid: &'a Grid) -> Self {
        let bounds = grid.bounds();
        Self { region, grid, bounds, deepest: region.deepest(bounds) }
    }

    /// Whether any node lies in the region.
    pub fn holds_a_node(&self) -> bool {
        let below = self.grid.locate(self.deepest);
        let around = Block { start: below, end: below.map(|index| index + 2) };
        let mut nodes = around.intersection(&self.grid.block()).nodes();
        nodes.any(|node| self.region.contains(self.grid.position(node)))
    }

    /// A bound on the share of the volume that the nodes miss, without counting them.
    pub fn most_missed(&self) -> f64 {
        let cell_share = |(index, axis): (usize, &Axis)| {
            let ends = self.chord(self.deepest, index);
            // Cells only widen towards the ends of an axis.
            let widths =
                ends.map(|end| axis.locate(end)).map(|i| axis.width(i).max(axis.width(i + 1)));
            widths[0].max(widths[1]) / (ends[1] - ends[0])
        };
        // A row misses at most one cell, and the region fills a sixth of its bounding box or more.
        6.0 * self.grid.axes().iter().enumerate().map(cell_share).sum::<f64>()
    }

    /// The part of [`Region::chord`] that is on the grid. It has no length if there is none.
    fn chord(&self, at: DVec3, axis: usize) -> [f64; 2] {
        let [low, high] = self.bounds.map(|corner| corner[axis]);
        self.region.chord(at, axis).unwrap_or([low; 2]).map(|end| end.max(low).min(high))
    }

    /// The volume of the part of the region that is on the grid: to 0.1% for a ball, else exact.
    pub fn volume(&self) -> f64 {
        self.section(self.deepest, self.grid.dimensions() - 1)
    }

    /// The volume of the section through `at` along the axes up to `axis`. On those axes, `at` is
    /// the deepest point.
    fn section(&self, at: DVec3, axis: usize) -> f64 {
        let [low, high] = self.bounds;
        let [from, to] = self.chord(at, axis);
        if axis == 0 {
            return to - from;
        }
        // The sections change smoothly, except where they reach a corner or a side of the grid.
        let marks = |other: usize| [low[other], at[other], high[other]];
        let mut lines = marks(0).map(|x| at.with_x(x)).to_vec();
        if axis == 2 {
            lines = lines.iter().flat_map(|line| marks(1).map(|y| line.with_y(y))).collect();
        }
        let ends = lines.iter().filter_map(|&line| self.region.chord(line, axis)).flatten();
        let mut kinks: Vec<_> =
            ends.filter(|&end| from < end && end < to).chain([from, to]).collect();
        kinks.sort_by(f64::total_cmp);
        kinks.dedup();
        let slice = |level| self.section(moved(at, axis, level), axis - 1);
        kinks.windows(2).map(|pair| integral([pair[0], pair[1]], slice)).sum()
    }

    /// The summed cell volumes of the nodes in the region. If they lie in more than `most_rows`
    /// rows, it is estimated from that many.
    pub fn volume_of_nodes(&self, most_rows: usize) -> f64 {
        let dimensions = self.grid.dimensions();
        let mut spans: Vec<_> = (self.grid.axes().iter().enumerate())
            .map(|(index, axis)| (index, self.held(self.deepest, index, 0..axis.cells())))
            .collect();
        // Rows are counted exactly, so they run the short way, where each node matters most.
        spans.sort_by_key(|(_, span)| span.len());
        let (along, span) = spans[0].clone();
        if span.is_empty() {
            return 0.0;
        }
        let most = if dimensions == 3 { most_rows.isqrt() } else { most_rows };
        let mut rows = vec![(self.deepest, 1.0)];
        for (axis, span) in &spans[1..] {
            let layers = self.layers(*axis, span.clone(), most);
            let spread = |&(at, area): &(DVec3, f64)| {
                layers.iter().map(move |&(level, width)| (moved(at, *axis, level), area * width))
            };
            rows = rows.iter().flat_map(spread).collect();
        }
        let length = |at| {
            let [from, to] = self.faces(along, self.held(at, along, span.clone()));
            to - from
        };
        rows.into_iter().map(|(at, area)| area * length(at)).sum()
    }

    /// Those of the nodes `among` that the region holds, on the line along `axis` through `at`.
    fn held(&self, at: DVec3, axis: usize, among: Range<usize>) -> Range<usize> {
        let nodes = &self.grid.axes()[axis].nodes()[among.clone()];
        // This, and not the chord, is what settles a node on the border in a run.
        let holds = |x: f64| self.region.contains(moved(at, axis, x));
        let start = nodes.partition_point(|&x| x < self.deepest[axis] && !holds(x));
        let count = nodes[start..].partition_point(|&x| holds(x));
        among.start + start..among.start + start + count
    }

    /// Where the cells of some nodes start and end.
    fn faces(&self, axis: usize, nodes: Range<usize>) -> [f64; 2] {
        let axis = &self.grid.axes()[axis];
        [nodes.start, nodes.end]
            .map(|index| axis.node(index as i32) - axis.width(index as i32) / 2.0)
    }

    /// The coordinates and widths of some nodes, or of `most` that stand for them.
    fn layers(&self, axis: usize, nodes: Range<usize>, most: usize) -> Vec<(f64, f64)> {
        let [from, to] = self.faces(axis, nodes.clone());
        let axis = &self.grid.axes()[axis];
        if nodes.len() <= most {
            return nodes
                .map(|index| (axis.node(index as i32), axis.width(index as i32)))
                .collect();
        }
        let width = (to - from) / most as f64;
        let node_at = |x: f64| {
            let below = axis.locate(x);
            axis.node(below + i32::from(x > axis.node(below) + axis.width(below) / 2.0))
        };
        (0..most).map(|layer| (node_at(from + (layer as f64 + 0.5) * width), width)).collect()
    }
}

fn moved(mut point: DVec3, axis: usize, to: f64) -> DVec3 {
    point[axis] = to;
    point
}

/// Exact for a quadratic. The points crowd towards the ends, which smooths a square root there.
fn integral([from, to]: [f64; 2], function: impl Fn(f64) -> f64) -> f64 {
    let (middle, half) = (from.midpoint(to), (to - from) / 2.0);
    let term = |&(t, weight): &(f64, f64)| {
        weight * 1.5 * (1.0 - t * t) * function(middle + half * t * (1.5 - 0.5 * t * t))
    };
    half * GAUSS.iter().map(term).sum::<f64>()
}
