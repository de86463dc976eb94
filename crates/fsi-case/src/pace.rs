//! Whether a case is slow enough for the low-Mach scheme to be its default.

use crate::State;
use crate::bodies::Wall;
use crate::case::Case;
use crate::edges::Edge;

/// The Mach number below which flow is slow.
const SLOW: f64 = 0.3;
/// The ratio of pressures that drives air at about that Mach number.
const GENTLE: f64 = 1.1;

impl Case {
    /// Whether viscous gas sticks to some body, and the case [is slow](Self::is_slow).
    pub(crate) fn is_slow_flow_past_a_body(&self) -> bool {
        let sticks = self.bodies.iter().any(|entry| entry.wall == Wall::NoSlip);
        self.gas().is_viscous() && sticks && self.is_slow()
    }

    /// Whether no state, wall or body is fast at the start. It must not depend on the end time, which
    /// a resumed run may change.
    pub(crate) fn is_slow(&self) -> bool {
        let states = self.sample_of_states();
        let least =
            |value: &dyn Fn(&State) -> f64| states.iter().map(value).fold(f64::INFINITY, f64::min);
        let speed_limit = SLOW * least(&|state| state.sound_speed(self.gas().gamma));
        let pressure_limit = GENTLE * least(&|state| state.pressure);
        let walls = self.edges.iter().flatten().filter_map(|edge| match edge {
            Edge::Wall { velocity, .. } => Some(velocity.length()),
            _ => None,
        });
        let bodies = self.bodies.iter().map(|entry| entry.body.max_surface_speed());
        let gas = states.iter().map(|state| state.velocity.length());
        gas.chain(walls).chain(bodies).all(|speed| speed < speed_limit)
            && states.iter().all(|state| state.pressure < pressure_limit)
    }
}
