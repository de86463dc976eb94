//! Solids of revolution.

use std::f64::consts::PI;

use fsi_driver::DVec3;

use super::*;

/// A sphere, a cone, a ring and a dish of foil, one behind the other along 60 spacings.
fn train(offset: f64, more: &str) -> String {
    let shapes = [
        ("Sphere(radius: 5.3)", 8.0, 0.0),
        ("Polygon([(-5, 0), (5, 0), (5, 4.2)])", 23.0, 0.0),
        ("Circle(radius: 2.7)", 37.0, 5.0 + offset),
        ("Polyline(points: [(0, 0), (1, 3), (4, 6.5)], thickness: 0.1)", 49.0, 0.0),
    ];
    let body = |(shape, x, y): (&str, f64, f64)| {
        format!(r#"(name: "{x}", shape: {shape}, position: ({}, {y}), {more}),"#, x + offset)
    };
    format!(
        "{}, boundaries: (x_min: Periodic, x_max: Periodic, y_max: SlipWall), bodies: [{}]",
        grid(&[(0.0, 60.0, 60), (0.0, 12.0, 12)]),
        shapes.map(body).concat()
    )
}

#[test]
fn gas_at_rest_or_moving_with_the_bodies_stays_so() {
    for (offset, speed) in pairs([0.0, 0.3, 0.85], [0.0, 0.4, -3.0]) {
        let carried = run_axial(&format!(
            r#"{}, initial: (density: 1.4, velocity: ({speed}, 0), pressure: "1 + 1e-13*sin(1e4*x*y)"), end_time: {}"#,
            train(offset, &format!("motion: Prescribed(velocity: ({speed}, 0))")),
            200.0 / (1.0 + 4.0 * f64::abs(speed)),
        ));
        let error = max_error(&carried, |_, gas| {
            gas.velocity.distance(speed * DVec3::X) + (gas.pressure - 1.0).abs()
        });
        assert_below(&format!("disturbance at {speed}"), error, 1e-10);
        assert_below("load", worst(carried.loads().iter().map(|load| load.force.length())), 1e-8);
    }
}

#[test]
fn free_bodies_in_a_blast_stay_on_the_axis_and_keep_the_totals() {
    let totals = |tube: &Simulation| {
        let (gas, bodies) = (tube.totals(), tube.bodies().iter());
        let momentum: f64 = bodies.clone().map(|body| body.mass() * body.velocity().x).sum();
        [
            gas.mass,
            gas.momentum.x + momentum,
            gas.energy + bodies.map(|body| body.kinetic_energy()).sum::<f64>(),
        ]
    };
    for ((offset, density), gas) in
        pairs([(0.0, 30.0), (0.45, 0.1), (0.7, 3.0)], ["", "gas: (viscosity: Constant(0.1)),"])
    {
        let tube = start_axial(&format!(
            r#"{}, {gas} initial: (density: 1.4, velocity: (0.1, 0), pressure: "1 + 9*exp(-(x - 15)^2 - y^2/20)"), ambient_pressure: 1, end_time: 6"#,
            train(offset, &format!("motion: Free, density: {density}")),
        ));
        let (before, heights) =
            (totals(&tube), Vec::from_iter(tube.bodies().iter().map(|it| it.center().y)));
        let tube = finish(tube);
        assert!(tube.bodies()[..2].iter().all(|body| body.velocity().x.abs() > 1e-3));
        assert!(tube.bodies().iter().map(|body| body.center().y).eq(heights));
        assert!(tube.bodies().iter().all(|body| body.angular_velocity() == DVec3::ZERO));
        let changes = totals(&tube).into_iter().zip(before).map(|(now, then)| now / then - 1.0);
        changes.for_each(|change| assert_below("change of a total", change, 1e-10));
    }
}

#[test]
fn bodies_have_the_mass_and_the_buoyancy_of_their_whole_solids() {
    let volumes = [4.0 / 3.0 * PI * 5.3f64.powi(3), PI / 3.0 * 4.2 * 4.2 * 10.0];
    for offset in OFFSETS {
        let bodies = train(offset, "motion: Free, density: 2");
        let tube = start_axial(&format!(
            r#"{bodies}, initial: (density: 1, pressure: "100 - x"), end_time: 1"#
        ));
        let ring = 2.0 * PI * (5.0 + offset) * PI * 2.7 * 2.7;
        for (index, volume) in volumes.into_iter().chain([ring]).enumerate() {
            assert_near("mass", tube.bodies()[index].mass(), 2.0 * volume, 1e-12);
            // The ring is 5 nodes across.
            assert_near("buoyancy", tube.loads()[index].force.x, volume, [0.01, 0.01, 0.02][index]);
            assert_eq!((tube.loads()[index].force.y, tube.loads()[index].torque.z), (0.0, 0.0));
        }
    }
}

#[test]
fn a_ball_strikes_a_ring_off_its_axis_as_two_masses_on_a_line_do() {
    for (height, restitution) in pairs([3.0, 5.5, 6.2], [1.0, 0.4]) {
        let tube = run_axial(&format!(
            r#"{}, initial: (density: 1.4, pressure: 1), end_time: 60, boundaries: (y_max: SlipWall), bodies: [
            (name: "ball", shape: Sphere(radius: 4), position: (10, 0), motion: Ballistic, mass: 1, velocity: (0.4, 0), restitution: {restitution}),
            (name: "ring", shape: Circle(radius: 2), position: (25, {height}), motion: Ballistic, mass: 3, restitution: {restitution})]"#,
            grid(&[(0.0, 40.0, 40), (0.0, 10.0, 10)]),
        ));
        // The widest ring lets the ball through.
        let gained = f64::from(height < 6.0) * 0.1 * (1.0 + restitution);
        for (body, exact) in tube.bodies().iter().zip([0.4 - 3.0 * gained, gained]) {
            assert_below("velocity after", body.velocity().distance(exact * DVec3::X), 1e-9);
        }
    }
}

