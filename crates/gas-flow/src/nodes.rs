//! A vector of nodes in primitive form.

use std::ops::{Add, Mul};

use fearless_simd::prelude::*;
use weno::internal::{Vector, load, splat};

use crate::components::{energy, momentum};
use crate::field::Scalar;
use crate::{Gas, Viscosity};

pub(crate) struct Nodes<T: Scalar, S: Simd, const D: usize> {
    pub(crate) density: Vector<T, S>,
    pub(crate) volume: Vector<T, S>,
    pub(crate) velocity: [Vector<T, S>; D],
    /// Per mass.
    pub(crate) internal_energy: Vector<T, S>,
}

impl<T: Scalar, S: Simd, const D: usize> Nodes<T, S, D> {
    #[inline(always)]
    pub(crate) fn load<const N: usize>(simd: S, batch: &weno::Batch<T, N>, lane: usize) -> Self {
        let density = load(simd, &batch[0], lane);
        let volume = density.recip();
        let mut velocity = [splat::<T, S>(simd, 0.0); D];
        let mut internal_energy = load(simd, &batch[energy(D)], lane) * volume;
        for axis in 0..D {
            velocity[axis] = load(simd, &batch[momentum(axis)], lane) * volume;
            internal_energy =
                (velocity[axis] * T::from_f64(-0.5)).mul_add(velocity[axis], internal_energy);
        }
        Self { density, volume, velocity, internal_energy }
    }

    #[inline(always)]
    pub(crate) fn viscosity(&self, simd: S, gas: &Gas) -> Vector<T, S> {
        match gas.viscosity {
            Viscosity::Inviscid => splat::<T, S>(simd, 0.0),
            Viscosity::Constant(viscosity) => splat::<T, S>(simd, viscosity),
            Viscosity::Sutherland { coefficient, temperature: offset } => {
                let temperature =
                    self.internal_energy * T::from_f64((gas.gamma - 1.0) / gas.gas_constant);
                temperature * temperature.sqrt() * T::from_f64(coefficient)
                    / (temperature + T::from_f64(offset))
            }
        }
    }
}

/// A vector, as the rule for the time step takes it.
#[derive(Clone, Copy)]
pub(crate) struct Lanes<T: Scalar, S: Simd>(pub(crate) Vector<T, S>);

impl<T: Scalar, S: Simd> Add for Lanes<T, S> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
}

impl<T: Scalar, S: Simd> Mul for Lanes<T, S> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        Self(self.0 * other.0)
    }
}

impl<T: Scalar, S: Simd> gas_model::internal::Number for Lanes<T, S> {
    #[inline(always)]
    fn abs(self) -> Self {
        Self(self.0.abs())
    }

    #[inline(always)]
    fn sqrt(self) -> Self {
        Self(self.0.sqrt())
    }

    #[inline(always)]
    fn max(self, other: Self) -> Self {
        Self(self.0.max(other.0))
    }

    #[inline(always)]
    fn mul_add(self, factor: Self, term: Self) -> Self {
        Self(self.0.mul_add(factor.0, term.0))
    }

    #[inline(always)]
    fn times(self, factor: f64) -> Self {
        Self(self.0 * T::from_f64(factor))
    }
}
