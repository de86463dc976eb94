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
use crate::stencil::LAYERS;

/// The mirror fades in between these second differences of density or pressure, as shares of the
/// value. Resolved flow lies below them, and the more so the finer the grid.
const BENDS: [f64; 2] = [0.01, 0.03];
/// Likewise between these Mach numbers of the first gas node towards the wall or away from it.
const MACHS: [f64; 2] = [0.1, 0.3];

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
    ///
    /// `stopped` gives the part of a velocity of the gas that the wall with this `normal` stops.
    #[inline]
    pub(crate) fn image(
        self,
        gas: GasView,
        (ghost, axis): (Node, usize),
        normal: DVec3,
        stopped: impl Fn(DVec3) -> DVec3,
    ) -> Option<(GasState, f64)> {
        // In a narrow gap, the last gas node stands in for those that it lacks.
        let node = |index: i8| self.node(ghost, axis, index.min(self.count - 1));
        let [first, second, third] = gas.get_three([node(0), node(1), node(2)])?;
        let bend = |a: f64, b: f64, c: f64| 4.0 * (a - 2.0 * b + c).abs() / (a + 2.0 * b + c);
        let bend = bend(first.density, second.density, third.density).max(bend(
            first.pressure,
            second.pressure,
            third.pressure,
        ));
        let mach = stopped(first.velocity).dot(normal).abs() / gas.gas().sound_speed(&first);
        let fade = |value: f64, [from, to]: [f64; 2]| (value - from) * (to - from).recip();
        let trust = fade(bend, BENDS).max(fade(mach, MACHS)).min(1.0);
        if trust <= 0.0 {
            return None;
        }
        // All layers are mirrored about one speed along the axis, so that this is the face's.
        let twin = [first, second, third][self.steps.unsigned_abs() as usize - 1];
        let (mut velocity, sliding) =
            (twin.velocity - stopped(twin.velocity), first.velocity - stopped(first.velocity));
        velocity[axis] = 2.0 * sliding[axis] - twin.velocity[axis];
        Some((GasState { velocity, ..twin }, trust))
    }
}
