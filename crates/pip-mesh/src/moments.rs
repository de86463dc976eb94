//! Volume, area, centroid and inertia of a closed surface.

use glam::{DMat3, DVec3};

use crate::{exact, triangle};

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
    /// Sums over the tetrahedra that join each facet to one vertex.
    pub fn new(facets: impl Iterator<Item = [DVec3; 3]> + Clone) -> Self {
        let apex = first_vertex(facets.clone());
        let (mut volume, mut area, mut first, mut second) = (0.0, 0.0, DVec3::ZERO, DMat3::ZERO);
        let thin = plain_volume(facets.clone()).is_none();
        for facet in facets {
            let [a, b, c] = [facet[0] - apex, facet[1] - apex, facet[2] - apex];
            let (normal, sum) = (triangle::area_vector(facet), a + b + c);
            let part = if thin { exact::unrounded_volume(facet, apex) } else { normal.dot(a) };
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

/// The volume of a closed surface: negative if it is inside out, and zero if it is flat.
pub(crate) fn signed_volume(facets: impl Iterator<Item = [DVec3; 3]> + Clone) -> f64 {
    plain_volume(facets.clone()).unwrap_or_else(|| {
        let Moments { volume, area, .. } = Moments::new(facets);
        if volume.abs() > 1e-15 * area * area.sqrt() { volume } else { 0.0 }
    })
}

/// The volume in plain arithmetic, unless the solid is so thin that rounding would spoil it.
fn plain_volume(facets: impl Iterator<Item = [DVec3; 3]> + Clone) -> Option<f64> {
    let apex = first_vertex(facets.clone());
    let (volume, reach) = facets.fold((0.0, DVec3::ZERO), |(volume, reach), facet| {
        let arm = facet[0] - apex;
        (volume + triangle::area_vector(facet).dot(arm), reach.max((facet[1] - apex).abs()))
    });
    (volume.abs() > 1e-6 * reach.max_element().powi(3)).then_some(volume / 6.0)
}

fn first_vertex(mut facets: impl Iterator<Item = [DVec3; 3]>) -> DVec3 {
    facets.next().map_or(DVec3::ZERO, |facet| facet[0])
}
