//! The gas in the cells of the mesh.

use gas_flow::internal::Register;
use gas_flow::{GasState, GasView, Imports, Scheme};
use gas_model::internal::{Gases, MOST_GASES};
use glam::DVec3;
use rayon::prelude::*;
use rigid::Velocities;

use crate::Surface;
use crate::gradient::{Gradient, extrapolated};
use crate::ledger::Account;
use crate::lists::{PER_TASK, refill};
use crate::mesh::Mesh;
use crate::mixture::{EXCESS, MASSES};
use crate::neighbourhood::{Member, Neighbourhood};
use crate::obstacles::Outline;
use crate::redistribution::{Blend, Blending};
use crate::sight::Witnesses;
use crate::sums::{largest, sum_each};
use crate::values::{Conserved, ENERGY, MASS, Primitive, Values, arrays};

/// A whole cell whose values would all change by less than this share keeps them, as in the sweeps.
const ROUND_OFF: f64 = 8.0 * f64::EPSILON;

/// What does not change in a run.
pub(crate) struct Physics {
    pub(crate) gases: Gases,
    /// See the methods of [`Gases`].
    pub(crate) relative_gas_constants: [f64; MOST_GASES],
    pub(crate) excess_capacities: [f64; 2],
    /// By how much round-off may take a fraction or a capacity out of its range.
    pub(crate) noise: f64,
    pub(crate) gravity: DVec3,
    pub(crate) scheme: Scheme,
    /// The largest density and pressure at the start.
    pub(crate) typical: GasState,
    /// By the owner of a wall.
    pub(crate) surfaces: Vec<Surface>,
}

impl Physics {
    /// That of everything but a sweep along one axis.
    pub(crate) fn blending(&self) -> Blending {
        if self.scheme == Scheme::LowMach { Blending::Gentle } else { Blending::Linear }
    }
}

/// What a stage changes. Like the flow, the band has two, so that a stage can be tried again.
#[derive(Clone, Default)]
pub(crate) struct Stock<const N: usize> {
    /// Per volume, in all cells. Those of whole cells are only read from the flow when needed.
    pub(crate) states: Vec<Conserved<N>>,
    /// The gas that each fragment holds beyond its capacity; see [`crate::ledger`].
    pub(crate) held: Vec<Conserved<N>>,
    /// What each wall has had in this half of the step.
    pub(crate) impulses: Vec<Impulse>,
}

impl<const N: usize> Stock<N> {
    /// Keeps only a `share` of the fragments' and the walls' change since `start`.
    pub(crate) fn draw_back(&mut self, start: &Self, share: f64) {
        let fragments = self.states.iter_mut().zip(&start.states).take(self.held.len());
        for (now, &before) in fragments.chain(self.held.iter_mut().zip(&start.held)) {
            *now = before + share * (*now - before);
        }
        for (now, before) in self.impulses.iter_mut().zip(&start.impulses) {
            now.of_pressure = before.of_pressure + share * (now.of_pressure - before.of_pressure);
        }
    }
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Impulse {
    pub(crate) of_pressure: DVec3,
    pub(crate) of_friction: DVec3,
}

pub(crate) struct Band<const N: usize> {
    pub(crate) mesh: Mesh,
    pub(crate) stock: Stock<N>,
    pub(crate) spare: Stock<N>,
    /// Of the fragments.
    pub(crate) accounts: Vec<Account<N>>,
    /// Of the near cells.
    pub(crate) members: Vec<Member>,
    /// Of the fragments.
    pub(crate) neighbourhoods: Vec<Neighbourhood>,
    /// The volume of gas for each area of a fragment's walls: the harmonic mean over the
    /// neighbourhoods that it lies in.
    pub(crate) depths: Vec<f64>,
    /// By the owner of a wall, in this half of the step.
    pub(crate) motions: Vec<Velocities>,
    /// For each fragment, the share per unit time by which the gap that it lies in widens.
    pub(crate) widening: Vec<f64>,
    /// Of all cells and of the near ones, as of the last [`Self::refresh`].
    pub(crate) primitives: Vec<Primitive<N>>,
    pub(crate) gradients: Vec<Gradient<N>>,
    /// What each fragment has gained in this stage, and is yet to be redistributed.
    pub(crate) gains: Vec<Conserved<N>>,
    pub(crate) blends: Vec<Blend<N>>,
    /// For each of this rank's cut cells, the fragment that its node stands for.
    pub(crate) shown: Vec<usize>,
    imports: Imports,
}

impl<const N: usize> Band<N> {
    /// With no gas in it yet. Collective.
    pub(crate) fn new(mesh: Mesh, outlines: &[Outline], motions: Vec<Velocities>) -> Self {
        let fragments = mesh.fragments();
        let stock = Stock {
            states: vec![Values::ZERO; mesh.nodes.len()],
            held: vec![Values::ZERO; fragments],
            impulses: vec![Impulse::default(); mesh.walls.len()],
        };
        let same_cell = |a: &u32, b: &u32| mesh.nodes[*a as usize] == mesh.nodes[*b as usize];
        let shown = |cut: &[u32]| match cut {
            &[only] => only as usize,
            _ => {
                let node = mesh.nodes[cut[0] as usize];
                let holder = Witnesses::of(&mesh, outlines, node).fragment_with(&mesh, DVec3::ZERO);
                holder.unwrap_or(cut[0] as usize)
            }
        };
        Self {
            shown: mesh.own_fragments.chunk_by(same_cell).map(shown).collect(),
            imports: Imports::new(&mesh.partition, mesh.nodes[mesh.cells.len()..].iter().copied()),
            accounts: mesh.cells[..fragments]
                .iter()
                .map(|cell| Account::new(cell, Values::ZERO))
                .collect(),
            widening: vec![0.0; fragments],
            gains: vec![Values::ZERO; fragments],
            spare: Stock::default(),
            members: Vec::new(),
            neighbourhoods: Vec::new(),
            depths: Vec::new(),
            primitives: Vec::new(),
            gradients: Vec::new(),
            blends: Vec::new(),
            motions,
            stock,
            mesh,
        }
    }

