//! Thin parts of bodies, which leak under ghost cells. Lengths are in spacings unless a test says otherwise.

use std::f64::consts::TAU;

use fsi_case::{BodyBuilder, Case, Loader, Shape};
use glam::{DQuat, DVec2, DVec3};
use pip_mesh::{Mesh, Polygon};

use crate::{scattered, warned_numbers};

type Facets = Vec<[DVec3; 3]>;

const GHOST_CELLS: &str = "numerics: (walls: GhostCell)";

fn square(fields: &str) -> Case {
    crate::square(&format!("{GHOST_CELLS}, {fields}"))
}

fn thicknesses(case: &Case) -> Vec<f64> {
    warned_numbers(case, "has a part only ")
}

/// `shape` near the middle of a grid that is 120 spacings wide.
fn placed(shape: Shape, spacing: f64, shift: DVec3) -> Case {
    let (end, at) = (60.0 * spacing, shift * spacing);
    let plane = Case::builder().axis(-end, end, 120).axis(-end, end, 120).end_time(1.0);
    let (is_flat, body) = (shape.dimensions() == 2, BodyBuilder::new("a", shape));
    let builder = if is_flat {
        plane.initial(1.0, [0.0; 2], 1.0).body(body.at([at.x, at.y]))
    } else {
        plane.axis(-end, end, 120).initial(1.0, [0.0; 3], 1.0).body(body.at(at.to_array()))
    };
    builder.set("numerics.walls", "GhostCell").build().unwrap()
}

/// Holds a shape to the `thickness` of its thin part, or to having none, at many angles, offsets
/// and units. `make` applies a map to its corners.
#[track_caller]
fn sweep(make: impl Fn(&dyn Fn(DVec3) -> DVec3) -> Shape, flat: bool, thickness: Option<[f64; 2]>) {
    let units = [1.0, 1e-6, 3e4].into_iter().cycle();
    let shifts = scattered(if flat { 23 } else { 3 });
    for (shift, spacing) in [DVec3::ZERO].into_iter().chain(shifts).zip(units) {
        let turn = DQuat::from_scaled_axis(TAU * if flat { shift * DVec3::Z } else { shift });
        let said = thicknesses(&placed(make(&|corner| turn * corner * spacing), spacing, shift));
        match (thickness, &said[..]) {
            (None, []) => {}
            (Some([least, most]), &[said]) if least <= said && said <= most => {}
            _ => panic!("{said:?} is not {thickness:?}, at {shift}"),
        }
    }
}

#[track_caller]
fn sweep_polygon(corners: &[[f64; 2]], thickness: Option<[f64; 2]>) {
    let make = |map: &dyn Fn(DVec3) -> DVec3| {
        let corners = corners.iter().map(|&[x, y]| map(DVec3::new(x, y, 0.0)).truncate());
        Shape::polygon(Polygon::new(corners).unwrap())
    };
    sweep(make, true, thickness);
}

#[track_caller]
fn sweep_mesh(facets: &[[DVec3; 3]], thickness: Option<[f64; 2]>) {
    let make = |map: &dyn Fn(DVec3) -> DVec3| {
        Shape::mesh(Mesh::from_triangles(facets.iter().map(|facet| facet.map(map))).unwrap())
    };
    sweep(make, false, thickness);
}

/// The solid that a profile of radii and heights gives when it is turned round z in so many steps.
fn turned(profile: &[[f64; 2]], sides: u32) -> Facets {
    let corner = |[radius, z]: [f64; 2], side: u32| {
        (radius * DVec2::from_angle(TAU * f64::from(side % sides) / f64::from(sides))).extend(z)
    };
    let quads = profile.windows(2).flat_map(|pair| {
        (0..sides)
            .map(|i| [(0, i), (0, i + 1), (1, i + 1), (1, i)].map(|(end, i)| corner(pair[end], i)))
    });
    let facets = quads.flat_map(|[a, b, c, d]| [[a, b, c], [a, c, d]]);
    facets.filter(|[a, b, c]| a != b && b != c && c != a).collect()
}

/// A square of side 20 with a fin on its right.
fn finned(length: f64, thickness: f64) -> Vec<[f64; 2]> {
    let lower = [[-20.0, -10.0], [0.0, -10.0], [0.0, -thickness / 2.0], [length, -thickness / 2.0]];
    lower.into_iter().chain(lower.into_iter().rev().map(|[x, y]| [x, -y])).collect()
}

