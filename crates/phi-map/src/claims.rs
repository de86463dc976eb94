//! Which body gets a node that bodies enter, leave or share.

use std::collections::BTreeMap;

use rayon::prelude::*;

use crate::NODES_PER_TASK;
use crate::field::Field;
use crate::sorted::{sort_by_key, symmetric_difference};

/// A reason to settle a node again.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Event {
    pub slot: usize,
    /// The body that entered or left the node; `None` if only the depths changed.
    pub crossed: Option<u32>,
}

/// A node that passes to another body, or to the fluid.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Handover {
    pub slot: usize,
    pub to: Option<u32>,
}

/// The nodes that lie in several bodies. Φ only names the winner, so the others are kept here.
#[derive(Clone, Debug, Default)]
pub(crate) struct Overlaps(BTreeMap<usize, Vec<u32>>);

impl Overlaps {
    /// The nodes whose owner changes, by ascending slot. `depth` takes a body and a slot.
    pub fn settle(
        &mut self,
        field: &Field,
        mut events: Vec<Event>,
        moved: impl Fn(usize) -> bool,
        depth: impl Fn(usize, usize) -> f64 + Sync,
    ) -> Vec<Handover> {
        let stirred = self.0.iter().filter(|(_, all)| all.iter().any(|&body| moved(body as usize)));
        events.extend(stirred.map(|(&slot, _)| Event { slot, crossed: None }));
        sort_by_key(&mut events, |event| event.slot);

        let owner = |slot: usize| field.values[slot].body().map(|body| body as u32);
        let (mut handovers, mut disputes) = (Vec::with_capacity(events.len()), Vec::new());
        for events in events.chunk_by(|a, b| a.slot == b.slot) {
            let slot = events[0].slot;
            let shared = self.0.remove(&slot);
            match (events, shared, owner(slot)) {
                (&[Event { crossed, .. }], None, None) => {
                    handovers.push(Handover { slot, to: crossed });
                }
                (&[Event { crossed, .. }], None, owner) if crossed == owner => {
                    handovers.push(Handover { slot, to: None });
                }
                (_, shared, owner) => {
                    let before = shared.as_deref().unwrap_or(owner.as_slice());
                    let mut crossed: Vec<_> =
                        events.iter().filter_map(|event| event.crossed).collect();
                    crossed.sort_unstable();
                    let mut all = Vec::new();
                    symmetric_difference(before, crossed, |body| body, &mut all);
                    disputes.push((slot, all));
                }
            }
        }
        if disputes.is_empty() {
            return handovers;
        }

        let verdicts = (disputes.par_iter().with_min_len(NODES_PER_TASK))
            .map(|&(slot, ref all)| Handover { slot, to: deepest(all, |body| depth(body, slot)) });
        handovers.par_extend(verdicts.filter(|handover| handover.to != owner(handover.slot)));
        // A stable sort only has to merge the two ascending halves.
        handovers.sort_by_key(|handover| handover.slot);
        self.0.extend(disputes.into_iter().filter(|(_, all)| all.len() > 1));
        handovers
    }
}

/// The deepest of some ascending bodies; the first of them in a tie.
fn deepest(bodies: &[u32], depth: impl Fn(usize) -> f64) -> Option<u32> {
    if let [only] = bodies {
        return Some(*only);
    }
    (bodies.iter().map(|&body| (body, depth(body as usize))))
        .reduce(|best, next| if next.1 > best.1 { next } else { best })
        .map(|(body, _)| body)
}
