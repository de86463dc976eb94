//! Choosing a few of many.

/// Up to `most` of the indices below `count`, evenly spread. The last is always among them.
pub fn spread(count: usize, most: usize) -> Vec<usize> {
    match most.min(count) {
        1 => vec![count - 1],
        kept => (0..kept).map(|index| index * (count - 1) / (kept - 1)).collect(),
    }
}
