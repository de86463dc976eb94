//! What can go wrong.

use gas_model::GasState;
use gas_model::internal::Parcel;
use glam::DVec3;

use crate::Precision;

/// Why a flow cannot be set up.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum FlowError {
    /// The initial state, or an edge's, is not a state that gas can have.
    #[error("the given {0}")]
    State(Breakdown),
    /// The memory for the state was refused.
    #[error("there is not enough memory for the gas at {nodes} nodes")]
    Memory {
        /// The nodes of this rank.
        nodes: usize,
    },
    /// Products of the gas's values would leave the range of its floating-point type.
    #[error(
        "a density of {density:e} with a pressure of {pressure:e} is out of range for this precision; use F64, or units that bring them nearer to 1"
    )]
    Units {
        /// The largest density.
        density: f64,
        /// The largest pressure.
        pressure: f64,
    },
    /// The scheme knows no revolved grid.
    #[error("only the scheme `Godunov` works with a symmetry")]
    Symmetry,
    /// The scheme knows only one gas, or there are too many.
    #[error("only the scheme `Godunov` works with several gases, and with at most five")]
    Gases,
    /// The grid is too small to give every rank a block.
    #[error(
        "the grid cannot be cut into {0} blocks that are at least {width} nodes wide; use fewer ranks",
        width = crate::REACH
    )]
    TooManyRanks(usize),
}

/// A node whose state is not physical.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{quantity} is {value:e} at ({}, {}, {})", position.x, position.y, position.z)]
#[non_exhaustive]
pub struct Breakdown {
    /// Where the node is.
    pub position: DVec3,
    /// `density`, `velocity`, `pressure`, `mass fraction`, or `signal speed` if that has run away.
    pub quantity: &'static str,
    /// The quantity's value.
    pub value: f64,
}

impl Breakdown {
    const QUANTITIES: [&str; 5] =
        ["density", "velocity", "pressure", "mass fraction", "signal speed"];

    /// The first, in the grid's order, of the ranks' findings.
    #[doc(hidden)]
    pub fn first_on(ranks: &crate::Ranks, own: Option<Self>) -> Option<Self> {
        let encode = |Self { position: at, quantity, value }| {
            let kind = Self::QUANTITIES.iter().position(|&name| name == quantity).unwrap_or(0);
            [kind as f64, at.z, at.y, at.x, value]
        };
        let own: Vec<[f64; 5]> = own.map(encode).into_iter().collect();
        let all = ranks.all_gather(bytemuck::cast_slice(&own)).concat();
        let all: Vec<[f64; 5]> = bytemuck::pod_collect_to_vec(&all);
        let [kind, z, y, x, value] = all
            .into_iter()
            .reduce(|first, next| if next[1..4] < first[1..4] { next } else { first })?;
        Some(Self {
            position: DVec3::new(x, y, z),
            quantity: Self::QUANTITIES[kind as usize],
            value,
        })
    }
}

/// What is wrong with the `parcel` at `position`, if anything is, beyond the round-off of a `precision`.
pub fn flaw_at(position: DVec3, parcel: &Parcel, precision: Precision) -> Option<Breakdown> {
    let mut fractions = parcel.composition.fractions.into_iter().chain([parcel.composition.rest()]);
    let stray = fractions.find(|fraction| !(precision.least_fraction()..).contains(fraction));
    let (quantity, value) = flaw(&parcel.state).or(stray.map(|value| ("mass fraction", value)))?;
    Some(Breakdown { position, quantity, value })
}

/// The first quantity that is not finite, or not positive where it must be, with its value.
pub(crate) fn flaw(state: &GasState) -> Option<(&'static str, f64)> {
    let positive = |value: f64| value > 0.0 && value.is_finite();
    if !positive(state.density) {
        Some(("density", state.density))
    } else if !state.velocity.is_finite() {
        Some(("velocity", state.velocity.length()))
    } else {
        (!positive(state.pressure)).then_some(("pressure", state.pressure))
    }
}
