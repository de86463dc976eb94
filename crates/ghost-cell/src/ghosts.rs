//! Ghost values for each stage of the gas.

use gas_flow::{GasState, GasView, Imports, Process, Stage, Walls};
use glam::DVec3;
use phi_map::{Block, Node};
use rayon::prelude::*;
use rigid::Body;

use crate::Immersed;
use crate::donors::Search;
use crate::stencil::{DIFFUSION, GhostStencil};

/// Fewer nodes than this are not worth another thread.
pub(crate) const NODES_PER_TASK: usize = 256;

impl Immersed {
    /// The walls for [`gas_flow::Flow::advance`], with the bodies' present velocities and the
    /// `accelerations` of their centres. Stencils are rebuilt only for bodies that moved, and for their neighbours. Collective.
    pub fn walls(&mut self, bodies: &[Body], accelerations: &[DVec3]) -> &mut dyn Walls {
        let map = &self.map;
        let all = self.skins.par_iter_mut().zip(&mut self.stencils).zip(bodies).enumerate();
        all.for_each(|(index, ((skin, lots), body))| {
            (skin.state, skin.acceleration) = (body.state(), accelerations[index]);
            if std::mem::take(&mut skin.stale) {
                let nodes = map.interface(index).par_chunks(NODES_PER_TASK);
                lots.resize_with(nodes.len(), Vec::new);
                lots.par_iter_mut().zip(nodes).for_each(|(stencils, nodes)| {
                    stencils.clear();
                    stencils.reserve_exact(nodes.len());
                    for &centre in nodes {
                        GhostStencil::push_ghost(
                            stencils,
                            Search { map, centre, fresh: &[] },
                            body,
                            skin,
                        );
                    }
                });
            }
        });
        let lots = self
            .stencils
            .iter()
            .enumerate()
            .flat_map(|(body, lots)| (0..lots.len()).map(move |lot| (body, lot)));
        self.lots = lots.collect();
        self.values.resize_with(self.lots.len(), Vec::new);
        self.surroundings = self.skins.iter().filter_map(|skin| skin.surroundings).collect();
        if !bodies.is_empty() {
            let donors = self.stencils.iter().flatten().flatten().flat_map(GhostStencil::nodes);
            self.imports = Imports::new(&self.partition, donors);
        }
        self
    }
}

impl Walls for Immersed {
    fn surroundings(&self) -> &[Block] {
        &self.surroundings
    }

    fn ghosts(&mut self, gas: GasView, stage: Stage) -> &[Vec<(Node, GasState)>] {
        let gas = gas.with(&mut self.imports);
        let wanted = match stage.process {
            Process::Convection { axis } => 1 << axis,
            _ => DIFFUSION,
        };
        self.values.par_iter_mut().zip(&self.lots).for_each(|(values, &(body, lot))| {
            let skin = &self.skins[body];
            let state = |stencil: &GhostStencil| match stage.process {
                Process::Convection { axis } => stencil.swept_state(gas, skin, stage, axis),
                _ => stencil.state(gas, skin, stage.time, skin.surface.temperature),
            };
            let stencils =
                self.stencils[body][lot].iter().filter(|stencil| stencil.serves & wanted != 0);
            values.clear();
            values.extend(stencils.map(|stencil| (stencil.node, state(stencil))));
        });
        &self.values
    }
}
