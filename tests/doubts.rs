//! A run says when its walls or its edges have spoilt the results.

use crate::results::summary;
use crate::support::Folder;

const WARNING: &str = "as much gas as was disturbed";

/// Runs the case, and tells whether the terminal, the summary and the report each warn.
fn warns(fields: &str) -> [bool; 3] {
    says(WARNING, &format!("numerics: (walls: GhostCell), {fields}"))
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
                r#"grid: (x: Uniform(from: -30, to: 30, cells: 60), y: Uniform(from: -25, to: 25, cells: 50)),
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

#[test]
fn a_block_that_just_misses_the_ground_is_reported() {
    let warns = |shape: &str, height: f64| {
        says(
            "lies on a film",
            &format!(
                r#"grid: (x: Uniform(from: -30, to: 30, cells: 60), y: Uniform(from: 0, to: 50, cells: 50)), end_time: 1,
            initial: (density: 1.4, pressure: 1), boundaries: (y_min: SlipWall), bodies: [(name: "b", shape: {shape}, position: (0.3, {height}))]"#
            ),
        )
    };
    for (gap, is_film) in [(-0.3, false), (0.0, false), (1e-5, true), (3e-3, true), (0.1, false)] {
        assert_eq!(warns("Box(size: (10, 30))", 15.0 + gap), [is_film; 3], "{gap}");
    }
    for hair in [-1e-7, -1e-12, 0.0, 1e-12, 1e-7] {
        assert_eq!(warns("Box(size: (10.6, 30))", 20.0 + hair), [false; 3], "{hair}");
    }
    assert_eq!(warns("Circle(radius: 20)", 20.0), [false; 3]);
    assert_eq!(warns("Polygon([(0, 0), (20, 1), (0, 9), (-20, 1)])", 0.0), [false; 3]);
}

#[test]
fn gas_that_runs_away_at_an_outflow_edge_is_reported() {
    let warns = |more: &str| {
        let grid =
            "x: Uniform(from: -15, to: 9, cells: 24), y: Uniform(from: -8, to: 8, cells: 16)";
        says("comes in through the `Outflow` edge", &format!("grid: ({grid}), {more}"))
    };
    let funnel = r#"initial: (density: 1.4, velocity: (0.1, 0), pressure: 1), end_time: 400,
        bodies: [(name: "wall", shape: Circle(radius: 60), position: (12.7, 59.3))]"#;
    for walls in ["CutCell", "GhostCell"] {
        assert_eq!(warns(&format!("{funnel}, numerics: (walls: {walls})")), [true; 3], "{walls}");
    }
    let held = "boundaries: (x_min: FarField, x_max: FarField, y_min: FarField)";
    assert_eq!(warns(&format!("{funnel}, {held}")), [false; 3]);
    // A blast draws gas back in, and a reflected shock leaves against the stream.
    let blast =
        "patches: [(inside: Ball(center: (0, 0), radius: 3), state: (density: 1.4, pressure: 30))]";
    let echo =
        "patches: [Shock(mach: 2, point: (0, 0), normal: (1, 0))], boundaries: (x_max: SlipWall)";
    for (waves, end) in [blast, echo].into_iter().flat_map(|it| [5, 15, 40].map(|end| (it, end))) {
        let fields = format!("initial: (density: 1.4, pressure: 1), end_time: {end}, {waves}");
        assert_eq!(warns(&fields), [false; 3], "{fields}");
    }
}
