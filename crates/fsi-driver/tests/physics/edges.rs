//! The domain's open edges.

use crate::riemann::SOD;
use crate::support::*;

#[test]
fn a_far_field_lets_sound_out_and_a_wall_does_not() {
    let left_over = |edge: &str| {
        let pulse = run(&format!(
            r#"{}, {}, initial: (density: "1.4 + 0.01*exp(-50*x*x)", pressure: "1 + 0.01*exp(-50*x*x)"), end_time: 2"#,
            grid(&[(-1.0, 1.0, 200)]),
            edges("x", edge)
        ));
        max_error(&pulse, |_, gas| gas.pressure - 1.0) / 0.01
    };
    assert_below("reflection", left_over("FarField((density: 1.4, pressure: 1))"), 0.01);
    assert!(left_over("SlipWall") > 0.9);
}

#[test]
fn a_shock_leaves_through_an_outflow_edge() {
    let tube = run(&SOD.tube(1, 400, 0.8));
    assert_near("pressure behind it", probe(&tube, 0.9, 0.0).pressure, SOD.middle().1, 0.03);
}

/// The stream starts at the wrong pressure, which an outlet that only copies would keep for good.
#[test]
fn a_subsonic_outlet_settles_at_the_inflows_pressure() {
    for edge in ["SubsonicInflow", "Inflow", "FarField"] {
        let mut duct = start(&format!(
            "{}, initial: (density: 1.4496, velocity: (0.2,), pressure: 1.05), end_time: 60,
            boundaries: (x_min: {edge}((density: 1.4, velocity: (0.2,), pressure: 1)))",
            grid(&[(0.0, 1.0, 50)])
        ));
        duct.advance_to(45.0).unwrap();
        let (mass, duct) = (duct.totals().mass, finish(duct));
        assert_below(
            edge,
            max_error(&duct, |_, gas| (gas.pressure - 1.0).hypot(gas.velocity.x - 0.2)),
            1e-5,
        );
        assert_below("drift of density", duct.totals().mass / mass - 1.0, 1e-5);
    }
}

#[test]
fn a_pistons_shock_keeps_its_pressure_after_it_has_left() {
    let mut tube = start(&format!(
        r#"{}, initial: (density: 1.4, pressure: 1), end_time: 2,
        bodies: [(name: "piston", shape: Box(size: (0.2,)), motion: Prescribed(velocity: (0.3,)))]"#,
        grid(&[(0.0, 1.0, 400)])
    ));
    tube.advance_to(0.5).unwrap();
    let behind = probe(&tube, 0.5, 0.0).pressure;
    assert_near("pressure", probe(&finish(tube), 0.9, 0.0).pressure, behind, 0.02);
}
