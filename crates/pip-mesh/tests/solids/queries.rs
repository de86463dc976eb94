//! Side, distance, normal and moments of sound meshes.

use glam::{DMat3, DVec3};
use pip_mesh::{Mesh, MeshError};
use proptest::array::{uniform3, uniform4};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::oracle::{self, Point, Tetrahedron};
use crate::*;

/// A scale and a shift, both powers of two, so that integer points stay exact.
#[derive(Debug, Clone, Copy)]
struct Frame(f64, f64);

impl Frame {
    fn any() -> impl Strategy<Value = Self> {
        let shift = prop_oneof![Just(0.0), Just(2_f64.powi(30))];
        (-30..30, shift).prop_map(|(power, shift)| Self(2_f64.powi(power), shift))
    }

    fn place(self, point: Point) -> DVec3 {
        (DVec3::from(point.map(|x| x as f64)) + self.1) * self.0
    }

    fn mesh(self, facets: &[[Point; 3]]) -> Mesh {
        Mesh::from_triangles(facets.iter().map(|facet| facet.map(|v| self.place(v)))).unwrap()
    }
}

/// Holds every query at `points` to the oracle. `wall` bounds the union of `parts`.
fn check(frame: Frame, wall: &[[Point; 3]], parts: &[Tetrahedron], points: &[Point]) {
    let mesh = frame.mesh(wall);
    let volume = parts.iter().map(Tetrahedron::volume).sum::<f64>() * frame.0.powi(3);
    assert_near(mesh.volume(), volume, 1e-9 * volume);
    let size = mesh.bounds()[0].distance(mesh.bounds()[1]);
    // The pseudonormal promises nothing for parts as thin as rounding.
    let is_stout = mesh.volume() / mesh.area() > 1e-3 * size;
    for &point in points {
        let (query, inside) = (frame.place(point), parts.iter().any(|part| part.contains(point)));
        let distances = wall.iter().map(|&facet| oracle::distance(facet, point) * frame.0);
        let distance = distances.fold(f64::INFINITY, f64::min);
        let (found, tolerance) = (mesh.closest(query), 1e-12 * (size + distance));
        assert_eq!(mesh.contains(query), inside, "at {point:?}");
        assert_eq!(found.distance <= 0.0, inside, "at {point:?}");
        if is_stout {
            assert_eq!(mesh.contains_by_pseudonormal(query), inside, "at {point:?}");
        }
        assert_eq!(mesh.signed_distance(query), found.distance);
        assert_near(found.distance.abs(), distance, tolerance);
        assert_near(oracle::distance(wall[found.facet], point) * frame.0, distance, tolerance);
        assert_near(found.normal.length(), 1.0, 1e-12);
        let miss = query.distance(found.point + found.normal * found.distance);
        assert_near(miss, 0.0, 3.0 * tolerance + 1e-14 * query.length());
    }
}

fn integer_lattice(from: i32, to: i32) -> Vec<Point> {
    let steps: Vec<_> = (from..=to).map(f64::from).collect();
    lattice(&steps).iter().map(|point| point.to_array().map(|x| x as i128)).collect()
}

