//! A region of the plane bounded by straight edges.

mod loops;

use glam::{DVec2, DVec3};

use crate::bvh::{Bvh, bounds_of, overlap, padded};
use crate::ties::Nearest;
use crate::tolerance::Tolerance;
use crate::triangle::nearest_on_edge;
use crate::{Point2, PolygonError, exact};

/// A region of the plane bounded by straight edges. It may have holes and separate parts.
///
/// A query that is not finite is outside, at a distance of NaN.
///
/// ```
/// use pip_mesh::Polygon;
///
/// let wedge = Polygon::new([[0.0, 0.0], [4.0, 3.0], [4.0, 0.0]])?;
/// assert_eq!(wedge.area(), 6.0);
/// assert_eq!(wedge.signed_distance([3.0, 0.5]), -0.5);
/// # Ok::<(), pip_mesh::PolygonError>(())
/// ```
#[derive(Debug, Clone)]
pub struct Polygon {
    outline: Outline,
    area: f64,
    centroid: DVec2,
    inertia: f64,
}

/// The point of a polygon's outline that is nearest to a query.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct EdgePoint {
    /// Where it is.
    pub point: DVec2,
    /// The outward unit normal: the query lies at `point + distance * normal`. For a query on a
    /// corner, this is the mean of the two edges' normals.
    pub normal: DVec2,
    /// Its edge, as an index into [`Polygon::edges`].
    pub edge: usize,
    /// The distance of the query, negative inside.
    pub distance: f64,
}

/// Closed loops of edges, in a tree at z = 0.
#[derive(Debug, Clone)]
struct Outline {
    edges: Vec<[DVec2; 2]>,
    bounds: [DVec3; 2],
    bvh: Bvh,
}

#[inline]
fn lifted([from, to]: [DVec2; 2]) -> [DVec3; 2] {
    [from.extend(0.0), to.extend(0.0)]
}

impl Outline {
    fn new(edges: Vec<[DVec2; 2]>) -> Self {
        let bounds = bounds_of(edges.iter().flat_map(|&edge| lifted(edge)));
        let bvh = Bvh::new(bounds, edges.iter().map(|&edge| bounds_of(lifted(edge))));
        Self { edges, bounds, bvh }
    }

    /// Whether a point is on, or by the even-odd rule within, the edges that `counts` accepts.
    fn encloses(&self, point: DVec2, mut counts: impl FnMut(usize) -> bool) -> bool {
        let start = point.extend(0.0);
        let (mut odd, mut touches) = (false, false);
        if overlap(self.bounds, [start; 2]) {
            self.bvh.overlapping([start, start.with_x(self.bounds[1].x)], |edge| {
                if counts(edge) {
                    let [from, to] = self.edges[edge];
                    let side = exact::area(from, to, point);
                    touches |= side == 0.0 && between([from, to], point);
                    odd ^=
                        (from.y > point.y) != (to.y > point.y) && (side > 0.0) == (to.y > from.y);
                }
            });
        }
        odd || touches
    }

    fn nearest(&self, query: DVec2) -> Nearest {
        let center = self.bounds[0].midpoint(self.bounds[1]);
        Nearest::to(query.extend(0.0), |query, nearest| {
            self.bvh.nearest(query, |edge| {
                nearest.offer(nearest_on_edge(lifted(self.edges[edge]), query), edge, center);
                nearest.distance
            });
        })
    }
}

/// Whether a point on the line of an edge is on the edge.
fn between([from, to]: [DVec2; 2], point: DVec2) -> bool {
    from.min(to).cmple(point).all() && from.max(to).cmpge(point).all()
}

impl Polygon {
    /// A polygon from its corners, clockwise or anticlockwise. The first may be repeated at the end.
    ///
    /// # Errors
    /// If the outline crosses or touches itself, encloses nothing, or has a corner outside the
    /// [`limits`](crate::limits).
    pub fn new<P: Point2>(corners: impl IntoIterator<Item = P>) -> Result<Self, PolygonError> {
        Self::from_loops([corners])
    }

