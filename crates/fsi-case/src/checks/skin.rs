//! Points spread over the part of a body's surface that is on the grid.

use glam::DVec3;
use phi_map::Grid;
use rigid::{Body, Geometry, Shape};

/// Steps that spread points evenly over the unit square: the powers of the plastic number.
const SCATTER: [f64; 2] = [0.754_877_666_246_692_7, 0.569_840_290_998_053_2];

/// Points for each cell's worth of surface, and for each facet, as far as they are allowed.
const PER_CELL: f64 = 4.0;
const PER_FACET: f64 = 8.0;

/// The corners of the box where there is gas. It has no end along a periodic or missing axis.
pub(super) fn open_bounds(grid: &Grid) -> [DVec3; 2] {
    let mut bounds = [DVec3::NEG_INFINITY, DVec3::INFINITY];
    for (index, axis) in grid.axes().iter().enumerate().filter(|(_, axis)| !axis.is_periodic()) {
        [bounds[0][index], bounds[1][index]] = axis.bounds();
    }
    bounds
}

/// At most `most` points with their outward normals, in an order that leaves no part for last.
pub(super) fn samples(body: &Body, grid: &Grid, most: usize) -> Vec<(DVec3, DVec3)> {
    // By area alone a needle would be missed, and by count alone a plain wall.
    let weights = |[a, b, c]: [DVec3; 3]| {
        let longest = a.distance_squared(b).max(b.distance_squared(c)).max(c.distance_squared(a));
        DVec3::new((b - a).cross(c - a).length() / 2.0, longest, 1.0)
    };
    let mut totals = DVec3::ZERO;
    pieces(body, grid, |piece, _| totals += weights(piece));
    let wanted = PER_CELL * totals.x / grid.min_width().powi(2) + PER_FACET * totals.z;
    let rates = wanted.min(most as f64) / 3.0 / totals;

    let (mut samples, mut due) = (Vec::new(), 0.0);
    pieces(body, grid, |piece @ [a, b, c], normal| {
        due += weights(piece).dot(rates);
        while (samples.len() as f64) < due && samples.len() < most {
            let [u, v] = SCATTER.map(|step| (0.5 + step * samples.len() as f64).fract());
            let [u, v] = if u + v > 1.0 { [1.0 - u, 1.0 - v] } else { [u, v] };
            let point = a + u * (b - a) + v * (c - a);
            samples.push((if grid.dimensions() == 2 { point.with_z(0.0) } else { point }, normal));
        }
    });
    let mut order: Vec<_> = (0..samples.len()).collect();
    order.sort_unstable_by_key(|index| index.reverse_bits());
    order.into_iter().map(|index| samples[index]).collect()
}

/// Visits the surface on the grid as triangles, with their outward normals.
fn pieces(body: &Body, grid: &Grid, mut visit: impl FnMut([DVec3; 3], DVec3)) {
    let bounds @ [low, high] = open_bounds(grid);
    facets(body.shape(), grid.min_width(), |facet| {
        let facet @ [a, b, c] = facet.map(|corner| body.to_world(corner));
        let [least, most] = [a.min(b).min(c), a.max(b).max(c)];
        let Some(normal) = (b - a).cross(c - a).try_normalize() else { return };
        if least.cmpge(low).all() && most.cmple(high).all() {
            visit(facet, normal);
        } else if most.cmpge(low).all() && least.cmple(high).all() {
            let corners = clipped(facet, bounds);
            (2..corners.len())
                .for_each(|i| visit([corners[0], corners[i - 1], corners[i]], normal));
        }
    });
}

/// Visits the facets of a shape. An outline counts as a ribbon of that `height` in z.
fn facets(shape: &Shape, height: f64, mut visit: impl FnMut([DVec3; 3])) {
    let mut ribbon = |[from, to]: [DVec3; 2]| {
        visit([from, to, to.with_z(height)]);
        visit([from, to.with_z(height), from.with_z(height)]);
    };
    match shape.geometry() {
        Geometry::Polygon(polygon) => {
            polygon.edges().iter().for_each(|edge| ribbon(edge.map(|end| end.extend(0.0))));
        }
        Geometry::Mesh(mesh) => (0..mesh.triangles().len()).for_each(|i| visit(mesh.corners(i))),
        Geometry::Ball { .. } | Geometry::Box { .. } => {
            let whole = shape.tessellate(f64::INFINITY);
            let place = |vertex: u32| whole.vertices[vertex as usize];
            whole.segments.iter().for_each(|ends| ribbon(ends.map(place)));
            whole.triangles.iter().for_each(|corners| visit(corners.map(place)));
        }
    }
}

/// The corners of the part of a triangle that is in a box.
fn clipped(triangle: [DVec3; 3], [low, high]: [DVec3; 2]) -> Vec<DVec3> {
    let sides = (0..3).flat_map(|axis| [(axis, low[axis], 1.0), (axis, high[axis], -1.0)]);
    sides.fold(triangle.to_vec(), |corners, (axis, level, inwards)| {
        let mut kept = Vec::new();
        for (&from, &to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
            let [here, there] = [from, to].map(|corner| inwards * (corner[axis] - level));
            if here >= 0.0 {
                kept.push(from);
            }
            if (here >= 0.0) != (there >= 0.0) {
                kept.push(from.lerp(to, here / (here - there)));
            }
        }
        kept
    })
}
