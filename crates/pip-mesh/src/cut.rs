//! The cross-section of a mesh.

use glam::{DVec2, DVec3};

use crate::bvh::{Bvh, bounds_of};
use crate::triangle::sides;
use crate::{Mesh, Polygon, PolygonError};

impl Mesh {
    /// The cross-section at height `z`. Where the plane holds a face, it is the section just above.
    ///
    /// # Errors
    /// If the plane does not pass through the solid.
    pub fn cut(&self, z: f64) -> Result<Polygon, PolygonError> {
        let level = self.level_clear_of_seams(z);
        let crossing = |low: DVec3, high: DVec3| {
            (low + (high - low) * ((level - low.z) / (high.z - low.z))).truncate() + 0.0
        };
        let mut edges = Vec::new();
        self.facets_near(self.bounds().map(|corner| corner.with_z(level)), |facet| {
            let sides = sides(self.corners(facet));
            let down = sides.iter().find(|[from, to]| from.z > level && to.z <= level);
            let up = sides.iter().find(|[from, to]| from.z <= level && to.z > level);
            if let (Some(down), Some(up)) = (down, up) {
                edges.push([crossing(down[1], down[0]), crossing(up[0], up[1])]);
            }
        });
        Polygon::from_edges(chained(&without_slits(edges))).ok_or(PolygonError::EmptyCut(z))
    }

    /// Trimmed facets meet only to within a hairline, so a plane along a seam could slip between them.
    fn level_clear_of_seams(&self, z: f64) -> f64 {
        let Some(wall) = &self.trimmed else { return z };
        let hairline = self.shells.tolerance.contact;
        let on_seam =
            |level: f64| wall.vertices.iter().any(|vertex| (vertex.z - level).abs() < hairline);
        (0..8)
            .map(|step| z + f64::from(step) * hairline)
            .find(|&level| !on_seam(level))
            .unwrap_or(z)
    }
}

/// Drops edges of no length, and the opposed pairs that a ridge or a groove in the plane leaves.
fn without_slits(mut edges: Vec<[DVec2; 2]>) -> Vec<[DVec2; 2]> {
    let bits = |edge: &[DVec2; 2]| edge.map(|end| end.to_array().map(f64::to_bits));
    edges.sort_unstable_by_key(bits);
    let opposed =
        |[from, to]: [DVec2; 2]| edges.binary_search_by_key(&bits(&[to, from]), bits).is_ok();
    edges.iter().copied().filter(|&edge| !opposed(edge)).collect()
}

/// Puts edges in order round their loops, each ending exactly where the next starts.
fn chained(edges: &[[DVec2; 2]]) -> Vec<[DVec2; 2]> {
    let starts = || edges.iter().map(|edge| edge[0].extend(0.0));
    let bvh = Bvh::new(bounds_of(starts()), starts().map(|start| [start; 2]));
    let (mut reached, mut chain) = (vec![false; edges.len()], Vec::new());
    for first in 0..edges.len() {
        let mut edge = first;
        while !reached[first] {
            let [start, end] = edges[edge];
            let (mut least, mut next) = (f64::INFINITY, first);
            bvh.nearest(end.extend(0.0), |other| {
                let gap = edges[other][0].distance(end);
                if !reached[other] && gap < least {
                    (least, next) = (gap, other);
                }
                least
            });
            chain.extend((start != edges[next][0]).then_some([start, edges[next][0]]));
            (reached[next], edge) = (true, next);
        }
    }
    chain
}
