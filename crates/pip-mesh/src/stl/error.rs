//! Why an STL file is refused.

use std::io;
use std::path::{Path, PathBuf};

use crate::MeshError;
use crate::limits::MAX_FILE_BYTES;

/// Why a file gave no mesh.
#[derive(Debug, thiserror::Error)]
#[error("{}: {cause}", path.display())]
#[non_exhaustive]
pub struct Error {
    /// The file.
    pub path: PathBuf,
    /// What is wrong with it.
    pub cause: Cause,
}

impl Error {
    /// Names the file that has a fault.
    pub fn new(path: impl AsRef<Path>, cause: impl Into<Cause>) -> Self {
        Self { path: path.as_ref().to_owned(), cause: cause.into() }
    }
}

/// What is wrong with an STL file. Lines count from 1.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Cause {
    /// It could not be read.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// It is a folder, a pipe or a device.
    #[error("not a regular file")]
    NotAFile,
    /// It has this many bytes, more than [`MAX_FILE_BYTES`].
    #[error("the file has {0} bytes, and the limit is {MAX_FILE_BYTES}")]
    TooLarge(u64),
    /// It is some other kind of file.
    #[error("not an STL file: {0}")]
    NotStl(String),
    /// It is empty, or has only a header.
    #[error("the file holds no facets")]
    NoFacets,
    /// A binary file is shorter than its header says.
    #[error("the file is truncated at facet {}: its header promises {declared} facets, and it holds {held}", held + 1)]
    Truncated {
        /// The count in the header.
        declared: u64,
        /// The whole facets in the file.
        held: u64,
    },
    /// A binary file goes on after its facets, with something that is neither facets nor padding.
    #[error(
        "{extra} bytes follow facet {declared}, the last that the header counts, and are not whole facets"
    )]
    Surplus {
        /// The count in the header.
        declared: u64,
        /// The bytes after that many facets.
        extra: u64,
    },
    /// A text file ends in the middle of a facet.
    #[error("line {line}: the file is truncated: it ends where {expected} should follow")]
    EndsEarly {
        /// The last line.
        line: usize,
        /// What should come next.
        expected: &'static str,
    },
    /// A text file has a wrong word or number.
    #[error("line {line}: expected {expected}, found `{found}`")]
    Unexpected {
        /// The line of the word.
        line: usize,
        /// What should be there.
        expected: &'static str,
        /// The start of what is there.
        found: String,
    },
    /// Its facets make no solid.
    #[error(transparent)]
    Mesh(#[from] MeshError),
}
