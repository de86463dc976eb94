//! The part of several gases in the flux.
//!
//! The waves are traced with the moles in place of the density, and the mole fractions ride on the
//! entropy wave. So gases that meet at one temperature keep it. Each fraction, and the capacity, is traced
//! at fifth order and held to the bounds of Leonard's universal limiter (Comput. Methods Appl. Mech. Eng. 88, 1991), within
//! which it makes no new extreme. The mass flux then carries what lies upwind (Larrouturou, J. Comput.
//! Phys. 95, 1991).

use std::ops::Range;

use fearless_simd::prelude::*;
use gas_model::internal::{Gases, MOST_GASES, capacity};
use weno::LANES;
use weno::internal::{Mask, Vector, load, splat, store};

use super::reconstruction::{Courant, twice_traced_linearly};
use super::rows::{Row, Rows, Variable};
use super::tracing::steps;
use crate::components::CARRIED;
use crate::field::{Scalar, Whole};

/// The share of a cell's gas that the limiter expects to leave, beyond what its speed accounts for.
const SPARE_OUTFLOW: f64 = 0.2;
/// Steps of a fraction under so many units of round-off count as none.
const NOISE: f64 = 16.0;

/// The fluxes of volume and of the constituents, at a batch of faces.
pub(crate) type Carried<T> = [[T; LANES]; CARRIED];

pub(super) struct Mixture<T> {
    /// Per volume, counted as the mass of as many moles of the ambient gas.
    pub(super) moles: Row<T>,
    pub(super) per_moles: Row<T>,
    pub(super) gamma: Row<T>,
    pub(super) excess: Variable<T>,
    /// For each gas its mole fraction at the nodes, and its mass per volume at the faces.
    gases: Vec<Variable<T>>,
    /// Each one's moles for a unit of mass, and the inverse.
    relative_gas_constants: [T; MOST_GASES],
    relative_masses: [T; MOST_GASES],
    ambient_capacity: T,
    /// The span of all excess capacities.
    span: f64,
}

/// What the limited means of a vector of cells depend on.
struct Stream<T: Scalar, S: Simd> {
    courant: Courant<T, S>,
    /// How many times the step behind a cell a face may differ from it.
    steepest: Vector<T, S>,
}

impl<T: Scalar> Mixture<T> {
    /// `None` for a single gas. Its rows start as copies of `blank`.
    pub(super) fn new(gases: &Gases, blank: Variable<T>) -> Option<Box<Self>> {
        let ([low, high], ratios) = (gases.excess_capacities(), gases.relative_gas_constants());
        (!gases.others().is_empty()).then(|| {
            Box::new(Self {
                moles: blank.nodes,
                per_moles: blank.nodes,
                gamma: blank.nodes,
                excess: blank,
                gases: vec![blank; gases.others().len()],
                relative_gas_constants: ratios.map(T::from_f64),
                relative_masses: ratios.map(|ratio| T::from_f64(ratio.recip())),
                ambient_capacity: T::from_f64(capacity(&gases.ambient)),
                span: high - low,
            })
        })
    }

    #[inline(always)]
    pub(super) fn capacity<S: Simd>(&self, excess: Vector<T, S>) -> Vector<T, S> {
        excess + self.ambient_capacity
    }

    /// Takes in the `constituents` of the nodes from `lane` on, and returns their γ − 1 and γ.
    #[inline(always)]
    pub(super) fn enter<S: Simd>(
        &mut self,
        simd: S,
        at: usize,
        density: Vector<T, S>,
        constituents: &Whole<T>,
        lane: usize,
    ) -> [Vector<T, S>; 2] {
        let (excess, masses) = (load(simd, &constituents[0], lane), &constituents[1..]);
        let (one, mut rest, mut moles) =
            (splat::<T, S>(simd, 1.0), density, splat::<T, S>(simd, 0.0));
        for (mass, &ratio) in masses.iter().zip(&self.relative_gas_constants) {
            let mass = load(simd, mass, lane);
            (rest, moles) = (rest - mass, moles + mass * ratio);
        }
        moles += rest;
        let per_moles = moles.recip();
        for ((gas, mass), &ratio) in
            self.gases.iter_mut().zip(masses).zip(&self.relative_gas_constants)
        {
            gas.nodes.set::<S>(
                at,
                share::<T, S>(load(simd, mass, lane) * ratio, moles, [one, per_moles]),
            );
        }
        self.moles.set::<S>(at, moles);
        self.excess.nodes.set::<S>(at, excess);
        let less_one = self.capacity::<S>(excess).recip();
        self.per_moles.set::<S>(at, per_moles);
        self.gamma.set::<S>(at, less_one + one);
        [less_one, less_one + one]
    }

