//! `phield mesh`: what an STL file holds, and which points are inside it.

mod description;
mod points;
mod totals;

use std::path::{Path, PathBuf};

use clap::ValueHint;
use pip_mesh::{Mesh, MeshError, Surface, stl};
use rayon::prelude::*;

use crate::failure::Failure;
use crate::terminal;
use description::Description;

const EXAMPLES: &str = "\
Examples:
  phield mesh wing.stl
  phield mesh wing.stl --json
  phield mesh wing.stl --points probes.csv > inside.csv";

/// Points are answered and printed this many at a time.
const BATCH: usize = 1 << 16;

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The mesh, as binary or text STL
    #[arg(value_name = "FILE.stl", value_hint = ValueHint::FilePath)]
    path: PathBuf,

    /// Describe the mesh as JSON
    #[arg(long, conflicts_with = "points")]
    json: bool,

    /// For each x,y,z row of this file, print `inside` (0 or 1) and `distance` (negative inside)
    #[arg(long, value_name = "P.csv", value_hint = ValueHint::FilePath)]
    points: Option<PathBuf>,

    /// Answer for a mesh with holes too, by its winding number
    #[arg(long, requires = "points")]
    allow_open: bool,
}

/// A repaired file.
enum Shape {
    Solid(Box<Mesh>),
    Open(Box<Surface>),
}

pub fn run(args: &Args) -> Result<(), Failure> {
    let refuse = |cause: MeshError| Failure::bad_input(stl::Error::new(&args.path, cause));
    let file = stl::read(&args.path).map_err(Failure::bad_input)?;
    let surface = Surface::from_triangles(file.facets).map_err(refuse)?;
    let shape = if surface.open_edges().is_empty() {
        Shape::Solid(Box::new(surface.try_into().map_err(refuse)?))
    } else {
        Shape::Open(Box::new(surface))
    };

    match (&args.points, shape) {
        (Some(points), Shape::Solid(mesh)) => answer(points, |point| mesh.signed_distance(point)),
        (Some(points), Shape::Open(surface)) if args.allow_open => {
            answer(points, |point| surface.signed_distance(point))
        }
        (Some(_), Shape::Open(surface)) => {
            let (edges, [from, to]) = (surface.open_edges().len(), surface.open_edges()[0]);
            let error = stl::Error::new(&args.path, MeshError::Open { edges, from, to });
            Err(Failure::bad_input(format!(
                "{error}\nClose it, or add --allow-open for a best guess."
            )))
        }
        (None, shape) => {
            let description = Description::new(&shape, file.format, file.notes);
            if args.json {
                let json = serde_json::to_string_pretty(&description).map_err(Failure::system)?;
                terminal::print(json + "\n")
            } else {
                terminal::print(format_args!("{}\n{description}", args.path.display()))
            }
        }
    }
}

fn answer(list: &Path, signed_distance: impl Fn([f64; 3]) -> f64 + Sync) -> Result<(), Failure> {
    let points::List { points, doubts } = points::read(list)
        .map_err(|cause| Failure::bad_input(format!("{}: {cause}", list.display())))?;
    for doubt in doubts {
        terminal::tell(terminal::as_warning(format!("{}: {doubt}", list.display())));
    }
    let row = |&point| {
        let distance = signed_distance(point);
        format!("{},{distance:?}\n", u8::from(distance <= 0.0))
    };
    terminal::print("inside,distance\n")?;
    points
        .chunks(BATCH)
        .try_for_each(|batch| terminal::print(batch.par_iter().map(row).collect::<String>()))
}
