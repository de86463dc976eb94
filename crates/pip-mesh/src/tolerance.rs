//! The lengths below which geometry counts as coincident.

use glam::DVec3;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Tolerance {
    /// Safely above the error of `f64` arithmetic on the mesh.
    pub rounding: f64,
    /// The gap that single precision or seven digits leave between faces that were drawn to touch.
    pub contact: f64,
}

impl Tolerance {
    pub fn new([min, max]: [DVec3; 2]) -> Self {
        let (size, reach) = (min.distance(max), min.abs().max(max.abs()).max_element());
        let rounding = (1e-12 * size).max(16.0 * f64::EPSILON * reach);
        Self { rounding, contact: (1e-6 * size).max(4.0 * rounding) }
    }
}
