//! The gas at chosen points, on and off the walls.

use gas_flow::internal::{Composition, Parcel};
use gas_flow::{Flow, GasState, GasView, Imports};
use glam::DVec3;
use phi_map::{Block, Node};
use rayon::prelude::*;
use rigid::Body;

use crate::Immersed;
use crate::clip::Side;
use crate::donors::{Donors, Search};
use crate::dry::{Dry, Surroundings};
use crate::ghosts::NODES_PER_TASK;
use crate::loads::Exposure;
use crate::neighbourhood::{Foot, home, is_ours, is_outside};
use crate::wall_probe::{Reading, WallProbe};

/// How deep in a body, in spacings, a point still counts as on its surface.
const SURFACE_DEPTH: f64 = 0.01;

/// What the gas does to a point of a wall, per area.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct WallStress {
    /// The pressure.
    pub pressure: f64,
    /// The viscous force along the wall.
    pub shear: DVec3,
}

#[expect(clippy::large_enum_variant, reason = "each lives on the stack for one reading")]
enum Sensor {
    InGas(Donors),
    AtWall(usize, WallProbe),
    /// The pressure on dry wall.
    Known(f64),
}

impl Immersed {
    /// The gas at each point, the same on all ranks: interpolated, with the wall's values on a
    /// surface. `None` in a body and outside the domain.
    pub fn probe(&self, flow: &Flow, bodies: &[Body], points: &[DVec3]) -> Vec<Option<GasState>> {
        let sensor = |index: usize| {
            self.search(points[index]).and_then(|search| self.sensor(search, bodies, points[index]))
        };
        let read = |gas: GasView, sensor: &Sensor| {
            let state = match sensor {
                Sensor::InGas(donors) => donors.read(gas)?,
                Sensor::Known(_) => return None,
                Sensor::AtWall(body, probe) => {
                    let reading = probe.read(gas, &self.skins[*body]);
                    reading.wall.shifted(
                        if probe.foot.height > 0.0 {
                            (probe.foot.height / probe.heights[0]).min(1.0)
                        } else {
                            0.0
                        },
                        reading.wall,
                        reading.above,
                    )
                }
            };
            Some([
                state.density,
                state.velocity.x,
                state.velocity.y,
                state.velocity.z,
                state.pressure,
            ])
        };
        let state = |[density, u, v, w, pressure]: [f64; 5]| {
            GasState::new(density, DVec3::new(u, v, w), pressure)
        };
        self.measure(flow, points.len(), &sensor, &read)
            .into_iter()
            .map(|values| values.map(state))
            .collect()
    }

    /// Likewise, with what the gas is made of. Several gases must have no bodies among them.
    #[doc(hidden)]
    pub fn probe_parcels(
        &self,
        flow: &Flow,
        bodies: &[Body],
        points: &[DVec3],
    ) -> Vec<Option<Parcel>> {
        let states = self.probe(flow, bodies, points).into_iter();
        if flow.view().gases().others().is_empty() {
            return states.map(|state| state.map(Parcel::from)).collect();
        }
        let sensor = |index: usize| self.sensor(self.search(points[index])?, bodies, points[index]);
        let read = |gas: GasView, sensor: &Sensor| match sensor {
            Sensor::InGas(Donors::Cell { nodes, offset }) => {
                Some(gas.interpolate_parcel(*nodes, *offset)?.composition.constituents(1.0))
            }
            _ => None,
        };
        let parcel = |(state, read): (Option<GasState>, Option<_>)| {
            Some(Parcel { state: state?, composition: Composition::of(read?, 1.0) })
        };
        states.zip(self.measure(flow, points.len(), &sensor, &read)).map(parcel).collect()
    }

