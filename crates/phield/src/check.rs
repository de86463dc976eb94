//! `phield check`: what a run would take, without running it.

use std::num::NonZeroUsize;

use fsi_case::{Bytes, Case, Group};

use crate::case_args::{CaseArgs, show_warnings};
use crate::failure::Failure;
use crate::{sketch, terminal};

const EXAMPLES: &str = "\
Examples:
  phield check wedge.ron
  phield check wedge.ron --coarsen 0.25 --ranks 8";

/// Further entries of `bodies` are only counted.
const MOST_GROUPS_LISTED: usize = 40;

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    case: CaseArgs,

    /// Estimate the memory of each process in a run on N of them
    #[arg(long, value_name = "N", default_value = "1")]
    ranks: NonZeroUsize,

    #[command(flatten)]
    sketch: sketch::Args,
}

pub fn run(args: &Args) -> Result<(), Failure> {
    let case = args.case.load(args.ranks.get())?;
    let step = case.survey()?;
    terminal::print(summary(&case, step, args.ranks.get()))?;
    show_warnings(&case);
    args.sketch.save(&case, &args.case.path)
}

fn summary(case: &Case, step: f64, ranks: usize) -> String {
    let grid = case.grid();
    let cells: Vec<_> = grid.axes().iter().map(|axis| axis.cells().to_string()).collect();
    let total = if cells.len() > 1 { format!(" = {}", grid.block().len()) } else { String::new() };
    let finest =
        if grid.axes().iter().all(|axis| axis.is_uniform()) { "" } else { " at the finest" };
    let spacings: Vec<_> = grid.axes().iter().map(|axis| figure(axis.min_width())).collect();
    let each = if ranks > 1 { format!(" on each of {ranks} ranks") } else { String::new() };
    let free = Bytes::available().map(|free| format!(", of {free} available")).unwrap_or_default();
    let steps = (case.end_time() / step).ceil();
    let steps = if steps < 1e9 { steps.to_string() } else { figure(steps) };
    let (step, end) = (figure(step), figure(case.end_time()));

    let mut lines = vec![
        case.title().to_owned(),
        format!("  nodes      {}{total}", cells.join(" × ")),
        format!("  spacing    {}{finest}", spacings.join(" × ")),
        format!("  memory     {}{each}{free}", case.memory(ranks)),
        format!("  scheme     {:?}", case.numerics().scheme),
        format!("  walls      {:?}", case.numerics().walls),
        format!("  time step  {step} at the start, so about {steps} steps to t = {end}"),
        format!("  bodies     {}", case.bodies().len()),
    ];
    if case.gases().len() > 0 {
        let names = Vec::from_iter(case.gases().map(|(name, _)| name));
        lines.insert(3, format!("  gases      {}, beside the ambient one", names.join(", ")));
    }
    if let Some(symmetry) = grid.symmetry() {
        lines.insert(3, format!("  symmetry   {symmetry:?}"));
    }
    let (listed, unlisted) = case.groups().split_at(case.groups().len().min(MOST_GROUPS_LISTED));
    lines.extend(listed.iter().map(|group| describe(case, group)));
    if let Some(fewest) = unlisted.iter().map(|group| group.nodes_across).reduce(f64::min) {
        lines.push(format!("    {} more: {fewest:.1} nodes across or more", unlisted.len()));
    }
    lines.join("\n") + "\n"
}

fn describe(case: &Case, group: &Group) -> String {
    let body = &case.bodies()[group.bodies.start].body;
    let mut parts =
        vec![format!("{:.1} nodes across", group.nodes_across), format!("{:?}", body.motion())];
    if body.motion().is_dynamic() {
        parts.push(format!("mass {}", figure(body.mass())));
    }
    if group.bodies.len() > 1 {
        parts.push(format!("{} copies", group.bodies.len()));
    }
    format!("    {}: {}", group.name, parts.join(", "))
}

/// `number` to four digits, with an exponent only if it is very large or small.
pub fn figure(number: f64) -> String {
    let near: f64 = format!("{number:.3e}").parse().unwrap_or(number);
    if near == 0.0 || (1e-3..1e6).contains(&near.abs()) {
        near.to_string()
    } else {
        format!("{near:e}")
    }
}
