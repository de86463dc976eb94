//! The exact winding number, from the facets that a ray crosses.

use glam::{DVec2, DVec3};

use super::Facets;
use crate::bvh::{WIDTH, bounds_of, overlap, splat};
use crate::exact;

/// One of the six directions along the axes.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Ray {
    axis: usize,
    forward: bool,
}

/// What a ray found.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Winding {
    /// Facets crossed from behind, less those crossed from the front.
    pub number: i32,
    /// Whether the point lies exactly on a facet, which leaves the number undefined.
    pub touches: bool,
    /// How many facets were looked at.
    pub work: usize,
}

enum Meeting {
    Miss,
    Touch,
    FromBehind,
    FromFront,
}

impl Ray {
    /// The direction in which a point leaves a box soonest.
    #[inline]
    pub fn out_of([min, max]: [DVec3; 2], point: DVec3) -> Self {
        let (back, ahead) = (point - min, max - point);
        let axis = back.min(ahead).min_position();
        Self { axis, forward: ahead.cmplt(back).bitmask() >> axis & 1 == 1 }
    }

    pub fn direction(self) -> DVec3 {
        DVec3::AXES[self.axis] * if self.forward { 1.0 } else { -1.0 }
    }

    /// The other two axes, in right-handed order.
    #[inline]
    pub(super) fn across(self) -> [usize; 2] {
        [[1, 2], [2, 0], [0, 1]][self.axis]
    }

    /// A facet and a point as seen along the ray, with the side of each edge that the point is on.
    #[inline]
    fn view(self, facet: &[DVec3; 3], point: DVec3) -> ([DVec2; 3], DVec3) {
        let [u, v] = self.across();
        let flat = |point: &DVec3| DVec2::new(point.as_ref()[u], point.as_ref()[v]);
        let (a, b, c, p) = (flat(&facet[0]), flat(&facet[1]), flat(&facet[2]), flat(&point));
        ([a, b, c], DVec3::new(exact::area(a, b, p), exact::area(b, c, p), exact::area(c, a, p)))
    }

    #[inline]
    fn meet(self, facet: [DVec3; 3], point: DVec3) -> Meeting {
        let (flat, sides) = self.view(&facet, point);
        if disagree(sides) {
            return Meeting::Miss;
        }
        if sides == DVec3::ZERO {
            // The ray runs in the plane of the facet.
            let within = |axis| !disagree(Self { axis, ..self }.view(&facet, point).1);
            let touches =
                overlap(bounds_of(facet), [point; 2]) && self.across().into_iter().all(within);
            return if touches { Meeting::Touch } else { Meeting::Miss };
        }
        let depth = exact::volume(facet, point);
        if depth == 0.0 {
            return Meeting::Touch;
        }
        let (anticlockwise, behind) = (sides.max_element() > 0.0, depth > 0.0);
        // A ray through an edge or a vertex is moved by (ε, ε²), the same for every facet.
        let stays = |i: usize| {
            let edge = flat[(i + 1) % 3] - flat[i];
            anticlockwise == if edge.y == 0.0 { edge.x > 0.0 } else { edge.y < 0.0 }
        };
        let ahead = (anticlockwise == behind) == self.forward;
        match (ahead && (0..3).all(|i| sides[i] != 0.0 || stays(i)), behind) {
            (false, _) => Meeting::Miss,
            (true, true) => Meeting::FromBehind,
            (true, false) => Meeting::FromFront,
        }
    }
}

#[inline]
fn disagree(sides: DVec3) -> bool {
    sides.min_element() < 0.0 && sides.max_element() > 0.0
}

impl Facets {
    /// The winding of the facets that `counts` accepts round a point, by the shortest ray.
    #[inline]
    pub fn winding(&self, point: DVec3, counts: impl Fn(usize) -> bool) -> Winding {
        let mut winding = Winding::default();
        if !overlap(self.bounds, [point; 2]) {
            return winding;
        }
        let (ray, local) = (Ray::out_of(self.bounds, point), self.bvh.local(point));
        let end = local + ray.direction().as_vec3() * 4.0;
        let lanes = splat(local);
        self.bvh.overlapping_leaves([local.min(end), local.max(end)], |leaf| {
            winding.work += WIDTH;
            let candidates = self.packets[leaf].may_meet(&lanes, ray);
            for facet in self.bvh.leaves()[leaf].select(candidates).filter(|&facet| counts(facet)) {
                match ray.meet(self.corners(facet), point) {
                    Meeting::Miss => {}
                    Meeting::Touch => winding.touches = true,
                    Meeting::FromBehind => winding.number += 1,
                    Meeting::FromFront => winding.number -= 1,
                }
            }
        });
        winding
    }
}
