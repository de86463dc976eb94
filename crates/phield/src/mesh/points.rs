//! Lists of points, as people and spreadsheets save them.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use csv::{ReaderBuilder, StringRecord, Trim};

use super::totals;

const MAX_BYTES: u64 = 1 << 30;

/// In order of preference. A space stands for any run of blanks.
const DELIMITERS: [char; 5] = [';', '\t', ',', '|', ' '];

/// The delimiter and the header are looked for in this many rows.
const LEADING_ROWS: usize = 50;

const AXES: [&str; 3] = ["x", "y", "z"];

/// With or without a plural's ending. In a code page, the µ of µm is not decoded.
const UNITS: &str = "m dm cm mm um µm μm \u{fffd}m nm km in ft yd mil inch foot feet micron \
    meter metre millimeter millimetre centimeter centimetre";
/// Stands for a dimensionless column, but also for a missing value.
const NO_UNIT: &str = "-";

pub struct List {
    pub points: Vec<[f64; 3]>,
    pub doubts: Vec<Doubt>,
}

/// A row that may or may not be a point, by its line.
#[derive(Debug, thiserror::Error)]
pub enum Doubt {
    #[error("line {0}: left out as a row of units; if it is a point, give its coordinates")]
    Dashes(usize),
    #[error("line {0}: left out as a row of totals; if it is a point, rename it")]
    LeftOut(usize),
    #[error("line {0}: answered as a point despite its label; if it holds totals, remove it")]
    Labelled(usize),
    #[error(
        "line {0}: answered as a point, but it is the sum of the rows above; if it holds totals, remove it"
    )]
    Sum(usize),
}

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
    #[error("a quote is not closed; remove any line break within a cell")]
    OpenQuote,
}

pub fn read(path: &Path) -> Result<List, Error> {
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

fn parse(text: &str) -> Result<List, Error> {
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
    let (skipped, columns) = header
        .unwrap_or_else(|| (leading(delimiter).take_while(is_title).count(), Columns::UNNAMED));
    let mut body = rows(text, delimiter).skip(skipped).peekable();
    let units = body.next_if(|(_, row)| columns.are_units(row));
    let dashes = units.filter(|(_, row)| columns.fields(row).all(|field| field == NO_UNIT));
    let has_open_quote = |line: usize| {
        text.lines().nth(line - 1).is_some_and(|line| line.matches('"').count() % 2 == 1)
    };
    let mut list = collect(body, columns).map_err(|error| match error {
        Error::Row(line, _) if has_open_quote(line) => Error::Row(line, RowError::OpenQuote),
        error => error,
    })?;
    list.doubts.extend(dashes.map(|(line, _)| Doubt::Dashes(line)));
    Ok(list)
}

/// The points of the rows under the header. Totals that may be a point are answered, since to
/// leave a point out would pair every later answer with the wrong row.
fn collect(
    rows: impl Iterator<Item = (usize, StringRecord)>,
    mut columns: Columns,
) -> Result<List, Error> {
    let mut rows = rows.peekable();
    // The first row has nothing to total, so a label in it is a name, which others may have too.
    let named = rows.peek().filter(|(_, row)| totals::is_labelled(row)).map(|&(line, _)| line);
    let (mut points, mut last_line) = (Vec::new(), 0);
    // Rows with a label of totals wait here until a point follows them.
    let (mut labelled, mut first_among_points) = (Vec::new(), named);
    for (line, row) in rows {
        if named.is_none() && totals::is_labelled(&row) {
            labelled.push((line, row));
            continue;
        }
        first_among_points = first_among_points.or(labelled.first().map(|&(line, _)| line));
        for (line, row) in labelled.drain(..).chain([(line, row)]) {
            points.push(columns.point(&row).map_err(|cause| Error::Row(line, cause))?);
        }
        last_line = line;
    }
    let doubts = [
        first_among_points.map(Doubt::Labelled),
        totals::end_with_their_sum(&points).then_some(Doubt::Sum(last_line)),
        labelled.first().map(|&(line, _)| Doubt::LeftOut(line)),
    ];
    let doubts = doubts.into_iter().flatten().collect();
    if points.is_empty() { Err(Error::NoPoints) } else { Ok(List { points, doubts }) }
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

/// A row that starts with a spreadsheet's error, such as `#N/A` or `####`, is no comment. Markdown's
/// fence round a pasted list is one.
fn is_comment(line: &str) -> bool {
    if line.starts_with("```") {
        return true;
    }
    let is_error = |text: &str| text.starts_with(|c: char| c.is_uppercase() || ",;".contains(c));
    line.trim_start().strip_prefix('#').is_some_and(|text| !is_error(text.trim_start_matches('#')))
}

fn number(field: &str) -> Option<f64> {
    field
        .parse()
        .ok()
        .or_else(|| field.replace(',', ".").replace('−', "-").replace(['d', 'D'], "e").parse().ok())
}

/// A unit of length, or any word in brackets. Other words, such as `n/a`, may stand for a value.
fn is_unit(field: &str) -> bool {
    if let Some(inner) = field.strip_prefix(['[', '(']).and_then(|f| f.strip_suffix([']', ')'])) {
        return !inner.contains(|c: char| c.is_ascii_digit());
    }
    let field = field.to_lowercase();
    let mut endings = UNITS.split(' ').filter_map(|unit| field.strip_prefix(unit));
    endings.any(|ending| ["", "s", "es", "."].contains(&ending))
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

    /// Those of the coordinates' fields that are not empty.
    fn fields<'a>(&self, row: &'a StringRecord) -> impl Iterator<Item = &'a str> {
        let fields = self.indices.into_iter().filter_map(|index| row.get(index));
        fields.filter(|field| !field.is_empty())
    }

    /// Whether `row` holds units where the coordinates should be.
    fn are_units(&self, row: &StringRecord) -> bool {
        let mut fields = self.fields(row).peekable();
        fields.peek().is_some() && fields.all(|field| field == NO_UNIT || is_unit(field))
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
