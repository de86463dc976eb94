//! Where gases meet, away from any wall.

use super::*;
use crate::riemann::{Riemann, Side};

/// Overlapping balls of all [`GASES`], at a pressure of 1 and these `temperatures`, that drift through a
/// periodic box.
fn drifting(
    dimensions: usize,
    speed: f64,
    temperatures: [f64; 2],
    more: &str,
) -> (Simulation, DVec3) {
    let velocity = speed
        * DVec3::new(0.8, -0.5, 0.3)
        * DVec3::new(1.0, (dimensions > 1).into(), (dimensions > 2).into());
    let along = |point: DVec3| vector(point.to_array().into_iter().take(dimensions));
    let state = |temperature: f64| {
        format!("pressure: 1, temperature: {temperature}, velocity: {}", along(velocity))
    };
    let gases = [r#""light""#, r#""heavy""#, r#""marked""#, r#"{"products": 0.3, "light": 0.7}"#];
    let patch = |(number, gas): (usize, &str)| {
        let center = along(0.13 * (number as f64 - 1.4) * DVec3::new(1.0, 0.4, -0.3));
        format!(
            "(inside: Ball(center: {center}, radius: 0.17), state: ({}, gas: {gas})),",
            state(temperatures[number % 2])
        )
    };
    let fields = format!(
        "{}, {}, {GASES}, initial: ({}), patches: [{}], end_time: {}, {more}",
        grid(&vec![(-0.5, 0.5, [201, 45, 20][dimensions - 1]); dimensions]),
        edges(&"xyz"[..dimensions], "Periodic"),
        state(1.0),
        gases.into_iter().enumerate().map(patch).collect::<String>(),
        1.0 / speed.max(1.0),
    );
    (start(&fields), velocity)
}

#[test]
fn contacts_drift_without_a_sound() {
    for (dimensions, speed) in pairs(1..=3, [0.0, 0.3, 2.0, 20.0]) {
        for temperatures in [[1.0; 2], [0.2, 6.0]] {
            let (simulation, velocity) = drifting(dimensions, speed, temperatures, "");
            let simulation = finish_closed(simulation, 1e-13);
            assert_below("pressure or velocity", unrest(&simulation, velocity), 1e-10);
            assert_eq!(simulation.statistics().retried_steps, 0);
            if temperatures == [1.0; 2] {
                assert_below("temperature", chill(&simulation), 1e-10);
            }
        }
    }
}

#[test]
fn contacts_drift_in_single_precision() {
    let (simulation, velocity) = drifting(2, 1.0, [1.0; 2], "numerics: (precision: F32)");
    assert_below("pressure or velocity", unrest(&finish_closed(simulation, 1e-5), velocity), 1e-4);
}

#[test]
fn a_smooth_mixture_is_carried_at_second_order() {
    let error = |cells: usize| {
        let fields = format!(
            r#"{}, {}, {TWO_GASES}, end_time: 1,
            initial: (pressure: 1, temperature: 1, velocity: 1, gas: {{"light": "0.5 + 0.3*sin(2*pi*x)"}})"#,
            grid(&[(0.0, 1.0, cells)]),
            edges("x", "Periodic")
        );
        let off = |(at, all): (DVec3, [f64; 5])| {
            (all[0] - 0.5 - 0.3 * (std::f64::consts::TAU * at.x).sin()).abs()
        };
        fractions(&run(&fields)).map(off).sum::<f64>() / cells as f64
    };
    assert_order("mass fraction", [64, 128].map(error), 2.0);
}

/// The pressure, the velocity and the density on either side of the contact, against the exact ones.
fn star_state_error(
    gammas: [f64; 2],
    [left, right]: [Side; 2],
    end_time: f64,
    dimensions: usize,
) -> f64 {
    let problem = Riemann { gamma: gammas[0], left, right };
    let fields =
        problem.tube(dimensions, 1600, end_time).replace("state: (", r#"state: (gas: "other", "#);
    let simulation = run(&format!(
        r#"{fields}, gases: [(name: "other", gamma: {}, gas_constant: 900)]"#,
        gammas[1]
    ));
    assert_below("least fraction", undershoot(&simulation), 1e-12);
    let (velocity, pressure) = problem.middle_with(gammas[1]);
    let mirrored = Riemann { gamma: gammas[1], left: [right[0], -right[1], right[2]], right };
    let errors = [(problem, 1.0), (mirrored, -1.0)].map(|(side, sign)| {
        let exact = |speed: f64| side.left_of_contact(speed, sign * velocity, pressure);
        let (star, step) = (exact(sign * velocity), 1e-3 / end_time);
        let width = (1..)
            .map(|count| f64::from(count) * step)
            .find(|&back| exact(sign * velocity - back) != star);
        let mut middle = DVec3::splat(0.5);
        middle[dimensions - 1] = (velocity - sign * 0.5 * width.unwrap()) * end_time;
        let gas = simulation.probe(&[middle])[0].unwrap();
        worst(
            [
                gas.density / star[0],
                gas.velocity[dimensions - 1] / velocity,
                gas.pressure / pressure,
            ]
            .map(|ratio| ratio - 1.0),
        )
    });
    worst(errors)
}

#[test]
fn shock_tubes_reach_the_exact_star_state() {
    let tubes = [
        ([1.4, 1.667], [[1.0, 0.0, 1.0], [0.125, 0.0, 0.1]], 0.4),
        ([1.667, 1.4], [[2.76, 0.0, 20.0], [1.0, 0.0, 1.0]], 0.2),
        ([1.4, 1.09], [[1.0, 0.0, 5.0], [5.0, 0.0, 1.0]], 0.3),
        ([1.4, 1.6], [[1.0, 0.0, 500.0], [1.0, 0.0, 0.2]], 0.03),
        ([1.09, 1.667], [[5.0, 1.5, 1.0], [0.14, -1.0, 1.0]], 0.15),
        ([1.25, 1.4], [[1.0, -0.3, 1.0], [2.0, 0.9, 1.0]], 0.4),
    ];
    for (number, (gammas, sides, end_time)) in tubes.into_iter().enumerate() {
        assert_below("star state", star_state_error(gammas, sides, end_time, 1 + number % 2), 5e-3);
    }
}

#[test]
fn a_charge_in_a_near_vacuum_keeps_every_gas() {
    for (symmetry, precision, round_off) in
        [("None", "F64", 1e-12), ("Axial", "F64", 1e-12), ("Axial", "F32", 1e-4)]
    {
        let fields = format!(
            r#"{}, {}, {GASES}, symmetry: {symmetry}, numerics: (precision: {precision}), initial: (density: 1e-4, pressure: 1e-7), end_time: 0.06,
            patches: [(inside: Box(min: (0.1, 0), max: (0.3, 0.3)), state: (density: 3, pressure: 1e-4, gas: "heavy")),
                (inside: Ball(center: (-0.2, 0.2), radius: 0.15), state: (density: 0.01, pressure: 1e-5, gas: {{"light": 0.6, "marked": 0.4}})),
                Energy(inside: Ball(center: (0, 0), radius: 0.04), energy: 1, mass: 0.01, gas: "products")]"#,
            grid(&[(-0.5, 0.5, 70), (0.0, 0.5, 35)]),
            edges("xy", "SlipWall"),
        );
        let simulation = start(&fields);
        let before = simulation.totals();
        assert_near("products", before.gas_masses[3], 0.01, round_off);
        let simulation = finish_closed(simulation, round_off);
        assert_near("energy", simulation.totals().energy, before.energy, round_off);
        assert!(simulation.statistics().limited_faces > 0);
    }
}

#[test]
fn a_charge_adds_its_energy_whatever_the_gas() {
    let totals = |charge: &str| {
        let initial = r#"initial: (density: 2, pressure: 3, velocity: 1, gas: {"light": 0.4})"#;
        start(&format!(
            "{}, {GASES}, {initial}, patches: [{charge}], end_time: 1",
            grid(&[(0.0, 1.0, 20)])
        ))
        .totals()
    };
    let charge = r#"Energy(inside: Ball(center: 0.33, radius: 0.08), energy: 7, mass: 0.5, gas: {"heavy": 0.8})"#;
    let [plain, charged] = ["", charge].map(totals);
    assert_near("energy", charged.energy - plain.energy, 7.0, 1e-13);
    assert_near("mass", charged.mass - plain.mass, 0.5, 1e-13);
    assert_near("light gas", charged.gas_masses[0], 0.8, 1e-13);
    assert_near("heavy gas", charged.gas_masses[1], 0.4, 1e-13);
}

#[test]
fn gases_of_one_kind_flow_as_one() {
    let tube = |gas: &str| {
        let fields =
            crate::riemann::SOD.tube(2, 200, 0.4).replace("state: (", &format!("state: ({gas}"));
        let gases = if gas.is_empty() { "" } else { r#"gases: [(name: "marked")]"# };
        crate::support::gas(&run(&format!("{fields}, {gases}")))
    };
    let differences = tube("")
        .into_iter()
        .zip(tube(r#"gas: "marked", "#))
        .map(|((_, a), (_, b))| a.density - b.density);
    assert_below("density", worst(differences), 1e-9);
}
