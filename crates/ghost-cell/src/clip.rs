//! How much of a piece of a body's surface lies in the domain.

use glam::DVec3;
use phi_map::Grid;
use rigid::Body;

use crate::neighbourhood::{Foot, ON_EDGE, is_outside};

/// Faces whose normals have a cosine nearer to ±1 than this lie flat on each other.
pub(crate) const FLAT: f64 = 1.0 - 1e-6;

/// An edge of the domain.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Side {
    pub(crate) axis: usize,
    /// 0 for the low end of the axis, and 1 for the high one.
    pub(crate) end: usize,
}

impl Side {
    /// The edges that are not periodic.
    #[inline]
    pub(crate) fn all(grid: &Grid) -> impl Iterator<Item = Self> {
        let axes = grid.axes().iter().enumerate().filter(|(_, line)| !line.is_periodic());
        axes.flat_map(|(axis, _)| [0, 1].map(|end| Self { axis, end }))
    }

    /// An edge that `point` lies beyond.
    pub(crate) fn passed_by(grid: &Grid, point: DVec3) -> Option<Self> {
        Self::all(grid).find(|side| side.distance(grid, point) < -ON_EDGE * side.spacing(grid))
    }

    #[inline]
    pub(crate) fn outward(self) -> DVec3 {
        DVec3::AXES[self.axis] * [-1.0, 1.0][self.end]
    }

    /// How far inside the edge `point` lies.
    #[inline]
    pub(crate) fn distance(self, grid: &Grid, point: DVec3) -> f64 {
        let edge = grid.axes()[self.axis].bounds()[self.end];
        [point[self.axis] - edge, edge - point[self.axis]][self.end]
    }

    /// The width of the cells at the edge.
    #[inline]
    pub(crate) fn spacing(self, grid: &Grid) -> f64 {
        let line = &grid.axes()[self.axis];
        line.width([0, line.cells() as i32 - 1][self.end])
    }
}

/// A piece of surface, in shares of its area.
pub(crate) struct Clipped {
    /// A point of the piece; in the domain, if any of the piece is.
    pub(crate) foot: Foot,
    pub(crate) inside: f64,
    /// What lies beyond each edge and no other, by axis and end.
    pub(crate) beyond: [[f64; 2]; 3],
}

impl Clipped {
    /// Whether some piece of `body` may not lie wholly in the domain.
    pub(crate) fn is_needed(grid: &Grid, body: &Body) -> bool {
        let bounds = body.bounds();
        let reaches =
            |side: Side| side.distance(grid, bounds[side.end]) <= ON_EDGE * side.spacing(grid);
        Side::all(grid).any(reaches) || spanned_axes(grid, body).next().is_some()
    }

    #[inline]
    pub(crate) fn whole(foot: Foot) -> Self {
        Self { foot, inside: 1.0, beyond: [[0.0; 2]; 3] }
    }

    /// The piece at `foot` that has these `corners` in the body's own frame.
    pub(crate) fn new(grid: &Grid, body: &Body, foot: Foot, corners: &[DVec3; 4]) -> Self {
        let corners = corners.map(|corner| body.to_world(corner));
        let mut beyond = [[0.0; 2]; 3];
        for side in Side::all(grid) {
            let depths = corners.map(|corner| -side.distance(grid, corner));
            let faces_out = foot.normal.dot(side.outward()) > 0.0;
            let slack = ON_EDGE * side.spacing(grid);
            beyond[side.axis][side.end] = share_past(depths, slack).unwrap_or(f64::from(faces_out));
        }
        let within = beyond.map(|[low, high]| (1.0 - low - high).max(0.0));
        let counted = share_counted(grid, body, &foot, &corners).unwrap_or(0.0);
        let others = |axis: usize| counted * within[(axis + 1) % 3] * within[(axis + 2) % 3];
        let inside = within[0] * others(0);
        Self {
            foot: if inside > 0.0 { moved_inside(grid, foot, &corners) } else { foot },
            beyond: [0, 1, 2].map(|axis| beyond[axis].map(|share| share * others(axis))),
            inside,
        }
    }
}

/// The share of a piece that lies past a plane, from how far past it the corners are. `None` if it
/// lies in the plane.
fn share_past(depths: [f64; 4], slack: f64) -> Option<f64> {
    let least = depths.into_iter().fold(f64::INFINITY, f64::min);
    let most = depths.into_iter().fold(f64::NEG_INFINITY, f64::max);
    match (least >= -slack, most <= slack) {
        (true, true) => None,
        (true, false) => Some(1.0),
        (false, true) => Some(0.0),
        (false, false) => Some(most / (most - least)),
    }
}

/// Slides `foot` along its piece until it lies in the domain.
fn moved_inside(grid: &Grid, mut foot: Foot, corners: &[DVec3; 4]) -> Foot {
    if !is_outside(grid, foot.point) {
        return foot;
    }
    for side in Side::all(grid) {
        let (own, along) = (side.distance(grid, foot.point), foot.normal[side.axis]);
        if own < 0.0 && along.abs() < FLAT {
            let inmost = corners.iter().map(|&at| side.distance(grid, at)).fold(0.0, f64::max);
            let tangent = side.outward().reject_from_normalized(foot.normal);
            let shift = (own - 0.5 * inmost) / (1.0 - along * along) * tangent;
            (foot.point, foot.lever) = (foot.point + shift, foot.lever + shift);
        }
    }
    foot
}

/// The periodic axes along which `body` may meet its own image, with their periods.
pub(crate) fn spanned_axes(grid: &Grid, body: &Body) -> impl Iterator<Item = (usize, f64)> {
    let [low, high] = body.bounds();
    grid.axes().iter().enumerate().filter_map(move |(axis, line)| {
        let is_long = (high - low)[axis] + ON_EDGE * line.min_width() >= line.length();
        (line.is_periodic() && is_long).then_some((axis, line.length()))
    })
}

/// The share of a piece that is no repetition of the body's surface a period nearer to its centre.
/// `None` if the piece lies in or against the body's next image, and so is no surface at all.
pub(crate) fn share_counted(
    grid: &Grid,
    body: &Body,
    foot: &Foot,
    corners: &[DVec3; 4],
) -> Option<f64> {
    let (slack, mut share) = (ON_EDGE * grid.min_width(), 1.0);
    for (axis, period) in spanned_axes(grid, body) {
        let image = |laps: f64| body.closest(foot.point + laps * period * DVec3::AXES[axis]);
        let is_buried = |laps: f64| {
            let image = image(laps);
            image.distance < -slack
                || image.distance <= slack && image.normal.dot(foot.normal) < 0.0
        };
        if is_buried(-1.0) || is_buried(1.0) {
            return None;
        }
        let past = |sign: f64| {
            let depths = corners.map(|at| sign * (at - body.center())[axis] - 0.5 * period);
            share_past(depths, slack).unwrap_or(0.0)
        };
        let outer = (past(-1.0) + past(1.0)).min(1.0);
        let laps = (foot.lever[axis] / period).abs().round().max(1.0).copysign(-foot.lever[axis]);
        if outer > 0.0 && image(laps).distance.abs() <= slack {
            share *= 1.0 - outer;
        }
    }
    Some(share)
}
