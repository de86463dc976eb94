//! Half a step of the gas, solved together with the free bodies' velocities.
//!
//! A wall that changes its speed meets a pressure of ρc times the change. A body that is lighter than
//! the gas which sound crosses in a step would overshoot on that. So its velocity is first predicted
//! with this impedance taken implicitly, and the sweeps run with that. What their impulse differs by
//! is shared between the body and the gas likewise. The body gets exactly what the gas loses.

use std::time::{Duration, Instant};

use gas_flow::internal::Half;
use gas_flow::{Breakdown, Flow, GasState, GasView, Tally};
use glam::DVec3;
use rayon::prelude::*;
use rigid::{Body, Load, Velocities};

use crate::band::{Impulse, motions, typical_values};
use crate::gradient::extrapolated;
use crate::lists::tabulate;
use crate::mesh::Wall;
use crate::mixture::VOLUME;
use crate::stage::Stages;
use crate::sums::sum_each;
use crate::values::{Conserved, DENSITY, ENERGY, PRESSURE, Primitive, Values};
use crate::walls::Walls;
use crate::wrench::{Six, Symmetric};

/// The least firmness that a spring is reckoned with.
const SOFTEST: f64 = 1e-3;

/// Nothing resists a foil that slides in its own plane, so the errors in its load would fling it. A
/// body is held to at least the inertia of this share of the gas that sound crosses on its surface.
const LEAST_INERTIA: f64 = 0.1;

/// How a body would move in half a step without the gas.
#[derive(Clone, Copy, Debug, Default)]
pub struct Drive {
    /// At the start of that half.
    pub velocities: Velocities,
    /// Their change per unit time.
    pub acceleration: Velocities,
    /// The factor on the gas's load that moves it: 0 unless it is free.
    pub feels: f64,
}

/// What half a step has done.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct HalfStep {
    /// The gas's mean force on each body, and its torque about the centre of mass.
    pub loads: Vec<Load>,
    /// After the second half, the loads that the gas at the walls has at its end.
    pub readings: Vec<Load>,
    /// Its `ghost_time` is the time that the cells at the walls took in the stages.
    pub tally: Tally,
    /// The time that the rest took, outside the stages.
    pub coupling_time: Duration,
}

/// A body in half a step.
struct Mover {
    radius: f64,
    velocity: Six,
    /// The change of that in the whole half, without the gas.
    drift: Six,
    /// As the gas feels it; `None` unless it answers the gas.
    inertia: Option<Symmetric>,
    /// By what factor that is more than its own, for gas beyond an edge that moves with it.
    ballast: f64,
    /// The least force per area and speed with which the gas resists a wall in any direction.
    least_drag: f64,
    /// The load on its dry surface.
    dry: Six,
    /// From `velocity` to the walls' in the sweeps, and to the one that is expected at the end.
    to_middle: Six,
    to_end: Six,
}

impl Mover {
    fn predict(&mut self, load: Six, impedance: Symmetric, dt: f64) {
        let Some(inertia) = self.inertia else { return };
        let push = 0.5 * (dt * (load + self.dry) + inertia.times(self.drift));
        self.to_middle = (inertia + 0.5 * dt * impedance).solve(push);
        // A heavy body goes on gaining speed. A light one has already found its balance.
        let stiffness = 1.5 * dt * impedance.linear_trace() / inertia.linear_trace();
        self.to_end = (1.0 + (1.0 + stiffness * stiffness).recip()) * self.to_middle;
    }

    /// What the velocity at the end differs by, after the sweeps' `impulse`.
    fn correction(&self, impulse: Six, impedance: Symmetric, dt: f64) -> Six {
        self.inertia.map_or(Six::ZERO, |inertia| {
            let unspent = impulse + dt * self.dry + inertia.times(self.drift - self.to_end);
            (inertia + dt * impedance).solve(unspent)
        })
    }
}

