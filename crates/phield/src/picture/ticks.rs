//! Round values along an axis, and their labels.

use super::colour::MUTED;
use super::figure::text_width;
use super::{Anchor, Mark, Span, length};

pub const TICK: f32 = 4.0;

/// Up to about `most` multiples of 1, 2 or 5 times a power of ten, within `span`.
pub fn even(span: Span, most: f32) -> Vec<(f64, String)> {
    let rough = length(span) / f64::from(most.max(2.0));
    if !rough.is_normal() {
        return Vec::new();
    }
    let power = rough.log10().floor() as i32;
    let steps = [(1.0, power), (2.0, power), (5.0, power), (1.0, power + 1)];
    let steps = steps.map(|(factor, power)| (factor * 10_f64.powi(power), power));
    let (step, power) = steps.into_iter().find(|&(step, _)| step >= rough).unwrap_or(steps[3]);
    let (first, last) = ((span[0] / step - 1e-9).ceil(), (span[1] / step + 1e-9).floor());
    let size = span[0].abs().max(span[1].abs());
    let values = (0..(last - first + 1.0) as usize).map(|index| (first + index as f64) * step);
    values.map(|value| (value, label(value, power, size))).collect()
}

/// Values of one digit within a positive `span`, for a scale that is not linear.
pub fn by_ratio([low, high]: Span) -> Vec<(f64, String)> {
    let factors: &[f64] = if high / low > 300.0 { &[1.0] } else { &[1.0, 2.0, 5.0] };
    let powers = (low.log10().floor() as i32).max(-300)..=(high.log10().ceil() as i32).min(300);
    let values = powers.flat_map(|power| factors.iter().map(move |factor| (factor, power)));
    let values = values.map(|(factor, power)| (factor * 10_f64.powi(power), power));
    let within = values.filter(|(value, _)| (low..=high).contains(value));
    within.map(|(value, power)| (value, label(value, power, high))).collect()
}

/// `value` down to the digit for ten to the `power`, on an axis that reaches `size`.
fn label(value: f64, power: i32, size: f64) -> String {
    if value == 0.0 {
        "0".into()
    } else if (2e-3..1e6).contains(&size) {
        format!("{value:.*}", (-power).max(0) as usize)
    } else {
        let digits = (value.abs() * (1.0 + 1e-12)).log10().floor() as i32 - power;
        let text = format!("{value:.*e}", digits.max(0) as usize);
        text.parse::<f64>().map_or(text, |short| format!("{short:e}"))
    }
}

/// Ticks under the level line at `y`, from left to right, without labels that would collide.
pub fn below(y: f32, ticks: Vec<(f32, String)>) -> Vec<Mark> {
    let runs = ticks.iter().map(|&(x, _)| vec![[x, y], [x, y + TICK]]).collect();
    let mut marks = vec![Mark::Lines { runs, colour: MUTED, width: 1.0 }];
    let mut free_from = f32::MIN;
    for (x, text) in ticks {
        let half = text_width(&text) / 2.0;
        if x - half >= free_from {
            free_from = x + half + 6.0;
            marks.push(Mark::label([x, y + 16.0], Anchor::Middle, text));
        }
    }
    marks
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::picture::legible;

    fn labels(ticks: Vec<(f64, String)>) -> String {
        ticks.into_iter().map(|(_, text)| text).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn labels_are_round_and_short() {
        assert_eq!(labels(even([-0.3, 0.3], 4.0)), "-0.2 0 0.2");
        assert_eq!(labels(even([0.0, 1.5e-3], 4.0)), "0 5e-4 1e-3 1.5e-3");
        assert_eq!(labels(even([101_320.0, 101_330.0], 2.0)), "101320 101325 101330");
        assert_eq!(labels(by_ratio([0.3, 12.0])), "0.5 1 2 5 10");
    }

    #[test]
    fn labels_read_back_as_their_values_at_any_size() {
        for power in (-280..300).step_by(7) {
            for ends in [[0.0, 1.0], [1.0, 1.0], [-3.7, -3.69], [-0.4, 9.9]] {
                let ticks = even(legible(ends.map(|end| end * 10_f64.powi(power))), 6.0);
                assert!((2..=7).contains(&ticks.len()), "{ends:?} at {power}");
                for (value, text) in ticks {
                    let read: f64 = text.parse().unwrap();
                    assert!((read - value).abs() <= 1e-9 * value.abs(), "{text} for {value}");
                }
            }
        }
    }
}
