//! Walls that cut cells.

mod conservation;
mod edits;
mod gaps;
mod loads;
mod sheets;
mod watertight;

use std::fmt::Write;
use std::path::Path;

use fsi_driver::{DVec3, Simulation};
use glam::DQuat;
use rigid::Shape;

use crate::support::*;

fn start_cut(fields: &str) -> Simulation {
    start_cut_under("Godunov", fields)
}

fn start_cut_under(scheme: &str, fields: &str) -> Simulation {
    start(&format!("numerics: (walls: CutCell, scheme: {scheme}), {fields}"))
}

fn run_cut(fields: &str) -> Simulation {
    finish(start_cut(fields))
}

/// The first of `parts`, as a case with so many axes has them.
fn leading(dimensions: usize, parts: impl Into<[f64; 3]>) -> String {
    vector(parts.into().into_iter().take(dimensions))
}

/// An axis of so many `cells` about the origin, with a spacing of 1.
fn centred(cells: usize) -> (f64, f64, usize) {
    (-0.5 * cells as f64, 0.5 * cells as f64, cells)
}

/// A cube of so many `cells` about the origin, with a spacing of 1.
fn cube(dimensions: usize, cells: usize) -> String {
    grid(&vec![centred(cells); dimensions])
}

/// The fields that put a body at `center` of a set-up. In 3D it is turned about a skew axis.
fn placed(dimensions: usize, place: Place, center: DVec3) -> String {
    let axis = if dimensions == 3 { ", axis: (0.3, 0.5, 1)" } else { "" };
    let position = leading(dimensions, place.origin(1.0) + center);
    format!("position: {position}, rotation: (degrees: {}{axis})", place.degrees)
}

/// The rotation that [`placed`] gives a body.
fn orientation(dimensions: usize, place: Place) -> DQuat {
    let axis = if dimensions == 3 { DVec3::new(0.3, 0.5, 1.0).normalize() } else { DVec3::Z };
    DQuat::from_axis_angle(axis, place.degrees.to_radians())
}

/// An `Stl` of `triangles`. In 2D it is their section.
fn stl(name: &str, triangles: impl IntoIterator<Item = [DVec3; 3]>) -> String {
    let mut text = String::from("solid\n");
    for corners in triangles {
        text += "facet normal 0 0 0\nouter loop\n";
        corners.iter().for_each(|DVec3 { x, y, z }| writeln!(text, "vertex {x} {y} {z}").unwrap());
        text += "endloop\nendfacet\n";
    }
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{name}.stl"));
    std::fs::write(&path, text + "endsolid\n").unwrap();
    format!("Stl(path: {path:?})")
}

fn cuboid(size: DVec3) -> Vec<[DVec3; 3]> {
    let facets = Shape::cuboid(size).tessellate(f64::INFINITY);
    facets.triangles.iter().map(|corners| corners.map(|at| facets.vertices[at as usize])).collect()
}

/// A convex outline, drawn out to 4 on either side of z = 0.
fn prism(name: &str, corners: &[DVec3; 4]) -> String {
    let corner = |at: DVec3| {
        corners[[[0, 3], [1, 2]][usize::from(at.x > 0.0)][usize::from(at.y > 0.0)]].with_z(at.z)
    };
    stl(name, cuboid(DVec3::splat(8.0)).into_iter().map(|triangle| triangle.map(corner)))
}

/// A closed box with a hollow of this `width`, and walls of this `thickness`.
fn hollow_box(name: &str, width: f64, thickness: f64) -> String {
    let [outer, inner] = [width + 2.0 * thickness, width].map(|size| cuboid(DVec3::splat(size)));
    stl(
        &format!("{name}-{thickness}"),
        outer.into_iter().chain(inner.into_iter().map(|[a, b, c]| [a, c, b])),
    )
}

fn ball(dimensions: usize, radius: f64) -> String {
    format!("{}(radius: {radius})", ["Circle", "Sphere"][dimensions - 2])
}

/// The mass, the momentum and the energy of the gas and the free bodies.
fn totals(simulation: &Simulation) -> (f64, DVec3, f64) {
    let (gas, free) =
        (simulation.totals(), simulation.bodies().iter().filter(|body| body.motion().is_dynamic()));
    let momentum: DVec3 = free.clone().map(|body| body.mass() * body.velocity()).sum();
    (
        gas.mass,
        gas.momentum + momentum,
        gas.energy + free.map(|body| body.kinetic_energy()).sum::<f64>(),
    )
}

const CUT_SCHEMES: [&str; 2] = ["Godunov", "LowMach"];
