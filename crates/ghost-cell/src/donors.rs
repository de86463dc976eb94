//! The gas nodes that a value at some point is taken from.

use gas_flow::{GasState, GasView, REACH};
use glam::DVec3;
use phi_map::{Axis, Block, Grid, Node, PhiMap};

use crate::neighbourhood::{Foot, home};

pub(crate) enum Donors {
    /// Multilinear in a cell, face or edge of gas nodes: exact for a linear field, and with positive weights.
    Cell { nodes: Block, offset: DVec3 },
    /// Weights that add up to 1, for where no whole cell is to be had.
    Scattered(Box<[(Node, f64)]>),
}

impl Donors {
    /// `None` only if there is no donor.
    #[inline]
    pub(crate) fn read(&self, gas: GasView) -> Option<GasState> {
        match self {
            Self::Cell { nodes, offset } => gas.interpolate(*nodes, *offset),
            Self::Scattered(nodes) => {
                // Adding differences keeps constant gas exactly constant.
                let first = gas.get(nodes.first()?.0)?;
                let add = |sum: GasState, &(node, weight)| {
                    Some(sum.shifted(weight, first, gas.get(node)?))
                };
                nodes[1..].iter().try_fold(first, add)
            }
        }
    }

    pub(crate) fn nodes(&self) -> impl Iterator<Item = Node> {
        let (cell, scattered) = match self {
            Self::Cell { nodes, .. } => (Some(nodes.nodes()), &[][..]),
            Self::Scattered(nodes) => (None, &nodes[..]),
        };
        cell.into_iter().flatten().chain(scattered.iter().map(|&(node, _)| node))
    }
}

/// A point this near to a plane of nodes, in spacings, is on it.
const ON_PLANE: f64 = 1e-9;

/// Looks for donors around one node. It keeps within [`REACH`] of it on any number of ranks, so
/// that all find the same ones.
#[derive(Clone, Copy)]
pub(crate) struct Search<'a> {
    pub(crate) map: &'a PhiMap,
    pub(crate) centre: Node,
    /// Gas nodes that have no value yet, sorted.
    pub(crate) fresh: &'a [Node],
}

impl Search<'_> {
    #[inline]
    pub(crate) fn grid(&self) -> &Grid {
        self.map.grid()
    }

    #[inline]
    pub(crate) fn is_donor(&self, node: Node) -> bool {
        (0..3).all(|axis| (node[axis] - self.centre[axis]).abs() <= REACH)
            && (self.grid().wrap(node)).is_some_and(|node| {
                self.map.is_fluid(node) && self.fresh.binary_search(&node).is_err()
            })
    }

    /// The least height above a flat wall at which the cell around any point is all gas.
    #[inline]
    pub(crate) fn clearance(&self, normal: DVec3) -> f64 {
        (1.0 + 1e3 * ON_PLANE) * normal.abs().dot(self.grid().widths(self.centre))
    }

    /// The nodes that weigh on `point`, and its offset from their middle. Beyond the last nodes of
    /// an axis it counts as on them.
    #[inline]
    pub(crate) fn locate(&self, point: DVec3) -> (Block, DVec3) {
        let (mut nodes, mut offset) = (Block { start: [0; 3], end: [1; 3] }, DVec3::ZERO);
        for (axis, line) in self.grid().axes().iter().enumerate() {
            let index = line.locate(point[axis]);
            let (low, high) = (line.node(index), line.node(index + 1));
            offset[axis] = (point[axis] - 0.5 * (low + high)) / (high - low);
            let mut ends = [
                index + i32::from(offset[axis] > 0.5 - ON_PLANE),
                index + i32::from(offset[axis] >= ON_PLANE - 0.5),
            ];
            if !line.is_periodic() {
                ends = ends.map(|index| index.clamp(0, line.cells() as i32 - 1));
            }
            (nodes.start[axis], nodes.end[axis]) = (ends[0], ends[1] + 1);
        }
        (nodes, offset)
    }

    #[inline]
    pub(crate) fn cell(&self, point: DVec3) -> Option<Donors> {
        let (nodes, offset) = self.locate(point);
        self.are_donors(nodes).then_some(Donors::Cell { nodes, offset })
    }

    #[inline]
    fn are_donors(&self, Block { start, end }: Block) -> bool {
        (start[2]..end[2]).all(|k| {
            (start[1]..end[1]).all(|j| (start[0]..end[0]).all(|i| self.is_donor([i, j, k])))
        })
    }

    /// The lowest point above `foot`, from `height` up, that only donors weigh on, and its height.
    /// It moves up from one plane of nodes to the next, for at most two clearances.
    #[inline]
    pub(crate) fn lowest_cell(&self, foot: &Foot, mut height: f64) -> Option<(Donors, f64)> {
        let highest = height.max(2.0 * self.clearance(foot.normal));
        // There are no more planes within reach than this, however rounding treats the height.
        for _ in 0..3 * REACH {
            if height > highest {
                break;
            }
            let point = foot.point + height * foot.normal;
            let (nodes, offset) = self.locate(point);
            if self.are_donors(nodes) {
                return Some((Donors::Cell { nodes, offset }, height));
            }
            let to_next_plane = |(axis, line): (usize, &Axis)| {
                let next = if foot.normal[axis] > 0.0 {
                    nodes.start[axis] + 1
                } else {
                    nodes.end[axis] - 2
                };
                (line.node(next) - point[axis]) / foot.normal[axis]
            };
            let climbs = self.grid().axes().iter().enumerate().map(to_next_plane);
            let least = ON_PLANE * highest / REACH as f64;
            height += climbs.filter(|&climb| climb > least).fold(f64::INFINITY, f64::min);
        }
        None
    }

    /// The donors within two spacings of `point` that lie on the `outward` side of `wall`, weighted
    /// by 1/distance², and the sum of those weights.
    pub(crate) fn scattered(
        &self,
        point: DVec3,
        wall: DVec3,
        outward: DVec3,
    ) -> Option<(Donors, f64)> {
        let (grid, start) = (self.grid(), home(self.grid(), point));
        let widths = grid.widths(self.centre).max(DVec3::splat(grid.min_width()));
        let least = 1e-6 * grid.min_width().powi(2);
        let around = Block { start, end: start.map(|index| index + 1) }.grown(2, grid.dimensions());
        let mut nodes = Vec::new();
        for node in around.nodes().filter(|&node| self.is_donor(node)) {
            let position = grid.position(node);
            if ((position - point) / widths).length_squared() <= 4.0
                && (position - wall).dot(outward) >= 0.0
            {
                nodes.push((node, (position.distance_squared(point) + least).recip()));
            }
        }
        // Mirror images then add their terms in the same order.
        nodes.sort_by(|a, b| b.1.total_cmp(&a.1));
        let total: f64 = nodes.iter().map(|(_, weight)| weight).sum();
        nodes.iter_mut().for_each(|(_, weight)| *weight /= total);
        (!nodes.is_empty()).then(|| (Donors::Scattered(nodes.into()), total))
    }
}
