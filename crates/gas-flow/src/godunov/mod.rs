//! The one-step Godunov flux: nodes in, faces out, a few batches at a time.
//!
//! ```text
//! push    conserved values → primitive ones                           rows
//! trace   each wave's mean over what it carries to a face in Δt       tracing, reconstruction
//! solve   the flux between the two traced states at each face         hllc, quadratic
//! carry   among several gases, what that flux is made of              mixture
//! ```
//!
//! Each pass is a short loop over rows that stay in the first-level cache. Only the push knows the
//! number of axes. To the other passes, the momenta across the axis are passengers of the gas, and
//! there may be any number of them.

mod hllc;
mod mixture;
mod quadratic;
mod reconstruction;
mod rows;
mod tracing;

use fearless_simd::{Level, dispatch, prelude::*};
use gas_model::internal::Gases;
use weno::internal::{Vector, load, splat};
use weno::{LANES, Lanes};

pub(crate) use self::mixture::Carried;
pub(crate) use self::rows::CHUNK;
use self::rows::{HISTORY, Rows};
use crate::field::{Scalar, Whole, bulk};

/// Turns a stream of nodes into the fluxes at the faces that follow them, averaged over a step.
/// Faces lag behind the nodes as [`Lanes`] says.
pub(crate) struct Tracer<T> {
    rows: Box<Rows<T>>,
    /// Where the next batch goes.
    head: usize,
    /// Whether no flux has been asked for since [`Self::begin`].
    is_fresh: bool,
    level: Level,
}

impl<T: Scalar> Tracer<T> {
    /// For the flux along `axis`. Gravity adds `fall` to the velocity along it in a step.
    pub(crate) fn new(
        gases: &Gases,
        dimensions: usize,
        axis: usize,
        lanes: Lanes,
        fall: f64,
    ) -> Self {
        let rows = Rows::new(gases, dimensions, axis, lanes, fall);
        Self { rows, head: 0, is_fresh: true, level: Level::new() }
    }

    /// Starts a line whose first faces will be whole with the push that follows `before` others.
    #[inline(always)]
    pub(crate) fn begin(&mut self, before: usize) {
        (self.head, self.is_fresh) = (HISTORY - before * LANES, true);
    }

    /// Along a radius, comes before each push: Δt times the spread at those nodes.
    pub(crate) fn push_spread(&mut self, spread: &[T; LANES]) {
        self.rows.spread.get_or_insert(self.rows.ratio).set_batch(self.head, spread);
    }

    /// Takes in the next nodes, with Δt/Δx at each.
    #[inline(always)]
    pub(crate) fn push<S: Simd, const D: usize, const N: usize>(
        &mut self,
        simd: S,
        batch: &Whole<T>,
        ratios: &[T; LANES],
    ) {
        for lane in (0..LANES).step_by(Vector::<T, S>::LEN) {
            let ratio = load(simd, ratios, lane);
            let mut values = [ratio; N];
            for m in 0..N {
                values[m] = load(simd, &bulk::<T, N>(batch)[m], lane);
            }
            let gammas = match &mut self.rows.mixture {
                Some(mixture) => {
                    mixture.enter(simd, self.head + lane, values[0], &batch[N..], lane)
                }
                None => [
                    splat::<T, S>(simd, self.rows.gamma - 1.0),
                    splat::<T, S>(simd, self.rows.gamma),
                ],
            };
            self.rows.enter::<S, D, N>(self.head + lane, values, gammas, ratio);
        }
        self.head += LANES;
    }

    /// Writes into `flux`, a batch of components after another, the faces that the pushes since the
    /// last call have made whole. That may be up to [`CHUNK`] batches. Among several gases it
    /// likewise writes what is `carried`.
    ///
    /// `meanwhile` is called twice for each of them, with the pass and the batch. So the caller can
    /// spread out its requests to memory.
    #[inline(never)]
    pub(crate) fn flux(
        &mut self,
        flux: &mut [[T; LANES]],
        carried: &mut [Carried<T>],
        meanwhile: &dyn Fn(usize, usize),
    ) {
        let (rows, count) = (&mut *self.rows, (self.head - HISTORY) / LANES);
        let flux = &mut flux[..count * rows.components];
        let first = if self.is_fresh && rows.stride == LANES { HISTORY - LANES } else { HISTORY };
        dispatch!(self.level, simd => tracing::trace(simd, rows, first..self.head, meanwhile));
        if rows.spread.is_some() {
            dispatch!(self.level, simd => tracing::thin_out(simd, rows, first..self.head));
        }
        if rows.mixture.is_some() {
            dispatch!(self.level, simd => mixture::trace(simd, rows, first..self.head));
        }
        dispatch!(self.level, simd => hllc::solve(simd, rows, flux, meanwhile));
        dispatch!(self.level, simd => {
            quadratic::correct(simd, rows, flux);
            mixture::carry(simd, rows, flux, carried);
            rows.keep_history(simd, self.head);
        });
        (self.head, self.is_fresh) = (HISTORY, false);
    }
}
