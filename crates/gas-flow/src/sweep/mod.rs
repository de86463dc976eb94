//! SSP-RK3 along one axis.
//!
//! The grid falls into *pencils*: a row for a sweep along x, else [`LANES`] lines side by side.
//! A pencil far from any body takes all three stages at once, while it is in the cache. The rest
//! wait after each stage for new ghost values or for other ranks.

mod border;
mod ends;
mod pencil;
mod plan;
mod stage;
mod unsplit;

use std::ops::{Add, Range};

use rayon::prelude::*;
use weno::{Batch, LANES};

use self::border::Borders;
use self::ends::Span;
use self::pencil::{Pencil, Sheet};
use self::stage::Worker;
pub(crate) use self::unsplit::sweep_all_axes;
use crate::field::{Field, Scalar, specialise};
use crate::flow::Domain;
use crate::layout::Place;
use crate::survey::Survey;
use crate::walls::Ghosts;
use crate::{ExactSum, Process, Walls};

/// The nodes on either side that a face's flux reads.
const STENCIL: usize = 3;
const STAGES: usize = 3;
/// How far into the sweep each stage evaluates the flux.
const STAGE_TIMES: [f64; STAGES] = [0.0, 1.0, 0.5];
/// Each stage moves this share of the way from the sweep's start to its own Euler step.
const STAGE_SHARES: [f64; STAGES] = [1.0, 0.25, 2.0 / 3.0];
/// The weight that each stage's flux ends up with.
const FLUX_WEIGHTS: [f64; STAGES] = [1.0 / 6.0, 1.0 / 6.0, 2.0 / 3.0];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Limiter {
    Off,
    On,
}

/// What a sweep did on all ranks.
pub(crate) struct Outcome {
    pub(crate) limited_faces: u64,
    pub(crate) inflow: f64,
}

#[derive(Clone, Copy, Default)]
struct Counts {
    limited_faces: u64,
    /// In units of a typical cell's mass.
    inflow: ExactSum,
}

impl Counts {
    fn on_all_ranks(self, domain: &Domain) -> Outcome {
        let mut sums = [ExactSum::of(self.limited_faces as f64), self.inflow];
        domain.partition.ranks().sum(&mut sums);
        let inflow = sums[1].value() * domain.typical.density * domain.typical_volume();
        Outcome { limited_faces: sums[0].value() as u64, inflow }
    }
}

impl Add for Counts {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            limited_faces: self.limited_faces + other.limited_faces,
            inflow: self.inflow + other.inflow,
        }
    }
}

/// Writes into `target` the state `dt` after that in `start`, whose gas nodes stay as they are.
pub(crate) fn sweep(
    domain: &Domain,
    [start, target]: [&mut Field; 2],
    ghosts: &mut Ghosts,
    axis: usize,
    [from, dt]: [f64; 2],
    limiter: Limiter,
) -> Outcome {
    let counts = specialise!(start, |T, N| {
        let waiting = waiting_pencils(domain, ghosts.walls, axis);
        let survey = &Survey::new(domain);
        let narrower =
            domain.along(axis, LANES as i32, |line, i| dt / line.width(i).min(line.width(i + 1)));
        let face_ratios = (limiter == Limiter::On).then_some(narrower);
        Sweep::<T> { domain, axis, dt, survey, face_ratios, part: Part::Whole { waiting } }
            .run::<N>(start, target, ghosts, from)
    });
    counts.on_all_ranks(domain)
}

struct Sweep<'a, T> {
    domain: &'a Domain,
    axis: usize,
    dt: f64,
    survey: &'a Survey<T>,
    /// If the limiter is on, Δt/Δx at the face after each node, from one batch before the block.
    face_ratios: Option<Vec<T>>,
    part: Part,
}

/// How much of a Runge–Kutta step a [`Sweep`] is.
enum Part {
    /// All three stages. `waiting` tells which pencils wait after each, by [`pencil_number`].
    Whole { waiting: Vec<bool> },
    /// One axis's term in `stage` of a step along all axes. That of x sets the target, and the
    /// others are added to it.
    Term { stage: usize },
}

