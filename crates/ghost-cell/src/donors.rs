//! The gas nodes that a value at some point is taken from.

use gas_flow::{GasState, GasView, REACH};
use glam::DVec3;
use phi_map::{Block, Grid, Node, PhiMap};

use crate::neighbourhood::home;

pub(crate) enum Donors {
    /// Multilinear in a cell of gas nodes: exact for a linear field, and with positive weights.
    Cell { corner: Node, offset: DVec3 },
    /// Weights that add up to 1, for where no whole cell is to be had.
    Scattered(Box<[(Node, f64)]>),
}

impl Donors {
    /// `None` only if there is no donor.
    #[inline]
    pub(crate) fn read(&self, gas: GasView) -> Option<GasState> {
        match self {
            Self::Cell { corner, offset } => gas.interpolate(*corner, *offset),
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

    pub(crate) fn nodes(&self, dimensions: usize) -> impl Iterator<Item = Node> {
        let (cell, scattered) = match self {
            Self::Cell { corner, .. } => (Some(corners(*corner, dimensions)), &[][..]),
            Self::Scattered(nodes) => (None, &nodes[..]),
        };
        cell.into_iter().flatten().chain(scattered.iter().map(|&(node, _)| node))
    }
}

#[inline]
pub(crate) fn corners(corner: Node, dimensions: usize) -> impl Iterator<Item = Node> + Clone {
    (0..1 << dimensions).map(move |bits| {
        [corner[0] + (bits & 1), corner[1] + (bits >> 1 & 1), corner[2] + (bits >> 2)]
    })
}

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
        1.001 * normal.abs().dot(self.grid().widths(self.centre))
    }

    /// The cell around `point`, or the outermost one if the point is beyond the last nodes.
    #[inline]
    pub(crate) fn locate(&self, point: DVec3) -> (Node, DVec3) {
        let (mut corner, mut offset) = ([0; 3], DVec3::ZERO);
        for (axis, line) in self.grid().axes().iter().enumerate() {
            let index = line.locate(point[axis]);
            corner[axis] =
                if line.is_periodic() { index } else { index.min(line.cells() as i32 - 2).max(0) };
            let (low, high) = (line.node(corner[axis]), line.node(corner[axis] + 1));
            offset[axis] = ((point[axis] - 0.5 * (low + high)) / (high - low)).clamp(-0.5, 0.5);
        }
        (corner, offset)
    }

    #[inline]
    pub(crate) fn cell(&self, point: DVec3) -> Option<Donors> {
        let (corner, offset) = self.locate(point);
        let whole = corners(corner, self.grid().dimensions()).all(|node| self.is_donor(node));
        whole.then_some(Donors::Cell { corner, offset })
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
