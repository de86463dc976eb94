//! A run's previews, and the stage on which they are all drawn alike.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use fsi_driver::run::internal::Still;
use fsi_driver::run::{Preview, Summary};
use rayon::prelude::*;

use super::maps::Maps;
use super::profiles::Profiles;
use super::quantity::Quantity;
use super::spread::spread;
use super::view::View;

/// The previews that set the colour scales and the close-up. They stay in memory.
const MOST_SAMPLES: usize = 5;
/// A line is small, and its axes must hold every frame.
const MOST_SAMPLES_OF_LINES: usize = 2000;

pub struct Film {
    files: Vec<PathBuf>,
    /// With their indices, ascending. There is at least one.
    samples: Vec<(usize, Still)>,
    /// A close-up, if there is one, and then the whole domain.
    pub views: Vec<Box<dyn View>>,
    /// The most telling comes first.
    pub quantities: Vec<Quantity>,
    /// The names of those beside the ambient one.
    pub gases: Vec<String>,
}

impl Film {
    /// The film of the run in `folder`, for figures up to `width` wide.
    pub fn open(folder: &Path, summary: &Summary, width: f32) -> Result<Self, String> {
        let files = Preview::list(folder).map_err(|error| error.to_string())?;
        let is_line = summary.bounds.len() == 1;
        let chosen =
            spread(files.len(), if is_line { MOST_SAMPLES_OF_LINES } else { MOST_SAMPLES });
        let gases = summary.gases.clone();
        let read = |index: usize| Some((index, read(&files[index], &gases).ok()?));
        let mut samples: Vec<_> = chosen.into_par_iter().filter_map(read).collect();
        if samples.is_empty() {
            samples.extend((0..files.len()).find_map(read));
        }
        let previews: Vec<_> = samples.iter().map(|(_, preview)| preview).collect();
        if previews.is_empty() {
            let shelf = folder.join("preview");
            return Err(format!("{} holds no readable picture of the flow", shelf.display()));
        }
        let all = Quantity::all(&gases);
        let (views, quantities): (Vec<Box<dyn View>>, _) = if is_line {
            let view = Profiles::new(summary.bounds[0], &previews, width);
            (
                vec![Box::new(view)],
                [&Profiles::QUANTITIES, &all[Quantity::Fraction as usize..]].concat(),
            )
        } else {
            (Maps::all(&summary.bounds, &previews, width), all.into())
        };
        Ok(Self { files, samples, views, quantities, gases })
    }

    /// The number of previews, which is not 0.
    pub fn count(&self) -> usize {
        self.files.len()
    }

    pub fn preview(&self, index: usize) -> Result<Cow<'_, Still>, String> {
        match self.samples.binary_search_by_key(&index, |sample| sample.0) {
            Ok(found) => Ok(Cow::Borrowed(&self.samples[found].1)),
            Err(_) => read(&self.files[index], &self.gases).map(Cow::Owned),
        }
    }

    /// The latest preview that is known to be readable, and its index.
    pub fn latest(&self) -> &(usize, Still) {
        &self.samples[self.samples.len() - 1]
    }
}

/// The preview in `file`, which must be of a run with these `gases`.
fn read(file: &Path, gases: &[String]) -> Result<Still, String> {
    let still = Still::read(file).map_err(|error| error.to_string())?;
    (still.gases == gases)
        .then_some(still)
        .ok_or_else(|| format!("{} is of other gases", file.display()))
}

/// One warning for all the previews that could not be read.
pub fn unread(causes: &[String]) -> Option<String> {
    let (first, count) = (causes.first()?, causes.len());
    Some(if count == 1 { first.clone() } else { format!("{count} previews are left out; {first}") })
}
