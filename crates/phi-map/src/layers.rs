//! The layer identifier.

use crate::field::{Field, Phi};
use crate::{Node, Options, Stencil};

/// The condition Q, spelled out.
#[derive(Clone, Debug)]
pub(crate) struct Layers {
    /// Each offset, with the layer that another domain there implies; by ascending layer.
    offsets: Vec<(Node, u32)>,
    in_fluid: bool,
}

impl Layers {
    pub fn new(options: &Options, dimensions: usize) -> Self {
        let mut offsets = Vec::new();
        for layer in 1..=options.layers {
            let r = layer as i32;
            for along in 0..dimensions {
                for sign in [-1, 1] {
                    offsets.push((step(along, sign * r), layer));
                    if options.stencil == Stencil::Diagonals && r > 1 {
                        let first = step(along, sign * (r - 1));
                        for across in 0..along {
                            let ends = [1 - r, r - 1].map(|by| add(first, step(across, by)));
                            offsets.extend(ends.map(|offset| (offset, layer)));
                        }
                    }
                }
            }
        }
        Self { offsets, in_fluid: options.fluid_layers }
    }

    /// Lists the new value of each node whose layer is wrong now that the node in `slot` has
    /// changed its domain. That node's own layer must have been reset to 0.
    pub fn correct_around(&self, field: &Field, slot: usize, corrections: &mut Vec<(usize, Phi)>) {
        let mut correct = |node: Node, slot: usize, old: Phi| {
            if self.in_fluid || old.domain() != 0 {
                let new = Phi::new(old.body(), self.layer_of(field, node, old.domain()));
                if new != old {
                    corrections.push((slot, new));
                }
            }
        };
        let (node, changed) = (field.window.node(slot), field.values[slot]);
        correct(node, slot, changed);
        for &(offset, layer) in &self.offsets {
            let neighbour = add(node, offset);
            let slot = field.window.slot(neighbour);
            let Some(&old) = field.values.get(slot) else { continue };
            // Either the change took away a reason for the neighbour's layer, or gave a closer one.
            let affected = if old.domain() == changed.domain() {
                old.layer() == layer
            } else {
                old.layer() == 0 || old.layer() > layer
            };
            if affected {
                correct(neighbour, slot, old);
            }
        }
    }

    #[inline]
    fn layer_of(&self, field: &Field, node: Node, domain: u32) -> u32 {
        let differs = |offset| field.get(add(node, offset)).is_some_and(|at| at.domain() != domain);
        self.offsets.iter().find(|&&(offset, _)| differs(offset)).map_or(0, |&(_, layer)| layer)
    }
}

fn step(along: usize, by: i32) -> Node {
    std::array::from_fn(|axis| if axis == along { by } else { 0 })
}

#[inline]
pub(crate) fn add(node: Node, offset: Node) -> Node {
    [node[0] + offset[0], node[1] + offset[1], node[2] + offset[2]]
}
