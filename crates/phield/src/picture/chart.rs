//! Line charts.

use super::colour::{Colour, translucent};
use super::figure::text_width;
use super::{Anchor, Image, Mark, Panel, Point, Rect, Span, legible, length, padded, scan, ticks};

/// The panel of a chart of this `size`, with room for its labels and a little above the values.
pub fn panel([width, height]: [f32; 2], across: Span, up: Span) -> Panel {
    let (up, height) = (legible(up), height - 80.0);
    let window = [legible(across), padded(up, 0.05 * length(up))];
    let labels = ticks::even(window[1], height / Panel::TICK_PITCH);
    let left = labels.iter().map(|(_, text)| text_width(text) + 12.0).fold(64.0, f32::max);
    Panel { place: Rect { left, top: 32.0, width: width - left - 26.0, height }, window }
}

/// All of a chart but its data.
pub fn backdrop(panel: &Panel, title: &str, across: &str) -> Vec<Mark> {
    let heading = Mark::heading([panel.place.left, panel.place.top - 16.0], Anchor::Start, title);
    [panel.rules(), heading].into_iter().chain(panel.frame(across)).collect()
}

/// A line through `points` that ascend across the panel, broken where they are not finite.
pub fn curve(panel: &Panel, points: &[[f64; 2]], colour: Colour) -> Mark {
    let runs = points.split(|point| !point[1].is_finite()).filter(|run| !run.is_empty());
    let mut runs: Vec<_> = runs.map(|run| thinned(panel, run)).collect();
    // A probe that bodies keep passing over may have far more runs than the panel has columns.
    runs.dedup_by(|later, earlier| {
        let is_joined = later[0][0] - earlier[0][0] < 1.0;
        if is_joined {
            *earlier = extremes(&[&earlier[..], later].concat());
        }
        is_joined
    });
    let width = if points.len() == 1 { 6.0 } else { 1.6 };
    Mark::Lines { runs, colour, width }
}

/// The area between two lines.
pub fn band(panel: &Panel, lines: [&[[f64; 2]]; 2], colour: Colour) -> Mark {
    let [mut corners, back] = lines.map(|line| {
        let finite: Vec<_> = line.iter().copied().filter(|point| point[1].is_finite()).collect();
        thinned(panel, &finite)
    });
    corners.extend(back.into_iter().rev());
    Mark::Area { corners, colour: translucent(colour, 0.18) }
}

/// Upright stripes over the `intervals`, as one image however many they are.
pub fn stripes(
    panel: &Panel,
    intervals: impl Iterator<Item = Span>,
    colour: Colour,
) -> Option<Mark> {
    let (place, width) = (panel.place, 2 * panel.place.width as usize);
    let mut pixels = vec![0; width];
    for ends in intervals {
        let [a, b] = ends.map(|x| (panel.point_within([x; 2])[0] - place.left) * 2.0);
        pixels[scan::centres(a.min(b), a.max(b).ceil(), width)].fill(1);
    }
    let palette = vec![translucent(colour, 0.0), translucent(colour, 0.8)];
    pixels
        .contains(&1)
        .then_some(Mark::Image { place, image: Image { size: [width, 1], pixels, palette } })
}

/// The points that shape the line: no peak is lost, however many share a column of pixels.
fn thinned(panel: &Panel, points: &[[f64; 2]]) -> Vec<Point> {
    let points: Vec<_> = points.iter().map(|&point| panel.point_within(point)).collect();
    points.chunk_by(|a, b| a[0].floor() == b[0].floor()).flat_map(extremes).collect()
}

/// The highest and the lowest of some points, in their order.
fn extremes(points: &[Point]) -> Vec<Point> {
    let by_height = |&a: &usize, &b: &usize| points[a][1].total_cmp(&points[b][1]);
    let ends = [(0..points.len()).min_by(by_height), (0..points.len()).max_by(by_height)];
    let mut kept: Vec<_> = ends.into_iter().flatten().collect();
    kept.sort_unstable();
    kept.dedup();
    kept.into_iter().map(|index| points[index]).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::picture::colour::INK;

    #[test]
    fn a_long_line_keeps_its_one_spike_and_its_gap() {
        let panel = panel([500.0, 300.0], [0.0, 1e5], [0.0, 7.0]);
        let mut points: Vec<_> = (0..100_000).map(|step| [f64::from(step), 1.0]).collect();
        points[31_415][1] = 7.0;
        points[60_000..70_000].iter_mut().for_each(|point| point[1] = f64::NAN);
        let Mark::Lines { runs, .. } = curve(&panel, &points, INK) else { unreachable!() };
        assert_eq!(runs.len(), 2);
        assert!(runs.concat().len() < 1000);
        assert!(runs[0].contains(&panel.point([31_415.0, 7.0])));
    }
}
