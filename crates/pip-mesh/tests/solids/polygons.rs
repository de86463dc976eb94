//! Polygons, and the cuts of meshes.

use std::f64::consts::TAU;

use glam::{DVec2, DVec3};
use pip_mesh::{Mesh, Polygon, PolygonError};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::oracle::{self, Point};
use crate::*;

fn square(from: f64, to: f64) -> [[f64; 2]; 4] {
    [[from, from], [to, from], [to, to], [from, to]]
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn stars_agree_with_the_oracle(radii in vec(1..5_i128, 8), clockwise: bool, power in -30..30) {
        let spokes = [[1, 0], [1, 1], [0, 1], [-1, 1], [-1, 0], [-1, -1], [0, -1], [1, -1]];
        let mut corners: Vec<Point> = spokes.iter().zip(radii).map(|([x, y], r)| [2 * r * x, 2 * r * y, 0]).collect();
        if clockwise {
            corners.reverse();
        }
        let scale = 2_f64.powi(power);
        let place = |point: Point| DVec2::new(point[0] as f64, point[1] as f64) * scale;
        let polygon = Polygon::new(corners.iter().copied().map(place)).unwrap();
        for point in (-9..=9).flat_map(|x| (-9..=9).map(move |y| [x, y, 0])) {
            let least = |facet: fn(Point, Point) -> [Point; 3]| {
                let distances = (0..8).map(|i| oracle::distance(facet(corners[i], corners[(i + 1) % 8]), point));
                distances.fold(f64::INFINITY, f64::min)
            };
            let (inside, distance) = (least(|a, b| [a, b, [0; 3]]) == 0.0, least(|a, b| [a, b, a]));
            let found = polygon.closest(place(point));
            prop_assert_eq!((polygon.contains(place(point)), found.distance <= 0.0), (inside, inside));
            assert_near(found.distance.abs() / scale, distance, 1e-13);
            assert_near(found.normal.length(), 1.0, 1e-13);
            prop_assert!(place(point).abs_diff_eq(found.point + found.normal * found.distance, 1e-13 * scale));
        }
    }
}

#[test]
fn a_rectangle_has_its_textbook_moments_however_it_is_listed() {
    let corners =
        [[1.0, 1.0], [1.0, 3.0], [1.0, 3.0], [2.0, 3.0], [4.0, 3.0], [4.0, 1.0], [1.0, 1.0]];
    let polygon = Polygon::new(corners).unwrap();
    assert_eq!((polygon.area(), polygon.perimeter(), polygon.edges().len()), (6.0, 10.0, 5));
    assert_eq!((polygon.centroid(), polygon.inertia()), (DVec2::new(2.5, 2.0), 6.5));
    assert!(polygon.closest([4.0, 3.0]).normal.abs_diff_eq(DVec2::ONE.normalize(), 1e-15));
    let mut near = Vec::new();
    polygon.edges_near([DVec2::new(3.9, 1.5), DVec2::new(5.0, 2.0)], |edge| {
        near.push(polygon.edges()[edge])
    });
    assert_eq!(near, [[DVec2::new(4.0, 1.0), DVec2::new(4.0, 3.0)]]);
}

#[test]
fn nested_loops_are_holes_and_islands() {
    let loops = [square(2.0, 3.0), square(0.0, 5.0), square(1.0, 4.0), square(6.0, 7.0)];
    let polygon = Polygon::from_loops(loops).unwrap();
    assert_eq!(polygon.area(), 18.0);
    assert_eq!([0.5, 1.5, 2.5].map(|x| polygon.signed_distance([x, 2.5])), [-0.5, 0.5, -0.5]);
}

#[test]
fn bad_outlines_are_refused_with_their_place() {
    let refusal = |corners: &[[f64; 2]]| Polygon::new(corners).unwrap_err();
    let at = |x, y| PolygonError::SelfCrossing(DVec2::new(x, y));
    assert_eq!(refusal(&[[0.0, 0.0], [2.0, 2.0], [2.0, 0.0], [0.0, 2.0]]), at(1.0, 1.0));
    assert_eq!(
        refusal(&[[0.0, 0.0], [4.0, 0.0], [4.0, 2.0], [2.0, 0.0], [0.0, 2.0]]),
        at(2.0, 0.0)
    );
    assert!(matches!(
        refusal(&[[0.0, 0.0], [3.0, 0.0], [2.0, 0.0], [0.0, 2.0]]),
        PolygonError::SelfCrossing(_)
    ));
    assert!(matches!(
        Polygon::from_loops([square(0.0, 2.0), square(1.0, 3.0)]),
        Err(PolygonError::SelfCrossing(_))
    ));
    assert!(matches!(
        refusal(&[[0.0, 0.0], [1.0, f64::NAN], [0.0, 1.0]]),
        PolygonError::BadCorner(_)
    ));
    for count in 0..4 {
        assert_eq!(refusal(&[[0.0, 0.0], [1.0, 1.0], [3.0, 3.0]][..count]), PolygonError::NoArea);
    }
}

#[test]
fn the_cut_of_a_ring_through_its_vertices_has_a_hole() {
    let mesh = Mesh::from_triangles(shapes::torus(32, 0.25, 0.0)).unwrap();
    let cut = mesh.cut(0.0).unwrap();
    assert_near(cut.area(), 16.0 * (TAU / 32.0).sin(), 1e-13);
    assert_eq!([0.0, 1.0, 1.3].map(|x| cut.contains([x, 0.0])), [false, true, false]);
    let jumps = cut.edges().windows(2).filter(|pair| pair[0][1] != pair[1][0]);
    assert_eq!(jumps.count(), 1, "the edges run in order round two loops");
    assert_eq!(mesh.cut(0.3).unwrap_err(), PolygonError::EmptyCut(0.3));
    assert!(mesh.cut(-0.25).is_err() && mesh.cut(f64::NAN).is_err());
}

#[test]
fn a_cut_contains_what_the_mesh_does() {
    let mut rng = fastrand::Rng::with_seed(6);
    let parts = [shapes::gear(4), shapes::torus(10, 0.3, 0.1).collect()].concat();
    let mesh = Mesh::from_triangles(moved(&parts, |v| askew() * v)).unwrap();
    for z in [-0.4, 0.0, 0.3] {
        let cut = mesh.cut(z).unwrap();
        for point in (0..2000).map(|_| DVec3::with_z(random_point(&mut rng) * 1.4, z)) {
            assert_eq!(cut.contains(point.truncate()), mesh.contains(point), "at {point}");
        }
    }
}
