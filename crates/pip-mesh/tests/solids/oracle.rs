//! Brute force in integers. Solids are unions of tetrahedra here, so no ray is ever cast.

pub type Point = [i128; 3];

fn sub(a: Point, b: Point) -> Point {
    [0, 1, 2].map(|i| a[i] - b[i])
}

fn dot(a: Point, b: Point) -> i128 {
    (0..3).map(|i| a[i] * b[i]).sum()
}

fn cross(a: Point, b: Point) -> Point {
    [(1, 2), (2, 0), (0, 1)].map(|(i, j)| a[i] * b[j] - a[j] * b[i])
}

fn normal([a, b, c]: [Point; 3]) -> Point {
    cross(sub(b, a), sub(c, a))
}

/// Positive in front of a facet.
fn height(facet: [Point; 3], point: Point) -> i128 {
    dot(normal(facet), sub(point, facet[0]))
}

#[derive(Debug, Clone, Copy)]
pub struct Tetrahedron {
    /// Anticlockwise from outside.
    pub facets: [[Point; 3]; 4],
}

impl Tetrahedron {
    /// Unless it is flat.
    pub fn new([a, b, c, d]: [Point; 4]) -> Option<Self> {
        let (b, c) = match height([a, b, c], d) {
            0 => return None,
            ..0 => (b, c),
            1.. => (c, b),
        };
        Some(Self { facets: [[a, b, c], [a, d, b], [b, d, c], [c, d, a]] })
    }

    pub fn contains(&self, point: Point) -> bool {
        self.facets.iter().all(|&facet| height(facet, point) <= 0)
    }

    pub fn volume(&self) -> f64 {
        -height(self.facets[0], self.facets[1][1]) as f64 / 6.0
    }
}

/// The distance from a facet. Every decision is exact; only the last quotient is rounded.
pub fn distance(facet: [Point; 3], point: Point) -> f64 {
    let length = |vector: Point| vector.iter().map(|&x| (x as f64).powi(2)).sum::<f64>().sqrt();
    let edges = [0, 1, 2].map(|i| (sub(facet[(i + 1) % 3], facet[i]), sub(point, facet[i])));
    if edges.iter().all(|&(edge, offset)| dot(normal(facet), cross(edge, offset)) > 0) {
        return height(facet, point).abs() as f64 / length(normal(facet));
    }
    let to_edge = |(edge, offset): (Point, Point)| match dot(edge, offset) {
        ..=0 => length(offset),
        along if along >= dot(edge, edge) => length(sub(offset, edge)),
        _ => length(cross(edge, offset)) / length(edge),
    };
    edges.into_iter().map(to_edge).fold(f64::INFINITY, f64::min)
}
