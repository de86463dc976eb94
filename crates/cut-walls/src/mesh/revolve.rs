//! From the plane cells of a revolved grid to the rings or shells that they sweep.

use glam::DVec3;

use super::{Mesh, indices};
use crate::wrench::Six;

impl Mesh {
    /// Gives the near cells, their links and their walls their whole volumes and areas.
    pub(super) fn revolve(&mut self) {
        let Some(symmetry) = self.grid().symmetry() else { return };
        let grid = self.grid().clone();
        let radial = grid.dimensions() - 1;
        let spread = |node: &phi_map::Node| {
            symmetry.flare(grid.position(*node)[radial], grid.widths(*node)[radial]).iter().sum()
        };
        self.spreads = self.nodes.iter().map(spread).collect();
        for (cell, &node) in self.cells.iter_mut().zip(&self.nodes) {
            let centroid = grid.position(node) + cell.centroid;
            cell.girth = grid.girth(grid.position(node), cell.widths[radial]);
            // Only on a grid of one axis does the width matter, and there it is the volume.
            cell.volume *= grid.girth(centroid, cell.volume);
            let mut net = DVec3::ZERO;
            for link in &mut self.links[indices(&cell.links)] {
                link.area *= grid.girth(centroid + link.to_face, 0.0);
                net[usize::from(link.axis)] += link.sign() * link.area;
            }
            let walls = &mut self.walls[indices(&cell.walls)];
            for wall in walls.iter_mut() {
                wall.area *= grid.girth(centroid + wall.offset, 0.0);
                net += wall.area * wall.normal;
            }
            // A bent wall's centroid only nearly gives its area along the axis. The openings know it.
            let is_body = |owner: u32| (owner as usize) < self.poses.len();
            let total: f64 = walls.iter().filter(|it| is_body(it.owner)).map(|it| it.area).sum();
            for wall in walls.iter_mut().filter(|it| radial > 0 && total > 0.0 && is_body(it.owner))
            {
                let (normal, factor) =
                    (wall.normal - net.x / total * DVec3::X).normalize_and_length();
                (wall.normal, wall.area) = (normal, factor * wall.area);
            }
            (cell.wall_area, cell.hoop_area) =
                (walls.iter().map(|wall| wall.area).sum(), net[radial]);
        }
    }

    /// What takes the velocity along `axis` in any `cell` to its part of the divergence, beside its slope.
    #[inline(always)]
    pub(crate) fn spread(&self, cell: usize, axis: usize) -> f64 {
        self.spreads
            .get(cell)
            .filter(|_| axis + 1 == self.grid().dimensions())
            .map_or(0.0, |it| *it)
    }

    /// The part of a `load` on a section that does not cancel round the axis.
    #[inline(always)]
    pub(crate) fn net_load(&self, load: Six) -> Six {
        match self.grid().symmetry() {
            Some(_) => Six::pair(load[0] * DVec3::X, DVec3::ZERO),
            None => load,
        }
    }
}
