//! Finding the times and one other column in a file.

use io_table::internal::{DELIMITERS, DecimalMark, LEADING_ROWS, delimiter, number, rows, text_of};

use crate::diagnostic::{brief, rounded};

const TIME: [&str; 2] = ["time", "t"];

/// The two columns of a file.
pub(super) struct Columns {
    pub rows: Vec<[f64; 2]>,
    /// Any that the header or the row under it names for them.
    pub units: Vec<String>,
}

#[derive(Debug, thiserror::Error)]
pub(super) enum Mistake {
    #[error("this is not text; save it as CSV")]
    NotText,
    #[error("no header with a column `time` was found")]
    NoHeader,
    #[error("there is no column {0:?}, only {1}")]
    NoColumn(String, String),
    #[error("line {0}: two columns are named {1:?}")]
    Twice(usize, String),
    #[error("there are no rows of numbers under the header")]
    NoRows,
    #[error(
        "line {0}: found {1} values under a header of {2}; with decimal commas, separate values by semicolons"
    )]
    Width(usize, usize, usize),
    #[error("line {0}: expected a finite number for {1}, found {2:?}")]
    NotANumber(usize, String, String),
    #[error(
        "line {0}: {1:?} has another decimal mark than the numbers before it; remove any thousands separators"
    )]
    MixedMarks(usize, String),
    #[error("line {0}: the times are out of order, as {1} follows {2}")]
    Order(usize, String, String),
}

impl Columns {
    pub fn read(bytes: &[u8], column: &str) -> Result<Self, Mistake> {
        let text = text_of(bytes).ok_or(Mistake::NotText)?;
        // The separator that suits the numbers best has the most telling mistake.
        let delimiters = [delimiter(&text, 2)].into_iter().chain(DELIMITERS);
        let mut tries = delimiters.filter_map(|delimiter| {
            Some(Self::under(&Header::find(&text, delimiter)?, &text, delimiter, column))
        });
        let first = tries.next().unwrap_or(Err(Mistake::NoHeader));
        first.or_else(|mistake| tries.flatten().next().ok_or(mistake))
    }

    fn under(header: &Header, text: &str, delimiter: char, column: &str) -> Result<Self, Mistake> {
        let places = [header.place_of(&TIME)?, header.place_of(&[column])?];
        let mut units = Vec::from_iter(places.iter().filter_map(|&at| unit(&header.names[at])));
        let mut body =
            rows(text, delimiter).skip_while(|&(line, _)| line <= header.line).peekable();
        let is_units = |field: &str| !field.contains(|c: char| c.is_ascii_digit() || c == '#');
        let are_units = |row: &[&str]| {
            row.iter()
                .all(|&field| number(field).is_none() && is_units(field) || unit(field).is_some())
        };
        if let Some((_, row)) = body.next_if(|(_, row)| are_units(&Vec::from_iter(row))) {
            let named = places.iter().filter_map(|&at| row.get(at));
            units.extend(named.map(|field| unit(field).unwrap_or_else(|| field.into())));
        }
        let (mut found, mut mark) = (Vec::<[f64; 2]>::new(), DecimalMark::UNKNOWN);
        for (line, row) in body {
            // Blanks cannot show an empty cell, so a short row would shift its values.
            if row.len() > header.names.len() || delimiter == ' ' && row.len() < header.names.len()
            {
                return Err(Mistake::Width(line, row.len(), header.names.len()));
            }
            let [time, value] = places.map(|at| {
                let field = row.get(at).unwrap_or_default();
                match number(field).filter(|value| value.is_finite()) {
                    None => Err(Mistake::NotANumber(line, brief(&header.names[at]), brief(field))),
                    Some(_) if !mark.agrees(field) => Err(Mistake::MixedMarks(line, brief(field))),
                    Some(value) => Ok(value),
                }
            });
            let time = time?;
            if let Some(&[before, _]) = found.last().filter(|last| last[0] > time) {
                return Err(Mistake::Order(line, rounded(time), rounded(before)));
            }
            found.push([time, value?]);
        }
        if found.is_empty() { Err(Mistake::NoRows) } else { Ok(Self { rows: found, units }) }
    }
}

struct Header {
    line: usize,
    names: Vec<String>,
}

impl Header {
    /// The last row above the numbers that names the time. NumPy writes it as a comment.
    fn find(text: &str, delimiter: char) -> Option<Self> {
        let is_data = |field: &str| number(field).is_some();
        let data = rows(text, delimiter)
            .take(LEADING_ROWS)
            .find(|(_, row)| row.iter().filter(|it| is_data(it)).count() > 1);
        let above = text.lines().take(data.map_or(LEADING_ROWS, |(line, _)| line - 1));
        let above: Vec<_> =
            above.map(|line| line.trim_start_matches(['\u{feff}', '#', '%', ' '])).collect();
        let above = above.join("\n");
        let headers = rows(&above, delimiter).map(|(line, row)| {
            let mut names = Vec::<String>::new();
            for field in &row {
                match names.last_mut().filter(|_| delimiter == ' ' && field.starts_with(['[', '(']))
                {
                    Some(name) => *name += field,
                    None => names.push(field.into()),
                }
            }
            Self { line, names }
        });
        let is_timed = |header: &Self| {
            TIME.iter().any(|time| header.names.iter().any(|name| is_called(name, time)))
        };
        headers.filter(|header| header.names.len() > 1).filter(is_timed).last()
    }

    /// The column with the first of the `wanted` names that any has. One spelt just so comes first.
    fn place_of(&self, wanted: &[&str]) -> Result<usize, Mistake> {
        let tests: [fn(&str, &str) -> bool; 3] =
            [|name, wanted| name == wanted, |name, wanted| bare(name) == wanted, is_called];
        for (wanted, test) in wanted.iter().flat_map(|wanted| tests.map(|test| (wanted, test))) {
            let mut places = (0..self.names.len()).filter(|&at| test(&self.names[at], wanted));
            match (places.next(), places.next()) {
                (Some(only), None) => return Ok(only),
                (Some(_), Some(_)) => return Err(Mistake::Twice(self.line, brief(wanted))),
                _ => {}
            }
        }
        let names: Vec<_> =
            self.names.iter().take(20).map(|name| format!("{:?}", brief(name))).collect();
        Err(Mistake::NoColumn(brief(wanted[0]), names.join(", ")))
    }
}

/// A heading without its unit.
fn bare(name: &str) -> &str {
    name.split(['[', '(']).next().unwrap_or(name).trim()
}

/// `T` is a temperature, but otherwise capitals do not matter.
fn is_called(name: &str, wanted: &str) -> bool {
    bare(name) == wanted
        || !wanted.eq_ignore_ascii_case("t") && bare(name).to_lowercase() == wanted.to_lowercase()
}

/// What stands in brackets at the end of `field`.
fn unit(field: &str) -> Option<String> {
    Some(field.strip_suffix([']', ')'])?.split_once(['[', '('])?.1.trim().into())
}
