//! From text to rows of fields.

use csv::{ReaderBuilder, StringRecord, Trim};

use crate::numbers::number;

/// In order of preference. A space stands for any run of blanks.
pub const DELIMITERS: [char; 5] = [';', '\t', ',', '|', ' '];

/// The delimiter and the header are looked for in this many rows.
pub const LEADING_ROWS: usize = 50;

/// The separator that best parts the leading rows of `text` into at least `columns` numbers.
pub fn delimiter(text: &str, columns: usize) -> char {
    let numbers =
        |(_, row): (usize, StringRecord)| row.iter().filter_map(number).count().min(columns);
    let fitness = |&delimiter: &char| {
        let counts = rows(text, delimiter).take(LEADING_ROWS).map(numbers);
        counts
            .fold((0, 0), |(full, all), count| (full + usize::from(count == columns), all + count))
    };
    DELIMITERS.into_iter().rev().max_by_key(fitness).unwrap_or(',')
}

/// The rows that are neither empty nor comments, with their line numbers.
pub fn rows(text: &str, delimiter: char) -> impl Iterator<Item = (usize, StringRecord)> {
    let lines = (1..).zip(text.lines().map(|line| line.trim_start_matches('\u{feff}')));
    let split = move |line: &str| -> StringRecord {
        if delimiter == ' ' {
            return line.split_whitespace().collect();
        }
        if !line.contains('"') {
            return line.split(delimiter).map(str::trim).collect();
        }
        // A line at a time, so that a stray quote cannot swallow the rows after it.
        let mut builder = ReaderBuilder::new();
        builder.has_headers(false).delimiter(delimiter as u8).trim(Trim::All);
        builder.from_reader(line.as_bytes()).into_records().flatten().next().unwrap_or_default()
    };
    lines.filter(|(_, line)| !is_comment(line)).filter_map(move |(number, line)| {
        let mut row = split(line);
        row.truncate(row.len() - row.iter().rev().take_while(|field| field.is_empty()).count());
        (!row.is_empty()).then_some((number, row))
    })
}

/// A row that starts with a spreadsheet's error, such as `#N/A` or `####`, is no comment. Markdown's
/// fence round a pasted list is one.
fn is_comment(line: &str) -> bool {
    if line.starts_with("```") {
        return true;
    }
    let is_error = |text: &str| text.starts_with(|c: char| c.is_uppercase() || ",;".contains(c));
    line.trim_start().strip_prefix('#').is_some_and(|text| !is_error(text.trim_start_matches('#')))
}
