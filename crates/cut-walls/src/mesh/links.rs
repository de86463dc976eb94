//! The links from each near cell to its neighbours.

use cut_cell::Fragment;
use gas_flow::GasView;
use glam::DVec3;

use super::{Cell, EDGE, Link, Mesh, beside};
use crate::lists::concatenate;

impl Mesh {
    /// The cells must be known.
    pub(super) fn add_links(&mut self, gas: GasView, fragments: &[Fragment]) {
        let first = |cell: usize| self.cells[cell].links.start as usize;
        let count = self.cells.last().map_or(0, |last| last.links.end as usize);
        self.links = concatenate(self.cells.len(), first, count, |cell, links: &mut [Link]| {
            let (own, node) = (&self.cells[cell], self.nodes[cell]);
            let origin = Origin { cell, per_widths: own.per_widths(), whole: own.whole_volume() };
            let Some(fragment) = fragments.get(cell) else {
                for (face, link) in links.iter_mut().enumerate() {
                    let (axis, side) = (face / 2, face % 2);
                    let middle = [-0.5, 0.5][side] * own.widths * DVec3::AXES[axis];
                    let area = own.volume / own.widths[axis];
                    *link = self.link(fragments, &origin, [axis, side, 0], area, middle);
                }
                return;
            };
            let open =
                fragment.openings.iter().filter(|at| !self.is_walled(gas, node, at.axis, at.side));
            for (at, link) in open.zip(links) {
                *link = self.link(
                    fragments,
                    &origin,
                    [at.axis, at.side, at.number],
                    at.area,
                    at.centroid,
                );
            }
        });
    }

    /// The link through the opening with this `number` on a face, whose `middle` is from the node. At
    /// the end of the margin it leads to the [`EDGE`].
    #[inline(always)]
    fn link(
        &self,
        fragments: &[Fragment],
        &Origin { cell, per_widths, whole }: &Origin,
        [axis, side, number]: [usize; 3],
        area: f64,
        middle: DVec3,
    ) -> Link {
        let (own, node) = (&self.cells[cell], beside(self.nodes[cell], axis, side));
        let meets = |&other: &usize| {
            let mut openings = fragments[other].openings.iter();
            openings.any(|at| [at.axis, at.side, at.number] == [axis, 1 - side, number])
        };
        let mut cut = self.fragments_at(node);
        let to = match cut.len() {
            0 => self.whole_at(node),
            1 => cut.next(),
            _ => cut.find(meets),
        };
        let (centroid, filled) = match to.filter(|&to| to < fragments.len()) {
            Some(to) => {
                let other @ Cell { centroid, volume, .. } = &self.cells[to];
                (*centroid, volume / other.whole_volume())
            }
            None => (DVec3::ZERO, f64::from(to.is_some())),
        };
        let spacing = own.widths[axis].midpoint(self.grid().axes()[axis].width(node[axis]));
        let reach = (centroid - own.centroid) + [-spacing, spacing][side] * DVec3::AXES[axis];
        let aperture = area * own.widths[axis] / whole;
        Link {
            to: to.map_or(EDGE, |to| to as u32),
            axis: axis as u8,
            side: side as u8,
            weight: filled * aperture.sqrt() / ((reach * per_widths).length_squared() + 0.1),
            to_face: middle - own.centroid,
            area,
            reach,
        }
    }
}

/// The cell that some links leave, with what all of them need of it.
struct Origin {
    cell: usize,
    per_widths: DVec3,
    whole: f64,
}
