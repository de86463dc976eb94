//! Building, finding and running the `phield` command.

use std::env;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use serde::Deserialize;

/// Names a binary to use in place of the release build.
const OVERRIDE: &str = "PHIELD_BIN";

/// The root of the repository.
pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask lies inside the repository")
}

/// A `phield` binary.
#[derive(Clone, Debug)]
pub struct Phield(PathBuf);

impl Phield {
    /// The binary that `PHIELD_BIN` names, or else a fresh release build.
    pub fn locate() -> Result<Self> {
        env::var_os(OVERRIDE).map_or_else(Self::build, |path| Self::at(path).context(OVERRIDE))
    }

    /// The binary at `path`.
    pub fn at(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        ensure!(path.is_file(), "there is no binary at {}", path.display());
        Ok(Self(std::path::absolute(path)?))
    }

    fn build() -> Result<Self> {
        #[derive(Deserialize)]
        struct Artifact {
            executable: PathBuf,
        }

        let output = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()))
            .args(["build", "--release", "--package", "phield"])
            .arg("--message-format=json-render-diagnostics")
            .current_dir(repository())
            .stderr(Stdio::inherit())
            .output()
            .context("cannot start cargo")?;
        ensure!(output.status.success(), "phield did not build");
        let messages = String::from_utf8_lossy(&output.stdout);
        let artifact = messages.lines().find_map(|line| serde_json::from_str(line).ok());
        let Artifact { executable } = artifact.context("cargo named no executable")?;
        Ok(Self(executable))
    }

    /// The binary's absolute path.
    pub fn path(&self) -> &Path {
        &self.0
    }

    /// The command with no arguments, not yet started.
    pub fn command(&self) -> Command {
        Command::new(&self.0)
    }

    /// Runs the command to its end, with its messages on our standard error. Failure is an error.
    pub fn run(&self, arguments: impl IntoIterator<Item = impl AsRef<OsStr>>) -> Result<()> {
        let mut command = self.command();
        let status = command.args(arguments).status();
        let status = status.with_context(|| format!("cannot start {}", self.0.display()))?;
        ensure!(status.success(), "{command:?} ended with {status}");
        Ok(())
    }
}
