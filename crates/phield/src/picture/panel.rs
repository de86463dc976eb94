//! Framed parts of a figure with coordinates of their own, and their arrangement.

use super::colour::{FAINT, MUTED};
use super::ticks::{self, TICK};
use super::{AXES, Anchor, Mark, Point, Rect, Span, length};

#[derive(Clone, Copy)]
pub struct Panel {
    pub place: Rect,
    /// The coordinates that it shows, across and up.
    pub window: [Span; 2],
}

impl Panel {
    /// The least room for a tick on the upright axis.
    pub const TICK_PITCH: f32 = 30.0;

    pub fn point(&self, at: [f64; 2]) -> Point {
        let share = |axis: usize| (at[axis] - self.window[axis][0]) / length(self.window[axis]);
        let Rect { left, top, width, height } = self.place;
        [left + width * share(0) as f32, top + height * (1.0 - share(1) as f32)]
    }

    /// Like [`Self::point`], but on the frame if it would lie outside.
    pub fn point_within(&self, at: [f64; 2]) -> Point {
        self.point([0, 1].map(|axis| at[axis].max(self.window[axis][0]).min(self.window[axis][1])))
    }

    /// The part of the panel that shows these coordinates.
    pub fn part(&self, [across, up]: [Span; 2]) -> Rect {
        let [left, top] = self.point_within([across[0], up[1]]);
        let [right, bottom] = self.point_within([across[1], up[0]]);
        Rect { left, top, width: right - left, height: bottom - top }
    }

    pub fn holds(&self, at: [f64; 2]) -> bool {
        at.iter().zip(self.window).all(|(at, [low, high])| (low..=high).contains(at))
    }

    /// The ticks across and up, each with its place in the figure.
    fn ticks(&self) -> [Vec<(f32, String)>; 2] {
        let most = [(self.place.width / 70.0).max(3.0), self.place.height / Self::TICK_PITCH];
        [0, 1].map(|axis| {
            let ticks = ticks::even(self.window[axis], most[axis]).into_iter();
            ticks.map(|(value, text)| (self.point([value; 2])[axis], text)).collect()
        })
    }

    /// Faint lines across the panel at its ticks.
    pub fn rules(&self) -> Mark {
        let ([across, up], place) = (self.ticks(), self.place);
        let upright = across.iter().map(|&(x, _)| vec![[x, place.top], [x, place.bottom()]]);
        let level = up.iter().map(|&(y, _)| vec![[place.left, y], [place.right(), y]]);
        Mark::Lines { runs: upright.chain(level).collect(), colour: FAINT, width: 1.0 }
    }

    /// The frame, the ticks, and the name of the axis that runs across.
    pub fn frame(&self, name: &str) -> Vec<Mark> {
        let ([across, up], place) = (self.ticks(), self.place);
        let mut runs = vec![place.border()];
        let mut marks = ticks::below(place.bottom(), across);
        for (y, text) in up {
            runs.push(vec![[place.left - TICK, y], [place.left, y]]);
            marks.push(Mark::label([place.left - 2.0 * TICK, y], Anchor::End, text));
        }
        let under = [place.left + place.width / 2.0, place.bottom() + 35.0];
        marks.push(Mark::label(under, Anchor::Middle, name));
        marks.push(Mark::Lines { runs, colour: MUTED, width: 1.0 });
        marks
    }

    /// The frame of a view along two of the grid's axes, with a remark above it.
    pub fn frame_of_plane(&self, [across, up]: [usize; 2], remark: &str) -> Vec<Mark> {
        let (mut marks, above) = (self.frame(AXES[across]), self.place.top - 14.0);
        marks.push(Mark::label([self.place.left, above], Anchor::Middle, AXES[up]));
        marks.push(Mark::label([self.place.right(), above], Anchor::End, remark));
        marks
    }
}

/// Views of a box at one scale, above a colour bar.
pub struct Layout {
    pub size: [f32; 2],
    /// The grid's axes that run across and up in each panel: xy, and in 3D also xz and yz.
    pub panels: Vec<([usize; 2], Panel)>,
    pub bar: Rect,
}

impl Layout {
    /// The room for labels left, right, above and below a panel.
    const MARGINS: [f32; 4] = [72.0, 26.0, 30.0, 46.0];
    const BAR_HEIGHT: f32 = 72.0;
    /// A side that would be thinner is drawn out of scale.
    const THINNEST: f32 = 36.0;

    /// The largest views of a 2D or 3D `window` that fit in `width`, and on a screen.
    pub fn new(window: &[Span], width: f32) -> Self {
        const XY: [usize; 2] = [0, 1];
        const XZ: [usize; 2] = [0, 2];
        const YZ: [usize; 2] = [1, 2];
        let (choices, height): (&[&[&[[usize; 2]]]], f32) = match window.len() {
            2 => (&[&[&[XY]]], 0.6 * width),
            _ => (&[&[&[XY, XZ, YZ]], &[&[XY], &[XZ, YZ]], &[&[XY], &[XZ], &[YZ]]], 0.65 * width),
        };
        let [left, right, above, below] = Self::MARGINS;
        let fit = |rows: &[&[[usize; 2]]]| {
            let across = rows.iter().map(|row| {
                let room = width - row.len() as f32 * (left + right);
                f64::from(room) / row.iter().map(|axes| length(window[axes[0]])).sum::<f64>()
            });
            let tallest = |row: &&[[usize; 2]]| {
                row.iter().map(|axes| length(window[axes[1]])).fold(0.0, f64::max)
            };
            let room = height - rows.len() as f32 * (above + below);
            across.fold(f64::from(room) / rows.iter().map(tallest).sum::<f64>(), f64::min)
        };
        let rows = choices.iter().max_by(|a, b| fit(a).total_cmp(&fit(b))).unwrap_or(&choices[0]);
        let side = |axis: usize| ((fit(rows) * length(window[axis])) as f32).max(Self::THINNEST);

        let (mut panels, mut size) = (Vec::new(), [0.0_f32; 2]);
        for row in *rows {
            let (mut x, top) = (0.0, size[1] + above);
            for &axes in *row {
                let [width, height] = axes.map(|axis| side(axis).round());
                let place = Rect { left: x + left, top, width, height };
                panels.push((axes, Panel { place, window: axes.map(|axis| window[axis]) }));
                x = place.right() + right;
                size = [size[0].max(x), size[1].max(place.bottom() + below)];
            }
        }
        Self::with_bar(panels, size)
    }

    fn with_bar(mut panels: Vec<([usize; 2], Panel)>, [used, height]: [f32; 2]) -> Self {
        let (width, [left, right, ..]) = (used.max(560.0), Self::MARGINS);
        for (_, panel) in &mut panels {
            panel.place.left += ((width - used) / 2.0).round();
        }
        let middle = ((width + left - right) / 2.0).round();
        let bar = Rect { left: middle - 200.0, top: height + 26.0, width: 400.0, height: 12.0 };
        Self { size: [width, height + Self::BAR_HEIGHT], panels, bar }
    }
}
