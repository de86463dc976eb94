//! Sums that do not depend on the order of their terms.

use std::iter::Sum;
use std::ops::{Add, AddAssign};

const FRACTION_BITS: u32 = 62;
const ONE: f64 = (1u64 << FRACTION_BITS) as f64;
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
    fn small_terms_survive_large_ones_and_the_trip_between_ranks() {
        let [large, small, back] =
            [1e15, -0.25f64.powi(20), -1e15].map(|term| ExactSum::of(term).limbs());
        let total = ExactSum::from_limbs([0, 1, 2].map(|i| large[i] + small[i] + back[i]));
        assert_eq!(total.value(), -0.25f64.powi(20));
    }
}
