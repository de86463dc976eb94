//! Measuring a body's thickness, and telling a thin part from a corner or a tip.
//!
//! Every corner is thin near its edge, but soon thickens. So a place counts only if the body goes
//! on from it and stays thin: no clearly larger ball fits into the body a few spacings away.

use std::f64::consts::FRAC_PI_4;

use glam::DVec3;
use phi_map::Grid;
use rigid::Body;

use super::skin;

/// Gas can leak through a part that is thinner than so many spacings.
pub(super) const THIN: f64 = 2.0;

/// How many spacings from a thin place the body is looked at again.
const REACH: f64 = 3.0;

/// How many spacings from a thin place a larger ball may settle.
const FURTHEST: f64 = 3.5;

/// The body goes on if it comes within so many spacings of a point at that reach.
const NEAR: f64 = 1.25;

/// How fast the largest ball grows along a tip of 10°. A more slender one is a blade or a needle.
const TAPER: f64 = 0.087;

/// Steps across [`THIN`] in search of the far side. A gap that they skip holds few nodes.
const STEPS: u32 = 8;

/// How often a ball is pushed off the walls before it is taken not to fit.
const PUSHES: usize = 8;

/// So many thin places give a typical thickness.
const ENOUGH_PLACES: usize = 63;

/// A place inside a thin part.
#[derive(Clone, Copy)]
pub(super) struct ThinPart {
    pub at: DVec3,
    /// The thickness, in local spacings.
    pub spacings: f64,
}

/// A typical place of the thin parts that are on the grid, from at most so many `samples`.
pub(super) fn thin_part(body: &Body, grid: &Grid, samples: usize) -> Option<ThinPart> {
    let [low, high] = skin::open_bounds(grid);
    let measure = |(point, normal)| {
        let widths = grid.widths(grid.locate(point));
        Caliper { body, widths, normal }.thin_part(point)
    };
    let mut found: Vec<_> = (skin::samples(body, grid, samples).into_iter().filter_map(measure))
        .filter(|part| part.at.cmpge(low).all() && part.at.cmple(high).all())
        .take(ENOUGH_PLACES)
        .collect();
    found.sort_by(|a, b| a.spacings.total_cmp(&b.spacings));
    found.get(found.len() / 2).copied()
}

/// A body, seen from one point of its surface.
struct Caliper<'a> {
    body: &'a Body,
    /// Of the cell there.
    widths: DVec3,
    /// The outward unit normal there.
    normal: DVec3,
}

impl Caliper<'_> {
    /// The spacing across a wall with this unit normal.
    fn spacing(&self, normal: DVec3) -> f64 {
        (normal * self.widths).length()
    }

    /// The length of `step` in spacings.
    fn in_spacings(&self, step: DVec3) -> f64 {
        DVec3::select(self.widths.cmpgt(DVec3::ZERO), step / self.widths, DVec3::ZERO).length()
    }

    fn thin_part(&self, point: DVec3) -> Option<ThinPart> {
        let inwards = -self.normal * self.spacing(self.normal);
        let spacings = self.chord(point, inwards).filter(|&chord| chord < THIN - 1e-6)?;
        let at = point + inwards * spacings / 2.0;
        let wall = self.body.closest(at);
        let radius = (-wall.distance / self.spacing(wall.normal)).min(spacings / 2.0);
        let larger = (radius + TAPER * FURTHEST).min(THIN / 2.0);
        let goes_on = |probe: DVec3| {
            let wall = self.body.closest(probe);
            wall.distance <= 0.0 || self.in_spacings(wall.point - probe) <= NEAR
        };
        let thickens = |probe: DVec3| {
            self.settle(probe, larger).is_some_and(|ball| self.in_spacings(ball - at) <= FURTHEST)
        };
        let is_thin =
            wall.distance < 0.0 && !self.probes(at).any(thickens) && self.probes(at).any(goes_on);
        is_thin.then_some(ThinPart { at, spacings })
    }

    /// How many times `inwards` leads from `point` to the far side, if that is at most [`THIN`].
    fn chord(&self, point: DVec3, inwards: DVec3) -> Option<f64> {
        let is_inside = |depth: f64| self.body.contains(point + inwards * depth);
        let mut step = THIN / f64::from(STEPS);
        let mut outside = (1..=STEPS).map(|i| f64::from(i) * step).find(|&d| !is_inside(d))?;
        for _ in 0..24 {
            step /= 2.0;
            if !is_inside(outside - step) {
                outside -= step;
            }
        }
        Some(outside)
    }

    /// Points at [`REACH`] round `at`, along the wall.
    fn probes(&self, at: DVec3) -> impl Iterator<Item = DVec3> {
        let across = (self.normal * self.widths).normalize_or(DVec3::X);
        let ((u, v), stride) = match self.body.shape().dimensions() {
            2 => ((across.cross(DVec3::Z), DVec3::ZERO), 4),
            _ => (across.any_orthonormal_pair(), 1),
        };
        (0..8).step_by(stride).map(move |eighth| {
            let (sin, cos) = (f64::from(eighth) * FRAC_PI_4).sin_cos();
            at + REACH * (cos * u + sin * v) * self.widths
        })
    }

    /// Pushes a ball of `radius` spacings off the walls. Gives its centre once it fits in the body.
    fn settle(&self, mut center: DVec3, radius: f64) -> Option<DVec3> {
        let pole = self.normal * self.spacing(self.normal) * radius;
        let mut last = DVec3::ZERO;
        for _ in 0..PUSHES {
            // In long cells the nearest wall need not be the one that is fewest spacings away.
            let mut clearances =
                [(center, radius), (center + pole, 0.0), (center - pole, 0.0)].into_iter();
            let push = clearances.find_map(|(point, clearance)| {
                let wall = self.body.closest(point);
                let spacing = self.spacing(wall.normal);
                let excess = wall.distance + clearance * spacing;
                // A little more than enough, or a ball would never quite get out of a corner.
                (excess > 0.0).then_some((wall.normal, excess + 0.01 * spacing))
            });
            let Some((normal, depth)) = push else { return Some(center) };
            // Between walls that face each other, it slides along the last one rather than rattle.
            let along = normal - last * normal.dot(last).min(0.0);
            let slide = along * depth / along.length_squared();
            center -= if self.in_spacings(slide) <= REACH { slide } else { normal * depth };
            last = normal;
        }
        None
    }
}
