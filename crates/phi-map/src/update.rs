//! Mapping and remapping.

use rayon::prelude::*;

use crate::claims::{Event, Handover};
use crate::field::Phi;
use crate::footprint::{Footprint, Scratch};
use crate::images::Reach;
use crate::sorted::{sort_by_key, symmetric_difference};
use crate::{BODIES_PER_TASK, MapError, NODES_PER_TASK, Node, PhiMap, Solid};

/// What an update changed. Nodes are listed x fastest, and include the margin's.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Changes {
    /// The nodes that were fluid and now lie in a body.
    pub covered: Vec<Node>,
    /// The nodes that lay in a body and are now fluid.
    pub uncovered: Vec<Uncovered>,
    /// The bodies whose [`interface`](PhiMap::interface) is now another list, ascending. A body at
    /// rest is among them if a neighbour took nodes from it or gave them back.
    pub interfaces: Vec<usize>,
}

/// A node that a body gave up to the fluid.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Uncovered {
    /// The node.
    pub node: Node,
    /// The index of the body that left it.
    pub body: usize,
}

/// A body, and the slot of a node that joins or leaves its interface.
type Toggle = (usize, usize);

impl PhiMap {
    /// Maps `solids` where they are now. `moved` says for each whether it changed in any way since
    /// the last update; it may have moved any distance.
    ///
    /// Solids are known by their index. Those past the end of the last update's list are new, and
    /// are mapped whatever their flag; those past the end of this one are removed. A node in several
    /// solids goes to the one that it lies deepest in, and in an exact tie to the first.
    pub fn update(
        &mut self,
        solids: &[impl Solid + Sync],
        moved: &[bool],
    ) -> Result<Changes, MapError> {
        if solids.len() != moved.len() {
            return Err(MapError::MovedFlags { solids: solids.len(), flags: moved.len() });
        }
        if solids.len() > Phi::MAX_DOMAIN as usize {
            return Err(MapError::TooManyBodies(solids.len()));
        }
        let kept = solids.len().min(self.footprints.len());
        let bodies = solids.len().max(self.footprints.len());
        let moved = |body: usize| body >= kept || moved[body];
        if !(0..bodies).any(moved) {
            return Ok(Changes::default());
        }

        let events = self.move_footprints(solids, moved)?;
        let (grid, field, footprints) = (&self.grid, &self.field, &self.footprints);
        let depth = |body: usize, slot: usize| {
            footprints[body].depth(grid, &solids[body], field.window.node(slot))
        };
        let handovers = self.overlaps.settle(field, events, moved, depth);

        let mut toggles = Vec::new();
        let mut changes = self.set_domains(&handovers, &mut toggles);
        self.set_layers(&handovers, &mut toggles);
        self.interfaces.resize_with(bodies, Vec::new);
        changes.interfaces = self.edit_interfaces(toggles);
        self.interfaces.truncate(solids.len());
        Ok(changes)
    }

    /// Moves the footprints, and lists the nodes that each entered or left.
    fn move_footprints(
        &mut self,
        solids: &[impl Solid + Sync],
        moved: impl Fn(usize) -> bool + Sync,
    ) -> Result<Vec<Event>, MapError> {
        let (grid, window) = (&self.grid, &self.field.window);
        // All bounds are checked before anything changes.
        let reaches = (0..solids.len())
            .filter(|&body| moved(body))
            .map(|body| Reach::new(grid, body, solids[body].bounds()))
            .collect::<Result<Vec<_>, _>>()?;

        let bodies = solids.len().max(self.footprints.len());
        self.footprints.resize_with(bodies, Footprint::default);
        let movers: Vec<_> =
            self.footprints.iter_mut().enumerate().filter(|&(body, _)| moved(body)).collect();
        let events = (movers.into_par_iter().enumerate())
            .fold(
                <(Vec<_>, Scratch)>::default,
                |(mut events, mut scratch), (mover, (body, footprint))| {
                    let solid = solids.get(body).zip(reaches.get(mover));
                    let crossed = footprint.retrace(grid, window, solid, &mut scratch);
                    events.extend(crossed.map(|slot| Event { slot, crossed: Some(body as u32) }));
                    (events, scratch)
                },
            )
            .flat_map_iter(|(events, _)| events)
            .collect();
        self.footprints.truncate(solids.len());
        Ok(events)
    }

    fn set_domains(&mut self, handovers: &[Handover], toggles: &mut Vec<Toggle>) -> Changes {
        let mut changes = Changes::default();
        for &Handover { slot, to } in handovers {
            let node = self.field.window.node(slot);
            match (self.field.values[slot].body(), to) {
                (None, Some(_)) => changes.covered.push(node),
                (Some(body), None) => changes.uncovered.push(Uncovered { node, body }),
                _ => {}
            }
            self.set(slot, Phi::new(to.map(|body| body as usize), 0), toggles);
        }
        changes
    }

    fn set_layers(&mut self, handovers: &[Handover], toggles: &mut Vec<Toggle>) {
        let correct = |handovers: &[Handover]| {
            let mut corrections = Vec::new();
            for handover in handovers {
                self.layers.correct_around(&self.field, handover.slot, &mut corrections);
            }
            corrections
        };
        let corrections: Vec<_> = handovers.par_chunks(NODES_PER_TASK).map(correct).collect();
        for (slot, phi) in corrections.into_iter().flatten() {
            self.set(slot, phi, toggles);
        }
    }

    fn set(&mut self, slot: usize, new: Phi, toggles: &mut Vec<Toggle>) {
        let old = std::mem::replace(&mut self.field.values[slot], new);
        if old.interface() != new.interface() {
            let bodies = old.interface().into_iter().chain(new.interface());
            toggles.extend(bodies.map(|body| (body, slot)));
        }
    }

    /// Returns the bodies whose lists changed.
    fn edit_interfaces(&mut self, mut toggles: Vec<Toggle>) -> Vec<usize> {
        sort_by_key(&mut toggles, |&(body, _)| body);
        let mut by_body = toggles.chunk_by_mut(|a, b| a.0 == b.0).peekable();
        let edits: Vec<_> = (self.interfaces.iter_mut().enumerate())
            .filter_map(|(body, list)| Some((body, list, by_body.next_if(|all| all[0].0 == body)?)))
            .collect();
        let (window, block) = (&self.field.window, self.block);
        (edits.into_par_iter().with_min_len(BODIES_PER_TASK))
            .map_init(Vec::new, |edited, (body, list, toggles)| {
                sort_by_key(toggles, |&(_, slot)| slot);
                let nodes = toggles.iter().map(|&(_, slot)| window.node(slot));
                let owned = nodes.filter(|&node| block.contains(node));
                symmetric_difference(list, owned, |[i, j, k]| (k, j, i), edited);
                (edited != list).then(|| {
                    list.clone_from(edited);
                    body
                })
            })
            .flatten_iter()
            .collect()
    }
}