    /// Takes over the memory of the lists that an `old` band fills anew at every stage.
    pub(crate) fn recycle(&mut self, old: Self) {
        Self {
            spare: self.spare,
            primitives: self.primitives,
            gradients: self.gradients,
            blends: self.blends,
            ..
        } = old;
    }

    /// Reads the whole cells from `gas`, and finds the primitive values and gradients. Collective.
    pub(crate) fn refresh(&mut self, physics: &Physics, gas: GasView) {
        let Self {
            mesh, stock: Stock { states, .. }, primitives, gradients, imports, motions, ..
        } = self;
        let first = mesh.fragments();
        gas.with(imports).read(&mesh.nodes[first..], arrays(&mut states[first..]));
        mesh.share(states);
        refill(primitives, states.len(), |cell| states[cell].primitive(physics));
        refill(gradients, mesh.cells.len(), |cell| {
            Gradient::limited(mesh, physics, motions, cell, |at| primitives[at])
        });
    }

    /// Gives the nodes of the cut cells the gas of their fragments.
    pub(crate) fn show(&self, physics: &Physics, gas: &mut Register) {
        let at_node = |&fragment: &usize| {
            let change = self.gradients[fragment].over(-self.mesh.cells[fragment].centroid);
            let state =
                extrapolated(physics, self.stock.states[fragment].primitive(physics), change);
            (self.mesh.nodes[fragment], state.conserved(physics).0)
        };
        gas.write(&self.shown.par_iter().with_min_len(PER_TASK).map(at_node).collect::<Vec<_>>());
    }

    /// What all fragments hold. Collective.
    pub(crate) fn content(&self, physics: &Physics) -> Conserved<N> {
        let content = |fragment: usize| {
            let Account { capacity, loan, .. } = self.accounts[fragment];
            capacity * self.stock.states[fragment] + self.stock.held[fragment] - loan
        };
        sum_over_fragments(&self.mesh, physics, content)
    }
}

/// The bodies' `velocities`, and then those of the domain's edges.
pub(crate) fn motions(velocities: impl Iterator<Item = Velocities>) -> Vec<Velocities> {
    velocities.chain([Velocities::default(); 6]).collect()
}

/// The size of each value of a state.
pub(crate) fn typical_values<const N: usize>(physics: &Physics) -> Conserved<N> {
    let GasState { density, pressure, .. } = physics.typical;
    let mut values =
        Values([1.0; N]).with_bulk(density, DVec3::splat((density * pressure).sqrt()), pressure);
    values.0.iter_mut().skip(MASSES).for_each(|mass| *mass = density);
    values
}

/// The sum of an amount of gas over the fragments of all ranks. Collective.
pub(crate) fn sum_over_fragments<const N: usize>(
    mesh: &Mesh,
    physics: &Physics,
    amount: impl Fn(usize) -> Conserved<N> + Sync,
) -> Conserved<N> {
    let grid = mesh.grid();
    let unit = grid.min_width().powi(grid.dimensions() as i32)
        * grid.typical_girth()
        * typical_values(physics);
    sum_each(mesh.partition.ranks(), [&mesh.own_fragments[..]].into_par_iter(), unit, amount)[0]
}

/// How often signals would cross the cells of the fragments with these `states`. Collective.
pub(crate) fn signal_rate<const N: usize>(
    mesh: &Mesh,
    physics: &Physics,
    states: &[Conserved<N>],
) -> f64 {
    let rate = |&fragment: &u32| {
        let gas = states[fragment as usize].primitive(physics);
        let (c, per_widths) =
            (gas.sound_speed(physics), mesh.cells[fragment as usize].per_widths());
        match gas[MASS] > 0.0 && c.is_finite() && gas.vector().is_finite() {
            true => gas_model::internal::signal_rate(
                physics.scheme,
                gas.vector().into(),
                c,
                per_widths.to_array(),
            ),
            false => f64::INFINITY,
        }
    };
    let rates = mesh.own_fragments.par_iter().with_min_len(PER_TASK).map(rate);
    largest(mesh.partition.ranks(), rates.reduce(|| 0.0, f64::max))
}

/// Gives the `states` of the first whole cells their `new` values. Those that are this rank's and have
/// changed by more than round-off are also written into `gas`.
pub(crate) fn change_whole_cells<const N: usize>(
    mesh: &Mesh,
    states: &mut [Conserved<N>],
    gas: &mut Register,
    new: impl Fn(usize, Conserved<N>) -> Conserved<N> + Sync,
) {
    let (block, first) = (mesh.partition.block(), mesh.fragments());
    let changed = |(number, state): (usize, &mut Conserved<N>)| {
        let (old, node) = (*state, mesh.nodes[first + number]);
        *state = new(first + number, old);
        let (change, least) = (*state - old, ROUND_OFF * old);
        let stays = change[MASS].abs() < least[MASS]
            && change[ENERGY].abs() < least[ENERGY]
            && change.vector().length_squared() < least[MASS] * least[ENERGY]
            && (EXCESS..N)
                .all(|at| change[at].abs() < if at == EXCESS { ROUND_OFF } else { least[MASS] });
        (block.contains(node) && !stays).then_some((node, state.0))
    };
    let cells = states.par_iter_mut().enumerate().with_min_len(PER_TASK);
    cells.filter_map(changed).collect_vec_list().iter().for_each(|nodes| gas.write(nodes));
}
