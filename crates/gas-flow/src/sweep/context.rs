//! What every scheme's sweep knows, and does alike.

use std::ops::Add;

use fearless_simd::prelude::*;
use rayon::prelude::*;
use weno::internal::{Vector, load};
use weno::{Batch, LANES, Lanes};

use super::counts::Counts;
use super::given::GivenFluxes;
use super::halo::{End, Span};
use super::pencil::{Bundle, Pencil};
use crate::ExactSum;
use crate::components::{BULK, Conserved, WIDEST, momentum};
use crate::field::{Batches, Scalar, Whole, read_lane, write_lane};
use crate::flow::Domain;
use crate::survey::Survey;

/// Whether fluxes are limited so that the gas stays positive.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Limiter {
    Off,
    On,
}

/// The gas's advance by `dt` along `axis`.
pub(super) struct Sweep<'a, T, const D: usize> {
    pub(super) domain: &'a Domain,
    pub(super) axis: usize,
    pub(super) dt: f64,
    pub(super) survey: &'a Survey<T, D>,
    given: GivenFluxes<'a>,
    /// If the limiter is on, Δt/Δx at the face after each node, from one batch before the block.
    face_ratios: Option<Vec<T>>,
}

/// The fluxes through the faces between batch `next` − 1 of a pencil's span and batch `next`. Along
/// x, those are the faces after each node of the first.
pub(super) struct Faces<'a, T, const N: usize> {
    pub(super) next: usize,
    pub(super) flux: &'a mut Batch<T, N>,
    /// Among several gases, those of volume and of the constituents.
    pub(super) carried: &'a mut Whole<T>,
}

impl<'a, T: Scalar, const N: usize> Faces<'a, T, N> {
    /// In a single gas.
    #[inline(always)]
    pub(super) fn new(next: usize, flux: &'a mut Batch<T, N>) -> Self {
        Self { next, flux, carried: &mut [] }
    }

    /// Those at `lane`, as [`Conserved::padded`] orders them.
    pub(super) fn get(&self, lane: usize) -> [f64; WIDEST] {
        let mut fluxes = read_lane::<T, N>(self.flux, lane).padded();
        fluxes[BULK..]
            .iter_mut()
            .zip(&*self.carried)
            .for_each(|(flux, carried)| *flux = carried[lane].into());
        fluxes
    }

    /// The inverse of [`Self::get`].
    #[inline(always)]
    pub(super) fn set(&mut self, lane: usize, fluxes: &[f64]) {
        write_lane(self.flux, lane, Conserved::<N>::trimmed(&fluxes[..BULK]));
        for (carried, &flux) in self.carried.iter_mut().zip(&fluxes[BULK..]) {
            carried[lane] = T::from_f64(flux);
        }
    }
}

impl<'a, T: Scalar, const D: usize> Sweep<'a, T, D> {
    pub(super) fn new(
        domain: &'a Domain,
        survey: &'a Survey<T, D>,
        axis: usize,
        dt: f64,
        limiter: Limiter,
    ) -> Self {
        let narrower = || {
            domain.along(axis, LANES as i32, |line, i| dt / line.width(i).min(line.width(i + 1)))
        };
        let (given, face_ratios) =
            (GivenFluxes::default(), (limiter == Limiter::On).then(narrower));
        Self { domain, axis, dt, survey, given, face_ratios }
    }

    pub(super) fn taking(self, given: GivenFluxes<'a>) -> Self {
        Self { given, ..self }
    }

