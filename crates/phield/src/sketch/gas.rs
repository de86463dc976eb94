//! The initial state on a plane, with the borders of its patches.

use fsi_case::{Case, State};
use fsi_driver::DVec3;

use crate::picture::colour::{CLEAR, MUTED, Ramp};
use crate::picture::{Image, Mark, Panel, Rect, Scale, Span, Spread, legible, length, span_of};

/// A part of the state.
#[derive(Clone, Copy)]
pub enum Shown {
    Density,
    Pressure,
    Speed,
    VelocityAlongX,
}

impl Shown {
    pub const ALONG_A_LINE: [Self; 3] = [Self::Density, Self::VelocityAlongX, Self::Pressure];
    pub const ON_A_PLANE: [Self; 3] = [Self::Density, Self::Pressure, Self::Speed];

    pub fn title(self) -> &'static str {
        match self {
            Self::Density => "Density",
            Self::Pressure => "Pressure",
            Self::Speed => "Speed",
            Self::VelocityAlongX => "Velocity",
        }
    }

    pub fn of(self, state: &State) -> f64 {
        match self {
            Self::Density => state.density,
            Self::Pressure => state.pressure,
            Self::Speed => state.velocity.length(),
            Self::VelocityAlongX => state.velocity.x,
        }
    }
}

/// The state at each pixel of a part of a panel.
pub struct Cut {
    /// Where the plane lies along the third axis.
    pub offset: f64,
    place: Rect,
    size: [usize; 2],
    states: Vec<State>,
}

impl Cut {
    /// Cuts the box `part`. In 3D it takes the plane on which the state varies most, so that a
    /// patch shows wherever it is, and of equally good ones the nearest to the middle.
    pub fn new(case: &Case, part: &[Span], axes: [usize; 2], panel: &Panel) -> Self {
        const PLANES_EACH_SIDE: i32 = 16;
        let (normal, spans) = (3 - axes[0] - axes[1], axes.map(|axis| part[axis]));
        let states = |offset: f64, [width, height]: [usize; 2]| -> Vec<State> {
            let state = |index: usize| {
                let (mut at, column, row) = (DVec3::ZERO, index % width, index / width);
                at[axes[0]] = spans[0][0] + length(spans[0]) * (column as f64 + 0.5) / width as f64;
                at[axes[1]] = spans[1][1] - length(spans[1]) * (row as f64 + 0.5) / height as f64;
                at[normal] = offset;
                case.roughly_at_start(at).state
            };
            (0..width * height).map(state).collect()
        };
        let offset = part.get(normal).map_or(0.0, |&span| {
            let step = length(span) / f64::from(2 * PLANES_EACH_SIDE + 1);
            let offset = |plane: i32| span[0].midpoint(span[1]) + f64::from(plane) * step;
            let merit = |&plane: &i32| {
                let states = states(offset(plane), [48; 2]);
                (states.windows(2).filter(|pair| pair[0] != pair[1]).count(), -plane.abs())
            };
            (-PLANES_EACH_SIDE..=PLANES_EACH_SIDE).max_by_key(merit).map_or(0.0, offset)
        });
        let place = panel.part(spans);
        let size = [place.width, place.height].map(|side| (side.round() as usize).max(1));
        Self { offset, place, size, states: states(offset, size) }
    }

    pub fn marks(&self, shown: Shown, scale: &Scale) -> Vec<Mark> {
        let values: Vec<_> = self.states.iter().map(|state| shown.of(state) as f32).collect();
        let borders = (0..self.states.len()).map(|index| self.is_on_border(index).into()).collect();
        let layers = [(scale.levels(&values), scale.palette()), (borders, vec![CLEAR, MUTED])];
        let image = |(pixels, palette)| Image { size: self.size, pixels, palette };
        layers.map(|layer| Mark::Image { place: self.place, image: image(layer) }).into()
    }

    /// Whether any part of the state jumps just after this pixel, across or down.
    fn is_on_border(&self, index: usize) -> bool {
        /// A jump is this many times the changes on both sides of it.
        const SUDDEN: f64 = 8.0;
        let [width, height] = self.size;
        let jumps = |pitch: usize| {
            let run = [index - pitch, index, index + pitch, index + 2 * pitch];
            let [a, b, c, d] = run.map(|index| {
                let State { density, velocity, pressure } = self.states[index];
                [density, velocity.x, velocity.y, velocity.z, pressure]
            });
            (0..b.len()).any(|part| {
                let beside = (b[part] - a[part]).abs() + (d[part] - c[part]).abs();
                let rounding = 1e-9 * b.iter().fold(0.0, |most, value| value.abs().max(most));
                (c[part] - b[part]).abs() > SUDDEN * beside + rounding
            })
        };
        let has_room = |at: usize, count: usize| at >= 1 && at + 2 < count;
        (has_room(index % width, width) && jumps(1))
            || (has_room(index / width, height) && jumps(width))
    }
}

/// The first part of the state that varies over the `cuts`, and a scale for it.
pub fn scale(cuts: &[Cut]) -> (Shown, Scale) {
    let span = |shown: Shown| {
        let states = cuts.iter().flat_map(|cut| &cut.states);
        span_of(states.map(|state| shown.of(state))).unwrap_or_default()
    };
    let spans = Shown::ON_A_PLANE.map(|shown| (shown, span(shown)));
    let uniform = (Shown::Density, [0.0, 4.0 * spans[0].1[1]]);
    let (shown, span) = spans.into_iter().find(|&(_, span)| length(span) > 0.0).unwrap_or(uniform);
    (shown, Scale { span: legible(span), spread: Spread::Linear, ramp: Ramp::PaleBlue })
}
