//! One Runge–Kutta stage of one pencil.

use std::ops::Range;

use fearless_simd::{Level, dispatch, prelude::*};
use weno::{Batch, FluxStream, LANES, Lanes};

use super::ends::{End, Halo, Span};
use super::pencil::Pencil;
use super::plan::{plan, plan_all};
use super::{Counts, FLUX_WEIGHTS, Part, STAGE_SHARES, STAGES, Sweep};
use crate::field::Scalar;
use crate::marks::ACTIVE;
use crate::vector::{Vector, load, mask, store};
use crate::{ExactSum, Scheme};

/// How many batches before they are pushed nodes are asked for from memory.
const PREFETCH_DISTANCE: usize = 2;

const STEPS_PER_THOROUGH_PLAN: u64 = 8;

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
struct Job<'j, 'p, 'a, T, const N: usize> {
    sweep: &'j Sweep<'j, T>,
    pencil: &'j mut Pencil<'p, 'a, T, N>,
    span: &'j Span<'j, T, N>,
    stage: usize,
    counts: Counts,
}

impl<T: Scalar, const N: usize> Worker<T, N> {
    pub(super) fn new(sweep: &Sweep<T>) -> Box<Self> {
        let lanes = if sweep.axis == 0 { Lanes::Along } else { Lanes::Across };
        let stream = FluxStream::new(sweep.domain.gas.gamma, sweep.axis, lanes);
        Box::new(Self {
            faces: [[[T::default(); LANES]; N]; 2],
            halo: Halo::new(),
            stream: match (sweep.domain.hybrid, sweep.domain.scheme) {
                (false, _) => stream,
                (true, Scheme::Shocks) => stream.hybrid(),
                (true, Scheme::LowMach) => stream.mostly_linear(),
            },
            level: Level::new(),
        })
    }

    pub(super) fn advance(
        &mut self,
        sweep: &Sweep<T>,
        pencil: &mut Pencil<T, N>,
        span: &Span<T, N>,
        stage: usize,
    ) -> Counts {
        let gas = &sweep.domain.gas;
        if stage == 0 {
            self.halo.fill(gas, pencil, span, stage);
            match sweep.part {
                Part::Whole { .. } => plan(
                    pencil,
                    span,
                    self.halo.lively,
                    sweep.domain.gravity[sweep.axis] != 0.0,
                    sweep.domain.steps.is_multiple_of(STEPS_PER_THOROUGH_PLAN),
                ),
                Part::Term { .. } => plan_all(pencil, span),
            }
        }
        let mut rest = pencil.batches_for(span.nodes.start)..pencil.batches_for(span.nodes.end);
        let mut job = Job { sweep, pencil, span, stage, counts: Counts::default() };
        let mut filled = stage == 0;
        while let Some(run) = job.next_run(&mut rest) {
            if !std::mem::replace(&mut filled, true) {
                self.halo.fill(gas, job.pencil, span, stage);
            }
            dispatch!(self.level, simd => self.advance_run(simd, &mut job, run));
        }
        job.counts
    }

    #[inline(always)]
    fn advance_run<S: Simd>(&mut self, simd: S, job: &mut Job<T, N>, run: Range<usize>) {
        let lag = job.pencil.lag();
        for shifted in run.start..run.start + 2 * lag - 1 {
            self.stream.push(self.halo.batch(job.pencil, job.stage, shifted));
        }
        // The faces after batch `next` − 1 complete that batch, and begin batch `next`.
        for next in run.start..=run.end {
            self.stream.push(self.halo.batch(job.pencil, job.stage, next + 2 * lag - 1));
            // Apart, because the processor stalls when asked for too many lines at once.
            job.pencil.prefetch(0, next + lag + PREFETCH_DISTANCE);
            let [even, odd] = &mut self.faces;
            let (behind, ahead) = if next % 2 == 0 { (odd, even) } else { (even, odd) };
            self.stream.flux(ahead);
            job.pencil.prefetch(1, next + lag + PREFETCH_DISTANCE);
            if let Some(ratios) = &job.sweep.face_ratios {
                let limited = self.stream.keep_positive(ahead, &job.ratios_before(ratios, next));
                if next > run.start {
                    job.counts.limited_faces +=
                        u64::from((limited & job.pencil.fluid(next - 1)).count_ones());
                }
            }
            if next == run.start || next == run.end {
                job.meet_edges(ahead, next);
            }
            if next > run.start && job.pencil.mark(next - 1).flags() & ACTIVE != 0 {
                job.update(simd, next - 1, behind, ahead);
            }
        }
    }
}