    /// See [`Variable::keep`].
    #[inline(always)]
    pub(super) fn keep<S: Simd>(&mut self, simd: S, head: usize, batches: usize) {
        for row in [&mut self.moles, &mut self.per_moles, &mut self.gamma] {
            row.keep(simd, head, batches);
        }
        self.excess.keep(simd, head, batches);
        for gas in &mut self.gases {
            gas.keep(simd, head, batches);
        }
    }
}

/// Traces the constituents of the cells that the nodes at `places` complete, and turns their traced
/// moles into densities.
#[inline(always)]
pub(super) fn trace<T: Scalar, S: Simd>(simd: S, rows: &mut Rows<T>, places: Range<usize>) {
    let Some(mut mixture) = rows.mixture.take() else { return };
    for at in places.step_by(Vector::<T, S>::LEN) {
        let (cell, zero) = (at - rows.lag, splat::<T, S>(simd, 0.0));
        let moles = [rows.density.low.get(simd, at), rows.density.high.get(simd, at)];
        let (mut changes, mut excess) = ([[zero; 2]; MOST_GASES], [zero; 2]);
        let mut is_front =
            slopes(simd, &mixture.excess.nodes, cell, rows.stride, mixture.span).any_true();
        for gas in &mixture.gases {
            is_front |= slopes(simd, &gas.nodes, cell, rows.stride, 1.0).any_true();
        }
        if is_front {
            let stream = Stream::new(
                simd,
                rows,
                cell,
                moles[0].max(moles[1]) * mixture.per_moles.get(simd, cell),
            );
            changes = trace_fractions(simd, &mixture, [cell, rows.stride], moles, &stream);
            if mixture.span > 0.0 {
                excess = trace_excess(simd, &mixture, [cell, rows.stride], &stream);
            }
        }
        let own = mixture.excess.nodes.get(simd, cell);
        mixture.excess.set_traced::<S>(at, [own + excess[0], own + excess[1]]);
        let (mut rest, mut density) = ([splat::<T, S>(simd, 1.0); 2], [zero; 2]);
        for ((gas, change), &mass) in
            mixture.gases.iter_mut().zip(&changes).zip(&mixture.relative_masses)
        {
            let mut masses = [gas.nodes.get(simd, cell); 2];
            for face in 0..2 {
                let fraction = masses[face] + change[face];
                masses[face] = fraction * mass * moles[face];
                (rest[face], density[face]) = (rest[face] - fraction, density[face] + masses[face]);
            }
            gas.set_traced::<S>(at, masses);
        }
        let with_rest =
            [rest[0].mul_add(moles[0], density[0]), rest[1].mul_add(moles[1], density[1])];
        rows.density.set_traced::<S>(at, with_rest);
    }
    rows.mixture = Some(mixture);
}

/// Where the values of `row`, which span about `unit`, rise or fall on both sides of the cells.
#[inline(always)]
fn slopes<T: Scalar, S: Simd>(
    simd: S,
    row: &Row<T>,
    cell: usize,
    stride: usize,
    unit: f64,
) -> Mask<T, S> {
    let (before, after) =
        (row.rise(simd, [cell - stride, cell]), row.rise(simd, [cell, cell + stride]));
    (before * after).simd_gt(splat::<T, S>(simd, (NOISE * T::EPSILON * unit).powi(2)))
}

