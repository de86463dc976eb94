//! What a symmetry asks of a case.

use fsi_case::{Edge, Loader, Scheme, Symmetry, WallModel};

use crate::{assert_close, refused, square, square_text};

fn axial(fields: &str) -> String {
    square_text(&format!("symmetry: Axial, {fields}"))
}

fn ball(fields: &str) -> String {
    format!(r#"bodies: [(name: "a", shape: Sphere(radius: 0.2), {fields})],"#)
}

#[test]
fn the_axis_needs_no_condition_and_slow_flow_keeps_the_one_step_scheme() {
    let case = square(&format!(
        "symmetry: Axial, gas: (viscosity: Constant(1e-3)), {}",
        ball("position: (0.5, 0)")
    ));
    assert_eq!(case.grid().symmetry(), Some(Symmetry::Axial));
    assert!(
        matches!(case.edges()[1], [Edge::SlipWall, Edge::Outflow]) && case.warnings().is_empty()
    );
    assert_eq!(
        (case.numerics().scheme, case.numerics().walls),
        (Scheme::Godunov, WallModel::CutCell)
    );
    assert_eq!(square("symmetry: Axial").identity().changes_since(square("").identity()).len(), 1);
}

#[test]
fn what_breaks_the_symmetry_is_refused_with_the_reason() {
    let free = "motion: Free, density: 1";
    let rows = [
        ("gravity: (0, -1)".into(), "y is the radius"),
        ("boundaries: (y_min: Outflow)".into(), "the radius is 0 here"),
        ("boundaries: (y_min: Periodic, y_max: Periodic)".into(), "cannot be periodic"),
        ("numerics: (scheme: LowMach)".into(), "only with `scheme: Godunov`"),
        ("numerics: (cfl: 1.1)".into(), "at most 1"),
        ("collisions: Paper".into(), "know no symmetry"),
        (ball("") + "numerics: (walls: GhostCell)", "`walls: CutCell`"),
        (ball("position: (0.5, -0.3)"), "wholly below the axis"),
        (ball(&format!("{free}, velocity: (1, 1)")), "y is the radius"),
        (ball(&format!("{free}, angular_velocity: 1")), "only along its axis"),
        (ball(r#"motion: Prescribed(velocity: (1, "t"))"#), "only along its axis"),
    ];
    for (fields, words) in rows {
        refused(axial(&fields).parse(), &[":6:", words]);
    }
    refused(square_text("symmetry: Spherical").parse(), &[":6:", "2 axes"]);
    refused(
        Loader::new().set("grid.y.from", -1).parse(&axial(""), "a"),
        &["grid.y.from", "cannot be negative"],
    );
    let shell = axial(&format!(r#"bodies: [(name: "a", shape: Box(size: 0.1), {free})]"#));
    refused(Loader::new().set("grid.y", "None").parse(&shell, "a"), &["cannot move freely"]);
}

#[test]
fn only_the_part_above_the_axis_is_revolved() {
    let body = |shape: &str, height: f64| {
        square(&format!(
            r#"symmetry: Axial, bodies: [(name: "a", shape: {shape}, position: (0.5, {height}), motion: Free, density: 3)]"#
        ))
    };
    let rod = std::f64::consts::PI * 0.4 * 0.2 * 0.2;
    for (size, height, is_lopsided) in [(0.4, 0.0, false), (0.2, 0.1, false), (0.3, 0.05, true)] {
        let case = body(&format!("Box(size: (0.4, {size}))"), height);
        assert_close(case.bodies()[0].body.mass(), 3.0 * rod);
        assert_eq!(
            case.warnings().iter().any(|it| it.to_string().contains("not centred")),
            is_lopsided
        );
    }
    // A fine polygon is the oracle for a circle that the axis cuts off its centre.
    let corner = |step: i32| (f64::from(step) * std::f64::consts::TAU / 2000.0).sin_cos();
    let corners: String =
        (0..2000).map(corner).map(|(y, x)| format!("({}, {}),", 0.2 * x, 0.2 * y)).collect();
    for height in [-0.1, 0.07, 0.3] {
        let [exact, near] = ["Circle(radius: 0.2)".into(), format!("Polygon([{corners}])")]
            .map(|shape: String| body(&shape, height).bodies()[0].body.mass());
        assert!((near / exact - 1.0).abs() < 1e-5, "{near} is not {exact}");
    }
}
