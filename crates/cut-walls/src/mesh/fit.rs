//! The weights of the least-squares gradient.

use glam::{DMat3, DVec3};

use super::{Link, Mesh};
use crate::lists::tabulate;

/// Neighbours that nearly lie on a line or a plane tell little of the gradient across it. It is
/// damped by this share of their weight.
const DAMPING: f64 = 0.05;

impl Mesh {
    /// The links must be known.
    pub(super) fn fit_gradients(&mut self) {
        let fits = tabulate(self.cells.len(), |cell| {
            let moment = |link: &Link| 0.5 * link.weight * link.reach.length_squared() * link.reach;
            let matrix = self.to_gradient(cell);
            (matrix, matrix * self.links(cell).iter().map(moment).sum::<DVec3>())
        });
        self.cells.iter_mut().zip(fits).for_each(|(cell, fit)| (cell.to_gradient, cell.skew) = fit);
    }

    /// Least squares, in units of the cell's widths.
    fn to_gradient(&self, cell: usize) -> DMat3 {
        let (dimensions, scale) = (self.grid().dimensions(), self.cells[cell].per_widths());
        let outer = |link: &Link| {
            let reach = link.reach * scale;
            DMat3::from_cols(reach * reach.x, reach * reach.y, reach * reach.z) * link.weight
        };
        let matrix = self.links(cell).iter().map(outer).fold(DMat3::ZERO, |sum, term| sum + term);
        let trace = matrix.diagonal().element_sum();
        if trace < f64::MIN_POSITIVE.sqrt() {
            return DMat3::ZERO;
        }
        let lacking = DVec3::select(scale.cmpeq(DVec3::ZERO), DVec3::splat(1e6), DVec3::ZERO);
        let matrix = matrix / trace + DMat3::from_diagonal(lacking);
        let DMat3 { x_axis: x, y_axis: y, z_axis: z } = matrix;
        let minors = y.cross(z).x + z.cross(x).y + x.cross(y).z;
        // It is 1 for neighbours all round, and 0 for some on a line or a plane.
        let roundness = matrix.determinant() * (dimensions * dimensions) as f64 / minors.max(1e-12);
        let damping = DAMPING * (1.0 - 5.0 * roundness).clamp(0.0, 1.0);
        let inverse = (matrix + DMat3::IDENTITY * damping).inverse();
        // A second round takes the damping back out of the directions that are well known.
        let (inverse, scale) = (inverse + inverse * inverse * damping, DMat3::from_diagonal(scale));
        scale * inverse * scale / trace
    }
}
