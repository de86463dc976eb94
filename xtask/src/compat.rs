//! `cargo xtask compat`: whether code written for the released libraries still compiles.

use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::repository;

/// The commit of the last release.
const RELEASE: &str = "5d1d35b";

/// The arguments of the task.
#[derive(clap::Args)]
pub struct Args {
    /// Also check the items behind the feature `mpi`, which needs an MPI library and libclang
    #[arg(long)]
    mpi: bool,
}

/// Has cargo-semver-checks compare each library with its released self.
pub fn run(args: &Args) -> Result<()> {
    let libraries = libraries_at(RELEASE)?;
    ensure!(
        semver_checks().arg("--version").output().is_ok_and(|output| output.status.success()),
        "cargo-semver-checks is missing; get it with `cargo install --locked cargo-semver-checks`"
    );
    let mut command = semver_checks();
    // Left to the version numbers, 0.1 to 0.2 would be allowed to break anything.
    command.args(["--baseline-rev", RELEASE, "--release-type", "minor"]);
    command.arg(if args.mpi { "--all-features" } else { "--default-features" });
    command.args(libraries.iter().flat_map(|name| ["--package", name]));
    let status = command.status().context("cannot start cargo")?;
    ensure!(status.success(), "the comparison with the release {RELEASE} ended with {status}");
    println!("All {} libraries are compatible with the release {RELEASE}", libraries.len());
    Ok(())
}

fn semver_checks() -> Command {
    let mut command = Command::new(env!("CARGO"));
    command.arg("semver-checks").current_dir(repository());
    command
}

/// The library crates of `commit`. A later one has nothing to be compared with.
fn libraries_at(commit: &str) -> Result<Vec<String>> {
    let listing = Command::new("git")
        .args(["ls-tree", "-r", "--name-only", commit, "crates"])
        .current_dir(repository())
        .output()
        .context("cannot start git")?;
    ensure!(
        listing.status.success(),
        "the released commit {commit} is missing; in a shallow clone, run `git fetch --unshallow`\n{}",
        String::from_utf8_lossy(&listing.stderr).trim_end()
    );
    let paths = String::from_utf8_lossy(&listing.stdout);
    let names =
        paths.lines().filter_map(|path| path.strip_prefix("crates/")?.strip_suffix("/src/lib.rs"));
    Ok(names.map(String::from).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_missing_commit_is_named() {
        let error = libraries_at("0000000").unwrap_err().to_string();
        assert!(error.contains("commit 0000000 is missing"), "{error}");
    }
}
