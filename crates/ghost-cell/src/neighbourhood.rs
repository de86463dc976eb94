//! Where bodies lie on a grid whose edges may be periodic.

use gas_flow::{Partition, REACH};
use glam::DVec3;
use phi_map::{Block, Grid, Node};
use rigid::{Body, SurfacePoint, SurfaceSample};

/// A point this near to an edge of the domain, in spacings, is on it.
pub(crate) const ON_EDGE: f64 = 1e-6;

/// The nodes within [`REACH`] of the body's bounds, if this rank holds one. They may lie past a
/// periodic edge, but name no node twice.
pub(crate) fn surroundings(partition: &Partition, body: &Body) -> Option<Block> {
    let (grid, own) = (partition.grid(), partition.block());
    let [start, end] = body.bounds().map(|corner| grid.locate(corner));
    let mut near = Block { start, end: end.map(|index| index + 1) }.grown(REACH, grid.dimensions());
    for (axis, line) in grid.axes().iter().enumerate() {
        let (cells, start, end) = (line.cells() as i32, &mut near.start[axis], &mut near.end[axis]);
        if line.is_periodic() {
            let length = (*end - *start).min(cells);
            *start = start.rem_euclid(cells);
            *end = *start + length;
        } else {
            (*start, *end) = (0.max(*start), cells.min(*end));
        }
        let meets =
            |shift: i32| own.start[axis].max(*start - shift) < own.end[axis].min(*end - shift);
        if !meets(0) && !meets(cells) {
            return None;
        }
    }
    Some(near)
}

/// The wall nearest to a point.
#[derive(Clone, Copy)]
pub(crate) struct Foot {
    /// On the wall, in the periodic image of the body that is at the point.
    pub(crate) point: DVec3,
    pub(crate) normal: DVec3,
    /// From the centre of mass to the wall.
    pub(crate) lever: DVec3,
    /// Of the point above the wall.
    pub(crate) height: f64,
}

impl Foot {
    /// Where a sample of the body's shape is now.
    #[inline]
    pub(crate) fn at_sample(body: &Body, sample: &SurfaceSample) -> Self {
        let (point, normal) = (body.to_world(sample.point), body.rotation() * sample.normal);
        Self { point, normal, lever: point - body.center(), height: 0.0 }
    }

    #[inline]
    pub(crate) fn of(grid: &Grid, body: &Body, point: DVec3) -> Self {
        let foot = |shift: DVec3| {
            let SurfacePoint { point, normal, distance, .. } = body.closest(point + shift);
            Self { point: point - shift, normal, lever: point - body.center(), height: distance }
        };
        let (mut nearest, mut periods) = (DVec3::ZERO, DVec3::ZERO);
        for (axis, line) in grid.axes().iter().enumerate().filter(|(_, line)| line.is_periodic()) {
            let laps = (body.center()[axis] - point[axis]) / line.length();
            nearest[axis] = laps.round() * line.length();
            // Only a body that reaches half-way round can be nearer in the next image.
            if body.shape().radius() > 0.45 * line.length() {
                periods[axis] = line.length().copysign(laps - laps.round());
            }
        }
        let mut best = foot(nearest);
        if periods != DVec3::ZERO {
            for bits in 1..1 << grid.dimensions() {
                let chosen = DVec3::from([0, 1, 2].map(|axis| f64::from(bits >> axis & 1)));
                let other = foot(nearest + chosen * periods);
                if other.height < best.height {
                    best = other;
                }
            }
        }
        best
    }
}

/// The node that stands for `point` when work is shared out; it may lie past a periodic edge.
#[inline]
pub(crate) fn home(grid: &Grid, point: DVec3) -> Node {
    let mut node = grid.locate(point);
    for (index, line) in node.iter_mut().zip(grid.axes()).filter(|(_, line)| !line.is_periodic()) {
        *index = (*index).clamp(0, line.cells() as i32 - 1);
    }
    node
}

/// Whether the node is this rank's.
#[inline]
pub(crate) fn is_ours(partition: &Partition, node: Node) -> bool {
    partition.grid().wrap(node).is_some_and(|node| partition.block().contains(node))
}

/// Whether `point` lies beyond an edge that is not periodic.
#[inline]
pub(crate) fn is_outside(grid: &Grid, point: DVec3) -> bool {
    grid.axes().iter().enumerate().any(|(axis, line)| {
        let ([low, high], slack) = (line.bounds(), ON_EDGE * line.min_width());
        !line.is_periodic() && !(low - slack..=high + slack).contains(&point[axis])
    })
}