    /// The fluxes that `pencil` takes from the walls.
    #[inline(always)]
    pub(super) fn given_to<const N: usize>(&self, pencil: &Pencil<T, N>) -> GivenFluxes<'a> {
        self.given.of_pencil(self.domain.layout.index(pencil.place(0)))
    }

    pub(super) fn lanes(&self) -> Lanes {
        if self.axis == 0 { Lanes::Along } else { Lanes::Across }
    }

    /// What gravity adds to the velocity along the axis.
    #[inline(always)]
    pub(super) fn fall(&self) -> f64 {
        self.dt * self.domain.gravity[self.axis]
    }

    #[inline(always)]
    pub(super) fn is_limited(&self) -> bool {
        self.face_ratios.is_some()
    }

    /// Calls `advance` on every pencil, in parallel, with a slot for the thread's scratch space. For
    /// `sources`, see [`Pencil::new`].
    pub(super) fn for_each_pencil<W, const N: usize>(
        &self,
        sources: [Batches<T>; 2],
        target: &mut Whole<T>,
        advance: impl Fn(&mut Option<W>, &mut Pencil<T, N>) -> Counts + Sync,
    ) -> Counts {
        let advance_bundle = |worker: &mut Option<W>, mut bundle: Bundle<T>| {
            let mut counts = Counts::default();
            for number in 0..bundle.pencil_count() {
                let mut pencil = Pencil::new(self.domain, sources, &mut bundle, number);
                counts += advance(worker, &mut pencil);
            }
            counts
        };
        (Bundle::cut(&self.domain.layout, self.axis, target, sources[0].components)
            .into_par_iter()
            .with_max_len(4))
        .map_init(|| None, advance_bundle)
        .reduce(Counts::default, Add::add)
    }

    /// Δt/Δx for the vector of nodes that starts at `lane` of a pencil's `batch`.
    #[inline(always)]
    pub(super) fn ratio<S: Simd>(&self, simd: S, batch: usize, lane: usize) -> Vector<T, S> {
        let inverse_widths = &self.survey.inverse_widths[self.axis];
        let inverse = match self.axis {
            0 => load(simd, inverse_widths, batch * LANES + lane),
            _ => Vector::<T, S>::splat(simd, inverse_widths[batch]),
        };
        inverse * T::from_f64(self.dt)
    }

    /// Limits `faces` if the limiter is on, and counts those that follow a gas node of the run that starts
    /// with the batch `first`. `limit` is given Δt/Δx at each, and returns a bit for each that it changed.
    pub(super) fn keep_positive<const N: usize>(
        &self,
        pencil: &Pencil<T, N>,
        [first, next]: [usize; 2],
        limit: impl FnOnce(&[T; LANES]) -> u16,
    ) -> u64 {
        let Some(ratios) = &self.face_ratios else { return 0 };
        let limited = limit(&match self.axis {
            0 => std::array::from_fn(|lane| ratios[next * LANES + lane]),
            _ => [ratios[next + LANES - 1]; LANES],
        });
        if next > first { (limited & pencil.fluid(next - 1)).count_ones().into() } else { 0 }
    }

    /// Where `faces` lie on an edge of the domain, lets nothing but pressure through a wall.
    /// Returns the mass that comes in through any other edge, if the flux has this `weight`.
    pub(super) fn meet_edges<const N: usize>(
        &self,
        pencil: &Pencil<T, N>,
        span: &Span<T>,
        faces: &mut Faces<T, N>,
        weight: f64,
    ) -> ExactSum {
        let (domain, nodes, mut inflow) = (self.domain, &span.nodes, ExactSum::default());
        for (side, face, inside) in [(0, nodes.start, nodes.start), (1, nodes.end, nodes.end - 1)] {
            let End::Edge(boundary) = span.ends[side] else { continue };
            if pencil.batches_for(face) != faces.next {
                continue;
            }
            for line in 0..pencil.lines() {
                let lane = pencil.find(face + LANES - 1, line).1;
                let (batch, own_lane) = pencil.find(inside, line);
                if boundary.is_wall() {
                    let stopped = (0..N).filter(|&m| m != momentum(self.axis));
                    stopped.for_each(|m| faces.flux[m][lane] = T::default());
                    faces.carried.iter_mut().for_each(|flux| flux[lane] = T::default());
                } else if pencil.fluid(batch) >> own_lane & 1 != 0 {
                    let (grid, node) = (domain.partition.grid(), pencil.node((batch, own_lane)));
                    let area = grid.face_area(node, self.axis, side);
                    let mass = faces.flux[0][lane].into() * area * self.dt * weight;
                    let unit = domain.typical.density * domain.typical_volume();
                    inflow += ExactSum::of([mass, -mass][side] / unit);
                }
            }
        }
        inflow
    }
}

/// The flux into the vector of nodes that starts at `lane`, from the fluxes `behind` and `ahead` of
/// their batch.
#[inline(always)]
pub(super) fn flux_into<T: Scalar, S: Simd>(
    simd: S,
    axis: usize,
    [behind, ahead]: [&[T; LANES]; 2],
    lane: usize,
) -> Vector<T, S> {
    match (axis, lane) {
        (0, 0) => load(simd, ahead, lane).shift_elements_right::<1>(behind[LANES - 1]),
        (0, _) => load(simd, ahead, lane).shift_elements_right::<1>(ahead[lane - 1]),
        _ => load(simd, behind, lane),
    }
}
