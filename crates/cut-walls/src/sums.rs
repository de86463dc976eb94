//! Sums that are the same on any number of threads and ranks.

use std::array::from_fn;
use std::cmp::Ordering;

use gas_flow::{ExactSum, Ranks};
use rayon::prelude::*;

use crate::lists::PER_TASK;
use crate::values::Values;

/// For each of `lists`, the sum of `term` over its members on all ranks. `unit` is a typical size of
/// a term. Collective.
pub(crate) fn sum_each<'a, const N: usize>(
    ranks: &Ranks,
    lists: impl IndexedParallelIterator<Item = &'a [u32]>,
    unit: Values<N>,
    term: impl Fn(usize) -> Values<N> + Sync,
) -> Vec<Values<N>> {
    let (zero, scale) = ([ExactSum::default(); N], Values(unit.0.map(f64::recip)));
    let of_task = |members: &[u32]| {
        let mut sums = zero;
        for &member in members {
            let term = term(member as usize);
            for index in (0..N).filter(|&index| term[index] != 0.0) {
                sums[index] += ExactSum::of(term[index] * scale[index]);
            }
        }
        sums
    };
    let of_list = |list: &[u32]| match list.len() <= PER_TASK {
        true => of_task(list),
        false => (list.par_chunks(PER_TASK).map(of_task))
            .reduce(|| zero, |a, b| from_fn(|index| a[index] + b[index])),
    };
    let mut sums: Vec<_> = lists.map(of_list).collect();
    ranks.sum(sums.as_flattened_mut());
    sums.iter().map(|sums| Values(from_fn(|index| sums[index].value() * unit[index]))).collect()
}

/// The rows of all ranks, in ascending order. Collective.
pub(crate) fn gather_sorted<const N: usize>(ranks: &Ranks, own: &[[f64; N]]) -> Vec<[f64; N]> {
    let all = ranks.all_gather(bytemuck::cast_slice(own)).concat();
    let mut rows: Vec<[f64; N]> = bytemuck::pod_collect_to_vec(&all);
    rows.par_sort_unstable_by(|a, b| {
        let orders = a.iter().zip(b).map(|(a, b)| a.total_cmp(b));
        orders.into_iter().find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
    });
    rows
}

/// The largest of `own` on any rank. Collective.
pub(crate) fn largest(ranks: &Ranks, own: f64) -> f64 {
    let mut all = [own];
    ranks.max(&mut all);
    all[0]
}
