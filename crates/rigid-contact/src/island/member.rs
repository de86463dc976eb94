//! An island's copy of a body.

use glam::DVec3;
use impulse_collide::Mover;
use rigid::{Body, Load};

use crate::{collider::Collider, resolved::Step};

pub(crate) struct Member<'a> {
    /// The body's index in the world.
    pub index: usize,
    pub body: Body,
    pub collider: &'a Collider,
    /// A bound on how far its surface has moved in this step.
    pub path: f64,
    /// The load and the weight.
    applied: Load,
    /// The load of resting contacts.
    pub(super) borne: Load,
}

impl<'a> Member<'a> {
    pub(super) fn new(step: &Step<'a>, index: usize, body: &Body) -> Self {
        let mut applied = step.load(index, body);
        if body.motion().is_dynamic() {
            applied.force += body.mass() * step.settings.gravity;
        }
        let collider = &step.colliders[index];
        Self { index, body: body.clone(), collider, path: 0.0, applied, borne: Load::ZERO }
    }

    /// The body at `time`, and with the velocities that it has `span` later if it touches nothing.
    pub(super) fn look_ahead(&mut self, time: f64, span: f64) -> [Mover; 2] {
        let (inverse_mass, inverse_inertia) =
            (self.body.inverse_mass(), self.body.inverse_inertia());
        let mover = |body: &Body| Mover {
            velocity: body.velocity(),
            angular_velocity: body.angular_velocity(),
            inverse_mass,
            inverse_inertia,
        };
        let now = mover(&self.body);
        self.body.apply_impulse(span * self.applied.force, span * self.applied.torque);
        self.body.follow_prescription(time + span);
        let then = mover(&self.body);
        self.body.set_velocities(now.velocity, now.angular_velocity);
        [now, then]
    }

    /// A bound on the speed of the surface under the given velocities.
    pub(super) fn speed(&self, velocity: DVec3, angular_velocity: DVec3) -> f64 {
        velocity.length() + self.collider.swing() * angular_velocity.length()
    }

    /// Moves from `time` to `time + span`, as [`Body::advance`] does.
    pub(super) fn travel(&mut self, time: f64, span: f64) {
        let Load { force, torque } = self.applied + self.borne;
        let (linear, angular) = (span / 2.0 * force, span / 2.0 * torque);
        self.body.apply_impulse(linear, angular);
        self.path += span * self.speed(self.body.velocity(), self.body.angular_velocity());
        self.body.drift(time, span);
        self.body.apply_impulse(linear, angular);
    }
}
