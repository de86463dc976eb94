//! What contact needs to know of a shape, shared by all bodies that have it.

use std::{
    collections::HashMap,
    ptr,
    sync::{Arc, OnceLock},
};

use rigid::{Body, Geometry, Shape};

use crate::hull::Hull;

#[derive(Debug)]
pub(crate) struct Collider {
    shape: Shape,
    /// The length that tolerances scale with: a ball's diameter, a cube's side, and two to three
    /// times the thickness of a plate.
    pub size: f64,
    /// Built when the shape first comes near something.
    hull: OnceLock<Hull>,
}

impl Collider {
    /// One collider for each body.
    pub fn for_bodies(bodies: &[Body]) -> Vec<Arc<Self>> {
        let mut known = HashMap::new();
        let shared = |body: &Body| {
            let entry = known.entry(ptr::from_ref(body.shape().geometry()));
            Arc::clone(entry.or_insert_with(|| Arc::new(Self::new(body.shape().clone()))))
        };
        bodies.iter().map(shared).collect()
    }

    fn new(shape: Shape) -> Self {
        let dimensions = shape.dimensions();
        let volume_per_area = match shape.geometry() {
            Geometry::Ball { radius } => radius / dimensions as f64,
            Geometry::Box { half_size } => {
                (0..dimensions).map(|axis| half_size[axis].recip()).sum::<f64>().recip()
            }
            Geometry::Polygon(polygon) => polygon.area() / polygon.perimeter(),
            Geometry::Mesh(mesh) => mesh.volume() / mesh.area(),
        };
        Self { size: 2.0 * dimensions as f64 * volume_per_area, shape, hull: OnceLock::new() }
    }

    /// The radius, if the shape is an interval, a circle or a sphere.
    #[inline]
    pub fn ball(&self) -> Option<f64> {
        match self.shape.geometry() {
            Geometry::Ball { radius } => Some(*radius),
            _ => None,
        }
    }

    /// The facets of a shape that is not a ball.
    pub fn hull(&self) -> &Hull {
        self.hull.get_or_init(|| Hull::new(&self.shape))
    }

    /// A bound on the speed of the surface per unit of angular velocity, as far as it can close a gap.
    #[inline]
    pub fn swing(&self) -> f64 {
        if self.ball().is_some() { 0.0 } else { self.shape.radius() }
    }
}
