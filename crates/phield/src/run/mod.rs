//! `phield run`: a case into its output folder.

mod launch;
mod progress;
mod signals;

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::time::Instant;

use clap::{ValueHint, value_parser};
use fsi_driver::run::{self, ErrorKind, Existing, Options, Run, RunError, Summary};

use self::launch::Job;
use self::progress::{Progress, duration};
use self::signals::Signals;
use crate::case_args::{CaseArgs, show_warnings};
use crate::check::figure;
use crate::failure::{Failure, Status};
use crate::terminal;

const EXAMPLES: &str = "\
Examples:
  phield run wedge.ron                           Run into out/wedge
  phield run wedge.ron --coarsen 4 --out quick   Take a quick look
  phield run wedge.ron --resume --end-time 0.5   Go on, and further than before

Ctrl-C ends a run with a checkpoint, and --resume goes on from there.";

const MOST_THREADS: i64 = 4096;
/// As much as a main thread has.
const STACK_BYTES: usize = 8 << 20;

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    case: CaseArgs,

    /// The output folder [default: out/<the case file's stem>]
    #[arg(long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    out: Option<PathBuf>,

    /// The threads of each process [default: one for each core]
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(1..=MOST_THREADS))]
    threads: Option<u16>,

    /// Stop, with a checkpoint, once N steps have been taken since time 0
    #[arg(long, value_name = "N")]
    max_steps: Option<u64>,

    /// Go on from the folder's last checkpoint
    #[arg(long, conflicts_with = "overwrite")]
    resume: bool,

    /// Replace earlier results in the folder
    #[arg(long)]
    overwrite: bool,

    /// Show only warnings and errors
    #[arg(long, short)]
    quiet: bool,
}

impl Args {
    fn folder(&self) -> PathBuf {
        let stem = self.case.path.file_stem().map(Path::new);
        // The stems of `..ron` and `...ron` would name `out` itself and the folder above it.
        let stem = stem.and_then(Path::file_name).unwrap_or("case".as_ref());
        self.out.clone().unwrap_or_else(|| Path::new("out").join(stem))
    }

    fn existing(&self) -> Existing {
        match (self.resume, self.overwrite) {
            (true, _) => Existing::Resume,
            (_, true) => Existing::Overwrite,
            _ => Existing::Refuse,
        }
    }
}

pub fn run(args: &Args) -> Result<(), Failure> {
    Job::launch(|job| run_in(job, args))
}

fn run_in(job: &Job, args: &Args) -> Result<(), Failure> {
    let began = Instant::now();
    let signals = Signals::watch()
        .map_err(|error| Failure::system(format!("cannot watch for signals: {error}")));
    let signals = job.agree(signals)?;
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(args.threads.map_or_else(|| job.default_threads(), usize::from))
        .stack_size(STACK_BYTES)
        .build_global()
        .map_err(|error| Failure::system(format!("cannot start the threads: {error}")));
    job.agree(pool)?;
    // From within the pool, no step has to wake a thread and wait for it.
    rayon::scope(|_| run_on(args, job, &signals, began))
}

fn run_on(args: &Args, job: &Job, signals: &Signals, began: Instant) -> Result<(), Failure> {
    let (leads, folder) = (job.ranks.rank() == 0, args.folder());
    let case = job.agree(args.case.load(job.ranks.count()))?;
    job.agree(case.check_memory(job.ranks.count(), job.ranks_here).map_err(Failure::from))?;
    if leads {
        show_warnings(&case);
    }
    let options = Options::new(&folder)
        .existing(args.existing())
        .max_steps(args.max_steps)
        .ranks(job.ranks.clone())
        .timed_from(began);
    signals.defer();
    let run = Run::open(&case, &options)?;
    if leads {
        run.warnings().iter().for_each(|warning| terminal::tell(terminal::as_warning(warning)));
    }
    let shown = case.warnings().len() + run.warnings().len();

    let talks = leads && !args.quiet;
    let mut progress = talks.then(|| Progress::start(&case, run.simulation(), args));
    let outcome = run.finish_with(|simulation| {
        if let Some(progress) = &mut progress {
            progress.show(simulation);
        }
        if signals.have_come() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    });
    drop(progress);
    if leads {
        let found = outcome.iter().flat_map(|summary| summary.warnings.iter().skip(shown));
        found.for_each(|warning| terminal::tell(terminal::as_warning(warning)));
        crate::report::after_run(&folder);
    }
    conclude(&outcome?, &folder, talks)
}

fn conclude(summary: &Summary, folder: &Path, talks: bool) -> Result<(), Failure> {
    let (time, spent) = (figure(summary.time), duration(summary.wall_seconds));
    let place = format!("t = {time} after {} steps and {spent}", summary.steps);
    let folder = folder.display();
    let message = match summary.status {
        run::Status::Interrupted => {
            let message = format!("Interrupted at {place}; --resume goes on in {folder}");
            return Err(Failure::new(Status::Interrupted, message));
        }
        run::Status::Stopped => format!("Stopped at {place}; --resume goes on in {folder}"),
        _ => format!("Done at {place}; the results are in {folder}"),
    };
    if talks {
        terminal::tell(message);
    }
    Ok(())
}

impl From<RunError> for Failure {
    fn from(error: RunError) -> Self {
        let (status, help) = match error.kind() {
            ErrorKind::Breakdown => (Status::Breakdown, None),
            ErrorKind::Case | ErrorKind::Format => (Status::BadInput, None),
            ErrorKind::Busy => (Status::BadInput, Some("choose another folder with --out")),
            ErrorKind::Exists => (
                Status::BadInput,
                Some("go on with --resume, replace them with --overwrite, or choose another --out"),
            ),
            ErrorKind::Changed | ErrorKind::Unreadable => {
                (Status::BadInput, Some("start again with --overwrite, or in another --out"))
            }
            _ => (Status::System, None),
        };
        Self::new(status, help.map_or(error.to_string(), |help| format!("{error}\nhelp: {help}")))
    }
}
