//! The sections on bodies and on probes.

use std::path::Path;

use fsi_driver::run::Summary;
use rayon::prelude::*;

use super::history::History;
use super::paths;
use super::plots::{self, Group, Series};
use super::section::Section;
use crate::picture::AXES;

const VELOCITIES: [&str; 3] = ["u", "v", "w"];
const FORCES: [&str; 3] = ["fx", "fy", "fz"];
const TORQUES: [&str; 3] = ["tx", "ty", "tz"];

pub fn bodies(folder: &Path, summary: &Summary) -> Result<Section, String> {
    let dimensions = summary.bounds.len();
    let (columns, torques, planes): (&[_], _, &[_]) = match dimensions {
        1 => (&["x", "u", "fx"], 0..0, &[]),
        2 => (&["x", "y", "u", "v", "fx", "fy", "tz"], 2..3, &[[0, 1]]),
        _ => (
            &["x", "y", "z", "u", "v", "w", "fx", "fy", "fz", "tx", "ty", "tz"],
            0..3,
            &[[0, 1], [0, 2]],
        ),
    };
    let history = History::read(&folder.join("bodies.csv"), true, columns)?;
    let groups = plots::groups(&history.names);
    let mut charts: Vec<_> = along_axes("Force along", FORCES, 0..dimensions).collect();
    charts.extend(along_axes("Torque about", TORQUES, torques));
    let velocities = VELOCITIES[..dimensions]
        .iter()
        .flat_map(|column| (0..history.names.len()).flat_map(|body| history.values(body, column)));
    let any_moves = velocities.into_iter().any(|velocity| velocity != 0.0);
    if any_moves {
        charts.extend(along_axes("Velocity along", VELOCITIES, 0..dimensions));
        charts.extend(along_axes("Position along", AXES, 0..usize::from(dimensions == 1)));
    }
    let paths = planes.par_iter().filter(|_| any_moves);
    let paths = paths.map(|&axes| paths::chart(&history, &groups, &summary.bounds, axes));
    let (mut charts, paths): (_, Vec<_>) =
        rayon::join(|| draw(&history, &groups, &charts), || paths.collect());
    charts.extend(paths.into_iter().map(|chart| format!("<div class=path>{chart}</div>")));
    let per = ["Forces are per unit area.", "Forces and torques are per unit depth.", ""];
    Ok(section(&history, &groups, charts, per[dimensions - 1]))
}

pub fn probes(folder: &Path, summary: &Summary) -> Result<Section, String> {
    let columns = &["pressure", "density", "temperature", "u", "v", "w"];
    let history = History::read(&folder.join("probes.csv"), true, columns)?;
    let groups = plots::groups(&history.names);
    let titles = ["Pressure", "Density", "Temperature"].map(String::from);
    let velocities = along_axes("Velocity along", VELOCITIES, 0..summary.bounds.len());
    let charts: Vec<_> = titles.into_iter().zip(*columns).chain(velocities).collect();
    let note = if summary.bodies > 0 { "A line breaks while a body covers its probe." } else { "" };
    Ok(section(&history, &groups, draw(&history, &groups, &charts), note))
}

/// The title and the column of some components of a vector.
fn along_axes(
    title: &str,
    columns: [&'static str; 3],
    axes: std::ops::Range<usize>,
) -> impl Iterator<Item = (String, &'static str)> {
    axes.map(move |axis| (format!("{title} {}", AXES[axis]), columns[axis]))
}

fn draw(history: &History, groups: &[Group], charts: &[(String, &str)]) -> Vec<String> {
    let draw = |(title, column): &(String, &str)| {
        let series = Series::of_groups(history, groups, |name| history.values(name, column));
        plots::against_time(title, &series)
    };
    if history.is_empty() { Vec::new() } else { charts.par_iter().map(draw).collect() }
}

fn section(history: &History, groups: &[Group], charts: Vec<String>, note: &str) -> Section {
    if history.is_empty() {
        return Section::default();
    }
    let thinned =
        " The table is long, so the lines show a sample of its steps, and may miss peaks.";
    let note = [note, if history.is_thinned { thinned } else { "" }].concat();
    Section::of_charts(plots::legend(groups), charts, &note)
}
