//! Checks of a body's values.

use crate::{Body, Geometry};

/// A value that no body can have.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum BodyError {
    /// A length of the shape is zero, negative or not finite.
    #[error("the shape's size must be positive and finite")]
    Size,
    /// The density gives no usable mass or inertia.
    #[error("the density must give a positive, finite mass and inertia, but it is {0}")]
    Density(f64),
    /// The restitution is outside 0 to 1.
    #[error("the restitution must be from 0 to 1, but it is {0}")]
    Restitution(f64),
    /// The friction is negative or not finite.
    #[error("the friction must be finite and not negative, but it is {0}")]
    Friction(f64),
    /// The pose or a velocity is not finite.
    #[error("the position, orientation and velocities must be finite")]
    State,
}

impl Body {
    /// Checks the values given to the shape's constructor and to the builders.
    ///
    /// # Errors
    ///
    /// The first value that makes no physical sense.
    pub fn check(&self) -> Result<(), BodyError> {
        let positive = |value: f64| value > 0.0 && value.is_finite();
        let shape = self.shape();
        let sized = match shape.geometry() {
            Geometry::Ball { radius } => positive(*radius),
            Geometry::Box { half_size } => (0..shape.dimensions()).all(|a| positive(half_size[a])),
            Geometry::Polygon(_) | Geometry::Mesh(_) => true,
        };
        let massive = positive(self.inverse_mass()) && self.inverse_inertia().is_finite();
        if !(sized && positive(shape.volume())) {
            Err(BodyError::Size)
        } else if self.motion().is_dynamic() && !massive {
            Err(BodyError::Density(self.density()))
        } else if !(0.0..=1.0).contains(&self.restitution()) {
            Err(BodyError::Restitution(self.restitution()))
        } else if !(0.0..f64::INFINITY).contains(&self.friction()) {
            Err(BodyError::Friction(self.friction()))
        } else if !self.state().is_finite() {
            Err(BodyError::State)
        } else {
            Ok(())
        }
    }
}
