//! Nothing passes a closed wall, however thin.

use super::*;

/// The gas outside a shell must not know whether a blast has gone off inside.
fn difference_outside(
    scheme: &str,
    dimensions: usize,
    shell: &str,
    fields: &str,
    more: &str,
) -> f64 {
    let [quiet, blast] = [1.0, 10.0].map(|pressure| {
        let mut simulation = start_cut_under(scheme, &format!(
            r#"{}, {}, {more} initial: (density: 1.4, pressure: 1), end_time: 4, bodies: [(name: "shell", shape: {shell}, {fields})],
            patches: [(inside: Ball(center: {}, radius: 1.5), state: (density: {}, pressure: {pressure}))]"#,
            cube(dimensions, 18),
            edges(&"xyz"[..dimensions], "Periodic"),
            leading(dimensions, [0.3; 3]),
            1.4 * pressure,
        ));
        // Both take the same steps.
        for step in 1..=14 {
            simulation.step_towards(f64::from(step) * 0.25).unwrap();
            assert_eq!(simulation.time(), f64::from(step) * 0.25);
        }
        simulation
    });
    let shell = &quiet.bodies()[0];
    let differences = gas(&quiet).into_iter().zip(gas(&blast)).map(|((at, a), (_, b))| {
        let nearest = at - 18.0 * ((at - shell.center()) / 18.0).round();
        let difference = (a.density - b.density).abs()
            + (a.pressure - b.pressure).abs()
            + a.velocity.distance(b.velocity);
        (shell.to_shape(nearest).abs().max_element() < 3.0, difference)
    });
    let (inside, outside): (Vec<_>, Vec<_>) = differences.partition(|&(is_inside, _)| is_inside);
    assert!(worst(inside.iter().map(|at| at.1)) > 0.1);
    worst(outside.iter().map(|at| at.1))
}

#[test]
fn a_closed_shell_keeps_a_blast_in() {
    let walls = PLACES.into_iter().zip([[0.01, 2.0], [0.01, 0.8], [0.3, 1.2]]);
    for ((scheme, dimensions), (place, thicknesses)) in
        pairs([("Godunov", 2), ("Godunov", 3), ("LowMach", 2)], walls)
    {
        let (velocity, spin) =
            (leading(dimensions, [1.2, -0.9, 0.5]), ["0.1", "(0.05, 0.02, 0.08)"][dimensions - 2]);
        let moving = format!("motion: Prescribed(velocity: {velocity}, angular_velocity: {spin})");
        let viscous = "gas: (viscosity: Constant(0.1)),";
        for (thickness, (motion, more)) in pairs(thicknesses, [("", viscous), (&moving[..], "")]) {
            let (shell, fields) = (
                hollow_box("shell", 6.0, thickness),
                format!("{}, {motion}", placed(dimensions, place, DVec3::ZERO)),
            );
            assert_below(
                "felt outside",
                difference_outside(scheme, dimensions, &shell, &fields, more),
                1e-10,
            );
        }
    }
}

#[test]
fn gas_that_slides_along_the_floor_with_a_ball_stays_so() {
    for ((scheme, dimensions), Place { offset, .. }) in pairs(pairs(CUT_SCHEMES, [2, 3]), PLACES) {
        let (stream, axes) =
            (DVec3::new(0.6, 0.0, 0.0), [(-6.0, 6.0, 12), (0.0, 8.0, 8), (-4.0, 4.0, 8)]);
        let slid = finish(start_cut_under(
            scheme,
            &format!(
                r#"{}, initial: (density: 1.4, velocity: {1}, pressure: 1), end_time: 8, boundaries: (x_min: Periodic, x_max: Periodic, y_min: SlipWall),
            bodies: [(name: "ball", shape: {2}, position: {3}, motion: Prescribed(velocity: {1}))]"#,
                grid(&axes[..dimensions]),
                leading(dimensions, stream),
                ball(dimensions, 3.0),
                leading(dimensions, [offset, 3.0, offset]),
            ),
        ));
        let error =
            max_error(&slid, |_, gas| gas.velocity.distance(stream) + (gas.pressure - 1.0).abs());
        assert_below("disturbance", error, 1e-10);
    }
}

#[test]
fn a_cup_on_the_floor_keeps_its_pressure() {
    for (offset, speed) in pairs(OFFSETS, [0.0, 0.4]) {
        let cup = run_cut(&format!(
            r#"{}, initial: (density: 1.4, velocity: ({speed}, 0), pressure: 1), end_time: 20,
            patches: [(inside: Box(min: ({}, 0), max: ({}, 5.4)), state: (density: 14, velocity: ({speed}, 0), pressure: 10))],
            boundaries: (x_min: Periodic, x_max: Periodic, y_min: SlipWall), bodies: [(name: "cup", position: ({offset}, 0), motion: Prescribed(velocity: ({speed}, 0)),
            shape: Polygon([(-5.8, 0), (-5, 0), (-5, 5), (5, 5), (5, 0), (5.8, 0), (5.8, 5.8), (-5.8, 5.8)]))]"#,
            grid(&[(-10.0, 10.0, 20), (0.0, 10.0, 10)]),
            offset - 5.4,
            offset + 5.4,
        ));
        let error =
            max_error(&cup, |_, gas| (gas.pressure - 1.0).abs().min((gas.pressure - 10.0).abs()));
        assert_below("change of pressure", error, 1e-10);
        assert_near("lift on the cup", cup.loads()[0].force.y, 9.0 * 10.0, 1e-9);
    }
}
