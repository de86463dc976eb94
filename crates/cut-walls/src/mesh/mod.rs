//! The cells at and near the walls, as a small unstructured mesh.
//!
//! ```text
//!   solid │ fragment │ rim │ far │ far │ …
//!         └─── near cells ─┘
//! ```
//!
//! A *fragment* is a connected piece of gas in a cut cell. The *rim* is the whole cells that share a
//! face with one. These two have links and gradients. *Far* cells are whole ones that those read.
//! Cells are numbered in that order. The mesh reaches [`MARGIN`] cells past the rank's block, also
//! past a periodic edge; the cells out there are copies.

mod build;
mod films;
mod fit;
mod given;
mod halo;
mod links;
mod node_set;
mod revolve;
mod spread;

use std::ops::Range;

use cut_cell::CutCells;
use gas_flow::Partition;
use glam::{DMat3, DVec3};
use phi_map::{Grid, Node};
use rigid::Velocities;

pub(crate) use self::given::Given;
use self::halo::Halo;
use self::node_set::NodeSet;
use crate::obstacles::Pose;

/// The shear at a point depends on the gradients of cells two links away, and so on cells at three.
/// So does a cell's new state.
const MARGIN: i32 = 3;
/// In place of a cell, for what lies beyond an edge of the domain.
pub(crate) const EDGE: u32 = u32::MAX;

pub(crate) struct Mesh {
    pub(crate) partition: Partition,
    /// Where the bodies were when it was cut.
    pub(crate) poses: Vec<Pose>,
    pub(crate) geometry: CutCells,
    /// Of all cells.
    pub(crate) nodes: Vec<Node>,
    /// Those of the fragments, of the rim and of the far cells.
    sets: [NodeSet; 3],
    /// The near cells.
    pub(crate) cells: Vec<Cell>,
    links: Vec<Link>,
    pub(crate) walls: Vec<Wall>,
    /// This rank's fragments, and its walls by body.
    pub(crate) own_fragments: Vec<u32>,
    pub(crate) own_walls: Vec<Vec<u32>>,
    /// By axis.
    pub(crate) given: Vec<Given>,
    /// Of all cells of a revolved grid; see [`Self::spread`].
    spreads: Vec<f64>,
    halo: Halo,
}

/// A fragment, or a cell of the rim.
pub(crate) struct Cell {
    /// With the padding.
    pub(crate) volume: f64,
    /// What is added to the true volume of a film or a tiny pocket, which would be too stiff.
    pub(crate) padding: f64,
    /// From the node.
    pub(crate) centroid: DVec3,
    /// Those of the whole cell; 0 along an axis that the grid lacks.
    pub(crate) widths: DVec3,
    /// The mean [`Grid::girth`] of the whole cell.
    girth: f64,
    /// On a revolved grid, the area of the flanks of its ring, as seen along the radius.
    pub(crate) hoop_area: f64,
    pub(crate) wall_area: f64,
    /// One over the area of the widest link.
    pub(crate) per_widest: f64,
    /// Takes Σ weight · reach · difference over the links to the gradient.
    pub(crate) to_gradient: DMat3,
    /// From the centroid to where that gradient holds, if the neighbours lie to one side.
    pub(crate) skew: DVec3,
    /// The share of that gradient that the gas keeps. It is less than 1 in a film.
    pub(crate) slope_share: f64,
    /// 1 if the walls around it all face one way, and less in a corner or a gap.
    pub(crate) flatness: f64,
    pub(crate) is_ours: bool,
    links: Range<u32>,
    walls: Range<u32>,
}

/// An opening from a near cell to another cell, or to the [`EDGE`].
#[derive(Clone, Copy, Default)]
pub(crate) struct Link {
    pub(crate) to: u32,
    pub(crate) axis: u8,
    /// 0 on the cell's low face, and 1 on its high one.
    pub(crate) side: u8,
    pub(crate) area: f64,
    /// In the least-squares gradient.
    pub(crate) weight: f64,
    /// From the cell's centroid to that of the opening, and to that of the other cell.
    pub(crate) to_face: DVec3,
    pub(crate) reach: DVec3,
}

/// A piece of a body's surface, or of a wall of the domain, in a fragment.
#[derive(Clone, Copy)]
pub(crate) struct Wall {
    pub(crate) fragment: u32,
    /// The body's index. The low and high edge of each axis follow the bodies.
    pub(crate) owner: u32,
    /// Out of the gas.
    pub(crate) normal: DVec3,
    pub(crate) area: f64,
    /// The torque of a unit force along the normal.
    pub(crate) moment: DVec3,
    /// To its centroid, from the fragment's and from the body's centre.
    pub(crate) offset: DVec3,
    pub(crate) lever: DVec3,
}

impl Cell {
    /// 0 along an axis that the grid lacks.
    #[inline(always)]
    pub(crate) fn per_widths(&self) -> DVec3 {
        DVec3::select(self.widths.cmpgt(DVec3::ZERO), self.widths.recip(), DVec3::ZERO)
    }

    /// That which it would have if it were not cut.
    #[inline(always)]
    pub(crate) fn whole_volume(&self) -> f64 {
        DVec3::select(self.widths.cmpgt(DVec3::ZERO), self.widths, DVec3::ONE).element_product()
            * self.girth
    }
}

impl Link {
    /// 1 if it leaves the cell along the axis, and else −1.
    #[inline(always)]
    pub(crate) fn sign(&self) -> f64 {
        2.0 * f64::from(self.side) - 1.0
    }
}

