//! Quadrature points on a shape's surface, and facets to draw it with.

use std::{
    collections::HashMap,
    f64::consts::{FRAC_PI_2, TAU},
};

use glam::{DVec2, DVec3};

use crate::{
    Geometry, Shape,
    patches::{Quad, between, cube_faces, cut_triangle, lattice, pieces, tangent},
};

/// A quarter of a circle gets at least this many pieces, however coarse the spacing.
const FEWEST_PER_QUARTER: usize = 4;

/// A point of a surface, with the share of the surface that it stands for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SurfaceSample {
    /// Where it is.
    pub point: DVec3,
    /// The outward unit normal.
    pub normal: DVec3,
    /// An area in 3D, a length in 2D, and 1 in 1D.
    pub area: f64,
}

/// A shape's surface as flat pieces.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Tessellation {
    /// Points of the surface.
    pub vertices: Vec<DVec3>,
    /// In 2D the outline, with the solid on the left; in 1D the interval itself.
    pub segments: Vec<[u32; 2]>,
    /// In 3D the facets, anticlockwise from outside.
    pub triangles: Vec<[u32; 3]>,
}

impl Shape {
    /// A quadrature of the surface whose points are about `spacing` apart, or closer.
    ///
    /// It is closed: a uniform pressure sums to no force and no torque, and a linear pressure to
    /// Archimedes' force, both to round-off. It has the mirror symmetries of the shape's facets.
    pub fn surface_samples(&self, spacing: f64) -> Vec<SurfaceSample> {
        let mut samples = Vec::new();
        self.sampled_pieces(spacing, |sample, _| samples.push(sample));
        samples
    }

    /// The corners of the piece that each of [`Self::surface_samples`] stands for. A piece with
    /// fewer than four repeats some.
    #[doc(hidden)]
    pub fn surface_pieces(&self, spacing: f64) -> Vec<[DVec3; 4]> {
        let mut pieces = Vec::new();
        self.sampled_pieces(spacing, |_, corners| pieces.push(corners));
        pieces
    }

    fn sampled_pieces(&self, spacing: f64, mut visit: impl FnMut(SurfaceSample, Quad)) {
        let on_ball =
            |normal: DVec3, area| SurfaceSample { point: self.radius() * normal, normal, area };
        let round = matches!(self.geometry(), Geometry::Ball { .. });
        match self.dimensions() {
            1 => {
                for end in [on_ball(DVec3::NEG_X, 1.0), on_ball(DVec3::X, 1.0)] {
                    visit(end, [end.point; 4]);
                }
            }
            2 if round => {
                let area = TAU * self.radius() / (4 * self.pieces_per_quarter(spacing)) as f64;
                self.segments(spacing, |[a, b]| {
                    visit(on_ball((a + b).normalize(), area), [a, b, b, a]);
                });
            }
            2 => self.segments(spacing, |[a, b]| {
                if let Some(normal) = (b - a).cross(DVec3::Z).try_normalize() {
                    let (point, area) = (a.midpoint(b), a.distance(b));
                    visit(SurfaceSample { point, normal, area }, [a, b, b, a]);
                }
            }),
            _ if round => self.quads(spacing, |quad| {
                let [a, b, c, d] = quad.map(|corner| corner / self.radius());
                let angle = solid_angle([a, b, c]) + solid_angle([a, c, d]);
                let normal = ((a + c) + (b + d)).normalize();
                visit(on_ball(normal, angle * self.radius().powi(2)), quad);
            }),
            _ => self.quads(spacing, |quad| {
                flat_sample(quad).into_iter().for_each(|sample| visit(sample, quad));
            }),
        }
    }

