//! Intervals, discs and spheres.

use glam::DVec3;

use crate::crossing::{Crossings, Hit};
use crate::lattice::across;

/// Whether a path comes within `radius` of the origin.
pub(super) fn blocks(radius: f64, [from, to]: [DVec3; 2]) -> bool {
    let along = to - from;
    let share = -from.dot(along) / along.length_squared().max(f64::MIN_POSITIVE);
    (from + share.clamp(0.0, 1.0) * along).length_squared() <= radius * radius
}

pub(super) fn cross(center: DVec3, radius: f64, dimensions: usize, crossings: &mut Crossings) {
    let planes = crossings.planes;
    for axis in 0..dimensions {
        let [u, v] = across(axis);
        for (row, at_v) in planes[v].places.iter().enumerate() {
            for (column, at_u) in planes[u].places.iter().enumerate() {
                let mut normal = DVec3::ZERO;
                (normal[u], normal[v]) = (at_u - center[u], at_v - center[v]);
                let left = radius * radius - normal.length_squared();
                if left <= 0.0 {
                    continue;
                }
                for winding in [1, -1] {
                    normal[axis] = -f64::from(winding) * left.sqrt();
                    let hit =
                        Hit { place: center[axis] + normal[axis], normal, winding, is_round: true };
                    crossings.add(axis, [column, row], hit);
                }
            }
        }
    }
}
