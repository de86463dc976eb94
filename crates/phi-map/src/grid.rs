//! The Cartesian grid.

use glam::DVec3;

use crate::axis::MAX_CELLS;
use crate::{Axis, Block, Node};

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
}

impl Grid {
    /// The grid with these axes, in the order x, y, z.
    pub fn new(axes: impl IntoIterator<Item = Axis>) -> Result<Self, GridError> {
        let axes: Vec<_> = axes.into_iter().collect();
        let nodes: f64 = axes.iter().map(|axis| axis.cells() as f64).product();
        match axes.len() {
            1..=3 if nodes > MAX_NODES => Err(GridError::NodeCount(nodes)),
            1..=3 => Ok(Self { axes }),
            count => Err(GridError::Dimensions(count)),
        }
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

    /// The length, area or volume of the cell around `node`.
    #[inline]
    pub fn cell_volume(&self, node: Node) -> f64 {
        self.axes.iter().zip(node).map(|(axis, index)| axis.width(index)).product()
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