proptest! {
    #![proptest_config(seeded(200))]

    /// A star of spikes and pits on a small lattice: most queries line up with something.
    #[test]
    fn stars_agree_with_the_oracle(radii in vec(1..4_i128, 27), frame in Frame::any()) {
        let spike = |vertex: DVec3| {
            let step = vertex.to_array().map(|x| x as i128);
            step.map(|x| 2 * x * radii[(13 + step[0] + 3 * step[1] + 9 * step[2]) as usize])
        };
        let cube = shapes::tiled_box(DVec3::NEG_ONE, DVec3::ONE, 2);
        let wall: Vec<_> = cube.iter().map(|facet| facet.map(spike)).collect();
        let part = |&[a, b, c]: &[Point; 3]| Tetrahedron::new([a, b, c, [0; 3]]).unwrap();
        check(frame, &wall, &wall.iter().map(part).collect::<Vec<_>>(), &integer_lattice(-6, 6));
    }

    /// Needles and slivers up to a hundred million times as long as they are thick.
    #[test]
    fn thin_tetrahedra_agree_with_the_oracle(
        axes in [uniform3(-20_000_000..20_000_000_i128), uniform3(-9_000_000..9_000_000_i128)],
        spread in 0..2_i128,
        corners in uniform4((-2..3_i128, -2..3_i128, uniform3(-1..2_i128))),
        frame in Frame::any(),
    ) {
        let place = |(u, v, nudge): (i128, i128, Point)| {
            [0, 1, 2].map(|i| u * axes[0][i] + spread * v * axes[1][i] + nudge[i])
        };
        if let Some(part) = Tetrahedron::new(corners.map(place)) {
            let nudges = integer_lattice(-1, 1);
            let spots = (-3..4).flat_map(|u| (-2..3).map(move |v| (u, v)));
            let points = spots.flat_map(|(u, v)| nudges.iter().map(move |&nudge| (u, v, nudge)));
            check(frame, &part.facets, &[part], &points.map(place).collect::<Vec<_>>());
        }
    }

    /// Small tetrahedra that cross, touch and share faces at random.
    #[test]
    fn tangles_agree_with_the_oracle(
        corners in vec(uniform4(uniform3(-2..3_i128)), 2..5),
        frame in Frame::any(),
    ) {
        let doubled = |corners: &[Point; 4]| corners.map(|corner| corner.map(|x| 2 * x));
        let parts: Vec<_> = corners.iter().map(doubled).filter_map(Tetrahedron::new).collect();
        prop_assume!(!parts.is_empty());
        let facets: Vec<_> = parts.iter().flat_map(|part| part.facets).collect();
        let mesh = frame.mesh(&facets);
        for point in integer_lattice(-4, 4) {
            let inside = parts.iter().any(|part| part.contains(point));
            prop_assert_eq!(mesh.contains(frame.place(point)), inside, "at {:?}", point);
            if !inside {
                let distances = facets.iter().map(|&facet| oracle::distance(facet, point));
                let distance = distances.fold(f64::INFINITY, f64::min);
                let found = mesh.signed_distance(frame.place(point)) / frame.0;
                assert_near(found, distance, 1e-11 + 1e-14 * frame.1);
            }
        }
    }
}

#[test]
fn one_bit_decides_the_side() {
    let mesh = Mesh::from_triangles(cube(0.1, 0.3)).unwrap();
    let steps = [0.1_f64.next_down(), 0.1, 0.2, 0.3, 0.3_f64.next_up()];
    for point in lattice(&steps) {
        let inside = point.min_element() >= 0.1 && point.max_element() <= 0.3;
        assert_eq!((mesh.contains(point), mesh.signed_distance(point) <= 0.0), (inside, inside));
    }
}

#[test]
fn the_nearest_of_hundreds_of_almost_equal_facets_is_found() {
    let mesh = Mesh::from_triangles(shapes::gear(40)).unwrap();
    let half_step = std::f64::consts::PI / 320.0;
    for side in 0..320 {
        let towards = glam::DVec2::from_angle(f64::from(2 * side + 1) * half_step);
        let found = mesh.closest((towards * 1e-8).extend(0.1));
        assert_near(found.distance, 0.3 * half_step.cos() - 1e-8, 1e-15);
    }
}

#[test]
fn a_turned_box_has_its_textbook_moments_anywhere() {
    for (scale, shift) in [(1.0, 0.0), (1e-6, 0.0), (1e6, 0.0), (1.0, 1e6)] {
        let (turn, shift) = (DMat3::from_quat(askew()), DVec3::splat(shift));
        let facets = moved(&cuboid([0.0; 3], [1.0, 2.0, 3.0]), |v| turn * v * scale + shift);
        let mesh = assert_solid(facets, [6.0 * scale.powi(3), 22.0 * scale.powi(2)], 1e-9);
        let centroid = turn * DVec3::new(0.5, 1.0, 1.5) * scale + shift;
        assert!(mesh.centroid().abs_diff_eq(centroid, 1e-9 * scale));
        let inertia = turn * DMat3::from_diagonal(DVec3::new(6.5, 5.0, 2.5)) * turn.transpose();
        assert!((mesh.inertia() / scale.powi(5)).abs_diff_eq(inertia, 1e-8));
    }
}

#[test]
fn normals_on_the_wall_are_weighted_by_angle() {
    // The corners of this cube have one or two facets on each face.
    let mesh = Mesh::from_triangles(cube(-1.0, 1.0)).unwrap();
    for point in lattice(&[-1.0, 0.0, 1.0]).into_iter().filter(|&point| point != DVec3::ZERO) {
        assert!(mesh.closest(point).normal.abs_diff_eq(point.normalize(), 1e-14), "at {point}");
    }
}

