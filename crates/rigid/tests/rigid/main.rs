//! Shapes and motion against exact answers.

mod motion;
mod queries;
mod surface;

use glam::{DVec2, DVec3};
use pip_mesh::{Mesh, Polygon};
use rigid::Shape;

/// The box from `low` to `high` as a mesh, with its faces cut in four about their middles.
fn box_mesh(low: DVec3, high: DVec3) -> Shape {
    let mut facets = Vec::new();
    for (axis, side) in (0..3).flat_map(|axis| [(axis, -1.0), (axis, 1.0)]) {
        let [normal, u, v] = [0, 1, 2].map(|shift| DVec3::AXES[(axis + shift) % 3]);
        let (middle, u) = (side * normal, side * u);
        let rim = [u + v, v - u, -u - v, u - v, u + v];
        for edge in rim.windows(2) {
            let corners = [middle, middle + edge[0], middle + edge[1]];
            facets.push(corners.map(|corner| low.midpoint(high) + corner * (high - low) / 2.0));
        }
    }
    Shape::mesh(Mesh::from_triangles(facets).unwrap())
}

fn polygon(corners: &[[f64; 2]]) -> Shape {
    Shape::polygon(Polygon::new(corners.iter().copied().map(DVec2::from_array)).unwrap())
}

/// One shape of each kind, all symmetric about the plane y = 0.
fn shapes() -> Vec<Shape> {
    vec![
        Shape::interval(1.5),
        Shape::circle(0.7),
        Shape::rectangle(DVec2::new(2.0, 0.5)),
        polygon(&[[0.0, 0.0], [2.0, -0.6], [1.4, 0.0], [2.0, 0.6]]),
        Shape::sphere(0.7),
        Shape::cuboid(DVec3::new(1.0, 2.0, 0.3)),
        box_mesh(DVec3::new(1.0, -0.5, 2.0), DVec3::new(2.0, 0.5, 2.8)),
        box_mesh(DVec3::new(0.0, -0.01, 0.0), DVec3::new(3.0, 0.01, 0.4)),
    ]
}

/// 1 on the shape's axes, 0 on the others.
fn axes(shape: &Shape) -> DVec3 {
    DVec3::from_array([0, 1, 2].map(|axis| f64::from(axis < shape.dimensions())))
}

#[track_caller]
fn assert_near(found: DVec3, exact: DVec3, tolerance: f64) {
    assert!(found.abs_diff_eq(exact, tolerance), "{found} is not {exact}");
}
