//! Checks the gas, and finds how fast signals and diffusion cross its cells.

use fearless_simd::{Level, dispatch, prelude::*};
use gas_model::internal::{diffusion_rate, signal_rate};
use rayon::prelude::*;
use weno::{Batch, LANES};

use crate::components::primitive;
use crate::error::flaw_at;
use crate::field::{Scalar, read_lane};
use crate::flow::Domain;
use crate::layout::Place;
use crate::marks::Rates;
use crate::nodes::{Lanes, Nodes};
use crate::{Breakdown, Gas, Scheme};
use weno::internal::{Vector, load, mask, splat};

/// The cells' inverse widths, in the precision of the gas.
pub(crate) struct Survey<T, const D: usize> {
    gas: Gas,
    scheme: Scheme,
    /// Along each axis of the block; padded to whole batches along x.
    pub(crate) inverse_widths: [Vec<T>; 3],
}

impl<T: Scalar, const D: usize> Survey<T, D> {
    pub(crate) fn new(domain: &Domain) -> Self {
        let inverse_widths =
            [0, 1, 2].map(|axis| domain.along(axis, 0, |line, i| line.width(i).recip()));
        Self { gas: domain.gas, scheme: domain.scheme, inverse_widths }
    }

    /// The rates of the lanes of a batch that `fluid` has a bit for.
    #[inline(always)]
    pub(crate) fn rates<S: Simd, const N: usize>(
        &self,
        simd: S,
        batch: &Batch<T, N>,
        place: Place,
        fluid: u16,
    ) -> Rates {
        let gas = &self.gas;
        let (zero, infinite) = (splat::<T, S>(simd, 0.0), splat::<T, S>(simd, f64::INFINITY));
        let (mut signal, mut diffusion) = (zero, zero);
        for lane in (0..LANES).step_by(Vector::<T, S>::LEN) {
            let nodes = Nodes::<T, S, D>::load(simd, batch, lane);
            let c = (nodes.internal_energy * T::from_f64(gas.gamma * (gas.gamma - 1.0))).sqrt();
            let along_x = load(simd, &self.inverse_widths[0], place[0] * LANES + lane);
            let (mut inverse, mut velocity) = ([Lanes::<T, S>(along_x); D], [Lanes(zero); D]);
            for axis in 0..D {
                velocity[axis] = Lanes(nodes.velocity[axis]);
            }
            for axis in 1..D {
                inverse[axis].0 =
                    Vector::<T, S>::splat(simd, self.inverse_widths[axis][place[axis]]);
            }
            let rate = signal_rate(self.scheme, velocity, Lanes(c), inverse).0;
            let physical = nodes.density.simd_gt(zero)
                & nodes.internal_energy.simd_gt(zero)
                & c.simd_lt(infinite);
            let fluid = mask::<T, S>(simd, fluid, lane);
            signal = signal.max(fluid.select(physical.select(rate, infinite), zero));
            if gas.is_viscous() {
                let viscosity = Lanes(nodes.viscosity(simd, gas) * nodes.volume);
                let rate = diffusion_rate(gas, viscosity, inverse).0;
                diffusion = diffusion.max((fluid & physical).select(rate, zero));
            }
        }
        let diffusion = if gas.is_viscous() { diffusion.reduce_max().into() as f32 } else { 0.0 };
        Rates { signal: signal.reduce_max().into() as f32, diffusion }
    }
}

/// The largest rates on any rank. Only batches whose marks do not know theirs are read.
pub(crate) fn largest_rates<T: Scalar, const D: usize, const N: usize>(
    domain: &Domain,
    batches: &[Batch<T, N>],
) -> Rates {
    let (layout, survey, level) = (&domain.layout, Survey::<T, D>::new(domain), Level::new());
    let of_row = |row| {
        let [_, j, k] = layout.row_start(row);
        let (first, mut largest) = (layout.index([0, j, k]), Rates::default());
        for (column, mark) in domain.marks[first..][..layout.columns].iter().enumerate() {
            largest = largest.max(mark.rates().unwrap_or_else(|| {
                let (batch, fluid) =
                    (&batches[first + column], layout.lane_bits(column) & !mark.solid);
                let rates =
                    dispatch!(level, simd => survey.rates(simd, batch, [column, j, k], fluid));
                mark.set_rates(rates);
                rates
            }));
        }
        largest
    };
    let rows = (0..layout.row_count()).into_par_iter().with_min_len(1 + 2048 / layout.columns);
    let own = rows.map(of_row).reduce(Rates::default, Rates::max);
    let mut all = [own.signal.into(), own.diffusion.into()];
    domain.partition.ranks().max(&mut all);
    Rates { signal: all[0] as f32, diffusion: all[1] as f32 }
}

/// The first node that is not physical or, failing that, the first with the fastest signal.
pub(crate) fn worst_node<T: Scalar, const D: usize, const N: usize>(
    domain: &Domain,
    batches: &[Batch<T, N>],
) -> Breakdown {
    let (layout, grid, ranks) = (&domain.layout, domain.partition.grid(), domain.partition.ranks());
    let states = || {
        layout.block.nodes().filter_map(|node| {
            let (index, lane) = layout.find(node);
            let state = primitive::<D, N>(&domain.gas, read_lane(&batches[index], lane));
            (domain.marks[index].solid >> lane & 1 == 0).then(|| (grid.position(node), state))
        })
    };
    let flawed = states().find_map(|(position, state)| flaw_at(position, &state));
    Breakdown::first_on(ranks, flawed).unwrap_or_else(|| {
        let speeds = || {
            states()
                .map(|(at, state)| (at, state.velocity.length() + domain.gas.sound_speed(&state)))
        };
        let mut fastest = [speeds().map(|(_, speed)| speed).fold(0.0, f64::max)];
        ranks.max(&mut fastest);
        let runaway =
            |position| Breakdown { position, quantity: "signal speed", value: fastest[0] };
        let own = speeds().find(|&(_, speed)| speed == fastest[0]).map(|(at, _)| runaway(at));
        Breakdown::first_on(ranks, own).unwrap_or(runaway(grid.bounds()[0]))
    })
}
