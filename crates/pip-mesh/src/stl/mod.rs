//! Reading and writing STL files, as real programs write them.
//!
//! ```
//! let text = "SOLID\nfacet\nouter loop\nvertex 0 0 0\nvertex 1,5 0 0\nvertex 0 2D-1 0\nendloop\nendfacet";
//! let file = pip_mesh::stl::parse(text.as_bytes())?;
//! assert_eq!(file.facets[0][1].x, 1.5);
//! assert_eq!(file.facets[0][2].y, 0.2);
//! # Ok::<(), pip_mesh::stl::Cause>(())
//! ```

mod binary;
mod error;
mod text;
mod words;

use std::fs::{self, File};
use std::io::{Cursor, Read, Seek};
use std::path::Path;

use glam::DVec3;

use crate::Mesh;
use crate::limits::MAX_FILE_BYTES;
pub use binary::write;
pub use error::{Cause, Error};
use words::{Encoding, Words};

/// How much of a file is looked at to tell text from binary.
const HEAD_BYTES: u64 = 2048;

/// The two forms of STL.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Format {
    /// Fifty bytes a facet, in single precision.
    Binary,
    /// Keywords and decimal numbers.
    Text,
}

/// What an STL file holds, before any repair.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Contents {
    /// The corners of the facets of all its solids.
    pub facets: Vec<[DVec3; 3]>,
    /// Its form.
    pub format: Format,
    /// Faults of the file that were read past, one phrase each.
    pub notes: Vec<String>,
}

impl Mesh {
    /// Reads a binary or text STL file, and repairs it. All its solids form one body.
    ///
    /// # Errors
    /// As [`stl::read`](read) and [`Mesh::from_triangles`].
    pub fn read_stl(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::from_triangles(read(&path)?.facets).map_err(|cause| Error::new(path, cause))
    }
}

/// Reads the facets of a binary or text STL file.
///
/// # Errors
/// If the file cannot be read, is no STL, is damaged, or is outside the [`limits`](crate::limits).
pub fn read(path: impl AsRef<Path>) -> Result<Contents, Error> {
    let read = || {
        // Opening a pipe could block for ever, and a device has no length.
        let metadata = fs::metadata(&path)?;
        if !metadata.is_file() {
            return Err(Cause::NotAFile);
        }
        decode(File::open(&path)?, metadata.len())
    };
    read().map_err(|cause| Error::new(&path, cause))
}

/// Reads the facets of an STL file that is in memory.
///
/// # Errors
/// As [`read`].
pub fn parse(bytes: &[u8]) -> Result<Contents, Cause> {
    decode(Cursor::new(bytes), bytes.len() as u64)
}

fn decode(mut source: impl Read + Seek, length: u64) -> Result<Contents, Cause> {
    if length > MAX_FILE_BYTES {
        return Err(Cause::TooLarge(length));
    }
    let mut head = Vec::new();
    source.by_ref().take(HEAD_BYTES).read_to_end(&mut head)?;
    let encoding = Encoding::of(&head);
    // Binary files may start with "solid" too, so the length has the first word.
    let contents = if !binary::fits(&head, length) && is_text(&encoding.narrow(&head)) {
        source.rewind()?;
        text::read(Words::new(source, encoding))?
    } else {
        binary::read(source, &head, length)?
    };
    if contents.facets.is_empty() { Err(Cause::NoFacets) } else { Ok(contents) }
}

fn is_text(head: &[u8]) -> bool {
    let body = head.get(binary::HEADER_BYTES..).unwrap_or_default();
    let has = |word: &[u8]| body.windows(word.len()).any(|part| part.eq_ignore_ascii_case(word));
    head.iter().all(|byte| !byte.is_ascii_control() || byte.is_ascii_whitespace())
        || (has(b"vertex") && has(b"facet"))
}