fn polygon(corners: &[[f64; 2]], spacing: f64) -> String {
    let corners: Vec<_> = corners.iter().map(|[x, y]| (x * spacing, y * spacing)).collect();
    format!("Polygon({corners:?})")
}

#[test]
fn fins_and_walls_in_2d() {
    for t in [0.01, 0.3, 0.8, 1.5, 1.9] {
        sweep_polygon(&finned(5.0, t), Some([t; 2]));
        let cup = [[0.0, 0.0], [t, 0.0], [t, 20.0], [30.0, 20.0], [30.0, 30.0], [0.0, 30.0]];
        sweep_polygon(&cup, Some([t; 2]));
    }
    for (length, thickness) in [(40.0, 2.0), (40.0, 2.1), (1.5, 0.2), (1.5, 1.5)] {
        sweep_polygon(&finned(length, thickness), None);
    }
}

#[test]
fn tips_are_not_thin_but_blades_are() {
    for degrees in [6.0, 8.0, 12.0, 15.0, 30.0, 60.0, 75.0_f64] {
        let slope = degrees.to_radians().tan();
        let (length, thin) = ((80.0 / slope).min(80.0), (degrees < 10.0).then_some([0.1, 1.9]));
        sweep_polygon(&[[0.0, 0.0], [length, 0.0], [length, slope * length]], thin);
    }
}

#[test]
fn shells_needles_and_fins_in_3d() {
    for t in [0.1, 0.8, 1.7] {
        let cup =
            [[0.0, 0.0], [20.0, 0.0], [20.0, 30.0], [20.0 - t, 30.0], [20.0 - t, 9.0], [0.0, 9.0]];
        sweep_mesh(&turned(&cup, 64), Some([t; 2]));
        let flange = [[0.0, 0.0], [26.0, 0.0], [26.0, t], [20.0, t], [20.0, 30.0], [0.0, 30.0]];
        sweep_mesh(&turned(&flange, 5), Some([t; 2]));
        for sides in [3, 4, 17] {
            let r = t / 2.0;
            let needle =
                [[0.0, -40.0], [50.0, -40.0], [50.0, 20.0], [r, 20.0], [r, 30.0], [0.0, 30.0]];
            sweep_mesh(&turned(&needle, sides), Some([0.2 * t, t]));
        }
    }
}

#[test]
fn cones_pyramids_and_sharp_rims_are_not_thin() {
    for sides in [3, 4, 5, 40] {
        // The faces lean by that angle, however many they are.
        for degrees in [7.5, 15.0, 45.0_f64] {
            let radius = 10.0 / (TAU / f64::from(2 * sides)).cos();
            let height = 10.0 / degrees.to_radians().tan();
            sweep_mesh(&turned(&[[0.0, 0.0], [radius, 0.0], [0.0, height]], sides), None);
        }
        sweep_mesh(&turned(&[[0.0, -5.3], [40.0, 0.0], [0.0, 5.3]], sides), None);
        sweep_mesh(&turned(&[[0.0, 0.0], [30.0, 0.0], [30.0, 2.1], [0.0, 2.1]], sides), None);
    }
}

