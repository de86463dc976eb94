//! One register of conserved values, in either precision.

use bytemuck::Pod;
use memmap2::MmapMut;
use weno::{Batch, LANES, Real};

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

impl Precision {
    /// How far from 1 a typical value may lie, with room left for what shocks do to it.
    pub(crate) fn widest_scale(self) -> f64 {
        if self == Self::F32 { 1e28 } else { 1e250 }
    }
}

/// The types that [`Precision`] names.
pub(crate) trait Scalar: Real + Pod {
    const IS_DOUBLE: bool = size_of::<Self>() == size_of::<f64>();
}
impl Scalar for f32 {}
impl Scalar for f64 {}

/// Evaluates `$body` with the type `$t` set to a field's scalar type, and the constants `$d` and
/// `$n` to its numbers of axes and of components. This is the one place where those become known at
/// compile time.
macro_rules! specialise {
    ($field:expr, |$t:ident, $d:ident, $n:ident| $body:expr) => {
        match $field.kind() {
            (crate::Precision::F64, 1) => specialise!(@ $t = f64, $d = 1, $n, $body),
            (crate::Precision::F64, 2) => specialise!(@ $t = f64, $d = 2, $n, $body),
            (crate::Precision::F64, _) => specialise!(@ $t = f64, $d = 3, $n, $body),
            (crate::Precision::F32, 1) => specialise!(@ $t = f32, $d = 1, $n, $body),
            (crate::Precision::F32, 2) => specialise!(@ $t = f32, $d = 2, $n, $body),
            (crate::Precision::F32, _) => specialise!(@ $t = f32, $d = 3, $n, $body),
        }
    };
    (@ $t:ident = $scalar:ty, $d:ident = $dimensions:literal, $n:ident, $body:expr) => {{
        type $t = $scalar;
        const $d: usize = $dimensions;
        const $n: usize = crate::components::count($d);
        $body
    }};
}
pub(crate) use specialise;

pub(crate) struct Field {
    /// Fresh pages: aligned, and free until they are written.
    memory: MmapMut,
    precision: Precision,
    dimensions: usize,
}

impl Field {
    /// `None` if the memory is refused.
    pub(crate) fn new(precision: Precision, dimensions: usize, batches: usize) -> Option<Self> {
        let scalar = if precision == Precision::F32 { 4 } else { 8 };
        let bytes = batches.saturating_mul(crate::components::count(dimensions) * LANES * scalar);
        let memory = MmapMut::map_anon(bytes).ok()?;
        // A line along y or z visits a new small page with every batch. This is only a hint.
        #[cfg(target_os = "linux")]
        let _ = memory.advise(memmap2::Advice::HugePage);
        Some(Self { memory, precision, dimensions })
    }

    /// The precision, and the number of axes.
    #[inline(always)]
    pub(crate) fn kind(&self) -> (Precision, usize) {
        (self.precision, self.dimensions)
    }

    #[inline(always)]
    pub(crate) fn batches<T: Scalar, const N: usize>(&self) -> &[Batch<T, N>] {
        bytemuck::cast_slice(&self.memory)
    }

    #[inline(always)]
    pub(crate) fn batches_mut<T: Scalar, const N: usize>(&mut self) -> &mut [Batch<T, N>] {
        bytemuck::cast_slice_mut(&mut self.memory)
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
