//! Copies of scattered nodes that other ranks hold.

use phi_map::Node;

use crate::components::Conserved;
use crate::field::specialise;
use crate::{GasView, Partition};

/// A standing order for nodes within [`crate::REACH`] of the block. See [`GasView::with`].
#[derive(Default)]
pub struct Imports {
    peers: Vec<usize>,
    /// For each peer, the nodes that we want from it, sorted, and those that it wants from us.
    wanted: Vec<Vec<Node>>,
    owed: Vec<Vec<Node>>,
    /// The conserved values of the wanted nodes.
    values: Vec<Vec<f64>>,
}

impl Imports {
    /// Orders those of `nodes` that other ranks hold. Collective; on one rank `nodes` is not read.
    pub fn new(partition: &Partition, nodes: impl IntoIterator<Item = Node>) -> Self {
        let (peers, ranks) = (partition.neighbours(), partition.ranks());
        if peers.is_empty() {
            return Self::default();
        }
        let mut wanted = vec![Vec::new(); peers.len()];
        for node in nodes.into_iter().filter(|&node| !partition.block().contains(node)) {
            let peer = partition.owner(node).and_then(|owner| peers.binary_search(&owner).ok());
            if let (Some(peer), Some(node)) = (peer, partition.grid().wrap(node)) {
                wanted[peer].push(node);
            }
        }
        for nodes in &mut wanted {
            nodes.sort_unstable();
            nodes.dedup();
        }
        let owed = ranks.swap_unknown(&peers, &wanted);
        Self { values: vec![Vec::new(); peers.len()], peers, wanted, owed }
    }

    /// Orders every node within `depth` of the block, corners included. Collective.
    pub fn around(partition: &Partition, depth: i32) -> Self {
        let (block, dimensions) = (partition.block(), partition.grid().dimensions());
        let slabs = (0..dimensions).flat_map(|axis| {
            let [mut low, mut high] = [block.grown(depth, dimensions); 2];
            (low.end[axis], high.start[axis]) = (block.start[axis], block.end[axis]);
            [low, high]
        });
        Self::new(partition, slabs.flat_map(|slab| slab.nodes()))
    }

    pub(crate) fn fetch(&mut self, gas: GasView) {
        let components = gas.field.components();
        let pack = |nodes: &Vec<Node>| -> Vec<f64> {
            specialise!(gas.field, |T, D, N| nodes
                .iter()
                .filter_map(|&node| gas.conserved::<T, N>(node))
                .flat_map(|values| values.components().take(components))
                .collect())
        };
        let outgoing: Vec<_> = self.owed.iter().map(pack).collect();
        for (values, nodes) in self.values.iter_mut().zip(&self.wanted) {
            values.resize(nodes.len() * components, 0.0);
        }
        gas.partition().ranks().swap(&self.peers, &outgoing, &mut self.values);
    }

    /// Of nodes with so many `components`.
    pub(crate) fn get<const N: usize>(
        &self,
        node: Node,
        components: usize,
    ) -> Option<Conserved<N>> {
        self.wanted.iter().zip(&self.values).find_map(|(nodes, values)| {
            let values =
                values.get(nodes.binary_search(&node).ok()? * components..)?.get(..components)?;
            Some(Conserved::gather(components, |m| values[m]))
        })
    }
}
