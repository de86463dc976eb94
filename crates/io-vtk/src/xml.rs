//! The XML that all files have in common.

use std::io::{self, Write};

use quick_xml::escape::escape;

use crate::Error;
use crate::value::Array;

/// Raw numbers go out as they lie in memory.
const BYTE_ORDER: &str = if cfg!(target_endian = "big") { "BigEndian" } else { "LittleEndian" };

/// Refuses a name that XML cannot carry, or that is `taken`.
pub(crate) fn check_name<'a>(
    name: &str,
    taken: impl IntoIterator<Item = &'a str>,
) -> Result<(), Error> {
    let forbidden = |letter: char| letter.is_control() || matches!(letter, '\u{fffe}' | '\u{ffff}');
    if name.is_empty() || name.contains(forbidden) {
        Err(Error::Name(name.to_owned()))
    } else if taken.into_iter().any(|other| other == name) {
        Err(Error::DuplicateName(name.to_owned()))
    } else {
        Ok(())
    }
}

pub(crate) fn check_time(time: f64) -> Result<f64, Error> {
    if time.is_finite() { Ok(time) } else { Err(Error::Time(time)) }
}

pub(crate) fn open_file(out: &mut impl Write, kind: &str) -> io::Result<()> {
    writeln!(out, r#"<?xml version="1.0"?>"#)?;
    writeln!(
        out,
        r#"<VTKFile type="{kind}" version="1.0" byte_order="{BYTE_ORDER}" header_type="UInt64">"#
    )
}

/// VTK takes the field `TimeValue` for the time of a file that is opened on its own.
pub(crate) fn time_field(out: &mut impl Write, time: Option<f64>) -> io::Result<()> {
    let Some(time) = time else { return Ok(()) };
    let array = r#"type="Float64" Name="TimeValue" NumberOfTuples="1" format="ascii""#;
    writeln!(out, "<FieldData><DataArray {array}>{time:?}</DataArray></FieldData>")
}

pub(crate) fn attributes(array: &Array) -> String {
    let Array { name, vtk_type, components, .. } = array;
    format!(r#"type="{vtk_type}" Name="{}" NumberOfComponents="{components}""#, escape(name))
}

/// Sends a finished text in one go, so that `out` needs no buffer and no error goes unseen.
pub(crate) fn send(mut out: impl Write, text: &[u8]) -> Result<(), Error> {
    out.write_all(text)?;
    Ok(out.flush()?)
}
