//! The Cartesian grid.

use glam::DVec3;

use crate::axis::MAX_CELLS;
use crate::{Axis, Block, Node, Symmetry};

/// Leaves room to count the bytes of a field, halos included, in a `usize`.
const MAX_NODES: f64 = (usize::MAX >> (usize::BITS / 8)) as f64;

/// Why a grid cannot be built.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum GridError {
    /// The ends of an axis are out of order or not finite.
    #[error("an axis must run from a lower to a higher finite coordinate, not from {0} to {1}")]
    Range(f64, f64),
    /// An axis has no cell, or too many.
    #[error("an axis needs 1 to {MAX_CELLS} cells, not {0}")]
    CellCount(usize),
    /// The fine part of a stretched axis is empty or sticks out.
    #[error("the fine range ({0}, {1}) must ascend and lie within the axis")]
    FineRange(f64, f64),
    /// The spacing is not positive, or is lost in the rounding of the coordinates.
    #[error("the spacing must be positive and large enough to tell nodes apart, not {0}")]
    Spacing(f64),
    /// The growth factor is under 1 or not finite.
    #[error("the growth factor must be at least 1, not {0}")]
    Growth(f64),
    /// There is no axis, or more than three.
    #[error("a grid has 1 to 3 axes, not {0}")]
    Dimensions(usize),
    /// The axes are fine, but their nodes are too many to count.
    #[error("a grid of {0:.2e} nodes is too large to address")]
    NodeCount(f64),
}

/// A tensor-product grid of one, two or three axes. Cloning is cheap.
///
/// Points always have three coordinates; those that the grid lacks are 0.
#[derive(Clone, Debug, PartialEq)]
pub struct Grid {
    axes: Vec<Axis>,
    symmetry: Option<Symmetry>,
}

impl Grid {
    /// The grid with these axes, in the order x, y, z.
    pub fn new(axes: impl IntoIterator<Item = Axis>) -> Result<Self, GridError> {
        let axes: Vec<_> = axes.into_iter().collect();
        let nodes: f64 = axes.iter().map(|axis| axis.cells() as f64).product();
        match axes.len() {
            1..=3 if nodes > MAX_NODES => Err(GridError::NodeCount(nodes)),
            1..=3 => Ok(Self { axes, symmetry: None }),
            count => Err(GridError::Dimensions(count)),
        }
    }

    /// The same grid, revolved. Its last axis must be a radius: not periodic, and nowhere negative.
    #[doc(hidden)]
    #[must_use]
    pub fn revolved(self, symmetry: Option<Symmetry>) -> Self {
        Self { symmetry, ..self }
    }

    /// How the grid is revolved, if it is.
    #[inline]
    pub fn symmetry(&self) -> Option<Symmetry> {
        self.symmetry
    }

    /// The symmetry, if `axis` is its radius.
    #[doc(hidden)]
    #[inline]
    pub fn symmetry_along(&self, axis: usize) -> Option<Symmetry> {
        self.symmetry.filter(|_| axis + 1 == self.axes.len())
    }

    /// The length or the area that `point` sweeps as the grid is revolved, and else 1. It is the mean
    /// over a `width` along the radius.
    #[doc(hidden)]
    #[inline]
    pub fn girth(&self, point: DVec3, width: f64) -> f64 {
        self.symmetry.map_or(1.0, |symmetry| symmetry.girth(point[self.axes.len() - 1], width))
    }

    /// That of the middle of the grid.
    #[doc(hidden)]
    pub fn typical_girth(&self) -> f64 {
        self.girth(self.per_axis(|_, axis| axis.bounds()[0].midpoint(axis.bounds()[1])), 0.0)
    }

    /// The number of axes.
    #[inline]
    pub fn dimensions(&self) -> usize {
        self.axes.len()
    }

    /// The axes, in the order x, y, z.
    #[inline]
    pub fn axes(&self) -> &[Axis] {
        &self.axes
    }

    /// All nodes of the grid.
    #[inline]
    pub fn block(&self) -> Block {
        let cells = |axis: usize| self.axes.get(axis).map_or(1, |axis| axis.cells() as i32);
        Block { start: [0; 3], end: [0, 1, 2].map(cells) }
    }

    /// The domain's lowest and highest corner.
    pub fn bounds(&self) -> [DVec3; 2] {
        [0, 1].map(|end| self.per_axis(|_, axis| axis.bounds()[end]))
    }

    /// Where `node` is. It may lie outside the grid, as [`Axis::node`] explains.
    #[inline]
    pub fn position(&self, node: Node) -> DVec3 {
        self.per_axis(|index, axis| axis.node(node[index]))
    }

    /// The widths of the cell around `node`; 0 along an axis that the grid lacks.
    #[inline]
    pub fn widths(&self, node: Node) -> DVec3 {
        self.per_axis(|index, axis| axis.width(node[index]))
    }

    /// The length, area or volume of the cell around `node`, or of the ring or shell that it sweeps.
    #[inline]
    pub fn cell_volume(&self, node: Node) -> f64 {
        (0..self.axes.len()).map(|axis| self.cell_factor(axis, node[axis])).product()
    }

    /// The factor that `axis` gives the volume of the cells with this `index` along it.
    #[doc(hidden)]
    #[inline]
    pub fn cell_factor(&self, axis: usize, index: i32) -> f64 {
        let (line, width) = (&self.axes[axis], self.axes[axis].width(index));
        self.symmetry_along(axis).map_or(width, |it| width * it.girth(line.node(index), width))
    }

    /// The area of the low (`side` 0) or high face across `axis` of the cell around `node`.
    #[doc(hidden)]
    pub fn face_area(&self, node: Node, axis: usize, side: usize) -> f64 {
        let (line, index) = (&self.axes[axis], node[axis]);
        let radius = line.node(index) + [-0.5, 0.5][side] * line.width(index);
        let girth = self.symmetry_along(axis).map_or(1.0, |it| it.girth(radius, 0.0));
        girth * self.cell_volume(node) / self.cell_factor(axis, index)
    }

    /// The narrowest width of any cell along any axis.
    pub fn min_width(&self) -> f64 {
        self.axes.iter().map(Axis::min_width).fold(f64::INFINITY, f64::min)
    }

    /// The last node at or below `point` along each axis; it may lie outside the grid.
    #[inline]
    pub fn locate(&self, point: DVec3) -> Node {
        [0, 1, 2].map(|index| self.axes.get(index).map_or(0, |axis| axis.locate(point[index])))
    }

    /// `node` brought into the grid through periodic edges, or `None` if it lies past another edge.
    #[inline]
    pub fn wrap(&self, mut node: Node) -> Option<Node> {
        for (index, axis) in node.iter_mut().zip(&self.axes) {
            if *index as usize >= axis.cells() {
                *index = axis.is_periodic().then(|| index.rem_euclid(axis.cells() as i32))?;
            }
        }
        Some(node)
    }

    #[inline]
    fn per_axis(&self, value: impl Fn(usize, &Axis) -> f64) -> DVec3 {
        let along = |index: usize| self.axes.get(index).map_or(0.0, |axis| value(index, axis));
        DVec3::new(along(0), along(1), along(2))
    }
}
