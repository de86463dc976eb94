//! Saving the walls between two steps, and going on from there with the same bits.

use gas_flow::internal::{BULK, WIDEST};
use gas_flow::{Flow, GasState};
use gas_model::internal::{Composition, Constituents, Parcel};
use glam::DVec3;
use rigid::Body;
use serde::{Deserialize, Serialize};

use crate::band::Band;
use crate::dry::DrySurface;
use crate::ledger::Account;
use crate::mesh::Mesh;
use crate::obstacles::Pose;
use crate::sums::gather_sorted;
use crate::values::{MASS, Primitive, Values};
use crate::walls::Memory;
use crate::walls::Walls;

/// The gas in the cut cells of all ranks, and what the bodies remember of it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Saved {
    /// In ascending order. Each of a row's amounts is five values and a volume: the state with the
    /// capacity, what is held, and what is on loan.
    fragments: Vec<Row>,
    /// Likewise the values that a mixture adds to each amount.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    mixtures: Vec<Row>,
    bodies: Vec<SavedBody>,
}

/// The cell's node and the fragment's number in it, and then three amounts.
type Row = [f64; NAME + 3 * AMOUNT];
const NAME: usize = 4;
const AMOUNT: usize = WIDEST - BULK;

fn row(name: [f64; NAME], amounts: [[f64; AMOUNT]; 3]) -> Row {
    Values::<{ 3 * AMOUNT }>::of(amounts.as_flattened()).after(&name)
}