    /// A polygon from several loops of corners, each in either direction. A loop inside another is
    /// a hole, a loop inside a hole is an island, and so on.
    ///
    /// # Errors
    /// As [`Polygon::new`], and if two loops cross or touch.
    pub fn from_loops<P: Point2>(
        loops: impl IntoIterator<Item = impl IntoIterator<Item = P>>,
    ) -> Result<Self, PolygonError> {
        let loops = loops.into_iter().map(|corners| corners.into_iter().map(P::to_dvec2).collect());
        Self::from_edges(loops::oriented_edges(loops.collect())?).ok_or(PolygonError::NoArea)
    }

    /// From closed loops with the inside on their left, unless they enclose nothing.
    pub(crate) fn from_edges(edges: Vec<[DVec2; 2]>) -> Option<Self> {
        let apex = edges.first()?[0];
        let (mut area, mut first, mut second) = (0.0, DVec2::ZERO, 0.0);
        for &[from, to] in &edges {
            let (a, b, part) = (from - apex, to - apex, exact::area(from, to, apex) / 2.0);
            area += part;
            first += (a + b) * part;
            second += (a.dot(a) + a.dot(b) + b.dot(b)) * part;
        }
        let offset = first / (3.0 * area);
        let inertia = second / 6.0 - area * offset.length_squared();
        (area > 0.0).then(|| Self {
            outline: Outline::new(edges),
            area,
            centroid: apex + offset,
            inertia,
        })
    }

    /// Every edge from start to end, with the inside on its left, in order round each loop.
    pub fn edges(&self) -> &[[DVec2; 2]] {
        &self.outline.edges
    }

    /// The least and the greatest corner of the bounding box.
    pub fn bounds(&self) -> [DVec2; 2] {
        self.outline.bounds.map(DVec3::truncate)
    }

    /// The enclosed area.
    pub fn area(&self) -> f64 {
        self.area
    }

    /// The length of all edges.
    pub fn perimeter(&self) -> f64 {
        self.edges().iter().map(|&[from, to]| from.distance(to)).sum()
    }

    /// The centre of the area.
    pub fn centroid(&self) -> DVec2 {
        self.centroid
    }

    /// The polar moment of inertia about the centroid, at unit density.
    pub fn inertia(&self) -> f64 {
        self.inertia
    }

    /// Whether the point is inside or on the outline. No rounding enters the answer.
    pub fn contains(&self, point: impl Point2) -> bool {
        self.outline.encloses(point.to_dvec2(), |_| true)
    }

    /// The distance to the outline: at most zero exactly where [`Polygon::contains`] holds.
    pub fn signed_distance(&self, point: impl Point2) -> f64 {
        self.outline.nearest(point.to_dvec2()).signed(self.contains(point))
    }

    /// The nearest point of the outline. Ties are settled as in [`Mesh::closest`](crate::Mesh::closest).
    pub fn closest(&self, point: impl Point2) -> EdgePoint {
        let nearest = self.outline.nearest(point.to_dvec2());
        let distance = nearest.signed(self.contains(point));
        let (foot, edge) = (nearest.foot.point, nearest.item);
        let normal_of = |edge: usize| {
            (self.edges()[edge][0] - self.edges()[edge][1]).perp().normalize_or_zero()
        };
        let rounding = Tolerance::new(self.outline.bounds).rounding;
        let normal = if nearest.distance <= rounding {
            let mut sum = DVec2::ZERO;
            self.outline.bvh.overlapping(padded([foot; 2], rounding), |other| {
                if nearest_on_edge(lifted(self.edges()[other]), foot).offset.length() <= rounding {
                    sum += normal_of(other);
                }
            });
            sum.normalize_or(normal_of(edge))
        } else if self.edges()[edge].contains(&foot.truncate()) {
            nearest.foot.offset.truncate().normalize() * distance.signum()
        } else {
            normal_of(edge)
        };
        EdgePoint { point: foot.truncate(), normal, edge, distance }
    }

    /// Calls `visit` with every edge whose bounding box meets the box `[min, max]`, in a fixed order.
    pub fn edges_near(&self, bounds: [DVec2; 2], mut visit: impl FnMut(usize)) {
        self.outline.bvh.overlapping(lifted(bounds), |edge| {
            if overlap(lifted(bounds), bounds_of(lifted(self.edges()[edge]))) {
                visit(edge);
            }
        });
    }
}
