//! The picture of a case's set-up that `phield check` draws.

mod furniture;
mod gas;
mod solids;

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::ValueHint;
use fsi_case::Case;
use rayon::prelude::*;

use self::gas::Shown;
use crate::check::figure;
use crate::failure::Failure;
use crate::picture::colour::{BODY, SERIES};
use crate::picture::file::{self, ending_in};
use crate::picture::{AXES, Anchor, Canvas, Figure, Layout, Mark, Span};
use crate::picture::{chart, length, padded, span_of, window};
use crate::terminal;

const WIDTH: f32 = 1100.0;

#[derive(clap::Args)]
#[group(id = "sketch")]
pub struct Args {
    /// Where to draw the set-up [default: out/<the case file's stem>-setup.png]
    #[arg(long, value_name = "FILE.png", value_hint = ValueHint::FilePath)]
    #[arg(value_parser = ending_in("png"))]
    picture: Option<PathBuf>,

    /// Draw nothing
    #[arg(long, conflicts_with = "picture")]
    no_picture: bool,
}

impl Args {
    /// Saves the picture of the `case` that was read from `source`, and prints its path.
    pub fn save(&self, case: &Case, source: &Path) -> Result<(), Failure> {
        if self.no_picture {
            return Ok(());
        }
        let mut name = source.file_stem().unwrap_or_default().to_owned();
        name.push("-setup.png");
        let path = self.picture.clone().unwrap_or_else(|| Path::new("out").join(name));
        match file::save(&path, |file| file.write_all(&draw(case).to_png())) {
            Ok(()) => terminal::print(format_args!("  picture    {}\n", path.display())),
            Err(cause) if self.picture.is_some() => Err(Failure::system(cause)),
            // A case can be checked in a folder that cannot be written.
            Err(cause) => {
                terminal::tell(terminal::as_warning(cause));
                Ok(())
            }
        }
    }
}

fn draw(case: &Case) -> Canvas {
    let axes = case.grid().axes();
    let domain: Vec<_> = axes.iter().map(|axis| axis.bounds()).collect();
    let bodies = solids::bounds(case);
    let mut figures = Vec::new();
    if domain.len() == 1 {
        figures.extend(Shown::ALONG_A_LINE.map(|shown| profile(case, domain[0], shown)));
    } else {
        // A misplaced body must show, even outside the domain.
        let whole = domain.iter().enumerate().map(|(axis, &span)| {
            let bodies = bodies.iter().flat_map(|bodies| bodies[axis]);
            span_of(bodies.chain(span)).unwrap_or(span)
        });
        let nodes: Vec<_> = axes.iter().map(|axis| axis.nodes()).collect();
        let close_up = window::close_up(&domain, &nodes, bodies.as_deref());
        figures.push(views(case, &domain, &whole.collect::<Vec<_>>()));
        figures.extend(close_up.map(|window| views(case, &domain, &window)));
    }
    let width = figures.iter().map(|figure| figure.size[0]).fold(0.0, f32::max);
    figures.insert(0, Figure::banner(width, case.title(), "set-up at t = 0"));
    figures.push(Figure::legend(width, &furniture::legend(case)));
    Canvas::of(&figures)
}

/// The views of `window`, and of a little more.
fn views(case: &Case, domain: &[Span], window: &[Span]) -> Figure {
    let margin = 0.015 * window.iter().copied().map(length).fold(0.0, f64::max);
    let window: Vec<_> = window.iter().map(|&span| padded(span, margin)).collect();
    let part: &Vec<_> =
        &window.iter().zip(domain).map(|(a, b)| [a[0].max(b[0]), a[1].min(b[1])]).collect();
    let Layout { size, panels, bar } = Layout::new(&window, WIDTH);
    let cuts: Vec<_> =
        panels.par_iter().map(|(axes, panel)| gas::Cut::new(case, part, *axes, panel)).collect();
    let (shown, scale) = gas::scale(&cuts);
    let view = |(cut, &(axes, ref panel)): (&gas::Cut, &([usize; 2], _))| {
        let remark = (part.len() == 3)
            .then(|| format!("gas at {} = {}", AXES[3 - axes[0] - axes[1]], figure(cut.offset)));
        let mut marks = cut.marks(shown, &scale);
        marks.extend(solids::mark(case, axes, panel));
        marks.extend(furniture::edges(case, &axes, panel));
        marks.extend(furniture::names(case, panel, |at| axes.map(|axis| at[axis])));
        marks.extend(panel.frame_of_plane(axes, &remark.unwrap_or_default()));
        marks
    };
    let mut marks: Vec<_> = cuts.par_iter().zip(&panels).flat_map_iter(view).collect();
    if let Some(state) = case.initial().uniform().filter(|_| case.charges().is_empty()) {
        let values =
            Shown::ON_A_PLANE.map(|of| format!("{} {}", of.title(), figure(of.of(&state))));
        let text = format!("{} everywhere", values.join(", ").to_lowercase());
        marks.push(Mark::label([size[0] / 2.0, bar.top], Anchor::Middle, text));
    } else {
        marks.extend(scale.bar(bar, shown.title()));
    }
    Figure { size, marks }
}

fn profile(case: &Case, domain: Span, shown: Shown) -> Figure {
    const POINTS: u16 = 2000;
    let size = [WIDTH, 220.0];
    let points = (0..POINTS).map(|index| {
        let x = domain[0] + length(domain) * (f64::from(index) + 0.5) / f64::from(POINTS);
        [x, shown.of(&case.roughly_at_start([x, 0.0, 0.0].into()).state)]
    });
    let points: Vec<_> = points.collect();
    let values = span_of(points.iter().map(|point| point[1])).unwrap_or_default();
    let panel = chart::panel(size, padded(domain, 0.01 * length(domain)), values);
    let bodies = case.bodies().iter().map(|entry| entry.body.bounds().map(|corner| corner.x));
    // Probes stand off the middle, where the line of a uniform value runs.
    let level = panel.window[1][0] + 0.25 * length(panel.window[1]);
    let mut marks = chart::backdrop(&panel, shown.title(), "x");
    marks.push(chart::curve(&panel, &points, SERIES[0]));
    marks.extend(chart::stripes(&panel, bodies, BODY));
    marks.extend(furniture::edges(case, &[0], &panel));
    marks.extend(furniture::names(case, &panel, |at| [at.x, level]));
    Figure { size, marks }
}
