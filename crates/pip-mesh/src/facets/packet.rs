//! Four triangles in single precision, to rule most of them out at once.

use glam::{DVec3, Vec3, Vec4};

use super::Ray;
use crate::bvh::{Bvh, Lanes, SLACK, WIDTH, dot};
use crate::triangle;

/// The triangles of one leaf, in the frame of the tree.
#[derive(Debug, Clone)]
pub(super) struct Packet {
    corners: [Lanes; 3],
    normal: Lanes,
    /// One over the squared length of each side.
    per_side: [Vec4; 3],
}

impl Packet {
    pub fn new(bvh: &Bvh, facets: [[DVec3; 3]; WIDTH]) -> Self {
        let lanes = |[a, b, c, d]: [Vec3; WIDTH]| {
            [
                Vec4::new(a.x, b.x, c.x, d.x),
                Vec4::new(a.y, b.y, c.y, d.y),
                Vec4::new(a.z, b.z, c.z, d.z),
            ]
        };
        let corner = |i: usize| lanes(std::array::from_fn(|lane| bvh.local(facets[lane][i])));
        let corners = [corner(0), corner(1), corner(2)];
        let per_side = |[from, to]: [Lanes; 2]| {
            dot(sub(to, from), sub(to, from)).max(Vec4::splat(1e-20)).recip()
        };
        Self {
            corners,
            per_side: triangle::sides(corners).map(per_side),
            normal: lanes(std::array::from_fn(|lane| triangle::normal(facets[lane]).as_vec3())),
        }
    }

    /// The squared distances of a point. They may be too low, but not too high by more than [`SLACK`].
    #[inline]
    pub fn squared_distances(&self, point: Lanes) -> Vec4 {
        let side = |from: Lanes, to: Lanes, per_side: Vec4| {
            let (edge, offset) = (sub(to, from), sub(point, from));
            let along = (dot(offset, edge) * per_side).clamp(Vec4::ZERO, Vec4::ONE);
            let gap = sub(offset, [edge[0] * along, edge[1] * along, edge[2] * along]);
            (dot(gap, gap), dot(cross(self.normal, edge), offset).cmpgt(Vec4::ZERO))
        };
        let [a, b, c] = self.corners;
        let [per_ab, per_bc, per_ca] = self.per_side;
        let (ab, bc, ca) = (side(a, b, per_ab), side(b, c, per_bc), side(c, a, per_ca));
        let to_sides = ab.0.min(bc.0).min(ca.0);
        let height = dot(self.normal, sub(point, a));
        Vec4::select(ab.1 & bc.1 & ca.1, to_sides.min(height * height), to_sides)
    }

    /// A bit for each triangle that the line of a ray through `point` may meet.
    #[inline]
    pub fn may_meet(&self, point: &Lanes, ray: Ray) -> u32 {
        let [u, v] = ray.across();
        let flat = |i: usize| (self.corners[i][u] - point[u], self.corners[i][v] - point[v]);
        let (a, b, c) = (flat(0), flat(1), flat(2));
        let area = |from: (Vec4, Vec4), to: (Vec4, Vec4)| from.0 * to.1 - from.1 * to.0;
        let (ab, bc, ca) = (area(a, b), area(b, c), area(c, a));
        let size = |corner: (Vec4, Vec4)| corner.0.abs().max(corner.1.abs());
        let error = (size(a).max(size(b)).max(size(c)) + SLACK) * SLACK;
        !(ab.min(bc).min(ca).cmplt(-error) & ab.max(bc).max(ca).cmpgt(error)).bitmask()
    }
}

#[inline]
fn sub(a: Lanes, b: Lanes) -> Lanes {
    [a[0] - b[0], a[1] - b[1], a[2] - b[2]]
}

#[inline]
fn cross(a: Lanes, b: Lanes) -> Lanes {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}
