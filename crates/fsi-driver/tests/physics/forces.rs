//! Surface forces where the answer is exact.

use fsi_driver::{DVec3, Simulation};

use crate::support::*;

const HOOK: &str =
    "Polygon([(-0.2, -0.2), (0.25, -0.15), (0.2, 0), (0, -0.02), (-0.05, 0.25), (-0.2, 0.2)])";

/// A unit square or cube that holds one turned body.
fn with_body(shape: &str, dimensions: usize, pressure: &str, place: Place) -> Simulation {
    let (cells, axis) = if dimensions == 2 { (80, "") } else { (40, "axis: (1, 2, 3)") };
    start(&format!(
        r#"{}, initial: (density: 1, pressure: "{pressure}"), end_time: 1,
        bodies: [(name: "b", shape: {shape}, position: {}, rotation: (degrees: {}, {axis}))]"#,
        grid(&vec![(-0.5, 0.5, cells); dimensions]),
        vector(place.origin(1.0 / cells as f64).to_array().into_iter().take(dimensions)),
        place.degrees,
    ))
}

#[test]
fn uniform_pressure_loads_no_body_whatever_it_touches() {
    let crowd = |Place { offset, degrees }| {
        start(&format!(
            r#"{}, initial: (density: 1, pressure: 101325.3), boundaries: (y_min: SlipWall), end_time: 1, bodies: [
            (name: "floor", shape: Box(size: (0.3, 0.2)), position: (-0.2, -0.4)),
            (name: "on it", shape: Circle(radius: 0.1), position: (-0.2, -0.2)),
            (name: "beside it", shape: Box(size: (0.2, 0.1)), position: (0.05, -0.45)),
            (name: "half out", shape: {HOOK}, position: (0.45, 0.3), rotation: (degrees: {}))]"#,
            grid(&[(offset / 80.0 - 0.5, 0.5, 80), (-0.5, 0.5 + offset / 10.0, 80)]),
            70.0 + degrees,
        ))
    };
    let solid = |place| with_body("Box(size: (0.3, 0.2, 0.4))", 3, "101325.3", place);
    for simulation in PLACES.into_iter().flat_map(|place| [crowd(place), solid(place)]) {
        for load in simulation.loads() {
            assert_below(
                "load in uniform pressure",
                load.force.length() + load.torque.length(),
                1e-10,
            );
        }
    }
}

#[test]
fn linear_pressure_gives_the_force_of_archimedes() {
    let shapes = [
        ("Circle(radius: 0.2)", 2),
        ("Box(size: (0.5, 0.1))", 2),
        ("Sphere(radius: 0.2)", 3),
        ("Box(size: (0.3, 0.2, 0.3))", 3),
    ];
    // In the hook's inner corner the pressure cannot be extrapolated, so it is only first order.
    let shapes = shapes.map(|shape| (shape, 1e-11)).into_iter().chain([((HOOK, 2), 5e-3)]);
    for (((shape, dimensions), tolerance), place) in pairs(shapes, PLACES) {
        let simulation = with_body(shape, dimensions, "10 + 2*x - 3*y", place);
        let exact = -simulation.bodies()[0].shape().volume() * DVec3::new(2.0, -3.0, 0.0);
        assert_below(
            shape,
            simulation.loads()[0].force.distance(exact) / exact.length(),
            tolerance,
        );
    }
}

#[test]
fn a_sphere_cut_by_two_planes_of_symmetry_feels_a_quarter_of_the_force() {
    for radius in [0.19, 0.2, 0.21, 0.22] {
        let quarter = start(&format!(
            r#"{}, initial: (density: 1, pressure: "10 + 2*x"), end_time: 1, bodies: [(name: "b", shape: Sphere(radius: {radius}))]"#,
            grid(&[(-0.5, 0.5, 40), (0.0, 0.5, 20), (0.0, 0.5, 20)])
        ));
        assert_near(
            "quarter",
            quarter.loads()[0].force.x,
            -0.5 * quarter.bodies()[0].shape().volume(),
            1e-9,
        );
    }
}

/// The pressure ratio across the weak oblique shock that turns a stream of `mach` by `angle`.
pub fn oblique_shock(mach: f64, angle: f64) -> f64 {
    let turn = |beta: f64| {
        (2.0 / beta.tan() * ((mach * beta.sin()).powi(2) - 1.0)
            / (mach * mach * (1.4 + (2.0 * beta).cos()) + 2.0))
            .atan()
    };
    let beta = solve(mach.recip().asin(), 1.1, |beta| turn(beta) - angle);
    1.0 + 7.0 / 6.0 * ((mach * beta.sin()).powi(2) - 1.0)
}

/// The pressure ratio across the Prandtl–Meyer fan that does so.
fn expansion(mach: f64, angle: f64) -> f64 {
    let nu = |mach: f64| {
        6f64.sqrt() * ((mach * mach - 1.0) / 6.0).sqrt().atan() - (mach * mach - 1.0).sqrt().atan()
    };
    let after = solve(mach, 20.0, |after| nu(after) - nu(mach) - angle);
    ((5.0 + mach * mach) / (5.0 + after * after)).powf(3.5)
}

fn solve(mut low: f64, mut high: f64, rising: impl Fn(f64) -> f64) -> f64 {
    for _ in 0..60 {
        let middle = 0.5 * (low + high);
        if rising(middle) < 0.0 { low = middle } else { high = middle }
    }
    low
}

