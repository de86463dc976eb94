//! Sums that do not depend on the order of their terms.

use std::iter::Sum;
use std::ops::{Add, AddAssign};

use weno::LANES;

const FRACTION_BITS: u32 = 62;
const ONE: f64 = (1u64 << FRACTION_BITS) as f64;
/// A batch of whole numbers of this size adds up exactly in `f64`.
const LOW_BITS: u32 = 48;
/// Three limbs of this size leave room for a million ranks to add theirs without carrying.
const LIMB_BITS: u32 = 43;

/// A fixed-point sum with 62 bits on either side of the point, and so the same in any order.
///
/// Divide the terms by a typical size first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(transparent)]
pub struct ExactSum(i128);

impl ExactSum {
    /// The sum of one term.
    #[inline]
    pub fn of(term: f64) -> Self {
        let whole = term as i64;
        let fraction = ((term - whole as f64) * ONE) as i64;
        Self((i128::from(whole) << FRACTION_BITS) + i128::from(fraction))
    }

    /// The sum of `terms`, with the same bits as one by one, in a form that vectorises.
    #[inline(always)]
    pub(crate) fn of_all(terms: &[f64; LANES]) -> Self {
        // Each term is cut into two whole numbers, so small that they add up without rounding.
        const HIGH: f64 = (1u64 << (FRACTION_BITS - LOW_BITS)) as f64;
        const LOW: f64 = (1u64 << LOW_BITS) as f64;
        let (mut highs, mut lows, mut fits) = ([0.0; LANES], [0.0; LANES], true);
        for lane in 0..LANES {
            let scaled = terms[lane] * HIGH;
            highs[lane] = scaled.trunc();
            lows[lane] = ((scaled - highs[lane]) * LOW).trunc();
            fits &= scaled.abs() < LOW;
        }
        if !fits {
            return terms.iter().map(|&term| Self::of(term)).sum();
        }
        for half in [8, 4, 2, 1] {
            for lane in 0..half {
                highs[lane] += highs[lane + half];
                lows[lane] += lows[lane + half];
            }
        }
        Self((i128::from(highs[0] as i64) << LOW_BITS) + i128::from(lows[0] as i64))
    }

    /// The nearest number.
    pub fn value(self) -> f64 {
        self.0 as f64 / ONE
    }

    pub(crate) fn limbs(&self) -> [i64; 3] {
        let low = |bits: i128| (bits & ((1 << LIMB_BITS) - 1)) as i64;
        [low(self.0), low(self.0 >> LIMB_BITS), (self.0 >> (2 * LIMB_BITS)) as i64]
    }

    pub(crate) fn from_limbs(limbs: [i64; 3]) -> Self {
        Self(
            limbs
                .iter()
                .rev()
                .fold(0, |sum: i128, &limb| (sum << LIMB_BITS).wrapping_add(limb.into())),
        )
    }
}

impl Add for ExactSum {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self(self.0.wrapping_add(other.0))
    }
}

impl AddAssign for ExactSum {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl Sum for ExactSum {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::default(), Add::add)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_batch_sums_to_the_bits_of_its_terms() {
        for size in [1e-20, 1e-9, 1.0, 3e4, 1.7e10, 1e15] {
            let terms = std::array::from_fn(|lane| size * (1.0 + lane as f64).sin());
            assert_eq!(ExactSum::of_all(&terms), terms.map(ExactSum::of).into_iter().sum());
        }
    }

    #[test]
    fn small_terms_survive_large_ones_and_the_trip_between_ranks() {
        let [large, small, back] =
            [1e15, -0.25f64.powi(20), -1e15].map(|term| ExactSum::of(term).limbs());
        let total = ExactSum::from_limbs([0, 1, 2].map(|i| large[i] + small[i] + back[i]));
        assert_eq!(total.value(), -0.25f64.powi(20));
    }
}
