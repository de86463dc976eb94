//! Splitting a triangle into convex pieces along segments in its plane.

use glam::DVec3;

use crate::limits::{Budget, Exhausted};
use crate::triangle;

/// The work that a piece is charged, for the memory that it takes and the rays that probe it.
const PIECE_COST: usize = 100;

pub(super) type Segment = [DVec3; 2];

/// A line in the plane of a facet.
pub(super) struct Knife {
    origin: DVec3,
    leftward: DVec3,
    /// Points nearer than this are on the line.
    margin: f64,
}

impl Knife {
    pub fn along([from, to]: Segment, normal: DVec3, margin: f64) -> Self {
        Self { origin: from, leftward: normal.cross(to - from).normalize_or_zero(), margin }
    }

    fn offset(&self, point: DVec3) -> f64 {
        let offset = self.leftward.dot(point - self.origin);
        if offset.abs() > self.margin { offset } else { 0.0 }
    }

    /// The parts on the left and on the right. A segment on the line has neither.
    pub fn cut_segment(&self, [from, to]: Segment) -> [Option<Segment>; 2] {
        let (start, end) = (self.offset(from), self.offset(to));
        if start * end >= 0.0 {
            return [start + end > 0.0, start + end < 0.0].map(|there| there.then_some([from, to]));
        }
        let crossing = from + (to - from) * (start / (start - end));
        let (first, second) = (Some([from, crossing]), Some([crossing, to]));
        if start > 0.0 { [first, second] } else { [second, first] }
    }

    /// The parts of a convex polygon on the left and on the right, if it has both.
    fn cut_polygon(&self, corners: &[DVec3]) -> Option<[Vec<DVec3>; 2]> {
        let reaches = |sign: f64| corners.iter().any(|&corner| self.offset(corner) * sign > 0.0);
        let part = |sign: f64| {
            let mut part = Vec::new();
            for (&from, &to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
                let (start, end) = (self.offset(from), self.offset(to));
                part.extend((start * sign >= 0.0).then_some(from));
                part.extend(
                    (start * end < 0.0).then(|| from + (to - from) * (start / (start - end))),
                );
            }
            part
        };
        (reaches(1.0) && reaches(-1.0)).then(|| [part(1.0), part(-1.0)])
    }
}

/// A binary partition of a triangle, in which no segment passes through a piece.
pub(super) fn convex_pieces(
    corners: [DVec3; 3],
    segments: Vec<Segment>,
    margin: f64,
    budget: &mut Budget,
) -> Result<Vec<Vec<DVec3>>, Exhausted> {
    let normal = triangle::normal(corners);
    let (mut pieces, mut pending) = (Vec::new(), vec![(corners.to_vec(), segments)]);
    while let Some((piece, mut segments)) = pending.pop() {
        if segments.is_empty() {
            pieces.push(piece);
            continue;
        }
        let knife = Knife::along(segments.swap_remove(segments.len() / 2), normal, margin);
        budget.spend(piece.len())?;
        let Some(halves) = knife.cut_polygon(&piece) else {
            pending.push((piece, segments));
            continue;
        };
        budget.spend(PIECE_COST + segments.len())?;
        let mut shares = [Vec::new(), Vec::new()];
        for segment in segments {
            for (share, part) in shares.iter_mut().zip(knife.cut_segment(segment)) {
                share.extend(part.filter(|[from, to]| from.distance(*to) > margin));
            }
        }
        pending.extend(halves.into_iter().zip(shares));
    }
    Ok(pieces)
}

/// A convex piece in triangles.
pub(super) fn fan(piece: &[DVec3]) -> impl Iterator<Item = [DVec3; 3]> {
    piece[1..].windows(2).map(|side| [piece[0], side[0], side[1]])
}
