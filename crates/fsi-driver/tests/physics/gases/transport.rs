//! Viscosity and conduction in several gases.

use super::*;

/// A gas, and the fields of a gas that has nothing in common with it.
const LAWS: [&str; 2] = [
    "gamma: 1.667, gas_constant: 2, viscosity: Constant(0.06), prandtl: 0.6",
    "gamma: 1.4, gas_constant: 1, viscosity: Constant(0.02), prandtl: 0.8",
];

fn gases() -> String {
    format!(r#"gas: ({}), gases: [(name: "light", {})]"#, LAWS[1], LAWS[0])
}

/// A layer of each gas between a wall at rest and one that slides or is hot.
fn layers(wall: &str) -> Simulation {
    finish_closed(
        start(&format!(
            r#"{}, {}, initial: (pressure: 1, temperature: 1), end_time: 40,
            patches: [(inside: HalfSpace(point: (0, 0.5), normal: (0, 1)), state: (pressure: 1, temperature: 1, gas: "light"))],
            boundaries: (x_min: Periodic, x_max: Periodic, y_min: Wall(temperature: 1), y_max: Wall({wall}))"#,
            grid(&[(0.0, 1.0, 3), (0.0, 1.0, 20)]),
            gases()
        )),
        1e-12,
    )
}

#[test]
fn two_layers_shear_in_series() {
    let (speed, at_contact) = (1e-3, 0.06 / (0.06 + 0.02));
    let simulation = layers(&format!("velocity: ({speed}, 0), temperature: 1"));
    let exact = |y: f64| {
        if y < 0.5 { 2.0 * y * at_contact } else { 1.0 - 2.0 * (1.0 - y) * (1.0 - at_contact) }
    };
    assert_below(
        "velocity",
        max_error(&simulation, |at, gas| gas.velocity.x / speed - exact(at.y)),
        1e-3,
    );
}

#[test]
fn two_layers_conduct_in_series() {
    let (rise, [light, ambient]) = (1e-3, [0.06 * 2.0 * 1.667 / 0.667 / 0.6, 0.02 * 3.5 / 0.8]);
    let simulation = layers(&format!("temperature: {}", 1.0 + rise));
    for (y, constant, share) in [(0.25, 1.0, 0.5 * light), (0.75, 2.0, light + 0.5 * ambient)] {
        let gas = probe(&simulation, 0.5, y);
        let warming = gas.pressure / (gas.density * constant) - 1.0;
        assert_near("warming", warming / rise, share / (light + ambient), 5e-3);
    }
}

/// The ambient gas, of which there is none, must leave no trace.
#[test]
fn a_second_gas_alone_flows_as_if_it_were_the_only_one() {
    for (symmetry, y) in [("None", 0.17), ("Axial", 0.0)] {
        let flow = |gases: &str, gas: &str| {
            run_with(
                "CutCell",
                &format!(
                    r#"{}, {gases}, symmetry: {symmetry}, gravity: (0.3, 0), initial: (pressure: 1, temperature: 1{gas}), end_time: 0.3,
                    patches: [Shock(mach: 1.8, point: (-0.4, 0), normal: (1, 0))], boundaries: (x_min: FarField, y_max: Wall(temperature: 1.5)),
                    bodies: [(name: "ball", shape: Circle(radius: 0.15), position: (-0.1, {y}), motion: Free, density: 9, temperature: 2)]"#,
                    grid(&[(-0.6, 0.6, 48), (0.0, 0.6, 24)])
                ),
            )
        };
        let (alone, second) =
            (flow(&format!("gas: ({})", LAWS[0]), ""), flow(&gases(), r#", gas: "light""#));
        assert_eq!(second.steps(), alone.steps());
        assert_near("speed", second.bodies()[0].velocity().x, alone.bodies()[0].velocity().x, 1e-8);
        assert_near("energy", second.totals().energy, alone.totals().energy, 1e-8);
        assert_near("light gas", second.totals().gas_masses[0], second.totals().mass, 1e-12);
    }
}
