//! Telling a spreadsheet's row of totals from a point.

use csv::StringRecord;

const LABELS: [&str; 16] = [
    "total",
    "totals",
    "subtotal",
    "grand total",
    "sum",
    "sums",
    "σ",
    "∑",
    "gesamt",
    "summe",
    "somme",
    "totale",
    "totaal",
    "suma",
    "soma",
    "summa",
];

/// Sums are saved as they are shown, and so are rounded by up to this part of the largest.
const ROUNDING: f64 = 5e-3;

/// Whether a cell of `row` is a word such as `Total`. More words, as in `total pressure`, are a name.
pub fn is_labelled(row: &StringRecord) -> bool {
    let words =
        row.iter().filter(|cell| !cell.starts_with(|c: char| c.is_ascii_digit() || c == '-'));
    words.map(str::to_lowercase).any(|word| LABELS.contains(&word.trim_end_matches([':', ' '])))
}

/// Whether the last of three or more points is the sum of the others.
pub fn end_with_their_sum(points: &[[f64; 3]]) -> bool {
    let Some((last, others @ [_, _, ..])) = points.split_last() else { return false };
    let sums: [f64; 3] = [0, 1, 2].map(|axis| others.iter().map(|point| point[axis]).sum());
    let largest = |values: &[f64]| values.iter().fold(0.0, |most, value| value.abs().max(most));
    // The second term is for sums that cancel.
    let tolerance = ROUNDING * largest(&sums) + 1e-9 * largest(others.as_flattened());
    last.iter().zip(sums).all(|(value, sum)| (value - sum).abs() <= tolerance)
}
