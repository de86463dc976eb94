//! Force and torque, from a closed quadrature of each body's surface.

use gas_flow::{Flow, GasState, GasView, Imports};
use glam::DVec3;
use rayon::prelude::*;
use rigid::{Body, Load};

use crate::Immersed;
use crate::clip::{Clipped, Side};
use crate::donors::Search;
use crate::dry::{Dry, Neighbour, Surroundings};
use crate::ghosts::NODES_PER_TASK;
use crate::integrals::{Gap, Integrals};
use crate::neighbourhood::Foot;
use crate::skin::Skin;
use crate::wall_probe::WallProbe;

/// A piece of surface that is this rank's.
struct Piece<'a> {
    /// Its share of the body's area.
    share: f64,
    clipped: Clipped,
    search: Search<'a>,
}

/// How a piece of surface in the domain meets the gas.
#[expect(clippy::large_enum_variant, reason = "each lives on the stack for one reading")]
pub(crate) enum Exposure {
    Wet(WallProbe),
    Dry(Dry),
}

impl Exposure {
    #[inline]
    pub(crate) fn of(among: Surroundings, search: Search, foot: Foot, skin: &Skin) -> Self {
        match WallProbe::new(search, foot, skin) {
            Some(probe) if !probe.is_cramped() => Self::Wet(probe),
            // A cramped probe reads gas from round the corner, which a sealed face does not feel.
            probe => match (among.in_gap(search, &foot), probe) {
                (Dry::Beside(_), Some(probe)) => Self::Wet(probe),
                (dry, _) => Self::Dry(dry),
            },
        }
    }
}

impl Immersed {
    /// The gas's force on each body and its torque about the centre of mass, the same on all ranks.
    ///
    /// Surface that lies flat on a wall or on another body is sealed, and bears the
    /// [ambient pressure](Self::set_ambient_pressure). So does that of a fixed body which an edge
    /// cuts off. Other surface with no gas over it, at a contact or where a body leaves through an
    /// open edge, bears the gas beside it. A body that is longer than a period is loaded over one.
    pub fn loads(&mut self, flow: &Flow, bodies: &[Body]) -> Vec<Load> {
        self.skins.iter_mut().zip(bodies).for_each(|(skin, body)| skin.state = body.state());
        let all: Vec<_> = (0..bodies.len()).collect();
        let integrals = self.integrals(flow, bodies, &all);
        let mut loads = Vec::with_capacity(bodies.len());
        for (index, (body, sums)) in bodies.iter().zip(&integrals).enumerate() {
            loads.push(self.load(flow.view(), index, body, sums));
            self.skins[index].remember(flow.view(), body, sums);
        }
        loads
    }

    /// The integrals over each of the `chosen` bodies. Collective.
    pub(crate) fn integrals(
        &self,
        flow: &Flow,
        bodies: &[Body],
        chosen: &[usize],
    ) -> Vec<Integrals> {
        if chosen.is_empty() {
            return Vec::new();
        }
        let probes = chosen.iter().flat_map(|&own| {
            let (skin, body) = (&self.skins[own], &bodies[own]);
            self.pieces(skin, body, 0..skin.samples_here())
                .filter(|piece| piece.clipped.inside > 0.0)
                .filter_map(|piece| WallProbe::new(piece.search, piece.clipped.foot, skin))
        });
        let mut imports = Imports::new(&self.partition, probes.flat_map(|probe| probe.nodes()));
        let gas = flow.view().with(&mut imports);
        let integrate = |&own: &usize| {
            let (among, count) =
                (Surroundings { gas, bodies, own }, self.skins[own].samples_here());
            let task = |first: usize| {
                let mut sums = Integrals::default();
                let numbers = first..count.min(first + NODES_PER_TASK);
                for piece in self.pieces(&self.skins[own], &bodies[own], numbers) {
                    self.add(&mut sums, among, &piece);
                }
                sums
            };
            let firsts = (0..count).into_par_iter().step_by(NODES_PER_TASK);
            firsts.map(task).reduce(Integrals::default, Integrals::merged)
        };
        let mut integrals: Vec<_> = chosen.par_iter().map(integrate).collect();
        Integrals::sum_over(self.partition.ranks(), &mut integrals);
        integrals
    }

