//! Assemblies, whose parts touch and overlap.

use std::f64::consts::TAU;

use glam::{DVec2, DVec3};
use pip_mesh::Mesh;
use proptest::array::uniform3;
use proptest::collection::vec;
use proptest::prelude::*;

use crate::*;

/// Boxes on a small lattice, measured by counting its cells.
#[derive(Debug)]
struct Boxes(Vec<[DVec3; 2]>);

impl Boxes {
    fn any() -> impl Strategy<Value = Self> {
        let one = uniform3((0..3, 1..4)).prop_map(|axes| {
            let [min, size] =
                [axes.map(|a| a.0), axes.map(|a| a.1)].map(|v| DVec3::from(v.map(f64::from)));
            [min, min + size]
        });
        vec(one, 2..6).prop_map(Self)
    }

    fn facets(&self) -> Vec<Facet> {
        self.0.iter().flat_map(|&[min, max]| shapes::tiled_box(min, max, 1)).collect()
    }

    fn contains(&self, point: DVec3) -> bool {
        self.0.iter().any(|[min, max]| min.cmple(point).all() && max.cmpge(point).all())
    }

    /// The centres of the cells that are filled, or empty.
    fn cells(&self, filled: bool) -> Vec<DVec3> {
        let mut cells = lattice(&[-0.5, 0.5, 1.5, 2.5, 3.5, 4.5, 5.5]);
        cells.retain(|&cell| self.contains(cell) == filled);
        cells
    }

    /// How many sides of these cells, along these axes, are bare.
    fn bare_sides(&self, cells: &[DVec3], axes: &[DVec3]) -> f64 {
        let beside =
            cells.iter().flat_map(|&cell| axes.iter().flat_map(move |&a| [cell + a, cell - a]));
        beside.filter(|&cell| !self.contains(cell)).count() as f64
    }

    fn volume_and_area(&self) -> [f64; 2] {
        let cells = self.cells(true);
        [cells.len() as f64, self.bare_sides(&cells, &DVec3::AXES)]
    }

