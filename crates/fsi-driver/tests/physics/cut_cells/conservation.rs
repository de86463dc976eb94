//! What the gas and the bodies hold together does not change, and uniform gas stays so.

use super::*;

#[test]
fn a_blast_in_a_room_of_touching_walls_keeps_its_mass_and_energy() {
    for (scheme, (place, gas)) in
        pairs(CUT_SCHEMES, PLACES.into_iter().zip(["", "gas: (viscosity: Constant(0.1)),", ""]))
    {
        let wall = |side: u32| {
            let turned = Place { degrees: place.degrees + 90.0 * f64::from(side), ..place };
            let placed = placed(2, turned, turned.turned(21.0, 29.0));
            format!(r#"(name: "{side}", shape: Box(size: (20, 80)), {placed}),"#)
        };
        let mut room = start_cut_under(scheme, &format!(
            "{}, {gas} initial: (density: 1.4, pressure: 1), end_time: 8, bodies: [{}],
            patches: [(inside: Ball(center: (3, 2), radius: 4), state: (density: 1.4, pressure: 1000))]",
            cube(2, 36),
            (0..4).map(wall).collect::<String>(),
        ));
        let before = room.totals();
        assert_near("gas in the room", before.mass, 1.4 * 22.0 * 22.0, 1e-8);
        room = finish(room);
        assert_below("mass made", room.totals().mass / before.mass - 1.0, 1e-11);
        assert_below("energy made", room.totals().energy / before.energy - 1.0, 1e-11);
    }
}

#[test]
fn colliding_bodies_in_a_periodic_box_keep_the_mass_and_the_momentum() {
    let block = stl("colliding", cuboid(DVec3::new(6.0, 4.0, 5.0)));
    let gases = ["", "gas: (viscosity: Constant(0.05)),", "collisions: Paper,"];
    for ((scheme, dimensions), (place, more)) in
        pairs(pairs(CUT_SCHEMES, [2, 3]), PLACES.into_iter().zip(gases))
    {
        // The paper's friction conserves nothing.
        let friction = if more.contains("Paper") { 0.0 } else { 0.2 };
        let body = |name: &str, shape: &str, [x, y]: [f64; 2], density: f64, speed: f64| {
            let (placed, velocity) = (
                placed(dimensions, place, DVec3::new(x, y, 0.0)),
                leading(dimensions, [speed, 0.3, 0.1]),
            );
            format!(
                r#"(name: "{name}", shape: {shape}, {placed}, motion: Free, density: {density}, velocity: {velocity}, restitution: 0.3, friction: {friction}),"#
            )
        };
        let mut cloud = start_cut_under(
            scheme,
            &format!(
                "{}, {}, {more} initial: (density: 1.4, pressure: 1), end_time: 7, bodies: [{}{}{}]",
                cube(dimensions, 20),
                edges(&"xyz"[..dimensions], "Periodic"),
                body("ball", &ball(dimensions, 3.0), [-4.5, 0.0], 300.0, 0.9),
                body("block", &block, [4.0, 1.0], 200.0, -0.7),
                body("light", &ball(dimensions, 2.5), [9.0, 8.5], 0.14, 0.5),
            ),
        );
        let (mass, momentum, _) = totals(&cloud);
        cloud = finish(cloud);
        assert!(cloud.bodies()[0].velocity().x < 0.7, "they have not collided");
        assert_below("mass made", totals(&cloud).0 / mass - 1.0, 1e-11);
        assert_below(
            "momentum made",
            totals(&cloud).1.distance(momentum) / momentum.length(),
            1e-10,
        );
    }
}

#[test]
fn a_body_gains_the_energy_that_the_gas_loses() {
    let shapes = [
        (1, "Box(size: 5)"),
        (2, "Box(size: (9, 5))"),
        (2, "Circle(radius: 4)"),
        (3, "Sphere(radius: 3)"),
    ];
    for ((dimensions, shape), (Place { offset, .. }, density)) in
        pairs(shapes, PLACES.into_iter().zip([0.0014, 0.14, 14.0]))
    {
        let mut tube = start_cut(&format!(
            r#"{}, {}, initial: (density: 1.4, pressure: "1 + 4*exp(-(x + 5)^2 - (y - 2)^2/9)"), ambient_pressure: 1, end_time: 6,
            bodies: [(name: "b", shape: {shape}, position: {}, motion: Free, density: {density})]"#,
            cube(dimensions, 16),
            edges(&"xyz"[..dimensions], "Periodic"),
            leading(dimensions, [1.0 + offset, offset, 0.0]),
        ).replace("(y - 2)", if dimensions == 1 { "0" } else { "(y - 2)" }));
        let (_, _, energy) = totals(&tube);
        tube = finish(tube);
        assert!(tube.bodies()[0].kinetic_energy() > 1e-9 * energy);
        assert_below("energy made", totals(&tube).2 / energy - 1.0, 1e-13);
    }
}

#[test]
fn gas_at_rest_or_moving_with_the_bodies_stays_so() {
    let shell = hollow_box("carried", 4.0, 0.3);
    for ((scheme, dimensions), (place, speed)) in
        pairs(pairs(CUT_SCHEMES, [2, 3]), PLACES.into_iter().zip([0.3, 0.0, 4.0]))
    {
        let stream = speed * DVec3::new(0.8, -0.6, 0.3 * (dimensions - 2) as f64);
        let velocity = leading(dimensions, stream);
        let body = |name: &str, shape: &str, [x, y]: [f64; 2]| {
            let placed = placed(dimensions, place, DVec3::new(x, y, 0.0));
            format!(
                r#"(name: "{name}", shape: {shape}, {placed}, motion: Prescribed(velocity: {velocity})),"#
            )
        };
        let carried = finish(start_cut_under(
            scheme,
            &format!(
                "{}, {}, initial: (density: 1.4, velocity: {velocity}, pressure: 1), end_time: {}, bodies: [{}{}{}]",
                cube(dimensions, 16),
                edges(&"xyz"[..dimensions], "Periodic"),
                20.0 / (1.0 + speed),
                body("shell", &shell, [0.0, 4.0]),
                body("ball", &ball(dimensions, 2.5), [-2.5, -4.0]),
                body("touching", &ball(dimensions, 2.5), [2.5, -4.0]),
            ),
        ));
        let error = max_error(&carried, |_, gas| {
            gas.velocity.distance(stream) + (gas.pressure - 1.0).abs()
        });
        assert_below(&format!("disturbance in {dimensions}D at {speed}"), error, 1e-10);
    }
}

/// At a free rim, a little volume passes from one side's accounts to the other's. It must not
/// pile up.
#[test]
fn gas_stays_calm_round_a_foil_that_moves_with_it_for_long() {
    let foils =
        ["(0, -1), (1, 3), (4, 6.5)", "(0, -1), (6, 6.5)", "(9, 2.5), (0, 11.3), (9, 20.4)"];
    for (points, speed) in pairs(foils, [0.4, -1.1]) {
        let carried = run_cut(&format!(
            r#"{}, boundaries: (x_min: Periodic, x_max: Periodic, y_min: SlipWall, y_max: SlipWall), end_time: {},
            initial: (density: 1.4, velocity: ({speed}, 0), pressure: 1),
            bodies: [(name: "foil", shape: Polyline(points: [{points}], thickness: 0.1), motion: Prescribed(velocity: ({speed}, 0)))]"#,
            grid(&[(0.0, 16.0, 16), (0.0, 24.0, 24)]),
            500.0 / f64::abs(speed),
        ));
        assert_below("disturbance", max_error(&carried, |_, gas| gas.pressure - 1.0), 1e-10);
    }
}

/// What is left at `end_time` of differences in the gas's last digits, which an unstable wall would
/// blow up. A ball, a plate and a block with this `surface` lie close together.
fn noise_left(
    scheme: &str,
    (dimensions, gap): (usize, f64),
    place: Place,
    [more, surface]: [&str; 2],
    end_time: f64,
) -> f64 {
    let body = |name: &str, shape: String, [x, y]: [f64; 2]| {
        let center = orientation(dimensions, place) * DVec3::new(x, y, 0.0);
        format!(
            r#"(name: "{name}", shape: {shape}, {}, {surface}),"#,
            placed(dimensions, place, center)
        )
    };
    let block = |size: [f64; 3]| format!("Box(size: {})", leading(dimensions, size));
    let quiet = finish(start_cut_under(
        scheme,
        &format!(
            r#"{}, {}, {more} initial: (density: 1.4, pressure: "1 + 1e-10*sin(1e4*(x^2 + 3.3*y^2))"), end_time: {end_time}, bodies: [{}{}{}]"#,
            cube(dimensions, [20, 12][dimensions - 2]),
            edges(&"xyz"[..dimensions], "SlipWall"),
            body("ball", ball(dimensions, 3.3), [0.0, 4.0]),
            body("plate", block([9.0, 0.3, 5.0]), [0.0, 0.5]),
            body("block", block([7.0, 3.0, 30.0]), [1.0, -1.15 - gap]),
        ),
    ));
    max_error(&quiet, |_, gas| gas.velocity.length() + (gas.pressure - 1.0).abs())
}

#[test]
fn noise_does_not_grow_at_a_wall() {
    let gaps = pairs([2], [0.7, 0.35, 0.1, 0.023, 0.007]).chain(pairs([3], [0.35, 0.025]));
    let places = PLACES.into_iter().chain([Place { offset: 0.65, degrees: 32.0 }]);
    for ((scheme, gap), place) in pairs(pairs(CUT_SCHEMES, Vec::from_iter(gaps)), places) {
        let noise = noise_left(scheme, gap, place, ["", ""], [400.0, 150.0][gap.0 - 2]);
        assert_below(&format!("noise in a gap of {} at {place:?}", gap.1), noise, 1e-10);
    }
}

/// Heat sets the step here.
#[test]
fn noise_does_not_grow_at_a_wall_of_fixed_temperature() {
    let gaps = pairs([2], [2.0, 1.1, 0.5, 0.02]).chain(pairs([3], [0.5]));
    let heated =
        ["gas: (gas_constant: 0.7142857142857143, viscosity: Constant(1)),", "temperature: 1"];
    for ((scheme, gap), place) in pairs(pairs(CUT_SCHEMES, Vec::from_iter(gaps)), PLACES) {
        let noise = noise_left(scheme, gap, place, heated, [20.0, 6.0][gap.0 - 2]);
        assert_below(&format!("noise in a gap of {} at {place:?}", gap.1), noise, 1e-10);
    }
}
