//! The faces of whole cells that the sweeps cannot work out.
//!
//! A sweep's flux reads three nodes on either side. So the mesh gives the flux at a cut cell, and at
//! the next face. The one after that reads the cut cell's node, and is given too if that cell has
//! several fragments, since those may lie on both sides of a wall.

use gas_flow::internal::GivenFaces;
use phi_map::Node;
use rayon::prelude::*;

use super::node_set::sorted;
use super::{EDGE, Mesh, beside};
use crate::lists::{PER_TASK, tabulate};

/// Those across one axis.
pub(crate) struct Given {
    /// For each face, the two cells before it and the two after. Beyond a near cell there is no
    /// need of another, and that is left as the [`EDGE`].
    pub(crate) stencils: Vec<[u32; 4]>,
    pub(crate) faces: GivenFaces,
}

impl Mesh {
    /// The nodes whose low faces across `axis` are given. The cells of the rim must be known.
    pub(super) fn given_faces(&self, axis: usize) -> Vec<Node> {
        let block = self.partition.block();
        let is_own_whole = |node: Node| block.contains(node) && self.fragments_at(node).is_empty();
        let from_rim = |&node: &Node| {
            (0..2).flat_map(move |side| {
                let (cut, onward) = (beside(node, axis, side), beside(node, axis, 1 - side));
                let count = match self.fragments_at(cut).len() {
                    0 => 0,
                    1 => 2,
                    _ if self.grid().wrap(onward).is_some()
                        && self.fragments_at(onward).is_empty() =>
                    {
                        3
                    }
                    _ => 2,
                };
                let faces = [[cut, node], [node, onward], [onward, beside(onward, axis, 1 - side)]];
                let own = faces
                    .into_iter()
                    .take(count)
                    .filter(move |ends| ends.iter().any(|&end| is_own_whole(end)));
                own.map(move |ends| ends[1 - side])
            })
        };
        let rim = &self.nodes[self.fragments()..self.sets[1].end()];
        sorted(
            block.grown(1, self.grid().dimensions()),
            rim.par_iter().with_min_len(PER_TASK).flat_map_iter(from_rim),
        )
    }

    /// The nodes around the face before `node` that its flux reads.
    pub(super) fn stencil(&self, axis: usize, node: Node) -> [Option<Node>; 4] {
        let inner = [beside(node, axis, 0), node].map(|at| self.grid().wrap(at).map(|_| at));
        let outer = |side: usize| {
            let further =
                beside(inner[side].filter(|&at| self.near_at(at).is_empty())?, axis, side);
            self.grid().wrap(further).map(|_| further)
        };
        [outer(0), inner[0], inner[1], outer(1)]
    }

    /// For the low faces of `nodes`, whose `stencils` these are. The links must be known.
    pub(super) fn given(
        &self,
        axis: usize,
        nodes: &[Node],
        stencils: &[[Option<Node>; 4]],
    ) -> Given {
        let cells = |face: usize| {
            let mut cells = stencils[face]
                .map(|node| node.and_then(|at| self.whole_at(at)).map_or(EDGE, |cell| cell as u32));
            // Of a cut cell, it is the fragment that the whole one opens into.
            for (side, [own, other]) in [[2, 1], [1, 2]].into_iter().enumerate() {
                if cells[other] == EDGE && stencils[face][other].is_some() {
                    cells[other] = self.links(cells[own] as usize)[2 * axis + side].to;
                }
            }
            cells
        };
        let faces = GivenFaces::new(&self.partition, axis, nodes);
        Given { stencils: tabulate(nodes.len(), cells), faces }
    }
}