impl<const N: usize> Walls<N> {
    /// Takes one `half` of a step, which lasts `dt`, with one of `drives` for each body.
    pub(crate) fn advance_half(
        &mut self,
        flow: &mut Flow,
        bodies: &[Body],
        drives: &[Drive],
        half: Half,
        dt: f64,
    ) -> Result<HalfStep, Breakdown> {
        let began = Instant::now();
        self.band.motions = motions(drives.iter().map(|drive| drive.velocities));
        self.band.refresh(&self.physics, flow.view());
        self.band.stock.impulses.fill(Impulse::default());
        let dry = self.dry_loads(flow.view(), bodies);
        let mut movers = tabulate(bodies.len(), |body| {
            self.mover(body, &bodies[body], &drives[body], dry[body], dt)
        });
        let answers: Vec<_> = movers.iter().map(|mover| mover.inertia.is_some()).collect();
        if answers.contains(&true) {
            self.band.find_widening();
            let (loads, impedances) = (self.wet_loads(&answers, dt), self.impedances(&movers, dt));
            movers
                .par_iter_mut()
                .enumerate()
                .for_each(|(at, mover)| mover.predict(loads[at], impedances[at], dt));
        }
        self.band.motions = motions(
            movers.iter().map(|mover| (mover.velocity + mover.to_middle).velocities(mover.radius)),
        );
        self.band.find_widening();

        let (before_stages, mut stages) =
            (began.elapsed(), Stages::new(&mut self.band, &self.physics));
        let mut tally = flow.advance_half(half, dt, &mut stages)?;
        tally.ghost_time = stages.elapsed;

        let began = Instant::now();
        let impulses = self.correct(&movers, &answers, dt);
        let load = |(mover, wet): (&Mover, Six)| {
            (mover.ballast.recip() * (wet + mover.dry)).load(mover.radius)
        };
        let mut readings = Vec::new();
        if half == Half::Second {
            self.arrive(flow);
            let wet = self.wet_loads(&vec![true; bodies.len()], dt);
            readings.extend(movers.iter().zip(wet).map(load));
        }
        let means = impulses.into_iter().map(|impulse| dt.recip() * impulse);
        let loads = movers.iter().zip(means).map(load).collect();
        Ok(HalfStep { loads, readings, tally, coupling_time: before_stages + began.elapsed() })
    }

    fn mover(&self, index: usize, body: &Body, drive: &Drive, dry: Six, dt: f64) -> Mover {
        let (outline, memory) = (&self.outlines[index], &self.memories[index]);
        let drift = dt * Six::of_velocities(drive.acceleration, outline.radius);
        let gamma = self.physics.gases.gamma(memory.composition.excess_capacity);
        let least = LEAST_INERTIA * memory.mean.density * memory.mean.sound_speed(gamma);
        let is_revolved = self.band.mesh.grid().symmetry().is_some();
        let area = if is_revolved { self.area(index) } else { body.shape().area() };
        let own = body.mass() / (drive.feels * area * dt);
        // What has left through an edge has no gas on the grid to lean on.
        let is_leaving = memory.edge_pressures.as_flattened().iter().any(Option::is_some);
        let ballast = if is_leaving { (least / own).max(1.0) } else { 1.0 };
        Mover {
            radius: outline.radius,
            velocity: Six::of_velocities(drive.velocities, outline.radius),
            inertia: (drive.feels > 0.0)
                .then(|| ballast / drive.feels * Symmetric::inertia_of(body)),
            least_drag: if outline.is_ball { 0.0 } else { least - own },
            to_middle: 0.5 * drift,
            to_end: drift,
            ballast,
            drift,
            dry,
        }
    }

    /// The loads of a band that has just been refreshed.
    pub(crate) fn present_loads(&mut self, gas: GasView, bodies: &[Body]) -> Vec<Load> {
        self.find_means();
        let (wet, dry) =
            (self.wet_loads(&vec![true; bodies.len()], 0.0), self.dry_loads(gas, bodies));
        (0..bodies.len())
            .map(|body| (wet[body] + dry[body]).load(self.outlines[body].radius))
            .collect()
    }

