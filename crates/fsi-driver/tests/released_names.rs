//! The released names of the types that now live in `gas-model`, used as a program could use them.
//! cargo-semver-checks cannot follow a name into another crate, so this stands in for it.

use std::sync::Arc;

use fsi_driver::DVec3;

#[test]
fn those_of_fsi_case() {
    use fsi_case::Viscosity::{Constant, Inviscid, Sutherland};
    use fsi_case::{Gas, Scheme, State};

    let state = State { density: 1.4, velocity: DVec3::ZERO, pressure: 1.0 };
    assert_eq!(state.sound_speed(1.4), 1.0);
    let gas @ Gas { gamma, gas_constant, prandtl, viscosity, .. } = Gas::default();
    assert_eq!((gamma, gas_constant, prandtl, gas.is_viscous()), (1.4, 287.058, 0.71, false));
    let law = match viscosity {
        Inviscid => 0.0,
        Constant(viscosity) => viscosity,
        Sutherland { coefficient, temperature } => coefficient * temperature,
    };
    assert_eq!((law, Scheme::Shocks as u8, Scheme::LowMach as u8), (0.0, 0, 1));
}

#[test]
fn those_of_gas_flow() {
    use gas_flow::Edge::*;
    use gas_flow::{Edge, Gas, GasState, Profile, Scheme, Viscosity};

    let (mut gas, state) = (Gas::default(), GasState::new(1.4, DVec3::ZERO, 1.0));
    (gas.gas_constant, gas.viscosity) = (1.0, Viscosity::Constant(2.0));
    assert_eq!((gas.sound_speed(&state), gas.viscosity_at(gas.temperature(&state))), (1.0, 2.0));
    assert_eq!(state.shifted(1.0, GasState::default(), GasState::default()).sunk_by(0.0), state);
    assert_eq!(state.beyond_temperature(&gas, 1.0, 0.0).density, 1.0);
    assert_eq!(Scheme::default(), Scheme::Shocks);

    let profile: Profile = Arc::new(move |_| state);
    let fed = [Inflow, SubsonicInflow, FarField].map(|edge| edge(profile.clone()));
    let wall = Wall { velocity: DVec3::X, temperature: None };
    let others = [Edge::default(), Outlet { pressure: 1.0 }, SlipWall, wall];
    let is_default = |edge: &&Edge| matches!(edge, Outflow);
    assert_eq!(fed.iter().chain(&others).filter(is_default).count(), 1);
}
