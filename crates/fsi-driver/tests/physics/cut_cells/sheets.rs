//! Sheets of no thickness.

use super::*;

/// A flat sheet of this `length` along x. In 3D it reaches 4 to either side of z = 0.
fn flat(name: &str, dimensions: usize, length: f64) -> String {
    let half = 0.5 * length;
    if dimensions == 2 {
        return format!("Polyline(points: [({}, 0), ({half}, 0)])", -half);
    }
    let [a, b, c, d] = [(-half, -4.0), (half, -4.0), (half, 4.0), (-half, 4.0)]
        .map(|(x, z)| DVec3::new(x, 0.0, z));
    stl(name, [[a, b, c], [a, c, d]]).replace("Stl", "Sheet")
}

#[test]
fn a_plate_at_an_angle_has_the_load_of_shock_expansion_theory() {
    let (length, [below, above]) = (150.0, [1.70658, 0.54797]);
    for (dimensions, place) in [2, 3, 2].into_iter().zip(PLACES) {
        let (stream, height) = (
            place.turned(2.0, 0.0).rotate_z(10f64.to_radians()),
            125 + (length * place.turned(1.0, 0.0).y) as usize,
        );
        let width = 10 + (length * place.turned(1.0, 0.0).x) as usize;
        let [x, y] = [width, height].map(centred);
        let plate = run_cut(&format!(
            r#"{}, initial: (density: 1.4, velocity: {}, pressure: 1), end_time: 250, boundaries: (x_min: Inflow, y_min: FarField, y_max: FarField, {}),
            bodies: [(name: "plate", shape: {}, position: {}, rotation: (degrees: {}))]"#,
            grid(&[x, y, (0.0, 1.0, 1)][..dimensions]),
            leading(dimensions, stream),
            ["", "z_min: Periodic, z_max: Periodic"][dimensions - 2],
            flat("plate", dimensions, length),
            leading(dimensions, place.origin(1.0)),
            place.degrees,
        ));
        assert_near(
            "load on a plate",
            plate.loads()[0].force.dot(place.turned(0.0, 1.0)),
            (below - above) * length,
            0.02,
        );
        let sides = [-0.01, 0.01]
            .map(|side| (0, place.origin(1.0).with_z(0.0) + place.turned(-40.0, side)));
        for (stress, exact) in plate.wall_stress(&sides).into_iter().zip([below, above]) {
            assert_near("pressure on one side", stress.pressure, exact, 0.03);
        }
    }
}

/// Its speed settles where the waves on its two sides have the same pressure.
#[test]
fn a_light_diaphragm_moves_like_a_contact() {
    let (contact, _) =
        crate::riemann::Riemann { gamma: 1.4, left: [1.0, 0.0, 1.0], right: [0.125, 0.0, 0.1] }
            .middle();
    for (dimensions, Place { offset, .. }) in pairs([2, 3], PLACES) {
        let tube = run_cut(&format!(
            r#"{0}, initial: (density: 0.125, pressure: 0.1), end_time: 15, collisions: Off,
            patches: [(inside: HalfSpace(point: {1}, normal: {2}), state: (density: 1, pressure: 1))],
            bodies: [(name: "foil", shape: {3}, position: {1}, rotation: (degrees: 90), motion: Free, mass: 0.01)]"#,
            grid(&[(-30.0, 40.0, 70), (-2.0, 2.0, 4), (-1.0, 1.0, 2)][..dimensions])
                + ", "
                + &edges(&"yz"[..dimensions - 1], "Periodic"),
            leading(dimensions, [offset, 0.0, 0.0]),
            leading(dimensions, [-1.0, 0.0, 0.0]),
            flat("foil", dimensions, 6.0),
        ));
        assert_near("speed of a diaphragm", tube.bodies()[0].velocity().x, contact, 0.01);
    }
}

/// The gas is too thin to matter.
#[test]
fn a_ball_and_a_sheet_collide() {
    for (dimensions, place) in pairs([2, 3], PLACES) {
        let (up, turn) =
            (place.turned(0.0, 1.0), format!("rotation: (degrees: {})", place.degrees));
        let sheet = |name: &str, y: f64, more: &str| {
            let position = leading(dimensions, place.origin(1.0) + y * up);
            format!(
                r#"(name: "{name}", shape: {}, position: {position}, {turn}, {more}),"#,
                flat(name, dimensions, 8.0)
            )
        };
        let struck = run_cut(&format!(
            r#"{}, initial: (density: 1.4e-15, pressure: 1e-15), end_time: 9, bodies: [{}{}
            (name: "ball", shape: {}, position: {}, motion: Free, mass: 1, velocity: {})]"#,
            cube(dimensions, 18),
            sheet("struck", 0.0, "motion: Free, mass: 1"),
            sheet("floor", -2.0, ""),
            ball(dimensions, 2.0),
            leading(dimensions, place.origin(1.0) + 3.0 * up),
            leading(dimensions, -0.7 * up),
        ));
        // The ball stops, the sheet comes back from the floor, and they swap again.
        assert_near("speed of the ball", struck.bodies()[2].velocity().dot(up), 0.7, 1e-3);
        assert_below("speed of the sheet", struck.bodies()[0].velocity().length(), 1e-3);
    }
}
