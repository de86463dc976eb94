//! The section on what the gas holds in total.

use std::path::Path;

use fsi_driver::run::Summary;

use super::history::History;
use super::plots::{Series, against_time};
use super::section::{Section, facts};
use crate::check::figure;
use crate::picture::colour::SERIES;
use crate::picture::svg::Escaped;

const COLUMNS: [&str; 6] =
    ["mass", "energy", "momentum_x", "momentum_y", "momentum_z", "wall_mass"];
const TITLES: [&str; 5] =
    ["Mass", "Energy", "Momentum along x", "Momentum along y", "Momentum along z"];
const NOTE: &str = "Totals also change by what crosses open edges, and by the push and the work of \
    walls, bodies and gravity. Mass gained at bodies is the change of mass that the edges do not \
    explain: an error of the immersed walls, and ideally 0.";

pub fn section(folder: &Path, summary: &Summary) -> Result<Section, String> {
    let gases = Vec::from_iter(
        summary.gases.iter().map(|name| [format!("Mass of {name}"), format!("mass_{name}")]),
    );
    let gases = || gases.iter().map(|[title, column]| (title.as_str(), column.as_str()));
    let columns = Vec::from_iter(COLUMNS.into_iter().chain(gases().map(|(_, column)| column)));
    let history = History::read(&folder.join("totals.csv"), false, &columns)?;
    if history.is_empty() {
        return Ok(Section::default());
    }
    let values = |column: &str| history.values(0, column);
    let first = |column: &str| values(column).next().unwrap_or(f64::NAN);
    let totals = || TITLES.into_iter().zip(COLUMNS).take(2 + summary.bounds.len()).chain(gases());
    let rows = totals().map(|(title, column)| {
        let (start, end) = (first(column), values(column).last().unwrap_or(f64::NAN));
        let [start, end, change] = [start, end, end - start].map(figure);
        let title = Escaped(title);
        format!("<tr><td>{title}<td>{start}<td>{end}<td>{change}")
    });
    let table = format!(
        "<table><tr><th>Of the gas<th>First<th>Last<th>Change{}</table>",
        rows.collect::<String>()
    );

    // Changes are drawn, since a total that is kept to its last digits would be a flat line.
    let chart = |title: &str, column: &str, unit: f64| {
        let start = first(column);
        let changes = values(column).map(|value| (value - start) / unit);
        against_time(title, &[Series::new(&history, changes, SERIES[0])])
    };
    let mut charts = vec![
        chart("Mass: relative change", "mass", first("mass")),
        chart("Energy: relative change", "energy", first("energy")),
    ];
    charts.extend(
        totals().skip(2).map(|(title, column)| chart(&format!("{title}: change"), column, 1.0)),
    );
    let mut counts = vec![
        ("Fluxes limited to stay positive", summary.limited_faces.to_string()),
        ("Steps taken again", summary.retried_steps.to_string()),
    ];
    if summary.bodies > 0 {
        charts.push(chart(
            "Mass gained at bodies, over the first mass",
            "wall_mass",
            first("mass"),
        ));
        counts.push(("Mass gained at bodies", figure(summary.wall_mass)));
    }
    Ok(Section::of_charts(
        format!("<div class=totals>{table}{}</div>", facts(&counts)),
        charts,
        NOTE,
    ))
}
