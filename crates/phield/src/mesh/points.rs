//! Lists of points, as people and spreadsheets save them.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use csv::{ReaderBuilder, StringRecord, Trim};

const MAX_BYTES: u64 = 1 << 30;

/// In order of preference. A space stands for any run of blanks.
const DELIMITERS: [char; 5] = [';', '\t', ',', '|', ' '];

/// The delimiter and the header are looked for in this many rows.
const LEADING_ROWS: usize = 50;

const AXES: [&str; 3] = ["x", "y", "z"];

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(transparent)]
    Io(#[from] io::Error),
    #[error("the file is larger than the limit of {MAX_BYTES} bytes")]
    TooLarge,
    #[error("not a text file; save the points as CSV")]
    NotText,
    #[error("no rows of x, y and z were found")]
    NoPoints,
    #[error("line {0}: {1}")]
    Row(usize, RowError),
}

#[derive(Debug, thiserror::Error)]
pub enum RowError {
    #[error(
        "expected three values (x, y, z), found {0}; other columns need a header that names x, y and z"
    )]
    NotThree(usize),
    #[error(
        "found {0} values under a header of {1}; with decimal commas, separate values by semicolons"
    )]
    WiderThanHeader(usize, usize),
    #[error("expected a finite number for {0}, found {1:?}")]
    NotANumber(&'static str, String),
    #[error(
        "{0:?} has another decimal mark than the numbers before it; remove any thousands separators"
    )]
    MixedMarks(String),
}

pub fn read(path: &Path) -> Result<Vec<[f64; 3]>, Error> {
    let (file, mut bytes) = (File::open(path)?, Vec::new());
    if file.metadata()?.len() > MAX_BYTES
        || file.take(MAX_BYTES + 1).read_to_end(&mut bytes)? as u64 > MAX_BYTES
    {
        return Err(Error::TooLarge);
    }
    let text = decode(bytes).replace("\r\n", "\n").replace('\r', "\n");
    let text = text.trim_end_matches(['\0', '\x1a']);
    if text.contains('\0') { Err(Error::NotText) } else { parse(text) }
}

/// Numbers read the same in every code page, so only UTF-16 needs telling apart.
fn decode(bytes: Vec<u8>) -> String {
    let unit = match bytes[..] {
        [0xFF, 0xFE, ..] | [1..=127, 0, ..] => u16::from_le_bytes,
        [0xFE, 0xFF, ..] | [0, 1..=127, ..] => u16::from_be_bytes,
        _ => return String::from_utf8_lossy(&bytes).into_owned(),
    };
    String::from_utf16_lossy(&bytes.as_chunks().0.iter().copied().map(unit).collect::<Vec<_>>())
}

fn parse(text: &str) -> Result<Vec<[f64; 3]>, Error> {
    let numbers = |row: &StringRecord| row.iter().filter(|field| number(field).is_some()).count();
    let leading = |delimiter| rows(text, delimiter).take(LEADING_ROWS).map(|(_, row)| row);
    let fitness = |&delimiter: &char| {
        let counts = leading(delimiter).map(|row| numbers(&row).min(AXES.len()));
        counts.fold((0, 0), |(full, all), count| (full + count / AXES.len(), all + count))
    };
    let delimiter = DELIMITERS.into_iter().rev().max_by_key(fitness).unwrap_or(',');

    // Titles may stand above a header. Without a header, only rows with no number at all are titles.
    let is_title = |row: &StringRecord| {
        numbers(row) == 0 && !row.iter().skip(1).any(|field| field.starts_with('#'))
    };
    let above_data = leading(delimiter).take_while(|row| numbers(row) < AXES.len());
    let header = above_data.enumerate().find_map(|(i, row)| Some((i + 1, Columns::named(&row)?)));
    let (skipped, mut columns) = header
        .unwrap_or_else(|| (leading(delimiter).take_while(is_title).count(), Columns::UNNAMED));
    let point = |(line, row)| columns.point(&row).map_err(|cause| Error::Row(line, cause));
    let points: Vec<_> =
        rows(text, delimiter).skip(skipped).map(point).collect::<Result<_, _>>()?;
    if points.is_empty() { Err(Error::NoPoints) } else { Ok(points) }
}

/// The rows that are neither empty nor comments, with their line numbers.
fn rows(text: &str, delimiter: char) -> impl Iterator<Item = (usize, StringRecord)> {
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

/// A row that starts with a spreadsheet's error, such as `#N/A` or `####`, is no comment.
fn is_comment(line: &str) -> bool {
    let is_error = |text: &str| text.starts_with(|c: char| c.is_uppercase() || ",;".contains(c));
    line.trim_start().strip_prefix('#').is_some_and(|text| !is_error(text.trim_start_matches('#')))
}

fn number(field: &str) -> Option<f64> {
    field
        .parse()
        .ok()
        .or_else(|| field.replace(',', ".").replace('−', "-").replace(['d', 'D'], "e").parse().ok())
}

/// Where the coordinates are in a row, and how they are written.
struct Columns {
    indices: [usize; 3],
    header_width: Option<usize>,
    decimal_mark: Option<char>,
}

impl Columns {
    const UNNAMED: Self = Self { indices: [0, 1, 2], header_width: None, decimal_mark: None };

    /// From a header that has x, y and z, in any order and case, perhaps with units: `X [mm]`.
    fn named(header: &StringRecord) -> Option<Self> {
        let column = |axis: &str| {
            let starts = |name: &str| {
                name.split(|c: char| !c.is_alphanumeric())
                    .next()
                    .is_some_and(|word| word.eq_ignore_ascii_case(axis))
            };
            let exact = header.iter().position(|name| name.eq_ignore_ascii_case(axis));
            exact.or_else(|| header.iter().position(starts))
        };
        let [x, y, z] = AXES.map(column);
        Some(Self { indices: [x?, y?, z?], header_width: Some(header.len()), decimal_mark: None })
    }

    fn point(&mut self, row: &StringRecord) -> Result<[f64; 3], RowError> {
        match self.header_width {
            None if row.len() != AXES.len() => return Err(RowError::NotThree(row.len())),
            Some(width) if row.len() > width => {
                return Err(RowError::WiderThanHeader(row.len(), width));
            }
            _ => {}
        }
        let [x, y, z] = [0, 1, 2].map(|axis| {
            let field = row.get(self.indices[axis]).unwrap_or_default();
            let excerpt = || field.chars().take(40).collect();
            let value = number(field).filter(|value| value.is_finite());
            let value = value.ok_or_else(|| RowError::NotANumber(AXES[axis], excerpt()))?;
            // Beside 0,5 the number 1.234 may well mean 1234.
            match field.chars().find(|c| matches!(c, '.' | ',')) {
                Some(mark) if mark != *self.decimal_mark.get_or_insert(mark) => {
                    Err(RowError::MixedMarks(excerpt()))
                }
                _ => Ok(value),
            }
        });
        Ok([x?, y?, z?])
    }
}
