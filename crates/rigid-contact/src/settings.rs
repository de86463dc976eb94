//! The surroundings of the bodies and the choice of collision model.

use glam::DVec3;

use crate::{Side, domain::Domain};

/// How bodies collide.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Model {
    /// Contact on the true surfaces at the time of impact, with spin and Coulomb friction.
    #[default]
    Resolved,
    /// The model of Mo et al., on the pairs passed to [`World::collide`](crate::World::collide).
    Paper,
    /// Bodies pass through each other and through walls.
    Off,
}

/// What a [`World`](crate::World) is like. The default is open space without gravity, with
/// resolved contact.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Settings {
    pub(crate) model: Model,
    pub(crate) gravity: DVec3,
    pub(crate) domain: Domain,
    pub(crate) is_along_x: bool,
}

impl Settings {
    /// Sets how bodies collide.
    #[must_use]
    pub fn with_model(self, model: Model) -> Self {
        Self { model, ..self }
    }

    /// Sets the acceleration of free and ballistic bodies.
    #[must_use]
    pub fn with_gravity(self, gravity: DVec3) -> Self {
        Self { gravity, ..self }
    }

    /// Sets whether resolved contacts act along x alone, without friction, as those of solids of
    /// revolution do on their axis.
    #[doc(hidden)]
    #[must_use]
    pub fn along_x(self, is_along_x: bool) -> Self {
        Self { is_along_x, ..self }
    }

    /// Sets the domain's lowest and highest corner, and the low and high side of each axis.
    /// The sides of axes that the bodies lack are ignored.
    #[must_use]
    pub fn with_domain(self, bounds: [DVec3; 2], sides: [[Side; 2]; 3]) -> Self {
        Self { domain: Domain { bounds, sides }, ..self }
    }
}
