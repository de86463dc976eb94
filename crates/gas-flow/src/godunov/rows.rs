//! The scratch space of the passes: one row of values for each quantity.

use std::cmp::Ordering;

use fearless_simd::prelude::*;
use gas_model::internal::Gases;
use weno::internal::{Vector, load, splat, store};
use weno::{LANES, Lanes};

use super::mixture::Mixture;
use crate::components::{self, energy, momentum};
use crate::field::Scalar;

/// The batches that are solved at once. With more, the rows would outgrow the first-level cache.
pub(crate) const CHUNK: usize = 8;
/// The values before a chunk's, which its first faces read.
pub(super) const HISTORY: usize = 5 * LANES;

#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Row<T>([T; HISTORY + CHUNK * LANES]);

impl<T: Scalar> Row<T> {
    #[inline(always)]
    pub(super) fn get<S: Simd>(&self, simd: S, at: usize) -> Vector<T, S> {
        load(simd, &self.0, at)
    }

    #[inline(always)]
    pub(super) fn set<S: Simd>(&mut self, at: usize, vector: Vector<T, S>) {
        store::<T, S>(vector, &mut self.0, at);
    }

    pub(super) fn set_batch(&mut self, at: usize, values: &[T; LANES]) {
        self.0[at..][..LANES].copy_from_slice(values);
    }

    /// The sum of the values at two places.
    #[inline(always)]
    pub(super) fn sum<S: Simd>(&self, simd: S, [a, b]: [usize; 2]) -> Vector<T, S> {
        self.get(simd, a) + self.get(simd, b)
    }

    /// The change from the first place to the second.
    #[inline(always)]
    pub(super) fn rise<S: Simd>(&self, simd: S, [a, b]: [usize; 2]) -> Vector<T, S> {
        self.get(simd, b) - self.get(simd, a)
    }

    /// Copies the last `batches` before `head` to the end of the history.
    #[inline(always)]
    pub(super) fn keep<S: Simd>(&mut self, simd: S, head: usize, batches: usize) {
        for back in (1..=batches * LANES / Vector::<T, S>::LEN).rev() {
            let back = back * Vector::<T, S>::LEN;
            self.set::<S>(HISTORY - back, self.get(simd, head - back));
        }
    }
}

/// A primitive variable at the nodes, and traced to the low and the high face of their cells.
#[derive(Clone, Copy)]
pub(super) struct Variable<T> {
    pub(super) nodes: Row<T>,
    pub(super) low: Row<T>,
    pub(super) high: Row<T>,
}

impl<T: Scalar> Variable<T> {
    #[inline(always)]
    pub(super) fn set_traced<S: Simd>(&mut self, at: usize, [low, high]: [Vector<T, S>; 2]) {
        self.low.set::<S>(at, low);
        self.high.set::<S>(at, high);
    }

    /// Keeps what the next chunk will read, if the nodes are needed for so many `batches`.
    #[inline(always)]
    pub(super) fn keep<S: Simd>(&mut self, simd: S, head: usize, batches: usize) {
        self.nodes.keep(simd, head, batches);
        self.high.keep(simd, head, 1);
    }

    /// The traced values to the left and to the right of the face at `place`.
    #[inline(always)]
    pub(super) fn at_face<S: Simd>(&self, simd: S, place: &FacePlace) -> [Vector<T, S>; 2] {
        [self.high.get(simd, place.traced[0]), self.low.get(simd, place.traced[1])]
    }
}

/// A velocity across the axis, which the gas only carries along.
pub(super) struct Passenger<T> {
    pub(super) value: Variable<T>,
    /// Its momentum's place among the components.
    pub(super) component: usize,
}

/// Where the rows hold what lies to the left and to the right of a vector of faces.
pub(super) struct FacePlace {
    pub(super) nodes: [usize; 2],
    pub(super) traced: [usize; 2],
}

pub(super) struct Rows<T> {
    pub(super) density: Variable<T>,
    /// Along the axis.
    pub(super) velocity: Variable<T>,
    pub(super) pressure: Variable<T>,
    pub(super) passengers: Vec<Passenger<T>>,
    pub(super) mixture: Option<Box<Mixture<T>>>,
    pub(super) sound_speed: Row<T>,
    /// 1/ρ, 1/c and 1/ρc², which make changes of density, velocity and pressure dimensionless.
    pub(super) per_density: Row<T>,
    pub(super) per_sound_speed: Row<T>,
    pub(super) per_stiffness: Row<T>,
    /// Δt/Δx.
    pub(super) ratio: Row<T>,
    /// Along a radius, Δt times what takes the velocity to its part of the divergence.
    pub(super) spread: Option<Row<T>>,
    /// From a node to the next on its line.
    pub(super) stride: usize,
    /// From the newest node that a cell's tracing needs back to the cell.
    pub(super) lag: usize,
    /// That of the ambient gas.
    pub(super) gamma: f64,
    pub(super) fall: f64,
    pub(super) axis: usize,
    /// The energy's place among the components, and their number.
    pub(super) energy: usize,
    pub(super) components: usize,
}

