//! Vertices, segments and triangles.

use io_vtk::{Error, Surface};
use vtkio::model::{Attribute, DataSet, PolyDataPiece, VertexNumbers};
use vtkio::{IOBuffer, Vtk};

use crate::AWKWARD;

const POINTS: [[f64; 3]; 4] = [[0.1, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1e9 + 0.1, 0.0], [1.0; 3]];

fn read_back(surface: Surface) -> PolyDataPiece {
    let mut text = Vec::new();
    surface.write(&mut text).unwrap();
    let DataSet::PolyData { mut pieces, .. } = Vtk::parse_xml(&text[..]).unwrap().data else {
        panic!("not a surface")
    };
    pieces.remove(0).into_loaded_piece_data(None).unwrap()
}

fn cells(connectivity: &[u64], offsets: &[u64]) -> Option<VertexNumbers> {
    Some(VertexNumbers::XML { connectivity: connectivity.to_vec(), offsets: offsets.to_vec() })
}

#[test]
fn triangles_read_back_with_their_data() -> Result<(), Error> {
    let shear = POINTS.map(|point| point.map(|x| x as f32));
    let surface = Surface::triangles(&POINTS, &[[0, 1, 2], [3, 2, 1]])?;
    let back = read_back(surface.point_data(AWKWARD, &shear)?.cell_data("body", &[4u32, 9])?);
    assert_eq!(back.points, IOBuffer::from(POINTS.concat()));
    assert_eq!(back.polys, cells(&[0, 1, 2, 3, 2, 1], &[3, 6]));
    assert_eq!(back.data.point, [Attribute::generic(AWKWARD, 3).with_data(shear.concat())]);
    assert_eq!(back.data.cell, [Attribute::generic("body", 1).with_data(vec![4u32, 9])]);
    Ok(())
}

#[test]
fn lines_and_vertices_read_back() -> Result<(), Error> {
    let back = read_back(Surface::lines(&POINTS, &[[0, 1], [1, 3]])?);
    assert_eq!((back.lines, back.polys), (cells(&[0, 1, 1, 3], &[2, 4]), None));
    assert_eq!(read_back(Surface::vertices(&POINTS[..2])?).verts, cells(&[0, 1], &[1, 2]));
    Ok(())
}

#[test]
fn an_empty_surface_keeps_its_arrays() -> Result<(), Error> {
    let back = read_back(Surface::triangles(&[], &[])?.point_data("pressure", &[0f32; 0])?);
    assert_eq!((back.num_points(), back.num_cells()), (0, 0));
    assert_eq!(back.data.point[0].name(), "pressure");
    Ok(())
}

#[test]
fn an_empty_surface_states_the_count_that_vtk_insists_on() -> Result<(), Error> {
    let mut text = Vec::new();
    Surface::lines(&[], &[])?.write(&mut text)?;
    assert!(String::from_utf8_lossy(&text).contains(r#"<Piece NumberOfPoints="0""#));
    Ok(())
}

#[test]
fn bad_surfaces_are_refused() -> Result<(), Error> {
    let stray = Surface::lines(&POINTS, &[[0, 4]]);
    assert!(matches!(stray, Err(Error::PointIndex { index: 4, points: 4 })));
    let line = || Surface::lines(&POINTS, &[[0, 1]]);
    let short = line()?.point_data("a", &[0u8; 3]);
    assert!(matches!(short, Err(Error::Length { expected: 4, given: 3, .. })));
    let long = line()?.cell_data("a", &[[0f64; 3]; 2]);
    assert!(matches!(long, Err(Error::Length { expected: 3, given: 6, .. })));
    let twice = line()?.cell_data("a", &[0u8])?.cell_data("a", &[0u8]);
    assert!(matches!(twice, Err(Error::DuplicateName(_))));
    Ok(())
}
