//! A sweep along one axis in one step, with the flux of [`crate::godunov`].

use std::ops::Range;

use fearless_simd::{Level, dispatch, prelude::*};
use weno::internal::{Mask, Vector, load, mask, splat, store};
use weno::{Batch, FluxStream, LANES};

use super::border::Borders;
use super::constituents::Change;
use super::context::{Faces, Limiter, Sweep, flux_into};
use super::counts::{Counts, Outcome};
use super::given::GivenFluxes;
use super::halo::{Halo, Span};
use super::mixed_limiter;
use super::pencil::Pencil;
use super::plan::plan;
use crate::components::{energy, momentum};
use crate::field::{Field, Scalar, bulk, specialise};
use crate::flare::{Flare, add_flare, entries};
use crate::flow::Domain;
use crate::godunov::{CHUNK, Carried, Tracer};
use crate::survey::Survey;
use crate::walls::Ghosts;
use crate::{Process, Stage};

/// In `f64`, a node whose values would all change by less than this share keeps them. Round-off
/// feeds on itself, and would spread a node a sweep through gas that no wave has reached and that
/// could be skipped. In `f32`, so coarse a change may be a real wave.
const ROUND_OFF: f64 = 8.0 * f64::EPSILON;

/// Writes into `target` the state `dt` after that in `start`, whose gas nodes stay as they are.
pub(crate) fn sweep_in_one_step(
    domain: &Domain,
    [start, target]: [&mut Field; 2],
    ghosts: &mut Ghosts,
    given: GivenFluxes,
    axis: usize,
    [from, dt]: [f64; 2],
    limiter: Limiter,
) -> Outcome {
    let process = Process::Convection { axis };
    ghosts.refresh(domain, start, Stage { process, time: from, duration: dt });
    let ratios = |line: &phi_map::Axis, index: i32| dt / line.width(index);
    let mut counts = Counts::default();
    specialise!(start, |T, D, N| {
        let (survey, ratios) =
            (Survey::<T, D>::new(domain), domain.along(axis, LANES as i32, ratios));
        let sweep = Sweep::new(domain, &survey, axis, dt, limiter).taking(given);
        let flare = Flare::new(domain, axis, LANES as i32, dt);
        let mut borders = Borders::<T>::new(domain, axis, start.components());
        borders.pack(start.batches());
        borders.for_each_span(&mut |span| {
            let sources = [start.batches(); 2];
            counts += sweep.for_each_pencil(sources, target.values_mut(), |worker, pencil| {
                worker
                    .get_or_insert_with(|| Worker::<T, D, N>::new(&sweep, &ratios, flare.as_ref()))
                    .advance(pencil, span)
            });
        });
    });
    counts.on_all_ranks(domain)
}

/// A thread's scratch space.
#[repr(C, align(64))]
struct Worker<'a, T, const D: usize, const N: usize> {
    /// The fluxes before a chunk's first batch, and after each.
    faces: [Batch<T, N>; 1 + CHUNK],
    /// Likewise among several gases, and else none.
    carried: Vec<Carried<T>>,
    halo: Halo<T, N>,
    tracer: Tracer<T>,
    /// It holds the first-order flux that the limiter falls back on in a single gas.
    limiter: Option<Box<FluxStream<T, N>>>,
    sweep: &'a Sweep<'a, T, D>,
    /// Δt/Δx at each node, from one batch before the block.
    ratios: &'a [T],
    /// Along a radius, likewise and times Δt.
    flare: Option<&'a Flare<T>>,
    /// Those of the pencil.
    given: GivenFluxes<'a>,
    level: Level,
}

impl<'a, T: Scalar, const D: usize, const N: usize> Worker<'a, T, D, N> {
    fn new(sweep: &'a Sweep<'a, T, D>, ratios: &'a [T], flare: Option<&'a Flare<T>>) -> Box<Self> {
        let (gases, axis, lanes) = (&sweep.domain.gases, sweep.axis, sweep.lanes());
        let is_mixed = !gases.others().is_empty();
        Box::new(Self {
            faces: [[[T::default(); LANES]; N]; _],
            carried: vec![[[T::default(); LANES]; _]; if is_mixed { 1 + CHUNK } else { 0 }],
            halo: Halo::new(),
            tracer: Tracer::new(gases, D, axis, lanes, sweep.fall()),
            limiter: (sweep.is_limited() && !is_mixed)
                .then(|| Box::new(FluxStream::new(gases.ambient.gamma, axis, lanes))),
            given: GivenFluxes::default(),
            level: Level::new(),
            sweep,
            ratios,
            flare,
        })
    }

    fn advance(&mut self, pencil: &mut Pencil<T, N>, span: &Span<T>) -> Counts {
        self.given = self.sweep.given_to(pencil);
        self.halo.fill(&self.sweep.domain.gases, pencil, span, 0);
        plan(pencil, span, self.halo.lively, self.sweep.domain, 1);
        let (mut rest, mut counts) = (pencil.batches(&span.nodes), Counts::default());
        while let Some(run) = pencil.next_run(&mut rest) {
            counts += dispatch!(self.level, simd => self.advance_run(simd, pencil, span, run));
        }
        counts
    }

