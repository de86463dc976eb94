//! What a cell hands on.

use std::ops::{AddAssign, Mul, Sub};

use bytemuck::{Pod, Zeroable};

use crate::values::Conserved;

/// A volume and the gas in it, and then the part of those that is on loan.
#[derive(Clone, Copy, Default, PartialEq, Pod, Zeroable)]
#[repr(C, packed)]
pub(crate) struct Estate<const N: usize> {
    pub(crate) volume: f64,
    pub(crate) content: Conserved<N>,
    pub(crate) loan_volume: f64,
    pub(crate) loan: Conserved<N>,
}

impl<const N: usize> Estate<N> {
    pub(crate) fn filled(volume: f64, state: Conserved<N>) -> Self {
        Self { volume, content: volume * state, ..Self::default() }
    }

    #[inline(always)]
    fn zip(self, other: Self, merge: impl Fn(f64, f64) -> f64) -> Self {
        Self {
            volume: merge(self.volume, other.volume),
            content: self.content.zip(other.content, &merge),
            loan_volume: merge(self.loan_volume, other.loan_volume),
            loan: self.loan.zip(other.loan, &merge),
        }
    }
}

impl<const N: usize> AddAssign for Estate<N> {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        *self = self.zip(other, |a, b| a + b);
    }
}

impl<const N: usize> Sub for Estate<N> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self.zip(other, |a, b| a - b)
    }
}

impl<const N: usize> Mul<Estate<N>> for f64 {
    type Output = Estate<N>;

    #[inline(always)]
    fn mul(self, estate: Estate<N>) -> Estate<N> {
        estate.zip(estate, |value, _| self * value)
    }
}
