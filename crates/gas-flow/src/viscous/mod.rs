//! The viscous and heat fluxes: conservative central differences, cross terms included.

mod rows;

use fearless_simd::{Level, dispatch, prelude::*};
use phi_map::Node;
use rayon::prelude::*;
use weno::LANES;

use self::rows::Rows;
use crate::GasView;
use crate::components::{energy, momentum};
use crate::field::{Field, Scalar, Whole, specialise};
use crate::flare::{Flare, entries};
use crate::layout::Place;
use crate::survey::Survey;
use weno::internal::{Vector, load, mask, splat, store};

/// The state that a change is added to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Base {
    /// The one that the rate is taken from.
    Source,
    /// The one before that.
    Target,
}

/// Sets `target` to `base` plus `dt` times the rate of change of `source` by diffusion. Nothing passes
/// the faces of the nodes in `closed`, which are sorted with x running fastest.
pub(crate) fn diffuse(source: GasView, closed: &[Node], target: &mut Field, base: Base, dt: f64) {
    let domain = source.domain;
    specialise!(target, |T, D, N| {
        let per_axis = |margin, value: fn(&phi_map::Axis, i32) -> f64| {
            [0, 1, 2].map(|axis| domain.along(axis, margin, value))
        };
        let diffusion = Diffusion::<T, D> {
            source,
            closed,
            base,
            dt,
            survey: Survey::new(domain),
            flare: Flare::new(domain, D - 1, 1, 1.0),
            across_faces: per_axis(1, |line, i| 2.0 / (line.width(i) + line.width(i + 1))),
            across_nodes: per_axis(0, |line, i| {
                1.0 / (line.width(i - 1) + line.width(i + 1) + 2.0 * line.width(i))
            }),
        };
        diffusion.run::<N>(target.values_mut());
    });
}

struct Diffusion<'a, T, const D: usize> {
    source: GasView<'a>,
    closed: &'a [Node],
    base: Base,
    dt: f64,
    survey: Survey<T, D>,
    /// From one node before the block.
    flare: Option<Flare<T>>,
    /// 1/(x₊ − x) for the face after each node, from one node before the block.
    across_faces: [Vec<T>; 3],
    /// ½/(x₊ − x₋) at each node.
    across_nodes: [Vec<T>; 3],
}

/// The primitive values around one vector of nodes.
struct Around<'a, T> {
    rows: &'a Rows<T>,
    /// Where the rows one before, at and one after the nodes start, along y and then z.
    firsts: &'a [[usize; 3]; 3],
    /// The nodes' indices in the block.
    at: [usize; 3],
}

/// A step from a node, plus one along each axis.
type Offset = [usize; 3];

impl<T: Scalar> Around<'_, T> {
    #[inline(always)]
    fn get<S: Simd>(&self, simd: S, quantity: usize, [i, j, k]: Offset) -> Vector<T, S> {
        load(
            simd,
            &self.rows.values,
            self.firsts[j][k] + quantity * self.rows.length + self.at[0] + i - 1,
        )
    }

    #[inline(always)]
    fn sum<S: Simd>(&self, simd: S, quantity: usize, [a, b]: [Offset; 2]) -> Vector<T, S> {
        self.get(simd, quantity, a) + self.get(simd, quantity, b)
    }

    #[inline(always)]
    fn rise<S: Simd>(&self, simd: S, quantity: usize, [a, b]: [Offset; 2]) -> Vector<T, S> {
        self.get(simd, quantity, b) - self.get(simd, quantity, a)
    }

    /// It is 0 at a closed face.
    #[inline(always)]
    fn harmonic_mean<S: Simd>(
        &self,
        simd: S,
        quantity: usize,
        [a, b]: [Offset; 2],
    ) -> Vector<T, S> {
        let (zero, a, b) =
            (splat::<T, S>(simd, 0.0), self.get(simd, quantity, a), self.get(simd, quantity, b));
        a.min(b).simd_gt(zero).select((a + a) * (b / (a + b)), zero)
    }

    #[inline(always)]
    fn metric<S: Simd>(
        &self,
        simd: S,
        values: &[Vec<T>; 3],
        axis: usize,
        ahead: usize,
    ) -> Vector<T, S> {
        match axis {
            0 => load(simd, &values[0], self.at[0] + ahead),
            _ => Vector::<T, S>::splat(simd, values[axis][self.at[axis] + ahead]),
        }
    }
}

