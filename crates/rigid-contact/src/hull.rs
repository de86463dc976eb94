//! A faceted surface, with the corners and edges that can touch something first.

use std::collections::BTreeMap;

use glam::DVec3;
use rigid::{Geometry, Shape};

use crate::tree::{Bounds, Tree};

/// Neighbouring facets are flat if the sine of the angle between them is below this.
const FLAT: f64 = 1e-9;
/// A corner or edge still leads if its sides slope forward by up to this sine. It may then take
/// over from its neighbour within one move.
const LEAN: f64 = 0.2;

/// A convex corner.
#[derive(Debug)]
pub(crate) struct Tip {
    pub point: DVec3,
    pub outward: DVec3,
    /// Unit vectors along the edges that leave it.
    sides: Vec<DVec3>,
}

/// A convex edge of a 3D shape.
#[derive(Debug)]
pub(crate) struct Ridge {
    pub ends: [DVec3; 2],
    pub outward: DVec3,
    /// Unit vectors into its two facets, at right angles to it.
    sides: [DVec3; 2],
}

/// A triangle, or in 2D a segment whose end is repeated.
#[derive(Debug)]
pub(crate) struct Facet {
    pub corners: [DVec3; 3],
    pub normal: DVec3,
    /// Each tip and ridge is listed by just one of the facets that it belongs to.
    pub tips: Vec<usize>,
    pub ridges: Vec<usize>,
}

/// The surface in the shape's own frame.
#[derive(Debug)]
pub(crate) struct Hull {
    pub facets: Vec<Facet>,
    pub tips: Vec<Tip>,
    pub ridges: Vec<Ridge>,
    /// Over the facets.
    pub tree: Tree,
}

fn leads(outward: DVec3, sides: &[DVec3], direction: DVec3) -> bool {
    outward.dot(direction) > 0.0 && sides.iter().all(|side| side.dot(direction) <= LEAN)
}

impl Tip {
    /// Whether this is about the foremost point of its neighbourhood along `direction`.
    pub fn leads(&self, direction: DVec3) -> bool {
        leads(self.outward, &self.sides, direction)
    }
}

impl Ridge {
    /// Whether this is about the foremost line of its neighbourhood along `direction`.
    pub fn leads(&self, direction: DVec3) -> bool {
        leads(self.outward, &self.sides, direction)
    }
}

impl Facet {
    fn new(corners: [DVec3; 3], normal: DVec3) -> Option<Self> {
        Some(Self {
            corners,
            normal: normal.try_normalize()?,
            tips: Vec::new(),
            ridges: Vec::new(),
        })
    }

    pub fn edges(&self) -> impl Iterator<Item = [DVec3; 2]> {
        let [a, b, c] = self.corners;
        [[a, b], [b, c], [c, a]].into_iter().take(if b == c { 1 } else { 3 })
    }

    /// Whether `point` is straight above or below the facet, its border included.
    pub fn covers(&self, point: DVec3) -> bool {
        // Without the allowance, round-off could let a point slip between two facets.
        const ALLOWANCE: f64 = 1e-9;
        let [a, b, c] = self.corners;
        if b == c {
            let along = (point - a).dot(b - a) / a.distance_squared(b);
            return (-ALLOWANCE..=1.0 + ALLOWANCE).contains(&along);
        }
        self.edges().all(|[from, to]| {
            (to - from).cross(point - from).dot(self.normal)
                >= -ALLOWANCE * from.distance_squared(to)
        })
    }

    /// The nearest point. If that is on the border, also the direction of its edge, or zero at a
    /// corner.
    pub fn closest(&self, point: DVec3) -> (DVec3, Option<DVec3>) {
        if self.covers(point) {
            return (point - (point - self.corners[0]).dot(self.normal) * self.normal, None);
        }
        let on_edge = |[from, to]: [DVec3; 2]| {
            let share = (point - from).dot(to - from) / from.distance_squared(to);
            let axis =
                if (0.0..=1.0).contains(&share) { (to - from).normalize() } else { DVec3::ZERO };
            (from.lerp(to, share.clamp(0.0, 1.0)), Some(axis))
        };
        let nearest = self
            .edges()
            .map(on_edge)
            .min_by(|a, b| a.0.distance_squared(point).total_cmp(&b.0.distance_squared(point)));
        nearest.unwrap_or((self.corners[0], None))
    }

