//! Turns the line along which the velocity goes on into a no-slip wall into a parabola.

use gas_flow::GasView;
use glam::DVec3;

use crate::donors::{Donors, Search};
use crate::neighbourhood::is_outside;

/// The bend fades out between these Reynolds numbers of the gas at its point. Beyond them the
/// boundary layer lies below the first node, and a parabola only makes the wall leak.
const FADES: [f64; 2] = [50.0, 100.0];

/// A second point above a ghost node, one clearance beyond its image point.
pub(crate) struct Bend {
    pub(crate) donors: Donors,
    /// Above the wall.
    height: f64,
    /// The image point's height over this one.
    share: f64,
    /// How far the ghost leaves the line when the image point leaves the chord to this one by 1.
    gain: f64,
}

impl Bend {
    /// For the centre of `search`, which lies `depth` below the wall and has its image point at
    /// `height` above it. `None` unless the second point lies in open gas.
    pub(crate) fn new(search: Search, normal: DVec3, [depth, height]: [f64; 2]) -> Option<Self> {
        let step = search.clearance(normal);
        let point = search.grid().position(search.centre) + (depth + height + step) * normal;
        if height <= 0.0 || is_outside(search.grid(), point) {
            return None;
        }
        Some(Self {
            donors: search.cell(point)?,
            height: height + step,
            share: height / (height + step),
            gain: depth / height * (depth + height) / step,
        })
    }

    /// What to add to the ghost's velocity, if the gas at its image point moves at `relative` to
    /// the wall.
    #[inline]
    pub(crate) fn correction(&self, gas: GasView, relative: DVec3, wall_velocity: DVec3) -> DVec3 {
        let Some(further) = self.donors.read(gas) else { return DVec3::ZERO };
        let passing = further.velocity - wall_velocity;
        let viscosity = gas.gas().viscosity_at(gas.gas().temperature(&further));
        if viscosity == 0.0 {
            return DVec3::ZERO;
        }
        let reynolds = further.density * passing.length() * self.height / viscosity;
        let trust = ((FADES[1] - reynolds) / (FADES[1] - FADES[0])).clamp(0.0, 1.0);
        trust * self.gain * (self.share * passing - relative)
    }
}
