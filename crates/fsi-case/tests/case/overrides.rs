//! Changes on the way in.

use fsi_case::{Case, CaseError, Collisions, Edge, Loader};
use glam::{DVec3, dvec3};

use crate::{SQUARE, assert_close, fixture, refused};

fn with(path: &str, value: &str) -> Result<Case, CaseError> {
    Loader::new().set(path, value).load(fixture("format-1.ron"))
}

#[test]
fn paths_lead_through_names_indices_and_variants() {
    for path in ["bodies.tetrahedron.density", "bodies[0].density", "bodies.0.density"] {
        assert_eq!(with(path, "50").unwrap().bodies()[0].body.density(), 50.0);
    }
    assert_eq!(with("grid.y.cells", "8").unwrap().grid().axes()[1].cells(), 8);
    assert_eq!(with("gravity[1]", "-2").unwrap().gravity(), dvec3(0.0, -2.0, 0.0));
    assert_eq!(with("bodies.ring.repeat.count", "6").unwrap().groups()[2].bodies.len(), 6);
    assert_eq!(with("bodies.ring.repeat", "None").unwrap().bodies()[7].name, "ring");
    assert_eq!(
        with("output.probes.corner.at", "(0, 0, 0)").unwrap().output().probes[0].at,
        DVec3::ZERO
    );
    let case = with("boundaries.x_max.pressure", "9").unwrap();
    assert_eq!(case.edges()[0][1].state().unwrap().uniform_pressure(), Some(9.0));
}

#[test]
fn missing_fields_are_added_and_the_last_change_wins() {
    let case = (Loader::new().set("gas.gamma", 1.2).set("gas.prandtl", 1).set("gas.gamma", 1.3))
        .set("boundaries.y_min", "Wall")
        .set("boundaries.y_min.temperature", 5)
        .set("collisions", "Off")
        .end_time(1e-7)
        .parse(SQUARE, "a")
        .unwrap();
    assert_eq!([case.gas().gamma, case.gas().prandtl, case.end_time()], [1.3, 1.0, 1e-7]);
    assert!(matches!(case.edges()[1][0], Edge::Wall { temperature: Some(5.0), .. }));
    assert_eq!(case.collisions(), Collisions::Off);
    assert_eq!(case.text().parse::<Case>().unwrap().identity(), case.identity());
}

#[test]
fn text_and_expressions_need_no_quotes() {
    for title in ["Run 5, \"fast\"", "42", "(a)"] {
        assert_eq!(with("title", title).unwrap().title(), title);
    }
    for expression in ["2 + y", "\"2 + y\"", "(y + 2)", "max(2, 2 + y)", "3*cos(0)"] {
        assert_eq!(
            with("initial.pressure", expression).unwrap().initial().at(DVec3::Y).pressure,
            3.0
        );
    }
}

#[test]
fn mistakes() {
    refused(with("gas.gama", "1.3"), &["did you mean `gamma`?"]);
    refused(with("bodies.rign.density", "1"), &["cannot set", "did you mean `ring`?"]);
    refused(with("bodies[4].density", "1"), &["4 items"]);
    refused(with("end_time.unit", "1"), &["no `unit` there"]);
    refused(with("gravity", "(0, 1"), &["not valid RON"]);
    refused(with("", "1"), &["cannot set"]);
    let error = refused(with("gas.gamma", "0.5"), &[":12:", "gas.gamma"]);
    assert!(error.render(false).contains("gamma: 0.5 /* set */"));
    // Replacing many lines by one leaves the later ones their numbers.
    let loader = Loader::new().set("gas", "()").set("gravity", 1);
    refused(loader.load(fixture("format-1.ron")), &[":17:"]);
}

#[test]
fn coarsening_multiplies_the_spacing_everywhere() {
    let grid = |factor| {
        Loader::new().coarsen(factor).load(fixture("format-1.ron")).unwrap().grid().clone()
    };
    assert_eq!([0.5, 1.0, 3.0, 1e3].map(|factor| grid(factor).axes()[1].cells()), [80, 40, 13, 1]);
    let (coarse, fine) = (grid(1.0), grid(0.25));
    assert_close(fine.axes()[0].min_width(), 0.025);
    let outermost = coarse.axes()[0].width(0) / fine.axes()[0].width(0);
    assert!((3.6..4.4).contains(&outermost), "{outermost}");
    refused(Loader::new().coarsen(f64::NAN).parse(SQUARE, "a"), &["coarsening"]);
}
