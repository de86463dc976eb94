//! The coupled step among walls that cut cells.

use cut_walls::internal::{CutError, Drive, HalfStep};
use gas_flow::internal::Half;
use glam::DVec3;
use rigid::{Body, Load, Motion, Velocities};

use super::statistics::timed;
use super::step_loads::StepLoads;
use super::walls::Walls;
use super::{Breakdown, Simulation};

/// A support that gives way flings its body by the velocity that it was to take off. So it is relied
/// on for at most this Mach number in half a step, which only a very light body reaches.
const STRONGEST_SUPPORT: f64 = 0.3;

impl Simulation {
    /// Half a step of the gas among the old walls, the bodies' whole motion under its loads, and the
    /// other half among the new walls. Returns whether a sweep was tried again.
    pub(super) fn step_with_cut_cells(&mut self, start: f64, half: f64) -> Result<bool, Breakdown> {
        let (middle, velocities) = (start + half, self.velocities());
        if self.steps == 0 {
            self.find_first_supports(&velocities, half);
        }
        let first = self.advance_half(Half::First, &velocities, start, half)?;
        let forcing = self.felt_loads(&first.loads, start, half);
        self.move_bodies(start, half, &forcing)?;
        let velocities = self.velocities();
        self.move_bodies(middle, half, &forcing)?;
        let supports = self.supports(self.bodies(), &velocities, &forcing, half);
        let velocities = self.after_impacts(&forcing, &supports, half);
        self.set_supports(&supports);
        self.follow_bodies()?;
        let second = self.advance_half(Half::Second, &velocities, middle, half)?;
        let mut correction = self.felt_loads(&second.loads, middle, half);
        correction.iter_mut().zip(forcing).for_each(|(load, guess)| *load = *load - guess);
        self.world.kick(&correction, half);
        let mean = |(a, b): (Load, Load)| Load {
            force: a.force.midpoint(b.force),
            torque: a.torque.midpoint(b.torque),
        };
        let means = first.loads.into_iter().zip(second.loads).map(mean).collect();
        if let Walls::CutCell(cut) = &mut self.walls {
            let latest = StepLoads { means, duration: 2.0 * half };
            self.loads = latest.at_end(&cut.last_step, &second.readings);
            cut.last_step = latest;
        }
        Ok(first.tally.retried_sweeps + second.tally.retried_sweeps > 0)
    }

    /// No step has yet shown which bodies rest on others, so a copy of them takes half of one.
    fn find_first_supports(&mut self, velocities: &[Velocities], half: f64) {
        let (forcing, mut trial) = (self.forcing(self.time, half), self.world.clone());
        trial.advance(self.time, half, &forcing);
        self.set_supports(&self.supports(trial.bodies(), velocities, &forcing, half));
    }

    /// The accelerations that lasting contacts have given the `bodies`, which `forcing` and gravity
    /// have taken on from the velocities `before` in the time `dt`.
    fn supports(
        &self,
        bodies: &[Body],
        before: &[Velocities],
        forcing: &[Load],
        dt: f64,
    ) -> Vec<Velocities> {
        let support = |(index, body): (usize, &Body)| {
            let (free, now) =
                (unhindered(body, forcing[index], self.rules.gravity), body.velocities());
            let (linear, angular) = (
                (now.linear - before[index].linear) / dt,
                (now.angular - before[index].angular) / dt,
            );
            let size = |linear: DVec3, angular: DVec3| {
                (linear.length_squared()
                    + angular.dot(body.inertia() * angular) * body.inverse_mass())
                .sqrt()
            };
            // A contact that holds a body up lasts, and an impact does not.
            if !(body.motion().is_dynamic()
                && size(linear, angular) < size(free.linear, free.angular))
            {
                return Velocities::default();
            }
            let (linear, angular) = (linear - free.linear, angular - free.angular);
            let most = STRONGEST_SUPPORT
                * self.flow.view().gas().sound_speed(&self.walls.mean_gas(index))
                / dt;
            let share = (most / size(linear, angular)).min(1.0);
            Velocities { linear: share * linear, angular: share * angular }
        };
        bodies.iter().enumerate().map(support).collect()
    }

