//! The characteristic projection at a face: changes of state as waves, and back.

use fearless_simd::prelude::*;

use crate::simd::{Real, Vector, splat};
use crate::window::{Stencil, Window};

/// The eigenvectors at the arithmetic mean of the two nodes at a vector of faces.
pub(crate) struct Projection<T: Real, S: Simd, const N: usize> {
    /// In the momenta's places.
    velocity: [Vector<T, S>; N],
    kinetic: Vector<T, S>,
    c: Vector<T, S>,
    c_over_gamma_less_one: Vector<T, S>,
    pub(crate) per_c: Vector<T, S>,
    /// (γ − 1)/c².
    pub(crate) per_enthalpy: Vector<T, S>,
    /// ρc.
    pub(crate) impedance: Vector<T, S>,
    pub(crate) per_impedance: Vector<T, S>,
    /// The least speed at which entropy and shear are damped.
    pub(crate) least_damping: Vector<T, S>,
}

/// Waves are kept in the order: backward sound, entropy, the shears, forward sound.
impl<T: Real, S: Simd, const N: usize> Projection<T, S, N> {
    #[inline(always)]
    pub(crate) fn new(simd: S, gamma: T, window: &Window<T, N>, at: &Stencil) -> Self {
        let (zero, gamma_less_one) = (splat::<T, S>(simd, 0.0), gamma - T::from_f64(1.0));
        let density = window.state[0].mean(simd, at);
        let (mut velocity, mut kinetic) = ([zero; N], zero);
        for m in 1..N - 1 {
            velocity[m] = window.primitive[m].mean(simd, at);
            kinetic = velocity[m].mul_add(velocity[m], kinetic);
        }
        // The root and the division are slow, so neither waits for the other.
        let stiffness = window.primitive[N - 1].mean(simd, at) * gamma;
        let impedance = (density * stiffness).sqrt();
        let per_impedance = (density * stiffness).recip() * impedance;
        let (c, per_c) = (per_impedance * stiffness, per_impedance * density);
        Self {
            velocity,
            kinetic: kinetic * T::from_f64(0.5),
            c,
            c_over_gamma_less_one: c * (T::from_f64(1.0) / gamma_less_one),
            per_c,
            per_enthalpy: per_c * per_c * gamma_less_one,
            impedance,
            per_impedance,
            least_damping: zero,
        }
    }

    /// Damps entropy and shear at up to the speed of sound, where the gas is faster than half of it.
    ///
    /// A face across a strong shock is crossed by little gas, so upwinding leaves these waves
    /// undamped there, and the shock flutters (Quirk, Int. J. Numer. Methods Fluids 18, 1994).
    #[inline(always)]
    pub(crate) fn damp_fast_gas(&mut self) {
        let twice_kinetic = self.kinetic + self.kinetic;
        let excess = twice_kinetic.mul_add(self.per_c, self.c * T::from_f64(-0.25));
        self.least_damping = excess.min(self.c);
    }

    /// The waves in `change`, each still to be multiplied by its entry of [`Self::units`].
    #[inline(always)]
    pub(crate) fn to_waves(&self, change: &[Vector<T, S>; N]) -> [Vector<T, S>; N] {
        let (mut waves, mut internal_energy) =
            (*change, change[0].mul_add(self.kinetic, change[N - 1]));
        for m in 1..N - 1 {
            internal_energy = change[m].mul_add(-self.velocity[m], internal_energy);
            waves[m] = change[0].mul_add(-self.velocity[m], change[m]);
        }
        let push = waves[1];
        waves[0] = push.mul_add(-self.c_over_gamma_less_one, internal_energy);
        waves[1] = internal_energy.mul_add(-self.per_enthalpy, change[0]);
        waves[N - 1] = push.mul_add(self.c_over_gamma_less_one, internal_energy);
        waves
    }

    /// The factors that give the waves the units of the first component, times `scale`.
    #[inline(always)]
    pub(crate) fn units(&self, scale: Vector<T, S>) -> [Vector<T, S>; N] {
        let (mut units, sound) =
            ([scale * self.per_c; N], scale * self.per_enthalpy * T::from_f64(0.5));
        (units[0], units[1], units[N - 1]) = (sound, scale, sound);
        units
    }

    /// The change that is made of `waves`.
    #[inline(always)]
    pub(crate) fn to_state(&self, waves: &[Vector<T, S>; N]) -> [Vector<T, S>; N] {
        let (mut change, sound) = (*waves, waves[N - 1] + waves[0]);
        change[0] = sound + waves[1];
        change[1] = waves[N - 1] - waves[0];
        change[N - 1] =
            (self.c * self.c_over_gamma_less_one).mul_add(sound, self.kinetic * change[0]);
        for m in 1..N - 1 {
            let momentum = change[m] * self.c;
            change[N - 1] = self.velocity[m].mul_add(momentum, change[N - 1]);
            change[m] = self.velocity[m].mul_add(change[0], momentum);
        }
        change
    }
}