impl<T: Scalar> Rows<T> {
    pub(super) fn new(
        gases: &Gases,
        dimensions: usize,
        axis: usize,
        lanes: Lanes,
        fall: f64,
    ) -> Box<Self> {
        let row = Row([T::from_f64(1.0); _]);
        let value = Variable { nodes: row, low: row, high: row };
        let across = (0..dimensions).filter(|&other| other != axis);
        // Along x, cells lag so far that the faces before them are those after a whole batch.
        let (stride, lag) = if lanes == Lanes::Along { (1, LANES - 1) } else { (LANES, 2 * LANES) };
        Box::new(Self {
            density: value,
            velocity: value,
            pressure: value,
            passengers: across
                .map(|other| Passenger { value, component: momentum(other) })
                .collect(),
            mixture: Mixture::new(gases, value),
            sound_speed: row,
            per_density: row,
            per_sound_speed: row,
            per_stiffness: row,
            ratio: row,
            spread: None,
            energy: energy(dimensions),
            components: components::count(dimensions),
            stride,
            lag,
            gamma: gases.ambient.gamma,
            fall,
            axis,
        })
    }

    /// For nodes with these conserved `values`, and this γ − 1 and γ.
    #[inline(always)]
    pub(super) fn enter<S: Simd, const D: usize, const N: usize>(
        &mut self,
        at: usize,
        values: [Vector<T, S>; N],
        [gamma_less_one, gamma]: [Vector<T, S>; 2],
        ratio: Vector<T, S>,
    ) {
        let mut density_times_internal = values[0] * values[energy(D)];
        for axis in 0..D {
            let momentum = values[momentum(axis)];
            density_times_internal =
                (momentum * T::from_f64(-0.5)).mul_add(momentum, density_times_internal);
        }
        let density_times_pressure = density_times_internal * gamma_less_one;
        let impedance_squared = density_times_pressure * gamma;
        // The root and the divisions are slow, so none waits for another.
        let (per_density, impedance) = (values[0].recip(), impedance_squared.sqrt());
        let per_stiffness = values[0] / impedance_squared;
        self.density.nodes.set::<S>(at, values[0]);
        self.pressure.nodes.set::<S>(at, density_times_pressure * per_density);
        for axis in 0..D {
            let variable = match axis.cmp(&self.axis) {
                Ordering::Less => &mut self.passengers[axis].value,
                Ordering::Equal => &mut self.velocity,
                Ordering::Greater => &mut self.passengers[axis - 1].value,
            };
            variable.nodes.set::<S>(at, values[momentum(axis)] * per_density);
        }
        self.sound_speed.set::<S>(at, impedance * per_density);
        self.per_density.set::<S>(at, per_density);
        self.per_sound_speed.set::<S>(at, impedance * per_stiffness);
        self.per_stiffness.set::<S>(at, per_stiffness);
        self.ratio.set::<S>(at, ratio);
    }

    /// γ at the nodes from `at` on.
    #[inline(always)]
    pub(super) fn gamma<S: Simd>(&self, simd: S, at: usize) -> Vector<T, S> {
        match &self.mixture {
            Some(mixture) => mixture.gamma.get(simd, at),
            None => splat::<T, S>(simd, self.gamma),
        }
    }

    /// For the vector of faces that starts at `lane` of the chunk's `batch`.
    #[inline(always)]
    pub(super) fn face(&self, batch: usize, lane: usize) -> FacePlace {
        let at = HISTORY + batch * LANES + lane;
        let traced = [at - self.stride, at];
        FacePlace { nodes: [traced[0] - self.lag, traced[1] - self.lag], traced }
    }

    /// Makes room for the next chunk, and keeps what it will read of the one that ends at `head`.
    #[inline(always)]
    pub(super) fn keep_history<S: Simd>(&mut self, simd: S, head: usize) {
        let [stencil, cell] = [2, 1].map(|reach| (self.lag + reach * self.stride).div_ceil(LANES));
        for variable in [&mut self.density, &mut self.velocity, &mut self.pressure] {
            variable.keep(simd, head, stencil);
        }
        for passenger in &mut self.passengers {
            passenger.value.keep(simd, head, stencil);
        }
        if let Some(mixture) = &mut self.mixture {
            mixture.keep(simd, head, stencil);
        }
        for row in [
            &mut self.sound_speed,
            &mut self.per_density,
            &mut self.per_sound_speed,
            &mut self.per_stiffness,
            &mut self.ratio,
        ] {
            row.keep(simd, head, cell);
        }
        if let Some(row) = &mut self.spread {
            row.keep(simd, head, cell);
        }
    }
}