/// A Mach 3 wedge of length 1 that ends with its nose at the origin of `place`, seen from a frame in
/// which the gas moves at `stream`.
fn wedge(stream: f64, nodes_per_length: usize, end_time: f64, place: Place) -> Simulation {
    let (half_width, start) = (15f64.to_radians().tan(), end_time * (3.0 - stream));
    let spacing = 1.0 / nodes_per_length as f64;
    let corners = pairs([-0.1, start + 1.2], [-0.7, 0.7]).map(|(x, y)| place.turned(x, y));
    let (low, high) = corners.fold((DVec3::ZERO, DVec3::ZERO), |(a, b), at| (a.min(at), b.max(at)));
    let [low, high] = [low, high].map(|corner| (corner / spacing).round());
    let axis = |a: usize| (spacing * low[a], spacing * high[a], (high[a] - low[a]) as usize);
    run(&format!(
        r#"{}, initial: (density: 1.4, velocity: {}, pressure: 1), boundaries: (x_min: Inflow), end_time: {end_time},
        bodies: [(name: "wedge", shape: Polygon([(0, 0), (1, -{half_width}), (1, {half_width})]),
                  position: {}, rotation: (degrees: {}), motion: Prescribed(velocity: {}))]"#,
        grid(&[0, 1].map(axis)),
        planar(place.turned(stream, 0.0)),
        planar(place.origin(spacing) + place.turned(start, 0.0)),
        place.degrees,
        planar(place.turned(stream - 3.0, 0.0)),
    ))
}

/// A few spacings at the tip are too thin to turn the gas, so the total is only first order.
/// The slowest wave of the start takes 0.7 to leave the faces.
#[test]
fn a_wedge_feels_the_load_of_its_oblique_shock() {
    let (exact, half_width) = (oblique_shock(3.0, 15f64.to_radians()), 15f64.to_radians().tan());
    let load = |nodes: usize, place: Place| {
        let wedge = wedge(3.0, nodes, 1.0, place);
        let mean_pressure = |from: DVec3, to: DVec3| {
            let at = |share: f64| place.origin(1.0 / nodes as f64) + from.lerp(to, share);
            let places: Vec<_> = (0..200).map(|i| (0, at((f64::from(i) + 0.5) / 200.0))).collect();
            wedge.wall_stress(&places).iter().map(|stress| stress.pressure).sum::<f64>() / 200.0
        };
        let corners = [half_width, -half_width].map(|y| place.turned(1.0, y));
        for corner in corners {
            assert_near("face pressure", mean_pressure(0.3 * corner, 0.9 * corner), exact, 0.005);
        }
        let drag = wedge.loads()[0].force.dot(place.turned(1.0, 0.0));
        drag / (2.0 * half_width) + mean_pressure(corners[0], corners[1])
    };
    for place in PLACES {
        let loads = [60, 120].map(|nodes| load(nodes, place));
        assert_order("load on the faces", loads.map(|load| load / exact - 1.0), 0.8);
        assert_near("load on the faces, extrapolated", 2.0 * loads[1] - loads[0], exact, 0.005);
    }
}

#[test]
fn a_wedge_makes_the_same_flow_seen_from_the_wedge_and_from_the_gas() {
    for place in PLACES {
        let [held, flying] = [3.0, 0.0].map(|stream| wedge(stream, 80, 0.6, place));
        let along = place.turned(1.0, 0.0);
        let [drag, exact] = [&flying, &held].map(|wedge| wedge.loads()[0].force.dot(along));
        assert_near("drag", drag, exact, 0.03);
        let difference = mean_error(&held, |at, gas| match flying.probe(&[at])[0] {
            Some(other) if at.dot(along) < 0.95 => other.pressure / gas.pressure - 1.0,
            _ => 0.0,
        });
        assert_below("pressure between the two frames", difference, 0.01);
    }
}

/// The theory knows nothing of the blunt nose's bow shock, which costs a plate 50 thicknesses long
/// 3.6% of its load. So the turned plates are held to the upright one, and that to the theory. The
/// run lasts until the slowest wave of the start has left the plate.
#[test]
fn a_plate_four_spacings_thick_gets_its_load_at_any_angle_to_the_grid() {
    let (mach, attack, spacing) = (2.5, 10f64.to_radians(), 1.0 / 200.0);
    let exact = oblique_shock(mach, attack) - expansion(mach, attack);
    let load = |degrees: f64| {
        let ((sin, cos), stream) = (degrees.to_radians().sin_cos(), degrees.to_radians() + attack);
        let axis = |extent: f64| {
            // Waves that the edges reflect must miss the plate.
            let half = ((0.5 * extent).max(0.25) / spacing) as usize + 30;
            (-spacing * half as f64, spacing * half as f64, 2 * half)
        };
        let plate = run(&format!(
            r#"{}, initial: (density: 1.4, velocity: ({}, {}), pressure: 1), end_time: 1.3,
            bodies: [(name: "plate", shape: Box(size: (1, 0.02)), rotation: (degrees: {degrees}))]"#,
            grid(&[axis(cos), axis(sin)]),
            mach * stream.cos(),
            mach * stream.sin(),
        ));
        plate.loads()[0].force.dot(DVec3::new(-sin, cos, 0.0))
    };
    let upright = load(0.0);
    assert_near("upright plate", upright, exact, 0.05);
    for degrees in [7.0, 22.5, 45.0, 80.0] {
        assert_near(&format!("plate at {degrees}°"), load(degrees), upright, 0.02);
    }
}
