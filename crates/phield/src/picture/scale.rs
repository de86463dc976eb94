//! From values to colours, and the colour bar that reads them back.

use super::colour::{BODY, Colour, MUTED, Ramp};
use super::{Anchor, Image, Mark, Rect, Span, ticks};

/// The levels below this one are colours of a ramp. This one is for the inside of a body.
pub const SOLID: u8 = 200;
const TOP: f32 = (SOLID - 1) as f32;

/// How values are spread along a colour bar.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Spread {
    Linear,
    /// By their square root, which brings out weak waves beside shocks.
    Root,
    Logarithmic,
}

#[derive(Clone, Copy)]
pub struct Scale {
    /// Values outside it get the colour of the nearer end.
    pub span: Span,
    pub spread: Spread,
    pub ramp: Ramp,
}

impl Scale {
    /// The level of each value; [`SOLID`] for NaN.
    pub fn levels(&self, values: &[f32]) -> Vec<u8> {
        match self.spread {
            Spread::Linear => self.levels_along(values, |value| value),
            Spread::Root => self.levels_along(values, f32::sqrt),
            Spread::Logarithmic => self.levels_along(values, f32::ln),
        }
    }

    fn levels_along(&self, values: &[f32], warp: impl Fn(f32) -> f32) -> Vec<u8> {
        /// Adding this rounds a small number into the low bits. Unlike a cast, it vectorises.
        const ROUNDER: f32 = (1 << 23) as f32;
        let [low, high] = self.span.map(|end| warp(end as f32));
        let per_unit = TOP / (high - low);
        let level = |&value: &f32| {
            let level = ((warp(value) - low) * per_unit).clamp(0.0, TOP);
            (ROUNDER + if level.is_nan() { SOLID.into() } else { level }).to_bits() as u8
        };
        values.iter().map(level).collect()
    }

    /// The colour of each level.
    pub fn palette(&self) -> Vec<Colour> {
        let ramp = (0..SOLID).map(|level| self.ramp.at(f64::from(level) / f64::from(TOP)));
        ramp.chain([BODY]).collect()
    }

    /// Where `value` lies on the bar, from 0 to 1.
    fn place(&self, value: f64) -> f64 {
        let [low, high, value] = [self.span[0], self.span[1], value].map(|at| match self.spread {
            Spread::Linear => at,
            Spread::Root => at.sqrt(),
            Spread::Logarithmic => at.ln(),
        });
        (value - low) / (high - low)
    }

    /// A level colour bar, with its title above and its values below.
    pub fn bar(&self, place: Rect, title: &str) -> Vec<Mark> {
        let pixels = (0..SOLID).collect();
        let image = Image { size: [SOLID.into(), 1], pixels, palette: self.palette() };
        let mut marks = vec![
            Mark::Image { place, image },
            Mark::line(place.border(), MUTED, 1.0),
            Mark::label([place.left + place.width / 2.0, place.top - 13.0], Anchor::Middle, title),
        ];
        let ticks = match self.spread {
            Spread::Linear => ticks::even(self.span, 6.0),
            Spread::Root => ticks::by_ratio([self.span[1] / 100.0, self.span[1]]),
            Spread::Logarithmic => ticks::by_ratio(self.span),
        };
        let zero = (self.spread == Spread::Root).then(|| (0.0, "0".into()));
        let at = |value| place.left + place.width * self.place(value) as f32;
        let ticks = zero.into_iter().chain(ticks).map(|(value, text)| (at(value), text));
        marks.extend(ticks::below(place.bottom(), ticks.collect()));
        marks
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_value_has_the_colour_at_its_place_on_the_bar() {
        for (spread, middle) in
            [(Spread::Linear, 50.5), (Spread::Root, 30.25), (Spread::Logarithmic, 10.0)]
        {
            let scale = Scale { span: [1.0, 100.0], spread, ramp: Ramp::Viridis };
            assert!((scale.place(middle) - 0.5).abs() < 1e-12);
            let values = [0.5, 1.0, middle as f32 * 1.001, 100.0, f32::INFINITY, f32::NAN];
            assert_eq!(scale.levels(&values), [0, 0, 100, 199, 199, SOLID], "{spread:?}");
        }
    }
}
