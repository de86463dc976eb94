//! A vector of nodes in primitive form.

use std::ops::{Add, Mul};

use fearless_simd::prelude::*;
use gas_model::internal::{Gases, MOST_GASES, capacity, conduction, mixing_weight};
use weno::internal::{Vector, load, splat};

use crate::components::{energy, momentum};
use crate::field::{Scalar, Whole};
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
    pub(crate) fn load(simd: S, batch: &Whole<T>, lane: usize) -> Self {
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

    /// That of a single `gas`.
    #[inline(always)]
    pub(crate) fn viscosity(&self, simd: S, gas: &Gas) -> Vector<T, S> {
        let temperature = self.internal_energy * T::from_f64((gas.gamma - 1.0) / gas.gas_constant);
        viscosity_at::<T, S>(simd, gas, temperature)
    }

    /// Among several `gases`, for the `constituents` of the nodes that start at `lane`. It is what
    /// [`Gases::at_temperature`] gives.
    #[inline(always)]
    pub(crate) fn transport(
        &self,
        simd: S,
        gases: &Gases,
        constituents: &Whole<T>,
        lane: usize,
    ) -> Transport<T, S> {
        let zero = splat::<T, S>(simd, 0.0);
        let (mut masses, count) = ([self.density; 1 + MOST_GASES], gases.others().len());
        for gas in 1..=count {
            masses[gas] = load(simd, &constituents[gas], lane);
            masses[0] -= masses[gas];
        }
        let each = || [&gases.ambient].into_iter().chain(gases.others()).zip(masses);
        let mut heat_capacity = zero;
        for (gas, mass) in each() {
            heat_capacity = mass.mul_add(T::from_f64(gas.gas_constant), heat_capacity);
        }
        heat_capacity *= load(simd, &constituents[0], lane) + T::from_f64(capacity(&gases.ambient));
        let temperature = self.internal_energy * self.density / heat_capacity;
        let (mut total, mut viscosity, mut conductivity) = (zero, zero, zero);
        for (gas, mass) in each() {
            let weight = mass.max(zero) * T::from_f64(mixing_weight(gas));
            let part = weight * viscosity_at::<T, S>(simd, gas, temperature);
            (total, viscosity) = (total + weight, viscosity + part);
            conductivity = part.mul_add(T::from_f64(conduction(gas)), conductivity);
        }
        let (viscosity, conductivity) = (viscosity / total, conductivity / total);
        Transport { temperature, viscosity, conductivity, heat_capacity }
    }
}

/// What the viscous and heat terms need of a mixture.
pub(crate) struct Transport<T: Scalar, S: Simd> {
    pub(crate) temperature: Vector<T, S>,
    pub(crate) viscosity: Vector<T, S>,
    pub(crate) conductivity: Vector<T, S>,
    /// Per volume, at constant volume.
    pub(crate) heat_capacity: Vector<T, S>,
}

#[inline(always)]
fn viscosity_at<T: Scalar, S: Simd>(simd: S, gas: &Gas, temperature: Vector<T, S>) -> Vector<T, S> {
    match gas.viscosity {
        Viscosity::Inviscid => splat::<T, S>(simd, 0.0),
        Viscosity::Constant(viscosity) => splat::<T, S>(simd, viscosity),
        Viscosity::Sutherland { coefficient, temperature: offset } => {
            temperature * temperature.sqrt() * T::from_f64(coefficient)
                / (temperature + T::from_f64(offset))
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
