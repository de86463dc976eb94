//! Triangles that need not enclose anything.

use std::f64::consts::PI;

use glam::DVec3;

use crate::bvh::overlap;
use crate::facets::{Facets, Ray};
use crate::repair::{self, Patches, Soup};
use crate::triangle::{self, solid_angle};
use crate::{MeshError, Point3, Report};

/// Repaired triangles that may still have holes.
///
/// A closed surface becomes a [`Mesh`](crate::Mesh) with `try_from`. An open one has no true inside,
/// but its generalised winding number (Jacobson, Kavan and Sorkine-Hornung, 2013) is a good guess.
///
/// ```
/// use pip_mesh::Surface;
///
/// let [o, x, y, z] = [[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
/// let cup = Surface::from_triangles([[o, y, x], [o, x, z], [o, z, y]])?;
/// assert_eq!(cup.open_edges().len(), 3);
/// assert!(cup.contains([0.1, 0.1, 0.1]));
/// # Ok::<(), pip_mesh::MeshError>(())
/// ```
#[derive(Debug, Clone)]
pub struct Surface {
    pub(crate) patches: Patches,
    pub(crate) report: Report,
    open_edges: Vec<[DVec3; 2]>,
    /// The sides that nothing cancels, in their direction.
    boundary: Vec<[DVec3; 2]>,
}

impl Surface {
    /// Joins and repairs facets, each given by its three corners.
    ///
    /// # Errors
    /// If there are no facets, or they are outside the [`limits`](crate::limits).
    pub fn from_triangles<P: Point3>(
        facets: impl IntoIterator<Item = [P; 3]>,
    ) -> Result<Self, MeshError> {
        Self::new(Soup::from_triangles(facets)?)
    }

    /// Joins and repairs facets, each given by three indices into `vertices`.
    ///
    /// # Errors
    /// As [`Surface::from_triangles`], and if an index is out of range.
    pub fn from_indexed<P: Point3>(
        vertices: &[P],
        triangles: &[[u32; 3]],
    ) -> Result<Self, MeshError> {
        Self::new(Soup::from_indexed(vertices, triangles)?)
    }

    fn new(soup: Soup) -> Result<Self, MeshError> {
        let mut report = Report { facets: soup.triangles.len(), ..Report::default() };
        let (soup, edges) = repair::mend(soup, &mut report)?;
        let patches = Patches::new(soup, edges);
        report.non_manifold_edges = patches.edges.irregular().filter(|uses| uses.len() > 2).count();
        report.turned_facets = patches.turned_count();
        let place = |edge: [u32; 2]| edge.map(|vertex| patches.facets.vertices[vertex as usize]);
        let open_edges = patches.edges.open().map(place).collect();
        let boundary = patches.boundary().map(place).collect();
        Ok(Self { patches, report, open_edges, boundary })
    }

    fn facets(&self) -> &Facets {
        &self.patches.facets
    }

    /// The ends of each edge that borders a hole. Empty if the surface is closed.
    pub fn open_edges(&self) -> &[[DVec3; 2]] {
        &self.open_edges
    }

    /// What was repaired.
    pub fn report(&self) -> &Report {
        &self.report
    }

    /// The least and the greatest corner of the bounding box.
    pub fn bounds(&self) -> [DVec3; 2] {
        self.facets().bounds
    }

    /// The area of all facets.
    pub fn area(&self) -> f64 {
        self.facets().iter().map(triangle::area).sum()
    }

    /// The solid angle of the surface round a point, in whole turns: near 1 well inside, near 0
    /// outside, and a half across a flat hole. It is negative inside a surface that faces inwards.
    ///
    /// The cost grows with the number of open edges, and hardly with the number of facets.
    pub fn winding_number(&self, point: impl Point3) -> f64 {
        let point = point.to_dvec3();
        if !crate::limits::in_range(point) {
            return 0.0;
        }
        // Curtains that hang from the boundary, away from a ray, close the surface without meeting
        // the ray. So the answer is the ray's count, less the solid angle of the curtains.
        let away = -Ray::out_of(self.bounds(), point).direction();
        let mut curtains = 0.0;
        for edge in &self.boundary {
            let [from, to] = edge.map(|end| end - point);
            let flat = [from, to].map(|end| end.reject_from_normalized(away));
            let clearance = triangle::nearest_on_edge(flat, DVec3::ZERO).offset.length();
            if clearance <= 1e-4 * from.length().max(to.length()) {
                let angles =
                    self.facets().iter().map(|facet| solid_angle(facet.map(|v| v - point)));
                return angles.sum::<f64>() / (4.0 * PI);
            }
            curtains += solid_angle([to, from, away]);
        }
        f64::from(self.facets().winding(point, |_| true).number) - curtains / (4.0 * PI)
    }

    /// Whether the point is on the surface, or the surface winds at least halfway round it.
    pub fn contains(&self, point: impl Point3) -> bool {
        let point = point.to_dvec3();
        overlap(self.bounds(), [point; 2])
            && (self.facets().winding(point, |_| true).touches
                || self.winding_number(point).abs() >= 0.5)
    }

    /// The distance to the nearest facet, negative where [`Surface::contains`] holds.
    pub fn signed_distance(&self, point: impl Point3) -> f64 {
        self.facets().nearest(point.to_dvec3()).signed(self.contains(point))
    }
}