    fn bounds(&self) -> Bounds {
        let [a, b, c] = self.corners;
        Bounds::new([a.min(b).min(c), a.max(b).max(c)])
    }
}

/// A point's bits, by which facets find their neighbours.
fn key(point: DVec3) -> [u64; 3] {
    (point + 0.0).to_array().map(f64::to_bits)
}

impl Hull {
    pub fn new(shape: &Shape) -> Self {
        let triangle = |[a, b, c]: [DVec3; 3]| Facet::new([a, b, c], (b - a).cross(c - a));
        let facets: Vec<_> = if let Geometry::Mesh(mesh) = shape.geometry() {
            (0..mesh.triangles().len()).filter_map(|facet| triangle(mesh.corners(facet))).collect()
        } else {
            let whole = shape.tessellate(f64::INFINITY);
            let vertex = |index: u32| whole.vertices[index as usize];
            let segment = |[a, b]: [DVec3; 2]| Facet::new([a, b, b], (b - a).cross(DVec3::Z));
            let segments = whole.segments.iter().filter_map(|ends| segment(ends.map(vertex)));
            segments
                .chain(whole.triangles.iter().filter_map(|corners| triangle(corners.map(vertex))))
                .collect()
        };
        let tree = Tree::new(&facets.iter().map(Facet::bounds).collect::<Vec<_>>());
        let mut hull = Self { facets, tips: Vec::new(), ridges: Vec::new(), tree };
        hull.find_tips();
        if shape.dimensions() == 3 {
            hull.find_ridges();
        }
        hull
    }

    fn find_tips(&mut self) {
        let mut corners = BTreeMap::new();
        for (index, facet) in self.facets.iter().enumerate() {
            let [a, b, c] = facet.corners;
            let fans = if b == c {
                &[[a, b, b], [b, a, a]][..]
            } else {
                &[[a, b, c], [b, c, a], [c, a, b]]
            };
            for &[point, next, previous] in fans {
                let blank = || (index, Tip { point, outward: DVec3::ZERO, sides: Vec::new() });
                let (_, tip) = corners.entry(key(point)).or_insert_with(blank);
                let sides = [next, previous].map(|end| (end - point).normalize());
                tip.outward +=
                    facet.normal * if b == c { 1.0 } else { sides[0].angle_between(sides[1]) };
                tip.sides.push(sides[0]);
            }
        }
        for (facet, mut tip) in corners.into_values() {
            tip.outward = tip.outward.normalize_or_zero();
            if tip.sides.iter().any(|side| side.dot(tip.outward) < -FLAT) {
                self.facets[facet].tips.push(self.tips.len());
                self.tips.push(tip);
            }
        }
    }

    fn find_ridges(&mut self) {
        let mut halves = Vec::new();
        for (index, facet) in self.facets.iter().enumerate() {
            for [from, to] in facet.edges() {
                let side = facet.normal.cross(to - from).normalize();
                let half = Ridge { ends: [from, to], outward: facet.normal, sides: [side; 2] };
                halves.push(([key(from).min(key(to)), key(from).max(key(to))], index, half));
            }
        }
        halves.sort_by_key(|half| half.0);
        for edge in halves.chunk_by(|a, b| a.0 == b.0) {
            let mut add = |facet: usize, ridge| {
                self.facets[facet].ridges.push(self.ridges.len());
                self.ridges.push(ridge);
            };
            match edge {
                [(_, facet, a), (_, _, b)] if a.outward.dot(b.sides[0]) < -FLAT => {
                    let outward = (a.outward + b.outward).normalize_or_zero();
                    add(*facet, Ridge { ends: a.ends, outward, sides: [a.sides[0], b.sides[0]] });
                }
                [_, _] => {}
                // At a crack or a junction of several sheets, each facet stands for itself.
                _ => edge.iter().for_each(|(_, facet, half)| add(*facet, Ridge { ..*half })),
            }
        }
    }
}
