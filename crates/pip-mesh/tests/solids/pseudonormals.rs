//! The inside test of Bærentzen and Aanæs. `queries` also holds it to the oracle, on stars.

use glam::{DQuat, DVec3};
use pip_mesh::Mesh;

use crate::oracle::{Point, Tetrahedron};
use crate::*;

fn vector(point: Point) -> DVec3 {
    DVec3::from(point.map(|x| x as f64))
}

#[test]
fn it_tells_the_same_side_as_the_winding_number() {
    let mut rng = fastrand::Rng::with_seed(2);
    let hollow = [cube(-1.0, 1.0), inverted(cube(-0.7, 0.7)), cube(-0.2, 0.3)].concat();
    let united = [cube(-1.0, 0.3), moved(&cube(-0.2, 0.7), |v| askew() * v)].concat();
    let torus = shapes::torus(20, 0.4, 0.2).collect();
    for facets in [cube(-0.8, 0.8), shapes::gear(5), torus, hollow, united] {
        for (scale, shift) in [(1.0, 0.0), (1e-9, 0.0), (1e9, 0.0), (1.0, 1e5)] {
            let turn = DQuat::from_scaled_axis(2.0 * random_point(&mut rng));
            let place = |v: DVec3| turn * v * scale + shift;
            let mesh = Mesh::from_triangles(moved(&facets, place)).unwrap();
            for point in (0..3000).map(|_| place(1.5 * random_point(&mut rng))) {
                let inside = mesh.contains(point);
                let behind = mesh.pseudonormal(point).dot(point - mesh.closest(point).point) < 0.0;
                assert_eq!([mesh.contains_by_pseudonormal(point), behind], [inside; 2], "{point}");
            }
            let middles = mesh.triangles().iter().map(|&[a, b, _]| {
                mesh.vertices()[a as usize].midpoint(mesh.vertices()[b as usize])
            });
            let mut on_wall = middles.chain(mesh.vertices().iter().copied());
            assert!(on_wall.all(|point| mesh.contains_by_pseudonormal(point)));
        }
    }
}

/// The normals of the facets that meet at `foot`.
fn normals_at(mesh: &Mesh, foot: DVec3) -> Vec<DVec3> {
    let touches = |&facet: &usize| {
        let [a, b, c] = mesh.corners(facet);
        let gap =
            |from: DVec3, to: DVec3| foot.distance(from) + foot.distance(to) - from.distance(to);
        gap(a, b).min(gap(b, c)).min(gap(c, a)) < 1e-12
    };
    (0..mesh.triangles().len()).filter(touches).map(|facet| mesh.normal(facet)).collect()
}

#[test]
fn it_is_right_at_edges_and_vertices_where_simpler_normals_are_wrong() {
    let [tip, a, b, c] = [[0, 0, 8], [-4, -2, -8], [4, -2, -8], [0, 2, -8]];
    let spike = Tetrahedron::new([tip, a, b, c]).unwrap();
    // One side is a fan of eight facets, which outvote the other two sides at the tip.
    let fan = (-4..4).flat_map(|x| {
        let [from, to] = [[x, -2, -8], [x + 1, -2, -8]];
        [[tip, from, to], [c, to, from]]
    });
    let facets: Vec<_> = fan.chain([[tip, b, c], [tip, c, a]]).map(|f| f.map(vector)).collect();
    // Far cubes widen the bounds, which would otherwise settle most points.
    let solid = [facets.clone(), cube(-60.0, -59.0), cube(59.0, 60.0)].concat();
    let cavity = [inverted(facets), cube(-60.0, 60.0)].concat();
    let steps: Vec<_> = (-11..=11).map(f64::from).collect();
    for (facets, is_cavity) in [(solid, false), (cavity, true)] {
        let mesh = Mesh::from_triangles(facets).unwrap();
        let (mut plain_at_edges, mut plain_at_vertices, mut unweighted) = (0, 0, 0);
        for point in lattice(&steps) {
            let whole = point.to_array().map(|x| x as i128);
            let on_wall = spike.facets.iter().any(|&facet| oracle::distance(facet, whole) == 0.0);
            let inside = on_wall || spike.contains(whole) != is_cavity;
            assert_eq!(mesh.contains_by_pseudonormal(point), inside, "at {point}");

            let foot = mesh.closest(point).point;
            let misleads =
                |normal: DVec3| normal.dot(point - foot) * [1.0, -1.0][inside as usize] < -1e-9;
            let normals = normals_at(&mesh, foot);
            let plain = normals.iter().any(|&normal| misleads(normal));
            plain_at_edges += usize::from(plain && normals.len() == 2);
            plain_at_vertices += usize::from(plain && normals.len() > 2);
            unweighted += usize::from(misleads(normals.iter().sum()));
        }
        let misled = [plain_at_edges, plain_at_vertices, unweighted];
        assert!(misled.iter().all(|&points| points > 100), "{misled:?}");
    }
}

#[test]
fn far_and_unusable_points_are_outside() {
    let mesh = Mesh::from_triangles(moved(&cube(-1.0, 1.0), |v| askew() * v)).unwrap();
    for direction in lattice(&[-1.0, 0.3, 1.0]) {
        for far in [1e10, 1e20, f64::MAX, f64::INFINITY, f64::NAN] {
            assert!(!mesh.contains_by_pseudonormal(direction * far));
        }
    }
}

#[test]
fn within_rounding_of_the_wall_is_on_it() {
    let mesh = Mesh::from_triangles([cube(-2.0, 2.0), inverted(cube(-1.0, 1.0))].concat()).unwrap();
    for (gap, counts) in [(1e-13, true), (1e-10, false)] {
        let point = [1.0 - gap, 0.2, 0.3];
        assert_eq!((mesh.contains(point), mesh.contains_by_pseudonormal(point)), (false, counts));
    }
}
