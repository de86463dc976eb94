//! The faults of real exports, one by one.

use std::f64::consts::TAU;

use glam::DVec3;
use pip_mesh::{Mesh, MeshError, Surface};

use crate::*;

const UNIT_CUBE: [f64; 2] = [1.0, 6.0];

#[test]
fn a_sound_mesh_is_left_alone() {
    let facets = shapes::gear(4);
    let mesh = Mesh::from_triangles(facets.clone()).unwrap();
    assert_eq!(mesh.report().repairs(), [""; 0]);
    assert_eq!((0..facets.len()).map(|facet| mesh.corners(facet)).collect::<Vec<_>>(), facets);
}

#[test]
fn cracks_are_welded_at_any_scale() {
    let mut rng = fastrand::Rng::with_seed(3);
    for scale in [1e-6, 1.0, 1e6] {
        let tiles = shapes::tiled_box(DVec3::ZERO, DVec3::ONE, 3);
        let cracked = moved(&tiles, |v| (v + 2e-6 * random_point(&mut rng)) * scale);
        let mesh = assert_solid(cracked, [scale.powi(3), 6.0 * scale * scale], 1e-4);
        assert_eq!((mesh.vertices().len(), mesh.triangles().len()), (56, 108));
        assert_eq!(mesh.report().welded_vertices, 3 * 108 - 56);
        assert!((1e-6..2e-5).contains(&(mesh.report().widest_crack / scale)));
    }
}

#[test]
fn minus_zero_is_zero() {
    let mut facets = cube(0.0, 1.0);
    facets[0] = facets[0].map(|v| v.with_x(-0.0));
    assert_eq!(assert_solid(facets, UNIT_CUBE, 0.0).report().repairs(), [""; 0]);
}

#[test]
fn faces_of_different_fineness_are_stitched() {
    let mut facets = cube(0.0, 1.0).split_off(4);
    facets.extend(&shapes::tiled_box(DVec3::ZERO, DVec3::ONE, 3)[..36]);
    let mesh = assert_solid(moved(&facets, |v| askew() * v), UNIT_CUBE, 1e-14);
    assert_eq!(mesh.report().stitched_edges, 8);
}

#[test]
fn facets_without_area_do_no_harm() {
    let mut facets = cube(0.0, 1.0);
    let [a, b, c] = facets.remove(0);
    let middle = a.midpoint(b);
    let stray = [3.0, 4.0, 6.0].map(DVec3::splat);
    facets.extend([[a, middle, c], [middle, b, c], [a, b, middle], [c, c, a], [b; 3], stray]);
    let mesh = assert_solid(facets, UNIT_CUBE, 1e-15);
    assert_eq!(mesh.bounds(), [DVec3::ZERO, DVec3::ONE]);
    assert!(mesh.contains(middle) && mesh.closest(middle).normal.is_normalized());
}

#[test]
fn repeated_facets_count_once() {
    let cube = cube(0.0, 1.0);
    for copies in
        [cube[..1].to_vec(), inverted(cube[3..8].to_vec()), cube.clone(), inverted(cube.clone())]
    {
        let mesh = assert_solid([&cube[..], &copies].concat(), UNIT_CUBE, 1e-15);
        assert_eq!(mesh.report().duplicate_facets, copies.len());
    }
}

#[test]
fn any_winding_of_a_cube_gives_the_cube() {
    for pattern in 0..1_u32 << 12 {
        let turn = |(i, [a, b, c]): (usize, Facet)| {
            if pattern >> i & 1 == 1 { [a, c, b] } else { [a, b, c] }
        };
        let facets = cube(0.0, 1.0).into_iter().enumerate().map(turn).collect();
        let mesh = assert_solid(facets, UNIT_CUBE, 1e-15);
        assert_eq!(mesh.report().turned_facets, pattern.count_ones() as usize);
    }
}

