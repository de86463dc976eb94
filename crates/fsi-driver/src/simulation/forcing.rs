//! The loads that bodies are moved with.

use glam::DVec3;
use rigid::{Load, Motion};

use super::Simulation;

impl Simulation {
    /// Makes `load` act on a free body from now on, beside the gas and gravity, in place of the one
    /// set before. On several ranks, all must set the same.
    ///
    /// # Panics
    /// If there is no body with this index.
    pub fn set_external_load(&mut self, body: usize, load: Load) {
        self.external_loads[body] = load;
    }

    /// What acts on each body, besides gravity, for the half step from `start`.
    pub(super) fn forcing(&self, start: f64, half: f64) -> Vec<Load> {
        (0..self.loads.len()).map(|index| self.forcing_on(index, start, half)).collect()
    }

    /// The share of the half step from `start` in which a free body feels the gas.
    pub(super) fn felt_share(&self, index: usize, start: f64, half: f64) -> f64 {
        ((start + half - self.rules.forced_from[index]) / half).clamp(0.0, 1.0)
    }

    fn forcing_on(&self, index: usize, start: f64, half: f64) -> Load {
        let body = &self.bodies()[index];
        if !matches!(body.motion(), Motion::Free) {
            return Load::ZERO;
        }
        let felt = self.felt_share(index, start, half);
        let (gas, external) = (self.loads[index], self.external_loads[index]);
        let response = self.response(index, felt * 2.0 * half);
        let felt = felt * self.walls.periods_spanned(index);
        let weight = body.mass() * self.rules.gravity;
        Load {
            force: response * (felt * gas.force + external.force) - (1.0 - response) * weight,
            torque: response * (felt * gas.torque + external.torque),
        }
    }

    /// How the bodies' centres accelerate in the step from `start` to `end`, whose first half has
    /// taken their velocities on from `before`, under `forcing`.
    pub(super) fn accelerations(
        &self,
        before: &[DVec3],
        forcing: &[Load],
        [start, end]: [f64; 2],
    ) -> Vec<DVec3> {
        let acceleration = |(index, body): (usize, &rigid::Body)| match body.motion() {
            Motion::Prescribed(velocities) => {
                (velocities(end).linear - velocities(start).linear) / (end - start)
            }
            // A body that rests on another does not fall, and an impact is no lasting acceleration.
            _ => {
                let actual = 2.0 * (body.velocity() - before[index]) / (end - start);
                let unhindered = forcing[index].force * body.inverse_mass() + self.rules.gravity;
                if actual.length_squared() < unhindered.length_squared() {
                    actual
                } else {
                    unhindered
                }
            }
        };
        self.bodies().iter().enumerate().map(acceleration).collect()
    }

    /// A bound on the speed of a body's surface over the next `dt`, contacts aside.
    pub(super) fn top_speed(&self, index: usize, dt: f64) -> f64 {
        let body = &self.bodies()[index];
        let speed = |linear: DVec3, angular: DVec3| {
            linear.length() + angular.length() * body.shape().radius()
        };
        match body.motion() {
            Motion::Fixed => 0.0,
            Motion::Prescribed(velocities) => [0.0, 0.25, 0.5, 0.75, 1.0]
                .map(|share| velocities(self.time + share * dt))
                .iter()
                .fold(0.0, |top, at| speed(at.linear, at.angular).max(top)),
            _ => {
                let load = self.forcing_on(index, self.time, 0.5 * dt);
                let linear = load.force * body.inverse_mass() + self.rules.gravity;
                body.max_surface_speed() + dt * speed(linear, body.inverse_inertia() * load.torque)
            }
        }
    }

    /// The share of its acceleration that a body is given: 1, unless it is very light.
    ///
    /// A wall that changes its speed meets a pressure of ρc times the change. A body lighter than the
    /// gas that sound crosses in one step would overshoot on that and ring ever louder, so it is
    /// given that gas's inertia. For heavier bodies the change falls with the fourth power of Δt.
    fn response(&self, body: usize, dt: f64) -> f64 {
        let (gas, mean) = (self.flow.view().gas(), self.walls.mean_gas(body));
        // Shear answers a change too: with about 3μ/Δx, which a disc's spin feels twice over.
        let shear = 6.0 * gas.viscosity_at(gas.temperature(&mean)) / self.grid().min_width();
        let impedance = mean.density * gas.sound_speed(&mean) + shear;
        let stiffness = impedance * self.walls.area(body) * dt / self.bodies()[body].mass();
        (1.0 + stiffness.powi(4)).sqrt().sqrt().recip()
    }
}
