//! A shape with mass, placed in the world.

use glam::{DMat3, DQuat, DVec3};
use serde::{Deserialize, Serialize};

use crate::{
    Geometry, Motion, Shape, Velocities,
    shape::{axes, enclose},
};

/// Up to this many vertices, exact bounds cost about as much as an estimate.
const FEW_CORNERS: usize = 32;

/// All of a body that changes as it moves, in the world frame.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct BodyState {
    /// The centre of mass.
    pub center: DVec3,
    /// The unit quaternion that turns the shape's frame into the world's.
    pub orientation: DQuat,
    /// Velocity of the centre of mass.
    pub velocity: DVec3,
    /// Radians per unit time.
    pub angular_velocity: DVec3,
}

impl BodyState {
    /// Whether no component is infinite or NaN.
    pub fn is_finite(&self) -> bool {
        let vectors = [self.center, self.velocity, self.angular_velocity];
        self.orientation.is_finite() && vectors.iter().all(|vector| vector.is_finite())
    }
}

/// A rigid body of uniform density. Its builders may be called in any order.
#[derive(Clone, Debug)]
pub struct Body {
    shape: Shape,
    motion: Motion,
    state: BodyState,
    /// `state.orientation` as a matrix.
    rotation: DMat3,
    density: f64,
    restitution: f64,
    friction: f64,
}

impl Body {
    /// A fixed body whose shape's frame is the world's: unit density, elastic, without friction.
    pub fn new(shape: Shape) -> Self {
        Self {
            state: BodyState { center: shape.centroid(), ..BodyState::default() },
            shape,
            motion: Motion::Fixed,
            rotation: DMat3::IDENTITY,
            density: 1.0,
            restitution: 1.0,
            friction: 0.0,
        }
    }

    /// Turns the shape about its own origin by `orientation`, and puts that origin at `position`.
    #[must_use]
    pub fn placed(mut self, position: DVec3, orientation: DQuat) -> Self {
        let orientation = orientation.normalize();
        let center = position + orientation * self.shape.centroid();
        self.set_state(BodyState { center, orientation, ..self.state });
        self
    }

    /// Puts the shape's own origin at `position`, and keeps the orientation.
    #[must_use]
    pub fn at(self, position: DVec3) -> Self {
        let orientation = self.orientation();
        self.placed(position, orientation)
    }

    /// Sets how the body moves. A prescribed body takes its velocities at time 0.
    #[must_use]
    pub fn with_motion(mut self, motion: Motion) -> Self {
        self.motion = motion;
        self.follow_prescription(0.0);
        self
    }

    /// Sets the mass per unit volume.
    #[must_use]
    pub fn with_density(self, density: f64) -> Self {
        Self { density, ..self }
    }

    /// Sets the velocity of the centre of mass. Only free and ballistic bodies use it.
    #[must_use]
    pub fn with_velocity(mut self, velocity: DVec3) -> Self {
        self.state.velocity = velocity;
        self.follow_prescription(0.0);
        self
    }

    /// Sets the radians turned per unit time. Only free and ballistic bodies use it.
    #[must_use]
    pub fn with_angular_velocity(mut self, angular_velocity: DVec3) -> Self {
        self.state.angular_velocity = angular_velocity;
        self.follow_prescription(0.0);
        self
    }

    /// Sets the coefficient of restitution, from 0 (plastic) to 1 (elastic).
    #[must_use]
    pub fn with_restitution(self, restitution: f64) -> Self {
        Self { restitution, ..self }
    }

    /// Sets the coefficient of friction.
    #[must_use]
    pub fn with_friction(self, friction: f64) -> Self {
        Self { friction, ..self }
    }

    /// The shape, in its own frame.
    #[inline]
    pub fn shape(&self) -> &Shape {
        &self.shape
    }

    /// How the body moves.
    #[inline]
    pub fn motion(&self) -> &Motion {
        &self.motion
    }

    /// The mass per unit volume.
    #[inline]
    pub fn density(&self) -> f64 {
        self.density
    }

