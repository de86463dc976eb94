//! Where a body and its periodic images meet the stored nodes.

use std::ops::RangeInclusive;

use glam::DVec3;

use crate::window::Window;
use crate::{Axis, Block, Grid, MapError};

/// Keeps a runaway body from stalling the update.
pub(crate) const MAX_IMAGES: u32 = 1 << 16;

/// Widens bounds, in narrowest cells, so that their rounding loses no node on the surface.
const PADDING: f64 = 1e-3;

/// Stored nodes that may lie in a body, once `shift` is added to their positions.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Image {
    pub nodes: Block,
    pub shift: DVec3,
}

/// A body's bounds, checked and padded, and the periods that they reach into.
#[derive(Clone, Debug)]
pub(crate) struct Reach {
    extents: [[f64; 2]; 3],
    laps: [RangeInclusive<i32>; 3],
}

impl Reach {
    /// `body` is only for the error.
    pub fn new(grid: &Grid, body: usize, [low, high]: [DVec3; 2]) -> Result<Self, MapError> {
        let mut extents = [[0.0; 2]; 3];
        let mut laps = [0..=0, 0..=0, 0..=0];
        let mut count = 1.0;
        for (along, axis) in grid.axes().iter().enumerate() {
            if low[along].partial_cmp(&high[along]).is_none_or(|order| order.is_gt()) {
                return Err(MapError::Bounds(body));
            }
            let padding = PADDING * axis.min_width();
            extents[along] = [low[along] - padding, high[along] + padding];
            laps[along] = laps_of(axis, extents[along]).ok_or(MapError::Images(body))?;
            count *= f64::from(*laps[along].end()) - f64::from(*laps[along].start()) + 1.0;
        }
        if count > f64::from(MAX_IMAGES) {
            return Err(MapError::Images(body));
        }
        Ok(Self { extents, laps })
    }

    /// Adds the images that hold a stored node.
    pub fn list_images(&self, grid: &Grid, window: &Window, images: &mut Vec<Image>) {
        // Each piece is a range of stored indices along one axis, and its shift.
        let pieces = move |along: usize| {
            self.laps[along].clone().flat_map(move |lap| {
                window.ranges(along).iter().filter_map(move |stored| {
                    let Some(axis) = grid.axes().get(along) else { return Some((0, 1, 0.0)) };
                    let shift = f64::from(lap) * axis.length();
                    let [start, end] = self.extents[along].map(|x| axis.locate(x - shift) + 1);
                    let (start, end) = (start.max(stored.start), end.min(stored.end));
                    (start < end).then_some((start, end, shift))
                })
            })
        };
        for z in pieces(2) {
            for y in pieces(1) {
                images.extend(pieces(0).map(|x| Image {
                    nodes: Block { start: [x.0, y.0, z.0], end: [x.1, y.1, z.1] },
                    shift: DVec3::new(x.2, y.2, z.2),
                }));
            }
        }
    }
}

/// The copies of the axis that `extent` lies in, or `None` if they cannot be counted.
fn laps_of(axis: &Axis, extent: [f64; 2]) -> Option<RangeInclusive<i32>> {
    if !axis.is_periodic() {
        return Some(0..=0);
    }
    let [first, last] = extent.map(|x| ((x - axis.bounds()[0]) / axis.length()).floor());
    (first.abs().max(last.abs()) < f64::from(i32::MAX)).then_some(first as i32..=last as i32)
}
