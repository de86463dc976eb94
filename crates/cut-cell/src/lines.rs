//! Unites the obstacles along each line of the lattice.

use phi_map::{Block, Node};
use rayon::prelude::*;

use crate::crossing::Crossing;
use crate::image::Image;
use crate::lattice::{Lattice, across};

/// Walls that are nearer to each other than this share of an edge lie flush.
const LEAST_GAP: f64 = 1e-6;

/// A cell, and one of its edges that is crossed.
#[derive(Clone, Copy)]
pub(crate) struct CrossedEdge {
    /// The cell's number in the block.
    cell: u64,
    /// See [`crate::edges::number`].
    pub(crate) number: u8,
    /// Its crossings among those along its axis.
    first: u32,
    count: u32,
}

/// All crossings, by the axis of their lines; sorted by line, and then along it.
pub(crate) struct Lines([Vec<Crossing>; 3]);

impl Lines {
    pub(crate) fn new(lattice: &Lattice, images: &[Image]) -> Self {
        let cross = |mut found, (number, image): (usize, &Image)| {
            image.cross(lattice, number, &mut found);
            found
        };
        let lots: Vec<_> = images.par_iter().enumerate().fold(Default::default, cross).collect();
        Self([0, 1, 2].map(|axis| {
            let mut all = Vec::from_iter(lots.iter().flat_map(|lot| &lot[axis]).copied());
            // Entries go first, so that solids which touch leave no gas between them.
            all.par_sort_by_key(|at| (order(axis, at.vertex), at.share.to_bits(), -at.winding));
            let same_line = |a: &Crossing, b: &Crossing| line(axis, a) == line(axis, b);
            all.chunk_by_mut(same_line).for_each(find_gas);
            all
        }))
    }

    /// The crossed edges of the cells of `block`, sorted by cell.
    pub(crate) fn crossed_edges(&self, block: Block, dimensions: usize) -> Vec<CrossedEdge> {
        let ([nx, ny, _], mut edges) = (block.size().map(|count| count as u64), Vec::new());
        for (axis, crossings) in self.0.iter().enumerate() {
            let ([u, v], mut first) = (across(axis), 0);
            let sides = |other: usize| 0..=i32::from(other < dimensions);
            for on_edge in crossings.chunk_by(|a, b| a.vertex == b.vertex) {
                let count = on_edge.len() as u32;
                for (side_u, side_v) in sides(v).flat_map(|b| sides(u).map(move |a| (a, b))) {
                    let mut cell = on_edge[0].vertex;
                    (cell[u], cell[v]) = (cell[u] - side_u, cell[v] - side_v);
                    if block.contains(cell) {
                        let [i, j, k] = [0, 1, 2].map(|a| (cell[a] - block.start[a]) as u64);
                        let number = crate::edges::number(axis, [side_u as usize, side_v as usize]);
                        let (cell, number) = (i + nx * (j + ny * k), number as u8);
                        edges.push(CrossedEdge { cell, number, first, count });
                    }
                }
                first += count;
            }
        }
        edges.par_sort_unstable_by_key(|edge| edge.cell);
        edges
    }

    #[inline]
    pub(crate) fn on(&self, edge: CrossedEdge) -> &[Crossing] {
        &self.0[usize::from(edge.number / 4)][edge.first as usize..][..edge.count as usize]
    }

    /// Each place along x after which the vertices are solid, or are gas again.
    pub(crate) fn into_runs(self) -> Runs {
        Runs(self.0[0].iter().map(|at| (order(0, at.vertex), !at.gas[1])).collect())
    }
}

impl CrossedEdge {
    #[inline]
    pub(crate) fn shares_cell(&self, other: &Self) -> bool {
        self.cell == other.cell
    }

    #[inline]
    pub(crate) fn cell(&self, block: Block) -> Node {
        let [nx, ny, _] = block.size().map(|count| count as u64);
        let offsets = [self.cell % nx, self.cell / nx % ny, self.cell / nx / ny];
        [0, 1, 2].map(|axis| block.start[axis] + offsets[axis] as i32)
    }
}

/// Which vertices of the lattice lie in a solid.
#[derive(Clone, Debug)]
pub(crate) struct Runs(Vec<([i32; 3], bool)>);

impl Runs {
    pub(crate) fn is_solid(&self, vertex: Node) -> bool {
        let key = order(0, vertex);
        let before = self.0[..self.0.partition_point(|run| run.0 < key)].last();
        before.is_some_and(|&(start, is_solid)| is_solid && start[..2] == key[..2])
    }

    /// Those of `block`, with x running fastest.
    pub(crate) fn solid_vertices(&self, block: Block) -> impl Iterator<Item = Node> {
        let runs = self.0.array_windows().filter(|[(_, is_solid), _]| *is_solid);
        runs.flat_map(move |&[([k, j, start], _), ([.., end], _)]| {
            Block { start: [start + 1, j, k], end: [end + 1, j + 1, k + 1] }
                .intersection(&block)
                .nodes()
        })
    }
}

#[inline]
fn order(axis: usize, vertex: Node) -> [i32; 3] {
    let [u, v] = across(axis);
    [vertex[v], vertex[u], vertex[axis]]
}

#[inline]
fn line(axis: usize, crossing: &Crossing) -> [i32; 2] {
    across(axis).map(|other| crossing.vertex[other])
}

/// Gas is wherever a line has left as many solids as it has entered.
fn find_gas(line: &mut [Crossing]) {
    let mut depth = 0;
    for crossing in line.iter_mut() {
        let after = depth + i32::from(crossing.winding);
        (crossing.gas, depth) = ([depth == 0, after == 0], after);
    }
    for next in 1..line.len() {
        let (before, after) = (line[next - 1], line[next]);
        if before.vertex == after.vertex && after.share - before.share < LEAST_GAP {
            (line[next - 1].gas[1], line[next].gas[0]) = (false, false);
        }
    }
}
