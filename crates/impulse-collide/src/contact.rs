//! What the simultaneous solver is told about bodies and contacts.

use glam::{DMat3, DVec3};

/// A body that translates and spins, in the world frame. The default is immovable and at rest.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Mover {
    /// Velocity of the centre of mass.
    pub velocity: DVec3,
    /// Radians per unit time.
    pub angular_velocity: DVec3,
    /// One over the mass; zero for a body that nothing can push.
    pub inverse_mass: f64,
    /// The inverse inertia tensor about the centre of mass; zero if `inverse_mass` is.
    pub inverse_inertia: DMat3,
}

impl Default for Mover {
    fn default() -> Self {
        Self {
            velocity: DVec3::ZERO,
            angular_velocity: DVec3::ZERO,
            inverse_mass: 0.0,
            inverse_inertia: DMat3::ZERO,
        }
    }
}

impl Mover {
    /// Velocity of the point at `arm` from the centre of mass.
    #[inline]
    pub fn velocity_at(&self, arm: DVec3) -> DVec3 {
        self.velocity + self.angular_velocity.cross(arm)
    }
}

/// A point at which two movers can push each other.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Contact {
    /// Indices of the two movers.
    pub movers: [usize; 2],
    /// From each centre of mass to the point.
    pub arms: [DVec3; 2],
    /// The unit normal, from the first mover to the second.
    pub normal: DVec3,
    /// Impulse of expansion over impulse of compression, from 0 to 1.
    pub restitution: f64,
    /// Coulomb's coefficient.
    pub friction: f64,
    /// The speed of approach that meets no resistance, because a gap is still open.
    ///
    /// [`impact`](crate::impact) treats a contact that is faster as closed.
    /// [`support`](crate::support) slows it to this speed, or parts it if this is negative.
    pub slack: f64,
}

impl Contact {
    /// A closed, plastic contact without friction.
    pub fn new(movers: [usize; 2], arms: [DVec3; 2], normal: DVec3) -> Self {
        Self { movers, arms, normal, restitution: 0.0, friction: 0.0, slack: 0.0 }
    }

    /// Sets the restitution and the friction.
    #[must_use]
    pub fn with_material(self, restitution: f64, friction: f64) -> Self {
        Self { restitution, friction, ..self }
    }

    /// Sets the slack.
    #[must_use]
    pub fn with_slack(self, slack: f64) -> Self {
        Self { slack, ..self }
    }

    /// The speed at which the surfaces close along the normal; negative if they part.
    #[inline]
    pub fn approach(&self, movers: &[Mover]) -> f64 {
        -self.relative_velocity(movers).dot(self.normal)
    }

    /// Velocity of the second mover's point, seen from the first's.
    #[inline]
    pub(crate) fn relative_velocity(&self, movers: &[Mover]) -> DVec3 {
        movers[self.movers[1]].velocity_at(self.arms[1])
            - movers[self.movers[0]].velocity_at(self.arms[0])
    }
}
