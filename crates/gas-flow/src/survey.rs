//! Checks the gas, and finds how fast signals and diffusion cross its cells.

use fearless_simd::{Level, dispatch, prelude::*};
use gas_model::internal::{
    Gases, Parcel, capacity, diffusion_rate, greater_diffusivity, signal_rate,
};
use rayon::prelude::*;
use weno::LANES;
use weno::internal::{Vector, load, mask, splat};

use crate::error::flaw_at;
use crate::field::{Batches, Field, Scalar, Whole, bulk};
use crate::flow::Domain;
use crate::layout::Place;
use crate::marks::Rates;
use crate::nodes::{Lanes, Nodes};
use crate::{Breakdown, Precision, Scheme};

/// The cells' inverse widths, in the precision of the gas.
pub(crate) struct Survey<T, const D: usize> {
    gases: Gases,
    scheme: Scheme,
    level: Level,
    /// Along each axis of the block; padded to whole batches along x.
    pub(crate) inverse_widths: [Vec<T>; 3],
}

impl<T: Scalar, const D: usize> Survey<T, D> {
    pub(crate) fn new(domain: &Domain) -> Self {
        let inverse_widths =
            [0, 1, 2].map(|axis| domain.along(axis, 0, |line, i| line.width(i).recip()));
        Self { gases: domain.gases, level: Level::new(), scheme: domain.scheme, inverse_widths }
    }

    /// The rates of the lanes of a batch that `fluid` has a bit for.
    #[inline(always)]
    pub(crate) fn rates<S: Simd, const N: usize>(
        &self,
        simd: S,
        batch: &Whole<T>,
        place: Place,
        fluid: u16,
    ) -> Rates {
        match batch.len() > N {
            true => self.rates_of_mixture(batch, N, place, fluid),
            false => self.rates_with(simd, bulk::<T, N>(batch), &[], place, fluid),
        }
    }

    #[inline(never)]
    fn rates_of_mixture(&self, batch: &Whole<T>, bulk: usize, place: Place, fluid: u16) -> Rates {
        dispatch!(self.level, simd => self.rates_with(simd, batch, &batch[bulk..], place, fluid))
    }

    #[inline(always)]
    fn rates_with<S: Simd>(
        &self,
        simd: S,
        batch: &Whole<T>,
        constituents: &Whole<T>,
        place: Place,
        fluid: u16,
    ) -> Rates {
        let gas = &self.gases.ambient;
        let (zero, infinite) = (splat::<T, S>(simd, 0.0), splat::<T, S>(simd, f64::INFINITY));
        let (mut signal, mut diffusion) = (zero, zero);
        for lane in (0..LANES).step_by(Vector::<T, S>::LEN) {
            let nodes = Nodes::<T, S, D>::load(simd, batch, lane);
            let mut physical = nodes.density.simd_gt(zero) & nodes.internal_energy.simd_gt(zero);
            let mut stiffness = splat::<T, S>(simd, gas.gamma * (gas.gamma - 1.0));
            if let [excess, masses @ ..] = constituents {
                let capacity = load(simd, excess, lane) + T::from_f64(capacity(gas));
                stiffness = (capacity + T::from_f64(1.0)) / (capacity * capacity);
                let precision = if T::IS_DOUBLE { Precision::F64 } else { Precision::F32 };
                let (least, mut rest) =
                    (nodes.density * T::from_f64(precision.least_fraction()), nodes.density);
                for mass in masses {
                    physical &= load(simd, mass, lane).simd_ge(least);
                    rest -= load(simd, mass, lane);
                }
                physical &= rest.simd_ge(least) & capacity.simd_gt(zero);
            }
            let c = (nodes.internal_energy * stiffness).sqrt();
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
            physical &= c.simd_lt(infinite);
            let fluid = mask::<T, S>(simd, fluid, lane);
            signal = signal.max(fluid.select(physical.select(rate, infinite), zero));
            if gas.is_viscous() {
                let (factor, diffusivity) = if constituents.is_empty() {
                    (greater_diffusivity(gas), nodes.viscosity(simd, gas) * nodes.volume)
                } else {
                    let mixed = nodes.transport(simd, &self.gases, constituents, lane);
                    let of_compression = mixed.viscosity * nodes.volume * T::from_f64(4.0 / 3.0);
                    (1.0, of_compression.max(mixed.conductivity / mixed.heat_capacity))
                };
                let rate = diffusion_rate(factor, Lanes(diffusivity), inverse).0;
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
    batches: Batches<T>,
) -> Rates {
    let (layout, survey, level) = (&domain.layout, Survey::<T, D>::new(domain), Level::new());
    let of_row = |row| {
        let [_, j, k] = layout.row_start(row);
        let (first, mut largest) = (layout.index([0, j, k]), Rates::default());
        for (column, mark) in domain.marks[first..][..layout.columns].iter().enumerate() {
            largest = largest.max(mark.rates().unwrap_or_else(|| {
                let (batch, fluid) =
                    (batches.get(first + column), layout.lane_bits(column) & !mark.solid);
                let rates =
                    dispatch!(level, simd => survey.rates::<_, N>(simd, batch, [column, j, k], fluid));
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
pub(crate) fn worst_node<T: Scalar, const N: usize>(domain: &Domain, field: &Field) -> Breakdown {
    let (layout, grid, ranks) = (&domain.layout, domain.partition.grid(), domain.partition.ranks());
    let parcels = || {
        layout.block.nodes().filter_map(|node| {
            let (index, lane) = layout.find(node);
            let parcel = field.read::<T, N>((index, lane)).parcel(&domain.gases);
            (domain.marks[index].solid >> lane & 1 == 0).then(|| (grid.position(node), parcel))
        })
    };
    let flawed =
        parcels().find_map(|(position, parcel)| flaw_at(position, &parcel, field.kind().0));
    Breakdown::first_on(ranks, flawed).unwrap_or_else(|| {
        let speed = |parcel: Parcel| {
            parcel.state.velocity.length() + domain.gases.of(&parcel).sound_speed(&parcel.state)
        };
        let speeds = || parcels().map(|(at, parcel)| (at, speed(parcel)));
        let mut fastest = [speeds().map(|(_, speed)| speed).fold(0.0, f64::max)];
        ranks.max(&mut fastest);
        let runaway =
            |position| Breakdown { position, quantity: "signal speed", value: fastest[0] };
        let own = speeds().find(|&(_, speed)| speed == fastest[0]).map(|(at, _)| runaway(at));
        Breakdown::first_on(ranks, own).unwrap_or(runaway(grid.bounds()[0]))
    })
}
