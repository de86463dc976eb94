//! One stage of one pencil, by the SSP-RK3 of Shu and Osher (J. Comput. Phys. 77, 1988) with the
//! WENO5 flux.

use std::ops::Range;

use fearless_simd::{Level, dispatch, prelude::*};
use weno::internal::{Vector, load, mask, store};
use weno::{Batch, FluxStream, LANES};

use super::context::{Faces, Sweep, flux_into};
use super::counts::Counts;
use super::given::GivenFluxes;
use super::halo::{Halo, Span};
use super::pencil::Pencil;
use super::plan::{plan, plan_all};
use crate::components::{energy, momentum};
use crate::field::{Scalar, bulk, bulk_mut};

pub(super) const STAGES: usize = 3;
/// How far into the sweep each stage evaluates the flux.
pub(super) const STAGE_TIMES: [f64; STAGES] = [0.0, 1.0, 0.5];
/// Each stage moves this share of the way from the sweep's start to its own Euler step.
pub(super) const STAGE_SHARES: [f64; STAGES] = [1.0, 0.25, 2.0 / 3.0];
/// The weight that each stage's flux ends up with.
const FLUX_WEIGHTS: [f64; STAGES] = [1.0 / 6.0, 1.0 / 6.0, 2.0 / 3.0];

/// What a pencil is to take.
#[derive(Clone, Copy)]
pub(super) enum Stage {
    /// This stage of a sweep along one axis.
    Split(usize),
    /// One axis's term in this stage of a step along all axes. That of x sets the target, and the
    /// others are added to it.
    Term(usize),
}

impl Stage {
    /// The stage whose weights apply.
    #[inline(always)]
    fn number(self) -> usize {
        let (Self::Split(number) | Self::Term(number)) = self;
        number
    }

    /// The stage whose register is read. A term reads its own as a first stage does.
    #[inline(always)]
    fn source(self) -> usize {
        if let Self::Split(number) = self { number } else { 0 }
    }
}

/// How many batches before they are pushed nodes are asked for from memory.
const PREFETCH_DISTANCE: usize = 2;

/// A thread's scratch space.
#[repr(align(64))]
pub(super) struct Worker<T, const N: usize> {
    /// The fluxes after the latest two batches, which take turns.
    faces: [Batch<T, N>; 2],
    halo: Halo<T, N>,
    stream: FluxStream<T, N>,
    level: Level,
}

/// A stage, and the span of a pencil that it is for.
struct Job<'j, 'p, 'a, T, const D: usize, const N: usize> {
    sweep: &'j Sweep<'j, T, D>,
    pencil: &'j mut Pencil<'p, 'a, T, N>,
    span: &'j Span<'j, T>,
    stage: Stage,
    given: GivenFluxes<'j>,
    counts: Counts,
}

impl<T: Scalar, const N: usize> Worker<T, N> {
    pub(super) fn new<const D: usize>(sweep: &Sweep<T, D>) -> Box<Self> {
        let stream = FluxStream::new(sweep.domain.gases.ambient.gamma, sweep.axis, sweep.lanes());
        Box::new(Self {
            faces: [[[T::default(); LANES]; N]; 2],
            halo: Halo::new(),
            stream: match (sweep.domain.hybrid, sweep.domain.scheme.is_split()) {
                (false, _) => stream,
                (true, true) => stream.hybrid(),
                (true, false) => stream.mostly_linear(),
            },
            level: Level::new(),
        })
    }

    pub(super) fn advance<const D: usize>(
        &mut self,
        sweep: &Sweep<T, D>,
        pencil: &mut Pencil<T, N>,
        span: &Span<T>,
        stage: Stage,
    ) -> Counts {
        let (gases, source) = (&sweep.domain.gases, stage.source());
        if source == 0 {
            self.halo.fill(gases, pencil, span, source);
            match stage {
                Stage::Split(_) => plan(pencil, span, self.halo.lively, sweep.domain, STAGES),
                Stage::Term(_) => plan_all(pencil, span),
            }
        }
        let mut rest = pencil.batches(&span.nodes);
        let mut job = Job {
            given: sweep.given_to(pencil),
            sweep,
            pencil,
            span,
            stage,
            counts: Counts::default(),
        };
        let mut filled = source == 0;
        while let Some(run) = job.pencil.next_run(&mut rest) {
            if !std::mem::replace(&mut filled, true) {
                self.halo.fill(gases, job.pencil, span, source);
            }
            dispatch!(self.level, simd => self.advance_run(simd, &mut job, run));
        }
        job.counts
    }

