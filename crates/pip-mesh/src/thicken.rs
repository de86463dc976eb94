//! Giving an open surface or a line a thickness, so that it is a solid.

use std::collections::HashMap;

use glam::{DMat3, DVec2, DVec3};

use crate::triangle::sides;
use crate::{Mesh, MeshError, Point2, Polygon, PolygonError, Surface};

/// Keeps the offset of a vertex finite where its facets are parallel, or fold back on each other.
const PULL: f64 = 1e-6;

impl Surface {
    /// The solid that reaches half of `thickness` to either side, with mitred creases and square rims.
    /// Where more than two facets share an edge, the solids of the branches are united.
    ///
    /// # Errors
    /// If the surface has only one side, or the thickness is 0.
    pub fn thickened(&self, thickness: f64) -> Result<Mesh, MeshError> {
        let (patches, mut solid) = (&self.patches, Vec::new());
        let (vertices, triangles) = (&patches.facets.vertices, &patches.facets.triangles);
        for patch in 0..patches.groups.len() {
            let members = || patches.groups.members(patch).iter().map(|&facet| facet as usize);
            let mut mitres: HashMap<u32, Mitre> = HashMap::new();
            for facet in members() {
                let [a, b, c] = patches.facets.corners(facet);
                let area = (b - a).cross(c - a);
                triangles[facet]
                    .iter()
                    .for_each(|&vertex| mitres.entry(vertex).or_default().add(area));
            }
            let faces = |vertex: u32| {
                let offset = 0.5 * thickness * mitres[&vertex].offset();
                [vertices[vertex as usize] + offset, vertices[vertex as usize] - offset]
            };
            for facet in members() {
                let [a, b, c] = triangles[facet].map(faces);
                solid.extend([[a[0], b[0], c[0]], [a[1], c[1], b[1]]]);
                for (side, ends) in sides(triangles[facet]).into_iter().enumerate() {
                    match patches.edges.across(facet, side) {
                        None => {
                            let [from, to] = ends.map(faces);
                            solid.extend([[from[0], from[1], to[1]], [from[0], to[1], to[0]]]);
                        }
                        Some(other) if sides(triangles[other]).contains(&ends) => {
                            return Err(MeshError::OneSided(vertices[ends[0] as usize]));
                        }
                        Some(_) => (),
                    }
                }
            }
        }
        Mesh::from_triangles(solid)
    }
}

impl Polygon {
    /// The strip that reaches half of `thickness` to either side of the line through `points`, with
    /// mitred bends and square ends. A line that ends where it began makes a ring.
    ///
    /// # Errors
    /// If the strip crosses or touches itself, or has no area.
    pub fn along<P: Point2>(
        points: impl IntoIterator<Item = P>,
        thickness: f64,
    ) -> Result<Self, PolygonError> {
        let mut points: Vec<DVec2> = points.into_iter().map(P::to_dvec2).collect();
        points.dedup();
        let mut mitres = vec![Mitre::default(); points.len()];
        for (start, [from, to]) in points.array_windows().enumerate() {
            let normal = (*to - *from).perp().normalize_or_zero().extend(0.0);
            mitres[start..start + 2].iter_mut().for_each(|mitre| mitre.add(normal));
        }
        let is_ring = points.len() > 3 && points.first() == points.last();
        if is_ring {
            points.pop();
            let last = mitres[points.len()].normals;
            mitres[0].add(last);
        }
        let side = |sign: f64| {
            points.iter().zip(&mitres).map(move |(point, mitre)| {
                point + 0.5 * sign * thickness * mitre.offset().truncate()
            })
        };
        match is_ring {
            true => Self::from_loops([side(1.0), side(-1.0)]),
            false => Self::new(side(1.0).chain(side(-1.0).rev())),
        }
    }
}

/// The facets at a vertex, weighted by their areas.
#[derive(Clone, Copy)]
struct Mitre {
    normals: DVec3,
    squares: DMat3,
}

impl Default for Mitre {
    fn default() -> Self {
        Self { normals: DVec3::ZERO, squares: DMat3::ZERO }
    }
}

impl Mitre {
    fn add(&mut self, area: DVec3) {
        let normal = area.normalize_or_zero();
        self.normals += area;
        self.squares += DMat3::from_cols(area * normal.x, area * normal.y, area * normal.z);
    }

    /// The step that comes nearest to lying a unit above every facet.
    fn offset(&self) -> DVec3 {
        let total = self.squares.diagonal().element_sum().max(f64::MIN_POSITIVE);
        let (squares, normals) = (self.squares / total, self.normals / total);
        let inverse = (squares + DMat3::IDENTITY * PULL).inverse();
        // Each round takes the pull's bias down by as much again.
        (0..3).fold(DVec3::ZERO, |offset, _| offset + inverse * (normals - squares * offset))
    }
}
