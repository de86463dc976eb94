//! Initial states, shocks and the first time step.

use fsi_case::{Loader, State};
use glam::{DVec3, dvec3};

use crate::{SQUARE, assert_close, parse, refused, square, square_text};

#[test]
fn a_shock_conserves_mass_momentum_and_energy() {
    let text = square_text("patches: [Shock(mach: 2.5, point: (0.5, 0.5), normal: (3, -4))]");
    let case = Loader::new().set("initial.velocity", "(0.3, 0.7)").parse(&text, "a").unwrap();
    let normal = dvec3(0.6, -0.8, 0.0);
    let [behind, ahead] = [-0.1, 0.1].map(|s| case.initial().at(dvec3(0.5, 0.5, 0.0) + s * normal));
    assert_eq!(ahead.density, 1.4);
    assert!(behind.pressure > 2.0 * ahead.pressure);

    // The speed of sound ahead is 1.
    let frame = ahead.velocity + 2.5 * normal;
    let fluxes = |State { density, velocity, pressure }| {
        let (relative, through) = (velocity - frame, (velocity - frame).dot(normal));
        let momentum = density * through * relative + pressure * normal;
        let enthalpy = 3.5 * pressure / density + 0.5 * relative.length_squared();
        [density * through, momentum.x, momentum.y, enthalpy]
    };
    fluxes(behind).into_iter().zip(fluxes(ahead)).for_each(|(a, b)| assert_close(a, b));
}

#[test]
fn uniform_states_say_so() {
    let patched = |state: &str| {
        square(&format!("patches: [(inside: Ball(center: (0, 0), radius: 1), state: {state})]"))
    };
    let still = State { density: 1.4, velocity: DVec3::ZERO, pressure: 1.0 };
    let table = [
        (r#"(density: "2.8/2", pressure: 1)"#, Some(still), Some(1.0)),
        (r#"(density: "1 + x", pressure: 1)"#, None, Some(1.0)),
        ("(density: 1.4, velocity: (0, 1), pressure: 1)", None, Some(1.0)),
        ("(density: 1.4, pressure: 2)", None, None),
        (r#"(density: 1.4, pressure: "1 + y")"#, None, None),
    ];
    for (state, uniform, pressure) in table {
        let case = patched(state);
        assert_eq!(
            (case.initial().uniform(), case.initial().uniform_pressure()),
            (uniform, pressure)
        );
    }
}

fn with_pressure(expression: &str, more: &str) -> String {
    square_text(more).replace("pressure: 1)", &format!("pressure: \"{expression}\")"))
}

#[test]
fn loading_finds_a_bad_expression() {
    let words = [":4:", "initial.pressure", "is -0.001 at (0.995, 0.005)"];
    refused(parse(&with_pressure("0.994 - x", "")), &words);
    refused(parse(&with_pressure("sqrt(y - 0.5)", "")), &["NaN"]);
    let edge = r#"boundaries: (y_max: Inflow((density: "0.5 - y", pressure: 1)))"#;
    refused(parse(&square_text(edge)), &["boundaries.y_max.density", "0.995)"]);
}

#[test]
fn the_survey_and_the_solver_find_what_the_sample_missed() {
    let case = parse(&with_pressure("hypot(x - 0.025, y - 0.025) - 0.001", "")).unwrap();
    let from_solver = case.initial().checked_at(case.grid().position([2, 2, 0])).unwrap_err();
    assert_eq!(from_solver.diagnostic().line(), Some(4));
    assert!(from_solver.to_string().contains("at (0.025, 0.025)"));
    assert_eq!(case.survey().unwrap_err().to_string(), from_solver.to_string());
}

#[test]
fn a_formula_may_be_singular_inside_a_body() {
    let pressure = "1 - 0.01/((x - 0.5)^2 + (y - 0.5)^2)";
    refused(parse(&with_pressure(pressure, "")), &["positive"]);
    let body = r#"bodies: [(name: "a", shape: Circle(radius: 0.2), position: (0.5, 0.5))]"#;
    parse(&with_pressure(pressure, body)).unwrap().survey().unwrap();
}

#[test]
fn the_step_follows_the_fastest_signal() {
    let step = |path: &str, value: &str| {
        Loader::new().set(path, value).parse(SQUARE, "a").unwrap().survey().unwrap()
    };
    // The speed of sound is 1, and the spacing 0.01.
    assert_close(step("numerics.cfl", "0.5"), 0.01);
    assert_close(step("initial.velocity", "(1, -3)"), 1.8 * 0.01 / 4.0);
    assert_close(step("initial.velocity", "(\"2*y\", 0)"), 1.8 * 0.01 / 2.99);
    assert_close(step("grid.y.cells", "400"), 1.8 * 0.0025);
    let inflow = "Inflow((density: 1.4, velocity: (5, 0), pressure: 1))";
    assert_close(step("boundaries.x_min", inflow), 1.8 * 0.01 / 6.0);
    let body = r#"[(name: "a", shape: Circle(radius: 0.1), motion: Prescribed(velocity: (0, 7)))]"#;
    assert_close(step("bodies", body), 1.8 * 0.01 / 8.0);
}

#[test]
fn the_ambient_pressure_is_that_of_the_background_unless_it_is_given() {
    let at = dvec3(0.5, 0.25, 0.0);
    let patch = "patches: [Shock(mach: 2, point: (0.9, 0), normal: (1, 0))]";
    let given = square(r#"ambient_pressure: "2 - y""#);
    assert_eq!(
        [square(patch), given.clone()].map(|case| case.ambient_pressure().at(at)),
        [1.0, 1.75]
    );
    let changes = given.identity().changes_since(square("").identity());
    assert_eq!(Vec::from_iter(changes.iter().map(|change| &change.name)), ["ambient_pressure"]);

    let body = r#"bodies: [(name: "b", shape: Circle(radius: 0.1), position: (0.5, 0.5))]"#;
    for (pressure, words) in [("-1", "0 or more"), (r#""0.5 - y""#, r#"-0.1 beside "b""#)] {
        let text = square_text(&format!("ambient_pressure: {pressure}, {body}"));
        let error = parse(&text).unwrap_err().to_string();
        assert!(error.contains("ambient_pressure") && error.contains(words), "{error}");
    }
}

#[test]
fn the_state_at_the_nodes_has_the_bits_of_that_at_their_places() {
    let many: String = (1..30).map(|k| format!("+ sin({k}*x)*cos({k}*y)")).collect();
    let state = format!(
        r#"(density: "2 + sin(7*x)*y^2", velocity: ("if(x < y, exp(-y), 3*x)", "y"), pressure: "40 {many}")"#
    );
    let patch = r#"patches: [(inside: Ball(center: (0.3, 0.3), radius: 0.2), state: (density: "1 + x", pressure: 1))]"#;
    let case = Loader::new().set("initial", state).parse(&square_text(patch), "a").unwrap();
    let (grid, along_x) = (case.grid(), case.initial().along_x::<7>(case.grid()));
    for node in grid.block().nodes() {
        for (state, i) in along_x(node).into_iter().zip(node[0]..grid.block().end[0]) {
            assert_eq!(state, case.initial().at(grid.position([i, node[1], 0])));
        }
    }
}
