//! Running cases, and keeping the runs that are already there.

use std::ffi::OsStr;
use std::fs;
use std::hash::{DefaultHasher, Hasher};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};

use super::output::{Output, Summary};
use crate::{Phield, repository};

/// How fine the grids are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tier {
    /// Coarser than the paper's, with tolerances widened to match.
    Coarse,
    /// The paper's spacing at the bodies.
    Full,
}

impl Tier {
    pub(super) fn name(self) -> &'static str {
        self.pick("coarse", "full")
    }

    pub(super) fn pick<T>(self, coarse: T, full: T) -> T {
        match self {
            Self::Coarse => coarse,
            Self::Full => full,
        }
    }
}

/// How the cases are solved.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Method {
    /// As they are written.
    Usual,
    /// By `scheme: Shocks`.
    Paper,
    /// With `walls: GhostCell`.
    GhostCells,
}

/// A file of `cases/`, and how it is changed for one run.
#[derive(Clone)]
pub(super) struct Plan {
    case: PathBuf,
    /// Other files that the case reads.
    inputs: Vec<PathBuf>,
    arguments: Vec<String>,
}

impl Plan {
    /// The case with `coarsening` times its spacing, and no frames.
    pub fn new(case: &str, coarsening: f64) -> Self {
        let case = repository().join(format!("cases/{case}.ron"));
        let arguments = vec![format!("--coarsen={coarsening}")];
        Self { case, inputs: Vec::new(), arguments }.set("output.frames", 0)
    }

    /// Changes one value of the case. Of two changes to the same value, the later holds.
    pub fn set(mut self, path: &str, value: impl std::fmt::Display) -> Self {
        self.arguments.push(format!("--set={path}={value}"));
        self
    }

    /// Asks for frames of `fields` at the ends of `intervals` equal intervals.
    pub fn frames(self, intervals: usize, fields: &str) -> Self {
        self.set("output.frames", intervals).set("output.fields", format!("[{fields}]"))
    }

    pub fn reading(mut self, input: PathBuf) -> Self {
        self.inputs.push(input);
        self
    }
}

/// What a run was made from.
#[derive(PartialEq, Serialize, Deserialize)]
struct Stamp {
    arguments: Vec<String>,
    inputs: u64,
    build: u64,
}

impl Stamp {
    const FILE: &str = "validate.json";

    fn read(folder: &Path) -> Option<Self> {
        serde_json::from_slice(&fs::read(folder.join(Self::FILE)).ok()?).ok()
    }

    /// Empties `folder` and stamps it. Files that were never stamped are not ours to remove.
    fn claim(&self, folder: &Path) -> Result<()> {
        if folder.join(Self::FILE).exists() {
            fs::remove_dir_all(folder)?;
        }
        fs::create_dir_all(folder)?;
        ensure!(fs::read_dir(folder)?.next().is_none(), "it holds files from elsewhere");
        Ok(fs::write(folder.join(Self::FILE), serde_json::to_vec_pretty(self)?)?)
    }

    fn vouches_for(&self, wanted: &Self, any_build: bool) -> bool {
        (&self.arguments, self.inputs) == (&wanted.arguments, wanted.inputs)
            && (any_build || self.build == wanted.build)
    }
}

fn digest(files: impl IntoIterator<Item = impl AsRef<Path>>) -> Result<u64> {
    let mut hasher = DefaultHasher::new();
    for file in files {
        let file = file.as_ref();
        hasher.write(&fs::read(file).with_context(|| format!("cannot read {}", file.display()))?);
    }
    Ok(hasher.finish())
}

/// A binary, and a folder with a subfolder for each of its runs.
pub struct Lab {
    phield: Phield,
    build: u64,
    any_build: bool,
    pub(super) method: Method,
    folder: PathBuf,
    pub(super) tier: Tier,
    /// The runs that were asked for, by name.
    pub(super) log: Vec<(String, Summary)>,
}

impl Lab {
    /// Runs will go into `folder`.
    pub fn new(phield: Phield, tier: Tier, folder: &Path) -> Result<Self> {
        let build = digest([phield.path()])?;
        Ok(Self {
            phield,
            build,
            any_build: false,
            method: Method::Usual,
            folder: folder.into(),
            tier,
            log: Vec::new(),
        })
    }

    pub(super) fn reusing_other_builds(self, any_build: bool) -> Self {
        Self { any_build, ..self }
    }

    pub(super) fn by(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// The finished run of `plan`. An earlier run of the same plan is kept, or resumed.
    pub(super) fn run(&mut self, name: &str, plan: &Plan) -> Result<Output> {
        let folder = self.folder.join(name);
        let plan = &match self.method {
            Method::Usual => plan.clone(),
            Method::Paper => plan.clone().set("numerics.scheme", "Shocks"),
            Method::GhostCells => plan.clone().set("numerics.walls", "GhostCell"),
        };
        let inputs = digest(plan.inputs.iter().chain([&plan.case]))?;
        let stamp = Stamp { arguments: plan.arguments.clone(), inputs, build: self.build };
        let is_kept =
            Stamp::read(&folder).is_some_and(|old| old.vouches_for(&stamp, self.any_build));
        if !is_kept {
            stamp.claim(&folder).with_context(|| format!("cannot renew {}", folder.display()))?;
        }
        let output = Output::new(&folder);
        if !output.summary().is_ok_and(|summary| summary.is_done()) {
            let places = [plan.case.as_os_str(), "--out".as_ref(), folder.as_os_str()];
            let changes = plan.arguments.iter().map(OsStr::new);
            let verb = ["run"].into_iter().chain(is_kept.then_some("--resume")).map(OsStr::new);
            self.phield.run(verb.chain(places).chain(changes))?;
        }
        let summary = output.summary()?;
        ensure!(summary.is_done(), "the run in {} has not reached its end", folder.display());
        self.log.push((name.into(), summary));
        Ok(output)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_build_may_differ_and_only_on_request() {
        let stamp = |argument: &str, inputs, build| Stamp {
            arguments: vec![argument.into()],
            inputs,
            build,
        };
        let old = stamp("a", 1, 1);
        assert!(old.vouches_for(&stamp("a", 1, 1), false));
        assert!(!old.vouches_for(&stamp("a", 1, 2), false));
        assert!(old.vouches_for(&stamp("a", 1, 2), true));
        assert!(!old.vouches_for(&stamp("a", 2, 1), true));
        assert!(!old.vouches_for(&stamp("b", 1, 1), true));
    }
}
