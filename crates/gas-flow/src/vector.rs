//! Shorthand for vectors of either precision.

use fearless_simd::{SimdFloatElement, prelude::*};

use crate::field::Scalar;
use crate::{Gas, Viscosity};

/// The processor's widest vector of `T`.
pub(crate) type Vector<T, S> = <T as SimdFloatElement>::Native<S>;
pub(crate) type Mask<T, S> = <Vector<T, S> as SimdBase<S>>::Mask;

#[inline(always)]
pub(crate) fn splat<T: Scalar, S: Simd>(simd: S, value: f64) -> Vector<T, S> {
    Vector::<T, S>::splat(simd, T::from_f64(value))
}

#[inline(always)]
pub(crate) fn load<T: Scalar, S: Simd>(simd: S, values: &[T], at: usize) -> Vector<T, S> {
    Vector::<T, S>::from_slice(simd, &values[at..][..Vector::<T, S>::LEN])
}

#[inline(always)]
pub(crate) fn store<T: Scalar, S: Simd>(vector: Vector<T, S>, values: &mut [T], at: usize) {
    vector.store_slice(&mut values[at..][..Vector::<T, S>::LEN]);
}

/// The mask of the vector that starts at `lane`, from one bit for each lane of a batch.
#[inline(always)]
pub(crate) fn mask<T: Scalar, S: Simd>(simd: S, bits: u16, lane: usize) -> Mask<T, S> {
    Mask::<T, S>::from_bitmask(simd, u64::from(bits >> lane))
}

/// Asks for `value` to be brought into the cache.
#[inline(always)]
#[cfg_attr(not(target_arch = "x86_64"), expect(unused_variables))]
pub(crate) fn prefetch<B>(value: &B) {
    #[cfg(target_arch = "x86_64")]
    {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        fearless_simd::kernel!(
            #[inline(always)]
            fn line(_sse2: Sse2, address: *const i8) {
                _mm_prefetch::<_MM_HINT_T0>(address);
            }
        );
        let Some(sse2) = fearless_simd::Level::baseline().as_sse2() else { return };
        for offset in (0..size_of::<B>()).step_by(64) {
            line(sse2, std::ptr::from_ref(value).cast::<i8>().wrapping_add(offset));
        }
    }
}

/// A vector of nodes in primitive form.
pub(crate) struct Nodes<T: Scalar, S: Simd> {
    pub(crate) density: Vector<T, S>,
    pub(crate) volume: Vector<T, S>,
    pub(crate) velocity: [Vector<T, S>; 3],
    /// Internal energy per mass.
    pub(crate) heat: Vector<T, S>,
}

impl<T: Scalar, S: Simd> Nodes<T, S> {
    #[inline(always)]
    pub(crate) fn load<const N: usize>(simd: S, batch: &weno::Batch<T, N>, lane: usize) -> Self {
        let density = load(simd, &batch[0], lane);
        let volume = density.recip();
        let mut velocity = [splat::<T, S>(simd, 0.0); 3];
        let mut heat = load(simd, &batch[N - 1], lane) * volume;
        for axis in 0..N - 2 {
            velocity[axis] = load(simd, &batch[1 + axis], lane) * volume;
            heat = (velocity[axis] * T::from_f64(-0.5)).mul_add(velocity[axis], heat);
        }
        Self { density, volume, velocity, heat }
    }

    #[inline(always)]
    pub(crate) fn viscosity(&self, simd: S, gas: &Gas) -> Vector<T, S> {
        match gas.viscosity {
            Viscosity::Inviscid => splat::<T, S>(simd, 0.0),
            Viscosity::Constant(viscosity) => splat::<T, S>(simd, viscosity),
            Viscosity::Sutherland { coefficient, temperature: offset } => {
                let temperature = self.heat * T::from_f64((gas.gamma - 1.0) / gas.gas_constant);
                temperature * temperature.sqrt() * T::from_f64(coefficient)
                    / (temperature + T::from_f64(offset))
            }
        }
    }
}