/// The change of each mole fraction from the cells to their faces, which have these `moles`.
#[inline(always)]
fn trace_fractions<T: Scalar, S: Simd>(
    simd: S,
    mixture: &Mixture<T>,
    [cell, stride]: [usize; 2],
    moles: [Vector<T, S>; 2],
    stream: &Stream<T, S>,
) -> [[Vector<T, S>; 2]; MOST_GASES] {
    let (zero, per_moles) = (splat::<T, S>(simd, 0.0), mixture.per_moles.get(simd, cell));
    // One division serves both faces.
    let crowding = [moles[0] * per_moles, moles[1] * per_moles];
    let shared = per_moles / (crowding[0] * crowding[1]);
    let (mut changes, mut of_all) = ([[zero; 2]; MOST_GASES], [zero; 4]);
    for (gas, change) in mixture.gases.iter().zip(&mut changes) {
        // By how much of the gas each node exceeds what it would hold with the cell's own fraction.
        let (own, mut surplus) = (gas.nodes.get(simd, cell), [zero; 4]);
        for (surplus, at) in surplus.iter_mut().zip([
            cell - 2 * stride,
            cell - stride,
            cell + stride,
            cell + 2 * stride,
        ]) {
            *surplus = (gas.nodes.get(simd, at) - own) * mixture.moles.get(simd, at);
        }
        let [first, before, after, last] = surplus;
        let [low, high] = stream.traced([before - first, -before, after, last - after]);
        let steps = steps(simd, &gas.nodes, cell, stride);
        let bounded =
            stream.bounded(simd, [low * shared * crowding[1], high * shared * crowding[0]], steps);
        let is_sloped = slopes(simd, &gas.nodes, cell, stride, 1.0);
        *change = [is_sloped.select(bounded[0], zero), is_sloped.select(bounded[1], zero)];
        for k in 0..4 {
            of_all[k] += steps[k];
        }
    }
    if mixture.gases.len() > 1 {
        bound_the_rest(simd, &mut changes, of_all, stream);
    }
    changes
}

/// Holds the ambient gas to its bounds too, by scaling back the `changes` that take it beyond them. The
/// other gases have these `steps` together.
#[inline(always)]
fn bound_the_rest<T: Scalar, S: Simd>(
    simd: S,
    changes: &mut [[Vector<T, S>; 2]; MOST_GASES],
    steps: [Vector<T, S>; 4],
    stream: &Stream<T, S>,
) {
    let zero = splat::<T, S>(simd, 0.0);
    let mut sums = [zero; 2];
    for change in &*changes {
        sums = [sums[0] + change[0], sums[1] + change[1]];
    }
    let allowed = stream.bounded(simd, sums, steps);
    for face in 0..2 {
        let (overshoot, mut culprits) = (sums[face] - allowed[face], zero);
        for change in &*changes {
            culprits += (change[face] * overshoot).simd_gt(zero).select(change[face], zero);
        }
        for change in &mut *changes {
            let is_culprit = (change[face] * overshoot).simd_gt(zero);
            change[face] -= is_culprit.select(overshoot * (change[face] / culprits), zero);
        }
    }
}

/// The change of the excess capacity from the cells to their faces.
#[inline(always)]
fn trace_excess<T: Scalar, S: Simd>(
    simd: S,
    Mixture { excess, span, .. }: &Mixture<T>,
    [cell, stride]: [usize; 2],
    stream: &Stream<T, S>,
) -> [Vector<T, S>; 2] {
    let (steps, zero) = (steps(simd, &excess.nodes, cell, stride), splat::<T, S>(simd, 0.0));
    let [low, high] = stream.bounded(simd, stream.traced(steps), steps);
    let is_sloped = slopes(simd, &excess.nodes, cell, stride, *span);
    [is_sloped.select(low, zero), is_sloped.select(high, zero)]
}

