//! The viscous and heat terms.

use std::f64::consts::PI;

use fsi_driver::DVec3;

use crate::support::*;

/// With constant viscosity the velocity is linear and the temperature a parabola.
#[test]
fn compressible_couette_flow_has_its_exact_temperature() {
    let exact = |y: f64| 1.0 + 0.2 * y + 0.71 * 1.5f64.powi(2) / (2.0 * 3.5) * y * (1.0 - y);
    let error = |y: &str, bodies: &str| {
        let channel = run(&format!(
            "grid: (x: Uniform(from: 0, to: 1, cells: 8), y: {y}), gas: (gas_constant: 1, viscosity: Constant(0.1)),
            initial: (density: 1, pressure: 1), end_time: 16, bodies: [{bodies}],
            boundaries: (x_min: Periodic, x_max: Periodic, y_min: Wall(temperature: 1), y_max: Wall(velocity: (1.5, 0), temperature: 1.2))"
        ));
        assert_below(
            "Couette velocity",
            max_error(&channel, |at, gas| gas.velocity.x - 1.5 * at.y),
            1e-4,
        );
        if !bodies.is_empty() {
            assert_near(
                "Couette shear",
                channel.wall_stress(&[(0, DVec3::new(0.4, 1.0, 0.0))])[0].shear.x,
                -0.15,
                1e-3,
            );
        }
        max_error(&channel, |at, gas| gas.pressure / gas.density - exact(at.y))
    };
    let between_edges =
        [16, 32].map(|cells| error(&format!("Uniform(from: 0, to: 1, cells: {cells})"), ""));
    assert_order("Couette temperature", between_edges, 1.9);
    assert_below("Couette temperature", between_edges[1], 1e-4);
    assert_below(
        "stretched",
        error("Stretched(from: 0, to: 1, fine: (0, 0.2), spacing: 0.025, growth: 1.05)", ""),
        3e-4,
    );
    let belt = r#"(name: "belt", shape: Box(size: (1.5, 1)), position: (0.5, 1.5), temperature: 1.2, motion: Prescribed(velocity: (1.5, 0)))"#;
    let under_belt = |Place { offset, .. }| {
        error(&format!("Uniform(from: 0, to: {}, cells: 40)", 40.0 / (32.0 + offset)), belt)
    };
    assert_below("under a moving body", worst(PLACES.map(under_belt)), 1e-3);
}

/// Heat conducts as μ(T) ∇T, so with Sutherland's law it is ∫μ dT that is linear across a gap.
#[test]
fn sutherlands_law_bends_a_temperature_profile() {
    let gap = run(&format!(
        "{}, gas: (viscosity: Sutherland), initial: (density: 1, pressure: 1e5), end_time: 3e-6,
        boundaries: (x_min: Wall(temperature: 300), x_max: Wall(temperature: 900))",
        grid(&[(0.0, 1e-5, 40)])
    ));
    let integral = |to: f64| {
        let step = (to - 300.0) / 1000.0;
        (0..1000)
            .map(|i| 300.0 + (f64::from(i) + 0.5) * step)
            .map(|t| t.powf(1.5) / (t + 110.4) * step)
            .sum::<f64>()
    };
    let error = max_error(&gap, |at, gas| {
        integral(gas.pressure / gas.density / 287.058) / integral(900.0) - at.x / 1e-5
    });
    assert_below("Sutherland profile", error, 1e-3);
}