    /// The surface as segments or triangles about `spacing` across, or smaller.
    pub fn tessellate(&self, spacing: f64) -> Tessellation {
        let Tessellation { mut vertices, mut segments, mut triangles } = Tessellation::default();
        let mut known = HashMap::new();
        let mut index = |point: DVec3| {
            // Adding zero turns −0 into 0.
            *known.entry((point + 0.0).to_array().map(f64::to_bits)).or_insert_with(|| {
                vertices.push(point);
                vertices.len() as u32 - 1
            })
        };
        match self.dimensions() {
            1 => segments.push(self.bounds().map(index)),
            2 => self.segments(spacing, |ends| segments.push(ends.map(&mut index))),
            _ => self.quads(spacing, |quad| {
                let [a, b, c, d] = quad.map(&mut index);
                let halves = [[a, b, c], [a, c, d]].into_iter();
                triangles.extend(halves.filter(|[a, b, c]| a != b && b != c && c != a));
            }),
        }
        Tessellation { vertices, segments, triangles }
    }

    fn pieces_per_quarter(&self, spacing: f64) -> usize {
        pieces(FRAC_PI_2 * self.radius(), spacing).max(FEWEST_PER_QUARTER)
    }

    /// Visits the pieces of a 2D shape's outline.
    fn segments(&self, spacing: f64, mut visit: impl FnMut([DVec3; 2])) {
        let sides = [DVec2::X, DVec2::Y, DVec2::NEG_X, DVec2::NEG_Y];
        let edges: Vec<[DVec2; 2]> = match self.geometry() {
            Geometry::Ball { radius } => {
                let count = self.pieces_per_quarter(spacing);
                let point =
                    |side: DVec2, i| *radius * (side + tangent(i, count) * side.perp()).normalize();
                let quarter = |side| (0..count).map(move |i| [point(side, i), point(side, i + 1)]);
                sides.into_iter().flat_map(quarter).collect()
            }
            Geometry::Box { half_size } => sides
                .map(|side| {
                    [side - side.perp(), side + side.perp()].map(|end| end * half_size.truncate())
                })
                .to_vec(),
            Geometry::Polygon(polygon) => polygon.edges().to_vec(),
            Geometry::Mesh(_) => Vec::new(),
        };
        for [start, end] in edges {
            let count = pieces(start.distance(end), spacing);
            let point = |i| between(start.extend(0.0), end.extend(0.0), i, count);
            (0..count).for_each(|i| visit([point(i), point(i + 1)]));
        }
    }

    /// Visits the pieces of a 3D shape's surface.
    fn quads(&self, spacing: f64, mut visit: impl FnMut(Quad)) {
        match self.geometry() {
            Geometry::Ball { radius } => {
                let count = self.pieces_per_quarter(spacing);
                for [normal, u, v] in cube_faces() {
                    let on_cube = |i, j| normal + tangent(i, count) * u + tangent(j, count) * v;
                    lattice([count; 2], |i, j| *radius * on_cube(i, j).normalize(), &mut visit);
                }
            }
            Geometry::Box { half_size } => {
                for face in cube_faces() {
                    let [middle, u, v] = face.map(|axis| axis * *half_size);
                    let counts = [u, v].map(|half| pieces(2.0 * half.length(), spacing));
                    let corner =
                        |i, j| middle + between(-u, u, i, counts[0]) + between(-v, v, j, counts[1]);
                    lattice(counts, corner, &mut visit);
                }
            }
            Geometry::Mesh(mesh) => {
                for triangle in mesh.triangles() {
                    cut_triangle(
                        triangle.map(|i| mesh.vertices()[i as usize]),
                        spacing,
                        &mut visit,
                    );
                }
            }
            Geometry::Polygon(_) => {}
        }
    }
}

/// The solid angle of a triangle of unit vectors (Van Oosterom and Strackee).
fn solid_angle([a, b, c]: [DVec3; 3]) -> f64 {
    2.0 * a.dot((b - a).cross(c - a)).atan2(1.0 + a.dot(b) + b.dot(c) + c.dot(a))
}

/// The centroid of a flat convex quad, unless it has no area.
fn flat_sample([a, b, c, d]: Quad) -> Option<SurfaceSample> {
    let halves = [(b - a).cross(c - a) / 2.0, (c - a).cross(d - a) / 2.0];
    let normal = (halves[0] + halves[1]).try_normalize()?;
    let area = (halves[0] + halves[1]).length();
    let share = halves[0].length() / (halves[0].length() + halves[1].length());
    Some(SurfaceSample { point: (a + c + d.lerp(b, share)) / 3.0, normal, area })
}