#[test]
fn cavities_stay_and_inverted_solids_turn() {
    let hollow = [cube(0.0, 5.0), inverted(cube(1.0, 4.0))].concat();
    for (facets, figures, cavities) in [
        (hollow.clone(), [98.0, 204.0], 1),
        (inverted(hollow.clone()), [98.0, 204.0], 1),
        ([hollow.clone(), cube(2.0, 3.0)].concat(), [99.0, 210.0], 1),
        ([hollow.clone(), inverted(cube(2.0, 3.0))].concat(), [99.0, 210.0], 1),
        ([hollow.clone(), inverted(cube(6.0, 7.0))].concat(), [99.0, 210.0], 1),
        ([cube(0.0, 5.0), cube(1.0, 4.0)].concat(), [125.0, 150.0], 0),
        ([cube(0.0, 3.0), inverted(cube(2.0, 4.0))].concat(), [34.0, 72.0], 0),
    ] {
        let mesh = assert_solid(facets, figures, 1e-14);
        assert_eq!(mesh.report().cavities, cavities);
        assert_eq!(mesh.contains([1.5; 3]), cavities == 0);
    }
}

#[test]
fn a_solid_in_the_hole_of_a_ring_is_no_cavity() {
    let ring: Vec<_> = shapes::torus(16, 0.4, 0.0).collect();
    let mesh = Mesh::from_triangles([ring, inverted(cube(-0.2, 0.2))].concat()).unwrap();
    assert_near(mesh.signed_distance(DVec3::ZERO), -0.2, 1e-15);
}

#[test]
fn an_open_mesh_is_refused_with_the_place_of_a_hole() {
    let Err(MeshError::Open { edges, from, to }) =
        Mesh::from_triangles(cube(2.0, 3.0).split_off(2))
    else {
        panic!("a box without a side is open");
    };
    assert_eq!((edges, from.x, to.x, from.distance(to)), (4, 2.0, 2.0, 1.0));
}

#[test]
fn an_open_box_winds_by_all_but_the_solid_angle_of_its_hole() {
    let surface = Surface::from_triangles(cube(-1.0, 1.0).split_off(2)).unwrap();
    assert_eq!((surface.open_edges().len(), surface.area()), (4, 20.0));
    for point in lattice(&[-2.5, -1.0, -0.75, 0.0, 0.5, 1.0, 1.25]) {
        let (reach, depth) = (point.abs().max_element(), point.x + 1.0);
        if reach == 1.0 {
            assert!(depth == 0.0 || surface.contains(point));
            continue;
        }
        // The solid angle of a rectangle, from its four corners.
        let corner = |(y, z): (f64, f64)| {
            let (u, v) = (y - point.y, z - point.z);
            y * z * (u * v).atan2(depth.abs() * u.hypot(v).hypot(depth)) * depth.signum()
        };
        let hole: f64 =
            [(1.0, 1.0), (1.0, -1.0), (-1.0, 1.0), (-1.0, -1.0)].map(corner).iter().sum();
        let expected = f64::from(reach < 1.0) - hole / (2.0 * TAU);
        assert_near(surface.winding_number(point), expected, 1e-12);
        assert_eq!(surface.signed_distance(point) < 0.0, reach < 1.0);
    }
}

#[test]
fn what_is_no_solid_is_refused_by_name() {
    let refusal = |facets: Vec<Facet>| Mesh::from_triangles(facets).unwrap_err();
    let sheet = cube(0.0, 1.0)[..2].to_vec();
    assert_eq!(refusal(Vec::new()), MeshError::Empty);
    assert_eq!(refusal(vec![sheet[0], inverted(sheet.clone())[0]]), MeshError::Empty);
    assert_eq!(refusal(cube(0.0, 1e-40)), MeshError::TooSmall);
    for bad in [f64::NAN, f64::INFINITY, 1e31] {
        let mut facets = cube(0.0, 1.0);
        facets[7][1].y = bad;
        assert!(refusal(facets).to_string().starts_with("facet 8 has a vertex at"));
    }
    let bad_index = Mesh::from_indexed(&sheet[0], &[[0, 1, 2], [0, 1, 3]]);
    assert_eq!(bad_index.unwrap_err(), MeshError::BadIndex { facet: 1, index: 3 });
    let too_many = std::iter::repeat_n(sheet[0], pip_mesh::limits::MAX_FACETS + 1);
    assert_eq!(Mesh::from_triangles(too_many).unwrap_err(), MeshError::TooManyFacets);

    let mut rng = fastrand::Rng::with_seed(4);
    let vertices = [(); 6].map(|()| random_point(&mut rng));
    let projective_plane =
        (0..5).flat_map(|i| [[5, i, (i + 1) % 5], [i, (i + 1) % 5, (i + 3) % 5]]);
    let one_sided = Mesh::from_indexed(&vertices, &projective_plane.collect::<Vec<_>>());
    assert!(matches!(one_sided, Err(MeshError::OneSided(_))));
}