#[test]
fn mirror_images_get_mirrored_answers() {
    let mesh = Mesh::from_triangles(shapes::tiled_box(DVec3::NEG_ONE, DVec3::ONE, 4)).unwrap();
    for point in lattice(&[0.1, 0.3, 0.5, 0.9, 1.2]) {
        for mirror in lattice(&[-1.0, 1.0]) {
            let (here, there) = (mesh.closest(point), mesh.closest(point * mirror));
            assert!(there.point.abs_diff_eq(here.point * mirror, 1e-14), "at {point}");
        }
    }
}

#[test]
fn batches_and_grids_equal_single_queries() {
    let steps: Vec<_> = (-12..=12).map(|i| f64::from(i) / 8.0).collect();
    let hairline = [cube(-1.0, 0.0), cuboid([-1.0, 1e-8, -1.0], [0.0, 1.0, 0.0])].concat();
    let hairline = moved(&hairline, |v| v - DVec3::Y * 5e-9);
    for facets in
        [cube(-1.0, 0.5), hairline, shapes::gear(3), shapes::torus(12, 0.5, 0.0).collect()]
    {
        let (mesh, points) = (Mesh::from_triangles(facets).unwrap(), lattice(&steps));
        let closest: Vec<_> = points.iter().map(|point| mesh.closest(point)).collect();
        let distances: Vec<_> = closest.iter().map(|found| found.distance).collect();
        let mut inside: Vec<_> = distances.iter().map(|&distance| distance <= 0.0).collect();
        assert_eq!(mesh.closest_each(&points), closest);
        assert_eq!(mesh.signed_distance_each(&points), distances);
        assert_eq!(mesh.contains_each(&points), inside);
        assert_eq!(mesh.contains_grid(&steps, &steps, &steps), inside);
        let backwards: Vec<_> = steps.iter().rev().copied().collect();
        inside.reverse();
        assert_eq!(mesh.contains_grid(&backwards, &backwards, &backwards), inside);
        assert_eq!(mesh.contains_grid(&[], &steps, &steps), []);
    }
}

#[test]
fn facets_near_a_box_are_those_that_brute_force_finds() {
    let mesh = Mesh::from_triangles(shapes::torus(30, 0.4, 0.1)).unwrap();
    for center in lattice(&[-1.0, -0.2, 0.0, 0.7]) {
        let (min, max, mut found) = (center - 0.3, center + 0.3, Vec::new());
        mesh.facets_near([min, max], |facet| found.push(facet));
        found.sort_unstable();
        let meets = |&facet: &usize| {
            let [a, b, c] = mesh.corners(facet);
            a.min(b).min(c).cmple(max).all() && a.max(b).max(c).cmpge(min).all()
        };
        assert_eq!(found, (0..mesh.triangles().len()).filter(meets).collect::<Vec<_>>());
    }
}

#[test]
fn every_kind_of_query_is_taken() {
    let mesh = Mesh::from_triangles(cube(0.0, 1.0).iter().map(|f| f.map(|v| v.as_vec3()))).unwrap();
    assert_eq!(mesh.signed_distance([0.5_f32, 0.5, 0.25]), -0.25);
    assert_eq!(mesh.signed_distance(glam::Vec3A::new(0.5, 0.5, 3.0)), 2.0);
    for far in [1e20, 1e200, f64::MAX] {
        assert_near(mesh.signed_distance([0.5, -far, 0.5]) / far, 1.0, 1e-15);
    }
    for bad in [f64::NAN, f64::INFINITY] {
        assert!(!mesh.contains([0.5, bad, 0.5]) && mesh.closest([0.5, bad, 0.5]).distance.is_nan());
    }
}

#[test]
fn scaling_keeps_the_solid() {
    let mesh = Mesh::from_triangles([cube(0.0, 2.0), cube(1.0, 3.0)].concat()).unwrap();
    let small = mesh.scaled(1e-3).unwrap();
    assert_near(small.volume(), 15e-9, 1e-21);
    assert_near(small.signed_distance([1.5e-3; 3]), -0.5_f64.sqrt() * 1e-3, 1e-15);
    for factor in [0.0, -1.0, 1e40, 1e-40, f64::NAN] {
        assert!(matches!(mesh.scaled(factor), Err(MeshError::BadScale(_))));
    }
}
