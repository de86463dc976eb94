//! A `.vtr` file with raw appended data, written as the values come.

use std::collections::VecDeque;
use std::io::{self, Write};

use crate::grid::coordinates;
use crate::value::Array;
use crate::value::sealed::Number;
use crate::{Error, Extent, RectilinearGrid, Value, xml};

/// Each array starts with its length in bytes.
type Header = u64;

/// Takes the arrays of a [`RectilinearGrid`] in the order of their declaration, in slabs of any size.
///
/// It keeps no values, and passes each slab straight on: put a [`BufWriter`](std::io::BufWriter)
/// under it if they are small.
#[derive(Debug)]
#[must_use = "the file is incomplete until `finish` is called"]
pub struct GridWriter<W> {
    out: W,
    points: u64,
    /// The arrays that are not complete yet.
    pending: VecDeque<Array>,
    /// How many numbers of the first of them are written.
    written: u64,
    failed: bool,
}

impl<W: Write> GridWriter<W> {
    pub(crate) fn start(mut out: W, grid: &RectilinearGrid, piece: Extent) -> Result<Self, Error> {
        let mut head = markup(grid, piece)?;
        for (axis, nodes) in grid.axes.iter().enumerate() {
            let bytes: &[u8] = bytemuck::cast_slice(&nodes[piece.start[axis]..piece.end[axis]]);
            head.extend((bytes.len() as Header).to_ne_bytes());
            head.extend(bytes);
        }
        out.write_all(&head)?;
        let pending = grid.arrays.iter().cloned().collect();
        Ok(Self { out, points: piece.points(), pending, written: 0, failed: false })
    }

    /// Adds the next values of the array `name`, x fastest. Vectors may come as `[T; 3]` or as
    /// three `T` in a row.
    pub fn write<V: Value>(&mut self, name: &str, values: &[V]) -> Result<(), Error> {
        if self.failed {
            return Err(Error::Incomplete);
        }
        if values.is_empty() {
            return Ok(());
        }
        let array = match self.pending.iter().position(|array| array.name == name) {
            Some(0) => &self.pending[0],
            Some(_) => return Err(self.wrong_length(self.written)),
            None => return Err(Error::Order(name.to_owned())),
        };
        let (expected, given) = (array.vtk_type, V::Number::VTK_TYPE);
        if expected != given {
            return Err(Error::Type { name: name.to_owned(), expected, given });
        }
        let written = self.written + values.len() as u64 * u64::from(V::COMPONENTS);
        if written > array.numbers(self.points) {
            return Err(self.wrong_length(written));
        }

        // This stays set if the destination fails, having taken an unknown part of the bytes.
        self.failed = true;
        if self.written == 0 {
            self.out.write_all(&Header::to_ne_bytes(array.bytes(self.points)))?;
        }
        self.out.write_all(bytemuck::cast_slice(values))?;
        self.failed = false;

        self.written = written;
        if written == array.numbers(self.points) {
            self.pending.pop_front();
            self.written = 0;
        }
        Ok(())
    }

    /// Checks that every array is complete, ends the file, and flushes and returns the destination.
    pub fn finish(mut self) -> Result<W, Error> {
        if self.failed {
            return Err(Error::Incomplete);
        }
        if !self.pending.is_empty() {
            return Err(self.wrong_length(self.written));
        }
        xml::send(&mut self.out, b"\n</AppendedData>\n</VTKFile>\n")?;
        Ok(self.out)
    }

    fn wrong_length(&self, given: u64) -> Error {
        let array = &self.pending[0];
        Error::Length { name: array.name.clone(), expected: array.numbers(self.points), given }
    }
}

/// All of the file before its first raw byte. The coordinates come first among those.
fn markup(grid: &RectilinearGrid, piece: Extent) -> io::Result<Vec<u8>> {
    let mut offset = 0;
    let mut declare = |array: &Array, points: u64| {
        let attributes = xml::attributes(array);
        let line = format!("  <DataArray {attributes} format=\"appended\" offset=\"{offset}\"/>\n");
        offset += size_of::<Header>() as u64 + array.bytes(points);
        line
    };
    let axes: String = (coordinates().iter().zip(piece.size()))
        .map(|(array, nodes)| declare(array, nodes as u64))
        .collect();
    let arrays: String = grid.arrays.iter().map(|array| declare(array, piece.points())).collect();

    let (mut text, extent) = (Vec::new(), piece.to_vtk());
    xml::open_file(&mut text, "RectilinearGrid")?;
    writeln!(text, r#"<RectilinearGrid WholeExtent="{extent}">"#)?;
    xml::time_field(&mut text, grid.time)?;
    writeln!(text, r#"<Piece Extent="{extent}">"#)?;
    writeln!(text, "<PointData>\n{arrays}</PointData>\n<Coordinates>\n{axes}</Coordinates>")?;
    write!(text, "</Piece>\n</RectilinearGrid>\n<AppendedData encoding=\"raw\">\n_")?;
    Ok(text)
}
