//! The walls as the driver sees them, whatever the number of gases.

use cut_cell::CutError;
use gas_flow::internal::{BULK, Half, WIDEST};
use gas_flow::{Breakdown, Flow, GasState, Setup, Totals};
use gas_model::internal::Parcel;
use glam::DVec3;
use phi_map::Node;
use rigid::{Body, Load};

use crate::Surface;
use crate::coupling::{Drive, HalfStep};
use crate::mixture::MASSES;
use crate::pieces::Piece;
use crate::saved::{Misfit, Saved};
use crate::walls::Walls;

/// The walls of rigid bodies in a [`Flow`], with the gas in the cells that they cut. Its sweeps
/// take one step, whatever its scheme.
///
/// A step is [`Self::advance_half`], then the bodies' motion and [`Self::follow`], and then the other
/// half. Every method that takes the bodies wants the same ones, in the same order, where the walls
/// last saw them. Methods that take the flow are collective.
#[doc(alias = "embedded boundary")]
pub struct CutWalls(Width);

/// By the number of gases.
enum Width {
    One(Walls<BULK>),
    Two(Walls<{ MASSES + 1 }>),
    More(Walls<WIDEST>),
}

/// Defines methods that call those of the same name in [`Walls`], which has their details.
macro_rules! forward {
    ($($(#[$doc:meta])* fn $name:ident($this:ident: $kind:ty $(, $argument:ident: $type:ty)*) -> $result:ty;)*) => {$(
        $(#[$doc])*
        pub fn $name($this: $kind $(, $argument: $type)*) -> $result {
            match $this {
                Self(Width::One(walls)) => walls.$name($($argument),*),
                Self(Width::Two(walls)) => walls.$name($($argument),*),
                Self(Width::More(walls)) => walls.$name($($argument),*),
            }
        }
    )*};
}

impl CutWalls {
    /// Puts `bodies`, each with its entry of `surfaces`, into a `flow` that was made from `setup`.
    /// Surface that no gas reaches bears the `ambient` pressure at its place. Fill the flow next, and
    /// then call [`Self::fill`].
    pub fn new(
        flow: &mut Flow,
        setup: &Setup,
        bodies: &[Body],
        surfaces: &[Surface],
        ambient: Box<dyn Fn(DVec3) -> f64 + Send + Sync>,
    ) -> Result<Self, CutError> {
        Ok(Self(match setup.other_gases.len() {
            0 => Width::One(Walls::new(flow, setup, bodies, surfaces, ambient)?),
            1 => Width::Two(Walls::new(flow, setup, bodies, surfaces, ambient)?),
            _ => Width::More(Walls::new(flow, setup, bodies, surfaces, ambient)?),
        }))
    }

    forward! {
        /// This rank's pieces of gas in cut cells.
        fn pieces(self: &Self) -> Vec<Piece<'_>>;
        /// Gives those their gas, and returns its loads.
        fn fill(self: &mut Self, flow: &mut Flow, bodies: &[Body], states: &[Parcel]) -> Result<Vec<Load>, Breakdown>;
        /// Takes one half of a step.
        fn advance_half(self: &mut Self, flow: &mut Flow, bodies: &[Body], drives: &[Drive], half: Half, dt: f64)
            -> Result<HalfStep, Breakdown>;
        /// Follows the bodies, between the halves.
        fn follow(self: &mut Self, flow: &mut Flow, bodies: &[Body]) -> Result<(), CutError>;
        /// Takes over the values that a program has written at nodes.
        fn adopt(self: &mut Self, flow: &Flow, edited: &[Node], is_gas: &dyn Fn(Node) -> bool) -> ();
        /// What a restart needs.
        fn save(self: &Self) -> Saved;
        /// Goes on from that.
        fn restore(self: &mut Self, flow: &mut Flow, bodies: &[Body], saved: Option<&Saved>) -> Result<(), Misfit>;

        /// Whether a cell is cut, or lies beside one that is.
        fn is_near(self: &Self, node: Node) -> bool;
        /// What the cut cells allow of the time step.
        fn signal_rate(self: &Self) -> f64;
        /// What all the gas holds.
        fn totals(self: &Self, flow: &Flow) -> Totals;
        /// The part of its mass that no cell shows.
        fn hidden_mass(self: &Self) -> f64;
        /// The mean gas on a body.
        fn mean_gas(self: &Self, body: usize) -> GasState;
        /// A body's wet area.
        fn area(self: &Self, body: usize) -> f64;
        /// The gas at some points.
        fn probe(self: &Self, flow: &Flow, bodies: &[Body], points: &[DVec3]) -> Vec<Option<Parcel>>;
        /// The pressure and the shear at some points of the bodies.
        fn wall_stress(self: &Self, flow: &Flow, bodies: &[Body], places: &[(usize, DVec3)]) -> Vec<(f64, DVec3)>;
        /// By how much each body's load may be off at sharp edges.
        fn knife_edge_errors(self: &Self) -> Vec<f64>;
        /// How much of each body lies on a thin film.
        fn film_shares(self: &Self) -> Vec<f64>;
    }
}
