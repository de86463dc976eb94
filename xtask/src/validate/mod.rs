//! `cargo xtask validate`: runs the cases, measures their output and judges the results.

mod experiments;
mod lab;
mod measure;
mod output;
mod plot;
mod published;
mod record;
mod sphere_stl;
mod table;

use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::ValueEnum;

pub use self::experiments::Experiment;
use self::lab::Method;
pub use self::lab::{Lab, Tier};
pub use self::record::Findings;
use self::record::Series;
pub use self::sphere_stl::write_sphere_stl;
use crate::{Phield, repository};

/// The options of `cargo xtask validate`.
#[derive(clap::Args)]
pub struct Args {
    /// The experiments to run [default: all]
    #[arg(value_name = "CASE")]
    cases: Vec<Experiment>,

    /// Use the paper's spacing and the tight tolerances; about an hour on two cores
    #[arg(long)]
    full: bool,

    /// Solve the gas by the paper's own method, `scheme: Shocks`, in place of each case's default
    #[arg(long)]
    paper_method: bool,

    /// Give every case `walls: GhostCell`, under its default scheme
    #[arg(long, conflicts_with_all = ["paper_method", "publish"])]
    ghost_cells: bool,

    /// Keep runs that another build of phield made, in place of running them again
    #[arg(long)]
    reuse: bool,

    /// Put the tables and plots into the manual
    #[arg(long)]
    publish: bool,

    /// Where runs, tables and plots go [default: out/validate]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

/// Runs the chosen experiments, and fails if any misses a tolerance or cannot be measured.
pub fn run(args: &Args) -> Result<()> {
    let tier = if args.full { Tier::Full } else { Tier::Coarse };
    let out = args.out.clone().unwrap_or_else(|| repository().join("out/validate"));
    let method = match (args.paper_method, args.ghost_cells) {
        (true, _) => Method::Paper,
        (_, true) => Method::GhostCells,
        _ => Method::Usual,
    };
    let series = Series { tier, method };
    let folder = out.join(series.name());
    let lab = Lab::new(Phield::locate()?, tier, &folder)?.reusing_other_builds(args.reuse);
    let mut lab = lab.by(method);
    let all = Experiment::value_variants().iter();
    let all: Vec<_> =
        all.copied().filter(|&it| method == Method::Usual || it.takes_any_method()).collect();
    let chosen = if args.cases.is_empty() { &all } else { &args.cases };

    let mut misses = Vec::new();
    for &experiment in chosen {
        let findings = match experiment.conduct(&mut lab) {
            Ok(findings) => findings,
            Err(error) => {
                eprintln!("error: {experiment}: {error:#}");
                misses.push(format!("{experiment}: {error:#}"));
                continue;
            }
        };
        println!("## {experiment}\n\n{findings}");
        findings.save(&folder, experiment)?;
        findings.compare_with_snapshot(series, experiment);
        if args.publish {
            findings.publish(series, experiment)?;
        }
        misses.extend(findings.misses().iter().map(|miss| format!("{experiment}: {miss}")));
    }
    println!("The runs, tables and plots are in {}.", folder.display());
    ensure!(misses.is_empty(), "validation failed:\n  {}", misses.join("\n  "));
    println!("Every quantity is within its tolerance.");
    Ok(())
}
