//! The collision model of Mo et al. (arXiv:1702.02474): pairwise changes, summed.

use glam::DVec3;

/// A body that only translates.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Particle {
    /// Velocity before the collision.
    pub velocity: DVec3,
    /// One over the mass; zero for a body that nothing can push.
    pub inverse_mass: f64,
}

/// Two particles that touch.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pair {
    /// Indices of the two particles.
    pub particles: [usize; 2],
    /// Unit line of impact, from the first particle to the second.
    pub line: DVec3,
    /// Speed of separation over speed of approach, from 0 to 1.
    pub restitution: f64,
    /// Share of the sliding velocity that each particle loses.
    pub friction: f64,
}

/// The velocity change of every particle when all `pairs` collide at once.
///
/// Each approaching pair collides as if it were alone, from the velocities before the
/// collision, and a particle's changes are summed. The model has no torque, its friction
/// conserves momentum only between equal masses, and the sum can add energy.
///
/// # Panics
///
/// If a pair names a particle that does not exist.
pub fn summed_changes(particles: &[Particle], pairs: &[Pair]) -> Vec<DVec3> {
    let mut changes = vec![DVec3::ZERO; particles.len()];
    for pair in pairs {
        let [first, second] = pair.particles.map(|index| particles[index]);
        let relative = first.velocity - second.velocity;
        let approach = relative.dot(pair.line);
        if approach <= 0.0 {
            continue;
        }
        let normal = approach * pair.line;
        for (index, sign) in pair.particles.into_iter().zip([-1.0, 1.0]) {
            let inverse_mass = particles[index].inverse_mass;
            if inverse_mass > 0.0 {
                let share = inverse_mass / (first.inverse_mass + second.inverse_mass);
                let bounce = share * (1.0 + pair.restitution) * normal;
                changes[index] += sign * (bounce + pair.friction * (relative - normal));
            }
        }
    }
    changes
}
