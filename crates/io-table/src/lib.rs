#![doc = include_str!("../README.md")]

mod encoding;
mod numbers;
mod rows;

pub use encoding::{decode, text_of};
pub use numbers::{DecimalMark, number};
pub use rows::{DELIMITERS, LEADING_ROWS, delimiter, rows};
