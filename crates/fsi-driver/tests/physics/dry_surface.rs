//! The load on surface that no gas lies over: sealed, cut off, at a contact, or repeated.

use std::f64::consts::PI;

use fsi_driver::{DVec3, Simulation};

use crate::forces::oblique_shock;
use crate::support::*;

with_both_walls!(
    a_block_on_the_ground_bears_the_overpressure_on_its_roof,
    the_ambient_pressure_may_be_given,
    a_sealed_block_floats_in_its_own_atmosphere,
    faces_that_lie_on_each_other_are_sealed_at_any_angle,
    a_rise_in_pressure_glues_down_no_body_whose_base_is_open,
    a_body_that_drifts_out_through_an_open_edge_is_not_kicked,
    a_plug_keeps_its_load_as_it_is_shot_out_of_a_tube,
    a_piston_that_starts_through_an_open_edge_has_the_ambient_pressure_behind_it,
    a_contact_in_a_packed_bed_bears_the_gas_beside_it,
    a_wall_that_is_longer_than_the_duct_is_loaded_once,
    a_free_wall_moves_alike_however_many_periods_it_spans,
    a_slanted_blade_that_spans_several_periods_keeps_its_whole_load,
    discs_that_run_into_their_own_images_are_loaded_on_what_is_bare,
);

/// Gas at a pressure of 3 where the ambient one is 1, over a floor at y = 0, with a spacing of 1.
fn after_a_rise(walls: &str, dimensions: usize, bodies: &str, more: &str) -> Simulation {
    let everywhere = vector([0.0; 3].into_iter().take(dimensions));
    start_with(walls, &format!(
        "{}, initial: (density: 1, pressure: 1), boundaries: (y_min: SlipWall), end_time: 30, bodies: [{bodies}],
        patches: [(inside: Ball(center: {everywhere}, radius: 1e3), state: (density: 1, pressure: 3))], {more}",
        grid(&[(-24.0, 24.0, 48), (0.0, 40.0, 40), (-24.0, 24.0, 48)][..dimensions])
    ))
}

