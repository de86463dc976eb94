//! The domain's edges: the gas that each one pretends lies beyond it.

use std::sync::Arc;

use glam::DVec3;
use phi_map::{Block, Node};

use crate::riemann::after_outgoing_waves;
use crate::{Breakdown, Gas, GasState, Partition, Process, Setup};

/// A state for each point of an edge.
pub type Profile = Arc<dyn Fn(DVec3) -> GasState + Send + Sync>;

/// What happens at one edge of the domain.
#[derive(Clone, Default)]
#[non_exhaustive]
pub enum Edge {
    /// Nothing changes across the edge.
    #[default]
    Outflow,
    /// Like [`Self::Outflow`], but gas that leaves below the speed of sound is drawn towards a
    /// pressure, over about the time it takes to cross the domain.
    Outlet {
        /// The pressure far downstream.
        pressure: f64,
    },
    /// The whole state is imposed.
    Inflow(Profile),
    /// Velocity and pressure are imposed, and density is extrapolated at constant entropy.
    SubsonicInflow(Profile),
    /// Waves that enter come from the given state, and waves that leave pass out.
    FarField(Profile),
    /// A wall that gas slides along.
    SlipWall,
    /// A wall that gas sticks to.
    Wall {
        /// The wall's velocity; its part normal to the wall is ignored.
        velocity: DVec3,
        /// The wall's temperature, or `None` if it is adiabatic.
        temperature: Option<f64>,
    },
}

impl Edge {
    pub(crate) fn is_wall(&self) -> bool {
        matches!(self, Self::SlipWall | Self::Wall { .. })
    }
}

/// How strongly an outlet pulls, in units of the rate at which gas crosses the domain.
const OUTLET_PULL: f64 = 2.0;

/// An [`Edge`] in its place, for the part of it that one rank holds.
pub(crate) struct Boundary {
    edge: Edge,
    gas: Gas,
    axis: usize,
    outward: DVec3,
    /// The potential drop from each of the three nodes inside to its mirror image.
    drops: [f64; 3],
    /// The last cell's width over the axis's length.
    fineness: f64,
    /// The edge's nodes, with a rim of one, and the state given for each.
    face: Block,
    given: Vec<GasState>,
}

impl Boundary {
    /// The boundary on the low (0) or high (1) side of the rank's block, if the domain ends there.
    pub(crate) fn new(
        setup: &Setup,
        partition: &Partition,
        axis: usize,
        side: usize,
    ) -> Result<Option<Self>, Breakdown> {
        let grid = partition.grid();
        let Some(line) = grid.axes().get(axis) else { return Ok(None) };
        if line.is_periodic() || partition.neighbour(axis, side).is_some() {
            return Ok(None);
        }
        let (last, sign) = [(0, -1), (line.cells() as i32 - 1, 1)][side];
        let mut face = partition.block().grown(1, grid.dimensions());
        (face.start[axis], face.end[axis]) = (last, last + 1);
        let edge = setup.edges[axis][side].clone();
        let mut given = Vec::new();
        if let Edge::Inflow(profile) | Edge::SubsonicInflow(profile) | Edge::FarField(profile) =
            &edge
        {
            let [low, high] = grid.bounds();
            for node in face.nodes() {
                let mut position = grid.position(grid.wrap(node).unwrap_or(node)).clamp(low, high);
                position[axis] = line.bounds()[side];
                let state = profile(position);
                if let Some((quantity, value)) = state.flaw() {
                    return Err(Breakdown { position, quantity, value });
                }
                given.push(state);
            }
        }
        let span =
            |depth: i32| line.node(last + sign * (depth + 1)) - line.node(last - sign * depth);
        Ok(Some(Self {
            edge,
            gas: setup.gas,
            axis,
            outward: DVec3::AXES[axis] * f64::from(sign),
            drops: [0, 1, 2].map(|depth| setup.gravity[axis] * span(depth)),
            fineness: line.width(last) / line.length(),
            face,
            given,
        }))
    }

    pub(crate) fn is_wall(&self) -> bool {
        self.edge.is_wall()
    }

    /// Whether all nodes beyond the edge are alike.
    pub(crate) fn is_level(&self) -> bool {
        !self.is_wall() && self.drops[0] == 0.0
    }

    /// How deep inside lies the node that sets the one `depth` beyond; both count from 0.
    pub(crate) fn source_depth(&self, depth: usize) -> usize {
        if self.is_wall() { depth } else { 0 }
    }

    /// The state `depth` beyond the edge, on the line through `node`, from that of its source.
    #[inline]
    pub(crate) fn beyond(
        &self,
        inside: GasState,
        node: Node,
        depth: usize,
        process: Process,
    ) -> GasState {
        let outflow = inside.velocity.dot(self.outward);
        let drop = self.drops[depth];
        // An open edge copies the last node, which is nearer than the mirror image.
        let copied = || inside.sunk_by(0.5 * (drop + self.drops[0]));
        match &self.edge {
            Edge::Outflow => copied(),
            Edge::Outlet { pressure } => self.drawn_to(copied(), *pressure),
            Edge::Inflow(_) => self.given(node),
            Edge::SubsonicInflow(_) => {
                // Copying density itself would feed in entropy for as long as the pressures differ.
                let given = self.given(node);
                GasState { density: self.density_at(&inside, given.pressure), ..given }
            }
            Edge::FarField(_) => self.far_field(inside, self.given(node)),
            Edge::Wall { velocity, temperature } if self.gas.is_viscous() => {
                let sliding = velocity.reject_from_normalized(self.outward);
                let state = GasState { velocity: 2.0 * sliding - inside.velocity, ..inside };
                match (temperature, process) {
                    (Some(wall), Process::Diffusion) => {
                        state.beyond_temperature(&self.gas, *wall, 1.0)
                    }
                    _ => state.sunk_by(drop),
                }
            }
            Edge::SlipWall | Edge::Wall { .. } => {
                GasState { velocity: inside.velocity - 2.0 * outflow * self.outward, ..inside }
                    .sunk_by(drop)
            }
        }
    }

    fn given(&self, mut node: Node) -> GasState {
        node[self.axis] = self.face.start[self.axis];
        let [i, j, k] = [0, 1, 2].map(|a| (node[a] - self.face.start[a]) as usize);
        let [nx, ny, _] = self.face.size();
        self.given[i + nx * (j + ny * k)]
    }

    fn density_at(&self, state: &GasState, pressure: f64) -> f64 {
        state.density * (pressure / state.pressure).powf(self.gas.gamma.recip())
    }

    fn drawn_to(&self, inside: GasState, target: f64) -> GasState {
        let outflow = inside.velocity.dot(self.outward);
        if outflow <= 0.0 {
            return inside;
        }
        let c = self.gas.sound_speed(&inside);
        if outflow >= c {
            return inside;
        }
        // The change is a pure incoming sound wave, so it does not disturb what leaves.
        let pull = (OUTLET_PULL * self.fineness * outflow / c).min(0.25);
        let rise = pull * (target - inside.pressure).min(inside.pressure);
        let velocity = inside.velocity - rise / (inside.density * c) * self.outward;
        GasState::new(inside.density + rise / (c * c), velocity, inside.pressure + rise)
    }

    /// Waves that enter come from `outside`, and none does against a supersonic outflow.
    fn far_field(&self, inside: GasState, outside: GasState) -> GasState {
        if inside.velocity.dot(self.outward) >= self.gas.sound_speed(&inside) {
            return inside;
        }
        after_outgoing_waves(&self.gas, [inside, outside], self.outward)
    }
}
