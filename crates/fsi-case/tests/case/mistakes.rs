//! Every mistake is shown with its line, its field and what was expected.

use crate::{SQUARE, fixture, parse, refused, square, square_text};

/// Asserts each row: more fields for the square, the field that is blamed, and part of the message.
#[track_caller]
fn assert_blamed(rows: &[(impl AsRef<str>, &str, &str)]) {
    for (fields, field, words) in rows {
        let error = refused(parse(&square_text(fields.as_ref())), &[words]);
        let found = (error.diagnostic().line(), error.diagnostic().field().unwrap_or_default());
        assert_eq!(found, (Some(6), *field), "{error}");
    }
}

#[test]
fn the_message_shows_the_line() {
    let error = square_text(r#"bodies: [(name: "円柱", shape: Circle(raduis: 1))]"#)
        .parse::<fsi_case::Case>();
    let expected = r#"error: bodies[0].shape: unknown field `raduis`
 --> case:6:41
  |
6 |     bodies: [(name: "円柱", shape: Circle(raduis: 1))]
  |                                           ^^^^^^
  |
  = help: did you mean `radius`?"#;
    assert_eq!(error.unwrap_err().render(false), expected);
}

#[test]
fn in_settings() {
    assert_blamed(&[
        ("boundary: ()", "", "did you mean `boundaries`?"),
        ("end_time: 2", "", "`end_time` is given twice"),
        ("gas: (mu: 1)", "gas", "expected `gamma`, `gas_constant`, `prandtl` or `viscosity`"),
        ("gas: Helium", "gas", "expected `(gamma: …"),
        ("gas: (gamma: 1)", "gas.gamma", "over 1"),
        ("gas: (gamma: NaN)", "gas.gamma", "finite"),
        ("gas: (prandtl: 1e999)", "gas.prandtl", "finite"),
        (r#"gas: (gamma: "5/3")"#, "gas.gamma", "no expression"),
        ("gas: (viscosity: 1e-5)", "gas.viscosity", "`Constant`"),
        ("gas: (viscosity: Constant(-1))", "gas.viscosity", "positive"),
        ("gas: (viscosity: Constant(1,5))", "gas.viscosity", "one value"),
        ("gravity: (0, 0, -9.8)", "gravity", "2 components"),
        ("gravity: -9.8", "gravity", "2 components"),
        ("gravity: (0, -inf)", "gravity[1]", "finite"),
        ("numerics: (cfl: 1.21)", "numerics.cfl", "unstable"),
        ("numerics: (cfl: 0)", "numerics.cfl", "positive"),
        ("numerics: (precision: f32)", "numerics.precision", "did you mean `F32`?"),
        (r#"collisions: "Paper""#, "collisions", "without quotes"),
        ("collisions: Paper(fast: true)", "collisions", "unknown field"),
        ("boundaries: (x_max: Periodic)", "boundaries.x_max", "`x_min` is not"),
        ("boundaries: (x_min: Periodic, x_max: Periodc)", "boundaries.x_max", "mean `Periodic`"),
        ("boundaries: (z_min: SlipWall)", "boundaries.z_min", "no z axis"),
        ("boundaries: (y_min: Wall(velocity: (0, 1)))", "boundaries.y_min.velocity", "along"),
        ("boundaries: (x_min: Inflow((density: 1)))", "boundaries.x_min", "`pressure` is missing"),
        ("patches: [Shock(mach: 0.5, point: (0, 0), normal: (1, 0))]", "patches[0].mach", "1 or"),
        ("patches: [Shock(mach: 2, point: (0, 0), normal: (0, 0))]", "patches[0].normal", "zero"),
        ("patches: [Shock(mach: 1e200, point: (0, 0), normal: (1, 0))]", "patches[0]", "finite"),
        ("patches: (inside: 1)", "patches", "a list"),
    ]);
    assert_eq!(square("numerics: (cfl: 1.2)").numerics().cfl, 1.2);
}

#[test]
fn in_output() {
    let rows = [
        ("frames: 2.5", "output.frames", "whole number"),
        ("frames: -1", "output.frames", "whole number"),
        ("fields: [Presure]", "output.fields[0]", "did you mean `Pressure`?"),
        ("fields: []", "output.fields", "at least one"),
        ("stride: (1, 0)", "output.stride[1]", "from 1"),
        ("inside: Box(min: (2, 0), max: (3, 1))", "output.inside", "off the grid"),
        ("inside: Box(min: (1, 0), max: (0, 1))", "output.inside.max", "nowhere below"),
        (r#"probes: [(name: "a", at: (1.01, 0))]"#, "output.probes[0].at", "from (0, 0) to (1, 1)"),
        (
            r#"probes: [(name: "a", at: (0, 0)), (name: "a", at: (1, 1))]"#,
            "output.probes[1].name",
            "twice",
        ),
        (r#"lines: [(name: "a", from: (0, 0), to: (0, 2))]"#, "output.lines[0].to", "off the grid"),
        (r#"surfaces: ["nobody"]"#, "output.surfaces[0]", "the name of a body"),
    ];
    assert_blamed(
        &rows.map(|(fields, field, words)| (format!("output: ({fields})"), field, words)),
    );
}

#[test]
fn in_shapes() {
    let rows = [
        ("Sphere(radius: 1)", "bodies[0].shape", "a 2D case has no `Sphere`"),
        ("Circel(radius: 1)", "bodies[0].shape", "did you mean `Circle`?"),
        ("Circle(0.5)", "bodies[0].shape", "`Circle(radius: …)`"),
        ("Circle(radius: 0)", "bodies[0].shape.radius", "positive"),
        ("Circle(radius: 1e200)", "bodies[0]", "finite"),
        ("Box(size: (1, -1))", "bodies[0].shape.size[1]", "positive"),
        ("Polygon([(0, 0), (1, 1), (1, 0), (0, 2)])", "bodies[0].shape", "crosses itself"),
        ("Polygon([(0, 0), (1, 1)])", "bodies[0].shape", "three corners"),
        ("Polygon([(0, 0), (1, 1), (1, 0, 0)])", "bodies[0].shape[2]", "2 components"),
        (r#"Stl(path: "Tetraedron.stl")"#, "bodies[0].shape.path", "mean `tetrahedron.stl`?"),
        (r#"Stl(path: "..")"#, "bodies[0].shape.path", "is not a file"),
        (r#"Stl(path: "format-1.ron")"#, "bodies[0].shape.path", "format-1.ron"),
    ];
    let entry = |shape| format!(r#"bodies: [(name: "a", shape: {shape})]"#);
    assert_blamed(&rows.map(|(shape, field, words)| (entry(shape), field, words)));
}

fn disc(fields: &str) -> String {
    format!(r#"bodies: [(name: "a", shape: Circle(radius: 0.1), {fields})]"#)
}

#[test]
fn in_bodies() {
    let second =
        |name| format!(r#"), (name: "{name}", shape: Circle(radius: 0.1), position: (1, 1)"#);
    let lattice = "repeat: (count: (2, 1), pitch: (0.5, 0))";
    assert_blamed(&[
        (disc("motion: Free"), "bodies[0]", "needs a `density`"),
        (disc("velocity: (1, 0)"), "bodies[0].velocity", "`motion: Free`"),
        (disc("restitution: 1.1"), "bodies[0].restitution", "from 0 to 1"),
        (disc("angular_velocity: (0, 0, 1)"), "bodies[0].angular_velocity", "a single value"),
        (disc("rotation: (degrees: 1, axis: (1, 0, 0))"), "bodies[0].rotation.axis", "about z"),
        (disc(r#"motion: Prescribed(velocity: ("x", 0))"#), "bodies[0].motion.velocity[0]", "`t`"),
        (
            disc(r#"motion: Prescribed(angular_velocity: "1/t")"#),
            "bodies[0].motion.angular_velocity",
            "t = 0",
        ),
        (disc("repeat: (count: (2, 0), pitch: (1, 1))"), "bodies[0].repeat.count[1]", "1 or more"),
        (disc(&second("a")), "bodies[1].name", r#"two bodies are named "a""#),
        (disc(&format!("{lattice}{}", second("a.1"))), "bodies[1].name", r#"named "a.1""#),
        (disc(&second(" ")), "bodies[1].name", "characters"),
        (disc(&second(r"\u{1b}[2J")), "bodies[1].name", "control characters"),
    ]);
}

#[test]
fn in_the_required_fields() {
    let rows = [
        ("format: 1", "format: 2, novelty: 1", ":2:", "format 1 only"),
        ("format: 1,", "", ":1:", "start with `format: 1`"),
        ("end_time: 1,", "", ":1:", "`end_time` is missing"),
        ("end_time: 1", "end_time: -1", ":5:", "positive"),
        ("Case", "Scene", ":1:", "expected `Case("),
        ("y: Uniform", "z: Uniform", ":3:", "grid: the field `y` is missing"),
        ("cells: 100", "cells: 100.5", ":3:", "grid.x.cells: expected a whole number"),
        ("to: 1", "to: 0", ":3:", "grid.x.to: expected a number over `from`"),
        ("density: 1.4", "density: 0", ":4:", "initial.density: expected a positive"),
        ("pressure: 1", "pressure: \"1 - 2\"", ":4:", "initial.pressure: expected a positive"),
        ("pressure: 1", "pressure: 1, velocity: (1e200, 0)", ":4:", "initial.velocity"),
    ];
    for (old, new, line, words) in rows {
        refused(parse(&SQUARE.replacen(old, new, 1)), &[line, words]);
    }
}

#[test]
fn in_syntax() {
    assert_blamed(&[
        ("gas: (gamma: 1.4 prandtl: 1)", "", "is a comma missing"),
        ("gas: (gamma: 1,4)", "", "decimals take a point"),
        ("gas: (gamma: 5/3)", "", "expression in quotes"),
        ("gas = ()", "", "`name: value`"),
        ("# air", "", "comments start with `//`"),
        ("title: “Air”", "", "straight double quotes"),
        (r#"title: "a\d""#, "", "backslash"),
        ("title: \"Air", "", "no closing quote"),
        ("gravity: (0, −1)", "", "U+2212"),
        ("gravity: (0, 1]", "", "does not match"),
    ]);
    refused(parse(SQUARE.trim_end_matches(')')), &[":5:", "`)` or `]` missing"]);
    refused(parse(&format!("{SQUARE})")), &[":6:", "after the end"]);
    refused(parse(" \n"), &["empty"]);
}

#[track_caller]
fn assert_warns(fields: &str, words: &str) {
    let case = square(fields);
    let mut warnings = case.warnings().iter();
    let found = warnings.find(|warning| warning.to_string().contains(words));
    assert_eq!(
        found.and_then(|w| w.diagnostic().line()),
        Some(6),
        "{words}: {:?}",
        case.warnings()
    );
}

#[test]
fn warnings() {
    let plate = |size| format!(r#"bodies: [(name: "a", shape: Box(size: {size}))]"#);
    let ghostly = |size| plate(size) + ", numerics: (walls: GhostCell)";
    for body in [ghostly("(0.5, 0.079)"), plate("(0.079, 0.001)")] {
        assert_warns(&body, "only 7.9 nodes across");
    }
    for body in [ghostly("(0.5, 0.08)"), plate("(0.08, 0.001)")] {
        assert!(square(&body).warnings().is_empty());
    }
    assert_warns(&plate("(500, 100)"), "500 times as large as the domain");
    assert_warns(&disc("position: (1.2, 0)"), r#""a" lies off the grid, at (1.2, 0)"#);
    assert_warns(&disc("repeat: (count: (6, 1), pitch: (0.5, 0))"), "\"a.3\" lies off the grid");
    let balloon = disc("position: (0.5, 0.5), motion: Free, density: 0.1");
    assert_warns(&balloon, "far lighter than the gas");
    assert!(square(&format!("{balloon}, numerics: (scheme: LowMach)")).warnings().is_empty());
    assert_warns(&disc("density: 5"), "add `motion: Free`");
    assert_warns(&disc("temperature: 300"), "inviscid");
    assert_warns("patches: [Shock(mach: 2, point: (0, 0), normal: (1, 0))]", "holds no node");
    let speck =
        "(inside: Ball(center: (0.5, 0.5), radius: 0.007), state: (density: 1, pressure: 9))";
    assert_warns(&format!("patches: [{speck}]"), "holds no node");
    assert_warns(&format!("patches: [{}]", speck.replace("0.007", "0.0071")), "253% of its area");
}

#[test]
fn a_repaired_mesh_is_a_warning() {
    let folder = tempfile::tempdir().unwrap();
    let (path, sound) = (folder.path().join("a.stl"), fixture("tetrahedron.stl"));
    let text = std::fs::read_to_string(sound).unwrap();
    let turned = ["vertex 0 2 0\n    vertex 2 0 0", "vertex 2 0 0\n    vertex 0 2 0"];
    std::fs::write(&path, text.replacen(turned[0], turned[1], 1)).unwrap();
    let bodies = format!(r#"bodies: [(name: "a", shape: Stl(path: {path:?}))]"#);
    assert_warns(&bodies, "repaired: turned 1 facet");
}

#[test]
fn many_warnings_of_one_kind_hide_no_other() {
    let body = |index: usize| {
        let idle = if index < 299 { "density: 1" } else { "temperature: 1" };
        let radius = if index < 296 { 0.1 } else { 0.01 };
        let x = index + 2;
        format!(
            r#"(name: "b{index}", shape: Circle(radius: {radius}), position: ({x}, 0), {idle})"#
        )
    };
    let case = square(&format!("bodies: [{}]", (0..300).map(body).collect::<Vec<_>>().join(",")));
    let expected = [
        ("the body is fixed", 3),
        ("and 296 more warnings of a `density` that has no effect", 1),
        ("conducts no heat", 1),
        ("lies off the grid", 3),
        ("and 297 more warnings of a body off the grid", 1),
        ("only 2 nodes across", 3),
        ("and 1 more warning of a body with few nodes across", 1),
    ];
    let expected: Vec<_> = expected.iter().flat_map(|&(words, times)| vec![words; times]).collect();
    assert_eq!(case.warnings().len(), expected.len());
    for (warning, words) in case.warnings().iter().zip(expected) {
        assert!(warning.to_string().contains(words), "no `{words}` in: {warning}");
    }
}
