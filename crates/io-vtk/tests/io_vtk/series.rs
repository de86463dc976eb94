//! Time series. vtkio has no reader for them, so a plain XML parser serves.

use io_vtk::{Error, Series};
use quick_xml::Reader;
use quick_xml::events::Event;

use crate::AWKWARD;

fn read_back(series: &Series) -> Vec<(f64, String)> {
    let mut text = Vec::new();
    series.write(&mut text).unwrap();
    let mut reader = Reader::from_str(str::from_utf8(&text).unwrap());
    let mut frames = Vec::new();
    loop {
        match reader.read_event().unwrap() {
            Event::Empty(tag) if tag.name().0 == b"DataSet" => {
                let get =
                    |key| tag.try_get_attribute(key).unwrap().unwrap().unescape_value().unwrap();
                frames.push((get("timestep").parse().unwrap(), get("file").into_owned()));
            }
            Event::Eof => return frames,
            _ => {}
        }
    }
}

#[test]
fn times_and_paths_read_back_exactly() {
    let mut series = Series::new();
    assert_eq!(read_back(&series), []);
    let frames = [(0.0, "flow/0.vtr"), (1e-300, AWKWARD), (0.1 + 0.2, "flow/2.vtr")];
    frames.iter().for_each(|&(time, path)| series.push(time, path).unwrap());
    assert_eq!(read_back(&series), frames.map(|(time, path)| (time, path.to_owned())));
}

#[test]
fn bad_frames_are_refused_and_left_out() {
    let mut series = Series::new();
    series.push(1.0, "a").unwrap();
    assert!(matches!(series.push(1.0, "b"), Err(Error::TimeOrder { .. })));
    assert!(matches!(series.push(f64::INFINITY, "b"), Err(Error::Time(_))));
    assert!(matches!(series.push(2.0, ""), Err(Error::Name(_))));
    assert_eq!(read_back(&series).len(), 1);
}
