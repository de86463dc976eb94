//! The mesh that `cases/shock-sphere-stl.ron` reads.

use std::fs::File;
use std::io::{BufWriter, Write};
use std::path::PathBuf;

use anyhow::{Context, Result};
use glam::DVec3;

use crate::repository;

/// Each splits a facet in four, which makes 32,768 from an octahedron.
const SPLITS: usize = 6;

/// Writes a sphere of radius 1 to `cases/sphere.stl`, and returns the path.
pub fn write_sphere_stl() -> Result<PathBuf> {
    let path = repository().join("cases/sphere.stl");
    let triangles = facets().into_iter().map(|[a, b, c]| stl_io::Triangle {
        normal: single((b - a).cross(c - a).normalize()),
        vertices: [a, b, c].map(single),
    });
    let write = || {
        let mut file = BufWriter::new(File::create(&path)?);
        stl_io::write_stl(&mut file, triangles)?;
        file.flush()
    };
    write().with_context(|| format!("cannot write {}", path.display()))?;
    Ok(path)
}

fn single(vector: DVec3) -> stl_io::Vector<f32> {
    stl_io::Vector::new(vector.to_array().map(|part| part as f32))
}

/// Facets that face outwards, with their corners on the sphere and mirrored in each plane of axes.
fn facets() -> Vec<[DVec3; 3]> {
    let equator = [DVec3::X, DVec3::Y, DVec3::NEG_X, DVec3::NEG_Y, DVec3::X];
    let octahedron =
        equator.array_windows().flat_map(|&[a, b]| [[a, b, DVec3::Z], [b, a, DVec3::NEG_Z]]);
    let split = |[a, b, c]: [DVec3; 3]| {
        let [ab, bc, ca] = [a + b, b + c, c + a].map(DVec3::normalize);
        [[a, ab, ca], [b, bc, ab], [c, ca, bc], [ab, bc, ca]]
    };
    (0..SPLITS).fold(octahedron.collect(), |facets: Vec<_>, _| {
        facets.into_iter().flat_map(split).collect()
    })
}

#[test]
fn the_facets_enclose_nearly_the_whole_ball() {
    let volume: f64 = facets().iter().map(|[a, b, c]| a.dot(b.cross(*c)) / 6.0).sum();
    let share = volume / (4.0 / 3.0 * std::f64::consts::PI);
    assert!((0.9995..1.0).contains(&share), "{share}");
}
