//! Lists of points, as people and spreadsheets save them.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use csv::StringRecord;
use io_table::internal::{DecimalMark, LEADING_ROWS, delimiter, number, rows, text_of};

use super::totals;

const MAX_BYTES: u64 = 1 << 30;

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
    parse(&text_of(&bytes).ok_or(Error::NotText)?)
}

fn parse(text: &str) -> Result<List, Error> {
    let numbers = |row: &StringRecord| row.iter().filter(|field| number(field).is_some()).count();
    let delimiter = delimiter(text, AXES.len());
    let leading = || rows(text, delimiter).take(LEADING_ROWS).map(|(_, row)| row);

    // Titles may stand above a header. Without a header, only rows with no number at all are titles.
    let is_title = |row: &StringRecord| {
        numbers(row) == 0 && !row.iter().skip(1).any(|field| field.starts_with('#'))
    };
    let above_data = leading().take_while(|row| numbers(row) < AXES.len());
    let header = above_data.enumerate().find_map(|(i, row)| Some((i + 1, Columns::named(&row)?)));
    let (skipped, columns) =
        header.unwrap_or_else(|| (leading().take_while(is_title).count(), Columns::UNNAMED));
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
    decimal_mark: DecimalMark,
}

impl Columns {
    const UNNAMED: Self =
        Self { indices: [0, 1, 2], header_width: None, decimal_mark: DecimalMark::UNKNOWN };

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
        Some(Self {
            indices: [x?, y?, z?],
            header_width: Some(header.len()),
            decimal_mark: DecimalMark::UNKNOWN,
        })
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
            self.decimal_mark
                .agrees(field)
                .then_some(value)
                .ok_or_else(|| RowError::MixedMarks(excerpt()))
        });
        Ok([x?, y?, z?])
    }
}
