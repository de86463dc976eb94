//! Reading a simulation.

use cut_walls::internal::CutWalls;
use gas_flow::{Flow, GasState, GasView, Imports, Ranks, Totals};
use gas_model::internal::Parcel;
use ghost_cell::WallStress;
use glam::DVec3;
use phi_map::{Block, Grid, Node, PhiMap};
use rigid::{Body, Load};

use super::walls::Walls;
use super::{Simulation, Statistics};

/// How far past a rank's block a [`GasField`] can be read.
const BORDER: i32 = 2;

/// The gas in this rank's block and two nodes around it. See [`Simulation::gas`].
pub struct GasField<'a> {
    view: GasView<'a>,
    map: &'a PhiMap,
    imports: Imports,
}

impl GasField<'_> {
    /// The gas at `node`, which may lie past a periodic edge. `None` in a body and out of reach.
    #[inline]
    pub fn at(&self, node: Node) -> Option<GasState> {
        let node = self.map.grid().wrap(node)?;
        self.view.including(&self.imports).get(node).filter(|_| self.map.is_fluid(node))
    }

    /// Likewise the mass fraction there of each of [`Case::gases`](crate::Case::gases), and then zeros.
    pub fn mass_fractions(&self, node: Node) -> Option<[f64; 4]> {
        self.parcel(node).map(|parcel| parcel.composition.bounded_fractions())
    }

    /// Both together.
    #[inline]
    pub(crate) fn parcel(&self, node: Node) -> Option<Parcel> {
        let node = self.map.grid().wrap(node)?;
        self.view.including(&self.imports).parcel(node).filter(|_| self.map.is_fluid(node))
    }

    /// Like [`Self::at`] for every `stride`-th node along x from `first` on, but faster.
    pub(crate) fn read_row(&self, first: Node, stride: usize, states: &mut [Option<GasState>]) {
        self.view.read_row(first, stride, states);
        for (number, state) in states.iter_mut().enumerate().filter(|(_, state)| state.is_none()) {
            *state = self.at([first[0] + (number * stride) as i32, first[1], first[2]]);
        }
    }
}

impl Simulation {
    pub(crate) fn flow(&self) -> &Flow {
        &self.flow
    }

    /// The simulated time.
    pub fn time(&self) -> f64 {
        self.time
    }

    /// The number of steps since time 0.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// Whether the case's end time has been reached.
    pub fn is_finished(&self) -> bool {
        self.time >= self.rules.end_time
    }

    /// The whole grid.
    pub fn grid(&self) -> &Grid {
        self.map().grid()
    }

    /// The processes that share the grid.
    pub fn ranks(&self) -> &Ranks {
        &self.ranks
    }

    /// The nodes of this rank; on its own, all.
    pub fn block(&self) -> Block {
        self.map().block()
    }

    /// The nodes of any rank.
    pub fn block_of(&self, rank: usize) -> Block {
        self.flow.view().partition().block_of(rank)
    }

    /// The field Φ on this rank's block and at least six nodes around it.
    pub fn map(&self) -> &PhiMap {
        self.walls.map()
    }

    /// The bodies, in the order of the case.
    pub fn bodies(&self) -> &[Body] {
        self.world.bodies()
    }

    /// The gas's force and torque on each body, fixed ones too.
    pub fn loads(&self) -> &[Load] {
        &self.loads
    }

    /// The mean density and pressure of the gas on a body's surface.
    ///
    /// # Panics
    /// If there is no body with this index.
    pub fn mean_gas_on(&self, body: usize) -> GasState {
        self.walls.mean_gas(body)
    }

    /// The gas at the nodes. Collective.
    pub fn gas(&self) -> GasField<'_> {
        let view = self.flow.view();
        let mut imports = Imports::around(view.partition(), BORDER);
        view.with(&mut imports);
        GasField { view, map: self.map(), imports }
    }

    /// The gas at each point: interpolated, and with the wall's values on a surface. `None` in a
    /// body and outside the domain. Collective.
    pub fn probe(&self, points: &[DVec3]) -> Vec<Option<GasState>> {
        self.probe_parcels(points).into_iter().map(|parcel| Some(parcel?.state)).collect()
    }

    /// Likewise, with what the gas is made of. Collective.
    pub(crate) fn probe_parcels(&self, points: &[DVec3]) -> Vec<Option<Parcel>> {
        match &self.walls {
            Walls::GhostCell(immersed) => immersed.probe_parcels(&self.flow, self.bodies(), points),
            Walls::CutCell(cut) => cut.walls.probe(&self.flow, self.bodies(), points),
        }
    }

    /// Pressure and shear at `places`, each a body's index and a point of its surface. Collective.
    ///
    /// # Panics
    /// If there is no body with one of the indices.
    pub fn wall_stress(&self, places: &[(usize, DVec3)]) -> Vec<WallStress> {
        let stress = |(pressure, shear): (f64, DVec3)| {
            let mut stress = WallStress::default();
            (stress.pressure, stress.shear) = (pressure, shear);
            stress
        };
        match &self.walls {
            Walls::GhostCell(immersed) => immersed.wall_stress(&self.flow, self.bodies(), places),
            Walls::CutCell(cut) => cut
                .walls
                .wall_stress(&self.flow, self.bodies(), places)
                .into_iter()
                .map(stress)
                .collect(),
        }
    }

    /// The gas's mass, momentum and energy; with a symmetry, of the whole solid. This reads every node. Collective.
    pub fn totals(&self) -> Totals {
        let mut totals = match &self.walls {
            Walls::GhostCell(_) => self.flow.totals(),
            Walls::CutCell(cut) => cut.walls.totals(&self.flow),
        };
        if self.grid().symmetry().is_some() {
            totals.momentum[self.grid().dimensions() - 1] = 0.0;
        }
        totals
    }

    /// The mass of gas gained at bodies' walls since time 0, given the present `totals`: the change
    /// that the flow through the domain's edges does not account for. Ideally it is 0.
    pub fn wall_mass(&self, totals: &Totals) -> f64 {
        totals.mass - self.initial_mass - self.statistics.inflow
    }

    /// The walls, if they cut cells.
    pub(crate) fn cut_walls(&self) -> Option<&CutWalls> {
        match &self.walls {
            Walls::GhostCell(_) => None,
            Walls::CutCell(cut) => Some(&cut.walls),
        }
    }

    /// Counts and timings.
    pub fn statistics(&self) -> Statistics {
        self.statistics
    }
}
