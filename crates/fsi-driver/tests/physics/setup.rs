//! What can and cannot be started.

use fsi_driver::Simulation;

use crate::support::*;

#[test]
fn a_formula_may_be_singular_inside_a_body() {
    let simulation = run(&format!(
        r#"{}, initial: (density: 1, pressure: "1 - 0.01/(x*x + y*y)"), end_time: 0.1,
        bodies: [(name: "b", shape: Circle(radius: 0.2))]"#,
        grid(&[(-0.5, 0.5, 33); 2])
    ));
    assert_below("pressure", max_error(&simulation, |_, gas| gas.pressure - 0.9), 0.2);
}

#[test]
fn single_precision_refuses_units_that_it_cannot_hold() {
    let nebula = |precision: &str| {
        let gas = "initial: (density: 1e-24, pressure: 1e-12), end_time: 1";
        Simulation::new(&case(&format!(
            "{}, {gas}, numerics: (precision: {precision})",
            grid(&[(0.0, 1.0, 9)])
        )))
    };
    assert!(nebula("F32").err().unwrap().to_string().contains("out of range for this precision"));
    assert!(nebula("F64").is_ok());
}

/// Sampled at the grid's spacing, its surface would take 30 GB.
#[test]
fn a_body_far_larger_than_the_grid_costs_little() {
    let simulation = run(&format!(
        r#"{}, initial: (density: 1.4, pressure: 1), end_time: 0.001,
        bodies: [(name: "b", shape: Box(size: (10, 10, 10)), position: (14, 0, 0))]"#,
        grid(&[(0.0, 10.0, 10_000), (0.0, 0.004, 4), (0.0, 0.004, 4)])
    ));
    assert_eq!(gas(&simulation).len(), 9000 * 16);
}
