//! Sets kept as sorted lists.

use std::cmp::Ordering;

/// The items that are in just one of two lists, each of which ascends strictly by `key`.
pub(crate) fn symmetric_difference<T: Copy, K: Ord>(
    mut first: &[T],
    mut second: &[T],
    key: impl Fn(T) -> K,
) -> Vec<T> {
    let mut result = Vec::with_capacity(first.len() + second.len());
    while let ([a, after_a @ ..], [b, after_b @ ..]) = (first, second) {
        match key(*a).cmp(&key(*b)) {
            Ordering::Less => {
                result.push(*a);
                first = after_a;
            }
            Ordering::Greater => {
                result.push(*b);
                second = after_b;
            }
            Ordering::Equal => (first, second) = (after_a, after_b),
        }
    }
    result.extend_from_slice(first);
    result.extend_from_slice(second);
    result
}
