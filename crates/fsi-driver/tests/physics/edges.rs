//! The domain's open edges.

use crate::reflection::reflected;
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

/// A shock reflects from the closed end of a tube, and leaves against the stream.
#[test]
fn a_reflected_shock_leaves_through_a_far_field_without_an_echo() {
    for (scheme, mach) in pairs(SCHEMES, [1.2, 2.0, 3.0, 5.0]) {
        let (exact, speed) = reflected(mach);
        let mut tube = start(&format!(
            "{}, initial: (density: 1.4, pressure: 1), patches: [Shock(mach: {mach}, point: 0.9, normal: 1)],
            boundaries: (x_min: FarField, x_max: SlipWall), numerics: (scheme: {scheme}), end_time: {}",
            grid(&[(0.0, 1.0, 400)]),
            4.0 / speed,
        ));
        tube.advance_to(0.5 / speed).unwrap();
        let echo = std::iter::from_fn(|| {
            tube.step().unwrap();
            (!tube.is_finished()).then(|| probe(&tube, 1.0, 0.0).pressure / exact - 1.0)
        });
        let echo = echo.max_by(|a, b| a.abs().total_cmp(&b.abs())).unwrap();
        assert_below(&format!("echo at Mach {mach} under {scheme}"), echo, 0.02);
    }
}

/// The oracle is the same tube, so long that the shock stays in it.
#[test]
fn a_shock_and_a_fan_leave_into_still_gas_without_an_echo() {
    for (scheme, mach) in pairs(SCHEMES, [1.2, 1.6, 2.0, 3.0, 5.0]) {
        let [mut short, mut long] = [1, 4].map(|length| {
            start(&format!(
                "{}, {}, initial: (density: 1.4, pressure: 1), patches: [Shock(mach: {mach}, point: 0.5, normal: 1)],
                numerics: (scheme: {scheme}), end_time: 5",
                grid(&[(0.0, length as f64, 200 * length)]),
                edges("x", "FarField"),
            ))
        });
        let echo = (0..100).map(|moment| {
            let [short, long] = [&mut short, &mut long].map(|tube| {
                tube.advance_to((0.6 + 0.025 * f64::from(moment)) / mach).unwrap();
                probe(tube, 0.95, 0.0).pressure
            });
            short / long - 1.0
        });
        assert_below(&format!("echo at Mach {mach} under {scheme}"), worst(echo), 0.02);
    }
    let tube = run(&format!("{}, {}", SOD.tube(1, 400, 1.5), edges("x", "FarField")));
    let error = mean_error(&tube, |at, gas| gas.pressure / SOD.at(at.x / 1.5)[2] - 1.0);
    assert_below("Sod's tube once its shock and the head of its fan have left", error, 0.002);
}
