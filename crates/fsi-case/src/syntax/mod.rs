//! From the bytes of a file to RON values that know where they stand.
//!
//! The `ron` crate checks the syntax and reads numbers and text. Each value stays a slice of the
//! file, so that a check made long after parsing can still show its line.

mod canonical;
mod encoding;
mod fields;
mod overrides;
mod parts;
mod paths;
mod source;
mod value;

pub(crate) use encoding::{read_bytes, read_text};
pub(crate) use fields::Fields;
pub(crate) use overrides::{apply_override, quoted};
pub(crate) use source::Source;
pub(crate) use value::{Site, Value};
