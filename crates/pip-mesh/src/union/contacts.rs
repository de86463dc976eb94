//! How other facets meet one facet.

use glam::DVec3;

use super::bounds_solid;
use super::split::{Knife, Segment, convex_pieces, fan};
use crate::bvh::bounds_of;
use crate::facets::Facets;
use crate::limits::{Budget, Exhausted};
use crate::tolerance::Tolerance;
use crate::triangle::{self, sides};

/// A facet in the same plane.
struct Cover {
    corners: [DVec3; 3],
    normal: DVec3,
    /// Whether it faces the same way and comes first, and so is the wall where both could be.
    prevails: bool,
}

pub(super) struct Contacts {
    facet: usize,
    corners: [DVec3; 3],
    normal: DVec3,
    tolerance: Tolerance,
    /// Where others meet the facet, its border included.
    segments: Vec<Segment>,
    covers: Vec<Cover>,
}

impl Contacts {
    pub fn new(facets: &Facets, facet: usize) -> Self {
        let corners = facets.corners(facet);
        let normal = triangle::normal(corners);
        Self {
            facet,
            corners,
            normal,
            tolerance: facets.tolerance,
            segments: Vec::new(),
            covers: Vec::new(),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.segments.is_empty() && self.covers.is_empty()
    }

    pub fn add(&mut self, other: usize, corners: [DVec3; 3]) {
        let normal = triangle::normal(corners);
        if self.normal == DVec3::ZERO || normal == DVec3::ZERO {
            return;
        }
        let heights = corners.map(|corner| self.normal.dot(corner - self.corners[0]));
        let depths = self.corners.map(|corner| normal.dot(corner - corners[0]));
        let flush = |gaps: [f64; 3]| gaps.iter().all(|gap| gap.abs() <= self.tolerance.contact);
        let facing = normal.dot(self.normal);
        if facing.abs() > 0.999 && (flush(heights) || flush(depths)) {
            self.covers.push(Cover {
                corners,
                normal,
                prevails: facing > 0.0 && other < self.facet,
            });
            sides(corners).into_iter().for_each(|side| self.add_segment(side));
            return;
        }

        let heights =
            heights.map(|height| if height.abs() > self.tolerance.rounding { height } else { 0.0 });
        let mut in_plane = sides([0, 1, 2]).into_iter().filter_map(|[i, j]| {
            let crossing = || {
                corners[i] + (corners[j] - corners[i]) * (heights[i] / (heights[i] - heights[j]))
            };
            if heights[i] == 0.0 {
                Some(corners[i])
            } else {
                (heights[i] * heights[j] < 0.0).then(crossing)
            }
        });
        if let (Some(from), Some(to)) = (in_plane.next(), in_plane.next()) {
            self.add_segment([from, to]);
        }
    }

    /// Keeps the part of a segment that lies over the facet.
    fn add_segment(&mut self, segment: Segment) {
        let margin = self.tolerance.rounding;
        let clip =
            |segment, side| match Knife::along(side, self.normal, margin).cut_segment(segment) {
                [None, None] => Some(segment),
                [left, _] => left,
            };
        let clipped = sides(self.corners).into_iter().try_fold(segment, clip);
        self.segments.extend(clipped.filter(|[from, to]| from.distance(*to) > margin));
    }

    /// The facet in convex pieces that no other facet passes through.
    ///
    /// Strips between two cuts that were meant to be one are left out: they look into a hairline,
    /// or run along the border of the wall and on past its end.
    pub fn pieces(&self, budget: &mut Budget) -> Result<Vec<Vec<DVec3>>, Exhausted> {
        let mut pieces =
            convex_pieces(self.corners, self.segments.clone(), self.tolerance.rounding, budget)?;
        if pieces.iter().any(|piece| self.is_wide(piece)) {
            pieces.retain(|piece| self.is_wide(piece));
        }
        Ok(pieces)
    }

    fn is_wide(&self, piece: &[DVec3]) -> bool {
        let area: f64 = fan(piece).map(triangle::area).sum();
        let [min, max] = bounds_of(piece.iter().copied());
        area > 0.5 * self.tolerance.contact * min.distance(max)
    }

    /// Whether a point in the middle of a piece is on the wall.
    pub fn is_wall(
        &self,
        facets: &Facets,
        point: DVec3,
        budget: &mut Budget,
    ) -> Result<bool, Exhausted> {
        budget.spend(self.covers.len())?;
        let mut step = self.tolerance.rounding;
        for cover in &self.covers {
            let within =
                |[from, to]: Segment| cover.normal.cross(to - from).dot(point - from) >= 0.0;
            if sides(cover.corners).into_iter().all(within) {
                if cover.prevails {
                    return Ok(false);
                }
                // Step over the hairline between faces that were drawn to touch.
                step = step.max(
                    cover.normal.dot(point - cover.corners[0]).abs() * 1.01
                        + self.tolerance.rounding,
                );
            }
        }
        bounds_solid(facets, point, self.normal * step, budget)
    }
}
