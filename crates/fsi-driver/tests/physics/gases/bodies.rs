//! Several gases among walls that cut cells.

use super::*;

#[test]
fn contacts_that_drift_with_a_body_make_no_sound() {
    for (place, gases) in pairs(PLACES, [TWO_GASES, GASES]) {
        let velocity = place.turned(0.9, 0.2);
        let state = format!("pressure: 1, temperature: 1, velocity: {}", planar(velocity));
        let heavy =
            if gases == GASES { r#"{"heavy": 0.5, "products": 0.5}"# } else { r#"{"light": 0.3}"# };
        let fields = format!(
            r#"{}, {}, {gases}, initial: ({state}), end_time: 20,
            patches: [(inside: Ball(center: (-3, 1), radius: 6), state: ({state}, gas: "light")),
                (inside: Ball(center: (4, 3), radius: 5), state: ({state}, gas: {heavy}))],
            bodies: [(name: "box", shape: Box(size: (7, 5)), position: {}, rotation: (degrees: {}), motion: Free, density: 3, velocity: {})]"#,
            grid(&[(-16.0, 16.0, 32); 2]),
            edges("xy", "Periodic"),
            planar(place.origin(1.0)),
            place.degrees,
            planar(velocity),
        );
        let simulation = finish_closed(start_with("CutCell", &fields), 1e-12);
        assert_below("pressure or velocity", unrest(&simulation, velocity), 1e-10);
        assert_below("temperature", chill(&simulation), 1e-2);
    }
}

#[test]
fn a_contact_slides_along_a_slanted_wall_without_a_sound() {
    for place in PLACES {
        let velocity = place.turned(0.7, 0.0);
        let state = format!("pressure: 1, temperature: 1, velocity: {}", planar(velocity));
        let fields = format!(
            r#"{}, {}, {TWO_GASES}, initial: ({state}), end_time: 25,
            patches: [(inside: Ball(center: {}, radius: 7), state: ({state}, gas: "light"))],
            bodies: [(name: "wall", shape: Box(size: (200, 3)), position: {}, rotation: (degrees: {}))]"#,
            grid(&[(-24.0, 24.0, 48); 2]),
            edges("xy", "FarField"),
            planar(place.turned(-9.0, 2.0)),
            planar(place.origin(1.0)),
            place.degrees,
        );
        let simulation = run_with("CutCell", &fields);
        assert_below("least fraction", undershoot(&simulation), 1e-11);
        assert_below("pressure or velocity", unrest(&simulation, velocity), 1e-10);
        assert_below("temperature", chill(&simulation), 1e-2);
    }
}

#[test]
fn a_sheet_keeps_two_gases_apart() {
    for place in PLACES {
        let (origin, normal) = (place.origin(1.0), place.turned(1.0, 0.0));
        let fields = format!(
            r#"{}, {}, {TWO_GASES}, initial: (pressure: 1, temperature: 1), end_time: 15,
            patches: [(inside: HalfSpace(point: {}, normal: {}), state: (pressure: 3, temperature: 1, gas: "light"))],
            bodies: [(name: "sheet", shape: Polyline(points: [(0, -40), (0, 40)], thickness: 0), position: {2}, rotation: (degrees: {}),
                motion: Prescribed(velocity: {}))]"#,
            grid(&[(-14.0, 14.0, 28), (-6.0, 6.0, 12)]),
            edges("xy", "SlipWall"),
            planar(origin),
            planar(normal),
            place.degrees,
            planar(0.2 * normal),
        );
        let simulation = finish_closed(start_with("CutCell", &fields), 1e-12);
        let stray =
            |(at, all): (DVec3, [f64; 5])| all[0] - f64::from((at - origin).dot(normal) > 3.0);
        assert_below("gas on the wrong side", worst(fractions(&simulation).map(stray)), 1e-10);
    }
}

#[test]
fn a_blast_through_a_bed_keeps_every_gas() {
    let plane = ("Circle", "", "(count: (3, 3), pitch: (5, 5))", 2);
    let solid = ("Sphere", ", 2.5", "(count: (2, 2, 1), pitch: (5, 5, 5))", 3);
    let runs = [(plane, "F64", 1e-12), (plane, "F32", 1e-5), (solid, "F64", 1e-12)];
    for (((shape, z, repeat, dimensions), precision, round_off), x) in
        pairs(runs, [10.0, 10.3, 10.5, 10.85])
    {
        let fields = format!(
            r#"{}, {}, {GASES}, initial: (pressure: 1, temperature: 1), numerics: (walls: CutCell, precision: {precision}), end_time: {},
            patches: [(inside: Ball(center: (14, 6{z}), radius: 7), state: (pressure: 1, temperature: 1, gas: "light")),
                (inside: Ball(center: (20, 12{z}), radius: 6), state: (pressure: 1, temperature: 1, gas: "heavy")),
                Energy(inside: Ball(center: (7, 3{z}), radius: 3), energy: 4000, mass: 200, gas: "products")],
            bodies: [(name: "bed", shape: {shape}(radius: 2.5), position: ({x}, 2.5{z}), repeat: {repeat}, motion: Free, density: 5)]"#,
            grid(&[(0.0, 30.0, 30), (0.0, 18.0, 18), (0.0, 8.0, 8)][..dimensions]),
            edges(&"xyz"[..dimensions], "SlipWall"),
            [25, 8][dimensions - 2],
        );
        let simulation = finish_closed(start(&fields), round_off);
        assert!(simulation.bodies().iter().all(|body| body.velocity().length() > 0.01));
    }
}

#[test]
fn a_body_floats_by_the_gas_that_it_lies_in() {
    let fields = format!(
        r#"{}, {}, {GASES}, gravity: (0, -1e-3), initial: (pressure: "exp(-5e-3*y)", temperature: 1, gas: "heavy"), end_time: 3,
        bodies: [(name: "ball", shape: Circle(radius: 0.3), position: (0.013, 0.02))]"#,
        grid(&[(-1.0, 1.0, 50); 2]),
        edges("xy", "SlipWall"),
    );
    let lift = run_with("CutCell", &fields).loads()[0].force.y;
    assert_near("buoyancy", lift, 5e-3 * std::f64::consts::PI * 0.09, 0.02);
}
