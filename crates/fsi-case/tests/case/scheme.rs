//! Which scheme a case takes, and what follows from it.

use fsi_case::{Case, Loader, Scheme, WallModel};

use crate::{assert_close, refused, square, square_text};

const SLOW: &str = r#"gas: (viscosity: Constant(1e-4)),
    bodies: [(name: "a", shape: Circle(radius: 0.1), position: (0.5, 0.5))]"#;

fn slow_but(path: &str, value: &str) -> Case {
    Loader::new().set(path, value).parse(&square_text(SLOW), "a").unwrap()
}

#[test]
fn only_slow_viscous_flow_past_a_body_is_low_mach_by_default() {
    let blast =
        "[(inside: Ball(center: (0.1, 0.1), radius: 0.012), state: (density: 1, pressure: 2))]";
    // The speed of sound is 1.
    let rows = [
        ("initial.velocity", "(0.29, 0)", Scheme::LowMach),
        ("initial.velocity", "(0.25, 0.25)", Scheme::Godunov),
        ("initial.velocity", r#"("0.4*x", 0)"#, Scheme::Godunov),
        ("initial.velocity", r#"("1e-3/((x - 0.5)^2 + (y - 0.5)^2)", 0)"#, Scheme::LowMach),
        ("patches", blast, Scheme::Godunov),
        (
            "boundaries.x_min",
            "Inflow((density: 1.4, velocity: (2, 0), pressure: 1))",
            Scheme::Godunov,
        ),
        ("boundaries.y_max", "Wall(velocity: (0.5, 0))", Scheme::Godunov),
        ("bodies.a.motion", "Prescribed(velocity: (0.2, 0))", Scheme::LowMach),
        ("bodies.a.motion", r#"Prescribed(velocity: ("0.4*cos(t)", 0))"#, Scheme::Godunov),
        ("bodies.a.motion", "Prescribed(angular_velocity: 4)", Scheme::Godunov),
        ("bodies.a.wall", "Slip", Scheme::Godunov),
        ("bodies", "[]", Scheme::Godunov),
        ("gas.viscosity", "Inviscid", Scheme::Godunov),
        ("numerics.scheme", "Shocks", Scheme::Shocks),
        ("numerics.flux", "Weno", Scheme::LowMach),
    ];
    for (path, value, scheme) in rows {
        assert_eq!(slow_but(path, value).numerics().scheme, scheme, "{path}: {value}");
    }
}

#[test]
fn the_scheme_sets_the_step_the_memory_and_the_identity() {
    let (split, unsplit) = (square(""), square("numerics: (scheme: LowMach)"));
    assert_close(unsplit.survey().unwrap(), 2.4 * 0.01 / 2f64.sqrt());
    assert_eq!(unsplit.memory(1).0 - split.memory(1).0, 112 * 100 * 4 * 8);
    let changes = unsplit.identity().changes_since(split.identity());
    assert!(changes.iter().any(|change| change.name == "numerics.scheme"));
    assert_eq!(slow_but("numerics.cfl", "0.5").numerics().cfl, 0.5);
}

#[test]
fn a_later_end_does_not_change_the_scheme() {
    let ramp = Loader::new().set("bodies.a.motion", r#"Prescribed(velocity: ("0.2*t", 0))"#);
    let [short, long] = ["1", "2"]
        .map(|end| ramp.clone().set("end_time", end).parse(&square_text(SLOW), "a").unwrap());
    assert_eq!(long.identity(), short.identity());
}

#[test]
fn an_unknown_scheme_is_refused() {
    refused(square_text("numerics: (scheme: Slow)").parse(), &["numerics.scheme", "LowMach"]);
}

#[test]
fn settings_that_only_the_papers_scheme_has_ask_for_it() {
    let rows = [
        ("", Scheme::Godunov),
        ("cfl: 1, precision: F32", Scheme::Godunov),
        ("cfl: 1.1", Scheme::Shocks),
        ("flux: Hybrid", Scheme::Shocks),
        ("scheme: Godunov, flux: Weno", Scheme::Godunov),
    ];
    for (numerics, scheme) in rows {
        let case = square(&format!("numerics: ({numerics})"));
        assert_eq!(case.numerics().scheme, scheme, "{numerics}");
        assert_eq!(case.warnings().len(), usize::from(numerics.contains("Weno")));
    }
    let too_long = square_text("numerics: (scheme: Godunov, cfl: 1.1)");
    refused(too_long.parse(), &["numerics.cfl", "at most 1,", "Godunov"]);
}

#[test]
fn a_run_keeps_the_scheme_that_it_began_with_unless_the_case_names_another() {
    let [usual, staged, named] =
        ["", "numerics: (scheme: Shocks)", "numerics: (scheme: Godunov)"].map(square);
    let resumed = usual.resuming(staged.identity());
    assert_eq!((resumed.numerics(), resumed.identity()), (staged.numerics(), staged.identity()));
    assert_eq!(usual.resuming(usual.identity()).numerics().scheme, Scheme::Godunov);
    assert_eq!(named.resuming(staged.identity()).numerics().scheme, Scheme::Godunov);
}

/// Slow flow past a sheet that is half a spacing thick.
fn sheet_with(numerics: &str) -> Case {
    let shape = "Polyline(points: [(-0.1, 0), (0.1, 0)], thickness: 0.005)";
    let loader = Loader::new().set("bodies.a.shape", shape).set("numerics", numerics);
    loader.parse(&square_text(SLOW), "a").unwrap()
}

#[test]
fn walls_cut_the_cells_unless_a_setting_needs_ghost_cells() {
    let rows = [
        ("()", WallModel::CutCell, 0.9),
        ("(scheme: Godunov)", WallModel::CutCell, 0.9),
        ("(flux: Weno, cfl: 1)", WallModel::CutCell, 1.0),
        ("(walls: GhostCell)", WallModel::GhostCell, 1.2),
        ("(cfl: 1.1)", WallModel::GhostCell, 1.1),
        ("(scheme: Shocks)", WallModel::GhostCell, 0.9),
    ];
    for (written, walls, cfl) in rows {
        let numerics = *sheet_with(written).numerics();
        assert_eq!((numerics.walls, numerics.cfl), (walls, cfl), "{written}");
    }
    assert_eq!(square(SLOW).numerics().walls, WallModel::CutCell);
    assert_eq!(square("numerics: (scheme: LowMach)").numerics().cfl, 1.2, "nothing is cut");
}

#[test]
fn a_run_that_began_with_ghost_cells_keeps_them_with_their_step_and_their_warnings() {
    let [usual, begun, named] = ["()", "(walls: GhostCell)", "(walls: CutCell)"].map(sheet_with);
    let resumed = usual.resuming(begun.identity());
    assert_eq!((resumed.numerics(), resumed.identity()), (begun.numerics(), begun.identity()));
    assert!(usual.warnings().is_empty() && resumed.warnings()[0].to_string().contains("leak"));
    assert_eq!(named.resuming(begun.identity()).numerics().walls, WallModel::CutCell);
}
