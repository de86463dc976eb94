//! Edges that change in time, and those that open into gas at rest.

use std::f64::consts::PI;

use crate::support::*;

/// Of the pulse that the tests feed in, which lasts from 0 to 1. The speed of sound is 1.
const AMPLITUDE: f64 = 1e-4;

fn pulse(time: f64) -> f64 {
    AMPLITUDE * (PI * time.clamp(0.0, 1.0)).sin().powi(4)
}

fn table_of_pressures(name: &str) -> String {
    let row = |step: i32| {
        format!("{},{}\n", f64::from(step) / 500.0, 1.0 + pulse(f64::from(step) / 500.0))
    };
    let path = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    std::fs::write(&path, String::from("time,p\n") + &String::from_iter((0..=500).map(row)))
        .unwrap();
    format!(r#"Table(path: {path:?}, column: "p")"#)
}

#[test]
fn a_pulse_that_is_fed_in_arrives_as_linear_acoustics_says() {
    let rise = format!("{AMPLITUDE}*sin(pi*min(t, 1))^4");
    let wave =
        format!(r#"(density: "1.4 + {rise}", velocity: "{rise}/1.4", pressure: "1 + {rise}")"#);
    let edges = [
        format!("Inflow({wave})"),
        format!("FarField({wave})"),
        format!("SubsonicInflow({wave})"),
        format!("Outlet(pressure: {})", table_of_pressures("pulse.csv")),
        format!(r#"Reservoir(pressure: "1 + {rise}", temperature: "(1 + {rise})^(2/7)/1.4")"#),
    ];
    for (scheme, edge) in pairs(SCHEMES, edges.each_ref()) {
        let tube = run_under(
            scheme,
            &format!(
                "{}, gas: (gas_constant: 1), initial: (density: 1.4, pressure: 1), boundaries: (x_min: {edge}), end_time: 2.5",
                grid(&[(0.0, 3.0, 600)])
            ),
        );
        let error = max_error(&tube, |at, gas| gas.pressure - 1.0 - pulse(2.5 - at.x));
        assert_below(&format!("pulse under {scheme} from {}", &edge[..6]), error / AMPLITUDE, 0.01);
    }
}

#[test]
fn a_pulse_enters_between_walls_that_cross_the_edge() {
    for (walls, offset) in pairs(["CutCell", "GhostCell"], [0.0, 0.3, 0.85]) {
        let duct = run_with(
            walls,
            &format!(
                r#"{}, initial: (density: 1.4, pressure: 1), end_time: 1.5, boundaries: (x_min: SlipWall, y_max: Outlet(pressure: "1 + {AMPLITUDE}*sin(pi*min(t, 1))^4")),
                bodies: [(name: "side", shape: Box(size: (0.1, 9)), position: ({}, 0))]"#,
                grid(&[(0.0, 0.05, 10), (-2.0, 0.0, 400)]),
                0.08 + 0.005 * offset,
            ),
        );
        let error = max_error(&duct, |at, gas| gas.pressure - 1.0 - pulse(1.5 + at.y));
        assert_below(&format!("pulse in a duct of {walls}s"), error / AMPLITUDE, 0.01);
    }
}

/// The mass flux of gas that has expanded to `pressure` from a density of 1.4 and a pressure of 1.
pub fn mass_flux(pressure: f64) -> f64 {
    let pressure = pressure.max(1.2f64.powf(-3.5));
    1.4 * pressure.powf(1.0 / 1.4) * (5.0 * (1.0 - pressure.powf(2.0 / 7.0))).sqrt()
}

#[test]
fn a_tube_between_a_reservoir_and_an_outlet_settles_to_the_isentropic_flow() {
    for ((scheme, back), is_mirrored) in pairs(pairs(SCHEMES, [0.95, 0.7, 0.1]), [false, true]) {
        let [first, last] = if is_mirrored { ["max", "min"] } else { ["min", "max"] };
        let tube = run_under(
            scheme,
            &format!(
                "{}, gas: (gas_constant: 0.7142857142857143), initial: (temperature: 1, pressure: {back}), end_time: 200,
                boundaries: (x_{first}: Reservoir(pressure: 1, temperature: 1), x_{last}: Outlet(pressure: {back}))",
                grid(&[(0.0, 1.0, 20)])
            ),
        );
        assert_near("mass flux", tube.totals().momentum.x.abs(), mass_flux(back), 1e-4);
    }
}

#[test]
fn a_vessel_that_vents_through_an_outlet_chokes_and_ends_at_its_pressure() {
    let mut tube = start(&format!(
        "{}, initial: (density: 1.4, pressure: 1), end_time: 0.5, boundaries: (x_min: SlipWall, x_max: Outlet(pressure: 0.01))",
        grid(&[(0.0, 1.0, 400)])
    ));
    tube = finish(tube);
    // The sonic point of a centred fan.
    assert_near("gas let out", 1.4 - tube.totals().mass, 0.5 * 1.4 * 1.2f64.powi(-6), 0.002);
    tube.advance_to(100.0).unwrap();
    assert_below("pressure left", mean_error(&tube, |_, gas| gas.pressure / 0.01 - 1.0), 0.1);
}

/// The throat's walls are arcs with 8 times its half-height as their radius.
#[test]
fn a_choked_nozzle_passes_the_exact_mass_flow() {
    for offset in [0.0, 0.45] {
        let throat = 12.0 + offset;
        let nozzle = run_with(
            "CutCell",
            &format!(
                r#"{}, gas: (gas_constant: 0.7142857142857143), initial: (temperature: 1, pressure: "if(x < 0, 1, 0.1)"), end_time: 1500,
                boundaries: (x_min: Reservoir(pressure: 1, temperature: 1), x_max: Outlet(pressure: 0.1), y_min: SlipWall, y_max: SlipWall),
                bodies: [(name: "wall", shape: Circle(radius: {}), position: (0, {}))]"#,
                grid(&[(-70.0, 30.0, 100), (0.0, 24.0, 24)]),
                8.0 * throat,
                9.0 * throat,
            ),
        );
        let inlet = gas(&nozzle).into_iter().filter(|(at, _)| at.x == -60.5);
        let flow: f64 = inlet.map(|(_, gas)| gas.density * gas.velocity.x).sum();
        assert_near("mass flow of a nozzle", flow, throat * mass_flux(0.0), 0.005);
    }
}

#[test]
fn an_edge_that_turns_unphysical_between_its_trials_ends_the_run() {
    let mut tube = start(&format!(
        r#"{}, initial: (density: 1.4, pressure: 1), end_time: 1, boundaries: (x_min: Outlet(pressure: "if(t < 2, 1, -1)"))"#,
        grid(&[(0.0, 1.0, 20)])
    ));
    let breakdown = tube.advance_to(3.0).unwrap_err();
    assert_eq!(
        (breakdown.quantity, breakdown.value, breakdown.position.x),
        ("pressure", -1.0, 0.0)
    );
}
