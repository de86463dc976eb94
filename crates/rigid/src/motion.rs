//! What moves a body.

use std::{fmt, sync::Arc};

use glam::DVec3;
use serde::{Deserialize, Serialize};

/// The velocity of a body's centre of mass and its rate of turning, in the world frame.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Velocities {
    /// Length per unit time.
    pub linear: DVec3,
    /// Radians per unit time; along z in 2D.
    pub angular: DVec3,
}

/// A force, and a torque about the centre of mass, in the world frame; per unit depth in 2D.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Load {
    /// The net force.
    pub force: DVec3,
    /// The net torque about the centre of mass.
    pub torque: DVec3,
}

impl Load {
    /// No force and no torque.
    pub const ZERO: Self = Self { force: DVec3::ZERO, torque: DVec3::ZERO };
}

impl std::ops::Add for Load {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { force: self.force + other.force, torque: self.torque + other.torque }
    }
}

impl std::ops::Sub for Load {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self { force: self.force - other.force, torque: self.torque - other.torque }
    }
}

/// How a body moves.
#[derive(Clone, Default)]
#[non_exhaustive]
pub enum Motion {
    /// Never moves.
    #[default]
    Fixed,
    /// Moved by loads, gravity and collisions.
    Free,
    /// Moved by gravity and collisions; ignores loads.
    Ballistic,
    /// Follows velocities given as a function of time, whatever it meets.
    Prescribed(Arc<dyn Fn(f64) -> Velocities + Send + Sync>),
}

impl Motion {
    /// A [`Motion::Prescribed`] that follows `velocities(time)`.
    pub fn prescribed(velocities: impl Fn(f64) -> Velocities + Send + Sync + 'static) -> Self {
        Self::Prescribed(Arc::new(velocities))
    }

    /// Whether the body has a finite mass, so that gravity and collisions move it.
    #[inline]
    pub fn is_dynamic(&self) -> bool {
        matches!(self, Self::Free | Self::Ballistic)
    }
}

impl fmt::Debug for Motion {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Fixed => "Fixed",
            Self::Free => "Free",
            Self::Ballistic => "Ballistic",
            Self::Prescribed(_) => "Prescribed",
        })
    }
}
