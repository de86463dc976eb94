//! Bodies that move through the gas, and are moved by it.

use fsi_driver::{DVec3, Load};

use crate::riemann::Riemann;
use crate::support::*;

with_both_walls!(
    a_body_carried_by_a_stream_leaves_it_uniform_and_crosses_periodic_edges,
    a_flow_is_the_same_on_a_periodic_edge_as_in_the_middle,
    a_piston_drives_the_exact_shock_and_fan,
    light_bodies_stay_stable_under_a_shock,
    a_users_load_and_a_late_start_act_as_set,
    a_light_disc_in_thick_gas_spins_down,
    no_step_lets_an_accelerating_body_jump,
    a_body_that_rests_on_the_floor_leaves_an_atmosphere_at_rest,
);

fn a_body_carried_by_a_stream_leaves_it_uniform_and_crosses_periodic_edges(walls: &str) {
    let bodies = [
        ("", "Polygon([(0, 0), (0.3, 0.05), (0.1, 0.1), (0.05, 0.3)])"),
        ("gas: (viscosity: Constant(0.01)),", "Circle(radius: 0.15)"),
    ];
    for ((gas, shape), place) in pairs(bodies, PLACES) {
        let stream = place.turned(1.3, -0.7);
        let (velocity, position) = (planar(stream), planar(place.origin(0.02) + 0.5));
        let carried = run_with(
            walls,
            &format!(
                r#"{}, {}, {gas} initial: (density: 1, velocity: {velocity}, pressure: 1), end_time: 1,
            bodies: [(name: "b", shape: {shape}, position: {position}, motion: Free, density: 2, velocity: {velocity})]"#,
                grid(&[(0.0, 1.0, 50); 2]),
                edges("xy", "Periodic")
            ),
        );
        assert_below(
            "disturbance",
            max_error(&carried, |_, gas| {
                gas.velocity.distance(stream) + (gas.pressure - 1.0).abs()
            }),
            1e-11,
        );
        assert_below("force", carried.loads()[0].force.length(), 1e-11);
        assert_below("slip", carried.bodies()[0].velocity().distance(stream), 1e-11);
    }
}

fn a_flow_is_the_same_on_a_periodic_edge_as_in_the_middle(walls: &str) {
    let thrown = |x: f64, y: f64, place @ Place { degrees, .. }| {
        let position = planar(place.origin(1.0 / 64.0) + DVec3::new(x, y, 0.0));
        let simulation = run_with(
            walls,
            &format!(
                r#"{}, {}, initial: (density: 1, pressure: 1), end_time: 0.2, bodies: [(name: "b", shape: Box(size: (0.31, 0.17)),
            position: {position}, rotation: (degrees: {degrees}), motion: Free, density: 5, velocity: (1, 0.6), angular_velocity: 3)]"#,
                grid(&[(0.0, 1.0, 64); 2]),
                edges("xy", "Periodic")
            ),
        );
        simulation.bodies()[0].state()
    };
    for place in PLACES {
        let (middle, corner) = (thrown(0.4, 0.45, place), thrown(0.9, 0.95, place));
        assert!(middle.velocity.x < 0.9);
        assert_below(
            "difference",
            middle.velocity.distance(corner.velocity)
                + middle.angular_velocity.distance(corner.angular_velocity),
            1e-9,
        );
    }
}

fn a_piston_drives_the_exact_shock_and_fan(walls: &str) {
    let mirror =
        |speed: f64| Riemann { gamma: 1.4, left: [1.4, 2.0 * speed, 1.0], right: [1.4, 0.0, 1.0] };
    let pistons = [(1, "0.2,", "1,"), (2, "0.2, 0.04", "1, 0")];
    for ((dimensions, size, velocity), offset) in pairs(pistons, OFFSETS) {
        let shift = offset / 200.0;
        let axes = &[(shift - 1.0, shift + 1.0, 400), (-0.02, 0.02, 8)][..dimensions];
        let tube = run_with(
            walls,
            &format!(
                r#"{}, initial: (density: 1.4, pressure: 1), end_time: 0.4,
            bodies: [(name: "piston", shape: Box(size: ({size})), motion: Prescribed(velocity: ({velocity})))]"#,
                grid(axes)
            ),
        );
        let exact = |x: f64| {
            if x > 0.4 {
                mirror(1.0).at((x - 0.1) / 0.4)
            } else {
                mirror(-1.0).at(-(x + 0.1) / 0.4)
            }
        };
        assert_below(
            "pressure error",
            mean_error(&tube, |at, gas| gas.pressure - exact(at.x)[2]),
            0.01,
        );
        let (area, push) =
            (axes.get(1).map_or(1.0, |_| 0.04), mirror(1.0).middle().1 - mirror(-1.0).middle().1);
        assert_near("piston force", -tube.loads()[0].force.x / area, push, 0.005);
    }
}

