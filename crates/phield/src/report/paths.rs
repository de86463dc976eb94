//! The paths of the bodies' centres of mass.

use super::history::History;
use super::plots::{self, Group};
use super::spread::spread;
use crate::picture::colour::translucent;
use crate::picture::{AXES, Figure, Mark, Panel, Point, Span};
use crate::picture::{chart, length, padded, span_of, svg};

const SIZE: [f32; 2] = [plots::SIZE[0], 400.0];
/// Of each group. More would hide each other.
const MOST_PATHS: usize = 2000;
/// In one chart. It bounds the size of the page.
const MOST_POINTS: usize = 60_000;

/// A chart of the paths along two axes of `domain`, to scale, with a dot where each one ends.
pub fn chart(history: &History, groups: &[Group], domain: &[Span], axes: [usize; 2]) -> String {
    let spans = axes.map(|axis| {
        let values = (0..history.names.len()).flat_map(|body| history.values(body, AXES[axis]));
        span_of(values).unwrap_or(domain[axis])
    });
    let panel = to_scale(spans);
    let title = format!("Paths of the centres: {} against {}", AXES[axes[1]], AXES[axes[0]]);
    let mut marks = chart::backdrop(&panel, &title, AXES[axes[0]]);
    let drawn: usize = groups.iter().map(|group| group.members.len().min(MOST_PATHS)).sum();
    // The larger groups go underneath.
    let mut groups: Vec<_> = groups.iter().collect();
    groups.sort_by_key(|group| std::cmp::Reverse(group.members.len()));
    for Group { members, colour, .. } in groups {
        let (mut runs, mut dots) = (Vec::new(), Vec::new());
        for member in spread(members.len(), MOST_PATHS) {
            let [across, up] = axes.map(|axis| history.values(members.start + member, AXES[axis]));
            let all = across.zip(up).map(<[f64; 2]>::from);
            let all: Vec<_> = all.filter(|at| at.iter().all(|x| x.is_finite())).collect();
            let kept = spread(all.len(), MOST_POINTS / drawn.max(20));
            let path: Vec<_> = kept.into_iter().map(|index| all[index]).collect();
            // A body that passes through a periodic edge jumps across the domain.
            let is_unbroken = |from: &[f64; 2], to: &[f64; 2]| {
                (0..2).all(|side| (to[side] - from[side]).abs() < length(domain[axes[side]]) / 2.0)
            };
            runs.extend(path.chunk_by(is_unbroken).map(|run| on_panel(&panel, run)));
            dots.extend(path.last().map(|&end| vec![panel.point_within(end)]));
        }
        let (opacity, width, dot) =
            if members.len() > 20 { (0.5, 1.0, 3.5) } else { (1.0, 1.6, 7.0) };
        marks.push(Mark::Lines { runs, colour: translucent(*colour, opacity), width });
        marks.push(Mark::Lines { runs: dots, colour: *colour, width: dot });
    }
    svg::whole(&Figure { size: SIZE, marks }, &title)
}

/// A panel that holds `spans`, with one scale for both axes.
fn to_scale(spans: [Span; 2]) -> Panel {
    let margin = 0.04 * length(spans[0]).max(length(spans[1]));
    let Panel { place, window } =
        chart::panel(SIZE, padded(spans[0], margin), padded(spans[1], margin));
    let sides = [place.width, place.height].map(f64::from);
    let per_pixel = (length(window[0]) / sides[0]).max(length(window[1]) / sides[1]);
    let widened =
        |axis: usize| padded(window[axis], (per_pixel * sides[axis] - length(window[axis])) / 2.0);
    Panel { place, window: [0, 1].map(widened) }
}

fn on_panel(panel: &Panel, run: &[[f64; 2]]) -> Vec<Point> {
    let mut points: Vec<_> = run.iter().map(|&at| panel.point_within(at)).collect();
    points.dedup_by(|to, from| (to[0] - from[0]).abs() + (to[1] - from[1]).abs() < 1.0);
    points
}