    /// This rank's pieces among the samples with these `numbers`.
    #[inline]
    fn pieces<'a>(
        &'a self,
        skin: &'a Skin,
        body: &'a Body,
        numbers: std::ops::Range<usize>,
    ) -> impl Iterator<Item = Piece<'a>> {
        let grid = self.map.grid();
        let is_clipped = !numbers.is_empty() && Clipped::is_needed(grid, body);
        let corners = is_clipped.then(|| skin.quadrature.corners(body.shape()));
        numbers.filter_map(move |number| {
            let sample = &skin.quadrature.samples[number];
            let foot = Foot::at_sample(body, sample);
            let clipped = match corners {
                Some(corners) => Clipped::new(grid, body, foot, &corners[number]),
                None => Clipped::whole(foot),
            };
            let search = self.search(clipped.foot.point)?;
            Some(Piece { share: sample.area / skin.quadrature.area, clipped, search })
        })
    }

    #[inline]
    fn add(&self, sums: &mut Integrals, among: Surroundings, piece: &Piece) {
        let Piece { share, clipped: Clipped { foot, inside, beyond }, search } = *piece;
        let (skin, body) = (&self.skins[among.own], &among.bodies[among.own]);
        let (lever, push) = (foot.lever / body.shape().radius(), -share * foot.normal);
        let excess_of = |pressure: f64| (pressure - skin.mean.pressure) / skin.mean.pressure;
        let add_dry = |sums: &mut Integrals, dry: Dry, push: DVec3| match dry {
            Dry::Beside(neighbour) => sums.gap(neighbour).dry.add(lever, push),
            Dry::Sealed => match self.ambient_at(foot.point) {
                Some(ambient) => sums.whole.load.add(lever, excess_of(ambient) * push),
                None => sums.whole.rest.add(lever, push),
            },
        };
        if inside < 1.0 {
            // What an edge cuts off is replaced by its shadow on that edge.
            let mut rest = (1.0 - inside) * push;
            for side in Side::all(search.grid()).filter(|side| beyond[side.axis][side.end] > 0.0) {
                let shadow = beyond[side.axis][side.end] * push * DVec3::AXES[side.axis];
                add_dry(sums, among.beyond(side, &foot), shadow);
                rest -= shadow;
            }
            sums.whole.rest.add(lever, rest);
        }
        if inside == 0.0 {
            return;
        }
        let probe = match Exposure::of(among, search, foot, skin) {
            Exposure::Wet(probe) => probe,
            Exposure::Dry(dry) => return add_dry(sums, dry, inside * push),
        };
        let (area, reading) = (inside * share, probe.read(among.gas, skin));
        let excess = excess_of(reading.wall.pressure);
        sums.whole.wet.add(area, [excess, reading.wall.density / skin.mean.density - 1.0]);
        let stress = reading.shear / skin.mean.pressure - excess * foot.normal;
        sums.whole.load.add(lever, area * stress);
        let mut is_alone = true;
        among.beside(search, &foot, |neighbour| {
            sums.gap(neighbour).rim.add(area, [excess]);
            is_alone = false;
        });
        if is_alone && probe.is_cramped() {
            sums.gap(Neighbour::Body(among.own)).rim.add(area, [excess]);
        }
    }

    fn load(&self, gas: GasView, index: usize, body: &Body, sums: &Integrals) -> Load {
        let (skin, Some([mean, _])) = (&self.skins[index], sums.whole.wet.value()) else {
            return Load::ZERO;
        };
        let gaps = sums.gaps().map(|(neighbour, gap)| {
            let pressure = self.pressure_beside(gas, index, body, neighbour, Some(gap));
            (gap.dry, pressure.map_or(mean, |pressure| pressure / skin.mean.pressure - 1.0))
        });
        let [mut force, mut torque] = sums.whole.load.value();
        for (wrench, excess) in gaps.chain([(sums.whole.rest, mean)]) {
            let [unit_force, unit_torque] = wrench.value();
            (force, torque) = (force + excess * unit_force, torque + excess * unit_torque);
        }
        let unit = skin.mean.pressure * skin.quadrature.area;
        Load { force: unit * force, torque: unit * body.shape().radius() * torque }
    }

    /// The pressure on dry surface in the `gap` to `neighbour`; `None` if the mean must do.
    ///
    /// A body that plugs an open edge has no gas beside it. It goes on bearing the last that it
    /// had there or, if it began so, the ambient pressure.
    pub(crate) fn pressure_beside(
        &self,
        gas: GasView,
        index: usize,
        body: &Body,
        neighbour: Neighbour,
        gap: Option<&Gap>,
    ) -> Option<f64> {
        let skin = &self.skins[index];
        gap.and_then(|gap| skin.rim_pressure(gap)).or_else(|| match neighbour {
            Neighbour::Edge(Side { axis, end }) if !gas.is_wall(axis, end) => {
                let [low, high] = self.map.grid().bounds();
                let mut point = body.center().clamp(low, high);
                point[axis] = [low, high][end][axis];
                skin.edge_pressures[axis][end].or_else(|| self.ambient_at(point))
            }
            _ => None,
        })
    }

    /// A formula may have no value beyond the domain, or in a body.
    pub(crate) fn ambient_at(&self, point: DVec3) -> Option<f64> {
        let (ambient, [low, high]) = (self.ambient.as_ref()?, self.map.grid().bounds());
        let pressures = [point, point.clamp(low, high)].into_iter().map(&**ambient);
        pressures.into_iter().find(|pressure| (0.0..f64::INFINITY).contains(pressure))
    }
}

impl Skin {
    /// The mean pressure on the wet surface around `gap`, if there is any.
    fn rim_pressure(&self, gap: &Gap) -> Option<f64> {
        let [excess] = gap.rim.value()?;
        Some(self.mean.pressure * (1.0 + excess))
    }

    /// Moves the mean gas on, and the pressures at the open edges.
    fn remember(&mut self, gas: GasView, body: &Body, sums: &Integrals) {
        let Some([pressure, density]) = sums.whole.wet.value() else { return };
        let moves = !matches!(body.motion(), rigid::Motion::Fixed);
        for (neighbour, gap) in sums.gaps() {
            let Neighbour::Edge(side) = neighbour else { continue };
            let beside = self.rim_pressure(gap);
            if beside.is_some() && moves && !gas.is_wall(side.axis, side.end) {
                self.edge_pressures[side.axis][side.end] = beside;
            }
        }
        // The floor only guards the units against a fall by more than round-off can express.
        let scaled = |mean: f64, excess: f64| mean * (1.0 + excess).max(f64::EPSILON);
        self.mean = GasState::new(
            scaled(self.mean.density, density),
            DVec3::ZERO,
            scaled(self.mean.pressure, pressure),
        );
    }
}
