//! Reading the CSV files of a run in bounded time and memory, while they may still grow.
//!
//! A file has the same names in the same order at each step. It is cut into pieces that are read
//! side by side, and each piece of a very long file gives only its first steps.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom, Take};
use std::ops::Range;
use std::path::Path;

use csv::{ByteRecord, Reader, ReaderBuilder};
use rayon::prelude::*;

/// About this much of a file is parsed at most. Tests take less, to be quick.
const MOST_BYTES: u64 = if cfg!(test) { 2_000_000 } else { 50_000_000 };
const MOST_PIECES: u64 = 400;
const FEWEST_BYTES_IN_PIECE: u64 = 1 << 16;
/// No row is longer than this, apart from its name.
const ROW_BYTES: u64 = 600;

/// Some columns of a file.
pub struct History {
    /// The bodies or probes. One empty name if the file has none.
    pub names: Vec<String>,
    columns: Vec<String>,
    steps: Vec<Step>,
    /// Whether steps were left out.
    pub is_thinned: bool,
}

struct Step {
    /// Where its first row starts in the file.
    byte: u64,
    time: f64,
    /// By name, and then by column. An empty cell is NaN.
    values: Vec<f64>,
}

impl History {
    /// Reads `columns` and the times. If `has_names`, those are in the second column.
    pub fn read(path: &Path, has_names: bool, columns: &[&str]) -> Result<Self, String> {
        let read = || {
            let sheet = Sheet::open(path, has_names, columns)?;
            let (steps, is_thinned) = sheet.steps()?;
            let names = sheet.names.iter().map(|cell| name(cell)).collect();
            Ok(Self {
                names,
                columns: columns.iter().map(|&column| column.into()).collect(),
                steps,
                is_thinned,
            })
        };
        read().map_err(|cause: io::Error| format!("cannot read {}: {cause}", path.display()))
    }

    pub fn is_empty(&self) -> bool {
        self.steps.is_empty()
    }

    pub fn times(&self) -> impl Iterator<Item = f64> {
        self.steps.iter().map(|step| step.time)
    }

    /// The values in `column` for the name with this index, one for each of the times.
    pub fn values(&self, name: usize, column: &str) -> impl Iterator<Item = f64> + use<'_> {
        let column = self.columns.iter().position(|known| known == column);
        let index = name * self.columns.len() + column.expect("the column was asked for");
        self.steps.iter().map(move |step| step.values[index])
    }
}

/// A name without the mark that keeps spreadsheets from taking it for a formula.
fn name(cell: &[u8]) -> String {
    let text = String::from_utf8_lossy(cell);
    let guarded = |rest: &&str| rest.trim_start().starts_with(['=', '+', '-', '@']);
    text.strip_prefix('\'').filter(guarded).unwrap_or(&text).into()
}

struct Sheet<'a> {
    path: &'a Path,
    /// The bytes of the whole rows after the header, when the file was opened.
    rows: Range<u64>,
    has_names: bool,
    names: Vec<Vec<u8>>,
    /// The places of the wanted columns in a row.
    cells: Vec<usize>,
}

impl<'a> Sheet<'a> {
    fn open(path: &'a Path, has_names: bool, columns: &[&str]) -> io::Result<Self> {
        let rows = 0..whole_lines(path)?;
        let mut sheet = Self { path, rows, has_names, names: Vec::new(), cells: Vec::new() };
        let (mut reader, mut row) = (sheet.reader(0)?.0, ByteRecord::new());
        reader.read_byte_record(&mut row)?;
        sheet.rows.start = reader.position().byte();
        for column in columns {
            let cell = row.iter().position(|cell| cell == column.as_bytes());
            sheet.cells.push(cell.ok_or(io::Error::other(format!("it has no column `{column}`")))?);
        }
        while reader.read_byte_record(&mut row)? && !sheet.starts_step(&row) {
            sheet.names.push(sheet.name_in(&row).into());
        }
        Ok(sheet)
    }

