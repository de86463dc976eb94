//! What a flow needs to know before it starts.

use gas_model::internal::{Feed, Schedule};
use glam::DVec3;

use crate::{Edge, Gas, Precision, Scheme};

/// The physics of a flow. The default is inviscid air without gravity, with open edges, in `f64`,
/// under [`Scheme::Shocks`].
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Setup {
    /// The gas.
    pub gas: Gas,
    /// Any gases beside that ambient one.
    #[doc(hidden)]
    pub other_gases: Vec<Gas>,
    /// For those of the `edges` that give more than the ambient gas. One that changes in time needs a
    /// schedule.
    #[doc(hidden)]
    pub feeds: [[Option<Feed>; 2]; 3],
    /// The body force per mass.
    pub gravity: DVec3,
    /// The boundary conditions at the low and the high edge of each axis. Those of a periodic axis are not used.
    pub edges: [[Edge; 2]; 3],
    /// For those of the `edges` that change in time, what they become. Each sweep takes the condition
    /// at its middle, which must stay a wall or stay open.
    #[doc(hidden)]
    pub schedules: [[Option<Schedule>; 2]; 3],
    /// The type that the state is stored and swept in.
    pub precision: Precision,
    /// Whether faces in smooth flow take the shortcut of [`weno::FluxStream::hybrid`], or under
    /// [`Scheme::LowMach`] that of [`weno::FluxStream::mostly_linear`]. [`Scheme::Godunov`] has
    /// none.
    pub hybrid: bool,
    /// How a step is taken.
    pub scheme: Scheme,
}
