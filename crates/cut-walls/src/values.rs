//! Short lists of numbers that add and scale, and the gas as such a list.

use std::array::from_fn;
use std::iter::Sum;
use std::ops::{Add, AddAssign, Index, IndexMut, Mul, Neg, Sub, SubAssign};

use bytemuck::{Pod, Zeroable};
use gas_flow::GasState;
use glam::DVec3;

#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
#[repr(transparent)]
pub(crate) struct Values<const N: usize>(pub(crate) [f64; N]);

/// Mass, momentum and energy: per volume, per area and time, or in all.
pub(crate) type Conserved = Values<5>;
/// Density, velocity and pressure.
pub(crate) type Primitive = Values<5>;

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

impl Values<5> {
    #[inline(always)]
    pub(crate) fn new(first: f64, DVec3 { x, y, z }: DVec3, last: f64) -> Self {
        Self([first, x, y, z, last])
    }

    /// The velocity, or the momentum.
    #[inline(always)]
    pub(crate) fn vector(self) -> DVec3 {
        self.three(along(0))
    }

    #[inline(always)]
    pub(crate) fn with_vector(self, vector: DVec3) -> Self {
        Self::new(self[0], vector, self[4])
    }

    #[inline(always)]
    pub(crate) fn conserved(self, gamma: f64) -> Conserved {
        let momentum = self[DENSITY] * self.vector();
        let energy = self[PRESSURE] / (gamma - 1.0) + 0.5 * momentum.dot(self.vector());
        Self::new(self[DENSITY], momentum, energy)
    }

    #[inline(always)]
    pub(crate) fn primitive(self, gamma: f64) -> Primitive {
        let velocity = self.vector() * self[MASS].recip();
        let internal = self[ENERGY] - 0.5 * self.vector().dot(velocity);
        Self::new(self[MASS], velocity, (gamma - 1.0) * internal)
    }

    /// The change of the conserved values that a small `change` of these primitive ones makes.
    #[inline(always)]
    pub(crate) fn conserved_change(self, change: Primitive, gamma: f64) -> Conserved {
        let (velocity, impulse) = (self.vector(), self[DENSITY] * change.vector());
        let kinetic = velocity.dot(0.5 * change[DENSITY] * velocity + impulse);
        let energy = change[PRESSURE] / (gamma - 1.0) + kinetic;
        Self::new(change[DENSITY], change[DENSITY] * velocity + impulse, energy)
    }

    /// The internal energy of conserved values.
    #[inline(always)]
    pub(crate) fn internal_energy(self) -> f64 {
        self[ENERGY] - 0.5 * self.vector().length_squared() / self[MASS]
    }

    /// The speed of sound of primitive values.
    #[inline(always)]
    pub(crate) fn sound_speed(self, gamma: f64) -> f64 {
        (gamma * self[PRESSURE] / self[DENSITY]).sqrt()
    }
}

impl From<GasState> for Primitive {
    #[inline(always)]
    fn from(state: GasState) -> Self {
        Self::new(state.density, state.velocity, state.pressure)
    }
}

impl From<Primitive> for GasState {
    #[inline(always)]
    fn from(values: Primitive) -> Self {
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
