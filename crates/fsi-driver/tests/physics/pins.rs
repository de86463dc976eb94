//! The results of small cases, kept so that no change to them goes unseen.
//!
//! They are records, not truths. After a change that is meant to move them, run the tests with
//! `REPIN=1`, and say in the commit why they moved.

use std::fs;
use std::path::Path;

use fsi_driver::{DVec3, Simulation};

use crate::support::*;

/// Processors and maths libraries round differently, and a flow amplifies that a little.
const TOLERANCE_F64: f64 = 1e-8;
const TOLERANCE_F32: f64 = 1e-3;

/// Named numbers, each of about size 1 or less.
fn results(simulation: &Simulation) -> Vec<(String, f64)> {
    let wave = |at: DVec3| (7.0 * at.x + 5.0 * at.y + 3.0 * at.z).sin();
    let nodes = gas(simulation);
    let moment = |value: fn(&fsi_driver::GasState) -> f64| {
        nodes.iter().map(|(at, state)| wave(*at) * value(state)).sum::<f64>() / nodes.len() as f64
    };
    let totals = simulation.totals();
    let mut results = vec![
        ("steps".into(), simulation.steps() as f64),
        ("mass".into(), totals.mass),
        ("energy".into(), totals.energy),
        ("density_moment".into(), moment(|state| state.density)),
        ("speed_moment".into(), moment(|state| state.velocity.length())),
        ("pressure_moment".into(), moment(|state| state.pressure)),
    ];
    for (index, (body, load)) in simulation.bodies().iter().zip(simulation.loads()).enumerate() {
        let vectors = [("center", body.center()), ("force", load.force), ("torque", load.torque)];
        let mixed = |vector: DVec3| vector.dot(DVec3::new(1.0, 0.7, 0.4));
        results.extend(vectors.map(|(name, vector)| (format!("{name}_{index}"), mixed(vector))));
    }
    results
}

fn check(name: &str, tolerance: f64, fields: &str) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/physics/pins/{name}.txt"));
    let found = results(&run(fields));
    if std::env::var_os("REPIN").is_some() {
        let lines = found.iter().map(|(name, value)| format!("{name} {value:?}\n"));
        fs::write(&path, lines.collect::<String>()).unwrap();
    }
    let text = fs::read_to_string(&path).unwrap();
    assert_eq!(text.lines().count(), found.len());
    for (line, (quantity, value)) in text.lines().zip(found) {
        let pinned: f64 = line.strip_prefix(&quantity).unwrap().trim().parse().unwrap();
        let allowed = tolerance * pinned.abs().max(1.0);
        assert!((value - pinned).abs() <= allowed, "{name}: {quantity} is {value}, not {pinned}");
    }
}

fn thrown_box(numerics: &str) -> String {
    format!(
        r#"{}, initial: (density: 1.4, pressure: 1), patches: [Shock(mach: 2, point: (-0.3, 0), normal: (1, 0.2))],
        boundaries: (x_min: Inflow, y_min: SlipWall), numerics: ({numerics}), end_time: 0.3, bodies: [
            (name: "box", shape: Box(size: (0.3, 0.2)), rotation: (degrees: 20), motion: Free, density: 8),
            (name: "post", shape: Circle(radius: 0.1), position: (0.37, 0.21))]"#,
        grid(&[(-0.5, 0.7, 70), (-0.4, 0.4, 47)])
    )
}

fn blasts(scheme: &str) -> String {
    format!(
        "{}, {}, initial: (density: 1, pressure: 1e-5), numerics: (scheme: {scheme}), end_time: 0.6, patches: [
            (inside: Box(min: 0, max: 0.1), state: (density: 1, pressure: 1)),
            (inside: Box(min: 0.8, max: 1), state: (density: 1, velocity: -3, pressure: 0.01))]",
        grid(&[(0.0, 1.0, 150)]),
        edges("x", "SlipWall")
    )
}

fn spinning_ball(scheme: &str) -> String {
    format!(
        r#"{}, {}, gas: (gas_constant: 1, viscosity: Sutherland(coefficient: 0.01, temperature: 0.4)), gravity: (0, -0.5, 0),
        initial: (density: 1, velocity: (0.6, 0, 0.1), pressure: 1), numerics: (scheme: {scheme}), end_time: 0.2,
        bodies: [(name: "ball", shape: Sphere(radius: 0.2), motion: Free, density: 5, angular_velocity: (1, 2, 3), temperature: 1.2)]"#,
        grid(&[(-0.5, 0.5, 26), (-0.4, 0.4, 21), (-0.4, 0.4, 20)]),
        edges("x", "Periodic")
    )
}

#[test]
fn the_papers_scheme_keeps_its_results() {
    check("blasts", TOLERANCE_F64, &blasts("Shocks"));
    check("thrown-box", TOLERANCE_F64, &thrown_box("scheme: Shocks"));
    check("thrown-box-f32", TOLERANCE_F32, &thrown_box("flux: Weno, precision: F32"));
    check("spinning-ball", TOLERANCE_F64, &spinning_ball("Shocks"));
}

#[test]
fn the_one_step_scheme_keeps_its_results() {
    check("blasts-godunov", TOLERANCE_F64, &blasts("Godunov"));
    check("thrown-box-godunov", TOLERANCE_F64, &thrown_box(""));
    check("thrown-box-godunov-f32", TOLERANCE_F32, &thrown_box("precision: F32"));
    check("spinning-ball-godunov", TOLERANCE_F64, &spinning_ball("Godunov"));
}

#[test]
fn cut_cells_keep_their_results() {
    check("thrown-box-cut", TOLERANCE_F64, &thrown_box("walls: CutCell"));
    for (name, scheme) in
        [("spinning-ball-cut", "Godunov"), ("spinning-ball-cut-low-mach", "LowMach")]
    {
        check(name, TOLERANCE_F64, &spinning_ball(&format!("{scheme}, walls: CutCell")));
    }
}

#[test]
fn the_low_mach_scheme_keeps_its_results() {
    let cylinder = r#"grid: (x: Stretched(from: -2, to: 3, fine: (-0.4, 0.6), spacing: 0.04, growth: 1.15), y: Uniform(from: -1, to: 1, cells: 50)),
        gas: (viscosity: Constant(0.003)), initial: (density: 1.4, velocity: (0.2, 0), pressure: 1), end_time: 1.5,
        boundaries: (x_min: SubsonicInflow, y_min: NoSlipWall, y_max: FarField),
        bodies: [(name: "cylinder", shape: Circle(radius: 0.25), position: (0.01, 0.02))]"#;
    check("slow-cylinder", TOLERANCE_F64, cylinder);
    check("spinning-ball-low-mach", TOLERANCE_F64, &spinning_ball("LowMach"));
}
