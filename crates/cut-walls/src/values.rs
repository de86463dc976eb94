//! Short lists of numbers that add and scale, and the gas as such a list.

use std::array::from_fn;
use std::iter::Sum;
use std::ops::{Add, AddAssign, Index, IndexMut, Mul, Neg, Sub, SubAssign};

use bytemuck::{Pod, Zeroable};
use gas_flow::GasState;
use glam::DVec3;

use crate::band::Physics;
use crate::mixture::EXCESS;

#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
#[repr(transparent)]
pub(crate) struct Values<const N: usize>(pub(crate) [f64; N]);

/// Mass, momentum and energy: per volume, per area and time, or in all. Any further values are those of
/// a [mixture](crate::mixture).
pub(crate) type Conserved<const N: usize> = Values<N>;
/// Density, velocity and pressure, and then the same further values.
pub(crate) type Primitive<const N: usize> = Values<N>;

pub(crate) const DENSITY: usize = 0;
pub(crate) const MASS: usize = 0;
pub(crate) const PRESSURE: usize = 4;
pub(crate) const ENERGY: usize = 4;

/// The place of the velocity, or of the momentum, along `axis`.
pub(crate) const fn along(axis: usize) -> usize {
    1 + axis
}

impl<const N: usize> Values<N> {
    pub(crate) const ZERO: Self = Self([0.0; N]);

    #[inline(always)]
    pub(crate) fn zip(self, other: Self, merge: impl Fn(f64, f64) -> f64) -> Self {
        Self(from_fn(|index| merge(self[index], other[index])))
    }

    #[inline(always)]
    pub(crate) fn abs(self) -> Self {
        Self(from_fn(|index| self[index].abs()))
    }

    /// The three values from `first` on.
    #[inline(always)]
    pub(crate) fn three(self, first: usize) -> DVec3 {
        DVec3::new(self[first], self[first + 1], self[first + 2])
    }
}

impl<const N: usize> Values<N> {
    /// With zeros after these.
    #[inline(always)]
    pub(crate) fn new(first: f64, vector: DVec3, fifth: f64) -> Self {
        Self::ZERO.with_bulk(first, vector, fifth)
    }

    #[inline(always)]
    pub(crate) fn with_bulk(mut self, first: f64, DVec3 { x, y, z }: DVec3, fifth: f64) -> Self {
        self.0[..5].copy_from_slice(&[first, x, y, z, fifth]);
        self
    }

    /// As many of `values` as fit, and then zeros.
    #[inline(always)]
    pub(crate) fn of(values: &[f64]) -> Self {
        Self(from_fn(|index| values.get(index).copied().unwrap_or(0.0)))
    }

    /// A row of `keys`, these values, and then zeros.
    pub(crate) fn after<const M: usize>(self, keys: &[f64]) -> [f64; M] {
        let mut row = Values::of(keys).0;
        row[keys.len()..][..N].copy_from_slice(&self.0);
        row
    }

    /// The velocity, or the momentum.
    #[inline(always)]
    pub(crate) fn vector(self) -> DVec3 {
        self.three(along(0))
    }

    #[inline(always)]
    pub(crate) fn with_vector(self, vector: DVec3) -> Self {
        self.with_bulk(self[0], vector, self[4])
    }

    #[inline(always)]
    pub(crate) fn conserved(self, physics: &Physics) -> Conserved<N> {
        let momentum = self[DENSITY] * self.vector();
        let energy =
            self[PRESSURE] / (self.gamma(physics) - 1.0) + 0.5 * momentum.dot(self.vector());
        self.with_bulk(self[DENSITY], momentum, energy)
    }

    #[inline(always)]
    pub(crate) fn primitive(self, physics: &Physics) -> Primitive<N> {
        let velocity = self.vector() * self[MASS].recip();
        let internal = self[ENERGY] - 0.5 * self.vector().dot(velocity);
        self.with_bulk(self[MASS], velocity, (self.gamma(physics) - 1.0) * internal)
    }

    /// The change of the conserved values that a small `change` of these primitive ones makes.
    #[inline(always)]
    pub(crate) fn conserved_change(self, change: Primitive<N>, physics: &Physics) -> Conserved<N> {
        let (velocity, impulse) = (self.vector(), self[DENSITY] * change.vector());
        let kinetic = velocity.dot(0.5 * change[DENSITY] * velocity + impulse);
        let mut energy = change[PRESSURE] / (self.gamma(physics) - 1.0) + kinetic;
        if Self::IS_MIXED {
            energy += self[PRESSURE] * change[EXCESS];
        }
        change.with_bulk(change[DENSITY], change[DENSITY] * velocity + impulse, energy)
    }

    /// The internal energy of conserved values.
    #[inline(always)]
    pub(crate) fn internal_energy(self) -> f64 {
        self[ENERGY] - 0.5 * self.vector().length_squared() / self[MASS]
    }

    /// The speed of sound of primitive values.
    #[inline(always)]
    pub(crate) fn sound_speed(self, physics: &Physics) -> f64 {
        (self.gamma(physics) * self[PRESSURE] / self[DENSITY]).sqrt()
    }
}

/// As the flow reads and writes them.
#[inline(always)]
pub(crate) fn arrays<const N: usize>(values: &mut [Values<N>]) -> &mut [[f64; N]] {
    bytemuck::cast_slice_mut(values)
}

impl<const N: usize> From<Primitive<N>> for GasState {
    #[inline(always)]
    fn from(values: Primitive<N>) -> Self {
        Self::new(values[DENSITY], values.vector(), values[PRESSURE])
    }
}

impl<const N: usize> Default for Values<N> {
    fn default() -> Self {
        Self::ZERO
    }
}

impl<const N: usize> Index<usize> for Values<N> {
    type Output = f64;

    #[inline(always)]
    fn index(&self, index: usize) -> &f64 {
        &self.0[index]
    }
}

impl<const N: usize> IndexMut<usize> for Values<N> {
    #[inline(always)]
    fn index_mut(&mut self, index: usize) -> &mut f64 {
        &mut self.0[index]
    }
}

impl<const N: usize> Add for Values<N> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        self.zip(other, |a, b| a + b)
    }
}

impl<const N: usize> Sub for Values<N> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self.zip(other, |a, b| a - b)
    }
}

impl<const N: usize> Mul<Values<N>> for f64 {
    type Output = Values<N>;

    #[inline(always)]
    fn mul(self, values: Values<N>) -> Values<N> {
        Values(from_fn(|index| self * values[index]))
    }
}

impl<const N: usize> Neg for Values<N> {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        -1.0 * self
    }
}

impl<const N: usize> AddAssign for Values<N> {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl<const N: usize> SubAssign for Values<N> {
    #[inline(always)]
    fn sub_assign(&mut self, other: Self) {
        *self = *self - other;
    }
}

impl<const N: usize> Sum for Values<N> {
    #[inline(always)]
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, Add::add)
    }
}
