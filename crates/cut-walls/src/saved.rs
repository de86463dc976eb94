//! Saving the walls between two steps, and going on from there with the same bits.

use gas_flow::{Flow, GasState};
use glam::DVec3;
use rigid::Body;
use serde::{Deserialize, Serialize};

use crate::CutWalls;
use crate::band::Band;
use crate::dry::DrySurface;
use crate::ledger::Account;
use crate::mesh::Mesh;
use crate::obstacles::Pose;
use crate::sums::gather_sorted;
use crate::values::{MASS, Primitive, Values};
use crate::walls::Memory;

/// The gas in the cut cells of all ranks, and what the bodies remember of it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Saved {
    /// [`Row`]s, in ascending order.
    fragments: Vec<[f64; 22]>,
    bodies: Vec<SavedBody>,
}

#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
struct Row {
    /// The cell's node, and the fragment's number in it.
    name: [f64; 4],
    state: Values<5>,
    held: Values<5>,
    account: Account,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct SavedBody {
    mean_density: f64,
    mean_pressure: f64,
    edge_pressures: [[Option<f64>; 2]; 3],
    trapped: [f64; 5],
    trapped_area: f64,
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
                && body.trapped.iter().all(|value| value.is_finite())
                && (0.0..f64::INFINITY).contains(&body.trapped_area)
        };
        let of_row = |Row { state, account, .. }: &Row| {
            [state[MASS], state.internal_energy(), account.capacity].iter().all(is_positive)
        };
        self.fragments.as_flattened().iter().all(|value| value.is_finite())
            && bytemuck::cast_slice(&self.fragments).iter().all(of_row)
            && self.bodies.iter().all(of_body)
    }
}

impl CutWalls {
    /// With the flow's nodes and the bodies, all that a restart needs. The same on all ranks. Collective.
    pub fn save(&self) -> Saved {
        let Band { mesh, stock, accounts, .. } = &self.band;
        let row = |&fragment: &u32| {
            let fragment = fragment as usize;
            let (state, held, account) =
                (stock.states[fragment], stock.held[fragment], accounts[fragment]);
            bytemuck::cast(Row { name: name(mesh, fragment), state, held, account })
        };
        let body = |&Memory { mean, edge_pressures, trapped, trapped_area }: &Memory| SavedBody {
            mean_density: mean.density,
            mean_pressure: mean.pressure,
            trapped: trapped.0,
            edge_pressures,
            trapped_area,
        };
        let fragments = gather_sorted(
            mesh.partition.ranks(),
            &Vec::from_iter(mesh.own_fragments.iter().map(row)),
        );
        Saved { fragments, bodies: self.memories.iter().map(body).collect() }
    }

    /// Goes to what was `saved` when the `bodies` were as they are now. With nothing saved, the
    /// fragments hold typical gas until they [adopt](Self::adopt) that of the nodes.
    pub fn restore(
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
        let typical = Primitive::from(self.physics.typical).conserved(self.physics.gas.gamma);
        let find = |fragment: usize| {
            let name = name(&mesh, fragment);
            let Some(saved) = saved else {
                let account = Account::new(&mesh.cells[fragment], typical);
                return Some(Row { name, state: typical, held: Values::ZERO, account });
            };
            let rows: &[Row] = bytemuck::cast_slice(&saved.fragments);
            let row = rows.get(rows.partition_point(|row| row.name < name));
            row.filter(|row| row.name == name).copied()
        };
        let found: Option<Vec<_>> = (0..mesh.fragments()).map(find).collect();
        let found = mesh.partition.ranks().all(found).ok_or(Misfit)?;

        self.band.mesh.covered().for_each(|node| flow.uncover(node));
        mesh.covered().for_each(|node| flow.cover(node));
        self.dry = DrySurface::new(&mesh, &self.outlines);
        let mut band = Band::new(mesh, &self.outlines, Vec::new());
        for (fragment, row) in found.into_iter().enumerate() {
            (band.stock.states[fragment], band.stock.held[fragment]) = (row.state, row.held);
            band.accounts[fragment] = row.account;
        }
        band.weigh();
        (self.band, self.to_come) = (band, None);
        self.memories.fill(Memory { mean: self.physics.typical, ..Memory::default() });
        for (memory, body) in self.memories.iter_mut().zip(saved.iter().flat_map(|it| &it.bodies)) {
            let SavedBody { mean_density, mean_pressure, edge_pressures, trapped, trapped_area } =
                *body;
            let mean = GasState::new(mean_density, DVec3::ZERO, mean_pressure);
            *memory = Memory { mean, edge_pressures, trapped: Values(trapped), trapped_area };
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
