//! One register of conserved values, in either precision.

use bytemuck::Pod;
use weno::{Batch, LANES, Real};

use crate::FlowError;

/// The floating-point type of the gas. Geometry is always `f64`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Precision {
    /// Double precision.
    #[default]
    F64,
    /// Single precision: half the memory and nearly twice the speed.
    F32,
}

/// The types that [`Precision`] names.
pub(crate) trait Scalar: Real + Pod {}
impl Scalar for f32 {}
impl Scalar for f64 {}

/// Evaluates `$body` with the type `$t` and the constant `$n` set to a field's scalar type and
/// number of components. This is the one place where those become known at compile time.
macro_rules! specialise {
    ($field:expr, |$t:ident, $n:ident| $body:expr) => {
        match $field.kind() {
            (crate::Precision::F64, 3) => specialise!(@ $t = f64, $n = 3, $body),
            (crate::Precision::F64, 4) => specialise!(@ $t = f64, $n = 4, $body),
            (crate::Precision::F64, _) => specialise!(@ $t = f64, $n = 5, $body),
            (crate::Precision::F32, 3) => specialise!(@ $t = f32, $n = 3, $body),
            (crate::Precision::F32, 4) => specialise!(@ $t = f32, $n = 4, $body),
            (crate::Precision::F32, _) => specialise!(@ $t = f32, $n = 5, $body),
        }
    };
    (@ $t:ident = $scalar:ty, $n:ident = $count:literal, $body:expr) => {{
        type $t = $scalar;
        const $n: usize = $count;
        $body
    }};
}
pub(crate) use specialise;

const CACHE_LINE: usize = 64;

pub(crate) struct Field {
    /// Zeroed words cost no memory until they are written; the values start on a cache line.
    words: Vec<u64>,
    start: usize,
    batches: usize,
    precision: Precision,
    components: usize,
}

impl Field {
    pub(crate) fn new(
        precision: Precision,
        components: usize,
        batches: usize,
    ) -> Result<Self, FlowError> {
        let scalar = if precision == Precision::F32 { 4 } else { 8 };
        let bytes = batches.saturating_mul(components * LANES * scalar).saturating_add(CACHE_LINE);
        let words: Vec<u64> =
            bytemuck::try_zeroed_vec(bytes / 8).map_err(|()| FlowError::Memory { bytes })?;
        let start = words.as_ptr().addr().wrapping_neg() % CACHE_LINE / 8;
        Ok(Self { words, start, batches, precision, components })
    }

    #[inline(always)]
    pub(crate) fn kind(&self) -> (Precision, usize) {
        (self.precision, self.components)
    }

    #[inline(always)]
    pub(crate) fn batches<T: Scalar, const N: usize>(&self) -> &[Batch<T, N>] {
        bytemuck::cast_slice(
            &self.words[self.start..][..self.batches * size_of::<Batch<T, N>>() / 8],
        )
    }

    #[inline(always)]
    pub(crate) fn batches_mut<T: Scalar, const N: usize>(&mut self) -> &mut [Batch<T, N>] {
        bytemuck::cast_slice_mut(
            &mut self.words[self.start..][..self.batches * size_of::<Batch<T, N>>() / 8],
        )
    }
}

#[inline(always)]
pub(crate) fn read_lane<T: Scalar, const N: usize>(batch: &Batch<T, N>, lane: usize) -> [f64; N] {
    let mut values = [0.0; N];
    for m in 0..N {
        values[m] = batch[m][lane].into();
    }
    values
}

#[inline(always)]
pub(crate) fn write_lane<T: Scalar, const N: usize>(
    batch: &mut Batch<T, N>,
    lane: usize,
    values: [f64; N],
) {
    for m in 0..N {
        batch[m][lane] = T::from_f64(values[m]);
    }
}