    /// Points on and between the planes of the lattice, with their signed distances.
    fn samples(&self) -> Vec<(DVec3, f64)> {
        let cells = [self.cells(true), self.cells(false)];
        let sample = |point: DVec3| {
            let [to_solid, to_void] = cells.each_ref().map(|cells| {
                let gap = |&cell: &DVec3| ((point - cell).abs() - 0.5).max(DVec3::ZERO).length();
                cells.iter().map(gap).fold(f64::INFINITY, f64::min)
            });
            (point, to_solid - to_void)
        };
        lattice(&[0.0, 0.7, 1.0, 1.5, 2.0, 2.4, 3.0, 4.0, 4.2]).into_iter().map(sample).collect()
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn boxes_unite_into_their_cells(boxes in Boxes::any()) {
        let mesh = assert_solid(boxes.facets(), boxes.volume_and_area(), 1e-12);
        let cells = boxes.cells(true);
        let centroid = cells.iter().sum::<DVec3>() / cells.len() as f64;
        prop_assert!(mesh.centroid().abs_diff_eq(centroid, 1e-12));
        for (point, distance) in boxes.samples() {
            prop_assert_eq!(mesh.contains(point), boxes.contains(point), "at {}", point);
            assert_near(mesh.signed_distance(point), distance, 1e-12);
        }
    }

    /// Rounding leaves hairlines and slight overlaps between the faces that touched.
    #[test]
    fn turned_boxes_unite_in_double_and_single_precision(boxes in Boxes::any(), single: bool) {
        let round = |v: DVec3| if single { v.as_vec3().as_dvec3() } else { v };
        let tolerance = if single { 3e-5 } else { 1e-10 };
        let facets = moved(&boxes.facets(), |v| round(askew() * v));
        let mesh = assert_solid(facets, boxes.volume_and_area(), tolerance);
        for (point, distance) in boxes.samples() {
            assert_near(mesh.signed_distance(askew() * point), distance, tolerance);
        }
    }

    #[test]
    fn the_cut_of_boxes_is_their_layer_of_cells(boxes in Boxes::any(), level in 0..10) {
        let z = f64::from(level) / 2.0;
        let mut layer = boxes.cells(true);
        layer.retain(|cell| cell.z == z.floor() + 0.5);
        let cut = Mesh::from_triangles(boxes.facets()).unwrap().cut(z);
        prop_assert_eq!(cut.is_ok(), !layer.is_empty());
        if let Ok(cut) = cut {
            assert_near(cut.area(), layer.len() as f64, 1e-9);
            assert_near(cut.perimeter(), boxes.bare_sides(&layer, &DVec3::AXES[..2]), 1e-9);
            for cell in lattice(&[-0.5, 0.5, 1.5, 2.5, 3.5]) {
                let filled = layer.contains(&cell.with_z(layer[0].z));
                prop_assert_eq!(cut.contains(cell.truncate()), filled);
            }
        }
    }
}

#[test]
fn cubes_that_share_a_face_or_an_edge_unite_however_they_are_wound() {
    let mut rng = fastrand::Rng::with_seed(5);
    let unit = cube(0.0, 1.0);
    for (neighbour, area) in [
        (moved(&unit, |v| v + DVec3::X), 10.0),
        (moved(&unit, |v| v * DVec3::new(-1.0, 1.0, 1.0)), 10.0),
        (moved(&unit, |v| v + DVec3::new(1.0, 1.0, 0.0)), 12.0),
    ] {
        for _ in 0..50 {
            let mut facets = [&unit[..], &neighbour].concat();
            facets.iter_mut().for_each(|facet| rng.shuffle(facet));
            rng.shuffle(&mut facets);
            assert_near(
                assert_solid(facets, [2.0, area], 1e-14).signed_distance([0.5; 3]),
                -0.5,
                1e-15,
            );
        }
    }
}

#[test]
fn a_cube_and_its_turned_copy_make_a_star() {
    let turned = moved(&cube(-1.0, 1.0), |v| v.rotate_z(TAU / 8.0));
    let section = 16.0 - 8.0 * 2_f64.sqrt();
    let mesh =
        assert_solid([cube(-1.0, 1.0), turned].concat(), [2.0 * section, 6.0 * section], 1e-13);
    let wall = (0..mesh.triangles().len()).map(|facet| mesh.corners(facet)).collect();
    assert_solid(wall, [2.0 * section, 6.0 * section], 1e-12);
}

#[test]
fn a_shell_that_passes_through_itself_counts_once() {
    // A band of width 1 that turns left three times and crosses its own start.
    let outer = [[-1, 0], [4, 0], [4, 4], [0, 4], [0, -1]];
    let inner = [[-1, 1], [3, 1], [3, 3], [1, 3], [1, -1]];
    let section = |i: usize| {
        let [out, inn] = [outer[i], inner[i]].map(|corner| DVec2::from(corner.map(f64::from)));
        [out.extend(0.0), inn.extend(0.0), inn.extend(1.0), out.extend(1.0)]
    };
    let mut quads = vec![section(0), section(4)];
    for (here, next) in (0..4).map(|i| (section(i), section(i + 1))) {
        quads.extend((0..4).map(|j| [here[j], here[(j + 1) % 4], next[(j + 1) % 4], next[j]]));
    }
    let facets = quads.iter().flat_map(|&[a, b, c, d]| [[a, b, c], [a, c, d]]).collect();
    let mesh = assert_solid(facets, [14.0, 56.0], 1e-13);
    assert_near(mesh.signed_distance([0.1, 0.5, 0.5]), -0.5, 1e-15);
}

#[test]
fn interlocked_rings_have_the_volume_that_sampling_finds() {
    let ring: Vec<_> = shapes::torus(24, 0.45, 0.1).collect();
    let other = moved(&ring, |v| askew() * v + 0.2);
    let parts = [&ring, &other].map(|facets| Mesh::from_triangles(facets.clone()).unwrap());
    let union = Mesh::from_triangles([ring, other].concat()).unwrap();
    let steps: Vec<_> = (-90..90).map(|i| f64::from(i) * 0.02 + 0.013).collect();
    let [first, second] = parts.map(|part| part.contains_grid(&steps, &steps, &steps));
    let filled = first.iter().zip(&second).filter(|(a, b)| **a || **b).count();
    assert_near(union.volume(), filled as f64 * 0.02_f64.powi(3), 0.01);
}

#[test]
fn a_tip_that_touches_the_centre_of_a_facet_buries_nothing() {
    let tip = DVec3::new(2.0, 1.0, 3.0);
    let [a, b, c] = [DVec3::X, DVec3::Y, -DVec3::X - DVec3::Y].map(|v| tip + v + DVec3::Z);
    let spike = vec![[a, b, c], [tip, b, a], [tip, c, b], [tip, a, c]];
    let mesh = Mesh::from_triangles([cube(0.0, 3.0), spike].concat()).unwrap();
    assert_eq!((mesh.volume(), mesh.triangles().len()), (27.5, 16));
}
