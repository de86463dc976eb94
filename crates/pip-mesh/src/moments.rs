//! Volume, area, centroid and inertia of a closed surface.

use glam::{DMat3, DVec3};

/// The integrals over a solid of unit density.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Moments {
    pub volume: f64,
    pub area: f64,
    pub centroid: DVec3,
    /// About the centroid.
    pub inertia: DMat3,
}

impl Moments {
    /// Sums over the tetrahedra that join each facet to `apex`, which should be near the solid.
    pub fn new(facets: impl Iterator<Item = [DVec3; 3]>, apex: DVec3) -> Self {
        let (mut volume, mut area, mut first, mut second) = (0.0, 0.0, DVec3::ZERO, DMat3::ZERO);
        for facet in facets {
            let [a, b, c] = facet.map(|corner| corner - apex);
            let normal = (b - a).cross(c - a);
            let (part, sum) = (normal.dot(a), a + b + c);
            volume += part;
            area += normal.length();
            first += sum * part;
            second += (square(a) + square(b) + square(c) + square(sum)) * part;
        }
        let offset = first / (4.0 * volume);
        let volume = volume / 6.0;
        let spread = second / 120.0 - square(offset) * volume;
        let trace = spread.x_axis.x + spread.y_axis.y + spread.z_axis.z;
        let inertia = DMat3::IDENTITY * trace - spread;
        Self { volume, area: area / 2.0, centroid: apex + offset, inertia }
    }
}

/// The outer product of a vector with itself.
fn square(v: DVec3) -> DMat3 {
    DMat3::from_cols(v * v.x, v * v.y, v * v.z)
}