    /// Gives the gas its share of each body's correction, and returns the impulses that are left.
    fn correct(&mut self, movers: &[Mover], answers: &[bool], dt: f64) -> Vec<Six> {
        let unit = self.physics.typical.pressure * dt;
        let mut impulses = self.over_walls(
            |_| true,
            Values([unit; 6]),
            |number, wall| {
                let Impulse { of_pressure, of_friction } = self.band.stock.impulses[number];
                self.wrench(wall, of_pressure, of_friction)
            },
        );
        let heat_capacities = self.find_means();
        if !answers.contains(&true) {
            return impulses;
        }
        let impedances = self.impedances(movers, dt);
        let corrections = tabulate(movers.len(), |body| {
            movers[body].correction(impulses[body], impedances[body], dt)
        });
        let mut heats = vec![0.0; movers.len()];
        for (body, mover) in movers
            .iter()
            .enumerate()
            .filter(|&(body, _)| answers[body] && heat_capacities[body] > 0.0)
        {
            impulses[body] -= dt * impedances[body].times(corrections[body]);
            // The gas has worked at the walls' velocity, but the body gains energy at its own mean.
            let lead = mover.to_middle - 0.5 * (mover.to_end + corrections[body]);
            heats[body] = impulses[body].dot(lead) / heat_capacities[body];
        }
        let mesh = &self.band.mesh;
        let returned = tabulate(mesh.fragments(), |fragment| {
            let mut gain = Conserved::ZERO;
            for wall in mesh
                .walls_of(fragment)
                .iter()
                .filter(|wall| answers.get(wall.owner as usize) == Some(&true))
            {
                let (body, mover) = (wall.owner as usize, &movers[wall.owner as usize]);
                self.for_each_response(mover, wall, dt, |arm, impedance| {
                    let impulse = dt * impedance * arm.dot(corrections[body]) * arm;
                    gain += Values::new(
                        0.0,
                        impulse.three(0),
                        impulse.dot(mover.velocity + mover.to_middle),
                    );
                });
                gain[ENERGY] += heats[body] * self.heat_capacity(wall, self.gas_at(wall));
            }
            gain
        });
        self.band.stock.held.iter_mut().zip(returned).for_each(|(held, gain)| *held += gain);
        impulses
    }

    /// For each body that is `wanted`, the sum of `term` over its walls. `unit` is that for each area.
    pub(crate) fn over_walls<const M: usize>(
        &self,
        wanted: impl Fn(usize) -> bool + Sync + Send,
        unit: Values<M>,
        term: impl Fn(usize, &Wall) -> Values<M> + Sync,
    ) -> Vec<Values<M>> {
        let mesh = &self.band.mesh;
        let lists = mesh
            .own_walls
            .par_iter()
            .enumerate()
            .map(|(body, walls)| if wanted(body) { &walls[..] } else { &[] });
        sum_each(mesh.partition.ranks(), lists, mesh.typical_area() * unit, |number| {
            term(number, &mesh.walls[number])
        })
    }

    #[inline(always)]
    fn wrench(&self, wall: &Wall, of_pressure: DVec3, of_friction: DVec3) -> Six {
        let torque = wall.normal.dot(of_pressure) * wall.moment + wall.lever.cross(of_friction);
        let torque = torque / self.outlines[wall.owner as usize].radius;
        self.band.mesh.net_load(Six::pair(of_pressure + of_friction, torque))
    }

    #[inline(always)]
    pub(crate) fn gas_at(&self, wall: &Wall) -> Primitive<N> {
        self.band.stock.states[wall.fragment as usize].primitive(&self.physics)
    }

    /// What the gas would do in `dt` to the wet surface of the bodies that are `wanted`. Slopes and
    /// friction are those of the last refresh.
    fn wet_loads(&self, wanted: &[bool], dt: f64) -> Vec<Six> {
        let (band, physics) = (&self.band, &self.physics);
        self.over_walls(
            |body| wanted[body],
            Values([self.physics.typical.pressure; 6]),
            |_, wall| {
                let change = band.gradients[wall.fragment as usize].over(wall.offset);
                let gas = extrapolated(physics, self.gas_at(wall), change);
                let pressure = band.wall_pressure(physics, wall, gas, dt);
                let (friction, _) = band
                    .wall_layer(&self.physics, wall, dt)
                    .fluxes(&band.motions, |cell| band.linear_gas(cell));
                wall.area * self.wrench(wall, pressure * wall.normal, friction)
            },
        )
    }

