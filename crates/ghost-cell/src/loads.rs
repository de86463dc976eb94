//! Force and torque, from a closed quadrature of each body's surface.

use std::array::from_fn;

use gas_flow::{ExactSum, Flow, GasState, GasView, Imports};
use glam::DVec3;
use rayon::prelude::*;
use rigid::{Body, Load, SurfaceSample};

use crate::Immersed;
use crate::donors::Search;
use crate::gauge::Gauge;
use crate::ghosts::NODES_PER_TASK;
use crate::neighbourhood::{Foot, home, is_ours, share_inside};
use crate::skin::Skin;

/// Integrals over a surface, as shares of its area; lengths in radii, and the gas relative to the
/// last mean, in units of it.
#[derive(Clone, Copy, Default, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
struct Integrals {
    /// Wetted area, and pressure and density on it.
    wet: [ExactSum; 3],
    /// Force and torque on the wetted part.
    load: [ExactSum; 6],
    /// Force and torque of unit pressure on the dry part.
    dry: [ExactSum; 6],
}

impl Integrals {
    fn merged(mut self, other: Self) -> Self {
        let (sums, terms): (&mut [ExactSum; 15], &[ExactSum; 15]) =
            (bytemuck::cast_mut(&mut self), bytemuck::cast_ref(&other));
        sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum += *term);
        self
    }
}

#[inline]
fn add<const N: usize>(sums: &mut [ExactSum; N], terms: [f64; N]) {
    sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum += ExactSum::of(term));
}

impl Immersed {
    /// The gas's force on each body and its torque about the centre of mass, the same on all ranks.
    ///
    /// Where a body is dry, against another or beyond an edge, the mean pressure of its wetted part
    /// acts. So uniform pressure loads no body, whatever it touches.
    pub fn loads(&mut self, flow: &Flow, bodies: &[Body]) -> Vec<Load> {
        if bodies.is_empty() {
            return Vec::new();
        }
        let near = || self.skins.iter().zip(bodies).filter(|(skin, _)| skin.surroundings.is_some());
        let gauges = near().flat_map(|(skin, body)| {
            skin.samples.iter().filter_map(|sample| self.gauge(skin, body, sample)?.1)
        });
        let mut imports = Imports::new(&self.partition, gauges.flat_map(|gauge| gauge.nodes()));
        self.skins.iter_mut().zip(bodies).for_each(|(skin, body)| skin.state = body.state());

        let gas = flow.view().with(&mut imports);
        let integrate = |(skin, body)| self.integrate(gas, skin, body);
        let mut integrals: Vec<_> = self.skins.par_iter().zip(bodies).map(integrate).collect();
        self.partition.ranks().sum(bytemuck::cast_slice_mut(&mut integrals));
        self.skins
            .iter_mut()
            .zip(bodies)
            .zip(integrals)
            .map(|((skin, body), sums)| settle(skin, body, sums))
            .collect()
    }

    /// If the sample is this rank's, where it is now and, if it is wet, its gauge.
    #[inline]
    fn gauge(
        &self,
        skin: &Skin,
        body: &Body,
        sample: &SurfaceSample,
    ) -> Option<(Foot, Option<Gauge>)> {
        let point = body.to_world(sample.point);
        let centre = home(self.map.grid(), point);
        let foot = Foot {
            point,
            normal: body.rotation() * sample.normal,
            lever: point - body.center(),
            height: 0.0,
        };
        is_ours(&self.partition, centre)
            .then(|| (foot, Gauge::new(Search { map: &self.map, centre, fresh: &[] }, foot, skin)))
    }

    fn integrate(&self, gas: GasView, skin: &Skin, body: &Body) -> Integrals {
        let [per_area, per_radius, per_pressure] =
            [skin.area, body.shape().radius(), skin.mean.pressure].map(f64::recip);
        let over = |samples: &[SurfaceSample]| {
            let mut sums = Integrals::default();
            for sample in samples {
                let Some((foot, gauge)) = self.gauge(skin, body, sample) else { continue };
                let share = sample.area * per_area;
                let wrench = |share: f64, stress: DVec3| {
                    let parts = [share * stress, (share * per_radius) * foot.lever.cross(stress)];
                    from_fn(|i| parts[i / 3][i % 3])
                };
                let Some(reading) = gauge.map(|gauge| gauge.read(gas, skin)) else {
                    add(&mut sums.dry, wrench(share, -foot.normal));
                    continue;
                };
                let wet = share * share_inside(self.map.grid(), &foot);
                if wet < share {
                    add(&mut sums.dry, wrench(share - wet, -foot.normal));
                }
                let excess = (reading.wall.pressure - skin.mean.pressure) * per_pressure;
                add(
                    &mut sums.wet,
                    [1.0, excess, reading.wall.density / skin.mean.density - 1.0].map(|x| x * wet),
                );
                add(
                    &mut sums.load,
                    wrench(wet, reading.shear * per_pressure - excess * foot.normal),
                );
            }
            sums
        };
        let samples = if skin.surroundings.is_some() { &skin.samples[..] } else { &[] };
        samples.par_chunks(NODES_PER_TASK).map(over).reduce(Integrals::default, Integrals::merged)
    }
}

/// Turns a body's integrals into its load, and moves its mean gas on.
fn settle(skin: &mut Skin, body: &Body, sums: Integrals) -> Load {
    let [wet, pressure, density] = sums.wet.map(ExactSum::value);
    if wet == 0.0 {
        return Load::ZERO;
    }
    let (excess, unit) = (pressure / wet, skin.mean.pressure * skin.area);
    let part = |from: usize| {
        DVec3::from(from_fn(|i| sums.load[from + i].value() + excess * sums.dry[from + i].value()))
    };
    // The floor only guards the units against a fall by more than round-off can express.
    let scaled = |mean: f64, excess: f64| mean * (1.0 + excess).max(f64::EPSILON);
    skin.mean = GasState::new(
        scaled(skin.mean.density, density / wet),
        DVec3::ZERO,
        scaled(skin.mean.pressure, excess),
    );
    Load { force: unit * part(0), torque: unit * body.shape().radius() * part(3) }
}
