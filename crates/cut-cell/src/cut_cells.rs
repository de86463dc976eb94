//! The cut cells of a block of the grid.

use phi_map::{Block, Grid, Node};
use rayon::prelude::*;

use crate::cell::Cutter;
use crate::image::Images;
use crate::lattice::Lattice;
use crate::lines::{CrossedEdge, Lines, Runs};
use crate::store::{Record, Store};
use crate::{CutError, Fragment, Obstacle};

const CELLS_PER_TASK: usize = 1024;

/// The fragments of gas in the cells that obstacles cut. All other cells are whole gas or solid.
///
/// A cell's fragments do not depend on the block that it is cut with, or on the number of threads.
#[derive(Clone, Debug)]
pub struct CutCells {
    /// In the order of the cells. None is empty.
    stores: Vec<Store>,
    runs: Runs,
    block: Block,
}

impl CutCells {
    /// Cuts the cells of `block` by `obstacles` and by their periodic images. The block may run past
    /// a periodic edge of `grid`; at any other it is cut off.
    pub fn new(grid: &Grid, block: Block, obstacles: &[Obstacle]) -> Result<Self, CutError> {
        let lattice = Lattice::new(grid, block);
        let images = Images::new(&lattice, obstacles)?;
        let lines = Lines::new(&lattice, &images.list);
        let edges = lines.crossed_edges(lattice.block, grid.dimensions());
        let cells: Vec<_> = edges.chunk_by(CrossedEdge::shares_cell).collect();
        let cut = |cells: &[&[CrossedEdge]]| {
            let (mut cutter, mut store) = (Cutter::new(&lattice, &images), Store::default());
            for edges in cells {
                let mut crossings = [&[][..]; 12];
                edges.iter().for_each(|&edge| crossings[usize::from(edge.number)] = lines.on(edge));
                cutter.cut(edges[0].cell(lattice.block), &crossings, &mut store);
            }
            (!store.records.is_empty()).then_some(store)
        };
        let stores = cells.par_chunks(CELLS_PER_TASK).filter_map(cut).collect();
        Ok(Self { stores, runs: lines.into_runs(), block: lattice.block })
    }

    /// All fragments, cell by cell, with x running fastest.
    pub fn fragments(&self) -> impl Iterator<Item = Fragment<'_>> {
        self.stores.iter().flat_map(|store| store.fragments(0))
    }

    /// The fragments of a cell of the block; none unless it is cut.
    pub fn fragments_in(&self, cell: Node) -> impl Iterator<Item = Fragment<'_>> {
        let is_before = move |record: &Record| record.cell.iter().rev().lt(cell.iter().rev());
        let passed =
            self.stores.partition_point(|store| store.records.last().is_some_and(is_before));
        let from_there = self.stores.get(passed).into_iter();
        from_there
            .flat_map(move |store| store.fragments(store.records.partition_point(is_before)))
            .take_while(move |fragment| fragment.cell == cell)
    }

    /// The cells of the block that hold no gas, with x running fastest.
    pub fn solid_cells(&self) -> impl Iterator<Item = Node> {
        let order = |[i, j, k]: Node| [k, j, i];
        let mut cut = self.fragments().map(move |fragment| order(fragment.cell)).peekable();
        self.runs.solid_vertices(self.block).filter(move |&cell| {
            while cut.next_if(|&next| next < order(cell)).is_some() {}
            cut.peek() != Some(&order(cell))
        })
    }

    /// Whether a cell of the block holds no gas.
    pub fn is_solid(&self, cell: Node) -> bool {
        self.runs.is_solid(cell) && self.fragments_in(cell).next().is_none()
    }
}
