//! What a simulation has done so far.

use std::time::Instant;

use gas_flow::Tally;
use serde::{Deserialize, Serialize};

/// Counts since time 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Statistics {
    /// Face fluxes that the positivity limiter changed, counted at each stage.
    pub limited_faces: u64,
    /// Steps in which a sweep failed and was done again in smaller steps.
    pub retried_steps: u64,
    /// The net mass of gas that came in through the domain's edges.
    pub inflow: f64,
    /// This process's wall-clock time. It starts afresh after a restore.
    #[serde(skip)]
    pub seconds: Phases,
}

/// Seconds of wall-clock time in each part of the step.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Phases {
    /// Sweeps, diffusion and the time step.
    pub gas: f64,
    /// Updating Φ, and filling uncovered nodes.
    pub remap: f64,
    /// Linking ghost nodes to the gas, and their values.
    pub ghosts: f64,
    /// Forces and torques.
    pub forces: f64,
    /// Moving the bodies, and their collisions.
    pub contacts: f64,
}

impl Statistics {
    /// Counts a part of a step, whose time has gone to the gas.
    pub(super) fn add(&mut self, tally: &Tally) {
        self.seconds.gas -= tally.ghost_time.as_secs_f64();
        self.seconds.ghosts += tally.ghost_time.as_secs_f64();
        self.limited_faces += tally.limited_faces;
        self.inflow += tally.inflow;
    }
}

/// Does `work`, and adds the time that it took to `seconds`.
pub(super) fn timed<R>(seconds: &mut f64, work: impl FnOnce() -> R) -> R {
    let began = Instant::now();
    let result = work();
    *seconds += began.elapsed().as_secs_f64();
    result
}
