//! Measured quantities with their limits, as Markdown that also reads well in a terminal.

use std::fmt::Write;
use std::ops::RangeInclusive;

use super::measure::{Convergence, worst};
use super::published::Values;

/// Errors below this are shown as round-off, which differs between machines.
const ROUND_OFF: f64 = 1e-9;

/// What is left of an invariant that holds exactly.
const LAST_DIGITS: f64 = 1e-12;

/// How a number is rounded for show. It is judged unrounded.
#[derive(Clone, Copy)]
pub enum Digits {
    /// So many after the point.
    Fixed(usize),
    /// Two significant ones, for an error.
    Error,
    /// Like that, for an error that should be no more than round-off.
    RoundOff,
}

impl Digits {
    fn show(self, value: f64) -> String {
        match self {
            Self::Fixed(places) => format!("{value:.places$}"),
            Self::Error if value.abs() < ROUND_OFF => format!("< {ROUND_OFF:e}"),
            Self::RoundOff if value.abs() < LAST_DIGITS => format!("< {LAST_DIGITS:e}"),
            Self::Error | Self::RoundOff => format!("{value:.1e}"),
        }
    }

    /// A limit has more digits than the value, so that rounding does not seem to move it.
    fn show_limit(self, value: f64) -> String {
        match self {
            Self::Fixed(places) => format!("{value:.*}", places + 1),
            Self::Error | Self::RoundOff => format!("{value:.2e}"),
        }
    }
}

/// One measured quantity.
pub struct Row {
    quantity: String,
    value: f64,
    digits: Digits,
    allowed: Option<RangeInclusive<f64>>,
    /// Further cells, by heading.
    beside: Vec<(String, String)>,
}

impl Row {
    /// A row that is shown, but not judged until it has limits.
    pub fn new(quantity: impl Into<String>, value: f64, digits: Digits) -> Self {
        Self { quantity: quantity.into(), value, digits, allowed: None, beside: Vec::new() }
    }

    /// The values on three grids from coarse to fine, with what they converge to.
    pub fn converging(quantity: &str, grids: [(f64, f64); 3], digits: Digits) -> Self {
        let [(first, _), (second, _), (_, finest)] = grids;
        let mut row = Self::new(quantity, finest, digits);
        for &(resolution, value) in grids[..2].iter().rev() {
            row = row.beside(&format!("{resolution:.0} per D"), value);
        }
        match Convergence::of(grids.map(|(_, value)| value), second / first) {
            Some(found) => {
                row.note("Order", format!("{:.1}", found.order)).beside("Extrapolated", found.limit)
            }
            None => row.note("Order", "none".into()),
        }
    }

    pub fn between(self, low: f64, high: f64) -> Self {
        Self { allowed: Some(low..=high), ..self }
    }

    pub fn around(self, center: f64, margin: f64) -> Self {
        self.between(center - margin, center + margin)
    }

    pub fn at_most(self, limit: f64) -> Self {
        self.between(f64::NEG_INFINITY, limit)
    }

    pub fn at_least(self, limit: f64) -> Self {
        self.between(limit, f64::INFINITY)
    }

    /// Shows `published`, and allows its span with each end moved out by `margin` of that end.
    pub fn spanning(self, published: Values, margin: impl Fn(f64) -> f64) -> Self {
        let values = || published.iter().map(|&(_, value)| value);
        let (low, high) = (values().fold(f64::INFINITY, f64::min), worst(values()));
        self.beside_all(published).between(low - margin(low), high + margin(high))
    }

    pub fn beside_all(self, published: Values) -> Self {
        published.iter().fold(self, |row, &(source, value)| row.beside(source, value))
    }

    pub fn beside(self, heading: &str, value: f64) -> Self {
        let text = self.digits.show(value);
        self.note(heading, text)
    }

    fn note(mut self, heading: &str, text: String) -> Self {
        self.beside.push((heading.into(), text));
        self
    }

    /// What is wrong, if the value is outside its limits or is no number.
    pub fn miss(&self) -> Option<String> {
        let is_sound = self.allowed.as_ref().is_none_or(|range| range.contains(&self.value));
        (!is_sound || !self.value.is_finite())
            .then(|| format!("{} is {}; allowed: {}", self.quantity, self.value, self.limits()))
    }

