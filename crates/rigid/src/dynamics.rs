//! Mass properties in the world frame, and the equations of motion.

use glam::{DMat3, DQuat, DVec3};

use crate::{Body, BodyState, Geometry, Load, Motion, Velocities, shape::axes};

impl Body {
    /// The mass (per unit depth in 2D, per unit area in 1D); infinite if fixed or prescribed.
    #[inline]
    pub fn mass(&self) -> f64 {
        if self.motion().is_dynamic() {
            self.density() * self.shape().volume()
        } else {
            f64::INFINITY
        }
    }

    /// One over [`Self::mass`].
    #[inline]
    pub fn inverse_mass(&self) -> f64 {
        self.mass().recip()
    }

    /// The inertia tensor of the body's material, about its centre and along the world's axes.
    pub fn inertia(&self) -> DMat3 {
        self.along_world_axes(self.shape().inertia()) * self.density()
    }

    /// The change of angular velocity per unit angular impulse; zero if fixed or prescribed.
    #[inline]
    pub fn inverse_inertia(&self) -> DMat3 {
        if !self.motion().is_dynamic() {
            return DMat3::ZERO;
        }
        self.along_world_axes(self.shape().inverse_inertia()) * self.density().recip()
    }

    /// The angular momentum about the centre of mass.
    pub fn angular_momentum(&self) -> DVec3 {
        self.inertia() * self.angular_velocity()
    }

    /// The energy of translation and rotation of the body's material.
    pub fn kinetic_energy(&self) -> f64 {
        let translation = self.density() * self.shape().volume() * self.velocity().length_squared();
        0.5 * (translation + self.angular_momentum().dot(self.angular_velocity()))
    }

    /// Moves the body from `time` to `time + dt` under a constant load and gravity.
    ///
    /// This is the midpoint rule (RK2) on the pose. Momentum and angular momentum change by
    /// exactly the impulse, and a body at rest under no load keeps the bits of its pose.
    pub fn advance(&mut self, time: f64, dt: f64, load: Load, gravity: DVec3) {
        self.kick(load, gravity, dt / 2.0);
        self.drift(time, dt);
        self.kick(load, gravity, dt / 2.0);
    }

    /// Changes the velocities as `load` and `gravity` do in the time `dt`; the pose stays.
    ///
    /// Only a free body feels the load. Components along axes that the shape lacks are ignored.
    #[inline]
    pub fn kick(&mut self, load: Load, gravity: DVec3, dt: f64) {
        if matches!(self.motion(), Motion::Free) {
            self.apply_impulse(dt * load.force, dt * load.torque);
        }
        if self.motion().is_dynamic() {
            let fall = dt * gravity * axes(self.shape().dimensions());
            self.set_velocities(self.velocity() + fall, self.angular_velocity());
        }
    }

    /// Adds to the momentum, and to the angular momentum about the centre, of a free or ballistic
    /// body. Components along axes that the shape lacks are ignored.
    #[inline]
    pub fn apply_impulse(&mut self, linear: DVec3, angular: DVec3) {
        if linear != DVec3::ZERO {
            let change = self.inverse_mass() * linear * axes(self.shape().dimensions());
            self.set_velocities(self.velocity() + change, self.angular_velocity());
        }
        if angular != DVec3::ZERO {
            let change = self.inverse_inertia() * angular;
            self.set_velocities(self.velocity(), self.angular_velocity() + change);
        }
    }

    /// Moves the body from `time` to `time + dt` with no load and no gravity.
    pub fn drift(&mut self, time: f64, dt: f64) {
        match self.motion() {
            Motion::Fixed => {}
            Motion::Prescribed(_) => {
                self.follow_prescription(time + dt / 2.0);
                self.glide(dt);
                self.follow_prescription(time + dt);
            }
            _ if self.keeps_its_axis() || self.angular_velocity() == DVec3::ZERO => self.glide(dt),
            _ => self.tumble(dt),
        }
    }

    /// Shifts the centre of mass by `translation` and turns the body about it by the rotation
    /// vector `turn`. The velocities stay.
    #[inline]
    pub fn displace(&mut self, translation: DVec3, turn: DVec3) {
        let mut state = self.state();
        if translation != DVec3::ZERO {
            state.center += translation;
        }
        if turn != DVec3::ZERO {
            state.orientation = (DQuat::from_scaled_axis(turn) * state.orientation).normalize();
        }
        self.set_state(state);
    }

    /// Gives a prescribed body its velocities at `time`. Other bodies keep theirs.
    pub fn follow_prescription(&mut self, time: f64) {
        if let Motion::Prescribed(velocities) = self.motion() {
            let Velocities { linear, angular } = velocities(time);
            self.set_velocities(linear, angular);
        }
    }

    /// Motion at constant velocities.
    fn glide(&mut self, dt: f64) {
        self.displace(dt * self.velocity(), dt * self.angular_velocity());
    }

    /// Motion at constant angular momentum, under which the angular velocity wanders.
    fn tumble(&mut self, dt: f64) {
        let (start, momentum) = (self.state(), self.angular_momentum());
        self.displace(DVec3::ZERO, dt / 2.0 * start.angular_velocity);
        let angular_velocity = self.inverse_inertia() * momentum;
        self.set_state(BodyState { angular_velocity, ..start });
        self.glide(dt);
        self.set_velocities(start.velocity, self.inverse_inertia() * momentum);
    }

    /// Whether the inertia about the axis of rotation is the same in every orientation.
    #[inline]
    fn keeps_its_axis(&self) -> bool {
        self.shape().dimensions() < 3 || matches!(self.shape().geometry(), Geometry::Ball { .. })
    }

    #[inline]
    fn along_world_axes(&self, tensor: DMat3) -> DMat3 {
        if self.keeps_its_axis() {
            tensor
        } else {
            self.rotation() * tensor * self.rotation().transpose()
        }
    }
}
