//! Sorted nodes, and finding one among them.

use std::ops::Range;

use phi_map::{Block, Node};
use rayon::prelude::*;

/// A stretch of the mesh's cells, sorted by node with x running fastest.
pub(super) struct NodeSet {
    region: Block,
    /// The number of the first cell.
    first: usize,
    /// Where each row along x begins in `columns`.
    rows: Vec<u32>,
    columns: Vec<i32>,
}

impl NodeSet {
    /// For sorted `nodes` of `region`, which are numbered from `first` on.
    pub(super) fn new(region: Block, first: usize, nodes: &[Node]) -> Self {
        let [_, ny, nz] = region.size();
        let mut rows = vec![0; ny * nz + 1];
        nodes.iter().for_each(|&node| rows[row(&region, node) + 1] += 1);
        (1..rows.len()).for_each(|next| rows[next] += rows[next - 1]);
        Self { region, first, rows, columns: nodes.iter().map(|node| node[0]).collect() }
    }

    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.columns.len()
    }

    /// The numbers of the cells at `node`.
    #[inline]
    pub(super) fn find(&self, node: Node) -> Range<usize> {
        if !self.region.contains(node) {
            return 0..0;
        }
        let row = row(&self.region, node);
        let (start, end) = (self.rows[row] as usize, self.rows[row + 1] as usize);
        let start = start + self.columns[start..end].partition_point(|&i| i < node[0]);
        let count = self.columns[start..end].iter().take_while(|&&i| i == node[0]).count();
        self.first + start..self.first + start + count
    }
}

#[inline(always)]
fn row(region: &Block, node: Node) -> usize {
    let [_, j, k] = [0, 1, 2].map(|axis| (node[axis] - region.start[axis]) as usize);
    j + k * (region.end[1] - region.start[1]) as usize
}

/// Each of `nodes` once, with x running fastest.
pub(super) fn sorted(nodes: impl ParallelIterator<Item = Node>) -> Vec<Node> {
    let mut nodes: Vec<_> = nodes.collect();
    nodes.par_sort_unstable_by_key(|&[i, j, k]| {
        (i128::from(k) << 64) + (i128::from(j) << 32) + i128::from(i)
    });
    nodes.dedup();
    nodes
}