impl<T: Scalar> Sweep<'_, T> {
    fn run<const N: usize>(
        &self,
        start: &mut Field,
        target: &mut Field,
        ghosts: &mut Ghosts,
        from: f64,
    ) -> Counts {
        let mut counts = Counts::default();
        let mut borders = Borders::<T, N>::new(self.domain, self.axis);
        for stage in 0..STAGES {
            let latest = if stage == 0 { &mut *start } else { &mut *target };
            let time = from + STAGE_TIMES[stage] * self.dt;
            ghosts.refresh(self.domain, latest, Process::Convection { axis: self.axis }, time);
            borders.pack(latest.batches());
            if stage == 0 || self.any_waits() {
                borders.for_each_span(&mut |span| {
                    counts =
                        counts + self.pass([start.batches(); 2], target.batches_mut(), span, stage);
                });
            }
        }
        counts
    }

    fn any_waits(&self) -> bool {
        matches!(&self.part, Part::Whole { waiting } if waiting.contains(&true))
    }

    /// Takes `span` of every pencil as far as it can go from `stage`. For `sources`, see [`Pencil::new`].
    fn pass<const N: usize>(
        &self,
        sources: [&[Batch<T, N>]; 2],
        target: &mut [Batch<T, N>],
        span: &Span<T, N>,
        stage: usize,
    ) -> Counts {
        let stages = |place: Place| -> Range<usize> {
            let Part::Whole { waiting } = &self.part else { return 0..1 };
            match waiting[pencil_number(self.domain, self.axis, place)] {
                true => stage..stage + 1,
                false if stage == 0 => 0..STAGES,
                false => 0..0,
            }
        };
        let advance_sheet = |worker: &mut Option<Box<Worker<T, N>>>,
                             mut sheet: Sheet<Batch<T, N>>| {
            let mut counts = Counts::default();
            for number in 0..sheet.pencil_count() {
                let mut pencil = Pencil::new(self.domain, sources, &mut sheet, number);
                for stage in stages(pencil.place(0)) {
                    let worker = worker.get_or_insert_with(|| Worker::new(self));
                    counts = counts + worker.advance(self, &mut pencil, span, stage);
                }
            }
            counts
        };
        (Sheet::cut(&self.domain.layout, self.axis, target).into_par_iter().with_max_len(4))
            .map_init(|| None, advance_sheet)
            .reduce(Counts::default, Add::add)
    }
}

fn pencil_number(domain: &Domain, axis: usize, mut place: Place) -> usize {
    let mut extent = [domain.layout.columns, domain.layout.size[1]];
    place[axis] = 0;
    if axis < 2 {
        extent[axis] = 1;
    }
    place[0] + extent[0] * (place[1] + extent[1] * place[2])
}

fn waiting_pencils(domain: &Domain, walls: &dyn Walls, axis: usize) -> Vec<bool> {
    let (layout, grid) = (&domain.layout, domain.partition.grid());
    let last = [layout.columns - 1, layout.size[1] - 1, layout.size[2] - 1];
    let shared = (0..2).any(|side| domain.partition.neighbour(axis, side).is_some());
    let mut waiting = vec![shared; pencil_number(domain, axis, last) + 1];
    for near in walls.surroundings() {
        // The block's columns, or its indices along y or z, that `near` covers.
        let covered = |across: usize| {
            let own = (near.start[across]..near.end[across]).filter_map(move |index| {
                let mut node = layout.block.start;
                node[across] = index;
                grid.wrap(node).filter(|&node| layout.block.contains(node))
            });
            let per_step = if across == 0 { LANES } else { 1 };
            let mut steps: Vec<_> = own
                .map(|node| (node[across] - layout.block.start[across]) as usize / per_step)
                .collect();
            steps.dedup();
            steps
        };
        let (a, b) = ((axis + 1) % 3, (axis + 2) % 3);
        let (along_a, mut place) = (covered(a), [0; 3]);
        for index in covered(b) {
            place[b] = index;
            for &index in &along_a {
                place[a] = index;
                waiting[pencil_number(domain, axis, place)] = true;
            }
        }
    }
    waiting
}
