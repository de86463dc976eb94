//! Friction and heat.

use std::f64::consts::PI;

use super::*;

/// Hagen–Poiseuille flow that gravity drives, in the domain's wall and in a body's.
#[test]
fn a_pipe_carries_the_flow_of_poiseuille() {
    let (gravity, viscosity) = (1e-5, 0.5);
    for radius in [12.0, 10.02, 10.5, 10.9] {
        let pipe = format!(
            r#"bodies: [(name: "pipe", shape: Box(size: (5, 8)), position: (0, {}))],"#,
            radius + 4.0
        );
        let flow = run_axial(&format!(
            "{}, boundaries: (x_min: Periodic, x_max: Periodic, y_max: NoSlipWall), gas: (viscosity: Constant({viscosity})), gravity: ({gravity}, 0),
            initial: (density: 1.4, pressure: 1), {} end_time: 600",
            grid(&[(0.0, 2.0, 2), (0.0, 12.0, 12)]),
            if radius < 12.0 { &pipe } else { "" },
        ));
        let mass = 1.4 * 2.0 * PI * radius * radius;
        let exact = mass * 1.4 * gravity * radius * radius / (8.0 * viscosity);
        assert_near(
            "flow through a pipe",
            flow.totals().momentum.x,
            exact,
            3.0 / (radius * radius),
        );
        flow.loads()
            .iter()
            .for_each(|load| assert_near("its load", load.force.x, mass * gravity, 1e-3));
    }
}

/// The lowest radial mode of a vessel is damped like a plane wave of its wave number.
#[test]
fn sound_in_a_vessel_decays_at_the_classical_rate() {
    let modes = [
        (
            "Axial",
            3.831706,
            "1 - (k*x)^2/4 + (k*x)^4/64 - (k*x)^6/2304 + (k*x)^8/147456 - (k*x)^10/14745600 + (k*x)^12/2123366400",
        ),
        ("Spherical", 4.493409, "sin(k*x)/(k*x)"),
    ];
    for (symmetry, number, shape) in modes {
        let (shape, viscosity) = (shape.replace('k', &number.to_string()), 0.002);
        let mut vessel = start(&format!(
            r#"{}, boundaries: (x_max: SlipWall), gas: (viscosity: Constant({viscosity})), end_time: 100,
            initial: (density: "1.4 + 1e-5*({shape})", pressure: "1 + 1e-5*({shape})")"#,
            sector(symmetry, 1, 1.0, 100),
        ));
        let energy = |vessel: &Simulation| {
            let power = if symmetry == "Axial" { 1 } else { 2 };
            mean_error(vessel, |at, gas| {
                at.x.powi(power) * ((gas.pressure - 1.0).powi(2) + (1.4 * gas.velocity.x).powi(2))
            })
        };
        let (before, time) = (energy(&vessel), 20.0 * 2.0 * PI / number);
        vessel.advance_to(time).unwrap();
        let exact = viscosity / 1.4 * number * number * (4.0 / 3.0 + 0.4 / 0.71);
        assert_near("decay of sound", (before / energy(&vessel)).ln() / time, exact, 0.01);
    }
}

#[test]
fn noise_does_not_grow_at_the_axis_when_friction_or_heat_sets_the_step() {
    let body = r#"bodies: [(name: "b", shape: Sphere(radius: 3.3), position: (8.2, 0))],"#;
    for (((symmetry, axes, _), prandtl), bodies) in
        pairs(pairs(SYMMETRIES, [0.1, 10.0]), ["", body])
    {
        let quiet = run_with(
            "CutCell",
            &format!(
                r#"{}, {}, gas: (viscosity: Constant(3), prandtl: {prandtl}), {} end_time: 8,
            initial: (density: 1.4, velocity: {}, pressure: "1 + 1e-10*sin(1e4*x^2)")"#,
                sector(symmetry, axes, 16.0, 16),
                edges(&"xy"[..axes], "SlipWall"),
                if axes == 2 { bodies } else { "" },
                [r#""1e-10*sin(3e4*x^2)""#, r#"(0, "1e-10*sin(3e4*x*y)")"#][axes - 1],
            ),
        );
        assert_below("noise", max_error(&quiet, |_, gas| gas.velocity.length()), 1e-10);
        assert_eq!(quiet.statistics().retried_steps, 0);
    }
}

#[test]
fn noise_does_not_grow_at_a_sphere_in_tiny_steps() {
    for offset in (0..20).map(|twentieths| 0.05 * f64::from(twentieths)) {
        let quiet = run(&format!(
            r#"symmetry: Axial, {}, gas: (viscosity: Constant(1e-3)), end_time: 0.2, numerics: (walls: CutCell, cfl: 1e-4),
            initial: (density: 1.4, velocity: (0, "1e-10*sin(3e4*x*y)"), pressure: 1),
            bodies: [(name: "b", shape: Sphere(radius: 3.3), position: ({}, 0))]"#,
            grid(&[(0.0, 16.0, 16), (0.0, 8.0, 8)]),
            8.0 + offset,
        ));
        assert_below("noise", max_error(&quiet, |_, gas| gas.velocity.length()), 2e-10);
    }
}
