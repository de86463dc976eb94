//! The geometry of one triangle, accurate for needles and slivers too.

use glam::DVec3;

/// The point of a triangle or an edge that is nearest to a query.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Foot {
    pub point: DVec3,
    /// From the point to the query. Far from the origin this is more accurate than their difference.
    pub offset: DVec3,
}

/// Each edge as its start and its end.
#[inline]
pub(crate) fn sides<T: Copy>([a, b, c]: [T; 3]) -> [[T; 2]; 3] {
    [[a, b], [b, c], [c, a]]
}

/// The normal whose length is twice the area.
#[inline]
pub(crate) fn area_vector([a, b, c]: [DVec3; 3]) -> DVec3 {
    (b - a).cross(c - a)
}

pub(crate) fn area(corners: [DVec3; 3]) -> f64 {
    area_vector(corners).length() / 2.0
}

/// A point well inside a convex polygon, but off its centre, where a tip may have been set to touch.
pub(crate) fn middle(corners: &[DVec3]) -> DVec3 {
    let weighted = (2..).map(|i| f64::from(i).sqrt()).zip(corners);
    let (sum, total) = weighted.fold((DVec3::ZERO, 0.0), |(sum, total), (weight, &corner)| {
        (sum + (corner - corners[0]) * weight, total + weight)
    });
    corners[0] + sum / total
}

/// The unit normal, or zero if there is no area.
#[inline]
pub(crate) fn normal(corners: [DVec3; 3]) -> DVec3 {
    upright_normal(longest_side_first(corners)).normalize_or_zero()
}

#[inline]
fn longest_side_first([a, b, c]: [DVec3; 3]) -> [DVec3; 3] {
    let (ab, bc, ca) = (a.distance_squared(b), b.distance_squared(c), c.distance_squared(a));
    if ab >= bc && ab >= ca {
        [a, b, c]
    } else if bc >= ca {
        [b, c, a]
    } else {
        [c, a, b]
    }
}

/// A normal that is square to the first side even where cancellation spoils the cross product,
/// so that the plane it gives stays within rounding of a sliver along its whole length.
#[inline]
fn upright_normal(corners: [DVec3; 3]) -> DVec3 {
    let (normal, side) = (area_vector(corners), corners[1] - corners[0]);
    let length = side.length_squared();
    if normal.length_squared() >= 1e-4 * length * length {
        normal
    } else {
        normal - side * (normal.dot(side) / length)
    }
}

#[inline]
pub(crate) fn nearest(corners: [DVec3; 3], query: DVec3) -> Foot {
    let [a, b, c] = longest_side_first(corners);
    let normal = upright_normal([a, b, c]);
    let within = |from: DVec3, to: DVec3| normal.cross(to - from).dot(query - from) > 0.0;
    // The angles at the longest side are acute, so it is nearest to all that lies beyond it.
    if !within(a, b) {
        return nearest_on_edge([a, b], query);
    }
    // Past a sharp tip the sides are too nearly parallel to tell by themselves.
    let between_tips = (query - a).dot(b - a) >= 0.0 && (query - b).dot(b - a) <= 0.0;
    if between_tips && within(b, c) && within(c, a) {
        let normal = normal.normalize_or_zero();
        let offset = normal * normal.dot(query - a);
        return Foot { point: query - offset, offset };
    }
    let (first, second) = (nearest_on_edge([b, c], query), nearest_on_edge([c, a], query));
    if first.offset.length_squared() <= second.offset.length_squared() { first } else { second }
}

#[inline]
pub(crate) fn nearest_on_edge([from, to]: [DVec3; 2], query: DVec3) -> Foot {
    let edge = to - from;
    let (along, length) = ((query - from).dot(edge), edge.length_squared());
    if along <= 0.0 {
        Foot { point: from, offset: query - from }
    } else if along >= length {
        Foot { point: to, offset: query - to }
    } else {
        let step = edge * (along / length);
        Foot { point: from + step, offset: query - from - step }
    }
}

/// The solid angle of a triangle seen from the origin: positive from behind.
pub(crate) fn solid_angle([a, b, c]: [DVec3; 3]) -> f64 {
    let [la, lb, lc] = [a.length(), b.length(), c.length()];
    2.0 * a.dot(b.cross(c)).atan2(la * lb * lc + a.dot(b) * lc + b.dot(c) * la + c.dot(a) * lb)
}
