//! Samples of a function of one variable.

use std::ops::RangeInclusive;

use anyhow::{Context, Result, ensure};
use glam::{DMat3, DVec2, DVec3};

use super::worst;

/// Points joined by straight lines. What is measured needs them in order of x.
#[derive(Clone)]
pub struct Curve(pub Vec<DVec2>);

impl FromIterator<(f64, f64)> for Curve {
    fn from_iter<I: IntoIterator<Item = (f64, f64)>>(points: I) -> Self {
        Self(points.into_iter().map(DVec2::from).collect())
    }
}

impl Curve {
    /// The x of the last point.
    pub fn end(&self) -> f64 {
        self.0.last().map_or(f64::NAN, |point| point.x)
    }

    /// The y at `x`; no number outside the curve.
    pub fn at(&self, x: f64) -> f64 {
        let mut around = self.0.array_windows().filter(|[a, b]| a.x <= x && x < b.x);
        around.next().map_or(f64::NAN, |[a, b]| a.y + (b.y - a.y) * (x - a.x) / (b.x - a.x))
    }

    /// The points whose x lies in `range`.
    pub fn within(&self, range: RangeInclusive<f64>) -> Self {
        Self(self.0.iter().copied().filter(|point| range.contains(&point.x)).collect())
    }

    /// The mean over x, by the trapezoidal rule.
    pub fn mean(&self) -> f64 {
        let strips = || self.0.array_windows().map(|[a, b]| (b.x - a.x, a.y.midpoint(b.y)));
        strips().map(|(width, height)| width * height).sum::<f64>()
            / strips().map(|(width, _)| width).sum::<f64>()
    }

    /// Each x at which the curve rises through `level`.
    pub fn rises(&self, level: f64) -> impl Iterator<Item = f64> {
        let rising = self.0.array_windows().filter(move |[a, b]| a.y < level && level <= b.y);
        rising.map(move |[a, b]| a.x + (b.x - a.x) * (level - a.y) / (b.y - a.y))
    }

    /// The last `count` whole cycles, each from one rise through zero to the next.
    ///
    /// A rise counts only after a deep trough, so that jitter about zero makes no cycles.
    pub fn last_cycles(&self, count: usize) -> Result<Vec<RangeInclusive<f64>>> {
        let trough = -0.5 * self.within(0.5 * self.end()..=self.end()).amplitude();
        let mut rises: Vec<_> = self.rises(0.0).collect();
        rises.dedup_by(|next, kept| self.within(*kept..=*next).0.iter().all(|at| at.y > trough));
        ensure!(rises.len() > count, "the signal has fewer than {count} cycles");
        Ok(rises[rises.len() - count - 1..].array_windows().map(|&[a, b]| a..=b).collect())
    }

    /// Half the distance from the lowest value to the highest.
    pub fn amplitude(&self) -> f64 {
        let lowest = self.0.iter().map(|point| point.y).fold(f64::INFINITY, f64::min);
        0.5 * worst(self.0.iter().map(|point| point.y - lowest))
    }

    /// The top of a parabola that is fitted to the points near the highest, which is positive.
    ///
    /// On a flat top, three points would not do: an error of 0.1% in one moves it by 1%. The weights
    /// fade with the height, so that it matters little which point is the highest.
    pub fn peak(&self) -> Result<DVec2> {
        const FADE: f64 = 0.02;
        let highest = self.0.array_windows().max_by(|[_, a, _], [_, b, _]| a.y.total_cmp(&b.y));
        let &[before, top, _] = highest
            .filter(|[_, top, _]| top.y > 0.0 && self.0.iter().all(|point| point.y <= top.y))
            .context("the curve has no peak between its ends")?;
        let step = top.x - before.x;
        let (mut normal, mut moments) = (DMat3::ZERO, DVec3::ZERO);
        for point in &self.0 {
            let (x, y) = ((point.x - top.x) / step, point.y - top.y);
            let powers = DVec3::new(1.0, x, x * x);
            let weighted = (y / (FADE * top.y)).exp() * powers;
            normal += DMat3::from_cols(weighted, x * weighted, x * x * weighted);
            moments += y * weighted;
        }
        let [level, slope, bend] = (normal.inverse() * moments).to_array();
        ensure!(bend < 0.0, "the curve's top is not rounded");
        let x = -0.5 * slope / bend;
        Ok(top + DVec2::new(x * step, level + 0.5 * slope * x))
    }

