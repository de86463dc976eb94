//! The fields that a report shows, and the colour scale that suits each.

use fsi_driver::run::internal::Slice;

use crate::picture::colour::Ramp;
use crate::picture::window::finest_spacing;
use crate::picture::{Scale, Span, Spread, legible, span_of};

/// The part of the values that may lie past each end of a colour bar, so that a few nodes at a
/// corner or in a shock do not take all the colours.
const OUTLIERS: f64 = 0.004;
/// A field that spans a greater ratio is drawn by its logarithm.
const WIDEST_LINEAR: f64 = 10.0;
/// Relative differences between neighbours below this are rounding, not flow.
const ROUNDING: f64 = 1e-4;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Quantity {
    Schlieren,
    Vorticity,
    Pressure,
    Density,
    /// The mass fraction of the first of `gases`
    Fraction,
    /// That of the second
    Fraction2,
    /// That of the third
    Fraction3,
    /// That of the fourth
    Fraction4,
}

impl Quantity {
    /// Those of a run with these `gases`, in the order of their numbers.
    pub fn all(gases: &[String]) -> &'static [Self] {
        let all = <Self as clap::ValueEnum>::value_variants();
        all.get(..Self::Fraction as usize + gases.len()).unwrap_or(all)
    }

    /// The index of the gas whose mass fraction it is.
    fn gas(self) -> Option<usize> {
        (self as usize).checked_sub(Self::Fraction as usize)
    }

    /// In a run with these `gases`.
    pub fn name(self, gases: &[String]) -> String {
        self.gas().and_then(|gas| gases.get(gas).cloned()).unwrap_or_else(|| format!("{self:?}"))
    }

    /// What a colour bar or an axis is labelled with.
    pub fn title(self, gases: &[String]) -> String {
        match self {
            Self::Schlieren => "Schlieren: size of the density gradient".into(),
            Self::Vorticity => "Vorticity, positive anticlockwise".into(),
            Self::Pressure | Self::Density => self.name(gases),
            _ => format!("Mass fraction of {}", self.name(gases)),
        }
    }

    pub fn of(self, plane: &Slice) -> &[f32] {
        match self {
            Self::Schlieren => &plane.schlieren,
            Self::Vorticity => &plane.vorticity,
            Self::Pressure => &plane.pressure,
            Self::Density => &plane.density,
            _ => &plane.fractions[self as usize - Self::Fraction as usize],
        }
    }

    /// One scale for all frames, from some nodes of some planes.
    pub fn scale(self, samples: &[(&Slice, Vec<usize>)]) -> Scale {
        let values = |of: Self| {
            let each = samples.iter().map(move |(plane, nodes)| (of.of(plane), nodes));
            let all = each.flat_map(|(values, nodes)| nodes.iter().map(|&node| values[node]));
            all.filter(|value| value.is_finite())
        };
        let largest = |of: Self| f64::from(values(of).fold(f32::MIN_POSITIVE, f32::max));
        // The end of a derivative's bar, given the size of what it is the derivative of.
        let steepest = |size: f64| {
            let lines = samples.iter().flat_map(|(plane, _)| &plane.coordinates);
            let spacing = lines.map(|line| finest_spacing(line)).fold(f64::MAX, f64::min);
            bulk(values(self).map(f32::abs).collect())[1].max(ROUNDING * size / spacing)
        };
        let (span, spread, ramp) = match self {
            Self::Schlieren => {
                ([0.0, steepest(largest(Self::Density))], Spread::Root, Ramp::WhiteToBlack)
            }
            Self::Vorticity => {
                let end = steepest((largest(Self::Pressure) / largest(Self::Density)).sqrt());
                ([-end, end], Spread::Linear, Ramp::BlueToRed)
            }
            Self::Pressure | Self::Density => {
                let [low, high] = legible(bulk(values(self).collect()));
                let is_wide = low > 0.0 && high > WIDEST_LINEAR * low;
                let spread = if is_wide { Spread::Logarithmic } else { Spread::Linear };
                let ramp = if self == Self::Pressure { Ramp::Inferno } else { Ramp::Viridis };
                ([low, high], spread, ramp)
            }
            _ => ([0.0, largest(self).max(ROUNDING)], Spread::Linear, Ramp::Viridis),
        };
        Scale { span, spread, ramp }
    }
}

/// The span of `values` without their outliers, unless those are all that happens.
fn bulk(mut values: Vec<f32>) -> Span {
    const LEAST_KEPT: f64 = 0.02;
    let Some([least, most]) = span_of(values.iter().copied().map(f64::from)) else {
        return [0.0; 2];
    };
    let skipped = (OUTLIERS * values.len() as f64) as usize;
    let [low, high] = [skipped, values.len() - 1 - skipped]
        .map(|rank| f64::from(*values.select_nth_unstable_by(rank, f32::total_cmp).1));
    [low.min(high + LEAST_KEPT * (least - high)), high.max(low + LEAST_KEPT * (most - low))]
}
