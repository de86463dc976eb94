//! Which pixels a line or a polygon covers.

use std::ops::Range;

use super::Point;

/// What counts as inside a set of closed outlines.
#[derive(Clone, Copy)]
pub enum Rule {
    /// Whatever they wind round. They may overlap, but their segments must all run one way round.
    Winding,
    /// Whatever lies behind an odd number of segments, which may run either way.
    Parity,
}

/// The pixels out of `count` whose centres lie from `low` up to `high`.
pub fn centres(low: f32, high: f32, count: usize) -> Range<usize> {
    let [start, end] = [low, high].map(|at| ((at - 0.5).ceil() as usize).min(count));
    start..end.max(start)
}

/// Tells `cover` the index of each pixel that a line with round ends touches, and by what part.
pub fn stroke(
    [from, to]: [Point; 2],
    width: f32,
    size: [usize; 2],
    mut cover: impl FnMut(usize, f32),
) {
    let reach = (width + 1.0) / 2.0;
    let [columns, rows] = [0, 1].map(|axis| {
        centres(from[axis].min(to[axis]) - reach, from[axis].max(to[axis]) + reach, size[axis])
    });
    let [run, rise] = [to[0] - from[0], to[1] - from[1]];
    let per_square = (run * run + rise * rise).max(1e-12).recip();
    for row in rows {
        for column in columns.clone() {
            let [x, y] = [column as f32 + 0.5 - from[0], row as f32 + 0.5 - from[1]];
            let along = ((x * run + y * rise) * per_square).clamp(0.0, 1.0);
            let [x, y] = [x - along * run, y - along * rise];
            let part = reach - (x * x + y * y).sqrt();
            if part > 0.0 {
                cover(column + row * size[0], part.min(1.0));
            }
        }
    }
}

/// Tells `cover` the indices of the pixels whose centres the `segments` enclose, in any order.
pub fn fill(
    segments: &[[Point; 2]],
    rule: Rule,
    size: [usize; 2],
    mut cover: impl FnMut(Range<usize>),
) {
    let mut rows = vec![Vec::new(); size[1]];
    for &[[x0, y0], [x1, y1]] in segments {
        for row in centres(y0.min(y1), y0.max(y1), size[1]) {
            let x = x0 + (x1 - x0) * (row as f32 + 0.5 - y0) / (y1 - y0);
            rows[row].push((x, if y1 > y0 { 1 } else { -1 }));
        }
    }
    // A row that slips through a crack in an outline would be a streak across the picture.
    for (row, crossings) in rows.iter_mut().enumerate().filter(|(_, row)| row.len() % 2 == 0) {
        crossings.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let mut turns = 0_i32;
        for pair in crossings.windows(2) {
            turns += pair[0].1;
            let is_inside = match rule {
                Rule::Winding => turns != 0,
                Rule::Parity => turns % 2 != 0,
            };
            if is_inside {
                let columns = centres(pair[0].0, pair[1].0, size[0]);
                cover(columns.start + row * size[0]..columns.end + row * size[0]);
            }
        }
    }
}

/// The sides of the polygon with these `corners`.
pub fn sides(corners: &[Point]) -> Vec<[Point; 2]> {
    corners.iter().zip(corners.iter().cycle().skip(1)).map(|(&from, &to)| [from, to]).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn overlapping_squares_cover_their_union_or_their_difference() {
        let square = |a: f32, b: f32| sides(&[[a, a], [b, a], [b, b], [a, b]]);
        // The first sticks out of the picture, so that 6 × 6 of it is left.
        let segments = [square(-3.0, 6.0), square(4.0, 9.0)].concat();
        for (rule, area) in [(Rule::Winding, 36 + 25 - 4), (Rule::Parity, 36 + 25 - 8)] {
            let mut covered = 0;
            fill(&segments, rule, [10, 10], |pixels| covered += pixels.len());
            assert_eq!(covered, area);
        }
    }

    #[test]
    fn a_line_covers_its_area() {
        let mut covered = 0.0;
        stroke([[10.0, 10.0], [70.0, 90.0]], 3.0, [100, 100], |_, part| covered += part);
        let area = 100.0 * 3.0 + std::f32::consts::PI * 1.5 * 1.5;
        assert!((covered - area).abs() < 0.01 * area, "{covered}");
    }
}
