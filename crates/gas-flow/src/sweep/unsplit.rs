//! SSP-RK3 along all axes at once.

use rayon::prelude::*;
use weno::Batch;

use super::border::Borders;
use super::{Counts, Outcome, Part, STAGE_SHARES, STAGE_TIMES, STAGES, Sweep};
use crate::Process;
use crate::field::{Field, Scalar, specialise};
use crate::flow::Domain;
use crate::survey::Survey;
use crate::walls::Ghosts;

/// Fewer batches than this are not worth another thread.
const BATCHES_PER_TASK: usize = 256;

/// Writes into `target` the state `dt` after that in `start`, whose gas nodes stay as they are.
pub(crate) fn sweep_all_axes(
    domain: &Domain,
    [start, target, third]: [&mut Field; 3],
    ghosts: &mut Ghosts,
    [from, dt]: [f64; 2],
) -> Outcome {
    let mut counts = Counts::default();
    specialise!(start, |T, N| {
        let survey = &Survey::<T>::new(domain);
        for stage in 0..STAGES {
            let (latest, next) = match stage {
                0 => (None, &mut *target),
                1 => (Some(&mut *target), &mut *third),
                _ => (Some(&mut *third), &mut *target),
            };
            let ends = [&*start, latest.as_deref().unwrap_or(start)].map(Field::batches::<T, N>);
            blend(next.batches_mut(), ends, STAGE_SHARES[stage]);
            let latest = latest.unwrap_or(start);
            for axis in 0..N - 2 {
                let time = from + STAGE_TIMES[stage] * dt;
                ghosts.refresh(domain, latest, Process::Convection { axis }, time);
                let part = Part::Term { stage };
                let sweep = Sweep { domain, axis, dt, survey, face_ratios: None, part };
                let mut borders = Borders::<T, N>::new(domain, axis);
                borders.pack(latest.batches());
                borders.for_each_span(&mut |span| {
                    counts = counts + sweep.pass(latest.batches(), next.batches_mut(), span, 0);
                });
            }
        }
    });
    domain.forget_rates();
    counts.on_all_ranks(domain)
}

/// Sets `result` to the state `share` of the way from one end to the other.
fn blend<T: Scalar, const N: usize>(
    result: &mut [Batch<T, N>],
    [from, to]: [&[Batch<T, N>]; 2],
    share: f64,
) {
    let share = T::from_f64(share);
    let batches = result.par_iter_mut().zip(from).zip(to).with_min_len(BATCHES_PER_TASK);
    batches.for_each(|((result, from), to)| {
        let ends = from.as_flattened().iter().zip(to.as_flattened());
        for (result, (&from, &to)) in result.as_flattened_mut().iter_mut().zip(ends) {
            *result = from + share * (to - from);
        }
    });
}