    fn limits(&self) -> String {
        let Some(range) = &self.allowed else { return String::new() };
        let [low, high] = [range.start(), range.end()].map(|&end| self.digits.show_limit(end));
        match (range.start().is_finite(), range.end().is_finite()) {
            (false, _) => format!("≤ {high}"),
            (_, false) => format!("≥ {low}"),
            _ => format!("{low} to {high}"),
        }
    }

    fn cells(&self, heading: &str) -> Vec<(String, String)> {
        let mut cells = vec![
            ("Quantity".into(), self.quantity.clone()),
            (heading.into(), self.digits.show(self.value)),
        ];
        if self.allowed.is_some() {
            let verdict = if self.miss().is_some() { "**MISS**" } else { "ok" };
            cells.extend([("Allowed".into(), self.limits()), ("Verdict".into(), verdict.into())]);
        }
        cells.extend(self.beside.iter().cloned());
        cells
    }
}

/// Rows under a common heading for their measured values.
pub struct Table {
    heading: String,
    pub rows: Vec<Row>,
    /// Whether the values are timings, which differ from run to run.
    pub is_timed: bool,
}

impl Table {
    pub fn new(heading: impl Into<String>, rows: impl IntoIterator<Item = Row>) -> Self {
        Self { heading: heading.into(), rows: rows.into_iter().collect(), is_timed: false }
    }

    /// A table of results on a grid with `resolution` nodes in the length D.
    pub fn at(resolution: f64, rows: impl IntoIterator<Item = Row>) -> Self {
        Self::new(format!("phield, {resolution:.0} per D"), rows)
    }

    pub fn timed(self) -> Self {
        Self { is_timed: true, ..self }
    }

    pub fn markdown(&self) -> String {
        markdown(&self.rows.iter().map(|row| row.cells(&self.heading)).collect::<Vec<_>>())
    }
}

/// A table of cells that each name their column. Two cells in one place show as a range.
pub fn markdown(rows: &[Vec<(String, String)>]) -> String {
    let mut headings: Vec<&str> = Vec::new();
    for (heading, _) in rows.iter().flatten() {
        if !headings.contains(&heading.as_str()) {
            headings.push(heading);
        }
    }
    let column = |heading: &&str| {
        let cell = |row: &Vec<(String, String)>| {
            let own = row.iter().filter(|cell| cell.0 == *heading);
            own.map(|cell| cell.1.as_str()).collect::<Vec<_>>().join(" to ")
        };
        let cells: Vec<_> =
            [heading.to_string()].into_iter().chain(rows.iter().map(cell)).collect();
        let width = cells.iter().map(|cell| cell.chars().count()).max().unwrap_or(0);
        let mut cells: Vec<_> = cells.iter().map(|cell| format!("{cell:width$}")).collect();
        cells.insert(1, "-".repeat(width));
        cells
    };
    let columns: Vec<_> = headings.iter().map(column).collect();
    (0..rows.len() + 2).fold(String::new(), |mut text, line| {
        let cells: Vec<_> = columns.iter().map(|column| column[line].as_str()).collect();
        let _ = writeln!(text, "| {} |", cells.join(" | "));
        text
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn row(value: f64) -> Row {
        let published = &[("A", 2.0), ("B", 1.0), ("B", 1.5)];
        Row::new("drag", value, Digits::Fixed(1)).spanning(published, |end| 0.03 * end)
    }

    #[test]
    fn judges_the_unrounded_value_against_the_widened_span() {
        let is_missed = [0.969, 0.971, 2.059, 2.061, f64::NAN].map(|x| row(x).miss().is_some());
        assert_eq!(is_missed, [true, false, false, true, true]);
    }

    #[test]
    fn shows_limits_verdicts_and_sources() {
        let error = Row::new("error", 1e-13, Digits::Error).at_most(0.01);
        insta::assert_snapshot!(Table::at(30.0, [row(2.1), error]).markdown(), @"
        | Quantity | phield, 30 per D | Allowed      | Verdict  | A   | B          |
        | -------- | ---------------- | ------------ | -------- | --- | ---------- |
        | drag     | 2.1              | 0.97 to 2.06 | **MISS** | 2.0 | 1.0 to 1.5 |
        | error    | < 1e-9           | ≤ 1.00e-2    | ok       |     |            |
        ");
    }
}
