//! Filling lists in parallel.

use rayon::prelude::*;

/// Fewer cells or walls than this are not worth another thread.
pub(crate) const PER_TASK: usize = 256;

/// `value` for each index below `count`, in parallel.
pub(crate) fn tabulate<T: Send>(count: usize, value: impl Fn(usize) -> T + Sync + Send) -> Vec<T> {
    (0..count).into_par_iter().with_min_len(PER_TASK).map(value).collect()
}

/// Likewise, into a list whose memory is used again.
pub(crate) fn refill<T: Send>(
    list: &mut Vec<T>,
    count: usize,
    value: impl Fn(usize) -> T + Sync + Send,
) {
    (0..count).into_par_iter().with_min_len(PER_TASK).map(value).collect_into_vec(list);
}

/// A list of this `length` that is made of so many `parts`, each from its `first` place on. `fill` is
/// given each part's number and its stretch of the list, in parallel.
pub(crate) fn concatenate<T: Copy + Default + Send>(
    parts: usize,
    first: impl Fn(usize) -> usize + Sync,
    length: usize,
    fill: impl Fn(usize, &mut [T]) + Sync,
) -> Vec<T> {
    let first = |part: usize| if part < parts { first(part) } else { length };
    let mut list = tabulate(length, |_| T::default());
    let (mut rest, mut tasks) = (&mut list[..], Vec::new());
    for part in (0..parts).step_by(PER_TASK) {
        let (own, later) = rest.split_at_mut(first(part + PER_TASK) - first(part));
        tasks.push((part, own));
        rest = later;
    }
    tasks.into_par_iter().for_each(|(from, own)| {
        for part in from..parts.min(from + PER_TASK) {
            fill(part, &mut own[first(part) - first(from)..first(part + 1) - first(from)]);
        }
    });
    list
}
