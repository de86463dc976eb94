//! Gas for the nodes that a body has just left.

use gas_flow::{Flow, GasState, Imports};
use phi_map::Uncovered;
use rayon::prelude::*;
use rigid::Body;

use crate::Immersed;
use crate::donors::Search;
use crate::ghosts::NODES_PER_TASK;
use crate::stencil::GhostStencil;

impl Immersed {
    /// Interpolates between the wall and nodes that were gas before, never other new ones.
    pub(crate) fn fill_uncovered(&self, flow: &mut Flow, bodies: &[Body], uncovered: &[Uncovered]) {
        let mut fresh: Vec<_> = uncovered.iter().map(|left| left.node).collect();
        fresh.sort_unstable();
        let own: Vec<_> =
            uncovered.iter().filter(|left| self.partition.block().contains(left.node)).collect();
        let stencil = |left: &&Uncovered| {
            GhostStencil::uncovered(
                Search { map: &self.map, centre: left.node, fresh: &fresh },
                &bodies[left.body],
                &self.skins[left.body],
            )
        };
        let stencils: Vec<_> = own.par_iter().with_min_len(NODES_PER_TASK).map(stencil).collect();

        let mut imports =
            Imports::new(&self.partition, stencils.iter().flatten().flat_map(GhostStencil::nodes));
        let gas = flow.view().with(&mut imports);
        let state = |(left, stencil): (&&Uncovered, &Option<GhostStencil>)| {
            let skin = &self.skins[left.body];
            // A pocket that opens between two bodies has no gas to draw on.
            let pocket = GasState { velocity: skin.state.velocity, ..skin.mean };
            stencil.as_ref().map_or(pocket, |stencil| stencil.state(gas, skin, 0.0, None))
        };
        let states: Vec<_> =
            own.par_iter().zip(&stencils).with_min_len(NODES_PER_TASK).map(state).collect();
        own.iter().zip(&states).for_each(|(left, state)| flow.set(left.node, state));
    }
}
