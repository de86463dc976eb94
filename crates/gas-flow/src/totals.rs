//! Sums over the gas.

use std::array::from_fn;

use fearless_simd::{Level, dispatch};
use glam::DVec3;
use rayon::prelude::*;
use weno::{Batch, LANES};

use crate::components::{energy, padded};
use crate::field::{Scalar, specialise};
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
}

impl Flow {
    /// Sums over all gas nodes, the same for any number of threads and ranks. Collective.
    pub fn totals(&self) -> Totals {
        let [mass, x, y, z, total] =
            specialise!(self.current, |T, D, N| padded::<D, N>(sum::<T, D, N>(
                &self.domain,
                self.current.batches()
            )));
        Totals { mass, momentum: DVec3::new(x, y, z), energy: total }
    }
}

fn sum<T: Scalar, const D: usize, const N: usize>(
    domain: &Domain,
    batches: &[Batch<T, N>],
) -> [f64; N] {
    let Domain { layout, partition, typical, marks, .. } = domain;
    let mut units = [(typical.density * typical.pressure).sqrt(); N];
    (units[0], units[energy(D)]) = (typical.density, typical.pressure);
    let units = units.map(|unit| unit * domain.typical_volume());
    let scales = units.map(f64::recip);
    let widths: [Vec<f64>; 3] =
        from_fn(|axis| domain.along(axis, 0, |_, index| partition.grid().cell_factor(axis, index)));
    let level = Level::new();
    let of_row = |row| {
        let [_, j, k] = layout.row_start(row);
        let area = widths[1].get(j).unwrap_or(&1.0) * widths[2].get(k).unwrap_or(&1.0);
        let mut sums = [ExactSum::default(); N];
        dispatch!(level, _ => for column in 0..layout.columns {
            let index = layout.index([column, j, k]);
            let fluid = layout.lane_bits(column) & !marks[index].solid;
            let widths = &widths[0][column * LANES..][..LANES];
            for m in 0..N {
                let mut terms = [0.0; LANES];
                for lane in 0..LANES {
                    let term = batches[index][m][lane].into() * (area * widths[lane]) * scales[m];
                    terms[lane] = if fluid >> lane & 1 == 1 { term } else { 0.0 };
                }
                sums[m] += ExactSum::of_all(&terms);
            }
        });
        sums
    };
    let rows = (0..layout.row_count()).into_par_iter().map(of_row);
    let mut sums = rows.reduce(|| [ExactSum::default(); N], |a, b| from_fn(|m| a[m] + b[m]));
    partition.ranks().sum(&mut sums);
    from_fn(|m| sums[m].value() * units[m])
}
