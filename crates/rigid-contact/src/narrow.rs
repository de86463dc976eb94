//! The narrow phase: where two true surfaces are close, and by how much.

use glam::{DAffine3, DVec3};
use rigid::{Body, SurfacePoint};

use crate::{collider::Collider, domain::Wall, faceted, tree::Bounds};

/// Surfaces at a smaller angle than this to the way that they slide are parallel to it.
const LEAST_SLANT: f64 = 1e-3;

/// Names a contact point of a pair from one step to the next.
pub(crate) type Feature = [u32; 3];

/// A place where two surfaces face each other.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ContactPoint {
    /// Halfway between the surfaces.
    pub point: DVec3,
    /// From the first surface to the second.
    pub normal: DVec3,
    /// Negative where they overlap.
    pub gap: f64,
    pub feature: Feature,
    pub bend: Option<Bend>,
}

/// A ball that faces another ball, a corner or an edge, and so may pass it by.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bend {
    /// From the ball's centre to the other centre, the corner or the edge.
    pub distance: f64,
    /// The unit direction of the edge; else zero.
    pub axis: DVec3,
}

impl Bend {
    /// Whether straight motion at the relative `velocity` closes the distance along `normal` by
    /// less than `room`, however long it lasts.
    pub fn passes(&self, velocity: DVec3, normal: DVec3, room: f64) -> bool {
        let speed_squared = velocity.reject_from_normalized(self.axis).length_squared();
        let fall = room * (2.0 * self.distance - room);
        (velocity.dot(normal) * self.distance).powi(2) < fall * speed_squared
    }
}

impl ContactPoint {
    /// The contact point whose first surface is at `point`.
    pub fn ahead_of(point: DVec3, normal: DVec3, gap: f64, feature: Feature) -> Self {
        Self { point: point + gap / 2.0 * normal, normal, gap, feature, bend: None }
    }

    /// The same point for bodies that can only slide along x; `None` if they slide past it.
    pub fn along_x(self) -> Option<Self> {
        let (slant, normal) = (self.normal.x.abs(), self.normal.x.signum() * DVec3::X);
        (slant > LEAST_SLANT).then(|| Self { normal, gap: self.gap / slant, bend: None, ..self })
    }

    pub fn reversed(self) -> Self {
        Self { normal: -self.normal, ..self }
    }
}

/// A body or one of its periodic images.
#[derive(Clone, Copy)]
pub(crate) struct Placed<'a> {
    pub body: &'a Body,
    pub collider: &'a Collider,
    pub shift: DVec3,
}

impl Placed<'_> {
    #[inline]
    pub fn center(&self) -> DVec3 {
        self.body.center() + self.shift
    }

    /// From the shape's frame to the world's.
    pub fn frame(&self) -> DAffine3 {
        DAffine3::from_mat3_translation(
            self.body.rotation(),
            self.body.to_world(DVec3::ZERO) + self.shift,
        )
    }

    pub fn signed_distance(&self, point: DVec3) -> f64 {
        self.body.signed_distance(point - self.shift)
    }
}

/// Adds the contact points between two bodies whose gap is within `range`, and maybe others.
/// Returns how far the bodies can close before they touch at a contact point that was not added.
#[inline]
pub(crate) fn between_bodies(
    first: Placed,
    second: Placed,
    range: f64,
    contact_points: &mut Vec<ContactPoint>,
) -> f64 {
    match (first.collider.ball(), second.collider.ball()) {
        (Some(radius), Some(other_radius)) => {
            let line = second.center() - first.center();
            let distance = line.length();
            let normal = if distance > 0.0 { line / distance } else { DVec3::X };
            let gap = distance - (radius + other_radius);
            let contact_point =
                ContactPoint::ahead_of(first.center() + radius * normal, normal, gap, [0; 3]);
            contact_points.push(ContactPoint {
                bend: Some(Bend { distance, axis: DVec3::ZERO }),
                ..contact_point
            });
            f64::INFINITY
        }
        (None, Some(radius)) => with_ball(first, second.center(), radius, range, contact_points),
        (Some(radius), None) => {
            let known = contact_points.len();
            let clearance = with_ball(second, first.center(), radius, range, contact_points);
            contact_points[known..]
                .iter_mut()
                .for_each(|contact_point| *contact_point = contact_point.reversed());
            clearance
        }
        (None, None) => {
            let apart = first.center().distance(second.center())
                - first.collider.swing()
                - second.collider.swing();
            if apart <= range {
                faceted::between_hulls(first, second, range, contact_points);
            }
            apart.max(range)
        }
    }
}

