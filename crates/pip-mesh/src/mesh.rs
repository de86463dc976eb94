//! A solid bounded by triangles.

use glam::{DMat3, DVec3};

use crate::bvh::overlap;
use crate::cells::Cells;
use crate::facets::Facets;
use crate::limits::{Budget, MIN_SIZE, in_range};
use crate::moments::Moments;
use crate::repair::Shells;
use crate::ties::Nearest;
use crate::{MeshError, Point3, Report, Surface, triangle, union};

/// A solid bounded by triangles, repaired and ready for queries.
///
/// Lengths are in the units of the vertices. A query that is not finite is outside, at a distance
/// of NaN.
///
/// ```
/// use pip_mesh::Mesh;
///
/// let vertices = [[0.0, 0.0, 0.0], [6.0, 0.0, 0.0], [0.0, 6.0, 0.0], [0.0, 0.0, 6.0]];
/// let mesh = Mesh::from_indexed(&vertices, &[[0, 2, 1], [0, 1, 3], [0, 3, 2], [1, 2, 3]])?;
/// assert_eq!(mesh.volume(), 36.0);
///
/// let nearest = mesh.closest([2.0, 2.0, 0.5]);
/// assert_eq!(nearest.distance, -0.5);
/// assert_eq!(nearest.point.to_array(), [2.0, 2.0, 0.0]);
/// assert_eq!(nearest.normal.to_array(), [0.0, 0.0, -1.0]);
/// # Ok::<(), pip_mesh::MeshError>(())
/// ```
#[derive(Debug, Clone)]
pub struct Mesh {
    /// The closed shells, which decide what is inside.
    pub(crate) shells: Facets,
    /// What is left of them without buried faces, if there are any.
    pub(crate) trimmed: Option<Facets>,
    cells: Cells,
    moments: Moments,
    report: Report,
}

/// The point of a mesh that is nearest to a query.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct SurfacePoint {
    /// Where it is.
    pub point: DVec3,
    /// The outward unit normal: the query lies at `point + distance * normal`. For a query on the
    /// wall, this is the [pseudonormal](Mesh::pseudonormal).
    pub normal: DVec3,
    /// Its facet, as an index into [`Mesh::triangles`].
    pub facet: usize,
    /// The distance of the query, negative inside.
    pub distance: f64,
}

impl TryFrom<Surface> for Mesh {
    type Error = MeshError;

    fn try_from(surface: Surface) -> Result<Self, MeshError> {
        if let Some(&[from, to]) = surface.open_edges().first() {
            return Err(MeshError::Open { edges: surface.open_edges().len(), from, to });
        }
        let Surface { patches, mut report, .. } = surface;
        let mut budget = Budget::for_items(patches.facets.len());
        let (patches, shells) = Shells::orient(patches, &mut report, &mut budget)?;
        report.turned_facets = patches.turned_count();
        let trimmed = union::wall(&patches, &shells, &mut report, &mut budget)?;
        Self::new(patches.facets, trimmed, report)
    }
}

impl Mesh {
    /// Builds a solid from facets, each given by its three corners, in any order and winding.
    ///
    /// # Errors
    /// If the repaired facets are not closed, enclose nothing, or are outside the
    /// [`limits`](crate::limits).
    pub fn from_triangles<P: Point3>(
        facets: impl IntoIterator<Item = [P; 3]>,
    ) -> Result<Self, MeshError> {
        Surface::from_triangles(facets)?.try_into()
    }

    /// Builds a solid from facets, each given by three indices into `vertices`.
    ///
    /// # Errors
    /// As [`Mesh::from_triangles`], and if an index is out of range.
    pub fn from_indexed<P: Point3>(
        vertices: &[P],
        triangles: &[[u32; 3]],
    ) -> Result<Self, MeshError> {
        Surface::from_indexed(vertices, triangles)?.try_into()
    }

    fn new(shells: Facets, trimmed: Option<Facets>, report: Report) -> Result<Self, MeshError> {
        let moments = Moments::new(trimmed.as_ref().unwrap_or(&shells).iter());
        if moments.volume > 0.0 {
            Ok(Self { cells: Cells::new(&shells), shells, trimmed, moments, report })
        } else {
            Err(MeshError::Empty)
        }
    }

    /// The same solid, enlarged about the origin.
    ///
    /// # Errors
    /// If the factor is not positive, or takes the mesh outside the [`limits`](crate::limits).
    pub fn scaled(&self, factor: f64) -> Result<Self, MeshError> {
        let [min, max] = self.shells.bounds.map(|corner| corner * factor);
        if !(factor > 0.0 && in_range(min) && in_range(max) && min.distance(max) >= MIN_SIZE) {
            return Err(MeshError::BadScale(factor));
        }
        let report = Report { widest_crack: self.report.widest_crack * factor, ..self.report };
        Self::new(
            self.shells.scaled(factor),
            self.trimmed.as_ref().map(|wall| wall.scaled(factor)),
            report,
        )
    }

    #[inline]
    fn wall(&self) -> &Facets {
        self.trimmed.as_ref().unwrap_or(&self.shells)
    }

    /// What was found in the facets, and what was repaired.
    pub fn report(&self) -> &Report {
        &self.report
    }

    /// The vertices of the wall.
    pub fn vertices(&self) -> &[DVec3] {
        &self.wall().vertices
    }

    /// The facets of the wall, anticlockwise from outside, without buried faces.
    ///
    /// A sound mesh keeps its facets and their order. Facets of no area stay where they join
    /// others. Where shells were trimmed, facets meet along the seam without sharing vertices.
    pub fn triangles(&self) -> &[[u32; 3]] {
        &self.wall().triangles
    }