fn a_block_on_the_ground_bears_the_overpressure_on_its_roof(walls: &str) {
    // It stands on the ground, is sunk into it, or misses it by what the digits of a case leave over.
    let footings = [
        ("", 0.0),
        ("", -3.3),
        ("", bound(walls, [1e-11, 1e-3])),
        ("motion: Free, density: 9", 0.0),
    ];
    for (offset, (motion, base)) in pairs(OFFSETS, footings) {
        let y = 5.15 + base;
        let block = |size: &str, position: String, turn: f64| {
            format!(r#"(name: "b", shape: Box(size: ({size})), position: ({position}), {motion}"#)
                + &if turn == 0.0 {
                    ")".into()
                } else {
                    format!(
                        "{} rotation: (degrees: {turn}, axis: (0, 1, 0)))",
                        if motion.is_empty() { "" } else { "," }
                    )
                }
        };
        let plane = after_a_rise(walls, 2, &block("17.4, 10.3", format!("{offset}, {y}"), 0.0), "");
        let solid = block("17.4, 10.3, 9", format!("{offset}, {y}, 0.2"), 10.0 + 70.0 * offset);
        for (simulation, area) in [(plane, 17.4), (after_a_rise(walls, 3, &solid, ""), 17.4 * 9.0)]
        {
            let load = simulation.loads()[0];
            let error = load.force.distance(-2.0 * area * DVec3::Y) + load.torque.length() / 10.0;
            assert!(error < 1e-9 * area, "{load:?} at {offset}, {base}");
            let under = DVec3::new(offset, base, 0.0);
            assert_eq!(simulation.wall_stress(&[(0, under)])[0].pressure, 1.0);
        }
    }
}

fn the_ambient_pressure_may_be_given(walls: &str) {
    let block = r#"(name: "b", shape: Box(size: (10, 10)), position: (2, 5))"#;
    for (ambient, lift) in [("0", -30.0), ("3", 0.0), (r#""2 + x/10""#, -8.0)] {
        let force =
            after_a_rise(walls, 2, block, &format!("ambient_pressure: {ambient}")).loads()[0].force;
        assert_below("load under a given ambient pressure", force.distance(lift * DVec3::Y), 1e-9);
    }
}

fn a_sealed_block_floats_in_its_own_atmosphere(walls: &str) {
    let block = start_with(
        walls,
        &format!(
            r#"{}, initial: (density: 1, pressure: "10 - 3*y"), boundaries: (y_min: SlipWall), end_time: 1,
        bodies: [(name: "b", shape: Box(size: (0.43, 0.31)), position: (0.5, 0.155))]"#,
            grid(&[(0.0, 1.0, 40); 2])
        ),
    );
    assert_near("buoyancy", block.loads()[0].force.y, 3.0 * 0.43 * 0.31, 1e-9);
}

fn faces_that_lie_on_each_other_are_sealed_at_any_angle(walls: &str) {
    // At either end of the seam, cut cells may give half a spacing of wall to the wrong block.
    let most = bound(walls, [2.0, 1e-9]);
    for (offset, degrees) in
        OFFSETS.into_iter().zip([0.0f64, 0.0, 7.0, 30.0, 45.0, 90.0, 133.0, 200.0])
    {
        let along = DVec3::X.rotate_z(degrees.to_radians());
        let block = |name: &str, side: f64| {
            let DVec3 { x, y, .. } = DVec3::new(offset, 20.0, 0.0) + 4.0 * side * along;
            format!(
                r#"(name: "{name}", shape: Box(size: (8, 15)), position: ({x}, {y}), rotation: (degrees: {degrees})),"#
            )
        };
        let pair = after_a_rise(walls, 2, &(block("a", -1.0) + &block("b", 1.0)), "");
        for (load, side) in pair.loads().iter().zip([1.0, -1.0]) {
            assert_below("pressed together", load.force.distance(2.0 * 15.0 * side * along), most);
        }
    }
}

fn a_rise_in_pressure_glues_down_no_body_whose_base_is_open(walls: &str) {
    let tilted = 5.0 * (2f64.to_radians().cos() + 2f64.to_radians().sin());
    let resting = [
        (2, "Circle(radius: 11.3)", 11.3, ""),
        (2, "Circle(radius: 9)", 9.0, ""),
        (3, "Sphere(radius: 11.3)", 11.3, ""),
        (2, "Box(size: (10, 10))", tilted, "rotation: (degrees: 2),"),
        (2, "Box(size: (10, 10))", 5.2, ""),
    ];
    for (offset, (dimensions, shape, height, turn)) in pairs(OFFSETS, resting) {
        // On the floor, and on a slab that is sunk into it.
        for floor in [0.0, 4.0 + offset] {
            let place = |y: f64| vector([offset, y, 0.1].into_iter().take(dimensions));
            let size = vector([60.0, 2.0 * floor, 60.0].into_iter().take(dimensions));
            let slab = format!(r#"(name: "slab", shape: Box(size: {size}))"#);
            let bodies = format!(
                r#"(name: "b", shape: {shape}, position: {}, {turn} motion: Free, density: 9), {}"#,
                place(floor + height),
                if floor > 0.0 { &slab } else { "" }
            );
            let force = after_a_rise(walls, dimensions, &bodies, "").loads()[0].force;
            // Cut cells may seal a part of a spacing under a ball. Glued, it would bear over 20.
            assert!(
                force.length() < bound(walls, [0.01, 1e-9]),
                "{force} on {shape} at {offset}, {floor}"
            );
        }
    }
}

/// The tip is too thin to turn the gas and costs the load of a few spacings, so the force is held
/// to what the ramp's face bears, and that to the oblique shock.
#[test]
fn a_ramp_that_ends_at_an_open_edge_has_its_drag() {
    let (slope, spacing) = (15f64.to_radians().tan(), 1.0 / 80.0);
    let overpressure = oblique_shock(3.0, slope.atan()) - 1.0;
    // It ends at the edge, runs through it, or stops short of it with no node between.
    let ramps = [(0.0, 1.0), (0.3 * spacing, 1.4), (0.6 * spacing, 1.0 - 0.9 * spacing)];
    for (scheme, (tip, length)) in pairs(SCHEMES, ramps) {
        let ramp = run(&format!(
            r#"{}, initial: (density: 1.4, velocity: (3, 0), pressure: 1), boundaries: (x_min: Inflow, y_min: SlipWall),
            numerics: (scheme: {scheme}), end_time: 1,
            bodies: [(name: "ramp", shape: Polygon([(0, 0), ({length}, 0), ({length}, {})]), position: ({tip}, 0))]"#,
            grid(&[(-0.2, 1.0, 96), (0.0, 0.8, 64)]),
            length * slope,
        ));
        let (force, run) = (ramp.loads()[0].force, length.min(1.0 - tip));
        let along = |step: i32| (f64::from(step) + 0.5) / 400.0 * run * DVec3::new(1.0, slope, 0.0);
        let places: Vec<_> = (0..400).map(|step| (0, tip * DVec3::X + along(step))).collect();
        let face: Vec<_> = ramp.wall_stress(&places).iter().map(|at| at.pressure - 1.0).collect();
        let mean = |part: &[f64]| part.iter().sum::<f64>() / part.len() as f64;
        assert_near("overpressure on a ramp", mean(&face[100..]), overpressure, 0.01);
        assert_near("its drag", force.x, mean(&face) * run * slope, 0.01);
        assert_near("its downforce", -force.y, mean(&face) * run, 0.01);
        assert_below(
            "drag lost at its tip, in spacings",
            (force.x / overpressure / slope - run) / spacing,
            5.0,
        );
    }
}

fn a_body_that_drifts_out_through_an_open_edge_is_not_kicked(walls: &str) {
    let drifters = [
        ("Box(size: 9.3)", vec![0.5]),
        ("Circle(radius: 6.2)", vec![0.5, 0.1]),
        ("Box(size: (9.3, 12)), rotation: (degrees: 25)", vec![-0.5, 0.45]),
        ("Box(size: (9.3, 12))", vec![0.0, -0.5]),
        ("Sphere(radius: 5)", vec![0.1, 0.3, 0.5]),
    ];
    for ((shape, velocity), edge) in pairs(drifters.each_ref(), ["Outflow", "FarField"]) {
        let (stream, axes) = (vector(velocity.iter().copied()), &"xyz"[..velocity.len()]);
        let drifted = run_with(
            walls,
            &format!(
                r#"{}, {}, initial: (density: 1, velocity: {stream}, pressure: 3), ambient_pressure: 1, end_time: 46,
            bodies: [(name: "b", shape: {shape}, motion: Free, density: 5, velocity: {stream})]"#,
                grid(&vec![(-14.0, 14.0, 28); velocity.len()]),
                edges(axes, edge),
            ),
        );
        let (body, stream) = (drifted.bodies()[0].state(), [&velocity[..], &[0.0; 2]].concat());
        let kick =
            body.velocity.distance(DVec3::from_slice(&stream)) + body.angular_velocity.length();
        assert_below(shape, kick, 1e-10);
    }
}

fn a_plug_keeps_its_load_as_it_is_shot_out_of_a_tube(walls: &str) {
    for offset in OFFSETS {
        let mut tube = start_with(
            walls,
            &format!(
                r#"{}, initial: (density: 1, pressure: 2), ambient_pressure: 1, end_time: 200,
            patches: [(inside: HalfSpace(point: 280, normal: -1), state: (density: 1, pressure: 5))],
            bodies: [(name: "plug", shape: Box(size: 20), position: {}, motion: Free, density: 300)]"#,
                grid(&[(0.0, 300.0, 300)]),
                282.0 + offset,
            ),
        );
        while tube.bodies()[0].center().x < 300.0 && tube.time() < 199.0 {
            let before = tube.loads()[0].force.x;
            tube.step().unwrap();
            assert!((tube.loads()[0].force.x - before).abs() < 0.02, "a jump from {before}");
        }
        assert!(tube.bodies()[0].center().x > 291.0 && tube.loads()[0].force.x > 2.0);
    }
}

fn a_piston_that_starts_through_an_open_edge_has_the_ambient_pressure_behind_it(walls: &str) {
    for (offset, motion) in pairs(OFFSETS, ["Fixed", "Free, density: 9"]) {
        let piston = format!(
            r#"(name: "p", shape: Box(size: (12, 40)), position: ({}, 20), motion: {motion})"#,
            offset - 24.0
        );
        let force = after_a_rise(walls, 2, &piston, "").loads()[0].force;
        assert!((force.x + 2.0 * 40.0).abs() < 1e-9, "{force} at {offset}");
    }
}

fn a_contact_in_a_packed_bed_bears_the_gas_beside_it(walls: &str) {
    let worst_error = |nodes_across: f64, dimensions: usize| {
        let error = |(offset, degrees): (f64, f64)| {
            let shape = ["Circle", "Sphere"][dimensions - 2];
            let ball = |(number, at): (usize, DVec3)| {
                let at = nodes_across * at.rotate_z(degrees.to_radians())
                    + offset * DVec3::new(1.0, 0.6, 0.3);
                let place = vector(at.to_array().into_iter().take(dimensions));
                format!(
                    r#"(name: "{number}", shape: {shape}(radius: {}), position: {place}),"#,
                    0.5 * nodes_across
                )
            };
            let around = DVec3::AXES[..dimensions].iter().flat_map(|&axis| [axis, -axis]);
            let bed = start_with(
                walls,
                &format!(
                    r#"{}, initial: (density: 1, pressure: 1e3), end_time: 1, bodies: [{}],
                patches: [(inside: Ball(center: {}, radius: 1e4), state: (density: 1, pressure: "2e3 - 3*y"))]"#,
                    grid(&vec![
                        (-1.5 * nodes_across, 1.5 * nodes_across, 3 * nodes_across as usize);
                        dimensions
                    ]),
                    [DVec3::ZERO]
                        .into_iter()
                        .chain(around)
                        .enumerate()
                        .map(ball)
                        .collect::<String>(),
                    vector(vec![0.0; dimensions]),
                ),
            );
            let exact = 3.0 * bed.bodies()[0].shape().volume() * DVec3::Y;
            bed.loads()[0].force.distance(exact) / exact.length()
        };
        let places = OFFSETS.into_iter().zip([0.0, 0.0, 0.0, 0.0, 4.0, 17.0, 30.0, 45.0]);
        worst(places.map(error))
    };
    assert_below("buoyancy in a bed of discs", worst_error(50.0, 2), 0.02);
    assert_below("in a bed of spheres", worst_error(30.0, 3), 0.02);
    assert_order("that with the spacing", [20.0, 40.0].map(|nodes| worst_error(nodes, 2)), 1.0);
}

/// A wall 10 thick across a duct, between pressures of 2 and 1.
fn across_a_duct(walls: &str, edge: &str, size: &[f64], offset: f64, more: &str) -> Simulation {
    let (dimensions, zeros) = (size.len(), ", 0".repeat(size.len() - 1));
    start_with(
        walls,
        &format!(
            r#"{}, {}, initial: (density: 1.4, pressure: 1), end_time: 10, collisions: Off,
        patches: [(inside: HalfSpace(point: (0{zeros}), normal: (-1{zeros})), state: (density: 2.8, pressure: 2))],
        bodies: [(name: "wall", shape: Box(size: {}), position: {}, {more})]"#,
            grid(&[(-30.0, 30.0, 60), (-10.0, 10.0, 20), (-6.0, 6.0, 12)][..dimensions]),
            edges(&"yz"[..dimensions - 1], edge),
            vector(size.iter().copied()),
            vector(vec![offset; dimensions]),
        ),
    )
}

fn a_wall_that_is_longer_than_the_duct_is_loaded_once(walls: &str) {
    for (offset, edge) in pairs(OFFSETS, ["Periodic", "SlipWall"]) {
        let least = if edge == "Periodic" { 0.0 } else { 2.0 };
        for more in [least, 2.3f64, 20.0, 31.7, 40.0, 400.0] {
            let sizes = [&[10.0, 20.0 + more][..], &[10.0, 20.0 + more, 12.0 + more.min(50.0)]];
            for (size, area) in sizes.into_iter().zip([20.0, 240.0]) {
                let load = across_a_duct(walls, edge, size, offset, "").loads()[0];
                assert!(
                    load.force.distance(area * DVec3::X) < 1e-9,
                    "{load:?}: {edge}, {size:?}, {offset}"
                );
                assert!(edge != "Periodic" || load.torque.length() < 1e-3 * area, "{load:?}");
            }
        }
    }
}

fn a_free_wall_moves_alike_however_many_periods_it_spans(walls: &str) {
    let speed = |length: f64| {
        let wall =
            across_a_duct(walls, "Periodic", &[10.0, length], 0.3, "motion: Free, density: 20");
        finish(wall).bodies()[0].velocity().x
    };
    for length in [31.7, 60.0] {
        assert_near("speed of a long wall", speed(length), speed(20.0), 1e-4);
    }
}

/// Its images lie beside it, not in it, so all of its surface counts.
fn a_slanted_blade_that_spans_several_periods_keeps_its_whole_load(walls: &str) {
    let cascade = start_with(
        walls,
        &format!(
            r#"{}, {}, initial: (density: 1, pressure: "1e3 - 2*x"), end_time: 1,
        bodies: [(name: "blade", shape: Box(size: (100, 6)), rotation: (degrees: 35))]"#,
            grid(&[(-60.0, 60.0, 120), (-12.0, 12.0, 24)]),
            edges("y", "Periodic")
        ),
    );
    assert_near(
        "buoyancy of a blade",
        cascade.loads()[0].force.x,
        2.0 * 600.0,
        bound(walls, [1e-6, 1e-9]),
    );
}

fn discs_that_run_into_their_own_images_are_loaded_on_what_is_bare(walls: &str) {
    let (radius, half_period) = (15.0f64, 12.0f64);
    let row = start_with(
        walls,
        &format!(
            r#"{}, {}, initial: (density: 1, pressure: "1e3 - 2*x"), end_time: 1,
        bodies: [(name: "disc", shape: Circle(radius: {radius}), position: (0.3, 0.2))]"#,
            grid(&[(-30.0, 30.0, 60), (-half_period, half_period, 24)]),
            edges("y", "Periodic")
        ),
    );
    let half_angle = (half_period / radius).acos();
    let area = radius * radius * (PI - 2.0 * half_angle + (2.0 * half_angle).sin());
    assert_near("buoyancy of a row", row.loads()[0].force.x, 2.0 * area, 0.03);
}