    /// The stress where each of `places`, a body's index and a point, is nearest to that body's
    /// surface; the same on all ranks. Dry wall has the pressure that [`Self::loads`] gives it.
    pub fn wall_stress(
        &self,
        flow: &Flow,
        bodies: &[Body],
        places: &[(usize, DVec3)],
    ) -> Vec<WallStress> {
        let mut chosen: Vec<_> = places.iter().map(|&(body, _)| body).collect();
        chosen.sort_unstable();
        chosen.dedup();
        let (integrals, gas) = (self.integrals(flow, bodies, &chosen), flow.view());
        let sensor = |index: usize| {
            let (own, point) = places[index];
            let (search, among) = (self.search(point)?, Surroundings { gas, bodies, own });
            let foot = Foot::of(search.grid(), &bodies[own], point);
            let exposure = match Side::passed_by(search.grid(), foot.point) {
                Some(side) => Exposure::Dry(among.beyond(side, &foot)),
                None => Exposure::of(among, search, foot, &self.skins[own]),
            };
            match exposure {
                Exposure::Wet(probe) => Some(Sensor::AtWall(own, probe)),
                Exposure::Dry(Dry::Sealed) => self.ambient_at(foot.point).map(Sensor::Known),
                Exposure::Dry(Dry::Beside(neighbour)) => {
                    let sums = &integrals[chosen.partition_point(|&body| body < own)];
                    let gap = sums.gaps().find(|gap| gap.0 == neighbour).map(|gap| gap.1);
                    self.pressure_beside(gas, own, &bodies[own], neighbour, gap).map(Sensor::Known)
                }
            }
        };
        let read = |gas: GasView, sensor: &Sensor| match sensor {
            Sensor::AtWall(body, probe) => {
                let Reading { wall, shear, .. } = probe.read(gas, &self.skins[*body]);
                Some([wall.pressure, shear.x, shear.y, shear.z, 0.0])
            }
            Sensor::Known(pressure) => Some([*pressure, 0.0, 0.0, 0.0, 0.0]),
            Sensor::InGas(_) => None,
        };
        let stress = |(values, &(body, _)): (Option<[f64; 5]>, &(usize, DVec3))| {
            let [pressure, x, y, z, _] =
                values.unwrap_or([self.skins[body].mean.pressure, 0.0, 0.0, 0.0, 0.0]);
            WallStress { pressure, shear: DVec3::new(x, y, z) }
        };
        self.measure(flow, places.len(), &sensor, &read)
            .into_iter()
            .zip(places)
            .map(stress)
            .collect()
    }

    /// A search around `point`, if it is this rank's.
    #[inline]
    pub(crate) fn search(&self, point: DVec3) -> Option<Search<'_>> {
        let centre = home(self.map.grid(), point);
        is_ours(&self.partition, centre).then_some(Search { map: &self.map, centre, fresh: &[] })
    }

    fn sensor(&self, search: Search, bodies: &[Body], point: DVec3) -> Option<Sensor> {
        let grid = search.grid();
        if is_outside(grid, point) {
            return None;
        }
        let start = home(grid, point);
        let cell = Block { start, end: start.map(|index| index + 1) }.grown(1, grid.dimensions());
        let cell = cell
            .intersection(&Block { start, end: cell.end })
            .nodes()
            .filter_map(|node| grid.wrap(node));
        let solids = cell.filter_map(|node: Node| (self.map.domain(node) as usize).checked_sub(1));
        let feet = solids.map(|body| (body, Foot::of(grid, &bodies[body], point)));
        match feet.min_by(|a, b| a.1.height.total_cmp(&b.1.height)) {
            None => search
                .cell(point)
                .or_else(|| Some(search.scattered(point, point, DVec3::ZERO)?.0))
                .map(Sensor::InGas),
            Some((_, foot)) if foot.height < -SURFACE_DEPTH * search.clearance(foot.normal) => None,
            Some((body, foot)) => {
                Some(Sensor::AtWall(body, WallProbe::new(search, foot, &self.skins[body])?))
            }
        }
    }

    /// Lets each rank read the sensors that are its own, and gives all ranks all the values.
    fn measure(
        &self,
        flow: &Flow,
        count: usize,
        sensor: &(dyn Fn(usize) -> Option<Sensor> + Sync),
        read: &(dyn Fn(GasView, &Sensor) -> Option<[f64; 5]> + Sync),
    ) -> Vec<Option<[f64; 5]>> {
        let mut values = vec![None; count];
        if count == 0 {
            return values;
        }
        let nodes = (0..count).filter_map(sensor).flat_map(|sensor| match sensor {
            Sensor::InGas(donors) => donors.nodes().collect(),
            Sensor::AtWall(_, probe) => probe.nodes(),
            Sensor::Known(_) => Vec::new(),
        });
        let mut imports = Imports::new(&self.partition, nodes);
        let gas = flow.view().with(&mut imports);
        let row = |index: usize| {
            read(gas, &sensor(index)?).map(|[a, b, c, d, e]| [index as f64, a, b, c, d, e])
        };
        let own: Vec<_> =
            (0..count).into_par_iter().with_min_len(NODES_PER_TASK).filter_map(row).collect();
        let all = self.partition.ranks().all_gather(bytemuck::cast_slice(&own)).concat();
        for [index, row @ ..] in bytemuck::pod_collect_to_vec::<_, [f64; 6]>(&all) {
            values[index as usize] = Some(row);
        }
        values
    }
}
