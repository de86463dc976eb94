//! A `.vtr` file with raw appended data, written as the values come.

use std::io::{self, Seek, Write};

use crate::grid::coordinates;
use crate::value::Array;
use crate::value::sealed::Number;
use crate::{Error, Extent, RectilinearGrid, Value, xml};

/// Each array starts with its length in bytes.
type Header = u64;

/// Moves a destination by a number of bytes.
type Seeker<W> = fn(&mut W, i64) -> io::Result<()>;

/// Takes the arrays of a [`RectilinearGrid`] in the order of their declaration, in slabs of any size.
///
/// It keeps no values, and passes each slab straight on: put a [`BufWriter`](std::io::BufWriter)
/// under it if they are small.
#[derive(Debug)]
#[must_use = "the file is incomplete until `finish` is called"]
pub struct GridWriter<W> {
    out: W,
    points: u64,
    /// Each array, and how many of its numbers are written.
    arrays: Vec<(Array, u64)>,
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
        let arrays = grid.arrays.iter().map(|array| (array.clone(), 0)).collect();
        Ok(Self { out, points: piece.points(), arrays, failed: false })
    }

    /// Adds the next values of the array `name`, x fastest. Vectors may come as `[T; 3]` or as
    /// three `T` in a row.
    pub fn write<V: Value>(&mut self, name: &str, values: &[V]) -> Result<(), Error> {
        self.add(name, values, None)
    }

    /// Checks that every array is complete, ends the file, and flushes and returns the destination.
    pub fn finish(mut self) -> Result<W, Error> {
        if self.failed {
            return Err(Error::Incomplete);
        }
        if let Some(first) = self.incomplete().next() {
            return Err(self.wrong_length(first, 0));
        }
        xml::send(&mut self.out, b"\n</AppendedData>\n</VTKFile>\n")?;
        Ok(self.out)
    }

    /// Between calls the destination stands at the first byte that is still missing.
    fn add<V: Value>(
        &mut self,
        name: &str,
        values: &[V],
        seek: Option<Seeker<W>>,
    ) -> Result<(), Error> {
        if self.failed {
            return Err(Error::Incomplete);
        }
        if values.is_empty() {
            return Ok(());
        }
        let index = self.incomplete().find(|&index| self.arrays[index].0.name == name);
        let index = index.ok_or_else(|| Error::Order(name.to_owned()))?;
        let first = self.incomplete().next().unwrap_or(index);
        if first != index && seek.is_none() {
            return Err(self.wrong_length(first, 0));
        }
        let (array, written) = &self.arrays[index];
        let (expected, given) = (array.vtk_type, V::Number::VTK_TYPE);
        if expected != given {
            return Err(Error::Type { name: name.to_owned(), expected, given });
        }
        let added = values.len() as u64 * u64::from(V::COMPONENTS);
        if written + added > array.numbers(self.points) {
            return Err(self.wrong_length(index, added));
        }
        let header = (*written == 0).then(|| Header::to_ne_bytes(array.bytes(self.points)));

        // This stays set if the destination fails, having taken an unknown part of the bytes.
        self.failed = true;
        self.go(first, index, seek)?;
        header.map_or(Ok(()), |header| self.out.write_all(&header))?;
        self.out.write_all(bytemuck::cast_slice(values))?;
        self.arrays[index].1 += added;
        let first = self.incomplete().next().unwrap_or(self.arrays.len() - 1);
        if seek.is_none() && self.cursor(first) != self.cursor(index) {
            // The next array was begun by `write_interleaved`, and this call cannot skip past that.
            return Err(Error::Incomplete);
        }
        self.go(index, first, seek)?;
        self.failed = false;
        Ok(())
    }

    /// Moves the destination from the cursor of one array to that of another.
    fn go(&mut self, from: usize, to: usize, seek: Option<Seeker<W>>) -> io::Result<()> {
        let distance = self.cursor(to).wrapping_sub(self.cursor(from)).cast_signed();
        seek.filter(|_| distance != 0).map_or(Ok(()), |seek| seek(&mut self.out, distance))
    }

    /// Where an array's next byte goes, from the start of the first array.
    fn cursor(&self, index: usize) -> u64 {
        let header = size_of::<Header>() as u64;
        let before =
            self.arrays[..index].iter().map(|(array, _)| header + array.bytes(self.points));
        let (array, written) = &self.arrays[index];
        before.sum::<u64>() + if *written > 0 { header + written * array.number_bytes } else { 0 }
    }

    fn incomplete(&self) -> impl Iterator<Item = usize> {
        let lacks = |(array, written): &(Array, u64)| *written < array.numbers(self.points);
        (0..self.arrays.len()).filter(move |&index| lacks(&self.arrays[index]))
    }

    fn wrong_length(&self, index: usize, added: u64) -> Error {
        let (array, written) = &self.arrays[index];
        let (expected, given) = (array.numbers(self.points), written + added);
        Error::Length { name: array.name.clone(), expected, given }
    }
}

impl<W: Write + Seek> GridWriter<W> {
    /// Like [`write`](Self::write), but earlier arrays need not be complete, so one pass over a
    /// grid can feed them all. Do not go back to `write` afterwards.
    pub fn write_interleaved<V: Value>(&mut self, name: &str, values: &[V]) -> Result<(), Error> {
        self.add(name, values, Some(W::seek_relative))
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
