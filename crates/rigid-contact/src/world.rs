//! The bodies of a simulation, moved together.

use std::sync::Arc;

use glam::DVec3;
use rigid::{Body, BodyState, Load};
use serde::{Deserialize, Serialize};

use crate::{
    Model, Overlap, Settings, Touch, WorldError,
    collider::Collider,
    overlap, paper,
    resolved::{Step, WarmStart},
};

/// Bodies that move, fall and collide in a domain.
#[derive(Clone, Debug)]
pub struct World {
    bodies: Vec<Body>,
    settings: Settings,
    colliders: Vec<Arc<Collider>>,
    warm_starts: Vec<WarmStart>,
}

/// All that a [`World`] needs to go on with the same bits, given the same bodies and settings.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct WorldState {
    bodies: Vec<BodyState>,
    /// Its name in checkpoints of format 1.
    #[serde(rename = "bearings")]
    warm_starts: Vec<WarmStart>,
}

impl World {
    /// A world of `bodies`, which keep their order.
    ///
    /// # Errors
    ///
    /// If a body or a setting has an impossible value.
    pub fn new(bodies: Vec<Body>, mut settings: Settings) -> Result<Self, WorldError> {
        let dimensions = bodies.first().map_or(0, |body| body.shape().dimensions());
        for (index, body) in bodies.iter().enumerate() {
            body.check().map_err(|cause| WorldError::Body { index, cause })?;
            if body.shape().dimensions() != dimensions {
                return Err(WorldError::MixedDimensions { index });
            }
        }
        if !settings.gravity.is_finite() {
            return Err(WorldError::Gravity);
        }
        settings.domain = settings.domain.checked(dimensions)?;
        Ok(Self {
            colliders: Collider::for_bodies(&bodies),
            bodies,
            settings,
            warm_starts: Vec::new(),
        })
    }

    /// The bodies, as they are now.
    pub fn bodies(&self) -> &[Body] {
        &self.bodies
    }

    /// How the bodies collide.
    pub fn model(&self) -> Model {
        self.settings.model
    }

    /// Moves the bodies from `time` to `time + dt` under gravity and constant `loads`, one for
    /// each body; missing loads are zero. Resolved contacts act during the motion.
    ///
    /// A body whose centre of mass crosses a periodic side comes back through the other.
    pub fn advance(&mut self, time: f64, dt: f64, loads: &[Load]) {
        let step = Step { time, dt, loads, settings: &self.settings, colliders: &self.colliders };
        if self.settings.model == Model::Resolved {
            step.resolve(&mut self.bodies, &mut self.warm_starts);
        } else {
            step.fly_all(&mut self.bodies);
        }
    }

    /// Changes the free bodies' velocities as `loads` do in the time `dt`. Nothing moves.
    pub fn kick(&mut self, loads: &[Load], dt: f64) {
        for (body, &load) in self.bodies.iter_mut().zip(loads) {
            body.kick(load, DVec3::ZERO, dt);
        }
    }

    /// Under [`Model::Paper`], collides `touches`, which name each pair once, and bounces bodies
    /// off walls; so call it also when no pair touches. Under other models it does nothing.
    ///
    /// # Panics
    ///
    /// If a touch names a body that does not exist.
    pub fn collide(&mut self, touches: &[Touch]) {
        if self.settings.model == Model::Paper {
            paper::collide(&mut self.bodies, touches, &self.settings.domain);
        }
    }

    /// Every pair of bodies that overlap, and every free or ballistic body that reaches through a
    /// wall, deepest first. Bodies that only touch are not listed. It works under any model.
    pub fn overlaps(&self) -> Vec<Overlap> {
        overlap::overlaps(&self.bodies, &self.colliders, &self.settings.domain)
    }

    /// What a restart needs.
    pub fn state(&self) -> WorldState {
        let bodies = self.bodies.iter().map(Body::state).collect();
        WorldState { bodies, warm_starts: self.warm_starts.clone() }
    }

    /// Goes back to a saved state.
    ///
    /// # Errors
    ///
    /// If the state has another number of bodies. The world is then unchanged.
    pub fn restore(&mut self, state: WorldState) -> Result<(), WorldError> {
        let (saved, expected) = (state.bodies.len(), self.bodies.len());
        if saved != expected {
            return Err(WorldError::BodyCount { saved, expected });
        }
        for (body, state) in self.bodies.iter_mut().zip(state.bodies) {
            body.set_state(state);
        }
        self.warm_starts = state.warm_starts;
        Ok(())
    }
}