impl<T: Scalar, const N: usize> Job<'_, '_, '_, T, N> {
    /// The stage whose weights apply. A term reads its registers as a first stage does, in any stage.
    #[inline(always)]
    fn runge_kutta_stage(&self) -> usize {
        match self.sweep.part {
            Part::Whole { .. } => self.stage,
            Part::Term { stage } => stage,
        }
    }

    /// The next stretch of active batches. It bridges gaps so short that the stretch after them
    /// would read batches that this one has already overwritten.
    fn next_run(&self, rest: &mut Range<usize>) -> Option<Range<usize>> {
        let active = |batch: &usize| self.pencil.mark(*batch).flags() & ACTIVE != 0;
        let start = rest.find(active)?;
        while let Some(further) = rest.clone().take(self.pencil.lag()).find(active) {
            rest.start = further + 1;
        }
        Some(start..rest.start)
    }

    /// Δt/Δx at the faces after batch `next` − 1.
    fn ratios_before(&self, ratios: &[T], next: usize) -> [T; LANES] {
        match self.pencil.axis {
            0 => std::array::from_fn(|lane| ratios[next * LANES + lane]),
            _ => [ratios[next + LANES - 1]; LANES],
        }
    }

    /// Where the faces after batch `next` − 1 lie on an edge of the domain, lets nothing but
    /// pressure through a wall, and counts the mass that passes any other edge.
    fn meet_edges(&mut self, faces: &mut Batch<T, N>, next: usize) {
        let (pencil, domain, nodes) = (&*self.pencil, self.sweep.domain, &self.span.nodes);
        let stage = self.runge_kutta_stage();
        for (side, face, inside) in [(0, nodes.start, nodes.start), (1, nodes.end, nodes.end - 1)] {
            let End::Edge(boundary) = self.span.ends[side] else { continue };
            if pencil.batches_for(face) != next {
                continue;
            }
            for line in 0..pencil.lines() {
                let lane = pencil.find(face + LANES - 1, line).1;
                let (batch, own_lane) = pencil.find(inside, line);
                if boundary.is_wall() {
                    (0..N)
                        .filter(|&m| m != 1 + pencil.axis)
                        .for_each(|m| faces[m][lane] = T::default());
                } else if pencil.fluid(batch) >> own_lane & 1 != 0 {
                    let (grid, node) = (domain.partition.grid(), pencil.node((batch, own_lane)));
                    let area =
                        grid.cell_volume(node) / grid.axes()[pencil.axis].width(node[pencil.axis]);
                    let mass = faces[0][lane].into() * area * self.sweep.dt * FLUX_WEIGHTS[stage];
                    let unit = domain.typical.density * domain.typical_volume();
                    self.counts.inflow += ExactSum::of([mass, -mass][side] / unit);
                }
            }
        }
    }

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
        let (start, fluid) = (self.pencil.start(batch), self.pencil.fluid(batch));
        let (place, mark) = (self.pencil.place(batch), self.pencil.mark(batch));
        let (base, stage) = (self.pencil.base(batch), self.runge_kutta_stage());
        let target = self.pencil.target(batch);
        let fall = T::from_f64(sweep.dt * sweep.domain.gravity[axis]);
        let is_term = matches!(sweep.part, Part::Term { .. });
        let adds = is_term && axis > 0;
        let is_last = stage == STAGES - 1 && (!is_term || axis == N - 3);
        let inverse_widths = &sweep.survey.inverse_widths[axis];
        for lane in (0..LANES).step_by(Vector::<T, S>::LEN) {
            let ratio = match axis {
                0 => load(simd, inverse_widths, batch * LANES + lane),
                _ => Vector::<T, S>::splat(simd, inverse_widths[batch]),
            } * T::from_f64(sweep.dt);
            let latest = if self.stage == 0 { start } else { &*target };
            let mut change = [ratio; N];
            for m in 0..N {
                let out = load(simd, &ahead[m], lane);
                let into = match (axis, lane) {
                    (0, 0) => out.shift_elements_right::<1>(behind[m][LANES - 1]),
                    (0, _) => out.shift_elements_right::<1>(ahead[m][lane - 1]),
                    _ => load(simd, &behind[m], lane),
                };
                let so_far = load(simd, &latest[m], lane) - load(simd, &base[m], lane);
                change[m] = (into - out).mul_add(ratio, so_far);
                if m == 1 + axis {
                    change[m] = load(simd, &latest[0], lane).mul_add(fall, change[m]);
                }
            }
            change[N - 1] = load(simd, &latest[1 + axis], lane).mul_add(fall, change[N - 1]);
            let fluid = mask::<T, S>(simd, fluid, lane);
            for m in 0..N {
                let old = load(simd, if adds { &target[m] } else { &base[m] }, lane);
                let new = change[m].mul_add(T::from_f64(STAGE_SHARES[stage]), old);
                store::<T, S>(fluid.select(new, old), &mut target[m], lane);
            }
        }
        if is_last {
            mark.set_rates(sweep.survey.rates(simd, target, place, fluid));
        }
    }
}
