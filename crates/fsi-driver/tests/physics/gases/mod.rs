//! Several gases.

mod bodies;
mod edges;
mod fronts;
mod transport;

use fsi_driver::{DVec3, Simulation};

use crate::support::*;

/// Air, helium, sulphur hexafluoride, marked air and the products of a charge, in units of air's gas constant.
const GASES: &str = r#"gas: (gas_constant: 1), gases: [(name: "light", gamma: 1.667, gas_constant: 7.2),
    (name: "heavy", gamma: 1.09, gas_constant: 0.2), (name: "marked"), (name: "products", gamma: 1.25, gas_constant: 1.1)]"#;
/// The first two of those, for which the walls are compiled apart.
const TWO_GASES: &str =
    r#"gas: (gas_constant: 1), gases: [(name: "light", gamma: 1.667, gas_constant: 7.2)]"#;

/// The mass fractions at each gas node as they are stored, with that of the ambient gas last.
fn fractions(simulation: &Simulation) -> impl Iterator<Item = (DVec3, [f64; 5])> {
    field(simulation).into_iter().map(|(node, [density, ..])| {
        let [_, masses @ ..] = simulation.constituents(node).unwrap();
        let [a, b, c, d] = masses.map(|mass| mass / density);
        (simulation.grid().position(node), [a, b, c, d, 1.0 - (a + b + c + d)])
    })
}

/// How far any fraction lies below 0, or else 0. Together they are 1, so none lies further above that.
fn undershoot(simulation: &Simulation) -> f64 {
    worst(fractions(simulation).flat_map(|(_, all)| all).map(|it| if it > 0.0 { 0.0 } else { it }))
}

/// Runs a case whose domain is closed. Each gas must keep its mass, and its fraction must stay in range,
/// both to `round_off`.
#[track_caller]
fn finish_closed(mut simulation: Simulation, round_off: f64) -> Simulation {
    let (before, mut lowest) = (simulation.totals(), 0.0);
    while !simulation.is_finished() {
        simulation.step().unwrap();
        if simulation.steps().is_multiple_of(4) {
            lowest = worst([lowest, undershoot(&simulation)]);
        }
    }
    let after = simulation.totals();
    assert!(before.gas_masses[0] > 0.0);
    let changes =
        before.gas_masses.iter().zip(after.gas_masses).map(|(before, after)| after - before);
    assert_below(
        "change of a gas's mass",
        worst(changes.chain([after.mass - before.mass])) / before.mass,
        round_off,
    );
    assert_below("least fraction", lowest, 10.0 * round_off);
    simulation
}

/// The most by which the pressure differs from 1, or the velocity from `velocity`.
fn unrest(simulation: &Simulation, velocity: DVec3) -> f64 {
    max_error(simulation, |_, gas| worst([gas.pressure - 1.0, gas.velocity.distance(velocity)]))
}

/// The most by which the temperature differs from 1 among [`GASES`].
fn chill(simulation: &Simulation) -> f64 {
    let off = |((_, gas), (_, all)): ((_, fsi_driver::GasState), (_, [f64; 5]))| {
        let constant: f64 = all.iter().zip([7.2, 0.2, 1.0, 1.1, 1.0]).map(|(a, b)| a * b).sum();
        gas.pressure / (gas.density * constant) - 1.0
    };
    worst(gas(simulation).into_iter().zip(fractions(simulation)).map(off))
}
