//! The fragments, as whoever fills them sees them.

use glam::DVec3;
use phi_map::Node;

use crate::CutWalls;
use crate::sight::Witnesses;

/// One connected piece of gas in a cut cell.
pub struct Piece<'a> {
    walls: &'a CutWalls,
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
        let CutWalls { band, outlines, .. } = self.walls;
        let witnesses = Witnesses::of(&band.mesh, outlines, self.node);
        move |offset| witnesses.fragment_with(&band.mesh, offset) == Some(self.fragment)
    }
}

impl CutWalls {
    /// Those of this rank.
    pub fn pieces(&self) -> impl Iterator<Item = Piece<'_>> {
        let mesh = &self.band.mesh;
        mesh.own_fragments.iter().map(|&at| at as usize).map(|fragment| Piece {
            walls: self,
            node: mesh.nodes[fragment],
            centroid: mesh.centroid(fragment),
            volume: mesh.cells[fragment].volume - mesh.cells[fragment].padding,
            fragment,
        })
    }
}
