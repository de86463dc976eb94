//! Previews as programs see them. These types cannot gain fields, so they leave out mass fractions.

use std::path::{Path, PathBuf};

use super::{Slice, Still};
use crate::run::error::Result;
use crate::run::folder::PREVIEWS;

/// The flow at one time, thinned to at most about 1,000 nodes across.
///
/// A run leaves one at its start, at each frame, at its end, and at some times between.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Preview {
    /// The simulated time.
    pub time: f64,
    /// The steps taken.
    pub steps: u64,
    /// The whole grid in 1D and 2D. In 3D the planes xy, xz and yz through the middle node.
    pub planes: Vec<Plane>,
}

/// The nodes of one plane. Arrays run across first, then up, and are NaN in solids.
///
/// Values are stored in 65,535 levels between the least and the greatest of their array.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Plane {
    /// The grid's axes that run across and up: 0 is x, 1 is y and 2 is z.
    pub axes: [usize; 2],
    /// Where the plane lies along the remaining axis.
    pub offset: f64,
    /// The nodes' ascending coordinates across and up. In 1D the second list is `[0.0]`.
    pub coordinates: [Vec<f64>; 2],
    /// Mass per volume.
    pub density: Vec<f32>,
    /// Absolute pressure.
    pub pressure: Vec<f32>,
    /// The length of the density gradient within the plane.
    pub schlieren: Vec<f32>,
    /// The vorticity normal to the plane, positive anticlockwise as drawn. 0 in 1D.
    pub vorticity: Vec<f32>,
    /// Whether each node lies in a body.
    pub solid: Vec<bool>,
    /// Where the bodies' surfaces meet the plane, as segments between two points (across, up).
    /// In 1D each body is one segment.
    pub outlines: Vec<[[f32; 2]; 2]>,
}

impl Preview {
    /// The files of the previews of the run in `folder`, in order of time. Each is complete, also
    /// while the run goes on.
    pub fn list(folder: impl AsRef<Path>) -> Result<Vec<PathBuf>> {
        let entries = PREVIEWS.list(folder.as_ref())?.into_iter();
        Ok(entries.filter(|entry| !entry.is_draft()).map(|entry| entry.path).collect())
    }

    /// Reads one of the files that [`Self::list`] names.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        let Still { time, steps, slices, .. } = Still::read(path.as_ref())?;
        Ok(Self { time, steps, planes: slices.into_iter().map(|slice| slice.plane).collect() })
    }

    /// The contents of the preview's file.
    pub fn encode(&self) -> Vec<u8> {
        let slices =
            self.planes.iter().cloned().map(|plane| Slice { plane, fractions: Vec::new() });
        Still { time: self.time, steps: self.steps, gases: Vec::new(), slices: slices.collect() }
            .encode()
    }
}
