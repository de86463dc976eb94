//! Boxes of nodes.

/// The nodes of a grid from `start` up to, but not including, `end`; 0 to 1 along an axis that the
/// grid lacks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Extent {
    /// The first node.
    pub start: [usize; 3],
    /// One past the last node along each axis.
    pub end: [usize; 3],
}

impl Extent {
    /// The number of nodes along each axis.
    pub fn size(&self) -> [usize; 3] {
        [0, 1, 2].map(|axis| self.end[axis].saturating_sub(self.start[axis]))
    }

    pub(crate) fn points(&self) -> u64 {
        self.size().iter().map(|&nodes| nodes as u64).product()
    }

    /// The number of cells between the nodes. An axis along which `whole` is flat does not count.
    pub(crate) fn cells(&self, whole: &Self) -> u64 {
        let along = |axis: usize| match whole.size()[axis] {
            1 => self.size()[axis],
            _ => self.size()[axis].saturating_sub(1),
        };
        (0..3).map(|axis| along(axis) as u64).product()
    }

    /// VTK's form: the first and the last index along each axis. The extent must not be empty.
    pub(crate) fn to_vtk(self) -> String {
        [0, 1, 2].map(|axis| format!("{} {}", self.start[axis], self.end[axis] - 1)).join(" ")
    }
}