/// At Mach 0.02, in each plane, the velocity decays as exp(−2νt).
#[test]
fn taylor_green_vortices_decay_at_the_exact_rate() {
    let error = |scheme: &str, (a, b): (usize, usize), cells: &[usize]| {
        let (p, q) = (&"xyz"[a..=a], &"xyz"[b..=b]);
        let mut velocity = vec!["0".to_string(); cells.len()];
        (velocity[a], velocity[b]) =
            (format!(r#""sin({p})*cos({q})""#), format!(r#""-cos({p})*sin({q})""#));
        let vortices = run_under(
            scheme,
            &format!(
                r#"{}, {}, gas: (viscosity: Constant(0.25)), end_time: 1,
            initial: (density: 1, velocity: ({}), pressure: "1786 + 0.25*(cos(2*{p}) + cos(2*{q}))")"#,
                grid(&cells.iter().map(|&cells| (0.0, 2.0 * PI, cells)).collect::<Vec<_>>()),
                edges(&"xyz"[..cells.len()], "Periodic"),
                velocity.join(", ")
            ),
        );
        max_error(&vortices, |at, gas| gas.velocity[a] - at[a].sin() * at[b].cos() * f64::exp(-0.5))
    };
    // Sound that the splitting leaves ringing makes the one-step scheme's error scatter.
    for (scheme, coarse) in [("Shocks", 32), ("Godunov", 64)] {
        let errors = [coarse, 2 * coarse].map(|cells| error(scheme, (0, 1), &[cells; 2]));
        assert_order(&format!("Taylor–Green velocity under {scheme}"), errors, 1.8);
        let plane = error(scheme, (0, 1), &[32; 2]);
        assert_near("in the yz plane", error(scheme, (1, 2), &[4, 32, 32]), plane, 1e-6);
        assert_near("in the xz plane", error(scheme, (0, 2), &[32, 4, 32]), plane, 1e-6);
    }
}

/// Sound decays by (4/3)ν and (γ − 1)ν/Pr in any direction, which takes every cross term.
#[test]
fn oblique_sound_decays_at_the_classical_rate() {
    let (phase, period) = ("sin(x + y + z)", 2.0 * PI / 3f64.sqrt());
    let speed = format!(r#""1e-4/sqrt(3)*{phase}""#);
    let sound = run(&format!(
        r#"{}, {}, gas: (viscosity: Constant(0.02)), numerics: (cfl: 0.3), end_time: {period},
        initial: (density: "1 + 1e-4*{phase}", velocity: ({speed}, {speed}, {speed}), pressure: "1/1.4 + 1e-4*{phase}")"#,
        grid(&[(0.0, 2.0 * PI, 24); 3]),
        edges("xyz", "Periodic")
    ));
    let energy = mean_error(&sound, |_, gas| {
        gas.velocity.length_squared() + (gas.pressure - 1.0 / 1.4).powi(2)
    });
    assert_near(
        "decay of sound",
        -(energy / 1e-8).ln() / period,
        3.0 * 0.02 * (4.0 / 3.0 + 0.4 / 0.71),
        0.02,
    );
}

/// The velocity error and the torque between a spinning cylinder of radius 1 and a fixed one of 2.
fn taylor_couette(nodes_across: usize, scheme: &str, place: Place) -> (f64, f64) {
    let by = place.origin(1.0 / nodes_across as f64);
    // It starts in balance, so that no sound is left ringing in the gap.
    let square = "max(x*x + y*y, 0.25)";
    let swirl = format!("0.1/3*(4/{square} - 1)");
    let pressure = format!("exp((0.1/3)^2*(8 + {square}/2 - 8/{square} - 4*ln({square})))");
    let arc = |side: f64| {
        let inner = (0..=1440)
            .map(|i| (f64::from(i) * PI / 1440.0).sin_cos())
            .map(|(sin, cos)| (2.0 * cos, 2.0 * sin));
        let points = inner.chain([(-3.0, 0.0), (-3.0, 3.0), (3.0, 3.0), (3.0, 0.0)]);
        points.map(|(x, y)| format!("({}, {}),", side * x, side * y)).collect::<String>()
    };
    let gap = run(&format!(
        r#"{}, gas: (gas_constant: 1, viscosity: Constant(0.03)), numerics: (scheme: {scheme}), end_time: 6,
        initial: (density: "{pressure}", velocity: ("-y*{swirl}", "x*{swirl}"), pressure: "{pressure}"), bodies: [
            (name: "rotor", shape: Circle(radius: 1), temperature: 1, motion: Prescribed(angular_velocity: 0.1)),
            (name: "upper", shape: Polygon([{}]), temperature: 1), (name: "lower", shape: Polygon([{}]), temperature: 1)]"#,
        grid(&[by.x, by.y].map(|by| (by - 2.2, by + 2.2, nodes_across * 22 / 5))),
        arc(1.0),
        arc(-1.0)
    ));
    let error = |at: DVec3, velocity: DVec3| {
        velocity.distance(0.1 / 3.0 * (4.0 / at.length_squared() - 1.0) * DVec3::Z.cross(at))
    };
    (mean_error(&gap, |at, gas| error(at, gas.velocity)), gap.loads()[0].torque.z)
}

#[test]
fn flow_between_immersed_cylinders_converges_at_second_order() {
    let [coarse, middle, fine] =
        [10, 20, 40].map(|nodes| taylor_couette(nodes, "LowMach", PLACES[0]));
    assert_order("Taylor–Couette velocity", [middle.0, fine.0], 1.8);
    // The error scatters with how the circles cut the grid, so one doubling alone could flatter.
    assert_order("over two doublings", [(coarse.0 * fine.0).sqrt(), fine.0], 1.8);
    let torque = -4.0 * PI * 0.03 * 0.1 * 4.0 / 3.0;
    assert_near("Taylor–Couette torque", fine.1, torque, 0.02);
    for (scheme, place) in SCHEMES.into_iter().zip([PLACES[1], PLACES[0], PLACES[2]]) {
        let what = format!("at 20 nodes, under {scheme}");
        assert_near(&what, taylor_couette(20, scheme, place).1, torque, 0.02);
    }
}

#[test]
fn a_change_of_units_changes_nothing() {
    let thrown = |length: f64, speed: f64, density: f64, temperature: f64| {
        let pressure = density * speed * speed;
        let simulation = run(&format!(
            r#"{}, gas: (gas_constant: {}, viscosity: Constant({})), gravity: (0, {}), end_time: {},
            initial: (density: {density}, pressure: {pressure}), boundaries: (x_max: FarField, y_min: NoSlipWall),
            patches: [Shock(mach: 3, point: ({}, 0), normal: (1, 0))],
            bodies: [(name: "b", shape: Box(size: ({}, {})), rotation: (degrees: 30), temperature: {}, motion: Free, density: {})]"#,
            grid(&[(-length, length, 70), (-0.5 * length, 0.5 * length, 35)]),
            speed * speed / temperature,
            2e-3 * density * speed * length,
            -0.5 * speed * speed / length,
            0.4 * length / speed,
            -0.5 * length,
            0.4 * length,
            0.2 * length,
            1.5 * temperature,
            20.0 * density,
        ));
        let state = simulation.bodies()[0].state();
        [
            state.velocity.x / speed,
            state.angular_velocity.z * length / speed,
            probe(&simulation, -0.4 * length, 0.0).pressure / pressure,
        ]
    };
    for (scaled, si) in thrown(1.0, 1.0, 1.0, 1.0).into_iter().zip(thrown(0.013, 290.0, 1.2, 293.0))
    {
        assert_below("SI against scaled units", si / scaled - 1.0, 1e-6);
    }
}

/// The wall's viscosity is far above any that the step was chosen for.
#[test]
fn a_very_hot_wall_heats_thin_gas_without_breaking_down() {
    let heated = run(&format!(
        "{}, gas: (viscosity: Sutherland), initial: (density: 1.2e-3, pressure: 100), end_time: 1e-5,
        boundaries: (x_min: Wall(temperature: 1500))",
        grid(&[(0.0, 1e-2, 100)])
    ));
    let temperatures: Vec<_> =
        gas(&heated).iter().map(|(_, gas)| gas.pressure / gas.density / 287.058).collect();
    assert!(
        (1300.0..1500.0).contains(&temperatures[0])
            && temperatures[..20].is_sorted_by(|a, b| a > b)
    );
}