impl<T: Scalar, S: Simd> Stream<T, S> {
    /// For cells whose faces have up to `crowding` times their moles.
    #[inline(always)]
    fn new(simd: S, rows: &Rows<T>, cell: usize, crowding: Vector<T, S>) -> Self {
        let (u, ratio) = (rows.velocity.nodes.get(simd, cell), rows.ratio.get(simd, cell));
        let per_impedance = rows.per_density.get(simd, cell) * rows.per_sound_speed.get(simd, cell);
        let mut fastest = u.abs();
        for other in [cell - rows.stride, cell + rows.stride] {
            let push = rows.pressure.nodes.rise(simd, [cell, other]).abs() * per_impedance;
            fastest = fastest.max(rows.velocity.nodes.get(simd, other).abs().max(u.abs()) + push);
        }
        let one = splat::<T, S>(simd, 1.0);
        let outflow =
            (fastest * ratio).mul_add(crowding, splat::<T, S>(simd, SPARE_OUTFLOW)).min(one);
        Self { courant: Courant::new(simd, u * ratio), steepest: (one - outflow) / outflow }
    }

    /// The change to the low and the high face of a wave with these `steps`.
    #[inline(always)]
    fn traced(&self, steps: [Vector<T, S>; 4]) -> [Vector<T, S>; 2] {
        let [low, high] = twice_traced_linearly(steps, &self.courant);
        [low * T::from_f64(0.5), high * T::from_f64(0.5)]
    }

    /// As much of those changes as passes neither the next node nor, by what it leaves behind, the last.
    #[inline(always)]
    fn bounded(
        &self,
        simd: S,
        [low, high]: [Vector<T, S>; 2],
        [_, before, after, _]: [Vector<T, S>; 4],
    ) -> [Vector<T, S>; 2] {
        [
            -minmod::<T, S>(simd, [-low, before, after * self.steepest]),
            minmod::<T, S>(simd, [high, after, before * self.steepest]),
        ]
    }
}

/// The one nearest to zero if all have the same sign, and else zero.
#[inline(always)]
fn minmod<T: Scalar, S: Simd>(simd: S, [a, b, c]: [Vector<T, S>; 3]) -> Vector<T, S> {
    let zero = splat::<T, S>(simd, 0.0);
    a.min(b).min(c).max(zero) + a.max(b).max(c).min(zero)
}

/// The share `part` over `whole` of an `amount`, which is also given per `whole`. A pure gas gets exactly all.
#[inline(always)]
fn share<T: Scalar, S: Simd>(
    part: Vector<T, S>,
    whole: Vector<T, S>,
    [amount, per_whole]: [Vector<T, S>; 2],
) -> Vector<T, S> {
    part.simd_eq(whole).select(amount, part * per_whole)
}

/// Writes what the mass in `flux` has `carried` through the chunk's faces.
#[inline(always)]
pub(super) fn carry<T: Scalar, S: Simd>(
    simd: S,
    rows: &Rows<T>,
    flux: &[[T; LANES]],
    carried: &mut [Carried<T>],
) {
    let Some(mixture) = &rows.mixture else { return };
    for (batch, (flux, carried)) in flux.chunks_exact(rows.components).zip(carried).enumerate() {
        for lane in (0..LANES).step_by(Vector::<T, S>::LEN) {
            let (place, mass) = (rows.face(batch, lane), load(simd, &flux[0], lane));
            let is_forward = mass.simd_gt(splat::<T, S>(simd, 0.0));
            let ([left, right], excess) =
                (rows.density.at_face(simd, &place), mixture.excess.at_face(simd, &place));
            let density = is_forward.select(left, right);
            let volume = mass / density;
            store::<T, S>(volume, &mut carried[0], lane);
            store::<T, S>(volume * is_forward.select(excess[0], excess[1]), &mut carried[1], lane);
            for (gas, carried) in mixture.gases.iter().zip(&mut carried[2..]) {
                let [left, right] = gas.at_face(simd, &place);
                store::<T, S>(
                    share::<T, S>(is_forward.select(left, right), density, [mass, volume]),
                    carried,
                    lane,
                );
            }
        }
    }
}
