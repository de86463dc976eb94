//! Sets kept as sorted lists.

use rayon::slice::ParallelSliceMut;

/// Below this length the standard sort on one thread is the faster.
const PARALLEL_SORT: usize = 1 << 15;

pub(crate) fn sort_by_key<T: Send, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K + Sync) {
    if items.len() < PARALLEL_SORT || rayon::current_num_threads() == 1 {
        items.sort_unstable_by_key(key);
    } else {
        items.par_sort_unstable_by_key(key);
    }
}

/// Fills `result` with the items that are in just one of two lists, which ascend strictly by `key`.
pub(crate) fn symmetric_difference<T: Copy, K: Ord>(
    mut first: &[T],
    second: impl IntoIterator<Item = T>,
    key: impl Fn(T) -> K,
    result: &mut Vec<T>,
) {
    result.clear();
    for item in second {
        while let [next, rest @ ..] = first
            && key(*next) < key(item)
        {
            result.push(*next);
            first = rest;
        }
        match first {
            [next, rest @ ..] if key(*next) == key(item) => first = rest,
            _ => result.push(item),
        }
    }
    result.extend_from_slice(first);
}
