//! Triangles in a tree, and the searches on them.

mod nearest;
mod packet;
mod ray;

use std::f64::consts::{PI, TAU};

use glam::DVec3;

use crate::bvh::{Bvh, bounds_of, overlap, padded};
use crate::ties::Nearest;
use crate::tolerance::Tolerance;
use crate::triangle;
use packet::Packet;
pub(crate) use ray::Ray;

#[derive(Debug, Clone)]
pub(crate) struct Facets {
    pub vertices: Vec<DVec3>,
    /// Their winding may be changed: the tree does not depend on it.
    pub triangles: Vec<[u32; 3]>,
    pub bounds: [DVec3; 2],
    pub tolerance: Tolerance,
    bvh: Bvh,
    /// One for each leaf.
    packets: Vec<Packet>,
}

#[inline]
pub(crate) fn corners(vertices: &[DVec3], [a, b, c]: [u32; 3]) -> [DVec3; 3] {
    [vertices[a as usize], vertices[b as usize], vertices[c as usize]]
}

impl Facets {
    /// Every vertex should be in use.
    pub fn new(vertices: Vec<DVec3>, triangles: Vec<[u32; 3]>) -> Self {
        let bounds = bounds_of(vertices.iter().copied());
        let bvh = Bvh::new(bounds, triangles.iter().map(|&t| bounds_of(corners(&vertices, t))));
        let packets = bvh.leaves().iter().map(|leaf| {
            Packet::new(&bvh, leaf.items.map(|facet| corners(&vertices, triangles[facet as usize])))
        });
        let packets = packets.collect();
        Self { vertices, triangles, bounds, tolerance: Tolerance::new(bounds), bvh, packets }
    }

    pub fn scaled(&self, factor: f64) -> Self {
        Self::new(self.vertices.iter().map(|&v| v * factor).collect(), self.triangles.clone())
    }

    pub fn len(&self) -> usize {
        self.triangles.len()
    }

    #[inline]
    pub fn corners(&self, facet: usize) -> [DVec3; 3] {
        corners(&self.vertices, self.triangles[facet])
    }

    pub fn iter(&self) -> impl Iterator<Item = [DVec3; 3]> + Clone {
        self.triangles.iter().map(|&triangle| corners(&self.vertices, triangle))
    }

    /// The corners of the largest of some facets, which must not be none.
    pub fn largest(&self, facets: &[u32]) -> [DVec3; 3] {
        let sized =
            facets.iter().map(|&facet| (triangle::area(self.corners(facet as usize)), facet));
        self.corners(
            sized.max_by(|a, b| a.0.total_cmp(&b.0)).map_or(0, |(_, facet)| facet as usize),
        )
    }

    /// Visits the facets whose own box meets `bounds`. Returns how many were looked at.
    pub fn overlapping(&self, bounds: [DVec3; 2], mut visit: impl FnMut(usize)) -> usize {
        self.bvh.overlapping(bounds, |facet| {
            if overlap(bounds, bounds_of(self.corners(facet))) {
                visit(facet);
            }
        })
    }

    /// The unit angle-weighted pseudonormal of Bærentzen and Aanæs at a point of the surface.
    ///
    /// It is made of the facets within `margin`, so seams that share no vertices count too.
    pub fn pseudonormal(&self, at: &Nearest, margin: f64) -> DVec3 {
        let point = at.foot.point;
        let (mut sum, mut any) = (DVec3::ZERO, DVec3::X);
        self.overlapping(padded([point; 2], margin), |facet| {
            let corners = self.corners(facet);
            let normal = triangle::normal(corners);
            let touches = |foot: triangle::Foot| foot.offset.length() <= margin;
            if normal == DVec3::ZERO || !touches(triangle::nearest(corners, point)) {
                return;
            }
            let on_side = |side| touches(triangle::nearest_on_edge(side, point));
            let angle = match corners.iter().position(|corner| corner.distance(point) <= margin) {
                Some(i) => {
                    let [u, v] = [1, 2].map(|step| corners[(i + step) % 3] - corners[i]);
                    u.cross(v).length().atan2(u.dot(v))
                }
                None if triangle::sides(corners).into_iter().any(on_side) => PI,
                None => TAU,
            };
            (sum, any) = (sum + normal * angle, normal);
        });
        // Where two solids meet in an edge or a point, their normals cancel.
        if sum.length() > 1e-12 { sum.normalize() } else { any }
    }
}