    #[inline(always)]
    fn advance_run<S: Simd>(
        &mut self,
        simd: S,
        pencil: &mut Pencil<T, N>,
        span: &Span<T>,
        run: Range<usize>,
    ) -> Counts {
        let (lag, mut counts) = (pencil.lag(), Counts::default());
        // The faces between batches `next` − 1 and `next` are whole once `next + ahead` is pushed.
        let (ahead, mut pushed) = (2 * lag - 1, run.start);
        self.tracer.begin(ahead);
        for first in (run.start..run.end + 1).step_by(CHUNK) {
            let chunk = first..(first + CHUNK).min(run.end + 1);
            for shifted in pushed..chunk.end + ahead {
                if let Some(flare) = self.flare.filter(|_| D < 3) {
                    self.tracer.push_spread(&of_batch(&flare.spread, pencil, shifted));
                }
                let ratios = of_batch(self.ratios, pencil, shifted);
                self.tracer.push::<S, D, N>(simd, self.halo.batch(pencil, 0, shifted), &ratios);
            }
            pushed = chunk.end + ahead;
            // The first pass asks for the next chunk's nodes, and the second for this one's target.
            let wanted = [pushed - lag, first.saturating_sub(1)];
            let prefetch = |pass: usize, batch: usize| pencil.prefetch(pass, wanted[pass] + batch);
            self.tracer.flux(
                self.faces[1..].as_flattened_mut(),
                self.carried.get_mut(1..).unwrap_or_default(),
                &prefetch,
            );
            let is_at_end = first == run.start || chunk.end > run.end;
            if is_at_end || self.sweep.is_limited() || !self.given.is_empty() {
                counts += self.mend(pencil, span, &run, chunk.clone());
            }
            for (slot, next) in chunk.clone().enumerate() {
                if next > run.start && pencil.is_active(next - 1) {
                    self.update(simd, pencil, next - 1, slot);
                }
            }
            // In a loop of their own, the slow roots of several batches overlap.
            for batch in first.max(run.start + 1) - 1..chunk.end - 1 {
                if pencil.is_active(batch) {
                    let (place, fluid) = (pencil.place(batch), pencil.fluid(batch));
                    let rates =
                        self.sweep.survey.rates::<S, N>(simd, pencil.target(batch), place, fluid);
                    pencil.mark(batch).set_rates(rates);
                }
            }
            self.faces[0] = self.faces[chunk.len()];
            if !self.carried.is_empty() {
                self.carried[0] = self.carried[chunk.len()];
            }
        }
        counts
    }

    /// Limits the fluxes of a `chunk` of `run` if the limiter is on, and fits them to walls and edges.
    #[inline(never)]
    fn mend(
        &mut self,
        pencil: &Pencil<T, N>,
        span: &Span<T>,
        run: &Range<usize>,
        chunk: Range<usize>,
    ) -> Counts {
        let (sweep, ahead, mut counts) = (self.sweep, 2 * pencil.lag() - 1, Counts::default());
        for ((next, flux), slot) in chunk.zip(&mut self.faces[1..]).zip(1..) {
            let count = sweep.domain.gases.constituents();
            let carried = self.carried.get_mut(slot).map_or(&mut [][..], |all| &mut all[..=count]);
            let (faces, batch) =
                (&mut Faces { next, flux, carried }, |at| self.halo.batch(pencil, 0, at));
            counts.limited_faces += sweep.keep_positive(pencil, [run.start, next], |ratios| {
                // Else the count would depend on the values in bodies.
                self.given.give(faces);
                let Some(stream) = &mut self.limiter else {
                    let beside = [next + pencil.lag() - 1, next + pencil.lag()].map(batch);
                    return mixed_limiter::limit(
                        &sweep.domain.gases,
                        sweep.axis,
                        beside,
                        ratios,
                        faces,
                    );
                };
                let unseen = if next == run.start { next } else { next + ahead };
                (unseen..=next + ahead).for_each(|at| stream.push(bulk(batch(at))));
                stream.keep_positive(faces.flux, ratios)
            });
            self.given.give(faces);
            if next == run.start || next == run.end {
                counts.inflow += sweep.meet_edges(pencil, span, faces, 1.0);
            }
        }
        counts
    }

