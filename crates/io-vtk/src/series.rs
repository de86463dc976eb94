//! Time series.

use std::io::Write;

use quick_xml::escape::escape;

use crate::{Error, xml};

/// A `.pvd` file: the frames that ParaView plays, and their times.
///
/// To follow a run while it goes on, write the whole series after each frame, to a temporary file
/// that then takes the place of the old one.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Series {
    frames: Vec<(f64, String)>,
}

impl Series {
    /// A series with no frame.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a frame that is later than all others. `path` leads to it from the `.pvd` file.
    pub fn push(&mut self, time: f64, path: impl Into<String>) -> Result<(), Error> {
        let (time, path) = (xml::check_time(time)?, path.into());
        xml::check_name(&path, [])?;
        match self.frames.last() {
            Some(&(previous, _)) if time <= previous => Err(Error::TimeOrder { time, previous }),
            _ => {
                self.frames.push((time, path));
                Ok(())
            }
        }
    }

    /// Writes the `.pvd` file, with times that read back exactly.
    pub fn write(&self, out: impl Write) -> Result<(), Error> {
        let mut text = Vec::new();
        xml::open_file(&mut text, "Collection")?;
        writeln!(text, "<Collection>")?;
        for (time, path) in &self.frames {
            writeln!(text, r#"  <DataSet timestep="{time:?}" part="0" file="{}"/>"#, escape(path))?;
        }
        writeln!(text, "</Collection>\n</VTKFile>")?;
        xml::send(out, &text)
    }
}
