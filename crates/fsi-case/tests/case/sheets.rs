//! Sheets, masses, and the choice of walls.

use fsi_case::{Scheme, WallModel};

use super::*;

fn line(thickness: &str, more: &str) -> String {
    format!(
        r#"bodies: [(name: "b", shape: Polyline(points: [(0.2, 0.2), (0.5, 0.6)], {thickness}), {more})],"#
    )
}

#[test]
fn a_sheet_is_not_called_thin() {
    for thickness in ["", "thickness: 0", "thickness: 0.001"] {
        let case = square(&line(thickness, ""));
        assert_eq!(
            (case.numerics().walls, case.numerics().scheme),
            (WallModel::CutCell, Scheme::Godunov)
        );
        assert!(case.warnings().is_empty(), "{:?}", case.warnings());
    }
    let slow = square(&(line("", "") + "gas: (viscosity: Constant(0.01))"));
    assert_eq!((slow.numerics().scheme, slow.numerics().cfl), (Scheme::LowMach, 0.9));
}

#[test]
fn ghost_cells_warn_of_a_thin_sheet_and_refuse_one_of_no_thickness() {
    for numerics in ["numerics: (walls: GhostCell)", "numerics: (scheme: Shocks)"] {
        let thin = square(&(line("thickness: 0.001", "") + numerics));
        assert!(thin.warnings().iter().any(|warning| warning.to_string().contains("leak")));
        refused(parse(&square_text(&(line("", "") + numerics))), &["no thickness", "CutCell"]);
    }
}

#[test]
fn cut_cells_are_refused_under_the_papers_scheme_and_in_long_steps() {
    let with =
        |numerics: &str| parse(&square_text(&format!("numerics: (walls: CutCell, {numerics})")));
    refused(with("scheme: Shocks"), &["Shocks", "Godunov"]);
    refused(with("scheme: LowMach, cfl: 1.2"), &["at most 1", "cut cells"]);
}

#[test]
fn cut_cells_warn_of_a_coarse_bed() {
    let bed = |radius: f64| {
        square(&format!(
            r#"numerics: (walls: CutCell), bodies: [(name: "b", shape: Circle(radius: {radius}),
            position: (0.2, 0.2), repeat: (count: (3, 3), pitch: (0.2, 0.2)))]"#
        ))
    };
    assert_eq!(warned_numbers(&bed(0.05), "is only "), [10.0]);
    assert!(bed(0.08).warnings().is_empty());
}

#[test]
fn cut_cells_warn_of_a_body_that_is_small_all_round() {
    let grain = square(
        r#"numerics: (walls: CutCell), bodies: [(name: "b", shape: Box(size: (0.03, 0.005)), position: (0.5, 0.5))]"#,
    );
    assert_eq!(warned_numbers(&grain, "is only "), [3.0]);
}

#[test]
fn a_mass_stands_in_for_a_density() {
    for thickness in ["", "thickness: 0.01"] {
        let body = square(&line(thickness, "motion: Free, mass: 3")).bodies()[0].body.clone();
        assert_close(body.mass(), 3.0);
        assert!((body.inertia().z_axis.z / (3.0 * 0.25 / 12.0) - 1.0).abs() < 1e-3);
    }
    refused(
        parse(&square_text(&line("", "motion: Free, density: 3"))),
        &["no thickness", "`mass`"],
    );
    refused(parse(&square_text(&line("", "motion: Free, density: 3, mass: 1"))), &["not both"]);
}

#[test]
fn a_line_that_is_no_wall_is_refused() {
    let with = |points: &str| {
        parse(&square_text(&format!(
            r#"bodies: [(name: "b", shape: Polyline(points: [{points}]))]"#
        )))
    };
    refused(with(""), &["two different points"]);
    refused(with("(0, 0), (0, 0)"), &["two different points"]);
    refused(with("(0, 0), (1, 1), (1, 0), (0, 1)"), &["cross"]);
    refused(with("(0, 0), (1, 1), (0, 0)"), &["cross"]);
}

#[test]
fn only_cut_cells_enter_the_identity() {
    let has_walls = |fields: &str| {
        square(fields).identity().entries().any(|(name, _)| name == "numerics.walls")
    };
    assert!(has_walls("numerics: (walls: CutCell)") && !has_walls("numerics: (walls: GhostCell)"));
}
