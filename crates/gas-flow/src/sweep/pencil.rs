//! Hands out the block's lines so that threads can write to them without sharing.

use std::ops::Range;

use phi_map::Node;
use weno::{Batch, LANES};

use crate::field::{Batches, Scalar, Whole, bulk};
use crate::flow::Domain;
use crate::layout::{Layout, Place};
use crate::marks::{ACTIVE, Mark};
use weno::internal::prefetch;

/// The nodes on either side that a face's flux reads.
pub(super) const STENCIL: usize = 3;

/// Pieces of rows that together hold whole pencils: one thread's task.
pub(super) struct Bundle<'a, T> {
    axis: usize,
    components: usize,
    origin: Place,
    rows: Vec<&'a mut Whole<T>>,
}

impl<'a, T> Bundle<'a, T> {
    /// From the `values` of batches with so many `components`.
    pub(super) fn cut(
        layout: &Layout,
        axis: usize,
        values: &'a mut Whole<T>,
        components: usize,
    ) -> Vec<Self> {
        // Enough tasks to even out the skipped parts, and no more.
        let wanted = 16 * rayon::current_num_threads();
        let [_, ny, nz] = layout.size;
        let (height, groups) = match axis {
            0 => {
                let height = layout.row_count().div_ceil(wanted).min(ny);
                (height, ny.div_ceil(height) * nz)
            }
            1 => (ny, nz),
            _ => (nz, ny),
        };
        let width = if axis == 0 {
            layout.columns
        } else {
            layout.columns.div_ceil(wanted.div_ceil(groups))
        };
        let strips = layout.columns.div_ceil(width);
        let mut bundles = Vec::with_capacity(groups * strips);
        for (row, batches) in layout.rows(values, components).enumerate() {
            let [_, j, k] = layout.row_start(row);
            let group = if axis == 2 { j } else { k * ny.div_ceil(height) + j / height };
            for (strip, piece) in batches.chunks_mut(width * components).enumerate() {
                if bundles.len() == group * strips + strip {
                    bundles.push(Self {
                        axis,
                        components,
                        origin: [strip * width, j, k],
                        rows: Vec::with_capacity(height),
                    });
                }
                bundles[group * strips + strip].rows.push(piece);
            }
        }
        bundles
    }

    pub(super) fn pencil_count(&self) -> usize {
        if self.axis == 0 { self.rows.len() } else { self.rows[0].len() / self.components }
    }
}

/// A line of batches along the sweep's axis, in both registers.
pub(super) struct Pencil<'p, 'a, T, const N: usize> {
    pub(super) axis: usize,
    layout: &'p Layout,
    marks: &'p [Mark],
    base: Batches<'p, T>,
    start: Batches<'p, T>,
    rows: &'p mut [&'a mut Whole<T>],
    number: usize,
    origin: Place,
    /// The index of the first batch, and the distance between batches.
    first: usize,
    pitch: usize,
}

impl<'p, 'a, T: Scalar, const N: usize> Pencil<'p, 'a, T, N> {
    /// The first stage takes its flux from `start`, and each stage is a change to `base`.
    pub(super) fn new(
        domain: &'p Domain,
        [base, start]: [Batches<'p, T>; 2],
        bundle: &'p mut Bundle<'a, T>,
        number: usize,
    ) -> Self {
        let (axis, layout, mut origin) = (bundle.axis, &domain.layout, bundle.origin);
        origin[usize::from(axis == 0)] += number;
        let (first, pitch) = (layout.index(origin), layout.pitch[axis]);
        Self {
            axis,
            layout,
            marks: &domain.marks,
            base,
            start,
            rows: &mut bundle.rows,
            number,
            origin,
            first,
            pitch,
        }
    }

    /// The nodes of one line that a batch holds.
    #[inline(always)]
    pub(super) fn nodes_per_batch(&self) -> usize {
        if self.axis == 0 { LANES } else { 1 }
    }

    /// The batches that it takes to hold `nodes` nodes of a line.
    #[inline(always)]
    pub(super) fn batches_for(&self, nodes: usize) -> usize {
        if self.axis == 0 { nodes.div_ceil(LANES) } else { nodes }
    }

    /// The batches on either side that a batch's update reads.
    #[inline(always)]
    pub(super) fn lag(&self) -> usize {
        self.batches_for(STENCIL)
    }

    /// The number of lines side by side.
    #[inline(always)]
    pub(super) fn lines(&self) -> usize {
        if self.axis == 0 { 1 } else { self.layout.lanes(self.origin[0]) }
    }

    /// The batch and the lane of the node at `position` along `line`.
    #[inline(always)]
    pub(super) fn find(&self, position: usize, line: usize) -> (usize, usize) {
        if self.axis == 0 { (position / LANES, position % LANES) } else { (position, line) }
    }

    #[inline(always)]
    pub(super) fn place(&self, batch: usize) -> Place {
        let [column, j, k] = self.origin;
        match self.axis {
            0 => [batch, j, k],
            1 => [column, batch, k],
            _ => [column, j, batch],
        }
    }

    #[inline(always)]
    pub(super) fn node(&self, (batch, lane): (usize, usize)) -> Node {
        self.layout.node(self.place(batch), lane)
    }

    #[inline(always)]
    pub(super) fn mark(&self, batch: usize) -> &'p Mark {
        &self.marks[self.first + batch * self.pitch]
    }

