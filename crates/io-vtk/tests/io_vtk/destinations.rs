//! Destinations that take a little at a time, or fill up.

use std::io::{self, BufWriter, Write};

use io_vtk::{Error, RectilinearGrid, Series, Surface};

struct Trickle(Vec<u8>);

impl Write for Trickle {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(&bytes[..bytes.len().min(7)])
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Its array is larger than any default buffer.
fn grid() -> Result<RectilinearGrid, Error> {
    RectilinearGrid::new(&[(0..2000).map(f64::from).collect::<Vec<_>>()])?.array::<f64>("a")
}

type WriteFile = fn(&mut dyn Write) -> Result<(), Error>;

const FILES: [WriteFile; 4] = [
    |out| {
        let mut file = grid()?.writer(out)?;
        file.write("a", &[1.5; 2000])?;
        file.finish().map(drop)
    },
    |out| grid()?.write_index(out, &[(grid()?.extent(), "0.vtr")]),
    |out| Surface::vertices(&[[1.5; 3]; 2000])?.write(out),
    |out| Series::new().write(out),
];

#[test]
fn short_writes_lose_nothing() {
    for write in FILES {
        let (mut whole, mut trickle) = (Vec::new(), Trickle(Vec::new()));
        write(&mut whole).unwrap();
        write(&mut trickle).unwrap();
        assert!(whole.trim_ascii_end().ends_with(b"</VTKFile>") && whole == trickle.0);
    }
}

#[test]
fn a_full_destination_is_an_error_even_behind_a_buffer() {
    for write in FILES {
        let mut space = Vec::new();
        write(&mut space).unwrap();
        for room in [0, space.len() / 2, space.len() - 1] {
            assert!(matches!(write(&mut &mut space[..room]), Err(Error::Io(_))));
            assert!(matches!(write(&mut BufWriter::new(&mut space[..room])), Err(Error::Io(_))));
        }
    }
}

#[test]
fn a_grid_cannot_be_finished_after_a_failed_write() {
    let mut space = [0; 20_000];
    let mut file = grid().unwrap().writer(&mut space[..]).unwrap();
    assert!(matches!(file.write("a", &[1.5; 2000]), Err(Error::Io(_))));
    assert!(matches!(file.write("a", &[1.5]), Err(Error::Incomplete)));
    assert!(matches!(file.finish(), Err(Error::Incomplete)));
}

#[test]
fn interleaved_arrays_give_the_same_file() {
    let grid = io_vtk::RectilinearGrid::new(&[[0.0, 1.0, 2.0]]).unwrap();
    let grid = ["a", "b", "c"].iter().fold(grid, |grid, name| grid.array::<u32>(name).unwrap());
    let mut plain = grid.writer(Vec::new()).unwrap();
    for (name, values) in [("a", [1u32, 2, 3]), ("b", [4, 5, 6]), ("c", [7, 8, 9])] {
        plain.write(name, &values).unwrap();
    }
    let mut mixed = grid.writer(std::io::Cursor::new(Vec::new())).unwrap();
    let slabs: [(_, &[u32]); 6] =
        [("b", &[4]), ("a", &[1]), ("c", &[7, 8, 9]), ("b", &[5]), ("a", &[2, 3]), ("b", &[6])];
    for (name, values) in slabs {
        mixed.write_interleaved(name, values).unwrap();
    }
    assert_eq!(mixed.finish().unwrap().into_inner(), plain.finish().unwrap());
}
