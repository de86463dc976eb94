//! Ghost values for each stage of the gas.

use gas_flow::{GasState, GasView, Imports, Process, Walls};
use glam::DVec3;
use phi_map::{Block, Node};
use rayon::prelude::*;
use rigid::Body;

use crate::Immersed;
use crate::donors::Search;
use crate::link::Link;

/// Fewer nodes than this are not worth another thread.
pub(crate) const NODES_PER_TASK: usize = 256;

impl Immersed {
    /// The walls for [`gas_flow::Flow::advance`], with the bodies' present velocities and the
    /// `accelerations` of their centres. Links are rebuilt only for bodies that moved, and for their neighbours. Collective.
    pub fn walls(&mut self, bodies: &[Body], accelerations: &[DVec3]) -> &mut dyn Walls {
        let (map, gravity) = (&self.map, self.gravity);
        let all = self.skins.par_iter_mut().zip(&mut self.links).zip(bodies).enumerate();
        all.for_each(|(index, ((skin, links), body))| {
            (skin.state, skin.apparent_gravity) = (body.state(), gravity - accelerations[index]);
            if std::mem::take(&mut skin.stale) {
                let link =
                    |&centre: &Node| Link::new(Search { map, centre, fresh: &[] }, body, skin);
                let nodes = map.interface(index);
                links.clear();
                if nodes.len() < 8 * NODES_PER_TASK {
                    links.extend(nodes.iter().filter_map(link));
                } else {
                    links
                        .par_extend(nodes.par_iter().with_min_len(NODES_PER_TASK).filter_map(link));
                }
            }
        });
        self.surroundings = self.skins.iter().filter_map(|skin| skin.surroundings).collect();
        if !bodies.is_empty() {
            let donors = self.links.iter().flatten().flat_map(|link| link.donors.nodes());
            self.imports = Imports::new(&self.partition, donors);
        }
        self
    }
}

impl Walls for Immersed {
    fn surroundings(&self) -> &[Block] {
        &self.surroundings
    }

    fn ghosts(&mut self, gas: GasView, process: Process) -> &[Vec<(Node, GasState)>] {
        let gas = gas.with(&mut self.imports);
        self.values.par_iter_mut().zip(&self.links).zip(&self.skins).for_each(
            |((values, links), skin)| {
                let value = |link: &Link| (link.node, link.state(gas, skin, process));
                links.par_iter().with_min_len(NODES_PER_TASK).map(value).collect_into_vec(values);
            },
        );
        &self.values
    }
}
