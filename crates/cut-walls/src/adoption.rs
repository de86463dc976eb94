//! Giving the fragments the values that a program has written at the nodes.

use gas_flow::Flow;
use phi_map::Node;

use crate::band::Band;
use crate::estate::Estate;
use crate::lists::tabulate;
use crate::sums::largest;
use crate::values::Values;
use crate::walls::Walls;

/// A fragment that holds no node takes the values of cells up to so many links away.
const REACH: usize = 3;

impl<const N: usize> Walls<N> {
    /// Whether the cell at `node` is cut, or lies beside one that is.
    pub(crate) fn is_near(&self, node: Node) -> bool {
        !self.band.mesh.near_at(node).is_empty()
    }

    /// Gives the fragments at this rank's `edited` nodes the values there, and likewise those nearby
    /// that hold no node. `is_gas` tells whether a node lies outside the bodies. Collective.
    pub(crate) fn adopt(&mut self, flow: &Flow, edited: &[Node], is_gas: &dyn Fn(Node) -> bool) {
        let Band { mesh, stock, accounts, shown, .. } = &mut self.band;
        if largest(mesh.partition.ranks(), edited.len() as f64) == 0.0 {
            return;
        }
        let mut holds_node: Vec<_> =
            (0..mesh.cells.len()).map(|at| at >= mesh.fragments()).collect();
        shown.iter().for_each(|&fragment| holds_node[fragment] = is_gas(mesh.nodes[fragment]));

        let mut states = vec![[0.0; N]; edited.len()];
        flow.view().read(edited, &mut states);
        // For each near cell, a unit volume of its new state, or else nothing.
        let mut given = vec![Estate::default(); mesh.cells.len()];
        for (&node, state) in edited.iter().zip(states) {
            let holders = mesh.near_at(node).filter(|&cell| holds_node[cell]);
            holders.for_each(|cell| given[cell] = Estate::filled(1.0, Values(state)));
        }
        for _ in 0..REACH {
            mesh.share(&mut given);
            given = tabulate(given.len(), |cell| {
                let around = mesh
                    .neighbours(cell)
                    .filter_map(|(to, link)| Some(link.area * *given.get(to)?));
                let (mut sum, is_open) =
                    (Estate::default(), !holds_node[cell] && given[cell].volume == 0.0);
                around.for_each(|part| sum += part);
                if is_open && sum.volume > 0.0 { sum.volume.recip() * sum } else { given[cell] }
            });
        }
        mesh.share(&mut given);
        for (fragment, account) in accounts.iter_mut().enumerate() {
            let Estate { volume, content: state, .. } = given[fragment];
            if volume > 0.0 {
                stock.states[fragment] = state;
                stock.held[fragment] = account.held_volume * state;
                account.loan = account.loan_volume * state;
            }
        }
    }
}
