//! `cargo xtask bench`: speed and memory on this machine, as ratios within one run.

mod peer;
mod rows;
mod timing;

use std::path::PathBuf;

use anyhow::Result;
use clap::ValueEnum;

use self::peer::Peer;
use self::timing::Stopwatch;
use crate::{Phield, repository};

/// What to measure. Leave the machine alone meanwhile.
#[derive(clap::Args)]
pub struct Args {
    /// The groups of rows [default: all, which takes about 45 minutes]
    groups: Vec<Group>,
    /// A binary of ArtraCFD, the authors' solver, to time on the same cases
    #[arg(long, value_name = "BINARY")]
    peer: Option<PathBuf>,
    /// The last release of phield, to time on the same cases
    #[arg(long, value_name = "BINARY")]
    released: Option<PathBuf>,
    /// A phield built with `--features mpi`, to time two ranks against two threads
    #[arg(long, value_name = "BINARY")]
    mpi: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Group {
    /// The dense cases: threads, precision, size and viscosity
    Dense,
    /// Two gases beside one
    Gases,
    /// Many discs, and a fine mesh
    Bodies,
    /// Cut cells beside ghost cells
    Walls,
    /// The wedge on its full grid
    Wedge,
    /// The sphere on its full grid
    Sphere,
}

struct Bench {
    ours: Stopwatch,
    peer: Option<Peer>,
    released: Option<Stopwatch>,
    mpi: Option<Phield>,
}

/// Prints the table, a row at a time. A missed target is shown, and is no error.
pub fn run(args: &Args) -> Result<()> {
    let folder = repository().join("target/bench");
    std::fs::create_dir_all(&folder)?;
    let bench = Bench {
        ours: Stopwatch { phield: Phield::locate()?, folder: folder.clone() },
        peer: args
            .peer
            .as_ref()
            .map(|binary| Peer::new(binary, folder.join("peer")))
            .transpose()?,
        released: (args.released.as_ref().map(Phield::at).transpose()?)
            .map(|phield| Stopwatch { phield, folder: folder.join("released") }),
        mpi: args.mpi.as_ref().map(Phield::at).transpose()?,
    };
    println!(
        "{}\n\n| Work | Measured | Figure | Target | |\n| --- | --- | --- | --- | --- |",
        machine()
    );
    for group in Group::value_variants()
        .iter()
        .filter(|group| args.groups.is_empty() || args.groups.contains(group))
    {
        match group {
            Group::Dense => bench.dense(),
            Group::Gases => bench.gases(),
            Group::Bodies => bench.bodies(),
            Group::Walls => bench.walls(),
            Group::Wedge => bench.wedge(),
            Group::Sphere => bench.sphere(),
        }?;
    }
    Ok(())
}

fn machine() -> String {
    let info = std::fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model = info.lines().find_map(|line| line.strip_prefix("model name")?.split_once(": "));
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    format!("{}, {cores} cores", model.map_or(std::env::consts::ARCH, |(_, name)| name))
}

#[derive(Clone, Copy)]
enum Target {
    AtLeast(f64),
    AtMost(f64),
    None,
}

fn print_row(work: &str, measured: &str, figure: f64, unit: &str, target: Target) {
    let (target, met) = match target {
        Target::AtLeast(least) => (format!("≥ {least}{unit}"), Some(figure >= least)),
        Target::AtMost(most) => (format!("≤ {most}{unit}"), Some(figure <= most)),
        Target::None => (String::new(), None),
    };
    let verdict = met.map_or("", |met| if met { "met" } else { "**missed**" });
    let decimals = if figure < 10.0 { 2 } else { 1 };
    println!("| {work} | {measured} | {figure:.decimals$}{unit} | {target} | {verdict} |");
}
