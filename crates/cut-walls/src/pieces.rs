//! The fragments, as whoever fills them sees them.

use glam::DVec3;
use phi_map::Node;

use crate::mesh::Mesh;
use crate::obstacles::Outline;
use crate::sight::Witnesses;
use crate::walls::Walls;

/// One connected piece of gas in a cut cell.
pub struct Piece<'a> {
    mesh: &'a Mesh,
    outlines: &'a [Outline],
    fragment: usize,
    /// That of its cell.
    pub node: Node,
    /// Where its centroid is.
    pub centroid: DVec3,
    /// That which its gas counts for in the totals.
    pub volume: f64,
}

impl Piece<'_> {
    /// Tells whether the point at an offset from the node, within the cell, lies in this gas.
    pub fn holds(&self) -> impl Fn(DVec3) -> bool {
        let witnesses = Witnesses::of(self.mesh, self.outlines, self.node);
        move |offset| witnesses.fragment_with(self.mesh, offset) == Some(self.fragment)
    }
}

impl<const N: usize> Walls<N> {
    /// Those of this rank.
    pub(crate) fn pieces(&self) -> Vec<Piece<'_>> {
        let mesh = &self.band.mesh;
        mesh.own_fragments
            .iter()
            .map(|&at| at as usize)
            .map(|fragment| Piece {
                mesh,
                outlines: &self.outlines,
                node: mesh.nodes[fragment],
                centroid: mesh.centroid(fragment),
                volume: mesh.cells[fragment].volume - mesh.cells[fragment].padding,
                fragment,
            })
            .collect()
    }
}