impl Wall {
    /// The velocity at which the pressure works: the body's, and what its turning adds along the normal.
    #[inline(always)]
    pub(crate) fn velocity(&self, motion: &Velocities) -> DVec3 {
        motion.linear + self.moment.dot(motion.angular) * self.normal
    }
}

impl Mesh {
    #[inline(always)]
    pub(crate) fn grid(&self) -> &Grid {
        self.partition.grid()
    }

    /// The area of the smallest face of a cell.
    pub(crate) fn typical_area(&self) -> f64 {
        self.grid().min_width().powi(self.grid().dimensions() as i32 - 1)
            * self.grid().typical_girth()
    }

    /// The nodes that the flow does not update: those of cut cells and of solid ones.
    pub(crate) fn covered(&self) -> impl Iterator<Item = Node> {
        self.nodes[..self.fragments()].iter().copied().chain(self.geometry.solid_cells())
    }

    /// Where the centroid of a near cell is.
    pub(crate) fn centroid(&self, cell: usize) -> DVec3 {
        self.grid().position(self.nodes[cell]) + self.cells[cell].centroid
    }

    /// The number of fragments.
    #[inline(always)]
    pub(crate) fn fragments(&self) -> usize {
        self.sets[0].end()
    }

    #[inline(always)]
    pub(crate) fn links(&self, cell: usize) -> &[Link] {
        &self.links[indices(&self.cells[cell].links)]
    }

    /// The cells that `cell` has links to.
    #[inline(always)]
    pub(crate) fn neighbours(&self, cell: usize) -> impl Iterator<Item = (usize, &Link)> + Clone {
        self.links(cell).iter().filter(|link| link.to != EDGE).map(|link| (link.to as usize, link))
    }

    /// A fragment and its neighbours, with how wide the way to each is: 1 for the widest.
    #[inline(always)]
    pub(crate) fn surroundings(
        &self,
        fragment: usize,
    ) -> impl Iterator<Item = (usize, f64)> + Clone {
        let per_widest = self.cells[fragment].per_widest;
        let others = self.neighbours(fragment).map(move |(to, link)| (to, link.area * per_widest));
        std::iter::once((fragment, 1.0)).chain(others)
    }

    /// The indices of a cell's walls.
    #[inline(always)]
    pub(crate) fn wall_numbers(&self, cell: usize) -> Range<usize> {
        indices(&self.cells[cell].walls)
    }

    #[inline(always)]
    pub(crate) fn walls_of(&self, cell: usize) -> &[Wall] {
        &self.walls[self.wall_numbers(cell)]
    }

    /// How fast the walls around a near `cell` draw apart, if `motion` is the velocity and the spin of
    /// each owner. The walls of one body never do. Nor do any faster than they draw away from `gas` of
    /// that velocity, as when a body slides along a floor with it.
    pub(crate) fn parting(
        &self,
        cell: usize,
        motion: impl Fn(usize) -> [DVec3; 2],
        gas: Option<DVec3>,
    ) -> f64 {
        let near = self.surroundings(cell).filter(|&(at, _)| at < self.fragments());
        let walls = near.flat_map(|(at, share)| {
            self.walls_of(at).iter().map(move |wall| (wall, share * wall.area))
        });
        let mut owners = walls.clone().map(|(wall, _)| wall.owner);
        if owners.next().is_none_or(|first| owners.all(|owner| owner == first)) {
            return 0.0;
        }
        let (mut total, mut growth, mut net, mut mean) =
            (f64::MIN_POSITIVE, 0.0, DVec3::ZERO, DVec3::ZERO);
        for (wall, area) in walls {
            let [linear, angular] = motion(wall.owner as usize);
            let velocity = wall.velocity(&Velocities { linear, angular });
            (total, growth) = (total + area, growth + area * wall.normal.dot(velocity));
            (net, mean) = (net + area * wall.normal, mean + area * velocity);
        }
        let speed = |frame: DVec3| (growth - net.dot(frame)) / total;
        let (apart, from_gas) = (speed(mean / total), speed(gas.unwrap_or(mean / total)));
        apart.max(from_gas.min(0.0)).min(from_gas.max(0.0))
    }

    /// The fragments at `node`.
    #[inline]
    pub(crate) fn fragments_at(&self, node: Node) -> Range<usize> {
        self.sets[0].find(node)
    }

    /// The near cells at `node`: its fragments, or a cell of the rim, or none.
    pub(crate) fn near_at(&self, node: Node) -> Range<usize> {
        Some(self.fragments_at(node))
            .filter(|found| !found.is_empty())
            .unwrap_or_else(|| self.sets[1].find(node))
    }

    /// The cell at a `node` that is known to be whole.
    #[inline]
    fn whole_at(&self, node: Node) -> Option<usize> {
        self.sets[1..].iter().find_map(|set| set.find(node).next())
    }

    /// Gives the copies among `values`, one for each of the first cells, those of their originals.
    /// Collective.
    pub(crate) fn share<T: bytemuck::Pod>(&self, values: &mut [T]) {
        self.halo.share(self.partition.ranks(), values);
    }
}

#[inline(always)]
fn indices(range: &Range<u32>) -> Range<usize> {
    range.start as usize..range.end as usize
}

/// The next node towards the low (`side` 0) or high end of `axis`.
#[inline(always)]
fn beside(mut node: Node, axis: usize, side: usize) -> Node {
    node[axis] += 2 * side as i32 - 1;
    node
}