    /// The coefficient of restitution.
    #[inline]
    pub fn restitution(&self) -> f64 {
        self.restitution
    }

    /// The coefficient of friction.
    #[inline]
    pub fn friction(&self) -> f64 {
        self.friction
    }

    /// The pose and the velocities.
    #[inline]
    pub fn state(&self) -> BodyState {
        BodyState {
            velocity: self.velocity(),
            angular_velocity: self.angular_velocity(),
            ..self.state
        }
    }

    /// Replaces the pose and the velocities, bit for bit.
    #[inline]
    pub fn set_state(&mut self, state: BodyState) {
        if state.orientation != self.state.orientation {
            self.rotation = DMat3::from_quat(state.orientation);
        }
        self.state = state;
    }

    /// Replaces the velocities.
    #[inline]
    pub fn set_velocities(&mut self, velocity: DVec3, angular_velocity: DVec3) {
        self.state = BodyState { velocity, angular_velocity, ..self.state };
    }

    /// The centre of mass.
    #[inline]
    pub fn center(&self) -> DVec3 {
        self.state.center
    }

    /// The rotation from the shape's frame to the world's.
    #[inline]
    pub fn orientation(&self) -> DQuat {
        self.state.orientation
    }

    /// [`Self::orientation`] as a matrix.
    #[inline]
    pub fn rotation(&self) -> DMat3 {
        self.rotation
    }

    /// Velocity of the centre of mass.
    #[inline]
    pub fn velocity(&self) -> DVec3 {
        if matches!(self.motion, Motion::Fixed) { DVec3::ZERO } else { self.state.velocity }
    }

    /// Radians per unit time, about the world's axes.
    #[inline]
    pub fn angular_velocity(&self) -> DVec3 {
        if matches!(self.motion, Motion::Fixed) { DVec3::ZERO } else { self.state.angular_velocity }
    }

    /// [`Self::velocity`] and [`Self::angular_velocity`].
    #[inline]
    pub fn velocities(&self) -> Velocities {
        Velocities { linear: self.velocity(), angular: self.angular_velocity() }
    }

    /// Velocity of the body's material at the world point `point`.
    #[inline]
    pub fn velocity_at(&self, point: DVec3) -> DVec3 {
        self.velocity() + self.angular_velocity().cross(point - self.center())
    }

    /// A bound on the speed of every point of the surface; exact for a body that does not turn.
    #[inline]
    pub fn max_surface_speed(&self) -> f64 {
        self.velocity().length() + self.angular_velocity().length() * self.shape.radius()
    }

    /// Where a point of the shape's frame is in the world.
    #[inline]
    pub fn to_world(&self, point: DVec3) -> DVec3 {
        self.center() + self.rotation * (point - self.shape.centroid())
    }

    /// Where a world point is in the shape's frame.
    #[inline]
    pub fn to_shape(&self, point: DVec3) -> DVec3 {
        self.rotation.transpose() * (point - self.center()) + self.shape.centroid()
    }

    /// The lowest and highest corner of an axis-aligned box round the body.
    ///
    /// It is the smallest such box, except for turned polygons and meshes with many vertices.
    pub fn bounds(&self) -> [DVec3; 2] {
        let reach = self.shape.radius() * axes(self.shape.dimensions());
        let round = [self.center() - reach, self.center() + reach];
        if matches!(self.shape.geometry(), Geometry::Ball { .. }) {
            return round;
        }
        if self.shape.corners().len() <= FEW_CORNERS {
            return self.tight_bounds();
        }
        let [low, high] = self.shape.bounds();
        let (middle, half) =
            (self.to_world(low.midpoint(high)), self.rotation.abs() * (high - low) / 2.0);
        [round[0].max(middle - half), round[1].min(middle + half)]
    }

    /// The smallest axis-aligned box round the body. This visits every vertex.
    pub fn tight_bounds(&self) -> [DVec3; 2] {
        match self.shape.corners() {
            [] => self.bounds(),
            corners => enclose(corners.iter().map(|&corner| self.to_world(corner))),
        }
    }
}
