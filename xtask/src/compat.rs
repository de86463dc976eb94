//! `cargo xtask compat`: whether code written for the released libraries still compiles.

use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::repository;

/// The commit of the last release.
const RELEASE: &str = "5d1d35b";

/// Released types that are now re-exported from `gas-model`. cargo-semver-checks cannot follow them
/// there and takes them for removed, so the test `released_names` of `fsi-driver` checks them.
const MOVED: [&str; 9] = [
    "struct fsi_case::Gas",
    "struct fsi_case::State",
    "enum fsi_case::Scheme",
    "enum fsi_case::Viscosity",
    "struct gas_flow::Gas",
    "struct gas_flow::GasState",
    "enum gas_flow::Edge",
    "enum gas_flow::Scheme",
    "enum gas_flow::Viscosity",
];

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
    for library in &libraries {
        check(library, args)?;
    }
    println!("All {} libraries are compatible with the release {RELEASE}", libraries.len());
    Ok(())
}

fn check(library: &str, args: &Args) -> Result<()> {
    let mut command = semver_checks();
    // Left to the version numbers, 0.1 to 0.2 would be allowed to break anything.
    command.args(["--baseline-rev", RELEASE, "--release-type", "minor", "--package", library]);
    command.args(["--color", "never"]);
    command.arg(if args.mpi { "--all-features" } else { "--default-features" });
    let output = command.output().context("cannot start cargo")?;
    let [findings, log] =
        [&output.stdout, &output.stderr].map(|text| String::from_utf8_lossy(text));
    ensure!(
        output.status.success() || only_moved(&findings),
        "{findings}{log}\nthe comparison of {library} with the release {RELEASE} ended with {}",
        output.status
    );
    println!("{library} is compatible");
    Ok(())
}

/// Whether the tool found something, and nothing but the loss of [`MOVED`] types.
fn only_moved(findings: &str) -> bool {
    let lists = findings.split("Failed in:\n").skip(1);
    let mut items =
        lists.flat_map(|list| list.lines().take_while(|line| !line.is_empty())).peekable();
    let is_moved = |line: &str| {
        line.trim()
            .split_once(", previously in file")
            .is_some_and(|(item, _)| MOVED.contains(&item))
    };
    items.peek().is_some() && items.all(is_moved)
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
    fn nothing_but_a_moved_type_is_excused() {
        let lost = |item: &str| format!("Failed in:\n  {item}, previously in file lib.rs:1\n\n");
        assert!(only_moved(&lost("struct gas_flow::Gas")));
        assert!(!only_moved(&(lost("struct gas_flow::Gas") + &lost("struct gas_flow::GasView"))));
        assert!(!only_moved("error: the crate does not build"));
    }

    #[test]
    fn a_missing_commit_is_named() {
        let error = libraries_at("0000000").unwrap_err().to_string();
        assert!(error.contains("commit 0000000 is missing"), "{error}");
    }
}
