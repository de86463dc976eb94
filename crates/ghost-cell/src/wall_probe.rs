//! Reads the gas at a point of a wall, from three points above it.

use gas_flow::{GasState, GasView};
use glam::DVec3;
use phi_map::Node;

use crate::Grip;
use crate::donors::{Donors, Search};
use crate::neighbourhood::{Foot, is_outside};
use crate::skin::Skin;

pub(crate) struct WallProbe {
    pub(crate) foot: Foot,
    /// Of the three points, equally spaced.
    pub(crate) heights: [f64; 3],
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

impl WallProbe {
    /// `None` where the wall is dry.
    #[inline]
    pub(crate) fn new(search: Search, foot: Foot, skin: &Skin) -> Option<Self> {
        let step = search.clearance(foot.normal);
        let at = |height: f64| foot.point + height * foot.normal;
        if is_outside(search.grid(), at(0.01 * step)) {
            return None;
        }
        // Shock layers are thin, so pressure is read as low as can be; but shear divides by the height.
        let least = if skin.surface.grip == Grip::NoSlip { step } else { 0.0 };
        let Some((first, height)) = search.lowest_cell(&foot, least) else {
            let (first, _) = search.scattered(at(0.5 * step), foot.point, foot.normal)?;
            return Some(Self { foot, heights: [step; 3], first, further: [None, None] });
        };
        let heights = [height, height + step, height + 2.0 * step];
        let cell =
            |height| (!is_outside(search.grid(), at(height))).then(|| search.cell(at(height)))?;
        let second = cell(heights[1]);
        let third = second.as_ref().and_then(|_| cell(heights[2]));
        Some(Self { foot, heights, first, further: [second, third] })
    }

    /// Whether the gap above the wall is too narrow for a whole cell of gas.
    #[inline]
    pub(crate) fn is_cramped(&self) -> bool {
        matches!(self.first, Donors::Scattered(_))
    }

    pub(crate) fn nodes(&self) -> Vec<Node> {
        let all = self.further.iter().flatten().chain([&self.first]);
        all.flat_map(|donors| donors.nodes()).collect()
    }

    #[inline]
    pub(crate) fn read(&self, gas: GasView, skin: &Skin) -> Reading {
        let Foot { lever, normal, .. } = self.foot;
        let above = self.first.read(gas).unwrap_or(skin.mean);
        let further = self.further.each_ref().map(|donors| donors.as_ref()?.read(gas));

        let mut wall = above;
        if let [Some(second), Some(third)] = further {
            let steps = self.heights[0] / (self.heights[1] - self.heights[0]);
            let rise = limited_rise(
                above.pressure - second.pressure,
                second.pressure - third.pressure,
                steps,
            );
            wall.pressure += rise.max(-0.5 * above.pressure);
            wall.density *= wall.pressure / above.pressure;
        }
        wall.velocity -= skin.stopped(above.velocity - skin.velocity_at(lever), normal);
        if !gas.gas().is_viscous() {
            return Reading { wall, shear: DVec3::ZERO, above };
        }
        if let Some(temperature) = skin.surface.temperature {
            wall = wall.beyond_temperature(gas.gas(), temperature, 0.0);
        }
        let slope = match skin.surface.grip {
            Grip::NoSlip => self.slope(skin, [Some(above), further[0], further[1]]),
            Grip::Slip => DVec3::ZERO,
        };
        let viscosity = gas.gas().viscosity_at(gas.gas().temperature(&wall));
        Reading { wall, shear: viscosity * slope.reject_from_normalized(normal), above }
    }

    /// The slope at the wall of the polynomial through the gas's velocity relative to the body.
    /// Motion with the body, turning included, shears nothing.
    fn slope(&self, skin: &Skin, states: [Option<GasState>; 3]) -> DVec3 {
        let known = || {
            self.heights
                .into_iter()
                .zip(states)
                .filter_map(|(height, state)| Some((height, state?)))
        };
        let term = |(height, state): (f64, GasState)| {
            let others = known().filter(|&(other, _)| other != height);
            let weight: f64 = others.map(|(other, _)| other / (other - height)).product();
            weight / height
                * (state.velocity - skin.velocity_at(self.foot.lever + height * self.foot.normal))
        };
        known().map(term).sum()
    }
}

/// The change over the last `steps` to the wall, from those over the two steps before: that of a
/// parabola where the gas is smooth, and none next to a shock.
#[inline]
fn limited_rise(near: f64, far: f64, steps: f64) -> f64 {
    let bound = if near * far > 0.0 { 2.0 * near.abs().min(far.abs()) } else { 0.0 };
    let parabola = near + 0.5 * (1.0 + steps) * (near - far);
    steps * (parabola * near.signum()).max(0.0).min(bound) * near.signum()
}
