//! Ghost values for gas that is not smooth at a wall: its mirror image along the swept axis.
//!
//! Extrapolation through the wall is second order in smooth flow, but wrong at a shock. It leaves
//! a shallow ghost node almost at rest at the stream's own pressure, so that a supersonic stream
//! sweeps its reflected shock into the body; and its image point looks past a thin, dense layer,
//! which then drains into the wall. A mirror lets through only what slides along the wall.

use gas_flow::{GasState, GasView};
use glam::DVec3;
use phi_map::Node;

use crate::donors::Search;
use crate::skin::Skin;
use crate::stencil::LAYERS;

/// Between which signs of roughness the mirror fades in.
struct Onset {
    /// Second differences of density or pressure, as shares of the value.
    bends: [f64; 2],
    /// Mach numbers of the first gas node, towards the wall or away from it.
    machs: [f64; 2],
}

impl Onset {
    /// Resolved flow lies below this, and the more so the finer the grid.
    const USUAL: Self = Self { bends: [0.003, 0.01], machs: [0.1, 0.3] };
    /// A boundary layer needs the wall's true place, so there only a shock will do.
    const IN_SLOW_FLOW: Self = Self { bends: [0.05, 0.2], machs: [0.3, 0.6] };
}

/// Between these Mach numbers of gas that slides out of a face, the mirror fades out again. Such gas
/// comes from further up the wall; a mirror would feed the first node with its own image, without end.
const UPSTREAM_MACHS: [f64; 2] = [1.0, 2.0];

/// The wall that a ghost node lies behind.
#[derive(Clone, Copy)]
pub(crate) struct Wall<'a> {
    pub(crate) skin: &'a Skin,
    pub(crate) normal: DVec3,
    pub(crate) velocity: DVec3,
}

/// The gas that a ghost node faces along one axis.
#[derive(Clone, Copy, Default)]
pub(crate) struct Mirror {
    /// From the ghost node to the first gas node, with their sign.
    steps: i8,
    /// The gas nodes in a row from there on, up to [`LAYERS`]; 0 if it faces none.
    count: i8,
}

impl Mirror {
    /// For the centre of `search`, whose nearest gas along `axis` is at `first`.
    #[inline]
    pub(crate) fn new(search: Search, axis: usize, first: Node) -> Self {
        let row = Self { steps: (first[axis] - search.centre[axis]) as i8, count: LAYERS as i8 };
        let gas = row.nodes(search.centre, axis).take_while(|&node| search.is_donor(node));
        Self { count: gas.count() as i8, ..row }
    }

    #[inline]
    pub(crate) fn nodes(self, ghost: Node, axis: usize) -> impl Iterator<Item = Node> {
        (0..self.count).map(move |index| self.node(ghost, axis, index))
    }

    #[inline]
    fn node(self, mut ghost: Node, axis: usize, index: i8) -> Node {
        ghost[axis] += i32::from(self.steps + index * self.steps.signum());
        ghost
    }

    /// The ghost's state, and how far to trust it, from 0 to 1. `None` where the gas is smooth.
    /// It is to serve for `duration`.
    #[inline]
    pub(crate) fn image(
        self,
        gas: GasView,
        (ghost, axis): (Node, usize),
        wall: Wall,
        duration: f64,
    ) -> Option<(GasState, f64)> {
        let stopped = |velocity: DVec3| wall.skin.stopped(velocity - wall.velocity, wall.normal);
        let onset = if wall.skin.bends { Onset::IN_SLOW_FLOW } else { Onset::USUAL };
        // In a narrow gap, the last gas node stands in for those that it lacks.
        let node = |index: i8| self.node(ghost, axis, index.min(self.count - 1));
        let [first, second, third] = gas.get_three([node(0), node(1), node(2)])?;
        let bend = |a: f64, b: f64, c: f64| 4.0 * (a - 2.0 * b + c).abs() / (a + 2.0 * b + c);
        let bend = bend(first.density, second.density, third.density).max(bend(
            first.pressure,
            second.pressure,
            third.pressure,
        ));
        let slowness = gas.gas().sound_speed(&first).recip();
        let mach = stopped(first.velocity).dot(wall.normal).abs() * slowness;
        let sliding = first.velocity - wall.velocity - stopped(first.velocity);
        let sliding_out = f64::from(self.steps.signum()) * sliding[axis] * slowness;
        let fade = |value: f64, [from, to]: [f64; 2]| (value - from) * (to - from).recip();
        let roughness = fade(bend, onset.bends).max(fade(mach, onset.machs));
        let trust = roughness.min(1.0 - fade(sliding_out, UPSTREAM_MACHS)).min(1.0);
        if trust <= 0.0 {
            return None;
        }
        let line = &gas.partition().grid().axes()[axis];
        let (width, depth) = (line.width(ghost[axis]), self.steps.abs() - 1);
        let mut later = first.velocity;
        later[axis] +=
            0.5 * duration / width * self.push(gas, axis, [first, second], stopped(later));
        // All layers are mirrored about one speed along the axis, so that this is the face's.
        let twin = [first, second, third][depth as usize];
        let mut velocity = twin.velocity - stopped(twin.velocity);
        velocity[axis] = 2.0 * (later - stopped(later))[axis] - twin.velocity[axis];
        let drop = gas.gravity()[axis] * (line.node(ghost[axis]) - line.node(node(depth)[axis]));
        Some((GasState { velocity, ..twin }.sunk_by(drop), trust))
    }

    /// The first gas node's acceleration along `axis`, times its width, from the acoustic pressures
    /// on its two faces. It turns the gas along the wall during a sweep, and a face that kept its
    /// speed from the start would let out more than the next axis's brings back.
    #[inline]
    fn push(
        self,
        gas: GasView,
        axis: usize,
        [first, second]: [GasState; 2],
        stopped: DVec3,
    ) -> f64 {
        let (away, c) = (f64::from(self.steps.signum()), gas.gas().sound_speed(&first));
        let approach = -away * stopped[axis];
        let at_wall = (c + approach.max(0.0)) * approach;
        let rise = (second.pressure - first.pressure) / first.density.max(second.density);
        let behind = 0.5 * (rise + c * away * (first.velocity - second.velocity)[axis]);
        away * (at_wall - behind)
    }
}
