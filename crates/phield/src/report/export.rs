//! Frames as files of their own: one as a PNG, or all as a GIF.

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::{ValueHint, value_parser};
use fsi_driver::run::Summary;
use fsi_driver::run::internal::Still;
use rayon::prelude::*;

use super::film::{Film, unread};
use super::quantity::Quantity;
use super::spread::spread;
use super::view::View;
use crate::check::figure;
use crate::failure::Failure;
use crate::picture::animation::Palette;
use crate::picture::file::{self, ending_in};
use crate::picture::{Canvas, Figure};
use crate::terminal;

const MOST_FRAMES: usize = 600;

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("files").multiple(true))]
pub struct Export {
    /// Also save the frames as an animation
    #[arg(long, value_name = "FILE.gif", group = "files", value_hint = ValueHint::FilePath)]
    #[arg(value_parser = ending_in("gif"))]
    animation: Option<PathBuf>,

    /// Also save one frame as a picture
    #[arg(long, value_name = "FILE.png", group = "files", value_hint = ValueHint::FilePath)]
    #[arg(value_parser = ending_in("png"))]
    picture: Option<PathBuf>,

    /// The picture shows the frame nearest to time T [default: the last]
    #[arg(long, value_name = "T", requires = "picture", allow_negative_numbers = true)]
    #[arg(value_parser = crate::case_args::non_negative)]
    time: Option<f64>,

    /// What the animation or the picture shows [default: schlieren; density in 1D]
    #[arg(long, requires = "files")]
    field: Option<Quantity>,

    /// Show the whole domain, even where the report opens with a close-up
    #[arg(long, requires = "files")]
    whole: bool,

    /// The most pixels across the animation or the picture
    #[arg(long, value_name = "N", requires = "files", default_value = "1100")]
    #[arg(value_parser = value_parser!(u16).range(600..=4000))]
    width: u16,
}

impl Export {
    /// Whether any file was asked for.
    pub fn is_wanted(&self) -> bool {
        self.animation.is_some() || self.picture.is_some()
    }

    /// Saves the files that were asked for, and prints their paths.
    pub fn save(&self, folder: &Path, summary: &Summary) -> Result<(), Failure> {
        if !self.is_wanted() {
            return Ok(());
        }
        let film = Film::open(folder, summary, self.width.into()).map_err(Failure::bad_input)?;
        let quantity = self.field.unwrap_or(film.quantities[0]);
        if !film.quantities.contains(&quantity) {
            let name = quantity.name(&[]).to_lowercase();
            let run = if quantity == Quantity::Vorticity { "a 1D run" } else { "this run" };
            return Err(Failure::bad_input(format!("{run} has no {name}")));
        }
        let view = &*film.views[if self.whole { film.views.len() - 1 } else { 0 }];
        let draw = |index: usize| {
            film.preview(index).map(|preview| canvas(&summary.title, view, quantity, &preview))
        };
        if let Some(path) = &self.picture {
            let index = self.time.map_or(film.latest().0, |time| nearest(&film, time));
            let png = draw(index).map_err(Failure::bad_input)?.to_png();
            file::save(path, |file| file.write_all(&png)).map_err(Failure::system)?;
            terminal::print(format_args!("{}\n", path.display()))?;
        }
        if let Some(path) = &self.animation {
            let palette = Palette::around(view.colours(quantity));
            let (causes, frames): (Vec<_>, _) = spread(film.count(), MOST_FRAMES)
                .into_par_iter()
                .partition_map(|index| draw(index).map(|canvas| palette.frame(&canvas)).into());
            if let Some(warning) = unread(&causes) {
                terminal::tell(terminal::as_warning(warning));
            }
            file::save(path, |file| palette.write(frames, file)).map_err(Failure::system)?;
            terminal::print(format_args!("{}\n", path.display()))?;
        }
        Ok(())
    }
}

/// The index of the preview nearest to `time`. Only a few are read.
fn nearest(film: &Film, time: f64) -> usize {
    let time_of = |index: usize| film.preview(index).map_or(f64::INFINITY, |preview| preview.time);
    let indices: Vec<_> = (0..film.count()).collect();
    let later = indices.partition_point(|&index| time_of(index) < time).min(film.count() - 1);
    let earlier = later.saturating_sub(1);
    if (time_of(earlier) - time).abs() < (time_of(later) - time).abs() { earlier } else { later }
}

fn canvas(title: &str, view: &dyn View, quantity: Quantity, preview: &Still) -> Canvas {
    let gas = view.gas(preview, &[quantity]).into_iter().flatten().collect();
    let layers = [view.backdrop(quantity), gas, view.bodies(preview, 1.0), view.frame()];
    let banner = Figure::banner(view.size()[0], title, &format!("t = {}", figure(preview.time)));
    Canvas::of(&[
        banner,
        Figure { size: view.size(), marks: layers.into_iter().flatten().collect() },
    ])
}
