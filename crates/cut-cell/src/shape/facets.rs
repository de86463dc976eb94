//! Surfaces of segments or of triangles.

use glam::DVec3;
use pip_mesh::internal::{Bvh, bounds_of};

use super::Fill;
use crate::CutError;

/// Facets with `N` corners each.
#[derive(Debug)]
pub(super) struct Facets<const N: usize> {
    pub(super) vertices: Vec<DVec3>,
    pub(super) corners: Vec<[u32; N]>,
    pub(super) fill: Fill,
    tree: Bvh,
}

impl<const N: usize> Facets<N> {
    pub(super) fn new(
        vertices: Vec<DVec3>,
        corners: &[[u32; N]],
        fill: Fill,
    ) -> Result<Self, CutError> {
        if let Some(index) = vertices.iter().position(|vertex| !vertex.is_finite()) {
            return Err(CutError::Vertex(index));
        }
        match corners.as_flattened().iter().max() {
            None => return Err(CutError::Empty),
            Some(&last) if last as usize >= vertices.len() => return Err(CutError::Index(last)),
            Some(_) => (),
        }
        let boxes = corners.iter().map(|facet| bounds_of(facet.map(|i| vertices[i as usize])));
        let tree = Bvh::new(bounds_of(vertices.iter().copied()), boxes);
        Ok(Self { vertices, corners: corners.to_vec(), fill, tree })
    }

    /// Whether `path` `crosses` any facet.
    pub(super) fn blocks(&self, path: [DVec3; 2], crosses: fn([DVec3; N], DVec3) -> bool) -> bool {
        let mut is_blocked = false;
        self.tree.overlapping(bounds_of(path), |facet| {
            let corners = || self.corners[facet].map(|i| self.vertices[i as usize] - path[0]);
            is_blocked = is_blocked || crosses(corners(), path[1] - path[0]);
        });
        is_blocked
    }
}

// These two take a path from the origin to `end`. Facets that share a corner or a side work out the
// same number for it, so no path slips between them.

pub(super) fn crosses_segment([a, b]: [DVec3; 2], end: DVec3) -> bool {
    let normal = (b - a).cross(DVec3::Z);
    differ([end.cross(a).z, end.cross(b).z]) && differ([normal.dot(a), normal.dot(a - end)])
}

pub(super) fn crosses_triangle([a, b, c]: [DVec3; 3], end: DVec3) -> bool {
    let turns = DVec3::new(end.dot(a.cross(b)), end.dot(b.cross(c)), end.dot(c.cross(a)));
    let normal = (b - a).cross(c - a);
    (turns.min_element() >= 0.0 || turns.max_element() <= 0.0)
        && differ([normal.dot(a), normal.dot(a - end)])
}

/// Whether two numbers have different signs, or just one of them is 0.
fn differ([a, b]: [f64; 2]) -> bool {
    a != b && a.min(b) <= 0.0 && a.max(b) >= 0.0
}