    /// The three corners of a facet.
    ///
    /// # Panics
    /// If `facet` is no index into [`Mesh::triangles`].
    pub fn corners(&self, facet: usize) -> [DVec3; 3] {
        self.wall().corners(facet)
    }

    /// The outward unit normal of a facet, or zero if it has no area.
    ///
    /// # Panics
    /// If `facet` is no index into [`Mesh::triangles`].
    pub fn normal(&self, facet: usize) -> DVec3 {
        triangle::normal(self.corners(facet))
    }

    /// The least and the greatest corner of the bounding box.
    pub fn bounds(&self) -> [DVec3; 2] {
        self.wall().bounds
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

    /// Whether the point is inside or on the wall. No rounding enters the answer.
    pub fn contains(&self, point: impl Point3) -> bool {
        self.holds(point.to_dvec3())
    }

    #[inline]
    fn holds(&self, point: DVec3) -> bool {
        self.cells.side(point).unwrap_or_else(|| self.holds_near_facets(point))
    }

    fn holds_near_facets(&self, point: DVec3) -> bool {
        let winding = self.shells.winding(point, |_| true);
        if winding.number > 0 && !winding.touches {
            return true;
        }
        // On a buried face, or in the hairline between two, the shells cannot tell; the wall can.
        let hairline = self.shells.tolerance.contact;
        if let Some(wall) = &self.trimmed
            && self.shells.is_within(point, hairline)
        {
            let nearest = wall.nearest(point);
            if nearest.distance > 2.0 * hairline {
                return wall.pseudonormal(&nearest, 2.0 * hairline).dot(nearest.foot.offset) < 0.0;
            }
        }
        winding.touches
    }

    /// Whether the point is inside or on the wall, by the test of Bærentzen and Aanæs (2005): a point
    /// is inside if it lies behind the [pseudonormal](Mesh::pseudonormal) at its nearest point of
    /// the wall. Mo et al. (2017) map their nodes to bodies this way.
    ///
    /// [`Mesh::contains`] is exact and needs no nearest point, so prefer it unless you want this
    /// very method. The two can differ:
    ///
    /// - Within rounding of the wall, which is 1e-12 of the mesh's diagonal, or 4e-15 of its largest
    ///   coordinate if that is more. Such a point may count as on the wall.
    /// - Where the nearest point is on a part or a gap that is thinner than that, or on a seam
    ///   between shells that only nearly touch.
    /// - Where the nearest point is an edge or a vertex in which separate parts meet, as their
    ///   normals are summed.
    /// - Near a fold of the wall through itself that repair did not find.
    ///
    /// ```
    /// let [o, x, y, z] = [[0.0; 3], [6.0, 0.0, 0.0], [0.0, 6.0, 0.0], [0.0, 0.0, 6.0]];
    /// let mesh = pip_mesh::Mesh::from_triangles([[o, y, x], [o, x, z], [o, z, y], [x, y, z]])?;
    /// assert!(mesh.contains_by_pseudonormal([1.0, 1.0, 1.0]));
    ///
    /// // This is nearest to the edge from x to y, and behind the plane of one of its two facets.
    /// assert!(!mesh.contains_by_pseudonormal([5.0, 5.0, 1.0]));
    /// # Ok::<(), pip_mesh::MeshError>(())
    /// ```
    pub fn contains_by_pseudonormal(&self, point: impl Point3) -> bool {
        let (wall, point) = (self.wall(), point.to_dvec3());
        // From far enough away, rounding makes the back of the mesh as near as its front.
        if !overlap(wall.bounds, [point; 2]) {
            return false;
        }
        let (nearest, rounding) = (wall.nearest(point), wall.tolerance.rounding);
        nearest.distance <= rounding
            || wall.pseudonormal(&nearest, rounding).dot(nearest.foot.offset) < 0.0
    }

    /// The distance to the wall: at most zero exactly where [`Mesh::contains`] holds.
    pub fn signed_distance(&self, point: impl Point3) -> f64 {
        self.measure(point.to_dvec3()).1
    }

    fn measure(&self, point: DVec3) -> (Nearest, f64) {
        let nearest = self.wall().nearest(point);
        (nearest, nearest.signed(self.holds(point)))
    }

    /// The nearest point of the wall.
    ///
    /// Among equally near points the choice does not depend on the order of the facets, and on a
    /// symmetric mesh, queries that mirror each other in an axis get mirrored answers.
    pub fn closest(&self, point: impl Point3) -> SurfacePoint {
        let (nearest, distance) = self.measure(point.to_dvec3());
        let rounding = self.wall().tolerance.rounding;
        let normal = if nearest.distance <= rounding {
            self.wall().pseudonormal(&nearest, rounding)
        } else {
            nearest.foot.offset.normalize() * distance.signum()
        };
        SurfacePoint { point: nearest.foot.point, normal, facet: nearest.item, distance }
    }

    /// The unit angle-weighted pseudonormal at the nearest point of the wall: the facet's normal on
    /// a face, and on an edge or a vertex the mean of the normals round it, weighted by their angles.
    pub fn pseudonormal(&self, point: impl Point3) -> DVec3 {
        let wall = self.wall();
        wall.pseudonormal(&wall.nearest(point.to_dvec3()), wall.tolerance.rounding)
    }

    /// Calls `visit` with every facet whose bounding box meets the box `[min, max]`, in a fixed order.
    pub fn facets_near(&self, bounds: [DVec3; 2], visit: impl FnMut(usize)) {
        self.wall().overlapping(bounds, visit);
    }
}
