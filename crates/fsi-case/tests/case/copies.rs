//! Rings and random packings.

use std::f64::consts::FRAC_PI_3;

use fsi_case::{Case, CaseError, Loader};
use glam::{DVec3, dvec3};
use rigid::Body;

use crate::{SQUARE, assert_close, fixture, refused, square};

fn in_cube(bodies: &str) -> Result<Case, CaseError> {
    let loader = Loader::new().set("grid.z", "Uniform(from: 0, to: 1, cells: 10)");
    loader.set("bodies", format!("[{bodies}]")).parse(SQUARE, fixture("test.ron"))
}

fn cloud(shape: &str, packing: &str) -> String {
    format!(r#"(name: "cloud", shape: {shape}, repeat: Random({packing}))"#)
}

const CUBE: &str = "inside: Box(min: (0, 0, 0), max: (1, 1, 1))";

fn centers(case: &Case) -> Vec<DVec3> {
    case.bodies().iter().map(|entry| entry.body.center()).collect()
}

fn least_distance(points: &[DVec3]) -> f64 {
    let to_earlier = |i: usize| points[..i].iter().map(move |p| p.distance_squared(points[i]));
    (0..points.len()).flat_map(to_earlier).fold(f64::INFINITY, f64::min).sqrt()
}

#[test]
fn ten_thousand_spheres_keep_their_gap_and_fill_the_box_evenly() {
    let case =
        in_cube(&cloud("Sphere(radius: 0.018)", &format!("count: 10000, gap: 0.002, {CUBE}")));
    let centers = centers(&case.unwrap());
    assert_eq!(centers.len(), 10_000);
    assert!((0.038..0.0381).contains(&least_distance(&centers)));
    assert!(centers.iter().all(|c| c.min_element() >= 0.018 && c.max_element() <= 0.982));
    assert!((centers.iter().sum::<DVec3>() / 1e4).distance(DVec3::splat(0.5)) < 0.01);
}

#[test]
fn stl_copies_share_a_shape_and_face_every_way_inside_their_ball() {
    let shape = r#"Stl(path: "tetrahedron.stl", scale: 0.02)"#;
    let packing = "count: 500, seed: 3, inside: Ball(center: (0.5, 0.5, 0.5), radius: 0.45)";
    let case = in_cube(&cloud(shape, packing)).unwrap();
    let bodies: Vec<&Body> = case.bodies().iter().map(|entry| &entry.body).collect();
    for body in &bodies {
        assert!(std::ptr::eq(body.shape().geometry(), bodies[0].shape().geometry()));
        let mut corners = DVec3::AXES.into_iter().map(|axis| body.to_world(0.04 * axis));
        assert!(corners.all(|corner| corner.distance(DVec3::splat(0.5)) <= 0.45));
    }
    for axis in DVec3::AXES {
        let mean = bodies.iter().map(|body| body.orientation() * axis).sum::<DVec3>() / 500.0;
        assert!(mean.length() < 0.12, "{mean}");
    }
}

#[test]
fn the_seed_decides() {
    let with = |seed: u64| {
        let packing = format!("count: 20, seed: {seed}, {CUBE}");
        centers(&in_cube(&cloud("Sphere(radius: 0.05)", &packing)).unwrap())
    };
    assert_eq!(with(u64::MAX), with(u64::MAX));
    assert_ne!(with(u64::MAX), with(u64::MAX - 1));
}

#[test]
fn a_packing_keeps_clear_of_earlier_bodies_and_stays_in_its_plane() {
    let case = square(
        r#"bodies: [
            (name: "post", shape: Circle(radius: 0.3), position: (0.5, 0.5)),
            (name: "grit", shape: Box(size: (0.03, 0.04)),
             repeat: Random(count: 100, inside: Box(min: (0, 0), max: (1, 1)))),
        ]"#,
    );
    for entry in &case.bodies()[1..] {
        assert!(entry.body.center().distance(dvec3(0.5, 0.5, 0.0)) >= 0.325);
        assert_eq!(entry.body.center().z, 0.0);
        assert_close((entry.body.orientation() * DVec3::Z).z, 1.0);
    }
}

#[test]
fn a_packing_that_cannot_fit_says_so() {
    let spheres = |radius, count| {
        in_cube(&cloud(&format!("Sphere(radius: {radius})"), &format!("count: {count}, {CUBE}")))
    };
    refused(spheres(0.45, 2), &["bodies[0].repeat", "only 1 of 2"]);
    refused(spheres(0.005, 1_000_000), &["would fill 52%", "ends at 38%"]);
    refused(spheres(0.6, 1), &["repeat.inside", "wider than one copy"]);
}

#[test]
fn ring_copies_turn_with_the_ring() {
    let case = square(
        r#"bodies: [(name: "tile", shape: Box(size: (0.1, 0.2)), position: (0.5, 0.5),
                     repeat: Ring(count: 6, radius: 0.3))]"#,
    );
    for (index, entry) in (0..).zip(case.bodies()) {
        let (sin, cos) = (FRAC_PI_3 * f64::from(index)).sin_cos();
        let outer_face = dvec3(0.5 + 0.35 * cos, 0.5 + 0.35 * sin, 0.0);
        assert_close(entry.body.to_world(0.05 * DVec3::X).distance(outer_face), 0.0);
    }
    assert_eq!(case.bodies()[5].name, "tile.5");
}
