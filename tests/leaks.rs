//! A run says when its walls have made or lost too much gas, or blur too much of a load.

use crate::results::summary;
use crate::support::Folder;

const WARNING: &str = "as much gas as was disturbed";

/// Runs the case, and tells whether the terminal, the summary and the report each warn.
fn warns(fields: &str) -> [bool; 3] {
    says(WARNING, fields)
}

fn says(warning: &str, fields: &str) -> [bool; 3] {
    let folder = Folder::with_case(&format!("Case(format: 1, output: (frames: 0), {fields})"));
    let outcome = folder.phield(&["run", "case.ron", "--out", "out", "--quiet"]).succeeds();
    let listed = summary(&folder.path("out"))["warnings"].to_string();
    [outcome.stderr, listed, folder.read("out/report.html")].map(|text| text.contains(warning))
}

/// A piston squeezes the gas in a closed tube, and comes to rest `gap` spacings from its end.
fn squeeze(gap: f64) -> String {
    format!(
        r#"grid: (x: Uniform(from: 0, to: 400, cells: 400)), initial: (density: 1.4, pressure: 1), end_time: 4000,
        boundaries: (x_min: SlipWall, x_max: SlipWall), bodies: [(name: "piston", shape: Box(size: 800), position: 800,
            motion: Prescribed(velocity: "-{}*pi/8000*sin(pi*t/4000)"))]"#,
        400.0 - gap
    )
}

#[test]
fn gas_that_is_crushed_below_a_spacing_is_reported_lost() {
    assert_eq!(warns(&squeeze(0.1)), [true; 3]);
    assert_eq!(warns(&squeeze(200.0)), [false; 3]);
}

/// The gas that a wall loses adds up for ever, and so does that which it disturbs.
#[test]
fn a_long_run_in_a_stream_is_judged_by_all_the_gas_that_has_passed() {
    let stream = r#"grid: (x: Uniform(from: -1, to: 1, cells: 100), y: Uniform(from: -1, to: 1, cells: 100)),
        initial: (density: 1.4, velocity: (2.5, 0), pressure: 1), boundaries: (x_min: Inflow), end_time: 8,
        bodies: [(name: "b", shape: Circle(radius: 0.3))]"#;
    assert_eq!(warns(stream), [false; 3]);
}

#[test]
fn a_body_that_drifts_with_the_gas_disturbs_none() {
    let drift = r#"grid: (x: Uniform(from: -1, to: 1, cells: 50), y: Uniform(from: -1, to: 1, cells: 50)),
        initial: (density: 1.4, velocity: (0.5, 0.2), pressure: 1), end_time: 0.7,
        bodies: [(name: "b", shape: Circle(radius: 0.2), motion: Prescribed(velocity: (0.5, 0.2)))]"#;
    assert_eq!(warns(drift), [false; 3]);
}

#[test]
fn a_load_that_rests_on_sharp_edges_is_reported_in_doubt() {
    let doubts = |shape: &str, speed: f64| {
        says(
            "sharp edges are blurred",
            &format!(
                r#"grid: (x: Uniform(from: -30, to: 30, cells: 60), y: Uniform(from: -25, to: 25, cells: 50)), numerics: (walls: CutCell),
            initial: (density: 1.4, velocity: ({speed}, 0), pressure: 1), boundaries: (x_min: Inflow), end_time: 30,
            bodies: [(name: "b", shape: {shape}, position: (0.3, 0.2))]"#
            ),
        )
    };
    let diamond = "Polygon([(-20, 0), (0, -2.6), (20, 0), (0, 2.6)])";
    assert_eq!(doubts(diamond, 2.5), [true; 3]);
    assert_eq!(doubts("Polyline(points: [(-10, -2), (10, 2)])", 2.5), [true; 3]);
    assert_eq!(doubts(diamond, 0.0), [false; 3]);
    assert_eq!(doubts("Box(size: (10, 10))", 2.5), [false; 3]);
    // The walls of a narrow notch face each other.
    assert_eq!(
        doubts("Polygon([(-5, -5), (5, -5), (5, 5), (-5, 5), (-5, 1), (3, 0), (-5, -1)])", 2.5),
        [false; 3]
    );
}