impl<T: Scalar, const D: usize> Diffusion<'_, T, D> {
    fn run<const N: usize>(&self, target: &mut Whole<T>) {
        let (layout, level) = (&self.source.domain.layout, Level::new());
        let mut rows: Vec<_> =
            layout.rows(target, self.source.field.components()).enumerate().collect();
        // Each task converts the rows around its own too, so tasks are few and thick.
        let per_task = rows.len().div_ceil(2 * rayon::current_num_threads());
        rows.par_chunks_mut(per_task).for_each(|rows| {
            let mut cache = Rows::new::<D>(self.source);
            for (row, batches) in rows {
                dispatch!(level, simd => self.advance_row::<_, N>(simd, &mut cache, layout.row_start(*row), batches));
            }
        });
    }

    #[inline(always)]
    fn advance_row<S: Simd, const N: usize>(
        &self,
        simd: S,
        rows: &mut Rows<T>,
        [_, j, k]: Place,
        batches: &mut Whole<T>,
    ) {
        let domain = self.source.domain;
        let mut firsts = [[0; 3]; 3];
        for dk in if D > 2 { 0..3 } else { 1..2 } {
            for dj in if D > 1 { 0..3 } else { 1..2 } {
                firsts[dj][dk] = rows.fetch::<S, D, N>(
                    simd,
                    self.source,
                    self.closed,
                    [(j + dj) as i32 - 1, (k + dk) as i32 - 1],
                );
            }
        }
        for (column, target) in batches.chunks_mut(self.source.field.components()).enumerate() {
            let index = domain.layout.index([column, j, k]);
            let mark = &domain.marks[index];
            let fluid = domain.layout.lane_bits(column) & !mark.solid;
            if self.base == Base::Source {
                target.copy_from_slice(self.source.field.batches().get(index));
            }
            for lane in (0..LANES).step_by(Vector::<T, S>::LEN) {
                let around = Around { rows, firsts: &firsts, at: [column * LANES + lane, j, k] };
                let mut rate = [splat::<T, S>(simd, 0.0); N];
                self.add_divergence::<S, N, 0>(simd, &around, &mut rate);
                self.add_divergence::<S, N, 1>(simd, &around, &mut rate);
                self.add_divergence::<S, N, 2>(simd, &around, &mut rate);
                for m in 1..=energy(D) {
                    let old = load(simd, &target[m], lane);
                    let new = rate[m].mul_add(T::from_f64(self.dt), old);
                    store::<T, S>(
                        mask::<T, S>(simd, fluid, lane).select(new, old),
                        &mut target[m],
                        lane,
                    );
                }
            }
            mark.touch();
            mark.set_rates(self.survey.rates::<S, N>(simd, target, [column, j, k], fluid));
        }
    }

    #[inline(always)]
    fn add_divergence<S: Simd, const N: usize, const AXIS: usize>(
        &self,
        simd: S,
        around: &Around<T>,
        rate: &mut [Vector<T, S>; N],
    ) {
        if AXIS < D {
            let low = self.face_flux::<S, N, AXIS>(simd, around, 0);
            let high = self.face_flux::<S, N, AXIS>(simd, around, 1);
            let inverse_width = around.metric(simd, &self.survey.inverse_widths, AXIS, 0);
            for m in 1..=energy(D) {
                rate[m] = (high[m] - low[m]).mul_add(inverse_width, rate[m]);
            }
            if let Some(flare) = self.flare.as_ref().filter(|_| D < 3 && AXIS == D - 1) {
                let inner = entries::<T, S, D>(simd, &flare.sides[0], around.at[AXIS] + 1);
                let outer = entries::<T, S, D>(simd, &flare.sides[1], around.at[AXIS] + 1);
                for m in 1..=energy(D) {
                    rate[m] += inner.mul_add(low[m], outer * high[m]);
                }
                rate[momentum(AXIS)] -= (inner + outer) * self.hoop_stress(simd, around, flare);
            }
        }
    }

    /// The normal stress along a direction that curves round.
    #[inline(always)]
    fn hoop_stress<S: Simd>(&self, simd: S, around: &Around<T>, flare: &Flare<T>) -> Vector<T, S> {
        let spread = entries::<T, S, D>(simd, &flare.spread, around.at[D - 1] + 1);
        let share = 2.0 / flare.symmetry.curved_directions() - 2.0 / 3.0;
        let mut strain = spread * around.get(simd, D - 1, [1; 3]) * T::from_f64(share);
        for axis in 0..D {
            let mut pair = [[1; 3]; 2];
            (pair[0][axis], pair[1][axis]) = (0, 2);
            let across = around.metric(simd, &self.across_nodes, axis, 0) * T::from_f64(-4.0 / 3.0);
            strain = around.rise(simd, axis, pair).mul_add(across, strain);
        }
        strain * around.get(simd, Rows::<T>::viscosity(D), [1; 3]).max(splat::<T, S>(simd, 0.0))
    }

    /// The flux through the low (0) or high (1) face along `AXIS`.
    #[inline(always)]
    fn face_flux<S: Simd, const N: usize, const AXIS: usize>(
        &self,
        simd: S,
        around: &Around<T>,
        side: usize,
    ) -> [Vector<T, S>; N] {
        let (gas, half) = (self.source.gas(), T::from_f64(0.5));
        let mut pair = [[1; 3]; 2];
        (pair[0][AXIS], pair[1][AXIS]) = (side, side + 1);
        let across_face = around.metric(simd, &self.across_faces, AXIS, side);

        // The stress over the viscosity, in the momenta's places.
        let mut flux = [splat::<T, S>(simd, 0.0); N];
        for axis in 0..D {
            flux[1 + axis] = around.rise(simd, axis, pair) * across_face;
        }
        flux[1 + AXIS] *= T::from_f64(4.0 / 3.0);
        for other in 0..D {
            if other != AXIS {
                let (mut below, mut above) = (pair, pair);
                (below[0][other], below[1][other], above[0][other], above[1][other]) = (0, 0, 2, 2);
                let across_node = around.metric(simd, &self.across_nodes, other, 0);
                let shear = around.sum(simd, AXIS, above) - around.sum(simd, AXIS, below);
                let spread = around.sum(simd, other, above) - around.sum(simd, other, below);
                flux[1 + other] = shear.mul_add(across_node, flux[1 + other]);
                flux[1 + AXIS] =
                    spread.mul_add(across_node * T::from_f64(-2.0 / 3.0), flux[1 + AXIS]);
            }
        }
        if let Some(flare) = self.flare.as_ref().filter(|_| D < 3) {
            let spread = match AXIS == D - 1 {
                true => entries::<T, S, D>(simd, &flare.spread_at_face, around.at[D - 1] + side),
                false => entries::<T, S, D>(simd, &flare.spread, around.at[D - 1] + 1),
            };
            flux[1 + AXIS] -= spread * around.sum(simd, D - 1, pair) * T::from_f64(1.0 / 3.0);
        }
        let mut warming = around.rise(simd, Rows::<T>::warmth(D), pair) * across_face;
        let (viscosity, mut conducted) = (Rows::<T>::viscosity(D), splat::<T, S>(simd, 0.0));
        let viscosity = if around.rows.is_mixed {
            // Two gases meet in series. This also keeps each to the time step of its own diffusivity.
            conducted = around.harmonic_mean(simd, Rows::<T>::conductivity(D), pair) * warming;
            warming = splat::<T, S>(simd, 0.0);
            around.harmonic_mean(simd, viscosity, pair)
        } else {
            (around.sum(simd, viscosity, pair) * half).max(splat::<T, S>(simd, 0.0))
        };
        // In a single gas, k ∇T = μ (γ/Pr) ∇e.
        flux[energy(D)] = warming * T::from_f64(gas.gamma / gas.prandtl);
        for axis in 0..D {
            flux[energy(D)] =
                (around.sum(simd, axis, pair) * half).mul_add(flux[1 + axis], flux[energy(D)]);
        }
        for m in 1..energy(D) {
            flux[m] *= viscosity;
        }
        flux[energy(D)] = flux[energy(D)].mul_add(viscosity, conducted);
        flux
    }
}
