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
        let force = |(index, body): (usize, &rigid::Body)| {
            if !matches!(body.motion(), Motion::Free) {
                return Load::ZERO;
            }
            let felt = ((start + half - self.rules.forced_from[index]) / half).clamp(0.0, 1.0);
            let (gas, external) = (self.loads[index], self.external_loads[index]);
            let response = self.response(index, felt * 2.0 * half);
            let weight = body.mass() * self.rules.gravity;
            Load {
                force: response * (felt * gas.force + external.force) - (1.0 - response) * weight,
                torque: response * (felt * gas.torque + external.torque),
            }
        };
        self.bodies().iter().enumerate().map(force).collect()
    }

    /// How the bodies' centres accelerate between two times under `forcing`, contacts aside.
    pub(super) fn accelerations(&self, forcing: &[Load], [start, end]: [f64; 2]) -> Vec<DVec3> {
        let acceleration = |(body, load): (&rigid::Body, &Load)| match body.motion() {
            Motion::Prescribed(velocities) => {
                (velocities(end).linear - velocities(start).linear) / (end - start)
            }
            Motion::Fixed => DVec3::ZERO,
            _ => load.force * body.inverse_mass() + self.rules.gravity,
        };
        self.bodies().iter().zip(forcing).map(acceleration).collect()
    }

    /// The share of its acceleration that a body is given: 1, unless it is very light.
    ///
    /// A wall that changes its speed meets a pressure of ρc times the change. A body lighter than the
    /// gas that sound crosses in one step would overshoot on that and ring ever louder, so it is
    /// given that gas's inertia. For heavier bodies the change falls with the fourth power of Δt.
    fn response(&self, body: usize, dt: f64) -> f64 {
        let mean = self.immersed.mean_gas(body);
        let impedance = mean.density * self.flow.view().gas().sound_speed(&mean);
        let stiffness = impedance * self.immersed.area(body) * dt / self.bodies()[body].mass();
        (1.0 + stiffness.powi(4)).sqrt().sqrt().recip()
    }
}
