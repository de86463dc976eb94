//! The halo at the two ends of a pencil: from an edge, from its own other end, or from a copy.

use std::ops::Range;

use gas_model::internal::Gases;
use weno::LANES;

use super::pencil::{Pencil, STENCIL};
use super::slab::Slab;
use crate::Process;
use crate::boundary::Boundary;
use crate::components::Conserved;
use crate::field::{Roomy, Scalar, Whole, read_lane, write_lane};

/// Where the nodes beyond one end of a [`Span`] come from.
pub(super) enum End<'a, T> {
    Edge(&'a Boundary),
    Periodic,
    Copy(&'a Slab<T>),
}

/// A stretch of every line of the block. It starts on a batch.
pub(super) struct Span<'a, T> {
    pub(super) nodes: Range<usize>,
    pub(super) ends: [End<'a, T>; 2],
}

/// The batches that a stream reads before and after a span's whole ones.
pub(super) struct Halo<T, const N: usize> {
    before: [Roomy<T>; STENCIL],
    after: [Roomy<T>; STENCIL],
    /// The span's batches that hold no halo node.
    whole: Range<usize>,
    /// Whether the gas may change across each end, or passes through it and must be counted.
    pub(super) lively: [bool; 2],
}

impl<T: Scalar, const N: usize> Halo<T, N> {
    pub(super) fn new() -> Self {
        let batches = [std::array::from_fn(|m| [T::from_f64(f64::from(m < N)); LANES]); STENCIL];
        Self { before: batches, after: batches, whole: 0..0, lively: [false; 2] }
    }

    /// Batch `shifted` − `lag` of the pencil with its halo; the shift keeps indices unsigned.
    #[inline(always)]
    pub(super) fn batch<'s>(
        &'s self,
        pencil: &'s Pencil<T, N>,
        stage: usize,
        shifted: usize,
    ) -> &'s Whole<T> {
        let lag = pencil.lag();
        if shifted < self.whole.start + lag {
            &self.before[shifted - self.whole.start][..pencil.components()]
        } else if shifted >= self.whole.end + lag {
            &self.after[shifted - lag - self.whole.end][..pencil.components()]
        } else {
            pencil.before(stage, shifted - lag)
        }
    }

    pub(super) fn fill(
        &mut self,
        gases: &Gases,
        pencil: &Pencil<T, N>,
        span: &Span<T>,
        stage: usize,
    ) {
        let (Range { start, end }, components) = (span.nodes.clone(), pencil.components());
        self.whole = pencil.find(start, 0).0..pencil.find(end, 0).0;
        if self.whole.end < pencil.batches_for(end) {
            self.after[0][..components].copy_from_slice(pencil.before(stage, self.whole.end));
        }
        let inside = |side: usize, depth: usize| [start + depth, end - 1 - depth][side];
        if pencil.axis > 0 && matches!(span.ends[0], End::Periodic) {
            for depth in 0..STENCIL {
                let wrapped =
                    |side: usize| pencil.before(stage, inside(side, depth % (end - start)));
                self.before[STENCIL - 1 - depth][..components].copy_from_slice(wrapped(1));
                self.after[depth][..components].copy_from_slice(wrapped(0));
            }
            // If the line is uniform, so is its halo.
            self.lively = [false; 2];
            return;
        }
        let read = |position: usize, line: usize| {
            let (batch, lane) = pencil.find(position, line);
            read_lane::<T, N>(pencil.before(stage, batch), lane)
        };
        for side in 0..2 {
            let mut lively = false;
            for line in 0..pencil.lines() {
                let last = read(inside(side, 0), line);
                let node = pencil.node(pencil.find(inside(side, 0), line));
                let mut values = last;
                for depth in 0..STENCIL {
                    values = match span.ends[side] {
                        End::Edge(boundary) if depth > 0 && boundary.is_uniform() => values,
                        End::Periodic => read(inside(1 - side, depth % (end - start)), line),
                        End::Copy(slab) => slab.get(node, [STENCIL - 1 - depth, depth][side]),
                        End::Edge(boundary) => {
                            let source = boundary.source_depth(depth).min(end - start - 1);
                            let values = read(inside(side, source), line);
                            let parcel = values.parcel(gases);
                            let beyond = boundary.beyond(
                                parcel,
                                node,
                                depth,
                                Process::Convection { axis: pencil.axis },
                            );
                            lively |= parcel.state.velocity[pencil.axis] != 0.0;
                            // Converting back would add round-off to gas that should stay as it is.
                            if beyond == parcel { values } else { Conserved::of(gases, &beyond) }
                        }
                    };
                    lively |= values != last;
                    let (batches, position) = match side {
                        0 => {
                            (&mut self.before, pencil.lag() * pencil.nodes_per_batch() - 1 - depth)
                        }
                        _ => (
                            &mut self.after,
                            end - self.whole.end * pencil.nodes_per_batch() + depth,
                        ),
                    };
                    let (batch, lane) = pencil.find(position, line);
                    write_lane(&mut batches[batch][..components], lane, values);
                }
            }
            // A copy may change after the first stage, because of gas that this span cannot see.
            self.lively[side] = lively || matches!(span.ends[side], End::Copy(_));
        }
    }
}
