//! `phield report`: the page and the pictures of a run, drawn from its output folder alone.

mod conservation;
mod export;
mod film;
mod history;
mod maps;
mod page;
mod paths;
mod player;
mod plots;
mod profiles;
mod quantity;
mod resample;
mod section;
mod sections;
mod spread;
mod view;

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::ValueHint;
use fsi_driver::run::Summary;

use self::export::Export;
use crate::failure::Failure;
use crate::picture::{file, length};
use crate::terminal;

const FILE: &str = "report.html";

const EXAMPLES: &str = "\
Examples:
  phield report out/wedge                          Redraw out/wedge/report.html
  phield report out/wedge --animation wedge.gif    Also save the frames as an animation
  phield report out/wedge --picture p.png --field pressure --time 0.06";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The output folder of a run, finished or not
    #[arg(value_name = "DIR", value_hint = ValueHint::DirPath)]
    folder: PathBuf,

    #[command(flatten)]
    export: Export,
}

pub fn run(args: &Args) -> Result<(), Failure> {
    let summary = read_summary(&args.folder).map_err(|cause| {
        Failure::bad_input(format!(
            "{cause}\nhelp: name the output folder of a run, as in out/wedge"
        ))
    })?;
    args.export.save(&args.folder, &summary)?;
    match write(&args.folder, &summary) {
        Ok(path) => terminal::print(format_args!("{}\n", path.display())),
        // What was asked for is saved, and the run's folder may well be read-only.
        Err(cause) if args.export.is_wanted() => {
            terminal::tell(terminal::as_warning(format!("the report was not redrawn: {cause}")));
            Ok(())
        }
        Err(cause) => Err(Failure::system(cause)),
    }
}

/// Draws the report of a run that has just ended. The results stand without it, so a failure is
/// only a warning.
pub fn after_run(folder: &Path) {
    if let Err(cause) = read_summary(folder).and_then(|summary| write(folder, &summary)) {
        terminal::tell(terminal::as_warning(format!("there is no report: {cause}")));
    }
}

fn read_summary(folder: &Path) -> Result<Summary, String> {
    let summary = Summary::read(folder).map_err(|error| error.to_string())?;
    let has_domain = (1..=3).contains(&summary.bounds.len())
        && summary.bounds.iter().all(|&span| length(span) > 0.0 && length(span).is_finite());
    let refusal = || format!("the summary.json in {} describes no domain", folder.display());
    has_domain.then_some(summary).ok_or_else(refusal)
}

fn write(folder: &Path, summary: &Summary) -> Result<PathBuf, String> {
    let (path, parts) = (folder.join(FILE), page::compose(folder, summary));
    file::save(&path, |file| parts.iter().try_for_each(|part| file.write_all(part.as_bytes())))?;
    Ok(path)
}
