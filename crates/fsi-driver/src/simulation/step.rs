//! The coupled step.

use gas_flow::Tally;
use gas_model::internal::wall_step;
use ghost_cell::internal::touching;
use glam::DVec3;
use rigid::{Body, Load};
use rigid_contact::{Model, Touch};

use super::statistics::timed;
use super::walls::Walls;
use super::{Breakdown, Simulation};

/// A step under this share of the mean step so far means that the run would never end.
const LEAST_STEP: f64 = 1e-6;
/// Among cut cells, so many steps before a limit are shortened alike. The load in one very short step
/// can be some per cent off that in the steps before it.
const EVEN_STEPS: f64 = 16.0;
/// Enough to take any step down to the smallest number there is.
const MAX_HALVINGS: u32 = 2100;

impl Simulation {
    /// Takes one step towards the case's end time. Collective.
    pub fn step(&mut self) -> Result<(), Breakdown> {
        self.step_towards(self.rules.end_time)
    }

    /// Steps until the time is exactly `time`. Collective.
    pub fn advance_to(&mut self, time: f64) -> Result<(), Breakdown> {
        while self.time < time {
            self.step_towards(time)?;
        }
        Ok(())
    }

    /// Takes the longest stable step that does not pass `limit`, or none if the time is there
    /// already. Among cut cells the last few before `limit` are of one length. Collective.
    pub fn step_towards(&mut self, limit: f64) -> Result<(), Breakdown> {
        if limit.is_nan() || self.time >= limit {
            return Ok(());
        }
        // Within the pool, threads hand work to each other without going to sleep in between.
        rayon::scope(|_| {
            if let Walls::CutCell(cut) = &mut self.walls {
                let edited = cut.edited.replace(Vec::new()).unwrap_or_default();
                cut.walls.adopt(&self.flow, &edited, &|node| cut.map.is_fluid(node));
            }
            let (left, mut stable) = (limit - self.time, self.stable_step(limit - self.time)?);
            if matches!(self.walls, Walls::CutCell(_)) && left < EVEN_STEPS * stable {
                stable = left / (left / stable - 1e-9).ceil().max(1.0);
            }
            self.step_to(if self.time + stable * (1.0 + 1e-9) < limit {
                self.time + stable
            } else {
                limit
            })
        })
    }

    fn step_to(&mut self, end: f64) -> Result<(), Breakdown> {
        self.flow.set_time(self.time);
        let retried = match self.walls {
            Walls::GhostCell(_) => self.step_with_ghost_cells(self.time, end)?,
            Walls::CutCell(_) => self.step_with_cut_cells(self.time, 0.5 * (end - self.time))?,
        };
        self.statistics.retried_steps += u64::from(retried);
        (self.time, self.steps) = (end, self.steps + 1);
        Ok(())
    }

    /// Uⁿ⁺¹ = Sₛ(Δt/2) S_f(Δt/2) S_f(Δt/2) Sₛ(Δt/2) Uⁿ. Returns whether a sweep was tried again.
    fn step_with_ghost_cells(&mut self, start: f64, end: f64) -> Result<bool, Breakdown> {
        let dt = end - start;
        let (half, middle) = (0.5 * dt, start + 0.5 * dt);

        let before: Vec<_> = self.bodies().iter().map(Body::velocity).collect();
        let forcing = self.forcing(start, half);
        self.move_bodies(start, half, &forcing)?;
        let tally = self.advance_gas(dt, &self.accelerations(&before, &forcing, [start, end]))?;
        // The second half belongs to the load at its end, which is known once the bodies are there.
        let guess = self.forcing(middle, half);
        self.move_bodies(middle, half, &guess)?;
        if let Self { walls: Walls::GhostCell(immersed), flow, world, statistics, .. } = self {
            self.loads =
                timed(&mut statistics.seconds.forces, || immersed.loads(flow, world.bodies()));
        }
        let mut correction = self.forcing(middle, half);
        correction.iter_mut().zip(guess).for_each(|(load, guess)| *load = *load - guess);
        self.world.kick(&correction, half);
        Ok(tally.retried_sweeps > 0)
    }

