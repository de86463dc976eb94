//! Binary STL. The facet count is settled here, and `stl_io` decodes and encodes the facets.

use std::io::{self, BufReader, Cursor, Read, Seek, SeekFrom, Write};

use glam::DVec3;

use super::{Cause, Contents, Format};
use crate::limits::{MAX_FACETS, in_range};
use crate::{MeshError, Point3, triangle};

/// A title of 80 bytes, and the facet count.
pub(super) const HEADER_BYTES: usize = 84;
const TITLE_BYTES: usize = 80;
const FACET_BYTES: u64 = 50;
/// Facets decoded at a time.
const BATCH: u64 = 4096;

fn declared_count(head: &[u8]) -> Option<u64> {
    Some(u32::from_le_bytes(*head.get(TITLE_BYTES..)?.first_chunk()?).into())
}

/// Where this many facets end.
fn end_of(facets: u64) -> u64 {
    HEADER_BYTES as u64 + FACET_BYTES * facets
}

/// Whether the length of a file is just what its facet count needs.
pub(super) fn fits(head: &[u8], length: u64) -> bool {
    declared_count(head).is_some_and(|count| length == end_of(count))
}

pub(super) fn read(
    mut source: impl Read + Seek,
    head: &[u8],
    length: u64,
) -> Result<Contents, Cause> {
    let Some(declared) = declared_count(head).filter(|_| length >= end_of(0)) else {
        return Err(Cause::NotStl("it is not text, and too short for a binary header".into()));
    };
    let count = true_count(&mut source, declared, length)?;
    if count > MAX_FACETS as u64 {
        return Err(MeshError::TooManyFacets.into());
    }
    let mut notes = Vec::new();
    if count != declared {
        notes.push(format!("read all {count} facets, though the header counts {declared}"));
    }

    source.seek(SeekFrom::Start(end_of(0)))?;
    let mut facets = Vec::with_capacity(count as usize);
    for first in (0..count).step_by(BATCH as usize) {
        // A title and a count of our own keep stl_io from taking the facets for text, or too few.
        let size = BATCH.min(count - first);
        let mut batch = vec![b'\n'; end_of(size) as usize];
        batch[TITLE_BYTES..HEADER_BYTES].copy_from_slice(&(size as u32).to_le_bytes());
        source.read_exact(&mut batch[HEADER_BYTES..])?;
        for facet in stl_io::create_stl_reader(&mut Cursor::new(batch))? {
            let corners = facet?.vertices.map(|vertex| vertex.0.to_dvec3());
            if let Some(vertex) = corners.iter().find(|&&corner| !in_range(corner)) {
                return Err(MeshError::BadVertex {
                    facet: facets.len(),
                    vertex: vertex.to_array(),
                }
                .into());
            }
            facets.push(corners);
        }
    }
    Ok(Contents { facets, format: Format::Binary, notes })
}

/// The number of facets, judged by the header and the length together.
fn true_count(source: &mut (impl Read + Seek), declared: u64, length: u64) -> Result<u64, Cause> {
    let held = (length - end_of(0)) / FACET_BYTES;
    if declared > held {
        return Err(if declared > MAX_FACETS as u64 && length != end_of(held) {
            Cause::NotStl("it is not text, and its length does not fit a binary facet count".into())
        } else {
            Cause::Truncated { declared, held }
        });
    }
    if declared == held || is_padding(source, end_of(declared))? {
        Ok(declared)
    } else if is_padding(source, end_of(held))? {
        // Programs that stream their facets leave the count at zero, or behind.
        Ok(held)
    } else {
        Err(Cause::Surplus { declared, extra: length - end_of(declared) })
    }
}

/// Whether nothing but blanks and zeros follows a position.
fn is_padding(source: &mut (impl Read + Seek), position: u64) -> io::Result<bool> {
    source.seek(SeekFrom::Start(position))?;
    let other = BufReader::new(source).bytes().find(|byte| !matches!(byte, Ok(..=b' ')));
    Ok(other.transpose()?.is_none())
}

/// Writes facets as binary STL, which holds single precision.
///
/// # Errors
/// If the writer fails.
pub fn write<P: Point3>(
    mut writer: impl Write,
    facets: impl IntoIterator<Item = [P; 3]>,
) -> io::Result<()> {
    let narrow = |vector: DVec3| stl_io::Vector::new(vector.as_vec3().to_array());
    let facets = facets.into_iter().map(|facet| {
        let corners = facet.map(P::to_dvec3);
        stl_io::Triangle {
            normal: narrow(triangle::normal(corners)),
            vertices: corners.map(narrow),
        }
    });
    stl_io::write_stl(&mut writer, facets.collect::<Vec<_>>().iter())?;
    writer.flush()
}
