//! Whole grids, pieces and their index.

use base64::prelude::{BASE64_STANDARD, Engine};
use io_vtk::{Error, Extent, RectilinearGrid};
use vtkio::Vtk;
use vtkio::model::{self, Attribute, Coordinates, DataSet, Piece, RectilinearGridPiece};

use crate::AWKWARD;

/// vtkio cannot read raw bytes, so each array is first moved into its tag as base64.
fn read(bytes: &[u8]) -> RectilinearGridPiece {
    let opening = b"<AppendedData encoding=\"raw\">\n_";
    let at = bytes.windows(opening.len()).position(|window| window == opening).unwrap();
    let raw = bytes[at + opening.len()..].strip_suffix(b"\n</AppendedData>\n</VTKFile>\n").unwrap();
    let mut parts = str::from_utf8(&bytes[..at]).unwrap().split(r#""appended" offset=""#);
    let (mut text, mut unread) = (parts.next().unwrap().to_owned(), raw.len());
    for part in parts {
        let (offset, rest) = part.split_once("\"/>").unwrap();
        let array = &raw[offset.parse().unwrap()..];
        let length = 8 + u64::from_ne_bytes(*array.first_chunk().unwrap()) as usize;
        unread -= length;
        text +=
            &format!("\"binary\">{}</DataArray>{rest}", BASE64_STANDARD.encode(&array[..length]));
    }
    assert_eq!(unread, 0);
    let file = Vtk::parse_xml((text + "</VTKFile>").as_bytes()).unwrap();
    let DataSet::RectilinearGrid { extent, mut pieces, .. } = file.data else { panic!("no grid") };
    let piece = pieces.remove(0).into_loaded_piece_data(None).unwrap();
    assert_eq!(piece.extent, extent);
    piece
}

fn coordinates(axes: [Vec<f64>; 3]) -> Coordinates {
    let [x, y, z] = axes.map(Into::into);
    Coordinates { x, y, z }
}

/// VTK's extent from the first node to the last.
fn extent(first: [i32; 3], last: [i32; 3]) -> model::Extent {
    model::Extent::Ranges([0, 1, 2].map(|axis| first[axis]..=last[axis]))
}

fn axes() -> [Vec<f64>; 3] {
    [vec![0.1, 0.2, 0.4, 1e9 + 0.1, 2e9], vec![-1.0 / 3.0, 0.0, 2.0], vec![5.0, 6.0]]
}

#[test]
fn every_type_reads_back_in_every_dimension_and_slab_size() {
    for (dimensions, points, last) in [(1, 5u8, [4, 0, 0]), (2, 15, [4, 2, 0]), (3, 30, [4, 2, 1])]
    {
        let grid = (|| {
            let grid = RectilinearGrid::new(&axes()[..dimensions])?.time(0.1 + 0.2)?;
            let grid = grid.array::<u8>("layer")?.array::<f64>(AWKWARD)?;
            grid.array::<[f32; 3]>("velocity")?.array::<u32>("domain")
        })()
        .unwrap();
        let layer: Vec<_> = (0..points).collect();
        let density: Vec<_> = (0..points).map(|point| f64::from(point).sqrt()).collect();
        let velocity: Vec<_> = (0..3 * points).map(|number| f32::from(number) / 7.0).collect();
        let domain: Vec<_> = (0..points).map(|point| u32::MAX - u32::from(point)).collect();

        let mut file = grid.writer(Vec::new()).unwrap();
        layer.chunks(1).for_each(|slab| file.write("layer", slab).unwrap());
        file.write::<f64>(AWKWARD, &[]).unwrap();
        density.chunks(4).for_each(|slab| file.write(AWKWARD, slab).unwrap());
        file.write("velocity", &velocity[..6]).unwrap();
        file.write("velocity", velocity[6..].as_chunks::<3>().0).unwrap();
        file.write("domain", &domain).unwrap();
        let bytes = file.finish().unwrap();
        let back = read(&bytes);

        let mut axes = axes();
        axes[dimensions..].fill(vec![0.0]);
        assert_eq!(back.extent, extent([0; 3], last));
        assert_eq!(back.coords, coordinates(axes));
        let expected = [
            Attribute::generic("layer", 1).with_data(layer),
            Attribute::generic(AWKWARD, 1).with_data(density),
            Attribute::generic("velocity", 3).with_data(velocity),
            Attribute::generic("domain", 1).with_data(domain),
        ];
        assert_eq!(back.data.point, expected);
        assert!(
            String::from_utf8_lossy(&bytes)
                .contains(">0.30000000000000004</DataArray></FieldData>")
        );
    }
}

fn plane() -> RectilinearGrid {
    RectilinearGrid::new(&axes()[..2]).unwrap().array::<u8>("a").unwrap()
}

fn nodes([i, end_i]: [usize; 2], [j, end_j]: [usize; 2]) -> Extent {
    Extent { start: [i, j, 0], end: [end_i, end_j, 1] }
}

#[test]
fn a_piece_keeps_its_place_in_the_grid() {
    let piece = plane().piece(nodes([1, 3], [1, 3])).unwrap();
    let mut file = plane().piece_writer(Vec::new(), piece).unwrap();
    file.write("a", &[9u8; 6]).unwrap();
    let back = read(&file.finish().unwrap());
    assert_eq!(back.extent, extent([1, 1, 0], [3, 2, 0]));
    assert_eq!(back.coords, coordinates([axes()[0][1..4].to_vec(), vec![0.0, 2.0], vec![0.0]]));
}

#[test]
fn the_index_joins_pieces_that_share_their_borders() {
    let owned = [[0, 2], [2, 2], [2, 4], [4, 5]].map(|columns| nodes(columns, [0, 3]));
    let pieces = owned.iter().filter_map(|&owned| plane().piece(owned));
    let pieces: Vec<_> = pieces.zip(["0.vtr", AWKWARD, "spare"]).collect();
    let mut text = Vec::new();
    plane().write_index(&mut text, &pieces).unwrap();

    let index = Vtk::parse_xml(&text[..]).unwrap().data;
    let DataSet::RectilinearGrid { extent: whole, pieces, .. } = index else { panic!("no grid") };
    assert_eq!(whole, extent([0; 3], [4, 2, 0]));
    // vtkio skips the index's declarations.
    let declaration = r#"<PDataArray type="UInt8" Name="a" NumberOfComponents="1"/>"#;
    assert!(String::from_utf8_lossy(&text).contains(declaration));
    let source = |path: &str, i| Piece::Source(path.into(), Some(extent([i, 0, 0], [i + 2, 2, 0])));
    assert_eq!(pieces, [source("0.vtr", 0), source(AWKWARD, 2)]);
}

#[test]
fn an_index_with_a_seam_is_refused() {
    let pieces = [(nodes([0, 2], [0, 3]), "0.vtr"), (nodes([2, 5], [0, 3]), "1.vtr")];
    let result = plane().write_index(Vec::new(), &pieces);
    assert!(matches!(result, Err(Error::Pieces { expected: 8, given: 6 })));
}

#[test]
fn offsets_pass_four_gigabytes() {
    let axis: Vec<_> = (0..1000).map(f64::from).collect();
    let grid = RectilinearGrid::new(&[&axis; 3]).unwrap();
    let mut head = Vec::new();
    drop(grid.array::<f64>("a").unwrap().array::<u8>("b").unwrap().writer(&mut head).unwrap());
    assert!(String::from_utf8_lossy(&head).contains(r#"offset="8000024032""#));
}

#[test]
fn slabs_are_checked_and_a_refused_one_is_not_written() {
    let grid = plane().array::<u8>("b").unwrap();
    let mut file = grid.writer(Vec::new()).unwrap();
    let message = |result: Result<(), Error>| result.unwrap_err().to_string();
    file.write("a", &[1u8; 10]).unwrap();
    assert_eq!(
        message(file.write("a", &[0u8; 6])),
        r#"the array "a" needs 15 numbers, but got 16"#
    );
    assert_eq!(message(file.write("b", &[0u8])), r#"the array "a" needs 15 numbers, but got 10"#);
    assert_eq!(message(file.write("a", &[0f32])), r#"the array "a" holds UInt8, not Float32"#);
    assert!(matches!(file.write("c", &[0u8]), Err(Error::Order(_))));
    file.write("a", &[1u8; 5]).unwrap();
    assert!(matches!(file.write("a", &[0u8]), Err(Error::Order(_))));
    file.write("b", &[2u8; 15]).unwrap();
    let array = |name, value: u8| Attribute::generic(name, 1).with_data(vec![value; 15]);
    assert_eq!(read(&file.finish().unwrap()).data.point, [array("a", 1), array("b", 2)]);

    let unfinished = grid.writer(Vec::new()).unwrap().finish();
    assert!(matches!(unfinished, Err(Error::Length { expected: 15, given: 0, .. })));
}

#[test]
fn bad_descriptions_are_refused() {
    assert!(matches!(RectilinearGrid::new(&[[0.0]; 4]), Err(Error::Dimensions(4))));
    for y in [&[][..], &[1.0, 1.0], &[f64::NAN], &[0.0, f64::INFINITY]] {
        assert!(matches!(RectilinearGrid::new(&[&[0.0][..], y]), Err(Error::Coordinates('y'))));
    }
    assert!(matches!(plane().time(f64::NAN), Err(Error::Time(_))));
    assert!(matches!(plane().array::<f32>("a"), Err(Error::DuplicateName(_))));
    for name in ["", "two\nlines", "\0"] {
        assert!(matches!(plane().array::<f32>(name), Err(Error::Name(_))));
    }
    for piece in [nodes([0, 6], [0, 3]), nodes([2, 2], [0, 3])] {
        assert!(matches!(plane().piece_writer(Vec::new(), piece), Err(Error::Extent(_))));
        assert!(matches!(plane().write_index(Vec::new(), &[(piece, "a")]), Err(Error::Extent(_))));
    }
}
