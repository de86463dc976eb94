//! `cargo xtask paraview`: the frames of real runs, opened in ParaView itself.

use std::env;
use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::{Phield, repository};

/// The arguments of the task.
#[derive(clap::Args)]
pub struct Args {
    /// Where the runs and the screenshots go [default: target/paraview]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,

    /// ParaView's Python interpreter
    #[arg(long, value_name = "PATH", default_value = "pvpython")]
    pvpython: PathBuf,
}

/// Has ParaView run `check.py`, on a virtual screen if there is no real one.
pub fn run(args: &Args) -> Result<()> {
    let phield = Phield::locate()?;
    let out = args.out.clone().unwrap_or_else(|| repository().join("target/paraview"));
    let mut command = Command::new(&args.pvpython);
    if cfg!(target_os = "linux") && env::var_os("DISPLAY").is_none() {
        command = Command::new("xvfb-run");
        // ParaView connects several times, and would be refused while the server resets.
        command.args(["--auto-servernum", "--server-args=-screen 0 1280x1024x24 -noreset"]);
        command.arg(&args.pvpython);
    }
    command.arg(repository().join("xtask/src/paraview/check.py")).arg(phield.path()).arg(&out);
    let status = command.env("PYTHONDONTWRITEBYTECODE", "1").status().with_context(|| {
        let program = command.get_program().display();
        format!("cannot start {program}; on Debian, install python3-paraview and xvfb")
    })?;
    ensure!(status.success(), "the check in ParaView ended with {status}");
    println!("The screenshots are in {}", out.display());
    Ok(())
}
