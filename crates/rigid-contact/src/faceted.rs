//! Spots between two faceted surfaces: a tip over a facet, or two ridges that cross.

use glam::{DAffine3, DVec3};

use crate::{
    hull::{Facet, Ridge, Tip},
    narrow::{ContactPoint, Feature, Placed},
};

/// A tip or ridge is moved this share of the size into its own body before it is asked whether it
/// is over a facet. So stacked boxes hold each other, and a box slides over a seam without a jolt.
const INSET: f64 = 2e-3;
/// Features that have passed each other by more than this share of the size are unrelated.
const DEEPEST: f64 = 0.05;
/// Ridges at a smaller angle than this have no common normal. Their tips make the contact.
const PARALLEL: f64 = 1e-4;

/// One body's features as seen from the frame of the other's shape.
struct View<'a> {
    guest: Placed<'a>,
    host: Placed<'a>,
    to_host: DAffine3,
    range: f64,
    size: f64,
}

/// Adds the contact points whose gap is within `range`.
pub(crate) fn between_hulls(
    first: Placed,
    second: Placed,
    range: f64,
    contact_points: &mut Vec<ContactPoint>,
) {
    let (forward, backward) = (View::new(first, second, range), View::new(second, first, range));
    let (ours, theirs) = (first.collider.hull(), second.collider.hull());
    let margin = range + INSET * forward.size;
    ours.tree.search_pairs(
        &theirs.tree,
        |a, b| {
            a.mapped(&forward.to_host).grown(margin).meets(b)
                && b.mapped(&backward.to_host).grown(margin).meets(a)
        },
        |i, j| {
            let (our_facet, their_facet) = (&ours.facets[i], &theirs.facets[j]);
            let name = |kind, a: usize, b: usize| [kind, a as u32, b as u32];
            for &tip in &our_facet.tips {
                contact_points.extend(forward.tip_on_facet(
                    &ours.tips[tip],
                    their_facet,
                    name(0, tip, j),
                ));
            }
            for &tip in &their_facet.tips {
                let contact_point =
                    backward.tip_on_facet(&theirs.tips[tip], our_facet, name(1, i, tip));
                contact_points.extend(contact_point.map(ContactPoint::reversed));
            }
            for &a in &our_facet.ridges {
                for &b in &their_facet.ridges {
                    contact_points.extend(forward.crossing(
                        &ours.ridges[a],
                        &theirs.ridges[b],
                        name(2, a, b),
                    ));
                }
            }
        },
    );
}

impl<'a> View<'a> {
    fn new(guest: Placed<'a>, host: Placed<'a>, range: f64) -> Self {
        let size = guest.collider.size.min(host.collider.size);
        Self { guest, host, to_host: host.frame().inverse() * guest.frame(), range, size }
    }

    fn tip_on_facet(&self, tip: &Tip, facet: &Facet, feature: Feature) -> Option<ContactPoint> {
        let point = self.to_host.transform_point3(tip.point);
        let gap = (point - facet.corners[0]).dot(facet.normal);
        let faces = self.in_range(gap)
            && tip.leads(self.to_guest(-facet.normal))
            && facet.covers(point - self.to_host.matrix3 * self.inset(tip.outward));
        faces.then(|| self.contact_point(point, -facet.normal, gap, feature))?
    }

    fn crossing(&self, ours: &Ridge, theirs: &Ridge, feature: Feature) -> Option<ContactPoint> {
        let along = self.to_host.matrix3 * (ours.ends[1] - ours.ends[0]);
        let their_along = theirs.ends[1] - theirs.ends[0];
        let across = along.cross(their_along);
        let squared = across.length_squared();
        if squared <= PARALLEL * PARALLEL * along.length_squared() * their_along.length_squared() {
            return None;
        }
        let normal = across * (-across.dot(theirs.outward).signum() / squared.sqrt());
        if !(theirs.leads(-normal) && ours.leads(self.to_guest(normal))) {
            return None;
        }
        let start = self.to_host.transform_point3(ours.ends[0]);
        let offset = theirs.ends[0] - start;
        let gap = offset.dot(normal);
        // How far along each ridge their lines pass closest.
        let shares = |offset: DVec3| {
            [their_along, along].map(|other| offset.cross(other).dot(across) / squared)
        };
        let inset =
            offset - self.inset(theirs.outward) + self.to_host.matrix3 * self.inset(ours.outward);
        let within = |share: &f64| (-1e-9..=1.0 + 1e-9).contains(share);
        if !(self.in_range(gap) && shares(inset).iter().all(within)) {
            return None;
        }
        let [share, their_share] = shares(offset).map(|share| share.clamp(0.0, 1.0));
        let middle = (start + share * along).midpoint(theirs.ends[0] + their_share * their_along);
        self.contact_point(middle - gap / 2.0 * normal, normal, gap, feature)
    }

    fn in_range(&self, gap: f64) -> bool {
        (-(DEEPEST * self.size).max(2.0 * self.range)..=self.range).contains(&gap)
    }

    fn inset(&self, outward: DVec3) -> DVec3 {
        INSET * self.size * outward
    }

    fn to_guest(&self, direction: DVec3) -> DVec3 {
        self.to_host.matrix3.transpose() * direction
    }

    /// The contact point at the guest's `point`, unless that is merely behind a far side of the host.
    fn contact_point(
        &self,
        point: DVec3,
        normal: DVec3,
        gap: f64,
        feature: Feature,
    ) -> Option<ContactPoint> {
        let (frame, inset) = (self.host.frame(), INSET * self.size);
        let contact_point = ContactPoint::ahead_of(
            frame.transform_point3(point),
            frame.matrix3 * normal,
            gap,
            feature,
        );
        if gap < -inset {
            let half = gap / 2.0 * contact_point.normal;
            let depth = |body: Placed, point| {
                Some(-body.signed_distance(point)).filter(|depth| *depth >= -inset)
            };
            let deepest = depth(self.host, contact_point.point - half)?
                .max(depth(self.guest, contact_point.point + half)?);
            if -gap > 2.0 * (self.range + deepest) {
                return None;
            }
        }
        Some(contact_point)
    }
}
