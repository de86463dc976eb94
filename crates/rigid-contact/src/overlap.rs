//! How deep bodies lie in each other.

use std::sync::Arc;

use glam::DVec3;
use rigid::Body;

use crate::{
    Obstacle,
    broad::candidates,
    collider::Collider,
    domain::Domain,
    narrow::{Placed, between_bodies},
    tree::Bounds,
};

/// Depths below this share of the size are round-off: the bodies only touch.
const TOUCHING: f64 = 1e-9;
/// An edge is probed in steps of at least this share of the size, and at most `MOST_PROBES` times.
const PROBE_STEP: f64 = 0.1;
const MOST_PROBES: f64 = 1000.0;

/// A body that reaches into another or through a wall.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Overlap {
    /// Index of the body; of two bodies, the lower.
    pub body: usize,
    /// What it reaches into.
    pub obstacle: Obstacle,
    /// How far. It is exact for walls and for pairs with a ball, and else the deepest point found.
    pub depth: f64,
    /// The smaller size of the two, to compare `depth` with: a ball's diameter, a cube's side,
    /// and in general twice the number of dimensions times volume over surface area.
    pub size: f64,
}

pub(crate) fn overlaps(
    bodies: &[Body],
    colliders: &[Arc<Collider>],
    domain: &Domain,
) -> Vec<Overlap> {
    let placed =
        |index: usize, shift| Placed { body: &bodies[index], collider: &colliders[index], shift };
    let mut found = Vec::new();
    for candidate in candidates(bodies, domain, &vec![0.0; bodies.len()], |_| true) {
        let first = placed(candidate.body, DVec3::ZERO);
        let (depth, size) = match candidate.obstacle {
            Obstacle::Wall { axis, end } => {
                (-domain.wall(axis, end).gap(first.body.tight_bounds()[end]), first.collider.size)
            }
            Obstacle::Body(other) => {
                let size = first.collider.size.min(colliders[other].size);
                (depth(first, placed(other, candidate.shift), size), size)
            }
        };
        if depth > TOUCHING * size {
            found.push(Overlap { body: candidate.body, obstacle: candidate.obstacle, depth, size });
        }
    }
    found.sort_by(|a, b| {
        b.depth.total_cmp(&a.depth).then((a.body, a.obstacle).cmp(&(b.body, b.obstacle)))
    });
    found
}

fn depth(first: Placed, second: Placed, size: f64) -> f64 {
    match (first.collider.ball(), second.collider.ball()) {
        (Some(radius), _) => radius - second.signed_distance(first.center()),
        (_, Some(radius)) => radius - first.signed_distance(second.center()),
        _ => {
            let mut contact_points = Vec::new();
            between_bodies(first, second, 0.01 * size, &mut contact_points);
            let in_both = |point| {
                [first, second].iter().all(|body| body.signed_distance(point) <= TOUCHING * size)
            };
            let at_spots = contact_points
                .iter()
                .filter(|contact_point| in_both(contact_point.point))
                .map(|contact_point| -contact_point.gap);
            at_spots.fold(probe(first, second, size).max(probe(second, first, size)), f64::max)
        }
    }
}

/// The greatest depth in `host` found along `guest`'s edges and under its facets. Unlike contact points,
/// this also sees bodies that cross, enclose each other or coincide.
fn probe(guest: Placed, host: Placed, size: f64) -> f64 {
    let (hull, frame) = (guest.collider.hull(), guest.frame());
    let region = Bounds::new(host.body.bounds()).shifted(host.shift);
    let near = |bounds: &Bounds| {
        let around = bounds.mapped(&frame);
        around.meets(&region)
            && host.signed_distance(around.middle) <= bounds.half.length() + TOUCHING * size
    };
    let mut deepest = 0.0_f64;
    hull.tree.search(near, |facet| {
        let facet = &hull.facets[facet];
        let mut perimeter = 0.0;
        let mut middle = DVec3::ZERO;
        for [from, to] in facet.edges().map(|ends| ends.map(|end| frame.transform_point3(end))) {
            let length = from.distance(to);
            let mut share = 0.0;
            while share < 1.0 {
                let distance = host.signed_distance(from.lerp(to, share));
                deepest = deepest.max(-distance);
                share += (distance.max(PROBE_STEP * size) / length).max(MOST_PROBES.recip());
            }
            perimeter += length;
            middle += length * from.midpoint(to);
        }
        let under = middle / perimeter - PROBE_STEP * size * (frame.matrix3 * facet.normal);
        let depths = [guest, host].map(|body| -body.signed_distance(under));
        deepest = deepest.max(2.0 * depths[0].min(depths[1]));
    });
    deepest
}
