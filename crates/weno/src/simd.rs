//! The floating-point types that fluxes work in, and shorthand for vectors of them.

use fearless_simd::{SimdFloatElement, prelude::*};

/// `f32` or `f64`.
pub trait Real: SimdFloatElement + Into<f64> + Send + Sync + 'static {
    /// The nearest value of this type.
    fn from_f64(value: f64) -> Self;
}

impl Real for f32 {
    #[inline(always)]
    fn from_f64(value: f64) -> Self {
        value as f32
    }
}

impl Real for f64 {
    #[inline(always)]
    fn from_f64(value: f64) -> Self {
        value
    }
}

/// The processor's widest vector of `T`.
pub type Vector<T, S> = <T as SimdFloatElement>::Native<S>;

/// One flag for each lane of a [`Vector`].
pub type Mask<T, S> = <Vector<T, S> as SimdBase<S>>::Mask;

/// `value` in every lane.
#[inline(always)]
pub fn splat<T: Real, S: Simd>(simd: S, value: f64) -> Vector<T, S> {
    Vector::<T, S>::splat(simd, T::from_f64(value))
}

/// The vector that starts at `values[at]`.
#[inline(always)]
pub fn load<T: Real, S: Simd>(simd: S, values: &[T], at: usize) -> Vector<T, S> {
    Vector::<T, S>::from_slice(simd, &values[at..at + Vector::<T, S>::LEN])
}

/// The inverse of [`load`].
#[inline(always)]
pub fn store<T: Real, S: Simd>(vector: Vector<T, S>, values: &mut [T], at: usize) {
    vector.store_slice(&mut values[at..at + Vector::<T, S>::LEN]);
}

/// The mask of the vector that starts at `lane`, from one bit for each lane of a batch.
#[inline(always)]
pub fn mask<T: Real, S: Simd>(simd: S, bits: u16, lane: usize) -> Mask<T, S> {
    Mask::<T, S>::from_bitmask(simd, u64::from(bits >> lane))
}

/// Asks for `value` to be brought into the cache.
#[inline(always)]
#[cfg_attr(not(target_arch = "x86_64"), expect(unused_variables))]
pub fn prefetch<B>(value: &B) {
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