    #[inline(always)]
    fn advance_run<S: Simd, const D: usize>(
        &mut self,
        simd: S,
        job: &mut Job<T, D, N>,
        run: Range<usize>,
    ) {
        let (sweep, lag, source) = (job.sweep, job.pencil.lag(), job.stage.source());
        for shifted in run.start..run.start + 2 * lag - 1 {
            self.stream.push(bulk(self.halo.batch(job.pencil, source, shifted)));
        }
        // The faces after batch `next` − 1 complete that batch, and begin batch `next`.
        for next in run.start..=run.end {
            self.stream.push(bulk(self.halo.batch(job.pencil, source, next + 2 * lag - 1)));
            // Apart, because the processor stalls when asked for too many lines at once.
            job.pencil.prefetch(0, next + lag + PREFETCH_DISTANCE);
            let [even, odd] = &mut self.faces;
            let (behind, flux) = if next % 2 == 0 { (odd, even) } else { (even, odd) };
            self.stream.flux(flux);
            job.pencil.prefetch(1, next + lag + PREFETCH_DISTANCE);
            if sweep.is_limited() {
                job.counts.limited_faces +=
                    sweep.keep_positive(job.pencil, [run.start, next], |ratios| {
                        self.stream.keep_positive(flux, ratios)
                    });
            }
            if !job.given.is_empty() {
                job.given.give(&mut Faces::new(next, flux));
            }
            if next == run.start || next == run.end {
                let weight = FLUX_WEIGHTS[job.stage.number()];
                job.counts.inflow +=
                    sweep.meet_edges(job.pencil, job.span, &mut Faces::new(next, flux), weight);
            }
            if next > run.start && job.pencil.is_active(next - 1) {
                job.update(simd, next - 1, behind, flux);
            }
        }
    }
}

impl<T: Scalar, const D: usize, const N: usize> Job<'_, '_, '_, T, D, N> {
    /// Written as a change to the starting state, so that undisturbed gas keeps its exact bits.
    #[inline(always)]
    fn update<S: Simd>(
        &mut self,
        simd: S,
        batch: usize,
        behind: &Batch<T, N>,
        ahead: &Batch<T, N>,
    ) {
        let (sweep, axis) = (self.sweep, self.pencil.axis);
        let (start, fluid) = (bulk::<T, N>(self.pencil.start(batch)), self.pencil.fluid(batch));
        let (place, mark) = (self.pencil.place(batch), self.pencil.mark(batch));
        let (base, stage) = (self.pencil.base(batch), self.stage.number());
        let target = bulk_mut::<T, N>(self.pencil.target(batch));
        let fall = T::from_f64(sweep.fall());
        let is_term = matches!(self.stage, Stage::Term(_));
        let adds = is_term && axis > 0;
        let is_last = stage == STAGES - 1 && (!is_term || axis == D - 1);
        for lane in (0..LANES).step_by(Vector::<T, S>::LEN) {
            let ratio = sweep.ratio(simd, batch, lane);
            let latest = if self.stage.source() == 0 { start } else { &*target };
            let mut change = [ratio; N];
            for m in 0..N {
                let out = load(simd, &ahead[m], lane);
                let into = flux_into(simd, axis, [&behind[m], &ahead[m]], lane);
                let so_far = load(simd, &latest[m], lane) - load(simd, &base[m], lane);
                change[m] = (into - out).mul_add(ratio, so_far);
                if m == momentum(axis) {
                    change[m] = load(simd, &latest[0], lane).mul_add(fall, change[m]);
                }
            }
            change[energy(D)] =
                load(simd, &latest[momentum(axis)], lane).mul_add(fall, change[energy(D)]);
            let fluid = mask::<T, S>(simd, fluid, lane);
            for m in 0..N {
                let old = load(simd, if adds { &target[m] } else { &base[m] }, lane);
                let new = change[m].mul_add(T::from_f64(STAGE_SHARES[stage]), old);
                store::<T, S>(fluid.select(new, old), &mut target[m], lane);
            }
        }
        if is_last {
            mark.set_rates(sweep.survey.rates::<S, N>(simd, target, place, fluid));
        }
    }
}
