//! Outlines and triangulated surfaces.

use std::io::Write;

use vtkio::model::{Attribute, ByteOrder, DataSet, PolyDataPiece, Version, VertexNumbers, Vtk};
use vtkio::xml::{VTKFile, se};

use crate::value::sealed::Layout;
use crate::{Error, Value, xml};

/// A `.vtp` file: segments or triangles, with arrays on the points and on the cells. It may be empty.
#[derive(Clone, Debug)]
pub struct Surface {
    piece: PolyDataPiece,
    cells: usize,
}

impl Surface {
    /// Segments, each between two of the points.
    pub fn lines(points: &[[f64; 3]], segments: &[[u32; 2]]) -> Result<Self, Error> {
        Self::new(points, segments, |piece| &mut piece.lines)
    }

    /// Triangles, each of three of the points.
    pub fn triangles(points: &[[f64; 3]], triangles: &[[u32; 3]]) -> Result<Self, Error> {
        Self::new(points, triangles, |piece| &mut piece.polys)
    }

    /// One cell on each point, as for the ends of bodies in one dimension.
    pub fn vertices(points: &[[f64; 3]]) -> Result<Self, Error> {
        let cells: Vec<_> = (0..).take(points.len()).map(|index| [index]).collect();
        Self::new(points, &cells, |piece| &mut piece.verts)
    }

    fn new<const CORNERS: usize>(
        points: &[[f64; 3]],
        cells: &[[u32; CORNERS]],
        kind: fn(&mut PolyDataPiece) -> &mut Option<VertexNumbers>,
    ) -> Result<Self, Error> {
        let corners = cells.as_flattened();
        if let Some(&index) = corners.iter().find(|&&index| index as usize >= points.len()) {
            return Err(Error::PointIndex { index, points: points.len() });
        }
        let mut piece = PolyDataPiece { points: Layout::buffer(points), ..Default::default() };
        *kind(&mut piece) = Some(VertexNumbers::XML {
            connectivity: corners.iter().map(|&index| index.into()).collect(),
            offsets: (1..=cells.len()).map(|cell| (cell * CORNERS) as u64).collect(),
        });
        Ok(Self { piece, cells: cells.len() })
    }

    /// Adds an array with one value for each point.
    pub fn point_data(mut self, name: &str, values: &[impl Value]) -> Result<Self, Error> {
        let points = self.piece.num_points();
        attach(&mut self.piece.data.point, points, name, values)?;
        Ok(self)
    }

    /// Adds an array with one value for each cell.
    pub fn cell_data(mut self, name: &str, values: &[impl Value]) -> Result<Self, Error> {
        attach(&mut self.piece.data.cell, self.cells, name, values)?;
        Ok(self)
    }

    /// Writes the `.vtp` file.
    pub fn write(self, out: impl Write) -> Result<(), Error> {
        let empty = self.piece.points.is_empty();
        let vtk = Vtk {
            version: Version::new_xml(1, 0),
            title: String::new(),
            byte_order: ByteOrder::LittleEndian,
            data: DataSet::inline(self.piece),
            file_path: None,
        };
        let file = VTKFile::try_from(vtk).map_err(|error| Error::Encoding(error.to_string()))?;
        // vtkio's own writers miss short writes and a failed flush, so it only makes the text.
        let mut text = se::to_string(&file).map_err(|error| Error::Encoding(error.to_string()))?;
        if empty {
            // vtkio leaves out a count of 0, but VTK insists on this one.
            text = text.replacen("<Piece", r#"<Piece NumberOfPoints="0""#, 1);
        }
        xml::send(out, text.as_bytes())
    }
}

fn attach<V: Value>(
    arrays: &mut Vec<Attribute>,
    count: usize,
    name: &str,
    values: &[V],
) -> Result<(), Error> {
    xml::check_name(name, arrays.iter().map(Attribute::name))?;
    let [expected, given] = [count, values.len()].map(|len| len as u64 * u64::from(V::COMPONENTS));
    if expected != given {
        return Err(Error::Length { name: name.to_owned(), expected, given });
    }
    arrays.push(Attribute::generic(name, V::COMPONENTS).with_data(V::buffer(values)));
    Ok(())
}
