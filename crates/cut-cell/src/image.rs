//! The periodic images of obstacles that reach into a block.

use glam::DVec3;
use phi_map::{Block, Node};
use pip_mesh::internal::{Bvh, bounds_of};

use crate::crossing::{Crossing, Crossings};
use crate::lattice::Lattice;
use crate::{CutError, Obstacle};

/// Of one obstacle.
const MOST_IMAGES: usize = 1 << 16;
/// Keeps the indices of cells far inside `i32`.
const FURTHEST_CELL: f64 = (1 << 27) as f64;

/// The images of all obstacles.
pub(crate) struct Images<'a> {
    pub(crate) list: Vec<Image<'a>>,
    /// Over their parts in the block.
    tree: Option<Bvh>,
}

impl<'a> Images<'a> {
    pub(crate) fn new(lattice: &Lattice, obstacles: &'a [Obstacle]) -> Result<Self, CutError> {
        let mut list = Vec::new();
        for (index, obstacle) in obstacles.iter().enumerate() {
            obstacle.check(index, lattice.dimensions())?;
            if !lattice.block.is_empty() {
                list.extend(Image::all(lattice, index, obstacle)?);
            }
        }
        let [low, high] = [lattice.block.start, lattice.block.end].map(|at| lattice.corners(at)[0]);
        let spare = lattice.grid.min_width();
        let boxes = list.iter().map(|image| {
            let moved = image.corners(lattice, lattice.block.start)[0] - low;
            let [least, most] = image.bounds.map(|corner| corner - moved);
            [least - spare, most + spare].map(|corner| corner.clamp(low, high))
        });
        let tree = (!list.is_empty()).then(|| Bvh::new([low, high], boxes));
        Ok(Self { list, tree })
    }

    /// Whether nothing lies between two points of `cell`, which are given in shares of its widths.
    pub(crate) fn is_clear(&self, lattice: &Lattice, cell: Node, path: [DVec3; 2]) -> bool {
        // The two cells at a face get the same bits for a point on it.
        let within = |[low, high]: [DVec3; 2]| path.map(|at| low * (1.0 - at) + high * at);
        let mut is_clear = true;
        if let Some(tree) = &self.tree {
            tree.overlapping(bounds_of(within(lattice.corners(cell))), |index| {
                let image = &self.list[index];
                is_clear = is_clear && !image.obstacle.blocks(within(image.corners(lattice, cell)));
            });
        }
        is_clear
    }
}

/// An obstacle stays where it is, and the block is moved to it by whole periods. So cells that are a
/// period apart are cut with the very same numbers.
pub(crate) struct Image<'a> {
    pub(crate) obstacle: &'a Obstacle,
    pub(crate) index: usize,
    shift: Node,
    bounds: [DVec3; 2],
}

impl<'a> Image<'a> {
    /// All images of the obstacle with this `index`.
    fn all(lattice: &Lattice, index: usize, obstacle: &'a Obstacle) -> Result<Vec<Self>, CutError> {
        let (bounds, block) = (obstacle.bounds(), lattice.block);
        let (mut laps, mut periods) = (Block { start: [0; 3], end: [1; 3] }, [0; 3]);
        for (axis, line) in lattice.grid.axes().iter().enumerate() {
            let [start, end] = [block.start, block.end].map(|at| lattice.plane(axis, at[axis]));
            // A spacing to spare keeps round-off from dropping an image.
            let spare = line.min_width();
            let [least, most] = [bounds[0][axis] - end - spare, bounds[1][axis] - start + spare];
            if line.is_periodic() {
                let [least, most] = [least, most].map(|shift| shift / line.length());
                if (least.abs().max(most.abs()) + 1.0) * line.cells() as f64 > FURTHEST_CELL {
                    return Err(CutError::Periods(index));
                }
                (laps.start[axis], laps.end[axis]) = (least.ceil() as i32, most.floor() as i32 + 1);
                periods[axis] = line.cells() as i32;
            } else if least > 0.0 || most < 0.0 {
                return Ok(Vec::new());
            }
        }
        if laps.size().map(|count| count as f64).iter().product::<f64>() > MOST_IMAGES as f64 {
            return Err(CutError::Periods(index));
        }
        let shifts = laps.nodes().map(|laps| [0, 1, 2].map(|axis| laps[axis] * periods[axis]));
        Ok(shifts.map(|shift| Self { obstacle, index, shift, bounds }).collect())
    }

    /// Adds to `found` the crossings of this image, which has this `number` among all.
    pub(crate) fn cross(&self, lattice: &Lattice, number: usize, found: &mut [Vec<Crossing>; 3]) {
        let planes = &[0, 1, 2].map(|axis| {
            lattice.planes(axis, self.shift[axis], self.bounds.map(|corner| corner[axis]))
        });
        let spacing = lattice.grid.min_width();
        let mut crossings = Crossings { planes, image: number as u32, spacing, found };
        self.obstacle.cross(lattice.dimensions(), &mut crossings);
    }

    /// From the obstacle's origin to the lowest corner of a cell of the block.
    #[inline]
    pub(crate) fn to_corner(&self, lattice: &Lattice, cell: Node) -> DVec3 {
        let corner = [0, 1, 2].map(|axis| lattice.plane(axis, cell[axis] + self.shift[axis]));
        DVec3::from(corner) - self.obstacle.origin()
    }

    /// The lowest and the highest corner of a cell of the block, where it meets the obstacle.
    #[inline]
    pub(crate) fn corners(&self, lattice: &Lattice, cell: Node) -> [DVec3; 2] {
        lattice.corners([0, 1, 2].map(|axis| cell[axis] + self.shift[axis]))
    }
}
