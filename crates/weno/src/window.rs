//! The last few nodes of a stream, with all that the faces between them need.

use fearless_simd::prelude::*;

use crate::simd::{Real, Vector, load, splat, store};
use crate::{Batch, LANES};

/// The ring's length. As a power of two it lets a mask stand in for bounds checks.
const RING: usize = 8 * LANES;

/// The places in the window of the six nodes around a face.
pub(crate) type Stencil = [usize; 6];

/// One quantity at the latest nodes. The spare end repeats the start, so that no load has to wrap.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(crate) struct Ring<T>([T; RING + LANES]);

impl<T: Real> Ring<T> {
    #[inline(always)]
    pub(crate) fn get<S: Simd>(&self, simd: S, at: usize) -> Vector<T, S> {
        load(simd, &self.0, at % RING)
    }

    /// The mean of the two nodes at a face.
    #[inline(always)]
    pub(crate) fn mean<S: Simd>(&self, simd: S, at: &Stencil) -> Vector<T, S> {
        (self.get(simd, at[2]) + self.get(simd, at[3])) * T::from_f64(0.5)
    }

    #[inline(always)]
    fn max<S: Simd>(&self, simd: S, at: &Stencil) -> Vector<T, S> {
        let mut max = self.get(simd, at[0]);
        for i in 1..6 {
            max = max.max(self.get(simd, at[i]));
        }
        max
    }

    #[inline(always)]
    fn set<S: Simd>(&mut self, at: usize, vector: Vector<T, S>) {
        store::<T, S>(vector, &mut self.0, at % RING);
    }

    #[inline(always)]
    fn repeat_start(&mut self) {
        self.0.copy_within(..LANES, RING);
    }
}

/// Components are in the stream's order: density, normal momentum, the other momenta, energy.
#[derive(Clone)]
pub(crate) struct Window<T, const N: usize> {
    pub(crate) state: [Ring<T>; N],
    pub(crate) flux: [Ring<T>; N],
    /// Each node's state less that of the node before it.
    pub(crate) state_step: [Ring<T>; N],
    pub(crate) flux_step: [Ring<T>; N],
    /// Velocities in the momenta's places, and pressure in the energy's.
    pub(crate) primitive: [Ring<T>; N],
    /// |u − c|, |u| and |u + c|.
    pub(crate) wave_speed: [Ring<T>; 3],
}

impl<T: Real, const N: usize> Window<T, N> {
    pub(crate) fn new() -> Self {
        let ring = Ring([T::from_f64(1.0); RING + LANES]);
        Self {
            state: [ring; N],
            flux: [ring; N],
            state_step: [ring; N],
            flux_step: [ring; N],
            primitive: [ring; N],
            wave_speed: [ring; 3],
        }
    }

    /// Each wave's highest speed on the stencil; for entropy and shear, at least `least`.
    #[inline(always)]
    pub(crate) fn fastest<S: Simd>(
        &self,
        simd: S,
        at: &Stencil,
        least: Vector<T, S>,
    ) -> [Vector<T, S>; N] {
        let mut speeds = [self.wave_speed[1].max(simd, at).max(least); N];
        (speeds[0], speeds[N - 1]) =
            (self.wave_speed[0].max(simd, at), self.wave_speed[2].max(simd, at));
        speeds
    }

    /// Enters `batch` at position `head`; a node's predecessor lies `stride` places back.
    #[inline(always)]
    pub(crate) fn enter<S: Simd>(
        &mut self,
        simd: S,
        gamma: T,
        batch: &Batch<T, N>,
        order: &[usize; N],
        (head, stride): (usize, usize),
    ) {
        for lane in (0..LANES).step_by(Vector::<T, S>::LEN) {
            let mut state = [splat::<T, S>(simd, 0.0); N];
            for m in 0..N {
                state[m] = load(simd, &batch[order[m]], lane);
            }
            self.enter_nodes::<S>(gamma, state, head + lane);
        }
        let wraps = stride < LANES && head % RING == 0;
        for m in 0..N {
            if wraps {
                self.state[m].repeat_start();
                self.flux[m].repeat_start();
            }
            for lane in (0..LANES).step_by(Vector::<T, S>::LEN) {
                let (at, before) = (head + lane, (head + lane).wrapping_sub(stride));
                let (state, flux) = (&self.state[m], &self.flux[m]);
                self.state_step[m].set::<S>(at, state.get(simd, at) - state.get(simd, before));
                self.flux_step[m].set::<S>(at, flux.get(simd, at) - flux.get(simd, before));
            }
            if wraps {
                self.state_step[m].repeat_start();
                self.flux_step[m].repeat_start();
                self.primitive[m].repeat_start();
            }
        }
        if wraps {
            for ring in &mut self.wave_speed {
                ring.repeat_start();
            }
        }
    }

    #[inline(always)]
    fn enter_nodes<S: Simd>(&mut self, gamma: T, state: [Vector<T, S>; N], at: usize) {
        // The division and the root are slow, so neither waits for the other.
        let volume = state[0].recip();
        let mut density_times_internal = state[0] * state[N - 1];
        for m in 1..N - 1 {
            density_times_internal =
                (state[m] * T::from_f64(-0.5)).mul_add(state[m], density_times_internal);
        }
        let density_times_pressure = density_times_internal * (gamma - T::from_f64(1.0));
        let c = (density_times_pressure * gamma).sqrt() * volume;
        let (u, pressure) = (state[1] * volume, density_times_pressure * volume);
        self.primitive[1].set::<S>(at, u);
        for m in 2..N - 1 {
            self.primitive[m].set::<S>(at, state[m] * volume);
            self.flux[m].set::<S>(at, state[m] * u);
        }
        for m in 0..N {
            self.state[m].set::<S>(at, state[m]);
        }
        self.primitive[N - 1].set::<S>(at, pressure);
        self.flux[0].set::<S>(at, state[1]);
        self.flux[1].set::<S>(at, state[1].mul_add(u, pressure));
        self.flux[N - 1].set::<S>(at, (state[N - 1] + pressure) * u);
        self.wave_speed[0].set::<S>(at, (u - c).abs());
        self.wave_speed[1].set::<S>(at, u.abs());
        self.wave_speed[2].set::<S>(at, (u + c).abs());
    }
}
