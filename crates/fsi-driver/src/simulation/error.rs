//! What can stop a simulation.

use std::fmt;

use fsi_case::CaseError;
use glam::DVec3;

/// Why a simulation cannot start, or go on from a snapshot.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum SetupError {
    /// The case is at fault, for example by an expression that is negative at some node.
    #[error(transparent)]
    Case(#[from] CaseError),
    /// The gas cannot be set up.
    #[error(transparent)]
    Flow(#[from] gas_flow::FlowError),
    /// The bodies cannot be mapped.
    #[error(transparent)]
    Map(#[from] phi_map::MapError),
    /// The bodies cannot cut the grid.
    #[error(transparent)]
    Cut(#[from] cut_walls::internal::CutError),
    /// The bodies make no sense.
    #[error(transparent)]
    World(#[from] rigid_contact::WorldError),
    /// A snapshot does not fit the case, or holds impossible values.
    #[error("the saved state does not fit this case: {0}")]
    Snapshot(&'static str),
}

impl SetupError {
    /// Whether the machine's memory is at fault, and not the input.
    pub fn is_out_of_memory(&self) -> bool {
        matches!(
            self,
            Self::Case(CaseError::Memory(_))
                | Self::Flow(gas_flow::FlowError::Memory { .. })
                | Self::Map(phi_map::MapError::Memory(_))
        )
    }
}

/// The solution broke down. The simulation holds its last good state, from within the failed step.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Breakdown {
    /// When the failed step began.
    pub time: f64,
    /// Where it failed.
    pub position: DVec3,
    /// What went wrong, such as `pressure`.
    pub quantity: &'static str,
    /// The value that it took.
    pub value: f64,
    /// The name of the nearest body and the distance to it, if there is a body.
    pub nearest_body: Option<(String, f64)>,
}

impl fmt::Display for Breakdown {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { time, position: DVec3 { x, y, z }, quantity, value, .. } = self;
        write!(
            f,
            "the solution broke down at time {time:.6e}: {quantity} is {value:.3e} at ({x:.6}, {y:.6}, {z:.6})"
        )?;
        match &self.nearest_body {
            Some((name, distance)) => write!(f, ", {distance:.3e} from the nearest body, `{name}`"),
            None => Ok(()),
        }
    }
}

impl std::error::Error for Breakdown {}
