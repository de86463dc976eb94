//! Evenly strided nodes of the grid.

use std::ops::Range;

use io_vtk::Extent;
use phi_map::{Block, Grid, Node};

/// The most sites that are read at once, so that they fit on the stack.
pub(super) const LONGEST_ROW: usize = 64;

/// A place in a [`Lattice`], counted from its first node.
pub(super) type Site = [usize; 3];

/// Every so many nodes of a block, starting with its first.
#[derive(Clone, Copy, Debug)]
pub(super) struct Lattice {
    pub block: Block,
    pub stride: [usize; 3],
}

impl Lattice {
    #[inline]
    pub fn node(&self, site: Site) -> Node {
        [0, 1, 2].map(|axis| self.block.start[axis] + (site[axis] * self.stride[axis]) as i32)
    }

    pub fn extent(&self) -> Extent {
        self.within(self.block)
    }

    /// The sites whose nodes lie in `block`.
    pub fn within(&self, block: Block) -> Extent {
        let sites_before = |node: Node| {
            [0, 1, 2].map(|axis| {
                let (start, end) = (self.block.start[axis], self.block.end[axis]);
                ((node[axis].clamp(start, end) - start) as usize).div_ceil(self.stride[axis])
            })
        };
        Extent { start: sites_before(block.start), end: sites_before(block.end) }
    }

    /// The coordinates of the sites along an axis; `[0.0]` if the grid lacks it.
    pub fn coordinates(&self, grid: &Grid, axis: usize) -> Vec<f64> {
        let nodes = grid.axes().get(axis).map_or(&[0.0][..], |line| line.nodes());
        let range = self.block.start[axis] as usize..self.block.end[axis] as usize;
        nodes[range].iter().step_by(self.stride[axis]).copied().collect()
    }
}

/// The number of sites in `extent`.
pub(super) fn count(extent: Extent) -> usize {
    extent.size().iter().product()
}

/// The sites of `extent` with these numbers, counting x fastest.
pub(super) fn sites(extent: Extent, numbers: Range<usize>) -> impl Iterator<Item = Site> {
    let (Extent { start, end }, [x, y, _]) = (extent, extent.size().map(|size| size.max(1)));
    let first = numbers.start;
    let mut next = [start[0] + first % x, start[1] + first / x % y, start[2] + first / (x * y)];
    numbers.map(move |_| {
        let site = next;
        next[0] += 1;
        for axis in 0..2 {
            if next[axis] == end[axis] {
                next[axis] = start[axis];
                next[axis + 1] += 1;
            }
        }
        site
    })
}

/// Cuts `items`, one for each site of `extent` from the number `first` on, into pieces of rows that
/// hold at most [`LONGEST_ROW`]. Each comes with its first site.
pub(super) fn rows<T>(
    extent: Extent,
    mut first: usize,
    mut items: &mut [T],
) -> impl Iterator<Item = (Site, &mut [T])> {
    std::iter::from_fn(move || {
        let site = sites(extent, first..first + items.len()).next()?;
        let length = (extent.end[0] - site[0]).min(LONGEST_ROW).min(items.len());
        first += length;
        Some((site, items.split_off_mut(..length)?))
    })
}

/// All sites of `extent`, x fastest.
pub(super) fn all_sites(extent: Extent) -> impl Iterator<Item = Site> {
    sites(extent, 0..count(extent))
}