    /// The slope of the least-squares line, and what that line leaves over.
    pub fn fit_line(&self) -> (f64, Self) {
        let center = self.0.iter().sum::<DVec2>() / self.0.len() as f64;
        let moments: DVec2 = self.0.iter().map(|at| (at - center) * (at.x - center.x)).sum();
        let slope = moments.y / moments.x;
        let left_over = |at: &DVec2| (at.x, at.y - center.y - slope * (at.x - center.x));
        (slope, self.0.iter().map(left_over).collect())
    }

    /// The root of the mean square of the points' y.
    pub fn rms(&self) -> f64 {
        (self.0.iter().map(|point| point.y * point.y).sum::<f64>() / self.0.len() as f64).sqrt()
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::{FRAC_1_SQRT_2, TAU};

    use super::super::assert_near;
    use super::*;

    /// About 2,000 unevenly spaced samples from 0 to 10.
    fn sampled(function: impl Fn(f64) -> f64) -> Curve {
        let places = (0..=2000).map(f64::from).map(|n| 0.005 * (n + 0.3 * n.sin()));
        places.map(|x| (x, function(x))).collect()
    }

    #[test]
    fn measures_the_last_cycles_of_a_wave_that_grows_and_settles() {
        let wave = sampled(|x| 0.3 * (x / 4.0).min(1.0) * (TAU * x / 1.3).sin());
        let cycles = wave.last_cycles(3).unwrap();
        assert_near(*cycles[2].end(), 7.0 * 1.3, 1e-6);
        for cycle in cycles {
            assert_near(cycle.end() - cycle.start(), 1.3, 1e-6);
            assert_near(wave.within(cycle).amplitude(), 0.3, 1e-4);
        }
        assert!(wave.last_cycles(7).is_err());
    }

    #[test]
    fn jitter_about_zero_makes_no_cycles() {
        let wave = sampled(|x| (TAU * x / 1.3).sin() + 0.1 * (300.0 * x).sin());
        assert!(wave.rises(0.0).count() > 16);
        for cycle in wave.last_cycles(4).unwrap() {
            assert_near(cycle.end() - cycle.start(), 1.3, 0.04);
        }
    }

    #[test]
    fn the_mean_weighs_samples_by_their_spacing() {
        let ramp: Curve = [(0.0, 0.0), (0.1, 0.1), (0.2, 0.2), (4.0, 4.0)].into_iter().collect();
        assert_near(ramp.mean(), 2.0, 1e-14);
        assert!(ramp.within(5.0..=6.0).mean().is_nan());
    }

    #[test]
    fn finds_a_peak_between_samples() {
        let peak = sampled(|x| 7.0 - 300.0 * (x - 3.1234).powi(2)).peak().unwrap();
        assert_near(peak.x, 3.1234, 1e-10);
        assert_near(peak.y, 7.0, 1e-10);
        assert!(sampled(|x| x).peak().is_err());
    }

    #[test]
    fn jitter_hardly_moves_a_flat_peak() {
        let peak = sampled(|x| 7.0 - (x - 3.1234).powi(2) + 0.01 * (300.0 * x).sin()).peak();
        assert_near(peak.unwrap().x, 3.1234, 0.005);
    }

    #[test]
    fn parts_noise_from_a_trend() {
        let (slope, noise) = sampled(|x| 2.0 - 0.7 * x + 0.01 * (5.0 * TAU * x).cos()).fit_line();
        assert_near(slope, -0.7, 1e-5);
        assert_near(noise.rms(), 0.01 * FRAC_1_SQRT_2, 1e-5);
    }
}