    /// By how much the load on each body that answers the gas falls with its velocity.
    fn impedances(&self, movers: &[Mover], dt: f64) -> Vec<Symmetric> {
        let GasState { density, pressure, .. } = self.physics.typical;
        self.over_walls(
            |body| movers[body].inertia.is_some(),
            Values([(density * pressure).sqrt(); 21]),
            |_, wall| {
                let mut sum = Symmetric::ZERO;
                self.for_each_response(&movers[wall.owner as usize], wall, dt, |arm, impedance| {
                    sum += impedance * arm.squared()
                });
                sum
            },
        )
    }

    /// Visits each direction in which the gas resists `wall`, with the force per speed.
    #[inline(always)]
    fn for_each_response(
        &self,
        mover: &Mover,
        wall: &Wall,
        dt: f64,
        mut visit: impl FnMut(Six, f64),
    ) {
        let (band, gas) = (&self.band, self.gas_at(wall));
        let (gamma, approach) = (gas.gamma(&self.physics), band.approach(wall, gas));
        let c = gas.sound_speed(&self.physics);
        let firmness = band.firmness(wall.fragment as usize, c + approach.abs(), dt);
        // A shock stiffens the gas. In a gap, the spring adds to what is left of the impedance.
        let speed = c + (gamma + 1.0) * approach.max(0.0);
        let impedance = gas[DENSITY] * speed * (firmness + firmness.max(SOFTEST).recip() - 1.0);
        visit(self.wrench(wall, wall.normal, DVec3::ZERO), wall.area * impedance);
        let drag = band.wall_layer(&self.physics, wall, dt).drag.max(mover.least_drag);
        for axis in (0..band.mesh.grid().dimensions()).filter(|_| drag > 0.0) {
            visit(self.wrench(wall, DVec3::ZERO, DVec3::AXES[axis]), wall.area * drag);
        }
    }

    /// A measure of the internal energy of the `gas` before `wall`.
    #[inline(always)]
    fn heat_capacity(&self, wall: &Wall, gas: Primitive<N>) -> f64 {
        let depth = self.band.depths[wall.fragment as usize];
        wall.area * gas[PRESSURE] * (depth / self.band.mesh.grid().min_width()).min(1.0)
    }

    /// Sets each body's mean gas, and returns its sum of [`Self::heat_capacity`].
    fn find_means(&mut self) -> Vec<f64> {
        let GasState { density, pressure, .. } = self.physics.typical;
        let sums = self.over_walls(
            |_| true,
            Values([density, pressure, pressure]),
            |_, wall| {
                let gas = self.gas_at(wall);
                Values([
                    wall.area * gas[DENSITY],
                    wall.area * gas[PRESSURE],
                    self.heat_capacity(wall, gas),
                ])
            },
        );
        for ((memory, sums), area) in self.memories.iter_mut().zip(&sums).zip(&self.dry.wet_areas) {
            if sums[0] > 0.0 && sums[1] > 0.0 && *area > 0.0 {
                memory.mean = GasState::new(sums[0] / area, DVec3::ZERO, sums[1] / area);
            }
        }
        if Values::<N>::IS_MIXED {
            let state = |_, wall: &Wall| wall.area * self.band.stock.states[wall.fragment as usize];
            let sums = self.over_walls(|_| true, typical_values(&self.physics), state);
            for (memory, sum) in self
                .memories
                .iter_mut()
                .zip(sums)
                .filter(|(_, sum)| sum[DENSITY] > 0.0 && sum[VOLUME] > 0.0)
            {
                memory.composition = (sum[VOLUME].recip() * sum).composition();
            }
        }
        sums.iter().map(|sums| sums[2]).collect()
    }
}
