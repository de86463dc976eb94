//! The nearest point of one triangle.

use glam::DVec3;

pub(crate) fn nearest(corners: [DVec3; 3], point: DVec3) -> DVec3 {
    let normal = (corners[1] - corners[0]).cross(corners[2] - corners[0]).normalize_or_zero();
    let edges = [0, 1, 2].map(|i| (corners[i], corners[(i + 1) % 3] - corners[i]));
    if edges.iter().all(|&(a, e)| normal.cross(e).dot(point - a) > 0.0) {
        return point - normal * normal.dot(point - corners[0]);
    }
    let [a, b, c] = edges.map(|(a, e)| a + e * ((point - a).dot(e) / e.dot(e)).clamp(0.0, 1.0));
    let nearer = |a: DVec3, b: DVec3| {
        if a.distance_squared(point) <= b.distance_squared(point) { a } else { b }
    };
    nearer(nearer(a, b), c)
}