    /// The batches that hold `nodes` of a line.
    #[inline(always)]
    pub(super) fn batches(&self, nodes: &Range<usize>) -> Range<usize> {
        self.batches_for(nodes.start)..self.batches_for(nodes.end)
    }

    /// Whether the sweep must update the batch.
    #[inline(always)]
    pub(super) fn is_active(&self, batch: usize) -> bool {
        self.mark(batch).flags() & ACTIVE != 0
    }

    /// The next stretch of active batches. It bridges gaps so short that the stretch after them
    /// would read batches that this one has already overwritten.
    pub(super) fn next_run(&self, rest: &mut Range<usize>) -> Option<Range<usize>> {
        let active = |batch: &usize| self.is_active(*batch);
        let start = rest.find(active)?;
        while let Some(further) = rest.clone().take(self.lag()).find(active) {
            rest.start = further + 1;
        }
        Some(start..rest.start)
    }

    /// One bit for each lane that holds a node.
    #[inline(always)]
    pub(super) fn lane_bits(&self, batch: usize) -> u16 {
        self.layout.lane_bits(self.place(batch)[0])
    }

    /// One bit for each lane that holds gas.
    #[inline(always)]
    pub(super) fn fluid(&self, batch: usize) -> u16 {
        self.lane_bits(batch) & !self.mark(batch).solid
    }

    /// The batch as it was when the sweep began.
    #[inline(always)]
    pub(super) fn start(&self, batch: usize) -> &'p Whole<T> {
        self.start.get(self.first + batch * self.pitch)
    }

    /// The state that the stage's change is counted from.
    #[inline(always)]
    pub(super) fn base(&self, batch: usize) -> &'p Batch<T, N> {
        bulk(self.base.get(self.first + batch * self.pitch))
    }

    /// The batch as it is before `stage`.
    #[inline(always)]
    pub(super) fn before(&self, stage: usize, batch: usize) -> &Whole<T> {
        if stage == 0 {
            return self.start(batch);
        }
        let (row, first) = self.in_rows(batch);
        &self.rows[row][first..][..self.components()]
    }

    /// The row of the target that holds `batch`, and where in it that starts.
    #[inline(always)]
    fn in_rows(&self, batch: usize) -> (usize, usize) {
        let (row, column) =
            if self.axis == 0 { (self.number, batch) } else { (batch, self.number) };
        (row, column * self.components())
    }

    /// Of each node.
    #[inline(always)]
    pub(super) fn components(&self) -> usize {
        self.start.components
    }

    /// Starts to load [`Self::before`], if there is such a batch. The processor would not guess it.
    #[inline(always)]
    pub(super) fn prefetch(&self, stage: usize, batch: usize) {
        if batch < self.batches_for(self.layout.size[self.axis]) {
            let batch = self.before(stage, batch);
            prefetch(bulk::<T, N>(batch));
            batch[N..].iter().for_each(prefetch);
        }
    }

    #[inline(always)]
    pub(super) fn target(&mut self, batch: usize) -> &mut Whole<T> {
        let ((row, first), components) = (self.in_rows(batch), self.components());
        &mut self.rows[row][first..][..components]
    }

    /// Leaves the batch as it was when the sweep began.
    #[inline(always)]
    pub(super) fn pass_over(&mut self, batch: usize) {
        let start = self.start(batch);
        self.target(batch).copy_from_slice(start);
    }
}