/// A piston that fills a tube is a plane one, whatever the grid.
#[test]
fn a_piston_in_a_tube_moves_as_it_does_in_one_dimension() {
    let fields = r#"initial: (density: 1.4, pressure: "if(x < 20, 3, 1)"), end_time: 15"#;
    let piston = |size: &str, place: &str| {
        format!(
            r#"bodies: [(name: "p", shape: Box(size: {size}), position: {place}, motion: Free, density: 9)]"#
        )
    };
    let plane = run_with(
        "CutCell",
        &format!("{}, {fields}, {}", grid(&[(0.0, 60.0, 60)]), piston("4", "22.3")),
    );
    let tube = run_axial(&format!(
        "{}, {fields}, boundaries: (y_max: SlipWall), {}",
        grid(&[(0.0, 60.0, 60), (0.0, 6.0, 6)]),
        piston("(4, 12)", "(22.3, 0)")
    ));
    assert_near(
        "speed of a piston",
        tube.bodies()[0].velocity().x,
        plane.bodies()[0].velocity().x,
        2e-3,
    );
}

/// Slowly, so that the gas stays uniform.
#[test]
fn a_core_that_swells_compresses_the_gas_in_a_vessel_adiabatically() {
    for ((symmetry, _, spread), offset) in
        pairs(SYMMETRIES.into_iter().filter(|it| it.1 == 1), [0.0, 0.45])
    {
        let vessel = run_with(
            "CutCell",
            &format!(
                r#"{}, boundaries: (x_max: SlipWall), initial: (density: 1.4, pressure: 1), end_time: 4000,
            bodies: [(name: "core", shape: Box(size: 100), position: {}, motion: Prescribed(velocity: "0.01*sin(pi*t/4000)^2"))]"#,
                sector(symmetry, 1, 40.0, 40),
                offset - 40.0,
            ),
        );
        let room = |core: f64| 40f64.powi(spread) - (core + offset).powi(spread);
        let exact = (room(10.0) / room(30.0)).powf(1.4);
        assert_near("pressure", probe(&vessel, 35.0, 0.0).pressure, exact, 1e-3);
        let area = 2.0 * PI * f64::from(spread - 1) * (30.0 + offset).powi(spread - 1);
        assert_near("load", -vessel.loads()[0].force.x, (exact - 1.0) * area, 2e-3);
    }
}
