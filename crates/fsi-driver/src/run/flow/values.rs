//! The value of each field at a node.

use fsi_case::{Case, Field};
use gas_flow::GasState;
use glam::DVec3;
use phi_map::Node;
use serde::{Deserialize, Serialize};

use crate::run::lattice::{Lattice, all_sites};
use crate::run::team::Team;
use crate::{GasField, Simulation};

/// All fields at one node.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub(super) struct Sample {
    pub density: f64,
    pub velocity: [f64; 3],
    pub pressure: f64,
    pub temperature: f64,
    pub mach: f32,
    pub schlieren: f32,
    pub vorticity: [f32; 3],
    pub domain: u32,
    pub layer: u8,
}

/// Reads the fields at this rank's nodes, and one node past them.
pub(super) struct Values<'a> {
    simulation: &'a Simulation,
    case: &'a Case,
    gas: GasField<'a>,
    /// Stands in for the gas in bodies.
    filler: GasState,
    /// Derivatives cost most of a frame, so they are left at 0 unless they are written.
    differentiates: bool,
}

impl<'a> Values<'a> {
    /// Collective.
    pub fn new(simulation: &'a Simulation, case: &'a Case, lattice: Lattice) -> Self {
        let gas = simulation.gas();
        // The frame's first gas node lies within every colour range, whichever rank has it.
        let own = all_sites(lattice.within(simulation.block())).find_map(|site| {
            let GasState { density, pressure, .. } = gas.at(lattice.node(site))?;
            Some(([site[2], site[1], site[0]], density, pressure))
        });
        let first = simulation.ranks().gather(own).into_iter().flatten().min_by_key(|gas| gas.0);
        let (_, density, pressure) = first.unwrap_or(([0; 3], 1.0, 1.0));
        let filler = GasState::new(density, DVec3::ZERO, pressure);
        let is_derivative = |field: &Field| matches!(field, Field::Schlieren | Field::Vorticity);
        let differentiates = case.output().fields.iter().any(is_derivative);
        Self { simulation, case, gas, filler, differentiates }
    }

    #[inline]
    pub fn at(&self, node: Node) -> Sample {
        let (state, map, gas) = (self.gas.at(node), self.simulation.map(), self.case.gas());
        let shown @ GasState { density, velocity, pressure } = state.unwrap_or(self.filler);
        let slopes = state.filter(|_| self.differentiates).map(|here| self.slopes(node, here));
        let [x, y, z] = slopes.unwrap_or_default();
        let (u_x, u_y, u_z) = (x.velocity, y.velocity, z.velocity);
        Sample {
            density,
            velocity: if state.is_some() { velocity } else { self.of_body(node) }.to_array(),
            pressure,
            temperature: gas.temperature(&shown),
            mach: (velocity.length_squared() * density / (gas.gamma * pressure)).sqrt() as f32,
            schlieren: DVec3::new(x.density, y.density, z.density).length() as f32,
            vorticity: [u_y.z - u_z.y, u_z.x - u_x.z, u_x.y - u_y.x].map(|part| part as f32),
            domain: map.domain(node),
            layer: map.layer(node) as u8,
        }
    }

    /// The velocity of the body that holds `node`.
    fn of_body(&self, node: Node) -> DVec3 {
        let grid = self.simulation.grid();
        let index = self.simulation.map().domain(node).checked_sub(1);
        let Some(body) = index.map(|index| &self.simulation.bodies()[index as usize]) else {
            return DVec3::ZERO;
        };
        // The node may lie in the part of the body that has come back through a periodic edge.
        let mut point = grid.position(node);
        for (axis, line) in grid.axes().iter().enumerate().filter(|(_, line)| line.is_periodic()) {
            let laps = ((point[axis] - body.center()[axis]) / line.length()).round();
            point[axis] -= laps * line.length();
        }
        body.velocity_at(point)
    }

    /// The derivatives along each axis: central, or one-sided beside a body or the grid's edge.
    #[inline(always)]
    fn slopes(&self, node: Node, here: GasState) -> [GasState; 3] {
        let mut slopes = [GasState::default(); 3];

        for (axis, line) in self.simulation.grid().axes().iter().enumerate() {
            let beside = |step: i32| {
                let mut next = node;
                next[axis] += step;
                let exists = line.is_periodic() || (next[axis] as usize) < line.cells();
                match exists.then(|| self.gas.at(next)).flatten() {
                    Some(state) => (line.node(next[axis]), state),
                    None => (line.node(node[axis]), here),
                }
            };
            let ((from, low), (to, high)) = (beside(-1), beside(1));
            if to > from {
                slopes[axis] = GasState::default().shifted((to - from).recip(), low, high);
            }
        }
        slopes
    }
}
