//! Surface quadratures and tessellations.

use std::f64::consts::PI;

use glam::DVec3;
use rigid::{Shape, SurfaceSample};

use crate::{assert_near, axes, box_mesh, shapes};

const SPACINGS: [f64; 4] = [f64::INFINITY, 0.5, 0.1, 0.067];

fn integral(samples: &[SurfaceSample], value: impl Fn(&SurfaceSample) -> DVec3) -> DVec3 {
    samples.iter().map(|sample| sample.area * value(sample)).sum()
}

#[test]
fn the_quadrature_is_closed() {
    for shape in shapes() {
        for samples in SPACINGS.map(|spacing| shape.surface_samples(spacing)) {
            assert_near(integral(&samples, |s| s.normal), DVec3::ZERO, 1e-13);
            assert_near(integral(&samples, |s| s.point.cross(s.normal)), DVec3::ZERO, 1e-13);
            for axis in 0..3 {
                let exact = shape.volume() * DVec3::AXES[axis] * axes(&shape);
                assert_near(integral(&samples, |s| s.point[axis] * s.normal), exact, 1e-13);
            }
        }
    }
}

#[test]
fn samples_lie_on_the_surface_and_have_mirror_images() {
    let mirror = DVec3::new(1.0, -1.0, 1.0);
    for shape in shapes() {
        for samples in SPACINGS.map(|spacing| shape.surface_samples(spacing)) {
            for sample in &samples {
                assert!(
                    (shape.signed_distance(sample.point + 1e-6 * sample.normal) - 1e-6).abs()
                        < 1e-13
                );
                let mirrors = |other: &SurfaceSample| {
                    other.point.abs_diff_eq(mirror * sample.point, 1e-13)
                        && (other.area - sample.area).abs() < 1e-13
                };
                assert!(samples.iter().any(mirrors), "{sample:?} has no image");
            }
        }
    }
}

#[test]
fn a_quadratic_pressure_converges_at_second_order() {
    // The mean of x⁴ over the unit sphere is 1/5.
    let error = |spacing| {
        let samples = Shape::sphere(1.0).surface_samples(spacing);
        (integral(&samples, |s| s.point.powf(4.0)).x - 4.0 * PI / 5.0).abs()
    };
    assert!(error(PI / 64.0) < error(PI / 32.0) / 3.8);
}

#[test]
fn slivers_cost_their_length_and_not_its_square() {
    let needle = box_mesh(DVec3::ZERO, DVec3::new(10.0, 1e-3, 1e-3));
    assert!(needle.surface_samples(0.01).len() < 15_000);
}

#[test]
fn tessellations_are_fine_and_enclose_the_volume() {
    for shape in shapes() {
        let spacing = 0.05;
        let pieces = shape.tessellate(spacing);
        let vertex = |index: u32| pieces.vertices[index as usize];
        let (segments, triangles) = (pieces.segments.iter(), pieces.triangles.iter());
        let volume: f64 = match shape.dimensions() {
            1 => segments.map(|&[a, b]| vertex(b).x - vertex(a).x).sum(),
            2 => segments.map(|&[a, b]| vertex(a).cross(vertex(b)).z / 2.0).sum(),
            _ => triangles.map(|&[a, b, c]| vertex(a).cross(vertex(b)).dot(vertex(c)) / 6.0).sum(),
        };
        assert!((volume / shape.volume() - 1.0).abs() < 0.005);
        for &[a, b, c] in &pieces.triangles {
            assert!(
                [[a, b], [b, c], [c, a]]
                    .iter()
                    .all(|&[a, b]| vertex(a).distance(vertex(b)) < 2.0 * spacing)
            );
        }
    }
}

#[test]
fn each_sample_lies_in_the_middle_of_its_piece() {
    let size = DVec3::new(1.0, 0.7, 0.3);
    for shape in [Shape::interval(1.0), Shape::circle(1.0), Shape::sphere(1.0), Shape::cuboid(size)]
    {
        let (samples, pieces) = (shape.surface_samples(0.1), shape.surface_pieces(0.1));
        assert_eq!(samples.len(), pieces.len());
        for (sample, corners) in samples.iter().zip(pieces) {
            assert!(sample.point.distance(corners.iter().sum::<DVec3>() / 4.0) < 0.005);
        }
    }
}
