//! A CSV file that grows by whole rows.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom, Write};
use std::path::PathBuf;

use rayon::prelude::*;

use super::error::{OnFile, Result};

const BUFFER_BYTES: usize = 1 << 16;
const ROWS_PER_TASK: usize = 256;
/// Rows are formatted this many at a time, which bounds their memory.
const ROWS_PER_BATCH: usize = 64 * ROWS_PER_TASK;

/// A name as a CSV cell, which no spreadsheet takes for a formula.
pub(super) struct Label(pub String);

impl Label {
    pub fn new(name: &str) -> Self {
        let guard = if name.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" };
        // Spreadsheets in many countries split cells at semicolons.
        let quote = if name.contains([',', ';', '"']) { "\"" } else { "" };
        Self(format!("{quote}{guard}{}{quote}", name.replace('"', "\"\"")))
    }
}

/// The text of a row, cell by cell.
pub(super) struct Row<'a>(&'a mut Vec<u8>);

impl Row<'_> {
    pub fn label(&mut self, label: &Label) -> &mut Self {
        self.cell(&label.0)
    }

    /// Adds numbers, each with the fewest digits that read back exactly.
    pub fn numbers(&mut self, numbers: impl IntoIterator<Item = f64>) -> &mut Self {
        let mut digits = zmij::Buffer::new();
        for number in numbers {
            self.cell(if number == 0.0 { "0" } else { digits.format(number) });
        }
        self
    }

    pub fn blanks(&mut self, count: usize) -> &mut Self {
        self.0.extend(std::iter::repeat_n(b',', count));
        self
    }

    fn cell(&mut self, text: &str) -> &mut Self {
        self.0.extend_from_slice(text.as_bytes());
        self.blanks(1)
    }
}

pub(super) struct Table {
    path: PathBuf,
    file: File,
    /// The length of the file.
    written: u64,
    pending: Vec<u8>,
}

impl Table {
    /// Opens the file with at most its first `keep` bytes, and starts it if none are left.
    /// Also tells whether it had that many.
    pub fn open(path: PathBuf, header: &str, keep: u64) -> Result<(Self, bool)> {
        let open = || {
            let file = File::options().create(true).read(true).append(true).open(&path)?;
            let kept = whole_rows(&file, keep)?;
            file.set_len(kept).map(|()| (file, kept))
        };
        let (file, written) = open().on_file("write", &path)?;
        let pending = if written == 0 { format!("{header}\n").into() } else { Vec::new() };
        let mut table = Self { path, file, written, pending };
        table.flush().map(|()| (table, written == keep))
    }

    /// The length of the file, once it is flushed.
    pub fn len(&self) -> u64 {
        self.written + self.pending.len() as u64
    }

    /// Adds `count` rows that start with `time`. `fill` gets each one's number.
    pub fn append(
        &mut self,
        time: f64,
        count: usize,
        fill: impl Fn(usize, &mut Row<'_>) + Sync,
    ) -> Result {
        let mut start = Vec::new();
        Row(&mut start).numbers([time]);
        let format = |first: usize, text: &mut Vec<u8>| {
            for number in first..count.min(first + ROWS_PER_TASK) {
                text.extend_from_slice(&start);
                fill(number, &mut Row(text));
                text.pop();
                text.push(b'\n');
            }
        };
        for batch in (0..count).step_by(ROWS_PER_BATCH) {
            if count <= ROWS_PER_TASK {
                format(0, &mut self.pending);
            } else {
                let tasks = (batch..count.min(batch + ROWS_PER_BATCH)).into_par_iter();
                let texts = tasks.step_by(ROWS_PER_TASK).map(|first| {
                    let mut text = Vec::with_capacity(BUFFER_BYTES);
                    format(first, &mut text);
                    text
                });
                for text in texts.collect::<Vec<_>>() {
                    self.pending.extend_from_slice(&text);
                }
            }
            if self.pending.len() >= BUFFER_BYTES {
                self.flush()?;
            }
        }
        Ok(())
    }

    /// Hands the rows to the system. If that fails, the file still ends with a whole row.
    pub fn flush(&mut self) -> Result {
        let outcome = self.file.write_all(&self.pending);
        match outcome {
            Ok(()) => self.written = self.len(),
            Err(_) => _ = self.file.set_len(self.written),
        }
        self.pending.clear();
        outcome.on_file("write", &self.path)
    }

    /// Waits until the flushed rows would outlast a power cut.
    pub fn sync(&self) -> Result {
        self.file.sync_data().on_file("write", &self.path)
    }
}

/// The length of the whole rows among the first `limit` bytes.
fn whole_rows(mut file: &File, limit: u64) -> io::Result<u64> {
    /// No row is nearly this long.
    const TAIL: u64 = 1 << 14;
    let end = limit.min(file.metadata()?.len());
    let start = file.seek(SeekFrom::Start(end.saturating_sub(TAIL)))?;
    let (mut tail, mut row, mut length) = (BufReader::new(file.take(end - start)), Vec::new(), 0);
    while tail.read_until(b'\n', &mut row)? > 0 && row.ends_with(b"\n") {
        length = start + row.len() as u64;
    }
    Ok(length)
}
