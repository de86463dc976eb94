//! The longest stable step. The rule is written once, for a node or for a vector of nodes.

use std::ops::{Add, Mul};

use crate::{Gas, Scheme};

/// Half a step times the fastest rate of diffusion; the midpoint rule is stable up to 2.
pub const DIFFUSION_NUMBER: f64 = 1.7;
/// The parabola that gives the flux at a cut wall raises the rate of diffusion by up to 1.16 times.
const CUT_WALL_STIFFNESS: f64 = 1.2;

/// A number, or a vector of them.
pub trait Number: Copy + Add<Output = Self> + Mul<Output = Self> {
    /// The absolute value.
    fn abs(self) -> Self;
    /// The square root.
    fn sqrt(self) -> Self;
    /// The greater of two.
    fn max(self, other: Self) -> Self;
    /// `self · factor + term`.
    fn mul_add(self, factor: Self, term: Self) -> Self;
    /// `self · factor`.
    fn times(self, factor: f64) -> Self;
}

impl Number for f64 {
    #[inline]
    fn abs(self) -> Self {
        self.abs()
    }

    #[inline]
    fn sqrt(self) -> Self {
        self.sqrt()
    }

    #[inline]
    fn max(self, other: Self) -> Self {
        self.max(other)
    }

    #[inline]
    fn mul_add(self, factor: Self, term: Self) -> Self {
        self * factor + term
    }

    #[inline]
    fn times(self, factor: f64) -> Self {
        self * factor
    }
}

/// How often per unit time signals cross a cell: the largest (|u| + c)/Δx along any axis or, if
/// the axes are advanced together, Σ |u|/Δx + c √(Σ 1/Δx²).
#[inline(always)]
pub fn signal_rate<V: Number, const D: usize>(
    scheme: Scheme,
    velocity: [V; D],
    sound_speed: V,
    inverse_widths: [V; D],
) -> V {
    if scheme.is_split() {
        let mut rate = (velocity[0].abs() + sound_speed) * inverse_widths[0];
        for axis in 1..D {
            rate = rate.max((velocity[axis].abs() + sound_speed) * inverse_widths[axis]);
        }
        return rate;
    }
    let sound = sound_speed * sum_of_squares(inverse_widths).sqrt();
    let mut rate = velocity[0].abs().mul_add(inverse_widths[0], sound);
    for axis in 1..D {
        rate = rate + velocity[axis].abs() * inverse_widths[axis];
    }
    rate
}

/// The greater of the diffusivities of heat and of compression, over the kinematic viscosity.
#[inline]
pub fn greater_diffusivity(gas: &Gas) -> f64 {
    (gas.gamma / gas.prandtl).max(4.0 / 3.0)
}

/// The largest eigenvalue of the viscous and heat terms, per unit time, if the greater diffusivity
/// is `factor` times `diffusivity`.
#[inline(always)]
pub fn diffusion_rate<V: Number, const D: usize>(
    factor: f64,
    diffusivity: V,
    inverse_widths: [V; D],
) -> V {
    (diffusivity * sum_of_squares(inverse_widths)).times(4.0 * factor)
}

/// By what factor the cells at an axis or a centre, and any walls that cut cells, raise that
/// eigenvalue at most.
#[inline]
pub fn extra_stiffness(curved_directions: f64, dimensions: usize, is_cut: bool) -> f64 {
    (1.0 + curved_directions / dimensions as f64) * if is_cut { CUT_WALL_STIFFNESS } else { 1.0 }
}

/// The step whose halves have the Courant number `cfl` and are stable against diffusion.
#[inline]
pub fn longest_step(cfl: f64, signal_rate: f64, diffusion_rate: f64) -> f64 {
    2.0 * (cfl / signal_rate).min(DIFFUSION_NUMBER / diffusion_rate)
}

/// The step in which a wall moves less than a `spacing` between two remaps, if its speed and that
/// of sound add up to `signal_speed`.
#[inline]
pub fn wall_step(cfl: f64, spacing: f64, signal_speed: f64) -> f64 {
    2.0 * cfl.min(1.0) * spacing / signal_speed
}

#[inline(always)]
fn sum_of_squares<V: Number, const D: usize>(values: [V; D]) -> V {
    let mut sum = values[0] * values[0];
    for &value in &values[1..] {
        sum = sum + value * value;
    }
    sum
}
