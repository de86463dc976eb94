//! Handing the gas on from one mesh to the next.
//!
//! The gas of a cell goes to its *heirs*: what the same cell holds on the same side of every wall
//! afterwards. Gas with no heir goes along the old links to gas that has one. A fragment that is no
//! heir takes its state along the new links, and its volume on credit.

use std::ops::Range;

use cut_cell::Fragment;
use gas_flow::Flow;
use glam::DVec3;
use phi_map::Node;
use rayon::prelude::*;

use crate::band::Band;
use crate::estate::Estate;
use crate::lists::{PER_TASK, tabulate};
use crate::mesh::Mesh;
use crate::obstacles::Outline;
use crate::sight::Witnesses;
use crate::values::{Conserved, Values, arrays};

/// The state of a new cell that no gas reaches.
pub(crate) type PocketGas<'a, const N: usize> = &'a dyn Fn(&Mesh, usize) -> Conserved<N>;

/// What becomes of the gas in a cell.
#[derive(Clone, Copy, Default)]
struct Will {
    /// The first near cell of the new mesh at its node, and a bit for each from there that is an heir.
    first: usize,
    heirs: u64,
    /// Whether it is a whole cell from now on, whose gas the flow keeps.
    is_whole: bool,
}

impl Will {
    fn heirs(self) -> impl Iterator<Item = usize> + Clone {
        let count = (u64::BITS - self.heirs.leading_zeros()) as usize;
        (0..count).filter(move |bit| self.heirs >> bit & 1 == 1).map(move |bit| self.first + bit)
    }
}

/// Two meshes, between which no wall moves as far as a spacing.
struct Succession<'a> {
    meshes: [&'a Mesh; 2],
    fragments: [Vec<Fragment<'a>>; 2],
    shifts: &'a [DVec3],
}

impl Succession<'_> {
    /// For an old `fragment` at `node`, or else for the whole cell there.
    fn will(&self, witnesses: &mut Witnesses, node: Node, fragment: Option<usize>) -> Will {
        let ([old, new], [before, after]) = (self.meshes, &self.fragments);
        let (near, successors) = (new.near_at(node), new.fragments_at(node));
        let will = |heirs: u64, is_whole: bool| Will { first: near.start, heirs, is_whole };
        if near.is_empty() && new.geometry.is_solid(node) {
            return will(0, false);
        }
        let itself = u64::from(!near.is_empty());
        let rivals = if fragment.is_some() { old.fragments_at(node) } else { 0..0 };
        // No wall is fast enough to cross a whole cell.
        match (rivals.len(), successors.len()) {
            (0 | 1, 0) => return will(itself, true),
            (0, 1) => return will(1, false),
            _ => {
                let fragments = [&before[rivals.clone()], &after[successors.clone()]];
                witnesses.call(self.meshes, node, fragments, |body| self.shifts[body]);
            }
        }
        let stays =
            |fragment: &Fragment| fragment.samples.iter().any(|&at| witnesses.allow([at, at]));
        let Some(fragment) = fragment else {
            return will(kin(successors, |at| stays(&after[at])).unwrap_or(1), false);
        };
        if successors.is_empty() {
            let kin = kin(rivals.clone(), |at| stays(&before[at])).unwrap_or(1);
            let number = (fragment - rivals.start) as u32;
            return will(
                itself & kin.checked_shr(number).unwrap_or(0),
                number == kin.trailing_zeros(),
            );
        }
        let meets = |heir: usize| {
            let reaches =
                |&from: &DVec3| after[heir].samples.iter().any(|&to| witnesses.allow([from, to]));
            before[fragment].samples.iter().any(reaches)
        };
        will(kin(successors, meets).unwrap_or(0), false)
    }
}

/// A bit for each of `cells` that `is_kin`, if any is.
fn kin(cells: Range<usize>, is_kin: impl Fn(usize) -> bool) -> Option<u64> {
    let bits = cells
        .take(u64::BITS as usize)
        .enumerate()
        .map(|(bit, cell)| u64::from(is_kin(cell)) << bit);
    Some(bits.sum()).filter(|&bits| bits != 0)
}

/// The new band's gas before it is entered in the accounts.
pub(crate) struct Inheritance<const N: usize> {
    /// Of its near cells.
    pub(crate) estates: Vec<Estate<N>>,
    /// The old cells whose gas had nowhere to go, with that gas.
    pub(crate) trapped: Vec<(usize, Estate<N>)>,
    /// The new cells that no gas reaches.
    pub(crate) pockets: Vec<usize>,
}

