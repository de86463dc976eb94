//! The value of each field at a node.

use fsi_case::{Case, Field};
use gas_flow::GasState;
use gas_model::internal::{Composition, Parcel};
use glam::DVec3;
use phi_map::Node;
use serde::{Deserialize, Serialize};

use crate::run::lattice::{LONGEST_ROW, Lattice, Site, all_sites};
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
    pub fractions: [f32; 4],
    pub domain: u32,
    pub layer: u8,
}

/// Reads the fields at this rank's nodes, and one node past them.
pub(super) struct Values<'a> {
    simulation: &'a Simulation,
    case: &'a Case,
    lattice: Lattice,
    gas: GasField<'a>,
    /// Stands in for the gas in bodies.
    filler: Parcel,
    /// Derivatives cost most of a frame, so they are left at 0 unless they are written.
    differentiates: bool,
}

impl<'a> Values<'a> {
    /// Collective.
    pub fn new(simulation: &'a Simulation, case: &'a Case, lattice: Lattice) -> Self {
        let gas = simulation.gas();
        // The frame's first gas node lies within every colour range, whichever rank has it.
        let own = all_sites(lattice.within(simulation.block())).find_map(|site| {
            let Parcel { state, composition } = gas.parcel(lattice.node(site))?;
            Some((
                [site[2], site[1], site[0]],
                state.density,
                state.pressure,
                composition.constituents(1.0),
            ))
        });
        let first = simulation.ranks().gather(own).into_iter().flatten().min_by_key(|gas| gas.0);
        let (_, density, pressure, constituents) = first.unwrap_or(([0; 3], 1.0, 1.0, [0.0; 5]));
        let state = GasState::new(density, DVec3::ZERO, pressure);
        let filler = Parcel { state, composition: Composition::of(constituents, 1.0) };
        let is_derivative = |field: &Field| matches!(field, Field::Schlieren | Field::Vorticity);
        let differentiates = case.output().fields.iter().any(is_derivative);
        Self { simulation, case, lattice, gas, filler, differentiates }
    }

    /// Fills up to [`LONGEST_ROW`] `samples` from the sites along x that begin with `site`.
    pub fn fill(&self, site: Site, samples: &mut [Sample]) {
        let (first, stride) = (self.lattice.node(site), self.lattice.stride[0]);
        let states = &mut [None; LONGEST_ROW][..samples.len()];
        self.gas.read_row(first, stride, states);
        let mut slopes = [[GasState::default(); 3]; LONGEST_ROW];
        if self.differentiates {
            self.differentiate(first, states, &mut slopes);
        }
        for (number, sample) in samples.iter_mut().enumerate() {
            let node = [first[0] + (number * stride) as i32, first[1], first[2]];
            *sample = self.sample(node, states[number], &slopes[number]);
        }
    }

    #[inline]
    fn sample(&self, node: Node, state: Option<GasState>, [x, y, z]: &[GasState; 3]) -> Sample {
        let (map, mut gas, mut fractions) = (self.simulation.map(), *self.case.gas(), [0.0; 4]);
        let shown @ GasState { density, velocity, pressure } = state.unwrap_or(self.filler.state);
        if self.case.gases().len() > 0 {
            let parcel = self.gas.parcel(node).unwrap_or(self.filler);
            gas = self.case.all_gases().of(&parcel);
            fractions = parcel.composition.bounded_fractions().map(|fraction| fraction as f32);
        }
        let (u_x, u_y, u_z) = (x.velocity, y.velocity, z.velocity);
        Sample {
            density,
            velocity: if state.is_some() { velocity } else { self.of_body(node) }.to_array(),
            pressure,
            temperature: gas.temperature(&shown),
            mach: (velocity.length_squared() * density / (gas.gamma * pressure)).sqrt() as f32,
            schlieren: DVec3::new(x.density, y.density, z.density).length() as f32,
            vorticity: [u_y.z - u_z.y, u_z.x - u_x.z, u_x.y - u_y.x].map(|part| part as f32),
            fractions,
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

    /// The derivatives of the row of `states` from `first` on: central, or one-sided beside a body or
    /// the grid's edge.
    fn differentiate(
        &self,
        first: Node,
        states: &[Option<GasState>],
        slopes: &mut [[GasState; 3]],
    ) {
        let (stride, mut beside) = (self.lattice.stride[0], [[None; LONGEST_ROW]; 2]);
        for (axis, line) in self.simulation.grid().axes().iter().enumerate() {
            for (step, beside) in [-1, 1].into_iter().zip(&mut beside) {
                let mut next = first;
                next[axis] += step;
                self.gas.read_row(next, stride, &mut beside[..states.len()]);
            }
            for (number, state) in states.iter().enumerate() {
                let Some(here) = *state else { continue };
                let index = first[axis] + if axis == 0 { (number * stride) as i32 } else { 0 };
                let end = |side: usize, step: i32| match beside[side][number] {
                    Some(state) => (line.node(index + step), state),
                    None => (line.node(index), here),
                };
                let ((from, low), (to, high)) = (end(0, -1), end(1, 1));
                if to > from {
                    slopes[number][axis] =
                        GasState::default().shifted((to - from).recip(), low, high);
                }
            }
        }
    }
}
