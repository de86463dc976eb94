//! The cross-section of a mesh.

use glam::DVec3;

use crate::{Mesh, Polygon, PolygonError};

impl Mesh {
    /// The cross-section in the plane at height `z`.
    pub fn cut(&self, z: f64) -> Result<Polygon, PolygonError> {
        let crossing =
            |low: DVec3, high: DVec3| low.lerp(high, (z - low.z) / (high.z - low.z)).truncate();
        let edges = (0..self.triangles().len()).filter_map(|facet| {
            let [a, b, c] = self.corners(facet);
            let sides = [(a, b), (b, c), (c, a)];
            let down = sides.iter().find(|(from, to)| from.z > z && to.z <= z)?;
            let up = sides.iter().find(|(from, to)| from.z <= z && to.z > z)?;
            Some([crossing(down.1, down.0), crossing(up.0, up.1)])
        });
        Polygon::from_edges(edges.filter(|[a, b]| a != b).collect())
            .ok_or(PolygonError::EmptyCut(z))
    }
}
