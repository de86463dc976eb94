//! The paper's collision model, applied to bodies and walls.

use glam::DVec3;
use impulse_collide::{Pair, Particle, summed_changes};
use rigid::Body;

use crate::domain::Domain;

/// Two bodies that a grid found touching.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Touch {
    /// Index of one body.
    pub first: usize,
    /// Index of the other.
    pub second: usize,
    /// The line of impact from the first to the second, of any length.
    pub line: DVec3,
}

/// Collides all `touches`, and the bodies that have reached a wall, at once.
pub(crate) fn collide(bodies: &mut [Body], touches: &[Touch], domain: &Domain) {
    let mut pairs = Vec::new();
    for &Touch { first, second, line } in touches {
        let mean = |value: fn(&Body) -> f64| value(&bodies[first]).midpoint(value(&bodies[second]));
        let (restitution, friction) = (mean(Body::restitution), mean(Body::friction));
        let particles = [first, second];
        pairs.push(Pair { particles, line: line.normalize_or_zero(), restitution, friction });
    }
    let ground = bodies.len();
    for wall in domain.walls() {
        let reached = |bounds: [DVec3; 2]| wall.gap(bounds[wall.end]) <= 0.0;
        for (index, body) in bodies.iter().enumerate() {
            if body.motion().is_dynamic() && reached(body.bounds()) && reached(body.tight_bounds())
            {
                let (restitution, friction) = (body.restitution(), body.friction());
                pairs.push(Pair {
                    particles: [index, ground],
                    line: wall.outward(),
                    restitution,
                    friction,
                });
            }
        }
    }
    if pairs.is_empty() {
        return;
    }
    let particles: Vec<_> = bodies
        .iter()
        .map(|body| Particle { velocity: body.velocity(), inverse_mass: body.inverse_mass() })
        .chain([Particle { velocity: DVec3::ZERO, inverse_mass: 0.0 }])
        .collect();
    for (body, change) in bodies.iter_mut().zip(summed_changes(&particles, &pairs)) {
        body.set_velocities(body.velocity() + change, body.angular_velocity());
    }
}