impl<const N: usize> Band<N> {
    /// Gives `new` its states, and tells `flow` which cells are whole now. Each body has moved by its
    /// entry of `shifts`. Collective.
    pub(crate) fn bequeath(
        &self,
        new: &mut Band<N>,
        flow: &mut Flow,
        outlines: &[Outline],
        shifts: &[DVec3],
        in_pocket: PocketGas<N>,
    ) -> Inheritance<N> {
        let (old, near) = (&self.mesh, self.mesh.cells.len());
        let fragments = [old, &new.mesh].map(|mesh| mesh.geometry.fragments().collect());
        let succession = Succession { meshes: [old, &new.mesh], fragments, shifts };

        // A cell that only a corner of the old cut cells touched may be cut now, too.
        let mut nodes = old.nodes[..near].to_vec();
        let cut = new
            .mesh
            .own_fragments
            .par_iter()
            .with_min_len(PER_TASK)
            .map(|&at| new.mesh.nodes[at as usize]);
        let mut reached: Vec<_> = cut
            .filter(|&node| old.near_at(node).is_empty() && !old.geometry.is_solid(node))
            .collect();
        reached.dedup();
        nodes.extend(reached);
        let (first, mut states) = (old.fragments(), self.stock.states[..old.fragments()].to_vec());
        states.resize(nodes.len(), Values::ZERO);
        flow.view().read(&nodes[first..], arrays(&mut states[first..]));

        let block = old.partition.block();
        let will =
            |witnesses: &mut Witnesses, (cell, &node): (usize, &Node)| match block.contains(node) {
                true => succession.will(witnesses, node, (cell < first).then_some(cell)),
                false => Will::default(),
            };
        let wills = nodes
            .par_iter()
            .enumerate()
            .with_min_len(PER_TASK)
            .map_init(|| Witnesses::new(outlines), will);
        let wills: Vec<_> = wills.collect();
        let estate = |cell: usize| {
            let whole = Estate::filled(old.grid().cell_volume(nodes[cell]), states[cell]);
            let all = self.accounts.get(cell).map_or(whole, |account| Estate {
                volume: account.capacity + account.held_volume,
                content: account.capacity * states[cell] + self.stock.held[cell],
                loan_volume: account.loan_volume,
                loan: account.loan,
            });
            if wills[cell].is_whole { all - whole } else { all }
        };
        let mut estates = tabulate(nodes.len(), estate);
        let ways = old.ways(|cell| wills[cell].heirs != 0);
        old.carry_home(&ways, &mut estates[..near]);
        let trapped = ways
            .cut_off()
            .filter(|&cell| old.cells[cell].is_ours && estates[cell] != Estate::default());
        let trapped = trapped.map(|cell| (cell, estates[cell])).collect();

        let freed: Vec<_> = (0..first)
            .filter(|&cell| wills[cell].is_whole)
            .map(|cell| (nodes[cell], states[cell].0))
            .collect();
        freed.iter().for_each(|&(node, _)| flow.uncover(node));
        flow.register().write(&freed);
        (first..nodes.len())
            .filter(|&cell| !wills[cell].is_whole)
            .for_each(|cell| flow.cover(nodes[cell]));

        let mut inherited = vec![Estate::default(); new.mesh.cells.len()];
        let mut weights = vec![0.0; new.mesh.cells.len()];
        for (cell, will) in wills.iter().enumerate() {
            let total: f64 = will.heirs().map(|heir| new.mesh.cells[heir].volume).sum();
            let weight = old.cells.get(cell).map_or(1.0, |cell| cell.volume);
            for heir in will.heirs() {
                inherited[heir] += new.mesh.cells[heir].volume / total * estates[cell];
                if heir < new.mesh.fragments() || will.is_whole {
                    weights[heir] += weight;
                    let state = &mut new.stock.states[heir];
                    *state += weight / weights[heir] * (states[cell] - *state);
                }
            }
        }
        let pockets = new.fill_newborn(flow, old, &weights, &mut inherited, in_pocket);
        Inheritance { estates: inherited, trapped, pockets }
    }

    /// Gives a state to each cell that was solid in the `old` mesh, or else has no `weight` of gas
    /// from it, and returns the fragments that are out of reach. Collective.
    fn fill_newborn(
        &mut self,
        flow: &mut Flow,
        old: &Mesh,
        weights: &[f64],
        estates: &mut [Estate<N>],
        in_pocket: PocketGas<N>,
    ) -> Vec<usize> {
        let (mesh, first) = (&self.mesh, self.mesh.fragments());
        let states = &mut self.stock.states[..mesh.cells.len()];
        flow.view().read(&mesh.nodes[first..states.len()], arrays(&mut states[first..]));
        let has_gas = |cell: usize| {
            weights[cell] > 0.0 || cell >= first && !old.geometry.is_solid(mesh.nodes[cell])
        };
        let ways = mesh.ways(has_gas);
        mesh.fetch_from_home(&ways, states);
        let pockets: Vec<_> = ways.cut_off().filter(|&cell| mesh.cells[cell].is_ours).collect();
        pockets.iter().for_each(|&cell| states[cell] = in_pocket(mesh, cell));
        for cell in (first..states.len()).filter(|&cell| mesh.cells[cell].is_ours && !has_gas(cell))
        {
            estates[cell] = estates[cell] - Estate::filled(mesh.cells[cell].volume, states[cell]);
            flow.uncover(mesh.nodes[cell]);
            flow.register().write(&[(mesh.nodes[cell], states[cell].0)]);
        }
        pockets
    }

    /// Enters the `estates` of the near cells in the fragments' accounts. Collective.
    pub(crate) fn inherit(&mut self, mut estates: Vec<Estate<N>>) {
        let Self { mesh, accounts, stock, .. } = self;
        mesh.carry_home(&mesh.ways(|cell| cell < mesh.fragments()), &mut estates);
        for (fragment, account) in accounts.iter_mut().enumerate() {
            let Estate { volume, content, loan_volume, loan } = estates[fragment];
            (account.loan_volume, account.loan) = (loan_volume, loan);
            account.held_volume = volume - account.capacity;
            stock.held[fragment] = content - account.capacity * stock.states[fragment];
        }
        self.weigh();
    }
}
