//! What can stand in the gas.

mod ball;
mod facets;
mod scan;

use std::sync::Arc;

use glam::{DMat3, DQuat, DVec2, DVec3};
use pip_mesh::internal::bounds_of;

use self::facets::Facets;
use crate::CutError;
use crate::crossing::Crossings;

/// What a surface of facets stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fill {
    /// The inside of a closed surface. Triangles run anticlockwise as seen from the gas, and segments
    /// have the solid on their left. Solids may overlap.
    Solid,
    /// A wall of no thickness, which need not be closed. Its facets may face either way.
    Sheet,
}

/// A shape in its own frame. Clones share their data.
#[derive(Clone, Debug)]
pub struct Shape(Kind);

#[derive(Clone, Debug)]
enum Kind {
    Ball(f64),
    Segments(Arc<Facets<2>>),
    Triangles(Arc<Facets<3>>),
}

impl Shape {
    /// A solid interval, disc or sphere about the origin, whichever the grid calls for.
    pub fn ball(radius: f64) -> Result<Self, CutError> {
        let is_valid = radius > 0.0 && radius.is_finite();
        is_valid.then_some(Self(Kind::Ball(radius))).ok_or(CutError::Radius(radius))
    }

    /// An outline for a 2D grid. Each segment has two indices into `vertices`.
    pub fn segments(
        vertices: &[DVec2],
        segments: &[[u32; 2]],
        fill: Fill,
    ) -> Result<Self, CutError> {
        let vertices = vertices.iter().map(|vertex| vertex.extend(0.0)).collect();
        Ok(Self(Kind::Segments(Arc::new(Facets::new(vertices, segments, fill)?))))
    }

    /// A surface for a 3D grid. Each triangle has three indices into `vertices`.
    pub fn triangles(
        vertices: &[DVec3],
        triangles: &[[u32; 3]],
        fill: Fill,
    ) -> Result<Self, CutError> {
        Ok(Self(Kind::Triangles(Arc::new(Facets::new(vertices.to_vec(), triangles, fill)?))))
    }
}

/// A shape in its place.
#[derive(Clone, Debug)]
pub struct Obstacle {
    shape: Shape,
    origin: DVec3,
    rotation: DMat3,
}

impl Obstacle {
    /// `shape`, turned about its origin by `rotation`, with that origin at `origin`. In 2D the
    /// rotation must be about z. Coordinates that the grid lacks must be 0.
    pub fn new(shape: Shape, origin: DVec3, rotation: DQuat) -> Self {
        Self { shape, origin, rotation: DMat3::from_quat(rotation.normalize()) }
    }

    /// Whether the straight path between two points of the gas meets this. A graze counts.
    pub fn blocks(&self, path: [DVec3; 2]) -> bool {
        let path = path.map(|end| self.rotation.transpose() * (end - self.origin));
        match &self.shape.0 {
            Kind::Ball(radius) => ball::blocks(*radius, path),
            Kind::Segments(facets) => facets.blocks(path, facets::crosses_segment),
            Kind::Triangles(facets) => facets.blocks(path, facets::crosses_triangle),
        }
    }

    pub(crate) fn origin(&self) -> DVec3 {
        self.origin
    }

    /// This is the obstacle with the `index`, for a grid with so many axes.
    pub(crate) fn check(&self, index: usize, dimensions: usize) -> Result<(), CutError> {
        match (&self.shape.0, dimensions) {
            _ if !(self.origin.is_finite() && self.rotation.is_finite()) => {
                Err(CutError::Pose(index))
            }
            (Kind::Ball(_), _) | (Kind::Segments(_), 2) | (Kind::Triangles(_), 3) => Ok(()),
            _ => Err(CutError::Dimensions(index)),
        }
    }

    /// The lowest and the highest corner of a box around it.
    pub fn bounds(&self) -> [DVec3; 2] {
        match &self.shape.0 {
            Kind::Ball(radius) => [self.origin - *radius, self.origin + *radius],
            Kind::Segments(facets) => bounds_of(self.placed(&facets.vertices)),
            Kind::Triangles(facets) => bounds_of(self.placed(&facets.vertices)),
        }
    }

    fn placed(&self, vertices: &[DVec3]) -> impl Iterator<Item = DVec3> {
        vertices.iter().map(|&vertex| self.origin + self.rotation * vertex)
    }

    pub(crate) fn cross(&self, dimensions: usize, crossings: &mut Crossings) {
        match &self.shape.0 {
            Kind::Ball(radius) => ball::cross(self.origin, *radius, dimensions, crossings),
            Kind::Segments(facets) => {
                scan::segments(facets, &Vec::from_iter(self.placed(&facets.vertices)), crossings);
            }
            Kind::Triangles(facets) => {
                scan::triangles(facets, &Vec::from_iter(self.placed(&facets.vertices)), crossings);
            }
        }
    }
}
