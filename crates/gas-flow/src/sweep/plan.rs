//! Finds the batches of a pencil that a sweep can change.
//!
//! Where nothing varies along the axis within the reach of its stages, every face has the same
//! flux to the last bit. Passing over such batches does not change the result.

use std::ops::Range;

use weno::LANES;

use super::halo::{End, Span};
use super::pencil::{Pencil, STENCIL};
use crate::components::momentum;
use crate::field::Scalar;
use crate::flow::Domain;
use crate::marks::{ACTIVE, SYNCED, compared, uniform};

/// Gas that was uneven seldom evens out, and looking costs a trip to memory.
const STEPS_PER_THOROUGH_PLAN: u64 = 8;

/// Marks the batches that a sweep of so many `stages` must update as active, and brings the rest of
/// the target up to date. `lively` says which ends may change their neighbours.
pub(super) fn plan<T: Scalar, const N: usize>(
    pencil: &mut Pencil<T, N>,
    span: &Span<T>,
    mut lively: [bool; 2],
    domain: &Domain,
    stages: usize,
) {
    let Range { start, end } = pencil.batches(&span.nodes);
    let forced = domain.gravity[pencil.axis] != 0.0;
    let is_radial = domain.partition.grid().symmetry_along(pencil.axis).is_some();
    let thorough = domain.steps.is_multiple_of(STEPS_PER_THOROUGH_PLAN);
    let (axis, reach) = (pencil.axis, pencil.batches_for(stages * STENCIL));
    let (mut stale_before, mut solid_before, mut any_uneven) = (false, 0, false);
    for batch in start..end {
        let mark = pencil.mark(batch);
        let mut flags = mark.flags() & !ACTIVE;
        let stale = flags & compared(axis) == 0;
        if (stale || stale_before) && !thorough && flags & uniform(axis) == 0 {
            flags &= !compared(axis);
        } else if stale || stale_before {
            let is_uniform = mark.solid | solid_before == 0
                && is_uniform(pencil, batch, start)
                && !(is_radial && spreads(pencil, batch));
            flags = flags & !uniform(axis)
                | compared(axis)
                | if is_uniform { uniform(axis) } else { 0 };
        }
        mark.set_flags(flags);
        (stale_before, solid_before) = (stale, mark.solid);
        any_uneven |= flags & uniform(axis) == 0;
    }
    if matches!(span.ends[0], End::Periodic) {
        lively = [any_uneven || lively[0] || lively[1]; 2];
    }

    // An end's batch may be nearly empty, so its reach is counted in nodes.
    let high_from = pencil.find(span.nodes.end.saturating_sub(stages * STENCIL), 0).0;
    let mut active_until = if lively[0] { start + reach } else { start };
    let mut ahead = start;
    for batch in start..end {
        while any_uneven && ahead < end.min(batch + reach + 1) {
            if pencil.mark(ahead).flags() & uniform(axis) == 0 {
                active_until = ahead + reach + 1;
            }
            ahead += 1;
        }
        let mark = pencil.mark(batch);
        let disturbed = forced || batch < active_until || lively[1] && batch >= high_from;
        if disturbed && pencil.fluid(batch) != 0 {
            mark.set_flags(mark.flags() | ACTIVE);
            mark.touch();
        } else if mark.flags() & SYNCED == 0 {
            pencil.pass_over(batch);
            mark.set_flags(mark.flags() | SYNCED);
        }
    }
}

/// Marks every batch with gas as active, for a sweep whose change may come from any axis.
pub(super) fn plan_all<T: Scalar, const N: usize>(pencil: &mut Pencil<T, N>, span: &Span<T>) {
    for batch in pencil.batches(&span.nodes) {
        let has_gas = pencil.fluid(batch) != 0;
        pencil.mark(batch).set_flags(if has_gas { ACTIVE } else { 0 });
        if !has_gas {
            pencil.pass_over(batch);
        }
    }
}

/// Whether any gas in `batch` moves along the radius. It then thins out, however uniform it is.
fn spreads<T: Scalar, const N: usize>(pencil: &Pencil<T, N>, batch: usize) -> bool {
    let lanes = pencil.lane_bits(batch).count_ones() as usize;
    pencil.start(batch)[momentum(pencil.axis)][..lanes].iter().any(|&part| part != T::default())
}

/// Whether each node of `batch` equals the one before it on its line, within the span.
fn is_uniform<T: Scalar, const N: usize>(
    pencil: &Pencil<T, N>,
    batch: usize,
    first: usize,
) -> bool {
    let (own, before) = (pencil.start(batch), pencil.start(batch.saturating_sub(1).max(first)));
    let (lanes, last) = (pencil.lane_bits(batch), if batch > first { LANES - 1 } else { 0 });
    own.iter().zip(before).all(|(own, before)| {
        let before = if pencil.axis == 0 { &[before[last]; LANES] } else { before };
        match lanes {
            // Without an early exit, this is a few vector comparisons.
            u16::MAX => own.iter().zip(before).fold(true, |same, (a, b)| same & (a == b)),
            _ => own.iter().zip(before).take(lanes.count_ones() as usize).all(|(a, b)| a == b),
        }
    })
}
