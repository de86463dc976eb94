//! What keeps the gas off a piece of surface, and so which pressure the piece bears.

use gas_flow::GasView;
use glam::DVec3;
use phi_map::{Block, Grid};
use rigid::{Body, Geometry, Motion};

use crate::clip::{FLAT, Side};
use crate::donors::Search;
use crate::neighbourhood::Foot;

/// Faces touch if the gap between them is under both this share of the body's radius, as when
/// places are typed with few digits, and [`WIDEST_TOUCH`].
const TOUCH: f64 = 1e-3;
/// In spacings.
const WIDEST_TOUCH: f64 = 0.05;
/// Surface within so many spacings of an edge lies beside it. No wall moves that far in a step.
const BESIDE_EDGE: f64 = 2.0;

/// What lies next to a piece of a body's surface.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Neighbour {
    Edge(Side),
    /// The body itself, in a slit of its own.
    Body(usize),
}

impl Neighbour {
    const EDGES: usize = 6;

    /// A number for each, by which ranks match their sums.
    pub(crate) fn key(self) -> usize {
        match self {
            Self::Edge(Side { axis, end }) => 2 * axis + end,
            Self::Body(body) => Self::EDGES + body,
        }
    }

    pub(crate) fn from_key(key: usize) -> Self {
        let edge = || Self::Edge(Side { axis: key / 2, end: key % 2 });
        key.checked_sub(Self::EDGES).map_or_else(edge, Self::Body)
    }
}

/// The pressure on a piece of surface that no gas node lies over.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dry {
    /// It is sealed or cut off, and bears the ambient pressure.
    Sealed,
    /// Gas reaches it, though the grid has none there. It bears that on the wet surface beside the
    /// same neighbour.
    Beside(Neighbour),
}

/// One body among all.
#[derive(Clone, Copy)]
pub(crate) struct Surroundings<'a> {
    pub(crate) gas: GasView<'a>,
    pub(crate) bodies: &'a [Body],
    pub(crate) own: usize,
}

impl Surroundings<'_> {
    fn body(&self) -> &Body {
        &self.bodies[self.own]
    }

    fn grid(&self) -> &Grid {
        self.gas.partition().grid()
    }

    fn widest_gap(&self) -> f64 {
        (TOUCH * self.body().shape().radius()).min(WIDEST_TOUCH * self.grid().min_width())
    }

    /// For the part of a piece that lies beyond the edge `side`.
    pub(crate) fn beyond(&self, side: Side, foot: &Foot) -> Dry {
        self.at_edge(side, foot, f64::NEG_INFINITY)
    }

    /// For a piece whose `gap` to the edge `side` holds no node.
    fn at_edge(&self, side: Side, foot: &Foot, gap: f64) -> Dry {
        let body = self.body();
        let is_sealed = if self.gas.is_wall(side.axis, side.end) {
            let is_flat = !is_round(body) && foot.normal.dot(side.outward()) > FLAT;
            is_flat && gap <= self.widest_gap() || !body.motion().is_dynamic() && gap < 0.0
        } else {
            matches!(body.motion(), Motion::Fixed)
        };
        if is_sealed { Dry::Sealed } else { Dry::Beside(Neighbour::Edge(side)) }
    }

    /// For a piece in the domain with little or no gas over it.
    pub(crate) fn in_gap(&self, search: Search, foot: &Foot) -> Dry {
        let (grid, step) = (self.grid(), search.clearance(foot.normal));
        let mut others: Vec<_> = around(search, foot.point)
            .nodes()
            .filter_map(|node| self.other_at(search, node))
            .collect();
        others.sort_unstable();
        others.dedup();
        let feet = others.into_iter().map(|at| (at, Foot::of(grid, &self.bodies[at], foot.point)));
        let body = feet.min_by(|a, b| a.1.height.total_cmp(&b.1.height));
        let faced = Side::all(grid).filter(|side| foot.normal.dot(side.outward()) > 0.0);
        let edge = faced
            .map(|side| (side, side.distance(grid, foot.point)))
            .filter(|&(_, gap)| gap < step && body.is_none_or(|(_, other)| gap < other.height))
            .min_by(|a, b| a.1.total_cmp(&b.1));
        match (edge, body) {
            (Some((side, gap)), _) => self.at_edge(side, foot, gap),
            (_, Some((index, other))) if self.seals(&self.bodies[index], foot, &other) => {
                Dry::Sealed
            }
            (_, Some((index, _))) => Dry::Beside(Neighbour::Body(index)),
            _ => Dry::Beside(Neighbour::Body(self.own)),
        }
    }

    /// Whether the piece at `foot` lies flat on `other`, or is built into it. Bodies that collide
    /// may overlap a little, and that seals nothing.
    fn seals(&self, other: &Body, foot: &Foot, on_other: &Foot) -> bool {
        let pair = [self.body(), other];
        let is_flat = !pair.into_iter().any(is_round) && foot.normal.dot(on_other.normal) < -FLAT;
        let is_built_in = pair.iter().all(|body| !body.motion().is_dynamic())
            && on_other.height < -2.0 * TOUCH * self.body().shape().radius();
        is_flat && on_other.height <= self.widest_gap() || is_built_in
    }

    /// Visits each neighbour that the wet piece at `foot` lies beside, once.
    #[inline]
    pub(crate) fn beside(&self, search: Search, foot: &Foot, mut visit: impl FnMut(Neighbour)) {
        let grid = self.grid();
        for side in Side::all(grid) {
            // The back of a plug tells nothing of the gas beyond the edge.
            if side.distance(grid, foot.point) < BESIDE_EDGE * side.spacing(grid)
                && foot.normal.dot(side.outward()) > -FLAT
            {
                visit(Neighbour::Edge(side));
            }
        }
        if self.bodies.len() == 1 {
            return;
        }
        let (Block { start, end }, mut seen) = (around(search, foot.point), [None; 8]);
        for bits in 0..1 << grid.dimensions() {
            let corner = [0, 1, 2].map(|axis| [start[axis], end[axis] - 1][bits >> axis & 1]);
            seen[bits] = self.other_at(search, corner);
            if let Some(other) = seen[bits].filter(|_| !seen[..bits].contains(&seen[bits])) {
                visit(Neighbour::Body(other));
            }
        }
    }

    #[inline]
    fn other_at(&self, search: Search, node: phi_map::Node) -> Option<usize> {
        let domain = search.map.domain(search.grid().wrap(node)?) as usize;
        domain.checked_sub(1).filter(|&body| body != self.own)
    }
}

/// The nodes within about two spacings of `point`, the same in a mirror.
#[inline]
fn around(search: Search, point: DVec3) -> Block {
    search.locate(point).0.grown(1, search.grid().dimensions())
}

/// A disc or a sphere touches at a point, however flat one of its pieces lies.
fn is_round(body: &Body) -> bool {
    body.shape().dimensions() > 1 && matches!(body.shape().geometry(), Geometry::Ball { .. })
}