/// A pulse sets a free piston moving between two columns of gas.
fn piston_velocity(cells: usize, cfl: f64, place: f64) -> f64 {
    let tube = run(&format!(
        r#"{}, {}, initial: (density: "(1 + 0.2*exp(-30*(x + 0.7)^2))^(1/1.4)", pressure: "1 + 0.2*exp(-30*(x + 0.7)^2)"),
        numerics: (cfl: {cfl}), end_time: 0.6, bodies: [(name: "piston", shape: Box(size: (0.2,)), position: {place}, motion: Free, density: 3)]"#,
        grid(&[(-2.0, 2.0, cells)]),
        edges("x", "SlipWall")
    ));
    tube.bodies()[0].velocity().x
}

#[test]
fn the_coupled_step_is_second_order() {
    let errors = |offsets: &[f64], (cells, cfl): (usize, f64), runs: [(usize, f64); 2]| {
        let exact = |offset: &f64| (offset / 100.0, piston_velocity(cells, cfl, offset / 100.0));
        let exact: Vec<_> = offsets.iter().map(exact).collect();
        runs.map(|(cells, cfl)| {
            worst(exact.iter().map(|&(place, exact)| piston_velocity(cells, cfl, place) - exact))
        })
    };
    // From these the piston passes no node. Where it does, the step at which that happens shifts
    // the error in space a little, and hides the error in time.
    let in_time = errors(&[0.0, 0.55, 0.7], (400, 0.02), [(400, 0.8), (400, 0.4)]);
    assert_order("piston, shorter steps", in_time, 1.8);
    let in_space = errors(&[0.0, 0.45, 0.7], (12800, 0.9), [(400, 0.9), (800, 0.9)]);
    assert_order("piston, finer grids", in_space, 1.8);
}

fn light_bodies_stay_stable_under_a_shock(walls: &str) {
    for (density, place) in pairs([1.4, 0.14], PLACES) {
        let mut simulation = start_with(
            walls,
            &format!(
                r#"{}, initial: (density: 1.4, pressure: 1), patches: [Shock(mach: 2, point: (-0.3, 0), normal: (1, 0))], end_time: 1.4,
            bodies: [(name: "b", shape: Circle(radius: 0.15), position: {}, motion: Free, density: {density})]"#,
                grid(&[(-0.5, 2.5, 240), (-0.6, 0.6, 96)]),
                planar(place.origin(1.0 / 80.0)),
            ),
        );
        let (mut travel, mut last) = (0.0, 0.0);
        while !simulation.is_finished() {
            simulation.step().unwrap();
            let speed = simulation.bodies()[0].velocity().x;
            (travel, last) = (travel + (speed - last).abs(), speed);
        }
        // The gas behind the shock moves at 1.25. In potential flow a cylinder of no mass would be
        // thrown to twice that and keep it; ringing would add up to many times more.
        assert!((1.25..2.5).contains(&last), "speed {last}");
        assert_near("total variation of a light body's speed", travel, last, 0.15);
    }
}

#[test]
fn gas_gained_at_moving_walls_falls_with_refinement() {
    let gained = |cells: usize, place: Place| {
        let DVec3 { x: u, y: v, .. } = place.turned(0.63, 0.0);
        let stirred = run(&format!(
            r#"{}, {}, initial: (density: 1, pressure: 1), end_time: 1, bodies: [(name: "b", shape: Circle(radius: 0.15),
            position: {}, motion: Prescribed(velocity: ("{u}*sin(pi*t)", "{v}*sin(pi*t)")))]"#,
            grid(&[(0.0, 1.0, cells); 2]),
            edges("xy", "SlipWall"),
            planar(place.origin(1.0 / cells as f64) + DVec3::new(0.3, 0.45, 0.0)),
        ));
        stirred.wall_mass(&stirred.totals()) / stirred.totals().mass
    };
    let gains = [50, 100].map(|cells| worst(PLACES.map(|place| gained(cells, place))));
    assert_order("share of mass gained", gains, 0.8);
}