    fn advance_gas(&mut self, dt: f64, accelerations: &[DVec3]) -> Result<Tally, Breakdown> {
        let Self { walls: Walls::GhostCell(immersed), flow, world, statistics, .. } = self else {
            return Ok(Tally::default());
        };
        let walls =
            timed(&mut statistics.seconds.ghosts, || immersed.walls(world.bodies(), accelerations));
        let tally = timed(&mut statistics.seconds.gas, || flow.advance(dt, walls));
        let tally =
            tally.map_err(|flaw| self.breakdown(flaw.position, flaw.quantity, flaw.value))?;
        self.statistics.add(&tally);
        Ok(tally)
    }

    pub(super) fn move_bodies(
        &mut self,
        from: f64,
        dt: f64,
        loads: &[Load],
    ) -> Result<(), Breakdown> {
        if loads.is_empty() {
            return Ok(());
        }
        let before = timed(&mut self.statistics.seconds.contacts, || {
            let before = self.world.state();
            self.world.advance(from, dt, loads);
            before
        });
        let lost = self.world.bodies().iter().position(|body| !body.state().is_finite());
        let Self { walls, flow, world, statistics, ranks, .. } = self;
        if lost.is_some()
            || timed(&mut statistics.seconds.remap, || walls.remap(flow, world.bodies())).is_err()
        {
            let speed = world.bodies()[lost.unwrap_or(0)].max_surface_speed();
            _ = world.restore(before);
            return Err(self.runaway(lost.unwrap_or(0), speed));
        }
        if world.model() == Model::Paper {
            timed(&mut statistics.seconds.contacts, || {
                let touches = touching(walls.map(), ranks).into_iter().filter_map(|touch| {
                    Some(Touch {
                        first: touch.first,
                        second: touch.second,
                        line: touch.line_of_impact()?,
                    })
                });
                world.collide(&touches.collect::<Vec<_>>());
            });
        }
        Ok(())
    }

    /// A wall counts like gas at its speed, so none moves a whole spacing between two remaps.
    fn stable_step(&mut self, left: f64) -> Result<f64, Breakdown> {
        let of_gas = timed(&mut self.statistics.seconds.gas, || match &self.walls {
            Walls::GhostCell(_) => self.flow.stable_step(self.rules.cfl),
            Walls::CutCell(cut) => {
                self.flow.stable_step_among_cut_cells(self.rules.cfl, cut.walls.signal_rate())
            }
        });
        let (grid, gas) = (self.grid(), self.flow.view().gas());
        let ([low, high], spacing) = (grid.bounds(), grid.min_width());
        // Without gas nothing limits the step, and a finite one is needed to look ahead.
        let (mut dt, mut culprit) = (of_gas.min(2.0 * left.max(self.rules.end_time)), None);
        for (index, body) in self.bodies().iter().enumerate() {
            let away =
                body.center().distance(body.center().clamp(low, high)) - body.shape().radius();
            let c = gas.sound_speed(&self.walls.mean_gas(index));
            // A shorter step may not reach the speed that called for it, so come down by halves.
            for _ in 0..MAX_HALVINGS {
                let speed = self.top_speed(index, dt);
                let limit = wall_step(self.rules.cfl, spacing, speed + c);
                if speed == 0.0 || speed * dt < away || dt <= limit {
                    break;
                }
                (dt, culprit) = (limit.max(0.5 * dt), Some(body.center()));
            }
        }
        if dt > LEAST_STEP * self.time / self.steps.max(1) as f64 {
            return Ok(dt);
        }
        Err(self.breakdown(
            culprit.unwrap_or_else(|| self.flow.worst_node().position),
            "time step",
            dt,
        ))
    }

    pub(super) fn runaway(&self, body: usize, speed: f64) -> Breakdown {
        self.breakdown(self.bodies()[body].center(), "body speed", speed)
    }

    pub(super) fn breakdown(
        &self,
        position: DVec3,
        quantity: &'static str,
        value: f64,
    ) -> Breakdown {
        let distances = self.bodies().iter().map(|body| body.signed_distance(position).max(0.0));
        let nearest = self.rules.names.iter().zip(distances).min_by(|a, b| a.1.total_cmp(&b.1));
        let nearest_body = nearest.map(|(name, distance)| (name.clone(), distance));
        Breakdown { time: self.time, position, quantity, value, nearest_body }
    }
}
