//! The value of each field at a node.

use fsi_case::{Case, Field};
use gas_flow::GasState;
use glam::DVec3;
use phi_map::Node;

use crate::run::lattice::{Lattice, all_sites};
use crate::run::team::Team;
use crate::{GasField, Simulation};

/// Reads the fields at this rank's nodes, and one node past them.
pub(super) struct Values<'a> {
    simulation: &'a Simulation,
    case: &'a Case,
    gas: GasField<'a>,
    /// Stands in for the gas in bodies.
    filler: GasState,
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
        Self { simulation, case, gas, filler: GasState::new(density, DVec3::ZERO, pressure) }
    }

    /// A vector, or a number in `x`.
    #[inline(always)]
    pub fn at(&self, field: Field, node: Node) -> DVec3 {
        let (simulation, gas) = (self.simulation, self.case.gas());
        let state = || self.gas.at(node).unwrap_or(self.filler);
        DVec3::splat(match field {
            Field::Density => state().density,
            Field::Velocity => {
                return self.gas.at(node).map_or_else(|| self.of_body(node), |s| s.velocity);
            }
            Field::Pressure => state().pressure,
            Field::Temperature => {
                let GasState { density, pressure, .. } = state();
                pressure / (density * gas.gas_constant)
            }
            Field::Mach => {
                let GasState { density, velocity, pressure } = state();
                (velocity.length_squared() * density / (gas.gamma * pressure)).sqrt()
            }
            Field::Schlieren => DVec3::from(self.slopes(node).map(|slope| slope.density)).length(),
            Field::Vorticity => {
                let [x, y, z] = self.slopes(node).map(|slope| slope.velocity);
                return DVec3::new(y.z - z.y, z.x - x.z, x.y - y.x);
            }
            Field::Domain => simulation.map().domain(node).into(),
            Field::Layer => simulation.map().layer(node).into(),
        })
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
    fn slopes(&self, node: Node) -> [GasState; 3] {
        let mut slopes = [GasState::default(); 3];
        let Some(here) = self.gas.at(node) else { return slopes };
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