    fn name_in<'r>(&self, row: &'r ByteRecord) -> &'r [u8] {
        row.get(1).filter(|_| self.has_names).unwrap_or_default()
    }

    fn starts_step(&self, row: &ByteRecord) -> bool {
        self.names.first().is_some_and(|first| first == self.name_in(row))
    }

    /// A reader of the rows that start at `byte` or later, and where the first does.
    fn reader(&self, mut byte: u64) -> io::Result<(Reader<Take<BufReader<File>>>, u64)> {
        let mut file = BufReader::new(File::open(self.path)?);
        if byte > 0 {
            byte = file.seek(SeekFrom::Start(byte - 1))? + file.skip_until(b'\n')? as u64;
        }
        let rows = file.take(self.rows.end.saturating_sub(byte));
        Ok((ReaderBuilder::new().has_headers(false).flexible(true).from_reader(rows), byte))
    }

    /// The steps, with the first and the last always, and whether any were left out.
    fn steps(&self) -> io::Result<(Vec<Step>, bool)> {
        let Range { start, end } = self.rows;
        let step_bytes: u64 = self.names.iter().map(|name| ROW_BYTES + 2 * name.len() as u64).sum();
        // Each piece gives a step at least, and a step is mostly half as long as it can be.
        let most_pieces = (2 * MOST_BYTES / step_bytes.max(1)).clamp(1, MOST_PIECES);
        let count = (end - start).div_ceil(FEWEST_BYTES_IN_PIECE).min(most_pieces);
        let border = |piece: u64| start + (end - start) * piece / count;
        let read = |piece| self.piece(border(piece)..border(piece + 1), MOST_BYTES.div_ceil(count));
        let pieces: Vec<_> = (0..count).into_par_iter().map(read).collect::<io::Result<_>>()?;
        let is_thinned = pieces.iter().any(|(_, is_cut)| *is_cut);
        let mut steps: Vec<_> = pieces.into_iter().flat_map(|(steps, _)| steps).collect();
        if let Some(last) = steps.last().filter(|_| is_thinned) {
            // Room for a whole step, and for one that is still being written.
            let tail = end.saturating_sub(2 * step_bytes).max(last.byte + 1)..end;
            steps.extend(self.piece(tail, u64::MAX)?.0.pop());
        }
        Ok((steps, is_thinned))
    }

    /// The whole steps that start within `bytes`, up to about `most` bytes of them, and whether
    /// there were more.
    fn piece(&self, bytes: Range<u64>, most: u64) -> io::Result<(Vec<Step>, bool)> {
        let (mut reader, offset) = self.reader(bytes.start)?;
        let (mut steps, mut row, mut open) = (Vec::new(), ByteRecord::new(), None);
        let full = self.names.len() * self.cells.len();
        while reader.read_byte_record(&mut row)? {
            let byte = offset + row.position().map_or(0, csv::Position::byte);
            let starts_step = self.starts_step(&row);
            if byte >= bytes.end && (starts_step || open.is_none()) {
                break;
            }
            if starts_step {
                if steps.first().is_some_and(|first: &Step| byte - first.byte >= most) {
                    return Ok((steps, true));
                }
                open = Some(Step { byte, time: number(&row, 0), values: Vec::with_capacity(full) });
            }
            if let Some(step) = &mut open {
                step.values.extend(self.cells.iter().map(|&cell| number(&row, cell)));
            }
            let whole = open.take_if(|step| step.values.len() == full);
            steps.extend(whole.filter(|step| step.time.is_finite()));
        }
        Ok((steps, false))
    }
}

fn number(row: &ByteRecord, cell: usize) -> f64 {
    let text = row.get(cell).and_then(|bytes| str::from_utf8(bytes).ok());
    text.and_then(|text| text.parse().ok()).unwrap_or(f64::NAN)
}

/// The length of the file without any row that is still being written.
fn whole_lines(path: &Path) -> io::Result<u64> {
    const TAIL: u64 = 1 << 14;
    let (mut file, mut tail) = (File::open(path)?, Vec::new());
    let start = file.seek(SeekFrom::Start(file.metadata()?.len().saturating_sub(TAIL)))?;
    file.take(TAIL).read_to_end(&mut tail)?;
    Ok(start + tail.iter().rposition(|&byte| byte == b'\n').map_or(0, |at| at as u64 + 1))
}

#[cfg(test)]
mod tests {
    use std::fmt::Write;

    use super::*;

    /// A file in which `fx` is 1,000 times the step plus the body, and that ends within a row.
    fn read(bodies: usize, steps: usize) -> History {
        let mut text = String::from("time,body,x,fx\n");
        for row in 0..bodies * steps + bodies - 1 {
            let (step, body) = (row / bodies, row % bodies);
            writeln!(text, "{step},\"'-a,\"\"{body}\",,{}", 1000 * step + body).unwrap();
        }
        write!(text, "{steps},\"'-a,\"\"{}\",,1", bodies - 1).unwrap();
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, text).unwrap();
        let history = History::read(file.path(), true, &["fx", "x"]).unwrap();
        assert_eq!(history.names.len(), bodies);
        for body in [0, bodies - 1] {
            assert_eq!(history.names[body], format!("-a,\"{body}"));
            let expected = history.times().map(|time| 1000.0 * time + body as f64);
            assert!(history.values(body, "fx").eq(expected));
            assert!(history.values(body, "x").all(f64::is_nan));
        }
        history
    }

    #[test]
    fn each_whole_step_is_read_once_across_the_pieces() {
        for (bodies, steps) in [(1, 20_000), (7, 3000), (900, 40), (5000, 4)] {
            let history = read(bodies, steps);
            assert!(history.times().eq((0..steps).map(|step| step as f64)));
            assert!(!history.is_thinned);
        }
    }

    #[test]
    fn a_long_file_is_thinned_evenly_and_keeps_its_ends() {
        let history = read(100, 3000);
        let times: Vec<_> = history.times().collect();
        assert!(history.is_thinned && times.len() < 1000);
        assert_eq!((times[0], times[times.len() - 1]), (0.0, 2999.0));
        assert!(times.windows(2).all(|pair| (1.0..60.0).contains(&(pair[1] - pair[0]))));
    }
}
