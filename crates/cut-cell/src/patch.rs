//! Spans a wall across the loop that its chords make round a cell, and gathers its pieces.

use glam::{DMat3, DVec3};

use crate::chord::{Chord, Foot};

/// Flat facets whose normals have a smaller cosine than this meet in a crease.
const CREASE: f64 = 0.999;
/// Keeps the meeting point of planes that are nearly parallel close to the loop.
const PULL: f64 = 1e-7;

/// The point from which a fan of triangles to `chords` stands best for the wall. It lies in the
/// cell, which has these `widths`.
pub(crate) fn apex<'a>(
    chords: impl Iterator<Item = &'a Chord<'a>> + Clone,
    widths: DVec3,
) -> DVec3 {
    let feet = || chords.clone().flat_map(|chord| &chord.feet);
    let Some(first) = feet().next() else { return DVec3::ZERO };
    let (sum, count) =
        feet().fold((DVec3::ZERO, 0.0), |(sum, n), foot| (sum + foot.point, n + 1.0));
    let mean = sum / count;
    // The sum of the steps from a point to each tangent plane.
    let steps = |from: DVec3| feet().map(|at| at.normal * at.normal.dot(at.point - from)).sum();
    let is_alike = |foot: &Foot| foot.crossing.image == first.crossing.image;
    let apex = if feet().all(|foot| foot.normal == first.normal) {
        mean
    } else if feet().all(|foot| foot.crossing.is_round && is_alike(foot)) {
        // Over a square, a fan holds as much as a paraboloid if it rises two thirds of the way to
        // the tangent planes. Over a triangle it would be 0.63, and over a hexagon 0.71.
        let normals: DVec3 = feet().map(|foot| foot.normal).sum();
        let heights: f64 = feet().map(|foot| foot.normal.dot(foot.point - mean)).sum();
        mean + 2.0 / 3.0 * heights / normals.length_squared().max(0.25 * count * count) * normals
    } else {
        // The point nearest to all tangent planes, as in dual contouring (Ju et al., 2002).
        let outer = |n: DVec3| DMat3::from_cols(n * n.x, n * n.y, n * n.z);
        let pull = DMat3::IDENTITY * PULL * count;
        let inverse = feet().fold(pull, |sum, foot| sum + outer(foot.normal)).inverse();
        (0..2).fold(mean, |point, _| point + inverse.mul_vec3(steps(point)))
    };
    apex.clamp(DVec3::ZERO, widths)
}

/// A wall while its triangles or segments are added up. Places are from the cell's lowest corner.
pub(crate) struct Piece {
    pub(crate) image: usize,
    normal: DVec3,
    is_round: bool,
    /// Out of the gas.
    pub(crate) area: DVec3,
    /// About the cell's lowest corner.
    pub(crate) moment: DVec3,
    size: f64,
    size_times_place: DVec3,
}

impl Piece {
    /// Adds to `pieces` the flat bit of wall beside `foot` that has this `area` and `centroid`.
    #[inline]
    pub(crate) fn add(pieces: &mut Vec<Self>, foot: &Foot, area: DVec3, centroid: DVec3) {
        let (image, is_round) = (foot.crossing.image as usize, foot.crossing.is_round);
        let size = area.length();
        if size == 0.0 {
            return;
        }
        let (moment, size_times_place) = (centroid.cross(area), size * centroid);
        let takes = |piece: &&mut Self| {
            let least = if is_round && piece.is_round { 0.0 } else { CREASE };
            piece.image == image && piece.normal.dot(foot.normal) > least
        };
        match pieces.iter_mut().find(takes) {
            Some(piece) => {
                (piece.area, piece.moment) = (piece.area + area, piece.moment + moment);
                piece.size += size;
                piece.size_times_place += size_times_place;
            }
            None => {
                let normal = foot.normal;
                pieces.push(Self { image, normal, is_round, area, moment, size, size_times_place });
            }
        }
    }

    pub(crate) fn centroid(&self) -> DVec3 {
        self.size_times_place / self.size
    }
}