    /// Updates `batch`, which lies between the fluxes at `slot` and the next.
    #[inline(always)]
    fn update<S: Simd>(&self, simd: S, pencil: &mut Pencil<T, N>, batch: usize, slot: usize) {
        let (sweep, axis, fall) = (self.sweep, pencil.axis, self.sweep.fall());
        let (behind, ahead) = (&self.faces[slot], &self.faces[slot + 1]);
        let (start, fluid) = (pencil.start(batch), pencil.fluid(batch));
        let (start, constituents) = (bulk::<T, N>(start), &start[N..]);
        let (target, new_constituents) = pencil.target(batch).split_at_mut(N);
        for lane in (0..LANES).step_by(Vector::<T, S>::LEN) {
            let ratio = sweep.ratio(simd, batch, lane);
            let (mut old, mut new) = ([ratio; N], [ratio; N]);
            for m in 0..N {
                let into = flux_into(simd, axis, [&behind[m], &ahead[m]], lane);
                old[m] = load(simd, &start[m], lane);
                new[m] = (into - load(simd, &ahead[m], lane)).mul_add(ratio, old[m]);
            }
            let mut flare_sides = None;
            if let Some(flare) = self.flare.filter(|_| D < 3) {
                let index = LANES + if axis == 0 { batch * LANES + lane } else { batch };
                let sides = [
                    entries::<T, S, D>(simd, &flare.sides[0], index),
                    entries::<T, S, D>(simd, &flare.sides[1], index),
                ];
                let mut fluxes = [old; 2];
                for m in 0..N {
                    fluxes[0][m] = flux_into(simd, axis, [&behind[m], &ahead[m]], lane);
                    fluxes[1][m] = load(simd, &ahead[m], lane);
                }
                add_flare::<T, S, D, N>(&old, &mut new, &fluxes, sides);
                flare_sides = Some(sides);
            }
            if fall != 0.0 {
                let into = flux_into(simd, axis, [&behind[0], &ahead[0]], lane);
                let passing = (into + load(simd, &ahead[0], lane)) * T::from_f64(0.5);
                self.add_gravity::<S>(&mut new, old[0], passing);
            }
            let mut changes = mask::<T, S>(simd, fluid, lane);
            if T::IS_DOUBLE {
                changes &= !Self::is_round_off(simd, &old, &new);
            }
            for m in 0..N {
                store::<T, S>(changes.select(new[m], old[m]), &mut target[m], lane);
            }
            if !constituents.is_empty() {
                let fluxes = [&self.carried[slot], &self.carried[slot + 1]];
                let round_off =
                    changes.select(splat::<T, S>(simd, 0.0), splat::<T, S>(simd, ROUND_OFF));
                Change::<T, S> { fluxes, axis, lane, ratio, flare: flare_sides }.apply(
                    simd,
                    (constituents, new_constituents),
                    [old[0], round_off],
                    mask::<T, S>(simd, fluid, lane),
                );
            }
        }
    }

    /// Where `new` is within [`ROUND_OFF`] of `old`; never where it is no number.
    #[inline(always)]
    fn is_round_off<S: Simd>(
        simd: S,
        old: &[Vector<T, S>; N],
        new: &[Vector<T, S>; N],
    ) -> Mask<T, S> {
        let (share, e) = (T::from_f64(ROUND_OFF), energy(D));
        let (of_density, of_energy) = (old[0] * share, old[e] * share);
        let keeps_density = (new[0] - old[0]).abs().simd_lt(of_density);
        if !keeps_density.any_true() {
            return keeps_density;
        }
        let mut impulse_squared = splat::<T, S>(simd, 0.0);
        for axis in 0..D {
            let impulse = new[momentum(axis)] - old[momentum(axis)];
            impulse_squared = impulse.mul_add(impulse, impulse_squared);
        }
        keeps_density
            & (new[e] - old[e]).abs().simd_lt(of_energy)
            & impulse_squared.simd_lt(of_density * of_energy)
    }

    /// Gravity pulls on the mean of the `old_density` and the new one, and works on the mass that is
    /// `passing` the faces. Beside a vacuum that may be more than the node holds, so with the limiter
    /// on it only adds the kinetic energy that the node gains.
    #[inline(always)]
    fn add_gravity<S: Simd>(
        &self,
        new: &mut [Vector<T, S>; N],
        old_density: Vector<T, S>,
        passing: Vector<T, S>,
    ) {
        let (fall, half) = (T::from_f64(self.sweep.fall()), T::from_f64(0.5));
        let impulse = (old_density + new[0]) * half * fall;
        for axis in 0..D {
            if axis == self.sweep.axis {
                new[energy(D)] += match self.sweep.is_limited() {
                    false => passing * fall,
                    true => impulse.mul_add(half, new[momentum(axis)]) * impulse / new[0],
                };
                new[momentum(axis)] += impulse;
            }
        }
    }
}

/// The entries of `table` for the batch `shifted` − `lag` of a pencil. It starts a batch before the block.
#[inline(always)]
fn of_batch<T: Scalar, const N: usize>(
    table: &[T],
    pencil: &Pencil<T, N>,
    shifted: usize,
) -> [T; LANES] {
    match pencil.axis {
        0 => table[shifted * LANES..].as_chunks().0[0],
        _ => [table[shifted + LANES - pencil.lag()]; LANES],
    }
}
