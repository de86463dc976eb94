//! A region of the plane bounded by straight edges.

use glam::DVec2;

use crate::{Point2, PolygonError};

/// A region of the plane bounded by straight edges.
#[derive(Debug, Clone)]
pub struct Polygon {
    edges: Vec<[DVec2; 2]>,
    bounds: [DVec2; 2],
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
    /// The outward unit normal: the query lies at `point + distance * normal`.
    pub normal: DVec2,
    /// Its edge, as an index into [`Polygon::edges`].
    pub edge: usize,
    /// The distance of the query, negative inside.
    pub distance: f64,
}

impl Polygon {
    /// A polygon from its corners, clockwise or anticlockwise.
    pub fn new<P: Point2>(corners: impl IntoIterator<Item = P>) -> Result<Self, PolygonError> {
        let p: Vec<_> = corners.into_iter().map(P::to_dvec2).collect();
        let edges: Vec<_> =
            (0..p.len()).map(|i| [p[i], p[(i + 1) % p.len()]]).filter(|[a, b]| a != b).collect();
        let reversed = edges.iter().rev().map(|&[a, b]| [b, a]).collect();
        Self::from_edges(edges).or_else(|| Self::from_edges(reversed)).ok_or(PolygonError::NoArea)
    }

    pub(crate) fn from_edges(edges: Vec<[DVec2; 2]>) -> Option<Self> {
        let empty = [DVec2::INFINITY, DVec2::NEG_INFINITY];
        let bounds = edges.iter().fold(empty, |[min, max], e| [min.min(e[0]), max.max(e[0])]);
        let apex = bounds[0].midpoint(bounds[1]);
        let (mut area, mut first, mut second) = (0.0, DVec2::ZERO, 0.0);
        for [a, b] in edges.iter().map(|edge| edge.map(|p| p - apex)) {
            let part = a.perp_dot(b) / 2.0;
            area += part;
            first += (a + b) * part;
            second += (a.dot(a) + a.dot(b) + b.dot(b)) * part;
        }
        let offset = first / (3.0 * area);
        let inertia = second / 6.0 - area * offset.length_squared();
        (area > 0.0).then_some(Self { edges, bounds, area, centroid: apex + offset, inertia })
    }

    /// Every edge from start to end, with the inside on its left.
    pub fn edges(&self) -> &[[DVec2; 2]] {
        &self.edges
    }
    /// The least and the greatest corner of the bounding box.
    pub fn bounds(&self) -> [DVec2; 2] {
        self.bounds
    }
    /// The enclosed area.
    pub fn area(&self) -> f64 {
        self.area
    }
    /// The length of all edges.
    pub fn perimeter(&self) -> f64 {
        self.edges.iter().map(|[a, b]| a.distance(*b)).sum()
    }
    /// The centre of the area.
    pub fn centroid(&self) -> DVec2 {
        self.centroid
    }
    /// The polar moment of inertia about the centroid, at unit density.
    pub fn inertia(&self) -> f64 {
        self.inertia
    }
    /// Whether the point is inside or on the outline.
    pub fn contains(&self, point: impl Point2) -> bool {
        self.signed_distance(point) <= 0.0
    }
    /// The distance to the outline, negative inside.
    pub fn signed_distance(&self, point: impl Point2) -> f64 {
        self.closest(point).distance
    }

    /// The nearest point of the outline.
    pub fn closest(&self, point: impl Point2) -> EdgePoint {
        let query = point.to_dvec2();
        let (mut best, mut point, mut edge, mut inside) = (f64::INFINITY, query, 0, false);
        for (i, &[a, b]) in self.edges.iter().enumerate() {
            let foot =
                a + (b - a) * ((query - a).dot(b - a) / a.distance_squared(b)).clamp(0.0, 1.0);
            if foot.distance_squared(query) < best {
                (best, point, edge) = (foot.distance_squared(query), foot, i);
            }
            inside ^= (a.y > query.y) != (b.y > query.y)
                && ((b - a).perp_dot(query - a) > 0.0) == (b.y > a.y);
        }
        let distance = if inside { -best.sqrt() } else { best.sqrt() };
        let [a, b] = self.edges[edge];
        let normal = if best > 1e-20 * self.area {
            (query - point) / distance
        } else {
            (a - b).perp().normalize()
        };
        EdgePoint { point, normal, edge, distance }
    }
}
