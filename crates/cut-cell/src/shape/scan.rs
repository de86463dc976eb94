//! Finds where the lines of a lattice cross facets.
//!
//! A triangle is sliced by a plane into a segment, and a segment by the next plane into a point.
//! Facets that share a side slice it alike to the last bit, so a line crosses just one of them.

use glam::DVec3;

use super::Fill;
use super::facets::Facets;
use crate::crossing::{Crossings, Hit};
use crate::lattice::across;

/// Crosses `facets`, whose vertices are now at `placed`.
pub(super) fn segments(facets: &Facets<2>, placed: &[DVec3], crossings: &mut Crossings) {
    let planes = crossings.planes;
    for corners in &facets.corners {
        let [a, b] = corners.map(|index| placed[index as usize]);
        let (normal, size) = ((b - a).cross(DVec3::Z), a.distance(b));
        for (axis, other) in [(0, 1), (1, 0)] {
            let (winding, is_round) =
                (winding(facets.fill, normal[axis] < 0.0), size < crossings.spacing);
            for number in planes[other].between(a[other], b[other]) {
                let place = slice([a, b], other, planes[other].places[number])[axis];
                let numbers = if axis == 0 { [number, 0] } else { [0, number] };
                crossings.add(axis, numbers, Hit { place, normal, winding, is_round });
            }
        }
    }
}

/// Likewise in 3D.
pub(super) fn triangles(facets: &Facets<3>, placed: &[DVec3], crossings: &mut Crossings) {
    let planes = crossings.planes;
    let counts = |vertex: &DVec3| [0, 1, 2].map(|axis| planes[axis].count_to(vertex[axis]) as u32);
    let counts: Vec<_> = placed.iter().map(counts).collect();
    for corners in &facets.corners {
        let [a, b, c] = corners.map(|index| counts[index as usize]);
        let spans = [0, 1, 2].map(|i| a[i].min(b[i]).min(c[i])..a[i].max(b[i]).max(c[i]));
        for axis in 0..3 {
            let [u, v] = across(axis);
            if spans[u].is_empty() {
                continue;
            }
            for row in spans[v].clone() {
                let triangle = corners.map(|index| placed[index as usize]);
                cross_row(triangle, facets.fill, axis, row as usize, crossings);
            }
        }
    }
}

/// Crosses a triangle with those lines along `axis` that lie in the plane `row`.
fn cross_row(corners: [DVec3; 3], fill: Fill, axis: usize, row: usize, crossings: &mut Crossings) {
    let (planes, [u, v], [a, b, c]) = (crossings.planes, across(axis), corners);
    let (level, mut ends) = (planes[v].places[row], [a; 2]);
    for side @ [from, to] in [[a, b], [b, c], [c, a]] {
        if (from[v] < level) != (to[v] < level) {
            ends[usize::from(from[v] < level)] = slice(side, v, level);
        }
    }
    // Seen from where the line is heading, a triangle that rises on its left faces away.
    let winding = winding(fill, ends[1][u] < ends[0][u]);
    let normal = (b - a).cross(c - a);
    let is_round = 0.5 * normal.length() < crossings.spacing.powi(2);
    for column in planes[u].between(ends[0][u], ends[1][u]) {
        let place = slice(ends, u, planes[u].places[column])[axis];
        crossings.add(axis, [column, row], Hit { place, normal, winding, is_round });
    }
}

/// The point of a segment at `level` along `axis`; the same from either end.
#[inline]
fn slice([a, b]: [DVec3; 2], axis: usize, level: f64) -> DVec3 {
    let [low, high] = if a[axis] < b[axis] { [a, b] } else { [b, a] };
    low + (level - low[axis]) / (high[axis] - low[axis]) * (high - low)
}

fn winding(fill: Fill, enters: bool) -> i8 {
    match (fill, enters) {
        (Fill::Sheet, _) => 0,
        (Fill::Solid, true) => 1,
        (Fill::Solid, false) => -1,
    }
}
