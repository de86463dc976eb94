//! The words of a text file, whatever its encoding and line ends, without holding it in memory.

use std::io::{self, Read};

/// Even, so that no read splits a UTF-16 unit.
const CHUNK_BYTES: u64 = 1 << 16;

/// Longer words are cut short, and marked so that they match no keyword or number.
const LONGEST_WORD: usize = 400;

/// Keywords and numbers are ASCII, so UTF-8 and all code pages read alike.
#[derive(Debug, Clone, Copy)]
pub(super) enum Encoding {
    Bytes,
    Utf16(fn([u8; 2]) -> u16),
}

impl Encoding {
    pub fn of(head: &[u8]) -> Self {
        match head {
            [0xFF, 0xFE, ..] | [1..=127, 0, 1..=127, 0, ..] => Self::Utf16(u16::from_le_bytes),
            [0xFE, 0xFF, ..] | [0, 1..=127, 0, 1..=127, ..] => Self::Utf16(u16::from_be_bytes),
            _ => Self::Bytes,
        }
    }

    /// One byte for each character that matters.
    pub fn narrow(self, bytes: &[u8]) -> Vec<u8> {
        let Self::Utf16(unit) = self else { return bytes.to_vec() };
        let narrow = |&pair| match unit(pair) {
            0xFEFF => b' ',
            other => u8::try_from(other).unwrap_or(b'?'),
        };
        bytes.as_chunks().0.iter().map(narrow).collect()
    }
}

pub(super) struct Words<R> {
    source: R,
    encoding: Encoding,
    chunk: Vec<u8>,
    position: usize,
    /// The last blank, so that CR LF counts as one line end.
    blank: u8,
    line_ends: usize,
    /// The current word, in lower case. Empty at the end of the file.
    pub word: Vec<u8>,
    /// The line of the current word, or of the last one.
    pub line: usize,
}

impl<R: Read> Words<R> {
    pub fn new(source: R, encoding: Encoding) -> Self {
        Self {
            source,
            encoding,
            chunk: Vec::new(),
            position: 0,
            blank: b' ',
            line_ends: 0,
            word: Vec::new(),
            line: 1,
        }
    }

    pub fn advance(&mut self) -> io::Result<()> {
        self.word.clear();
        while self.position < self.chunk.len() || self.refill()? {
            let rest = &self.chunk[self.position..];
            // Control bytes count as blanks: NUL padding and DOS end marks follow some files.
            let length = rest.iter().position(|&byte| byte <= b' ').unwrap_or(rest.len());
            if length > 0 {
                self.word.extend(rest[..length].iter().map(u8::to_ascii_lowercase));
                if self.word.len() > LONGEST_WORD {
                    self.word.truncate(LONGEST_WORD);
                    self.word.push(b'~');
                }
                (self.position, self.line, self.blank) =
                    (self.position + length, self.line_ends + 1, b' ');
                continue;
            }
            // A byte-order mark starts each file that was joined to make this one.
            if self.word.starts_with(b"\xEF\xBB\xBF") {
                self.word.drain(..3);
            }
            if !self.word.is_empty() {
                break;
            }
            self.line_ends +=
                usize::from(rest[0] == b'\r' || (rest[0] == b'\n' && self.blank != b'\r'));
            (self.position, self.blank) = (self.position + 1, rest[0]);
        }
        Ok(())
    }

    /// Returns whether there is more.
    fn refill(&mut self) -> io::Result<bool> {
        let mut bytes = Vec::with_capacity(CHUNK_BYTES as usize);
        self.source.by_ref().take(CHUNK_BYTES).read_to_end(&mut bytes)?;
        (self.chunk, self.position) = (self.encoding.narrow(&bytes), 0);
        Ok(!self.chunk.is_empty())
    }
}