    /// The velocities from which `forcing`, gravity and `supports` alone would have taken the bodies to
    /// their present ones in `dt`. The gas must not brake a body that an impact has already stopped.
    fn after_impacts(&self, forcing: &[Load], supports: &[Velocities], dt: f64) -> Vec<Velocities> {
        let earlier = |((body, &load), support): ((&Body, &Load), &Velocities)| {
            let (free, now) = (unhindered(body, load, self.rules.gravity), body.velocities());
            Velocities {
                linear: now.linear - dt * (free.linear + support.linear),
                angular: now.angular - dt * (free.angular + support.angular),
            }
        };
        self.bodies().iter().zip(forcing).zip(supports).map(earlier).collect()
    }

    fn set_supports(&mut self, supports: &[Velocities]) {
        if let Walls::CutCell(cut) = &mut self.walls {
            cut.supports.copy_from_slice(supports);
        }
    }

    fn velocities(&self) -> Vec<Velocities> {
        self.bodies().iter().map(Body::velocities).collect()
    }

    /// What acts on each body besides gravity, given the gas's `loads` in the half step from `start`.
    fn felt_loads(&self, loads: &[Load], start: f64, half: f64) -> Vec<Load> {
        let felt = |(index, (gas, external)): (usize, (&Load, &Load))| {
            let feels = self.feels(index, start, half);
            Load {
                force: feels * gas.force + external.force,
                torque: feels * gas.torque + external.torque,
            }
        };
        loads.iter().zip(&self.external_loads).enumerate().map(felt).collect()
    }

    /// The factor on the gas's load that a body is moved with.
    fn feels(&self, index: usize, start: f64, half: f64) -> f64 {
        let is_free = matches!(self.bodies()[index].motion(), Motion::Free);
        f64::from(is_free) * self.felt_share(index, start, half) * self.walls.periods_spanned(index)
    }

    /// Advances the gas by the `half` of a step that lasts `dt` from `start`, at which the bodies have
    /// these `velocities`.
    fn advance_half(
        &mut self,
        half: Half,
        velocities: &[Velocities],
        start: f64,
        dt: f64,
    ) -> Result<HalfStep, Breakdown> {
        let feels: Vec<_> =
            (0..velocities.len()).map(|index| self.feels(index, start, dt)).collect();
        let Self {
            walls: Walls::CutCell(cut), flow, world, statistics, external_loads, rules, ..
        } = self
        else {
            return Ok(HalfStep::default());
        };
        let drive = |(index, body): (usize, &Body)| {
            if let Motion::Prescribed(velocities) = body.motion() {
                return Drive { velocities: velocities(start + 0.5 * dt), ..Drive::default() };
            }
            let (free, support) =
                (unhindered(body, external_loads[index], rules.gravity), cut.supports[index]);
            let acceleration = Velocities {
                linear: free.linear + support.linear,
                angular: free.angular + support.angular,
            };
            Drive { velocities: velocities[index], acceleration, feels: feels[index] }
        };
        let drives: Vec<_> = world.bodies().iter().enumerate().map(drive).collect();
        let done = timed(&mut statistics.seconds.gas, || {
            cut.walls.advance_half(flow, world.bodies(), &drives, half, dt)
        });
        let done = done.map_err(|flaw| self.breakdown(flaw.position, flaw.quantity, flaw.value))?;
        self.statistics.add(&done.tally);
        self.statistics.seconds.gas -= done.coupling_time.as_secs_f64();
        self.statistics.seconds.forces += done.coupling_time.as_secs_f64();
        Ok(done)
    }

    /// Takes the walls to the bodies.
    fn follow_bodies(&mut self) -> Result<(), Breakdown> {
        let Self { walls: Walls::CutCell(cut), flow, world, statistics, .. } = self else {
            return Ok(());
        };
        let followed =
            timed(&mut statistics.seconds.remap, || cut.walls.follow(flow, world.bodies()));
        followed.map_err(|error| {
            let body =
                if let CutError::Periods(body) | CutError::Pose(body) = error { body } else { 0 };
            self.runaway(body, self.bodies()[body].max_surface_speed())
        })
    }
}

/// How `load` and `gravity` accelerate a body that touches no other.
fn unhindered(body: &Body, load: Load, gravity: DVec3) -> Velocities {
    match body.motion() {
        Motion::Free => Velocities {
            linear: load.force * body.inverse_mass() + gravity,
            angular: body.inverse_inertia() * load.torque,
        },
        Motion::Ballistic => Velocities { linear: gravity, angular: DVec3::ZERO },
        _ => Velocities::default(),
    }
}
