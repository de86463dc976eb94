//! Reads the gas at a point of a wall, from three points above it.

use gas_flow::{GasState, GasView};
use glam::DVec3;
use phi_map::Node;

use crate::Grip;
use crate::donors::{Donors, Search};
use crate::neighbourhood::{Foot, is_outside};
use crate::skin::Skin;

pub(crate) struct Gauge {
    pub(crate) foot: Foot,
    /// The height of the first point, and of each over the one before.
    pub(crate) step: f64,
    first: Donors,
    /// The others, as far as they lie in open gas.
    further: [Option<Donors>; 2],
}

/// The gas at a wall.
pub(crate) struct Reading {
    pub(crate) wall: GasState,
    /// The viscous force per area on the body.
    pub(crate) shear: DVec3,
    /// The gas at the first point.
    pub(crate) above: GasState,
}

impl Gauge {
    /// `None` where the wall is dry.
    #[inline]
    pub(crate) fn new(search: Search, foot: Foot) -> Option<Self> {
        let clearance = search.clearance(foot.normal);
        let at = |height: f64| foot.point + height * foot.normal;
        let cell =
            |height| (!is_outside(search.grid(), at(height))).then(|| search.cell(at(height)))?;
        for step in [clearance, 1.4 * clearance] {
            if let Some(first) = cell(step) {
                let second = cell(2.0 * step);
                let third = second.as_ref().and_then(|_| cell(3.0 * step));
                return Some(Self { foot, step, first, further: [second, third] });
            }
        }
        let (first, _) = search.scattered(at(0.5 * clearance), foot.point, foot.normal)?;
        Some(Self { foot, step: clearance, first, further: [None, None] })
    }

    pub(crate) fn nodes(&self, dimensions: usize) -> Vec<Node> {
        let all = self.further.iter().flatten().chain([&self.first]);
        all.flat_map(|donors| donors.nodes(dimensions)).collect()
    }

    #[inline]
    pub(crate) fn read(&self, gas: GasView, skin: &Skin) -> Reading {
        let Foot { lever, normal, .. } = self.foot;
        let above = self.first.read(gas).unwrap_or(skin.mean);
        let further = self.further.each_ref().map(|donors| donors.as_ref()?.read(gas));

        let mut wall = above;
        if let [Some(second), Some(third)] = further {
            let rise =
                limited_rise(above.pressure - second.pressure, second.pressure - third.pressure);
            wall.pressure += rise.max(-0.5 * above.pressure);
            wall.density *= wall.pressure / above.pressure;
        }
        wall.velocity -= skin.stopped(above.velocity, lever, normal);
        if !gas.gas().is_viscous() {
            return Reading { wall, shear: DVec3::ZERO, above };
        }
        if let Some(temperature) = skin.surface.temperature {
            wall = wall.beyond_temperature(gas.gas(), temperature, 0.0);
        }
        // Motion with the body, turning included, shears nothing.
        let sliding = |state: GasState, steps: f64| {
            state.velocity - skin.velocity_at(lever + steps * self.step * normal)
        };
        let slope = match (skin.surface.grip, further) {
            (Grip::Slip, _) => DVec3::ZERO,
            (_, [Some(second), Some(third)]) => {
                3.0 * sliding(above, 1.0) - 1.5 * sliding(second, 2.0) + sliding(third, 3.0) / 3.0
            }
            (_, [Some(second), None]) => 2.0 * sliding(above, 1.0) - 0.5 * sliding(second, 2.0),
            _ => sliding(above, 1.0),
        };
        let viscosity = gas.gas().viscosity_at(gas.gas().temperature(&wall));
        Reading { wall, shear: viscosity / self.step * slope.reject_from_normalized(normal), above }
    }
}

/// The change over the last step to the wall, from those over the two before it: that of a parabola
/// where the gas is smooth, and none next to a shock.
#[inline]
fn limited_rise(near: f64, far: f64) -> f64 {
    let bound = if near * far > 0.0 { 2.0 * near.abs().min(far.abs()) } else { 0.0 };
    ((2.0 * near - far) * near.signum()).max(0.0).min(bound) * near.signum()
}