fn amounts(row: &Row) -> [[f64; AMOUNT]; 3] {
    std::array::from_fn(|amount| row[NAME..].as_chunks().0[amount])
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct SavedBody {
    mean_density: f64,
    mean_pressure: f64,
    edge_pressures: [[Option<f64>; 2]; 3],
    trapped: Vec<f64>,
    trapped_area: f64,
    /// The mean excess capacity and mass fractions.
    #[serde(default)]
    composition: Constituents,
}

/// Saved walls cannot be restored.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("its cut cells are not those of its bodies, or hold impossible values")]
#[non_exhaustive]
pub struct Misfit;

impl Saved {
    fn is_possible(&self) -> bool {
        let is_positive = |value: &f64| *value > 0.0 && value.is_finite();
        let of_body = |body: &SavedBody| {
            [body.mean_density, body.mean_pressure]
                .iter()
                .chain(body.edge_pressures.as_flattened().iter().flatten())
                .all(is_positive)
                && body.trapped.iter().chain(&body.composition).all(|value| value.is_finite())
                && (0.0..f64::INFINITY).contains(&body.trapped_area)
        };
        let of_row = |row: &Row| {
            let [state, ..] = amounts(row).map(Values);
            [state[MASS], state.internal_energy(), state[BULK]].iter().all(is_positive)
        };
        [&self.fragments, &self.mixtures]
            .iter()
            .all(|rows| rows.as_flattened().iter().all(|value| value.is_finite()))
            && self.fragments.iter().all(of_row)
            && self.bodies.iter().all(of_body)
    }
}

impl<const N: usize> Walls<N> {
    /// With the flow's nodes and the bodies, all that a restart needs. The same on all ranks. Collective.
    pub(crate) fn save(&self) -> Saved {
        let Band { mesh, stock, accounts, .. } = &self.band;
        let table = |pick: fn((Values<N>, f64)) -> [f64; AMOUNT]| {
            let rows = mesh.own_fragments.iter().map(|&at| at as usize).map(|at| {
                let Account { capacity, held_volume, loan_volume, loan } = accounts[at];
                let amounts = [
                    (stock.states[at], capacity),
                    (stock.held[at], held_volume),
                    (loan, loan_volume),
                ];
                row(name(mesh, at), amounts.map(pick))
            });
            gather_sorted(mesh.partition.ranks(), &Vec::from_iter(rows))
        };
        let body =
            |&Memory { mean, composition, edge_pressures, trapped, trapped_area }: &Memory<N>| {
                SavedBody {
                    mean_density: mean.density,
                    mean_pressure: mean.pressure,
                    composition: composition.constituents(1.0),
                    trapped: trapped.0.into(),
                    edge_pressures,
                    trapped_area,
                }
            };
        Saved {
            fragments: table(|(gas, volume)| Values([volume]).after(&gas.0[..BULK])),
            mixtures: if Values::<N>::IS_MIXED {
                table(|(gas, _)| Values::of(&gas.0[BULK..]).0)
            } else {
                Vec::new()
            },
            bodies: self.memories.iter().map(body).collect(),
        }
    }

    /// Goes to what was `saved` when the `bodies` were as they are now. With nothing saved, the
    /// fragments hold typical gas until they [adopt](Self::adopt) that of the nodes.
    pub(crate) fn restore(
        &mut self,
        flow: &mut Flow,
        bodies: &[Body],
        saved: Option<&Saved>,
    ) -> Result<(), Misfit> {
        if saved.is_some_and(|saved| saved.bodies.len() != bodies.len() || !saved.is_possible()) {
            return Err(Misfit);
        }
        let mesh = Mesh::new(flow.view(), &self.outlines, bodies.iter().map(Pose::of).collect())
            .or(Err(Misfit))?;
        let typical = Primitive::from(Parcel::from(self.physics.typical)).conserved(&self.physics);
        let find = |fragment: usize| {
            let Some(saved) = saved else {
                return Some((typical, Values::ZERO, Account::new(&mesh.cells[fragment], typical)));
            };
            let name = name(&mesh, fragment);
            let index = saved.fragments.partition_point(|row| row[..NAME] < name[..]);
            let of = |rows: &[Row]| rows.get(index).filter(|row| row[..NAME] == name).map(amounts);
            let bulk = of(&saved.fragments)?;
            let more =
                if Values::<N>::IS_MIXED { of(&saved.mixtures)? } else { Default::default() };
            let [state, held, loan] = [0, 1, 2]
                .map(|at| Values::of(&Values(more[at]).after::<WIDEST>(&bulk[at][..BULK])));
            let [capacity, held_volume, loan_volume] = bulk.map(|amount| amount[BULK]);
            Some((state, held, Account { capacity, held_volume, loan_volume, loan }))
        };
        let found: Option<Vec<_>> = (0..mesh.fragments()).map(find).collect();
        let found = mesh.partition.ranks().all(found).ok_or(Misfit)?;

        self.band.mesh.covered().for_each(|node| flow.uncover(node));
        mesh.covered().for_each(|node| flow.cover(node));
        self.dry = DrySurface::new(&mesh, &self.outlines);
        let mut band = Band::new(mesh, &self.outlines, Vec::new());
        for (at, fragment) in found.into_iter().enumerate() {
            (band.stock.states[at], band.stock.held[at], band.accounts[at]) = fragment;
        }
        band.weigh();
        (self.band, self.to_come) = (band, None);
        self.memories.fill(Memory { mean: self.physics.typical, ..Memory::default() });
        for (memory, body) in self.memories.iter_mut().zip(saved.iter().flat_map(|it| &it.bodies)) {
            *memory = Memory {
                mean: GasState::new(body.mean_density, DVec3::ZERO, body.mean_pressure),
                composition: Composition::of(body.composition, 1.0),
                edge_pressures: body.edge_pressures,
                trapped: Values::of(&body.trapped),
                trapped_area: body.trapped_area,
            };
        }
        Ok(())
    }
}

/// A copy has the name of its original.
fn name(mesh: &Mesh, fragment: usize) -> [f64; 4] {
    let node = mesh.nodes[fragment];
    let [i, j, k] = mesh.grid().wrap(node).unwrap_or(node).map(f64::from);
    [i, j, k, (fragment - mesh.fragments_at(node).start) as f64]
}
