//! The `phield` command.

mod case_args;
mod check;
mod failure;
mod init;
mod mesh;
mod picture;
mod report;
mod run;
mod sketch;
mod terminal;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::failure::Failure;

const AFTER_HELP: &str = "\
Examples:
  phield init wedge                 Write an example case into this folder
  phield check wedge.ron            Look for mistakes, and say what the run will take
  phield run wedge.ron              Run it, into out/wedge
  phield run wedge.ron --coarsen 2 --set bodies.wedge.density=7800 --out out/steel

Exit status:
  0 done, 1 system failure (disk, memory), 2 bad input, 3 the solution broke down, 130 interrupted";

/// Compressible flow around many moving, colliding rigid bodies.
#[derive(Parser)]
#[command(version, after_help = AFTER_HELP, arg_required_else_help = true)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Run a case
    Run(run::Args),
    /// Check a case without running it
    Check(check::Args),
    /// List the built-in examples, or write one into the current folder
    Init(init::Args),
    /// Describe an STL file and its repairs, or say which points are inside it
    Mesh(mesh::Args),
    /// Redraw a run's report.html, or save its frames as a picture or an animation
    Report(report::Args),
    /// Print the completion script for a shell
    #[command(after_help = "Example:\n  source <(phield completions bash)")]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

fn main() -> ExitCode {
    let outcome = match Cli::parse().command {
        Command::Run(args) => run::run(&args),
        Command::Check(args) => check::run(&args),
        Command::Init(args) => init::run(&args),
        Command::Mesh(args) => mesh::run(&args),
        Command::Report(args) => report::run(&args),
        Command::Completions { shell } => completions(shell),
    };
    outcome.map_or_else(Failure::report, |()| ExitCode::SUCCESS)
}

fn completions(shell: clap_complete::Shell) -> Result<(), Failure> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "phield", &mut script);
    terminal::print(String::from_utf8_lossy(&script))
}
