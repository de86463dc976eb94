//! How a surface is curved, at the scale of the grid.

use std::collections::HashMap;
use std::f64::consts::FRAC_1_SQRT_2;

use glam::{DMat3, DVec3, Mat3};
use rayon::prelude::*;
use rigid::{Body, Geometry, Shape, SurfaceSample};

/// How far along the surface, in spacings, normals are compared.
const REACH: f64 = 1.5;

/// For a velocity v along the surface, v·Kv is the acceleration towards the body that keeps it there.
pub(crate) enum Curvature {
    /// The same in every direction: one over the radius.
    Even(f32),
    /// K in the shape's frame, for each cube of the spacing's size in which it is not zero.
    Mapped { spacing: f64, cubes: HashMap<[i32; 3], Mat3> },
}

impl Curvature {
    pub(crate) fn new(shape: &Shape, samples: &[SurfaceSample], spacing: f64) -> Self {
        match shape.geometry() {
            Geometry::Ball { radius, .. } => {
                return Self::Even(radius.max(REACH * spacing).recip() as f32);
            }
            Geometry::Box { .. } => return Self::Even(0.0),
            _ => (),
        }
        let around = |sample: &SurfaceSample| {
            let near = phi_map::Block { start: [0; 3], end: [1; 3] }.grown(1, shape.dimensions());
            let point = sample.point;
            near.nodes().map(move |step| {
                cube(point + 0.5 * spacing * DVec3::from(step.map(f64::from)), spacing)
            })
        };
        let mut cubes: Vec<_> = samples
            .iter()
            .flat_map(around)
            .collect::<std::collections::HashSet<_>>()
            .into_iter()
            .collect();
        cubes.sort_unstable();
        let measured = |cube: [i32; 3]| {
            let curvature =
                measure(shape, spacing * DVec3::from(cube.map(f64::from)), REACH * spacing);
            (curvature != DMat3::ZERO).then(|| (cube, curvature.as_mat3()))
        };
        Self::Mapped { spacing, cubes: cubes.into_par_iter().filter_map(measured).collect() }
    }

    /// K in the world's frame, at `lever` from the body's centre of mass.
    #[inline]
    pub(crate) fn at(&self, body: &Body, lever: DVec3) -> Mat3 {
        match self {
            Self::Even(curvature) => Mat3::IDENTITY * *curvature,
            Self::Mapped { spacing, cubes } => {
                let rotation = body.rotation().as_mat3();
                let own = cubes.get(&cube(body.to_shape(body.center() + lever), *spacing));
                own.map_or(Mat3::ZERO, |&own| rotation * own * rotation.transpose())
            }
        }
    }
}

/// Nodes often lie just half a spacing from a body's axes. The cubes' faces keep clear of such places,
/// where round-off would pick the cube, and two sides of a symmetric body would differ.
fn cube(point: DVec3, spacing: f64) -> [i32; 3] {
    const CLEARANCE: f64 = 0.00371;
    (point / spacing - CLEARANCE * point.signum()).round().to_array().map(|index| index as i32)
}

/// K at the point of the surface nearest to `near`, from the normals `reach` to either side.
fn measure(shape: &Shape, near: DVec3, reach: f64) -> DMat3 {
    let here = shape.closest(shape.closest(near).point);
    let along = |tangent: DVec3| {
        let [ahead, behind] = [tangent, -tangent].map(|tangent| {
            let there = shape.closest(here.point + reach * tangent);
            (there.normal - here.normal).dot(tangent)
                / (there.point - here.point).length().max(0.5 * reach)
        });
        // A corner bends one side only, and gas does not follow it round.
        let bound = if ahead * behind > 0.0 { 2.0 * ahead.abs().min(behind.abs()) } else { 0.0 };
        let bend = (0.5 * (ahead + behind)).clamp(-bound, bound);
        if bend.abs() * reach < 1e-6 { 0.0 } else { bend }
    };
    let outer = |a: DVec3, b: DVec3| DMat3::from_cols(a * b.x, a * b.y, a * b.z);
    if shape.dimensions() == 2 {
        let tangent = DVec3::Z.cross(here.normal);
        return outer(tangent, tangent) * along(tangent);
    }
    let u = DVec3::AXES[here.normal.abs().min_position()].cross(here.normal).normalize();
    let v = here.normal.cross(u);
    let twist = 0.5 * (along((u + v) * FRAC_1_SQRT_2) - along((u - v) * FRAC_1_SQRT_2));
    outer(u, u) * along(u) + outer(v, v) * along(v) + (outer(u, v) + outer(v, u)) * twist
}
