//! Points in cells, and the midpoint rule over them.

use glam::DVec3;
use phi_map::{Grid, Node};

/// The middle and the width of each piece of a stretch along one axis.
pub(crate) type Parts = Vec<[f64; 2]>;

/// So many equal ones. With a `count` of 0 it is an axis that the grid lacks.
pub(crate) fn parts(from: f64, to: f64, count: usize) -> Parts {
    let width = (to - from) / count as f64;
    match count {
        0 => vec![[0.0, 1.0]],
        _ => (0..count).map(|part| [from + (part as f64 + 0.5) * width, width]).collect(),
    }
}

/// The middle and the volume on `grid` of each box that the parts along x, y and z make.
pub(crate) fn lattice<'a>(
    grid: &'a Grid,
    [x, y, z]: &'a [Parts; 3],
) -> impl Iterator<Item = (DVec3, f64)> {
    let rows = z.iter().flat_map(move |z| y.iter().map(move |y| (y, z)));
    rows.flat_map(move |(&[y, height], &[z, depth])| {
        x.iter().map(move |&[x, width]| {
            // Only the girth of a sphere depends on the width, and its radius is x.
            let point = DVec3::new(x, y, z);
            (point, width * height * depth * grid.girth(point, width))
        })
    })
}

/// The node of `grid` whose cell holds `point`, or else is nearest to it.
#[inline]
pub(crate) fn cell_at(grid: &Grid, point: DVec3) -> Node {
    let [low, high] = grid.bounds();
    let mut node = grid.locate(point.clamp(low, high));
    for (index, (line, x)) in node.iter_mut().zip(grid.axes().iter().zip(point.to_array())) {
        let is_past = x > line.node(*index) + 0.5 * line.width(*index);
        *index = (*index + i32::from(is_past)).clamp(0, line.cells() as i32 - 1);
    }
    node
}
