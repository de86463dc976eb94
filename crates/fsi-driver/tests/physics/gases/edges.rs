//! Gases that edges feed.

use super::*;

fn duct(initial: &str, boundaries: &str, end_time: f64) -> Simulation {
    run(&format!(
        "{}, {GASES}, initial: ({initial}), boundaries: ({boundaries}), end_time: {end_time}",
        grid(&[(0.0, 1.0, 200)])
    ))
}

#[test]
fn a_stream_takes_the_gas_that_is_fed_to_it() {
    for (edge, speed) in
        [("Inflow", 5.0), ("SubsonicInflow", 0.5), ("FarField", 0.5), ("FarField", 5.0)]
    {
        let state = format!("pressure: 1, temperature: 1, velocity: {speed}");
        let fed =
            format!(r#"x_min: {edge}(({state}, gas: {{"light": "0.8*(t > {})"}}))"#, 0.2 / speed);
        let simulation = duct(&format!(r#"{state}, gas: "heavy""#), &fed, 0.7 / speed);
        assert_below("pressure or velocity", unrest(&simulation, speed * DVec3::X), 1e-10);
        assert_below("temperature", chill(&simulation), 1e-10);
        let [light, heavy, ..] = simulation.totals().gas_masses;
        assert_near("light gas", light, 0.5 * 0.8 / (0.8 * 7.2 + 0.2), 0.02);
        assert_near("heavy gas", heavy, 0.3 / 0.2, 1e-9);
    }
}

#[test]
fn a_reservoir_chokes_at_the_mass_flow_of_its_own_gas() {
    let edges = r#"x_min: Reservoir(pressure: 100, temperature: 1, gas: "light"), x_max: Outlet(pressure: 1)"#;
    let simulation = duct("pressure: 1, temperature: 1", edges, 0.1);
    let gamma: f64 = 1.667;
    let exact = 100.0
        * (gamma / 7.2).sqrt()
        * (2.0 / (gamma + 1.0)).powf(0.5 * (gamma + 1.0) / (gamma - 1.0));
    assert_near("mass flow", simulation.totals().gas_masses[0] / 0.1, exact, 5e-3);
}

#[test]
fn a_contact_leaves_without_an_echo() {
    for edge in ["Outflow", "Outlet(pressure: 1)", "FarField"] {
        let state = "pressure: 1, temperature: 1, velocity: 0.5";
        let simulation =
            duct(state, &format!(r#"x_min: Inflow(({state}, gas: "light")), x_max: {edge}"#), 3.0);
        assert_below("pressure or velocity", unrest(&simulation, 0.5 * DVec3::X), 1e-9);
        assert_near("light gas", simulation.totals().gas_masses[0], 1.0 / 7.2, 1e-6);
    }
}