/// Like [`between_bodies`], for a body and a wall.
pub(crate) fn with_wall(
    body: Placed,
    wall: Wall,
    range: f64,
    contact_points: &mut Vec<ContactPoint>,
) -> f64 {
    let normal = wall.outward();
    if let Some(radius) = body.collider.ball() {
        let point = body.center() + radius * normal;
        contact_points.push(ContactPoint::ahead_of(point, normal, wall.gap(point), [0; 3]));
        return f64::INFINITY;
    }
    let (hull, frame) = (body.collider.hull(), body.frame());
    let direction = frame.matrix3.transpose() * normal;
    let gap_of = |bounds: &Bounds| {
        wall.gap(frame.transform_point3(bounds.middle)) - bounds.half.dot(direction.abs())
    };
    hull.tree.search(
        |bounds| gap_of(bounds) <= range,
        |facet| {
            for &index in &hull.facets[facet].tips {
                let point = frame.transform_point3(hull.tips[index].point);
                if wall.gap(point) <= range && hull.tips[index].leads(direction) {
                    contact_points.push(ContactPoint::ahead_of(
                        point,
                        normal,
                        wall.gap(point),
                        [0, index as u32, 0],
                    ));
                }
            }
        },
    );
    hull.tree.bounds().map_or(range, |all| gap_of(&all).max(range))
}

/// A faceted body and a ball: one contact point for each local minimum of the distance.
fn with_ball(
    solid: Placed,
    center: DVec3,
    radius: f64,
    range: f64,
    contact_points: &mut Vec<ContactPoint>,
) -> f64 {
    let SurfacePoint { point, normal, distance } = solid.body.closest(center - solid.shift);
    if distance - radius > range {
        return distance - radius;
    }
    if distance <= 0.0 {
        contact_points.push(ContactPoint::ahead_of(
            point + solid.shift,
            normal,
            distance - radius,
            [0; 3],
        ));
        return range;
    }
    let (hull, frame) = (solid.collider.hull(), solid.frame());
    let center = solid.body.to_shape(center - solid.shift);
    let within = |offset: DVec3| offset.length() <= radius + range;
    let mut nearest = Vec::new();
    hull.tree.search(
        |bounds| within(((center - bounds.middle).abs() - bounds.half).max(DVec3::ZERO)),
        |facet| {
            let (point, axis) = hull.facets[facet].closest(center);
            let offset = center - point;
            if within(offset) {
                nearest.push((offset.length(), offset, axis, facet));
            }
        },
    );
    nearest.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut kept: Vec<(f64, DVec3)> = Vec::new();
    for (distance, offset, axis, facet) in nearest {
        // A point on or behind the tangent plane of a nearer one cannot be reached first.
        let hidden = |&(height, normal): &(f64, DVec3)| offset.dot(normal) >= height * (1.0 - 1e-9);
        if distance > 0.0 && !kept.iter().any(hidden) {
            kept.push((distance, offset / distance));
            let (point, normal) =
                (frame.transform_point3(center - offset), frame.matrix3 * offset / distance);
            let contact_point =
                ContactPoint::ahead_of(point, normal, distance - radius, [0, facet as u32, 0]);
            let bend = axis.map(|axis| Bend { distance, axis: frame.matrix3 * axis });
            contact_points.push(ContactPoint { bend, ..contact_point });
        }
    }
    range
}