#[test]
fn the_warning_names_the_body_and_a_place_in_the_part() {
    let shape = polygon(&finned(10.0, 0.8), 0.01);
    let case = square(&format!(r#"bodies: [(name: "a", shape: {shape}, position: (0.5, 0.3))]"#));
    let [warning] = case.warnings() else { panic!("{:?}", case.warnings()) };
    let text = warning.to_string();
    let place = text.strip_prefix(r#"bodies[0]: "a" has a part only 0.8 spacings thick, at ("#);
    let (x, _) = place.and_then(|place| place.split_once(", 0.3);")).expect(&text);
    assert!((0.5..=0.6).contains(&x.parse::<f64>().unwrap()), "{text}");
}

/// What is said of a body on the unit square with these changes.
fn said_of(body: &str, changes: &[(&str, &str)]) -> Vec<f64> {
    let loader =
        changes.iter().fold(Loader::new(), |loader, &(path, value)| loader.set(path, value));
    let text = crate::square_text(&format!(
        r#"{GHOST_CELLS}, collisions: Off, bodies: [(name: "a", {body})]"#
    ));
    thicknesses(&loader.parse(&text, "a").unwrap())
}

#[test]
fn only_parts_on_the_grid_count() {
    let shape = polygon(&finned(10.0, 0.8), 0.01);
    let at = |rest: &str| format!("shape: {shape}, position: {rest}");
    assert_eq!(said_of(&at("(1.01, 0.5)"), &[]), [0.0; 0]);
    assert_eq!(said_of(&at("(-0.02, 0.5)"), &[]), [0.8]);
    let periodic = [("boundaries.x_min", "Periodic"), ("boundaries.x_max", "Periodic")];
    assert_eq!(said_of(&at("(1.01, 0.5)"), &periodic), [0.8]);
    assert_eq!(said_of(&at("(1.01, 0.5), repeat: (count: (2, 1), pitch: (-0.5, 0))"), &[]), [0.8]);
    // Of a body a million times the size of the grid, only the fin is on it.
    let huge = finned(1e8, 0.8)
        .into_iter()
        .map(|[x, y]| [x - 5e7, if y.abs() > 1.0 { y * 1e7 } else { y }]);
    let shape = polygon(&huge.collect::<Vec<_>>(), 0.01);
    assert_eq!(said_of(&format!("shape: {shape}, position: (0, 0.5)"), &[]), [0.8]);
}

#[test]
fn the_spacing_is_the_one_across_the_part() {
    let shape = polygon(&finned(30.0, 3.0), 0.01);
    let coarse = [("grid.x.cells", "40")];
    let at =
        |degrees| format!("shape: {shape}, position: (0.5, 0.5), rotation: (degrees: {degrees})");
    assert_eq!(said_of(&at(0), &coarse), [0.0; 0]);
    assert_eq!(said_of(&at(90), &coarse), [1.2]);
    // In cells twenty times as long as they are high, this is a square on its corner.
    let diamond = "shape: Polygon([(0, 0.5), (0.5, 0.475), (1, 0.5), (0.5, 0.525)])";
    assert_eq!(said_of(diamond, &[("grid.y.cells", "2000")]), [0.0; 0]);
}

#[test]
fn a_stretched_grid_is_measured_where_the_part_is() {
    let grid = [("grid.x", "Stretched(from: -1, to: 9, fine: (0, 1), spacing: 0.01, growth: 1.1)")];
    let shape = polygon(&finned(30.0, 3.0), 0.01);
    let upright = format!("shape: {shape}, position: (0.5, 0.4), rotation: (degrees: 90)");
    assert_eq!(said_of(&upright, &grid), [0.0; 0]);
    let row = format!("{upright}, repeat: (count: (2, 1), pitch: (0.68, 0))");
    assert!(matches!(said_of(&row, &grid)[..], [0.9..=1.3]));
    let slanted = "shape: Box(size: (30, 0.12)), position: (0.5, 0.1), rotation: (degrees: 10)";
    let fine_y = ("grid.y", "Uniform(from: -1, to: 3, cells: 400)");
    assert!(matches!(said_of(slanted, &[grid[0], fine_y])[..], [0.8..=1.9]));
}

#[test]
fn one_cause_gets_one_warning() {
    let warnings = |shape: &str| {
        let case =
            square(&format!(r#"bodies: [(name: "a", shape: {shape}, position: (0.3, 0.5))]"#));
        case.warnings().iter().map(ToString::to_string).collect::<Vec<_>>()
    };
    for plate in
        ["Box(size: (0.5, 0.008))", "Polygon([(0, 0), (0.5, 0), (0.5, 0.008), (0, 0.008)])"]
    {
        let said = warnings(plate);
        assert!(matches!(&said[..], [only] if only.contains("0.8 nodes") && only.contains("leak")));
    }
    let squat: Vec<_> = finned(10.0, 2.0).into_iter().map(|[x, y]| [x, y / 4.0]).collect();
    let said = warnings(&polygon(&squat, 0.01));
    assert!(matches!(&said[..], [a, b] if a.contains("5 nodes") && b.contains("0.5 spacings")));
    let copies = format!(
        "shape: {}, repeat: (count: (100, 100), pitch: (0.4, 0.3))",
        polygon(&finned(10.0, 0.8), 0.01)
    );
    let wide = [("grid.x", "Uniform(from: -1, to: 41, cells: 4200)")];
    assert_eq!(said_of(&copies, &wide), [0.8]);
}
