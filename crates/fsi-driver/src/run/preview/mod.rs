//! Small pictures of the flow under `preview/`, from which the report is drawn.

mod capture;
mod file;
mod released;

use std::fs;
use std::ops::Deref;
use std::path::Path;

pub use self::released::{Plane, Preview};
use super::error::{Result, RunError};

/// All that the file of a [`Preview`] holds.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Still {
    /// The simulated time.
    pub time: f64,
    /// The steps taken.
    pub steps: u64,
    /// The names of the gases beside the ambient one.
    pub gases: Vec<String>,
    /// As [`Preview::planes`].
    pub slices: Vec<Slice>,
}

/// All arrays of one plane.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Slice {
    /// Those of any run.
    pub plane: Plane,
    /// The mass fraction of each of [`Still::gases`].
    pub fractions: Vec<Vec<f32>>,
}

impl Deref for Slice {
    type Target = Plane;

    fn deref(&self) -> &Plane {
        &self.plane
    }
}

impl Still {
    /// Reads one of the files that [`Preview::list`] names.
    pub fn read(path: &Path) -> Result<Self> {
        let bytes = fs::read(path).map_err(|cause| RunError::unreadable(path, cause))?;
        Self::decode(&bytes).ok_or_else(|| RunError::unreadable(path, "it is not a whole preview"))
    }
}
