#![doc = include_str!("../README.md")]

mod encoding;
mod numbers;
mod rows;

/// What phield's own crates need of this one. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::encoding::{decode, text_of};
    pub use crate::numbers::{DecimalMark, number};
    pub use crate::rows::{DELIMITERS, LEADING_ROWS, delimiter, rows};
}
