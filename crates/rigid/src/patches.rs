//! Cutting flat and round surfaces into pieces about one spacing across.

use std::f64::consts::FRAC_PI_4;

use glam::DVec3;

/// No edge is cut into more pieces than this, however small the spacing.
const MOST_PIECES: usize = 1 << 20;
/// A triangle is blunt if the cosine of its widest angle is below this.
const BLUNT: f64 = -0.1;
/// A triangle is a needle if its shortest edge is below this share of its longest.
const NEEDLE: f64 = 0.6;

/// Four corners, anticlockwise from outside. A triangle repeats one of them.
pub(crate) type Quad = [DVec3; 4];

/// How many equal pieces of `length` are at most `spacing` long.
pub(crate) fn pieces(length: f64, spacing: f64) -> usize {
    // Mirror images whose lengths differ by round-off must get the same count.
    ((length / spacing * (1.0 - 1e-9)).ceil() as usize).clamp(1, MOST_PIECES)
}

/// The point `index` of `count` steps from `start` to `end`, the same from either end.
pub(crate) fn between(start: DVec3, end: DVec3, index: usize, count: usize) -> DVec3 {
    if start == end {
        return start;
    }
    start * ((count - index) as f64 / count as f64) + end * (index as f64 / count as f64)
}

/// The point `index` of `count` equal steps in angle from −45° to 45°, as its tangent.
pub(crate) fn tangent(index: usize, count: usize) -> f64 {
    match index {
        0 => -1.0,
        _ if index == count => 1.0,
        _ => (FRAC_PI_4 * (2.0 * index as f64 - count as f64) / count as f64).tan(),
    }
}

/// For each face of a cube, its normal and two axes in it that make a right-handed set.
pub(crate) fn cube_faces() -> impl Iterator<Item = [DVec3; 3]> {
    (0..3).flat_map(|axis| {
        let [normal, u, v] = [0, 1, 2].map(|shift| DVec3::AXES[(axis + shift) % 3]);
        [[normal, u, v], [-normal, v, u]]
    })
}

/// The cells of a `columns` by `rows` lattice whose corners are `corner(column, row)`.
pub(crate) fn lattice(
    [columns, rows]: [usize; 2],
    corner: impl Fn(usize, usize) -> DVec3,
    visit: &mut impl FnMut(Quad),
) {
    for j in 0..rows {
        for i in 0..columns {
            visit([corner(i, j), corner(i + 1, j), corner(i + 1, j + 1), corner(i, j + 1)]);
        }
    }
}

/// Cuts a triangle in a way that depends on its form alone, not on the order of its corners.
/// The count of pieces grows with the area and the perimeter, so slivers stay cheap.
pub(crate) fn cut_triangle(mut corners: [DVec3; 3], spacing: f64, visit: &mut impl FnMut(Quad)) {
    let widest = opposite_edges(corners).max_position();
    corners.rotate_left(widest);
    let [a, b, c] = corners;
    if pieces(b.distance(c), spacing) == 1 {
        visit([a, b, c, c]);
    } else if (b - a).dot(c - a) < BLUNT * a.distance(b) * a.distance(c) {
        let foot = b + (a - b).project_onto(c - b);
        cut_sharp_triangle([a, b, foot], spacing, visit);
        cut_sharp_triangle([a, foot, c], spacing, visit);
    } else {
        cut_sharp_triangle(corners, spacing, visit);
    }
}

fn opposite_edges([a, b, c]: [DVec3; 3]) -> DVec3 {
    DVec3::new(b.distance(c), c.distance(a), a.distance(b))
}

/// Cuts rows parallel to the shortest edge: into quads for a needle, else into similar triangles.
fn cut_sharp_triangle(mut corners: [DVec3; 3], spacing: f64, visit: &mut impl FnMut(Quad)) {
    let edges = opposite_edges(corners);
    corners.rotate_left(edges.min_position());
    let [tip, left, right] = corners;
    let rows = pieces(edges.max_element(), spacing);
    let across = |row, index, count| {
        between(between(tip, left, row, rows), between(tip, right, row, rows), index, count)
    };
    for row in 0..rows {
        if edges.min_element() < NEEDLE * edges.max_element() {
            let columns = pieces(edges.min_element() * (row + 1) as f64 / rows as f64, spacing);
            lattice([1, columns], |i, j| across(row + i, j, columns), visit);
            continue;
        }
        let near = |index| across(row, index, row);
        let far = |index| across(row + 1, index, row + 1);
        for index in 0..=row {
            visit([near(index), far(index), far(index + 1), far(index + 1)]);
            if index < row {
                visit([near(index), far(index + 1), near(index + 1), near(index + 1)]);
            }
        }
    }
}
