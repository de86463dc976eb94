//! What can go wrong with a file.

use crate::Extent;

/// Why a file cannot be written.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The destination failed.
    #[error(transparent)]
    Io(#[from] std::io::Error),
    /// XML cannot carry this name of an array or a file.
    #[error("the name {0:?} is empty or has a control character")]
    Name(String),
    /// Two arrays have this name.
    #[error("there is already an array named {0:?}")]
    DuplicateName(String),
    /// A grid has no axis, or more than three.
    #[error("a grid has 1 to 3 axes, not {0}")]
    Dimensions(usize),
    /// The coordinates along this axis are missing, not finite or out of order.
    #[error("the {0} axis needs at least one coordinate, and they must be finite and ascend")]
    Coordinates(char),
    /// A time is not finite.
    #[error("a time must be finite, not {0}")]
    Time(f64),
    /// A frame is no later than the one before it.
    #[error("the times of a series must ascend, but {time} follows {previous}")]
    TimeOrder {
        /// The frame's time.
        time: f64,
        /// The time of the frame before.
        previous: f64,
    },
    /// A piece is empty or sticks out of the grid.
    #[error("the piece from {:?} to {:?} is empty or sticks out of the grid", .0.start, .0.end)]
    Extent(Extent),
    /// The pieces of an index leave a seam, or overlap by more than their borders.
    #[error("the pieces have {given} cells between their nodes, but the grid has {expected}")]
    Pieces {
        /// The number of cells in the grid.
        expected: u64,
        /// The sum over the pieces.
        given: u64,
    },
    /// An array has too many or too few numbers. A vector counts as three.
    #[error("the array {name:?} needs {expected} numbers, but got {given}")]
    Length {
        /// The array.
        name: String,
        /// How many numbers it has room for.
        expected: u64,
        /// How many it got.
        given: u64,
    },
    /// An array got numbers of another type than it was declared with.
    #[error("the array {name:?} holds {expected}, not {given}")]
    Type {
        /// The array.
        name: String,
        /// VTK's name for the declared type.
        expected: &'static str,
        /// VTK's name for the type that it got.
        given: &'static str,
    },
    /// The array with this name was never declared, or its turn has passed.
    #[error("the array {0:?} is not among those that remain to be written")]
    Order(String),
    /// An earlier write to this grid failed part of the way.
    #[error("the file is incomplete, because an earlier write failed")]
    Incomplete,
    /// A cell of a surface refers to a point that does not exist.
    #[error("a cell refers to point {index}, but the surface has {points} points")]
    PointIndex {
        /// The index in the cell.
        index: u32,
        /// The number of points.
        points: usize,
    },
    /// The surface could not be turned into XML, for this reason.
    #[error("cannot encode the surface: {0}")]
    Encoding(String),
}
