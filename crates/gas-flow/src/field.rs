//! One register of conserved values, in either precision.

use bytemuck::Pod;
use memmap2::MmapMut;
use weno::{Batch, LANES, Real};

use crate::components::{self, Conserved};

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

    /// No round-off takes a mass fraction below this.
    #[doc(hidden)]
    pub fn least_fraction(self) -> f64 {
        if self == Self::F32 { -1e-3 } else { -1e-10 }
    }
}

/// The types that [`Precision`] names.
pub(crate) trait Scalar: Real + Pod {
    const IS_DOUBLE: bool = size_of::<Self>() == size_of::<f64>();
    const EPSILON: f64 = if Self::IS_DOUBLE { f64::EPSILON } else { f32::EPSILON as f64 };
}
impl Scalar for f32 {}
impl Scalar for f64 {}

/// Evaluates `$body` with the type `$t` set to a field's scalar type, and the constants `$d` and
/// `$n` to its numbers of axes and of bulk components. This is the one place where those become known at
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

/// All components of a batch of nodes: the bulk, and then any constituents.
pub(crate) type Whole<T> = [[T; LANES]];
/// Room for any such batch.
pub(crate) type Roomy<T> = [[T; LANES]; components::WIDEST - 1];

pub(crate) struct Field {
    /// Fresh pages: aligned, and free until they are written.
    memory: MmapMut,
    precision: Precision,
    dimensions: usize,
    components: usize,
}

impl Field {
    /// With so many `constituents` at each node. `None` if the memory is refused.
    pub(crate) fn new(
        (precision, dimensions): (Precision, usize),
        constituents: usize,
        batches: usize,
    ) -> Option<Self> {
        let scalar = if precision == Precision::F32 { 4 } else { 8 };
        let components = components::count(dimensions) + constituents;
        let memory = MmapMut::map_anon(batches.saturating_mul(components * LANES * scalar)).ok()?;
        // A line along y or z visits a new small page with every batch. This is only a hint.
        #[cfg(target_os = "linux")]
        let _ = memory.advise(memmap2::Advice::HugePage);
        Some(Self { memory, precision, dimensions, components })
    }

    /// The precision, and the number of axes.
    #[inline(always)]
    pub(crate) fn kind(&self) -> (Precision, usize) {
        (self.precision, self.dimensions)
    }

    /// Of each node.
    #[inline(always)]
    pub(crate) fn components(&self) -> usize {
        self.components
    }

    #[inline(always)]
    pub(crate) fn batches<T: Scalar>(&self) -> Batches<'_, T> {
        Batches { values: bytemuck::cast_slice(&self.memory), components: self.components }
    }

    /// The batches one after another.
    #[inline(always)]
    pub(crate) fn values_mut<T: Scalar>(&mut self) -> &mut Whole<T> {
        bytemuck::cast_slice_mut(&mut self.memory)
    }

    /// Of the node at a `lane` of the batch with this `index`.
    #[inline(always)]
    pub(crate) fn read<T: Scalar, const N: usize>(
        &self,
        (index, lane): (usize, usize),
    ) -> Conserved<N> {
        read_lane(self.batches::<T>().get(index), lane)
    }

    #[inline(always)]
    pub(crate) fn write<T: Scalar, const N: usize>(
        &mut self,
        (index, lane): (usize, usize),
        values: Conserved<N>,
    ) {
        let components = self.components;
        write_lane(&mut self.values_mut::<T>()[index * components..][..components], lane, values);
    }
}

/// Those of a [`Field`].
#[derive(Clone, Copy)]
pub(crate) struct Batches<'a, T> {
    values: &'a Whole<T>,
    pub(crate) components: usize,
}

impl<'a, T> Batches<'a, T> {
    #[inline(always)]
    pub(crate) fn get(&self, index: usize) -> &'a Whole<T> {
        &self.values[index * self.components..][..self.components]
    }
}

#[inline(always)]
pub(crate) fn bulk<T, const N: usize>(batch: &Whole<T>) -> &Batch<T, N> {
    &batch.as_chunks().0[0]
}

#[inline(always)]
pub(crate) fn bulk_mut<T, const N: usize>(batch: &mut Whole<T>) -> &mut Batch<T, N> {
    &mut batch.as_chunks_mut().0[0]
}

#[inline(always)]
pub(crate) fn read_lane<T: Scalar, const N: usize>(batch: &Whole<T>, lane: usize) -> Conserved<N> {
    Conserved::gather(batch.len(), |m| batch[m][lane].into())
}

#[inline(always)]
pub(crate) fn write_lane<T: Scalar, const N: usize>(
    batch: &mut Whole<T>,
    lane: usize,
    values: Conserved<N>,
) {
    for m in 0..N {
        batch[m][lane] = T::from_f64(values.bulk[m]);
    }
    for (component, value) in batch[N..].iter_mut().zip(values.constituents) {
        component[lane] = T::from_f64(value);
    }
}
