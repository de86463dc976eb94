//! The conditions on a wall.

use gas_flow::Edge;
use glam::DVec3;
use rigid::Velocities;

/// The conditions on a body's surface. The default is an adiabatic slip wall.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Surface {
    pub(crate) sticks: bool,
    pub(crate) temperature: Option<f64>,
    /// The velocity of a wall of the domain, along itself.
    sliding: DVec3,
}

impl Surface {
    /// A surface that viscous gas `sticks` to or slides along, and that has this `temperature` or
    /// is adiabatic.
    pub fn new(sticks: bool, temperature: Option<f64>) -> Self {
        Self { sticks, temperature, sliding: DVec3::ZERO }
    }

    /// The velocity at `lever` from the centre of a body with this `motion`.
    #[inline(always)]
    pub(crate) fn velocity(&self, motion: &Velocities, lever: DVec3) -> DVec3 {
        self.sliding + motion.linear + motion.angular.cross(lever)
    }

    /// That of an `edge` of the domain across `axis`, if it is a wall.
    pub(crate) fn of_edge(edge: &Edge, axis: usize) -> Self {
        let Edge::Wall { velocity, temperature } = *edge else { return Self::default() };
        Self {
            sticks: true,
            temperature,
            sliding: velocity.reject_from_normalized(DVec3::AXES[axis]),
        }
    }
}
