//! The description of a rectilinear grid, and its parallel index.

use std::io::Write;

use quick_xml::escape::escape;

use crate::value::Array;
use crate::{Error, Extent, GridWriter, Value, xml};

const AXES: [char; 3] = ['x', 'y', 'z'];

/// The coordinates of a tensor-product grid, and the names and types of the arrays on its nodes.
///
/// It holds no values: they pass through a [`GridWriter`].
#[derive(Clone, Debug)]
pub struct RectilinearGrid {
    pub(crate) axes: [Vec<f64>; 3],
    pub(crate) arrays: Vec<Array>,
    pub(crate) time: Option<f64>,
}

impl RectilinearGrid {
    /// The grid with these node coordinates along x, y and z. An axis that is left out lies at 0.
    pub fn new(axes: &[impl AsRef<[f64]>]) -> Result<Self, Error> {
        if !(1..=3).contains(&axes.len()) {
            return Err(Error::Dimensions(axes.len()));
        }
        let axes = [0, 1, 2].map(|axis| axes.get(axis).map_or(&[0.0][..], AsRef::as_ref).to_vec());
        for (nodes, name) in axes.iter().zip(AXES) {
            let finite = nodes.iter().all(|node| node.is_finite());
            if nodes.is_empty() || !finite || !nodes.is_sorted_by(|low, high| low < high) {
                return Err(Error::Coordinates(name));
            }
        }
        Ok(Self { axes, arrays: Vec::new(), time: None })
    }

    /// Records the time in the files, as the field `TimeValue`.
    pub fn time(self, time: f64) -> Result<Self, Error> {
        Ok(Self { time: Some(xml::check_time(time)?), ..self })
    }

    /// Declares the next array, with one `V` on each node.
    pub fn array<V: Value>(mut self, name: &str) -> Result<Self, Error> {
        xml::check_name(name, self.arrays.iter().map(|array| array.name.as_str()))?;
        self.arrays.push(Array::of::<V>(name));
        Ok(self)
    }

    /// All nodes.
    pub fn extent(&self) -> Extent {
        Extent { start: [0; 3], end: self.axes.each_ref().map(Vec::len) }
    }

    /// Starts a `.vtr` file of the whole grid.
    pub fn writer<W: Write>(&self, out: W) -> Result<GridWriter<W>, Error> {
        self.piece_writer(out, self.extent())
    }

    /// The piece that the owner of some nodes must write: those, and one more at each high side
    /// where the grid goes on. Neighbours then share their border, and the picture has no seam.
    ///
    /// It is `None` if the other pieces show all there is: when `owned` is empty, or holds only the
    /// last node of an axis.
    pub fn piece(&self, owned: Extent) -> Option<Extent> {
        let whole = self.extent();
        let end = [0, 1, 2].map(|axis| owned.end[axis].saturating_add(1).min(whole.end[axis]));
        let piece = Extent { end, ..owned };
        (!owned.size().contains(&0) && piece.cells(&whole) > 0).then_some(piece)
    }

    /// Starts the `.vtr` file of one [`piece`](Self::piece).
    pub fn piece_writer<W: Write>(&self, out: W, piece: Extent) -> Result<GridWriter<W>, Error> {
        self.check(piece)?;
        GridWriter::start(out, self, piece)
    }

    /// Writes the `.pvtr` file that joins the pieces, each given with its path from that file.
    pub fn write_index(
        &self,
        out: impl Write,
        pieces: &[(Extent, impl AsRef<str>)],
    ) -> Result<(), Error> {
        let whole = self.extent();
        for (piece, path) in pieces {
            self.check(*piece)?;
            xml::check_name(path.as_ref(), [])?;
        }
        let given = pieces.iter().map(|(piece, _)| piece.cells(&whole)).sum();
        let expected = whole.cells(&whole);
        if given != expected {
            return Err(Error::Pieces { expected, given });
        }

        let mut text = Vec::new();
        xml::open_file(&mut text, "PRectilinearGrid")?;
        writeln!(text, r#"<PRectilinearGrid WholeExtent="{}" GhostLevel="0">"#, whole.to_vtk())?;
        xml::time_field(&mut text, self.time)?;
        for (tag, arrays) in [("PPointData", &self.arrays[..]), ("PCoordinates", &coordinates())] {
            writeln!(text, "<{tag}>")?;
            for array in arrays {
                writeln!(text, "  <PDataArray {}/>", xml::attributes(array))?;
            }
            writeln!(text, "</{tag}>")?;
        }
        for (piece, path) in pieces {
            let (extent, source) = (piece.to_vtk(), escape(path.as_ref()));
            writeln!(text, r#"<Piece Extent="{extent}" Source="{source}"/>"#)?;
        }
        writeln!(text, "</PRectilinearGrid>\n</VTKFile>")?;
        xml::send(out, &text)
    }

    fn check(&self, piece: Extent) -> Result<(), Error> {
        let fits = |axis: usize| {
            piece.start[axis] < piece.end[axis] && piece.end[axis] <= self.axes[axis].len()
        };
        if (0..3).all(fits) { Ok(()) } else { Err(Error::Extent(piece)) }
    }
}

/// The declarations of the three arrays of coordinates.
pub(crate) fn coordinates() -> [Array; 3] {
    AXES.map(|name| Array::of::<f64>(&name.to_string()))
}
