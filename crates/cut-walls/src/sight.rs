//! Lines of sight in a cell. A clear one proves that two points lie in the same gas.

use cut_cell::Fragment;
use glam::{DQuat, DVec3};
use phi_map::Node;

use crate::mesh::Mesh;
use crate::obstacles::Outline;

/// A body, or a periodic image of one, with a wall in some cell.
#[derive(Clone, Copy)]
pub(crate) struct Witness {
    pub(crate) body: usize,
    /// At the start and at the end of a path: its centre, from the cell's node, and the rotation
    /// into its own frame.
    pub(crate) centers: [DVec3; 2],
    rotations: [DQuat; 2],
}

/// The bodies that may stand in the way in one cell.
pub(crate) struct Witnesses<'a> {
    node: Node,
    outlines: &'a [Outline],
    pub(crate) list: Vec<Witness>,
}

impl<'a> Witnesses<'a> {
    pub(crate) fn new(outlines: &'a [Outline]) -> Self {
        Self { node: [0; 3], outlines, list: Vec::new() }
    }

    /// For paths at one time.
    pub(crate) fn of(mesh: &Mesh, outlines: &'a [Outline], node: Node) -> Self {
        let (mut witnesses, fragments) =
            (Self::new(outlines), Vec::from_iter(mesh.geometry.fragments_in(node)));
        witnesses.call([mesh; 2], node, [&fragments, &[]], |_| DVec3::ZERO);
        witnesses
    }

    /// Turns to paths from the first of two `meshes` to the second, which have these `fragments` at
    /// `node`. Between them each body moves by its `shift`.
    pub(crate) fn call(
        &mut self,
        meshes: [&Mesh; 2],
        node: Node,
        fragments: [&[Fragment]; 2],
        shift: impl Fn(usize) -> DVec3,
    ) {
        self.list.clear();
        self.node = node;
        // Images of one body lie a period apart.
        let nearest = 0.5 * meshes[0].grid().min_width();
        for (time, fragments) in fragments.into_iter().enumerate() {
            for wall in fragments.iter().flat_map(|fragment| fragment.walls) {
                let (body, center) = (wall.obstacle, wall.centroid - wall.lever);
                let is_same = |known: &Witness| {
                    known.body == body && known.centers[time].abs_diff_eq(center, nearest)
                };
                if !self.list.iter().any(is_same) {
                    let centers =
                        [[center, center + shift(body)], [center - shift(body), center]][time];
                    let rotations = meshes.map(|mesh| mesh.poses[body].orientation.conjugate());
                    self.list.push(Witness { body, centers, rotations });
                }
            }
        }
    }

    /// Whether gas could go from one point to another, both from the node. The path is straight as
    /// each body sees it.
    pub(crate) fn allow(&self, path: [DVec3; 2]) -> bool {
        self.list.iter().all(|Witness { body, centers, rotations }| {
            !self.outlines[*body]
                .at_rest
                .blocks([0, 1].map(|end| rotations[end] * (path[end] - centers[end])))
        })
    }

    /// The fragment that holds `point`, which is from the node.
    pub(crate) fn fragment_with(&self, mesh: &Mesh, point: DVec3) -> Option<usize> {
        let mut fragments = mesh.fragments_at(self.node).zip(mesh.geometry.fragments_in(self.node));
        let sees = |sample: &DVec3| self.allow([point, *sample]);
        fragments.find(|(_, fragment)| fragment.samples.iter().any(sees)).map(|(number, _)| number)
    }
}
