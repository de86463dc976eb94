//! Cases made in code.

use fsi_case::{BodyBuilder, Case, CaseBuilder, Shape};

use crate::{refused, square};

fn unit_square() -> CaseBuilder {
    Case::builder()
        .axis(0.0, 1.0, 100)
        .axis(0.0, 1.0, 100)
        .initial(1.4, [0.0; 2], 1.0)
        .end_time(1.0)
}

#[test]
fn a_built_case_equals_the_written_one() {
    let disc = BodyBuilder::new("a \"b\"", Shape::circle(0.1)).at([0.5, 0.25]).free(1e-7);
    let built = (unit_square().set("initial.velocity", "None").set("gas.gamma", 1.3))
        .shock(2.0, [0.1, 0.0], [1.0, 0.0])
        .body(disc.velocity([1.0, 2.0]).set("friction", 0.1).set("friction", 0.2))
        .probe("p", [0.1 + 0.2, 1.0])
        .build()
        .unwrap();
    let written = square(
        r#"gas: (gamma: 1.3),
        patches: [Shock(mach: 2, point: (0.1, 0), normal: (1, 0))],
        bodies: [(name: "a \"b\"", shape: Circle(radius: 0.1), position: (0.5, 0.25), motion: Free,
                  density: 1e-7, velocity: (1, 2), friction: 0.2)],
        output: (probes: [(name: "p", at: (0.30000000000000004, 1))])"#,
    );
    assert_eq!(built.identity(), written.identity());
    assert_eq!(built.output(), written.output());
}

#[test]
fn it_meets_the_same_checks() {
    let with = |shape| unit_square().body(BodyBuilder::new("a", shape)).build();
    refused(with(Shape::sphere(1.0)), &["the shape is 3D, but the grid is 2D"]);
    refused(with(Shape::circle(-1.0)), &["bodies[0]", "positive"]);
    refused(unit_square().initial(f64::NAN, [0.0; 2], 1.0).build(), &["initial.density"]);
    refused(unit_square().probe("p", [0.5]).build(), &["2 components"]);
    refused(unit_square().axis(0.0, 1.0, 1).axis(0.0, 1.0, 1).build(), &["three axes"]);
    refused(Case::builder().axis(0.0, 1.0, 1).end_time(1.0).build(), &["`initial` is missing"]);
}
