//! A solid bounded by triangles.

use std::collections::BTreeMap;

use glam::{DMat3, DVec3};

use crate::bvh::{Bvh, bounds_of};
use crate::{MeshError, Point3, moments::Moments, triangle};

/// A solid bounded by triangles, ready for queries.
#[derive(Debug, Clone)]
pub struct Mesh {
    vertices: Vec<DVec3>,
    triangles: Vec<[u32; 3]>,
    bounds: [DVec3; 2],
    moments: Moments,
    bvh: Bvh,
}

/// The point of a mesh that is nearest to a query.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct SurfacePoint {
    /// Where it is.
    pub point: DVec3,
    /// The outward unit normal: the query lies at `point + distance * normal`.
    pub normal: DVec3,
    /// Its facet, as an index into [`Mesh::triangles`].
    pub facet: usize,
    /// The distance of the query, negative inside.
    pub distance: f64,
}

impl Mesh {
    /// Builds a solid from facets, each given by its three corners.
    pub fn from_triangles<P: Point3>(
        facets: impl IntoIterator<Item = [P; 3]>,
    ) -> Result<Self, MeshError> {
        let (mut vertices, mut seen) = (Vec::new(), BTreeMap::new());
        let mut index = |p: P| {
            let p = p.to_dvec3() + 0.0;
            *seen.entry(p.to_array().map(f64::to_bits)).or_insert_with(|| {
                vertices.push(p);
                vertices.len() as u32 - 1
            })
        };
        let mut triangles: Vec<_> = facets.into_iter().map(|f| f.map(&mut index)).collect();
        triangles.retain(|[a, b, c]| a != b && b != c && c != a);
        let mut mesh = Self::assemble(vertices, triangles);
        if mesh.volume() < 0.0 {
            mesh.triangles.iter_mut().for_each(|t| t.swap(1, 2));
            mesh = Self::assemble(mesh.vertices, mesh.triangles);
        }
        if mesh.volume() > 0.0 { Ok(mesh) } else { Err(MeshError::Empty) }
    }

    /// Builds a solid from vertices and facets that index them.
    pub fn from_indexed<P: Point3>(
        vertices: &[P],
        triangles: &[[u32; 3]],
    ) -> Result<Self, MeshError> {
        Self::from_triangles(triangles.iter().map(|t| t.map(|v| vertices[v as usize])))
    }

    fn assemble(vertices: Vec<DVec3>, triangles: Vec<[u32; 3]>) -> Self {
        let corners = |t: usize| triangles[t].map(|v| vertices[v as usize]);
        let bounds = bounds_of(vertices.iter().copied());
        let moments =
            Moments::new((0..triangles.len()).map(corners), bounds[0].midpoint(bounds[1]));
        let bvh = Bvh::new(triangles.len(), |t| bounds_of(corners(t)));
        Self { vertices, triangles, bounds, moments, bvh }
    }

    /// The same solid, enlarged about the origin by a positive factor.
    pub fn scaled(&self, factor: f64) -> Result<Self, MeshError> {
        Self::from_triangles((0..self.triangles.len()).map(|t| self.corners(t).map(|p| p * factor)))
    }

    /// The vertices of the wall.
    pub fn vertices(&self) -> &[DVec3] {
        &self.vertices
    }
    /// The facets of the wall, anticlockwise from outside.
    pub fn triangles(&self) -> &[[u32; 3]] {
        &self.triangles
    }
    /// The three corners of a facet.
    pub fn corners(&self, facet: usize) -> [DVec3; 3] {
        self.triangles[facet].map(|v| self.vertices[v as usize])
    }
    /// The least and the greatest corner of the bounding box.
    pub fn bounds(&self) -> [DVec3; 2] {
        self.bounds
    }
    /// The enclosed volume.
    pub fn volume(&self) -> f64 {
        self.moments.volume
    }
    /// The area of the wall.
    pub fn area(&self) -> f64 {
        self.moments.area
    }
    /// The centre of the volume.
    pub fn centroid(&self) -> DVec3 {
        self.moments.centroid
    }
    /// The inertia tensor about the centroid, at unit density.
    pub fn inertia(&self) -> DMat3 {
        self.moments.inertia
    }
    /// Whether the point is inside or on the surface.
    pub fn contains(&self, point: impl Point3) -> bool {
        self.signed_distance(point) <= 0.0
    }
    /// The distance to the wall, negative inside.
    pub fn signed_distance(&self, point: impl Point3) -> f64 {
        self.closest(point).distance
    }

    /// The nearest point of the wall.
    pub fn closest(&self, point: impl Point3) -> SurfacePoint {
        let query = point.to_dvec3();
        let (mut best, mut point, mut facet) = (f64::INFINITY, query, 0);
        self.bvh.nearest(query, |t| {
            let foot = triangle::nearest(self.corners(t), query);
            if foot.distance_squared(query) < best {
                (best, point, facet) = (foot.distance_squared(query), foot, t);
            }
            best
        });
        let slack = 1e-10 * self.bounds[0].distance(self.bounds[1]);
        let mut pseudonormal = DVec3::ZERO;
        self.facets_near([point - slack, point + slack], |t| {
            let c = self.corners(t);
            if triangle::nearest(c, point).distance(point) <= slack {
                let angle = (0..3)
                    .find(|&i| c[i].distance(point) <= slack)
                    .map_or(std::f64::consts::PI, |i| {
                        (c[(i + 1) % 3] - c[i]).angle_between(c[(i + 2) % 3] - c[i])
                    });
                pseudonormal += angle * (c[1] - c[0]).cross(c[2] - c[0]).normalize_or_zero();
            }
        });
        let distance = best.sqrt().copysign(pseudonormal.dot(query - point));
        let normal = if distance.abs() > slack {
            (query - point) / distance
        } else {
            pseudonormal.normalize_or(DVec3::Z)
        };
        SurfacePoint { point, normal, facet, distance }
    }

    /// Calls `visit` with every facet that may meet the box `[min, max]`, in a fixed order.
    pub fn facets_near(&self, bounds: [DVec3; 2], visit: impl FnMut(usize)) {
        self.bvh.overlapping(bounds, visit);
    }
}
