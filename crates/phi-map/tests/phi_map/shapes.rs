//! Solids with closed-form distances.

use glam::{DQuat, DVec3};
use phi_map::Solid;

#[derive(Clone, Copy, Debug)]
pub enum Form {
    Ball,
    /// A box with these half-sides, in radii.
    Brick(DVec3),
    /// A ball with a deep bite out of one side.
    Crescent,
}

#[derive(Clone, Copy, Debug)]
pub struct Shape {
    pub form: Form,
    pub radius: f64,
    pub center: DVec3,
    pub rotation: DQuat,
}

impl Shape {
    pub fn new(form: Form, center: [f64; 3], radius: f64) -> Self {
        Self { form, radius, center: center.into(), rotation: DQuat::IDENTITY }
    }
}

impl Solid for Shape {
    fn bounds(&self) -> [DVec3; 2] {
        let reach = match self.form {
            Form::Brick(half) => self.radius * half.length(),
            Form::Ball | Form::Crescent => self.radius,
        };
        [self.center - reach, self.center + reach]
    }

    fn signed_distance(&self, point: DVec3) -> f64 {
        let local = self.rotation.inverse() * (point - self.center);
        let ball = local.length() - self.radius;
        match self.form {
            Form::Ball => ball,
            Form::Brick(half) => {
                let beyond = local.abs() - self.radius * half;
                beyond.max(DVec3::ZERO).length() + beyond.max_element().min(0.0)
            }
            Form::Crescent => {
                ball.max(0.7 * self.radius - local.distance(0.5 * self.radius * DVec3::X))
            }
        }
    }
}
