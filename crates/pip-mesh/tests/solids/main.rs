//! Meshes and polygons against exact answers.

mod fuzz;
mod oracle;
mod polygons;
mod pseudonormals;
mod queries;
#[cfg(feature = "stl")]
mod reading;
mod repair;
mod shapes;
mod thickening;
mod unions;

use glam::{DQuat, DVec3};
use pip_mesh::Mesh;
use proptest::test_runner::{Config, RngSeed};
use shapes::Facet;

fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1702), failure_persistence: None, ..Config::default() }
}

#[track_caller]
fn assert_near(actual: f64, expected: f64, tolerance: f64) {
    assert!((actual - expected).abs() <= tolerance, "{actual} is not {expected} ± {tolerance:e}");
}

/// Builds facets into a solid, and holds it to a volume and an area.
#[track_caller]
fn assert_solid(facets: Vec<Facet>, [volume, area]: [f64; 2], relative: f64) -> Mesh {
    let mesh = Mesh::from_triangles(facets).unwrap();
    assert_near(mesh.volume(), volume, relative * volume);
    assert_near(mesh.area(), area, relative * area);
    mesh
}

fn cuboid(min: [f64; 3], max: [f64; 3]) -> Vec<Facet> {
    shapes::tiled_box(min.into(), max.into(), 1)
}

fn cube(from: f64, to: f64) -> Vec<Facet> {
    cuboid([from; 3], [to; 3])
}

fn inverted(facets: Vec<Facet>) -> Vec<Facet> {
    facets.into_iter().map(|[a, b, c]| [a, c, b]).collect()
}

fn moved(facets: &[Facet], mut map: impl FnMut(DVec3) -> DVec3) -> Vec<Facet> {
    facets.iter().map(|facet| facet.map(&mut map)).collect()
}

/// A rotation that lines nothing up with an axis.
fn askew() -> DQuat {
    DQuat::from_scaled_axis(DVec3::new(0.3, -0.7, 0.5))
}

/// A point of the cube from -1 to 1.
fn random_point(rng: &mut fastrand::Rng) -> DVec3 {
    2.0 * DVec3::new(rng.f64(), rng.f64(), rng.f64()) - 1.0
}

/// Every point whose three coordinates are among these, x fastest.
fn lattice(steps: &[f64]) -> Vec<DVec3> {
    let n = steps.len();
    (0..n.pow(3)).map(|i| DVec3::new(steps[i % n], steps[i / n % n], steps[i / n / n])).collect()
}
