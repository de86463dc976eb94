//! Boxes of nodes, in the whole grid's indices.

/// A node's indices along x, y and z in the whole grid; 0 along an axis that the grid lacks.
pub type Node = [i32; 3];

/// The nodes from `start` up to, but not including, `end`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Block {
    /// The first node.
    pub start: Node,
    /// One past the last node along each axis.
    pub end: Node,
}

impl Block {
    /// The number of nodes along each axis.
    #[inline]
    pub fn size(&self) -> [usize; 3] {
        [0, 1, 2].map(|axis| (self.end[axis] - self.start[axis]).max(0) as usize)
    }

    /// The number of nodes.
    #[inline]
    pub fn len(&self) -> usize {
        self.size().iter().product()
    }

    /// Whether the block has no node.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Whether `node` lies in the block.
    #[inline]
    pub fn contains(&self, node: Node) -> bool {
        (0..3).all(|axis| self.start[axis] <= node[axis] && node[axis] < self.end[axis])
    }

    /// The nodes that lie in both blocks.
    #[inline]
    #[must_use]
    pub fn intersection(&self, other: &Self) -> Self {
        Self {
            start: [0, 1, 2].map(|axis| self.start[axis].max(other.start[axis])),
            end: [0, 1, 2].map(|axis| self.end[axis].min(other.end[axis])),
        }
    }

    /// The block with `margin` more nodes on both sides of each of the first `dimensions` axes.
    #[inline]
    #[must_use]
    pub fn grown(&self, margin: i32, dimensions: usize) -> Self {
        let mut grown = *self;
        for axis in 0..dimensions {
            grown.start[axis] -= margin;
            grown.end[axis] += margin;
        }
        grown
    }

    /// All nodes, x fastest.
    pub fn nodes(&self) -> impl Iterator<Item = Node> + use<> {
        let Self { start, end } = *self;
        (start[2]..end[2]).flat_map(move |k| {
            (start[1]..end[1]).flat_map(move |j| (start[0]..end[0]).map(move |i| [i, j, k]))
        })
    }
}