#[test]
fn gaps_that_close_on_trapped_gas_do_not_stop_the_run() {
    for Place { offset, .. } in PLACES {
        let slammed = run(&format!(
            r#"{}, {}, initial: (density: 1, pressure: 1), end_time: 0.5, bodies: [
            (name: "cup", shape: Polygon([(0, 0.2), (0, 0.6), (0.5, 0.6), (0.5, 0.5), (0.1, 0.5), (0.1, 0.3), (0.5, 0.3), (0.5, 0.2)])),
            (name: "plug", shape: Box(size: (0.2, 0.198)), position: (0.7, 0.4), motion: Free, density: 1e4, velocity: (-2, 0)),
            (name: "lid", shape: Box(size: (0.5, 0.1)), position: (0.4, 0.85), motion: Free, density: 1e4, velocity: (0, 1))]"#,
            grid(&[(-offset / 100.0, 1.0, 100); 2]),
            edges("xy", "SlipWall")
        ));
        assert!(slammed.bodies()[1].velocity().x > 1.9 && slammed.bodies()[2].center().y < 0.8);
    }
}

fn a_users_load_and_a_late_start_act_as_set(walls: &str) {
    let mut simulation = start_with(
        walls,
        &format!(
            r#"{}, initial: (density: 1, pressure: 1), end_time: 0.2,
        bodies: [(name: "b", shape: Box(size: (0.2,)), motion: Free, density: 5, fluid_force_from: 0.2)]"#,
            grid(&[(-1.0, 1.0, 100)])
        ),
    );
    simulation.set_external_load(0, Load { force: 3.0 * DVec3::X, torque: DVec3::ZERO });
    let pushed = finish(simulation);
    assert_near("distance", pushed.bodies()[0].center().x, 0.5 * 3.0 * 0.04, 1e-12);
    assert!(pushed.loads()[0].force.x < -0.5);
}

fn a_light_disc_in_thick_gas_spins_down(walls: &str) {
    for place in PLACES {
        let position = planar(place.origin(1.0 / 32.0) + 0.5);
        let mut simulation = start_with(
            walls,
            &format!(
                r#"{}, {}, gas: (viscosity: Constant(0.03)), initial: (density: 1.4, pressure: 1), end_time: 1, bodies: [
            (name: "b", shape: Circle(radius: 0.15), position: {position}, motion: Free, density: 0.14, angular_velocity: 0.1)]"#,
                grid(&[(0.0, 1.0, 32); 2]),
                edges("xy", "NoSlipWall")
            ),
        );
        while !simulation.is_finished() {
            simulation.step().unwrap();
            assert!((0.0..0.1).contains(&simulation.bodies()[0].angular_velocity().z));
        }
        assert_below("spin left", simulation.bodies()[0].angular_velocity().z, 0.005);
    }
}

fn no_step_lets_an_accelerating_body_jump(walls: &str) {
    let motions =
        [r#"motion: Prescribed(velocity: ("min(1e4*t, 20)",))"#, "motion: Ballistic, density: 1"];
    for (motion, Place { offset, .. }) in pairs(motions, PLACES) {
        let position = 0.2 + offset / 200.0;
        let gravity = if motion.contains("Ballistic") { 2e3 } else { 0.0 };
        let mut tube = start_with(
            walls,
            &format!(
                r#"{}, initial: (density: 1.4, pressure: 1), gravity: ({gravity},), end_time: 0.02,
            bodies: [(name: "piston", shape: Box(size: (0.1,)), position: {position}, {motion})]"#,
                grid(&[(0.0, 1.0, 200)])
            ),
        );
        while !tube.is_finished() {
            let before = tube.bodies()[0].center();
            tube.step().unwrap();
            assert!(tube.bodies()[0].center().distance(before) < 2.0 * 0.005);
        }
    }
}

fn a_body_that_rests_on_the_floor_leaves_an_atmosphere_at_rest(walls: &str) {
    for Place { offset, .. } in PLACES {
        let height = 0.25 + offset / 32.0;
        let room = run_with(
            walls,
            &format!(
                r#"{}, {}, gravity: (0, -1), initial: (density: "exp(-y)", pressure: "exp(-y)"), end_time: 2, bodies: [
            (name: "b", shape: Box(size: (0.5, {height})), position: ({}, {}), motion: Free, density: 100, restitution: 0)]"#,
                grid(&[(0.0, 1.0, 32); 2]),
                edges("xy", "SlipWall"),
                0.25 + height,
                0.5 * height,
            ),
        );
        // Cut cells balance gravity to second order: two spacings squared, in scale heights.
        let wind = max_error(&room, |_, gas| gas.velocity.length());
        assert_below("wind", wind, bound(walls, [2.0 / 1024.0, 1e-4]));
    }
}
