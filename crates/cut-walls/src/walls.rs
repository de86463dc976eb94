//! The walls of all bodies.

use cut_cell::CutError;
use gas_flow::internal::flaw_at;
use gas_flow::{Breakdown, Flow, GasState, Precision, Setup, Totals};
use gas_model::internal::{Composition, Parcel};
use glam::DVec3;
use rigid::{Body, Load};

use crate::Surface;
use crate::band::{Band, Physics, motions, signal_rate, sum_over_fragments};
use crate::dry::DrySurface;
use crate::ledger::Account;
use crate::mesh::Mesh;
use crate::mixture::MASSES;
use crate::obstacles::{Outline, Pose};
use crate::values::{Conserved, ENERGY, MASS, Primitive, Values};

/// The walls mend a mixture long before the flow would refuse it: at this share of the way.
const NOISE_SHARE: f64 = 0.01;

/// [`CutWalls`](crate::facade::CutWalls) for gas of `N` values.
pub(crate) struct Walls<const N: usize> {
    pub(crate) physics: Physics,
    pub(crate) outlines: Vec<Outline>,
    pub(crate) band: Band<N>,
    pub(crate) dry: DrySurface,
    pub(crate) ambient: Box<dyn Fn(DVec3) -> f64 + Send + Sync>,
    pub(crate) memories: Vec<Memory<N>>,
    /// The volume that each fragment gains in the rest of this step; none if no body moves.
    pub(crate) to_come: Option<Vec<f64>>,
}

/// What is kept about one body from step to step.
#[derive(Clone, Copy, Default)]
pub(crate) struct Memory<const N: usize> {
    /// The mean gas on its wet surface.
    pub(crate) mean: GasState,
    pub(crate) composition: Composition,
    /// The last pressure that it bore beside each open edge, by axis and end.
    pub(crate) edge_pressures: [[Option<f64>; 2]; 3],
    /// The gas in gaps that it has closed, and the area of their walls.
    pub(crate) trapped: Conserved<N>,
    pub(crate) trapped_area: f64,
}

impl<const N: usize> Walls<N> {
    pub(crate) fn new(
        flow: &mut Flow,
        setup: &Setup,
        bodies: &[Body],
        surfaces: &[Surface],
        ambient: Box<dyn Fn(DVec3) -> f64 + Send + Sync>,
    ) -> Result<Self, CutError> {
        let of_edges =
            (0..6).map(|face| Surface::of_edge(&setup.edges[face / 2][face % 2], face / 2));
        let surfaces: Vec<_> = surfaces.iter().copied().chain(of_edges).collect();
        let (outlines, gases) = (Outline::for_all(bodies)?, *flow.view().gases());
        let mesh = Mesh::new(flow.view(), &outlines, bodies.iter().map(Pose::of).collect())?;
        mesh.covered().for_each(|node| flow.cover(node));
        Ok(Self {
            dry: DrySurface::new(&mesh, &outlines),
            band: Band::new(mesh, &outlines, Vec::new()),
            physics: Physics {
                gases,
                relative_gas_constants: gases.relative_gas_constants(),
                excess_capacities: gases.excess_capacities(),
                noise: -NOISE_SHARE * setup.precision.least_fraction(),
                gravity: setup.gravity,
                scheme: setup.scheme,
                typical: flow.typical_state(),
                surfaces,
            },
            memories: vec![Memory::default(); bodies.len()],
            ambient,
            to_come: None,
            outlines,
        })
    }

    /// Gives each of the [pieces](Self::pieces) its entry of `states`, and returns the loads of
    /// that gas on the `bodies`.
    pub(crate) fn fill(
        &mut self,
        flow: &mut Flow,
        bodies: &[Body],
        states: &[Parcel],
    ) -> Result<Vec<Load>, Breakdown> {
        let Self { physics, band, memories, .. } = self;
        physics.typical = flow.typical_state();
        memories.iter_mut().for_each(|memory| memory.mean = physics.typical);
        let mut flaw = None;
        for (fragment, &gas) in band.mesh.own_fragments.iter().map(|&at| at as usize).zip(states) {
            let (cell, position) = (&band.mesh.cells[fragment], band.mesh.centroid(fragment));
            flaw = flaw.or_else(|| flaw_at(position, &gas, Precision::F64));
            band.stock.states[fragment] = Primitive::from(gas).conserved(physics);
            band.accounts[fragment] = Account::new(cell, band.stock.states[fragment]);
        }
        if let Some(flaw) = Breakdown::first_on(band.mesh.partition.ranks(), flaw) {
            return Err(flaw);
        }
        band.weigh();
        band.motions = motions(bodies.iter().map(Body::velocities));
        band.refresh(physics, flow.view());
        band.show(physics, &mut flow.register());
        Ok(self.present_loads(flow.view(), bodies))
    }

    /// How often per unit time signals would cross the cut cells, if those were whole. Collective.
    pub(crate) fn signal_rate(&self) -> f64 {
        signal_rate(&self.band.mesh, &self.physics, &self.band.stock.states)
    }

    /// What all the gas holds: in whole cells, in cut ones, and in gaps that have closed on it.
    pub(crate) fn totals(&self, flow: &Flow) -> Totals {
        let trapped: Values<N> = self.memories.iter().map(|memory| memory.trapped).sum();
        let (cut, mut totals) = (self.band.content(&self.physics) + trapped, flow.totals());
        totals.mass += cut[MASS];
        totals.momentum += cut.vector();
        totals.energy += cut[ENERGY];
        totals
            .gas_masses
            .iter_mut()
            .zip(cut.0.iter().skip(MASSES))
            .for_each(|(all, cut)| *all += cut);
        totals
    }

    /// The part of the [total](Self::totals) mass that no cell's state shows: what closed gaps have
    /// trapped, and what fragments could not take in or give up. Collective.
    pub(crate) fn hidden_mass(&self) -> f64 {
        let Band { mesh, stock, accounts, .. } = &self.band;
        let unsettled =
            |at: usize| (stock.held[at] - accounts[at].held_volume * stock.states[at]).abs();
        let trapped: f64 = self.memories.iter().map(|memory| memory.trapped[MASS]).sum();
        trapped.abs() + sum_over_fragments(mesh, &self.physics, unsettled)[MASS]
    }

    /// The mean density and pressure on a body's wet surface.
    pub(crate) fn mean_gas(&self, body: usize) -> GasState {
        self.memories[body].mean
    }

    /// The area of a body's wet surface.
    pub(crate) fn area(&self, body: usize) -> f64 {
        self.dry.wet_areas[body]
    }

    /// What sealed surface of a body bears at `point`. A formula may have no value there.
    pub(crate) fn ambient_at(&self, body: usize, point: DVec3) -> f64 {
        let [low, high] = self.band.mesh.grid().bounds();
        let pressure = (self.ambient)(point.clamp(low, high));
        if (0.0..f64::INFINITY).contains(&pressure) {
            pressure
        } else {
            self.memories[body].mean.pressure
        }
    }
}
