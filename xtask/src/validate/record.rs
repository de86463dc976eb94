//! What an experiment found, and the places where that is kept.

use std::path::Path;
use std::{fmt, fs, panic};

use anyhow::{Context, Result};

use super::lab::Method;
use super::output::Summary;
use super::plot::Plot;
use super::table::{self, Row, Table};
use super::{Experiment, Tier};
use crate::repository;

/// How the experiments are run.
#[derive(Clone, Copy)]
pub(super) struct Series {
    pub(super) tier: Tier,
    pub(super) method: Method,
}

impl Series {
    pub(super) fn name(self) -> String {
        let method = match self.method {
            Method::Usual => "",
            Method::Paper => "-paper-method",
            Method::GhostCells => "-with-ghost-cells",
        };
        format!("{}{method}", self.tier.name())
    }
}

/// The tables and plots of one experiment, and the runs behind them.
pub struct Findings {
    pub(super) tables: Vec<Table>,
    pub(super) plots: Vec<Plot>,
    pub(super) runs: Vec<(String, Summary)>,
}

impl Findings {
    pub(super) fn new(tables: impl Into<Vec<Table>>, plots: impl Into<Vec<Plot>>) -> Self {
        Self { tables: tables.into(), plots: plots.into(), runs: Vec::new() }
    }

    /// A line for each quantity that is outside its tolerance.
    pub fn misses(&self) -> Vec<String> {
        self.tables.iter().flat_map(|table| &table.rows).filter_map(Row::miss).collect()
    }

    /// Writes the tables and plots into `folder`.
    pub(super) fn save(&self, folder: &Path, experiment: Experiment) -> Result<()> {
        let links = self.draw(folder, experiment, "")?;
        write(&folder.join(format!("{experiment}.md")), &format!("{self}{links}"))
    }

    /// Rewrites the experiment's part of the manual. Only the default method has plots there, and the
    /// runs' times are left to the benchmarks.
    pub(super) fn publish(&self, series: Series, experiment: Experiment) -> Result<()> {
        let docs = repository().join("docs");
        let (page, flag, links) = match series.method == Method::Paper {
            true => ("paper-method.md", " --paper-method", String::new()),
            false => ("validation.md", "", self.draw(&docs, experiment, "validation/")?),
        };
        let tier = series.tier.pick("", " --full");
        let command = format!("cargo xtask validate {experiment}{tier}{flag}");
        let tables = markdown(self.tables.iter());
        let section = format!("From `{command}`{}:\n\n{tables}{links}", processor());
        let path = docs.join(page);
        let page = replace_section(&fs::read_to_string(&path)?, &experiment.to_string(), &section);
        write(&path, &page.with_context(|| format!("{} has no place for it", path.display()))?)
    }

    /// Shows how the rounded tables differ from their snapshot. That is a record, not a verdict.
    pub(super) fn compare_with_snapshot(&self, series: Series, experiment: Experiment) {
        let text = markdown(self.tables.iter().filter(|table| !table.is_timed));
        let name = format!("{}-{experiment}", series.name());
        // insta prints the difference and then panics.
        let hook = panic::take_hook();
        panic::set_hook(Box::new(|_| {}));
        let comparison = panic::catch_unwind(|| {
            insta::with_settings!({ prepend_module_to_snapshot => false, omit_expression => true }, {
                insta::assert_snapshot!(name.as_str(), text);
            });
        });
        panic::set_hook(hook);
        if comparison.is_err() {
            eprintln!("note: {name} differs from its snapshot; INSTA_UPDATE=always accepts that");
        }
    }

    /// Writes the plots under `prefix` in `folder`, and returns Markdown that shows them.
    fn draw(&self, folder: &Path, experiment: Experiment, prefix: &str) -> Result<String> {
        let link = |plot: &Plot| {
            let file = format!("{prefix}{experiment}-{}.svg", plot.name);
            write(&folder.join(&file), &plot.svg()?)?;
            Ok(format!("\n{}:\n\n![{}]({file})\n", plot.caption, plot.name))
        };
        self.plots.iter().map(link).collect()
    }
}

impl fmt::Display for Findings {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "{}", markdown(self.tables.iter()))?;
        let cells = |(name, run): &(String, Summary)| {
            let grid: Vec<_> = run.cells.iter().map(usize::to_string).collect();
            let cells = [
                ("Run", name.clone()),
                ("Grid", grid.join(" × ")),
                ("Steps", run.steps.to_string()),
                ("Threads", run.threads.to_string()),
                ("Seconds", format!("{:.1}", run.wall_seconds)),
            ];
            cells.map(|(heading, text)| (heading.into(), text)).to_vec()
        };
        out.write_str(&table::markdown(&self.runs.iter().map(cells).collect::<Vec<_>>()))
    }
}

/// With an empty line between them.
fn markdown<'a>(tables: impl Iterator<Item = &'a Table>) -> String {
    tables.map(Table::markdown).collect::<Vec<_>>().join("\n")
}

fn write(path: &Path, text: &str) -> Result<()> {
    let attempt =
        path.parent().map_or(Ok(()), fs::create_dir_all).and_then(|()| fs::write(path, text));
    attempt.with_context(|| format!("cannot write {}", path.display()))
}

/// " on" and the processor's name, where the system tells it.
fn processor() -> String {
    let facts = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let name = facts.lines().find_map(|line| line.strip_prefix("model name")?.split_once(':'));
    name.map_or_else(String::new, |(_, name)| format!(" on {}", name.trim()))
}

/// `page` with `text` between `<!-- name -->` and the next `<!-- end -->`.
fn replace_section(page: &str, name: &str, text: &str) -> Option<String> {
    let opening = format!("<!-- {name} -->");
    let (before, rest) = page.split_once(&opening)?;
    let after = &rest[rest.find("<!-- end -->")?..];
    Some(format!("{before}{opening}\n{text}{after}"))
}

#[cfg(test)]
mod tests {
    use clap::ValueEnum;

    use super::*;

    #[test]
    fn replaces_one_section_and_nothing_else() {
        let page = "a\n<!-- x -->\nold\n<!-- end -->\nb\n<!-- y -->\nkept\n<!-- end -->\n";
        assert_eq!(replace_section(page, "x", "new\n"), Some(page.replace("old", "new")));
        assert_eq!(replace_section(page, "z", "new\n"), None);
    }

    #[test]
    fn the_page_has_a_place_for_each_experiment() {
        let page = fs::read_to_string(repository().join("docs/validation.md")).unwrap();
        for experiment in Experiment::value_variants() {
            assert!(replace_section(&page, &experiment.to_string(), "").is_some(), "{experiment}");
        }
    }
}
