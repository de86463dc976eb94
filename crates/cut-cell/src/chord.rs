//! The trace of a wall on a face of a cell, from one crossing to the next.

use glam::{DVec2, DVec3};

use crate::crossing::Crossing;
use crate::lattice::across;

/// How far outside a face, in shares of its sides, round-off may put a corner of a wall.
const SLACK: f64 = 1e-9;

/// Where a wall leaves an edge, or comes back to one.
#[derive(Clone, Copy)]
pub(crate) struct Foot<'a> {
    /// Twice the index of the stretch that ends here, plus 1 at its high end.
    pub(crate) id: usize,
    /// From the cell's lowest corner.
    pub(crate) point: DVec3,
    /// Into the gas.
    pub(crate) normal: DVec3,
    pub(crate) crossing: &'a Crossing,
}

/// The trace of a wall on the face. The gas is on its left, as seen from the high side.
#[derive(Clone, Copy)]
pub(crate) struct Chord<'a> {
    pub(crate) feet: [Foot<'a>; 2],
    /// It runs straight from either foot to here.
    pub(crate) bend: DVec3,
}

/// Where the trace of a wall bends. Flat walls meet where their tangents do. For a round one it is
/// the point that cuts off as much as the circle with those tangents.
pub(crate) fn bend([from, to]: [Foot; 2], axis: usize, widths: DVec3) -> DVec3 {
    let [u, v] = across(axis);
    let flat = |vector: DVec3| DVec2::new(vector[u], vector[v]);
    let lifted = |mut point: DVec3, by: DVec2| {
        (point[u], point[v]) = (point[u] + by.x, point[v] + by.y);
        point
    };
    let (chord, middle) = (flat(to.point - from.point), from.point.midpoint(to.point));
    let [leaving, arriving] = [from, to].map(|foot| -flat(foot.normal).perp().normalize_or_zero());
    if from.crossing.is_round && to.crossing.is_round && from.crossing.image == to.crossing.image {
        let angle = chord.perp_dot(leaving - arriving).atan2(chord.dot(leaving + arriving));
        // A circle that hardly reaches the edge has no point that stands for it.
        let height =
            (segment_area(angle) * 2.0 * chord.perp()).clamp_length_max(flat(widths).length());
        return lifted(middle, height);
    }
    let turn = leaving.perp_dot(arriving);
    let [ahead, behind] = [chord.perp_dot(arriving) / turn, leaving.perp_dot(chord) / turn];
    let corner = lifted(from.point, ahead * leaving);
    let shares = flat(corner) / flat(widths);
    let is_on_face = shares.min_element() >= -SLACK && shares.max_element() <= 1.0 + SLACK;
    if turn.abs() > SLACK && ahead >= 0.0 && behind >= 0.0 && is_on_face { corner } else { middle }
}

/// The area between a chord of length 1 and the arc that leaves it at `angle`.
fn segment_area(angle: f64) -> f64 {
    if angle.abs() < 1e-2 {
        let squared = angle * angle;
        return angle * (1.0 / 6.0 + squared * (1.0 / 45.0 + squared / 315.0));
    }
    let (sin, cos) = angle.sin_cos();
    (angle - sin * cos) / (4.0 * sin * sin).max(f64::MIN_POSITIVE.sqrt().sqrt())
}
