//! Sums over the gas.

use std::array::from_fn;

use fearless_simd::{Level, dispatch};
use gas_model::internal::MOST_GASES;
use glam::DVec3;
use rayon::prelude::*;
use weno::LANES;

use crate::components::{Conserved, WIDEST};
use crate::field::{Batches, Scalar, specialise};
use crate::flow::Domain;
use crate::{ExactSum, Flow};

/// What the gas holds in all. In 2D these are per unit depth, in 1D per unit area. On a revolved
/// grid they are of the whole, but for the radial momentum, which is summed as a number.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Totals {
    /// Mass.
    pub mass: f64,
    /// Momentum.
    pub momentum: DVec3,
    /// Internal and kinetic energy.
    pub energy: f64,
    /// The mass of each gas beside the ambient one; 0 for those that are not there.
    pub gas_masses: [f64; MOST_GASES],
}

impl Flow {
    /// Sums over all gas nodes, the same for any number of threads and ranks. Collective.
    pub fn totals(&self) -> Totals {
        let [mass, x, y, z, energy, _, _, gas_masses @ ..] =
            specialise!(self.current, |T, D, N| sum::<T, N>(&self.domain, self.current.batches())
                .padded::<WIDEST>());
        Totals { mass, momentum: DVec3::new(x, y, z), energy, gas_masses }
    }
}

fn sum<T: Scalar, const N: usize>(domain: &Domain, batches: Batches<T>) -> Conserved<N> {
    let Domain { layout, partition, typical, marks, .. } = domain;
    let mut units = [typical.density; WIDEST];
    units[1..N - 1].fill((typical.density * typical.pressure).sqrt());
    // The excess capacity adds up to nothing of use.
    (units[N - 1], units[N]) = (typical.pressure, 1.0);
    let units = units.map(|unit| unit * domain.typical_volume());
    let scales = units.map(f64::recip);
    let widths: [Vec<f64>; 3] =
        from_fn(|axis| domain.along(axis, 0, |_, index| partition.grid().cell_factor(axis, index)));
    let level = Level::new();
    let of_row = |row| {
        let [_, j, k] = layout.row_start(row);
        let area = widths[1].get(j).unwrap_or(&1.0) * widths[2].get(k).unwrap_or(&1.0);
        let mut sums = [ExactSum::default(); WIDEST];
        dispatch!(level, _ => for column in 0..layout.columns {
            let index = layout.index([column, j, k]);
            let fluid = layout.lane_bits(column) & !marks[index].solid;
            let widths = &widths[0][column * LANES..][..LANES];
            for (m, values) in batches.get(index).iter().enumerate() {
                let mut terms = [0.0; LANES];
                for lane in 0..LANES {
                    let term = values[lane].into() * (area * widths[lane]) * scales[m];
                    terms[lane] = if fluid >> lane & 1 == 1 { term } else { 0.0 };
                }
                sums[m] += ExactSum::of_all(&terms);
            }
        });
        sums
    };
    let rows = (0..layout.row_count()).into_par_iter().map(of_row);
    let mut sums = rows.reduce(|| [ExactSum::default(); WIDEST], |a, b| from_fn(|m| a[m] + b[m]));
    partition.ranks().sum(&mut sums[..batches.components]);
    Conserved::gather(batches.components, |m| sums[m].value() * units[m])
}
