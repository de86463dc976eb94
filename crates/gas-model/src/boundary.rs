//! Boundary conditions: the gas that each edge of the domain pretends lies beyond it.

use std::sync::Arc;

use glam::DVec3;

use crate::mixture::{Composition, Gases, Parcel};
use crate::opening::at_opening;
use crate::riemann::after_outgoing_waves;
use crate::{Gas, GasState};

/// A state for each point of an edge.
pub type Profile = Arc<dyn Fn(DVec3) -> GasState + Send + Sync>;

/// The condition at an edge for each time.
pub type Schedule = Arc<dyn Fn(f64) -> BoundaryCondition + Send + Sync>;

/// What the gas that an edge gives is made of, at each point and time.
pub type Feed = Arc<dyn Fn(DVec3, f64) -> Composition + Send + Sync>;

/// What happens at one edge of the domain.
#[derive(Clone, Default)]
#[non_exhaustive]
#[doc(alias = "Edge")]
pub enum BoundaryCondition {
    /// Nothing changes across the edge.
    #[default]
    Outflow,
    /// Like [`Self::Outflow`], but gas that leaves below the speed of sound is drawn towards a
    /// pressure, over about the time it takes to cross the domain.
    Outlet {
        /// The pressure far downstream.
        pressure: f64,
    },
    /// The whole state is imposed.
    Inflow(Profile),
    /// Velocity and pressure are imposed, and density is extrapolated at constant entropy.
    SubsonicInflow(Profile),
    /// Waves that enter come from the given state, and waves that leave pass out.
    FarField(Profile),
    /// The edge opens into gas at rest in the given state, which flows in without loss.
    Reservoir(Profile),
    /// The edge opens into the given pressure. Gas that flows back has the entropy of that inside.
    BackPressure(Profile),
    /// A wall that gas slides along.
    SlipWall,
    /// A wall that gas sticks to.
    Wall {
        /// The wall's velocity; its part normal to the wall is ignored.
        velocity: DVec3,
        /// The wall's temperature, or `None` if it is adiabatic.
        temperature: Option<f64>,
    },
}

impl BoundaryCondition {
    /// Whether gas and bodies are stopped here.
    #[inline]
    pub fn is_wall(&self) -> bool {
        matches!(self, Self::SlipWall | Self::Wall { .. })
    }
}

/// How strongly an outlet pulls, in units of the rate at which gas crosses the domain.
const OUTLET_PULL: f64 = 2.0;

/// Where a halo node lies, beyond an edge.
#[derive(Clone, Copy)]
pub struct Halo {
    /// The edge's unit normal.
    pub outward: DVec3,
    /// The drop in potential, in energy per mass, to this node from its mirror image inside.
    pub drop: f64,
    /// The same for the first halo node.
    pub first_drop: f64,
    /// The last cell's width over the axis's length.
    pub fineness: f64,
    /// Whether the state is for the viscous terms, which alone see a wall's temperature.
    pub conducts: bool,
}

/// The state that a condition is given along its edge, if any.
pub fn profile(condition: &BoundaryCondition) -> Option<&Profile> {
    use BoundaryCondition::*;
    match condition {
        Inflow(profile) | SubsonicInflow(profile) | FarField(profile) => Some(profile),
        Reservoir(profile) | BackPressure(profile) => Some(profile),
        Outflow | Outlet { .. } | SlipWall | Wall { .. } => None,
    }
}

/// The gas at a halo node. `parcel` is that of its mirror image in a wall, and otherwise that of the
/// last node. `given` is the [`profile`] there, with the gas that the edge feeds.
#[inline]
pub fn halo_state(
    condition: &BoundaryCondition,
    gases: &Gases,
    halo: Halo,
    parcel: Parcel,
    given: impl FnOnce() -> Parcel,
) -> Parcel {
    use BoundaryCondition::*;
    let (Halo { outward, drop, .. }, gas, inside) = (halo, &gases.of(&parcel), parcel.state);
    let outflow = inside.velocity.dot(outward);
    // An open edge copies the last node, which is nearer than the mirror image.
    let copied = || inside.sunk_by(0.5 * (drop + halo.first_drop));
    // Copying density itself would feed in entropy for as long as the pressures differ.
    let on_isentrope = |given: GasState| {
        let compression = (given.pressure / inside.pressure).powf(gas.gamma.recip());
        GasState { density: inside.density * compression, ..given }
    };
    let opening = |still: Parcel| {
        let found =
            at_opening(gases, [parcel.with(inside.sunk_by(0.5 * halo.first_drop)), still], outward);
        found.with(found.state.sunk_by(0.5 * drop))
    };
    parcel.with(match condition {
        Inflow(_) => return given(),
        SubsonicInflow(_) => {
            let given = given();
            // Another gas comes in at the same temperature.
            let (state, weight) =
                (on_isentrope(given.state), gas.gas_constant / gases.of(&given).gas_constant);
            return given.with(GasState { density: weight * state.density, ..state });
        }
        Reservoir(_) => return opening(given()),
        BackPressure(_) => return opening(parcel.with(on_isentrope(given().state))),
        // No wave enters against a supersonic outflow.
        FarField(_) if outflow >= gas.sound_speed(&inside) => inside,
        FarField(_) => return after_outgoing_waves(gases, [parcel, given()], outward),
        Outflow => copied(),
        Outlet { pressure } => drawn_to(gas, halo, copied(), *pressure),
        Wall { velocity, temperature } if gas.is_viscous() => {
            let sliding = velocity.reject_from_normalized(outward);
            let state = GasState { velocity: 2.0 * sliding - inside.velocity, ..inside };
            match temperature.filter(|_| halo.conducts) {
                Some(wall) => state.beyond_temperature(gas, wall, 1.0),
                None => state.sunk_by(drop),
            }
        }
        SlipWall | Wall { .. } => {
            GasState { velocity: inside.velocity - 2.0 * outflow * outward, ..inside }.sunk_by(drop)
        }
    })
}

fn drawn_to(gas: &Gas, halo: Halo, inside: GasState, target: f64) -> GasState {
    let outflow = inside.velocity.dot(halo.outward);
    if outflow <= 0.0 {
        return inside;
    }
    let c = gas.sound_speed(&inside);
    if outflow >= c {
        return inside;
    }
    // The change is a pure incoming sound wave, so it does not disturb what leaves.
    let pull = (OUTLET_PULL * halo.fineness * outflow / c).min(0.25);
    let rise = pull * (target - inside.pressure).min(inside.pressure);
    let velocity = inside.velocity - rise / (inside.density * c) * halo.outward;
    GasState::new(inside.density + rise / (c * c), velocity, inside.pressure + rise)
}
