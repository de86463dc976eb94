//! The page as a whole. It is kept in parts, so that megabytes of pictures are never copied.

use std::path::Path;

use fsi_case::Bytes;
use fsi_driver::run::{Status, Summary};
use rayon::prelude::*;

use super::film::Film;
use super::section::{Section, facts};
use super::{conservation, player, sections};
use crate::check::figure;
use crate::picture::shorten;
use crate::picture::svg::Escaped;

/// The room for the flow's pictures, in pixels.
const WIDTH: f32 = 1100.0;
/// Of a title, a warning or a message.
const MOST_LETTERS: usize = 2000;

type Author = fn(&Path, &Summary) -> Result<Section, String>;

const SECTIONS: [(&str, Author); 5] = [
    ("Flow", flow),
    ("Bodies", sections::bodies),
    ("Probes", sections::probes),
    ("Conservation", conservation::section),
    ("Timings", |_, summary| Ok(timings(summary))),
];

/// The page, with whatever can be read in `folder`. What cannot is named among the warnings.
pub fn compose(folder: &Path, summary: &Summary) -> Vec<String> {
    let write = |(_, author): &(_, Author)| {
        author(folder, summary)
            .unwrap_or_else(|why| Section { html: Vec::new(), problem: Some(why) })
    };
    let sections: Vec<_> = SECTIONS.par_iter().map(write).collect();
    let problems = sections.iter().flat_map(|section| &section.problem);
    let warnings = warnings(problems.chain(&summary.warnings));

    let mut page = vec![head(summary)];
    let headings = SECTIONS.map(|(heading, _)| heading);
    let sections = headings.into_iter().zip(sections.into_iter().map(|section| section.html));
    for (heading, html) in [("Warnings", warnings)].into_iter().chain(sections) {
        if !html.is_empty() {
            page.push(format!("<section id={}><h2>{heading}</h2>\n", heading.to_lowercase()));
            page.extend(html);
            page.push("</section>\n".into());
        }
    }
    let version = text(&summary.version);
    page.push(format!(
        "<footer>phield {version}. Values are in the case's units.</footer></main>\n"
    ));
    page
}

fn flow(folder: &Path, summary: &Summary) -> Result<Section, String> {
    let mut section = player::section(&Film::open(folder, summary, WIDTH)?);
    section.html.push(format!("<script>\n{}</script>", include_str!("player.js")));
    Ok(section)
}

/// Text from a case or a file, as HTML.
fn text(plain: &str) -> String {
    Escaped(&shorten(plain, MOST_LETTERS)).to_string()
}

fn head(summary: &Summary) -> String {
    let (class, status) = match summary.status {
        Status::Done => ("done", "Done"),
        Status::Running => ("partial", "Running, or killed"),
        Status::Stopped => ("partial", "Stopped"),
        Status::Interrupted => ("partial", "Interrupted"),
        Status::Breakdown => ("failed", "Broke down"),
        _ => ("failed", "Failed"),
    };
    let cells: Vec<_> = summary.cells.iter().take(3).map(usize::to_string).collect();
    let each = if summary.ranks > 1 {
        format!(" on each of {} ranks", summary.ranks)
    } else {
        String::new()
    };
    let mut list = vec![
        ("Time", format!("{} of {}", figure(summary.time), figure(summary.end_time))),
        ("Steps", summary.steps.to_string()),
        ("Nodes", cells.join(" × ")),
        ("Bodies", summary.bodies.to_string()),
        ("Wall clock", seconds(summary.wall_seconds)),
        ("Threads", format!("{}{each}", summary.threads)),
    ];
    list.extend(summary.peak_memory_bytes.map(|peak| ("Peak memory", Bytes(peak).to_string())));
    format!(
        "<!DOCTYPE html>\n<html lang=en>\n<meta charset=utf-8>\n\
         <meta name=viewport content=\"width=device-width, initial-scale=1\">\n\
         <title>{title}</title>\n<style>\n{style}</style>\n\
         <main><header><h1>{title}</h1><p class=status><b class={class}>{status}</b>{message}</p>\n\
         {facts}</header>\n",
        title = text(&summary.title),
        style = include_str!("style.css"),
        message = text(summary.message.as_deref().unwrap_or_default()),
        facts = facts(&list),
    )
}

/// Like warnings come grouped, so to cut the list would be to hide a kind.
fn warnings<'a>(warnings: impl Iterator<Item = &'a String>) -> Vec<String> {
    let items: String = warnings.map(|warning| format!("<li>{}", text(warning))).collect();
    if items.is_empty() { Vec::new() } else { vec![format!("<ul>{items}</ul>")] }
}

fn timings(summary: &Summary) -> Section {
    if summary.wall_seconds <= 0.0 {
        return Section::default();
    }
    let mut phases: Vec<_> = summary.seconds.iter().filter(|(_, spent)| **spent > 0.0).collect();
    phases.sort_by(|a, b| b.1.total_cmp(a.1));
    let rows = phases.into_iter().map(|(phase, &spent)| {
        let (phase, share) = (text(&phase.replace('_', "-")), 100.0 * spent / summary.wall_seconds);
        let bar = format!(r#"<td class=bar><div style="width:{share:.1}%"></div>"#);
        format!("<tr><td>{phase}<td>{}<td>{share:.1}%{bar}", seconds(spent))
    });
    let rate = summary.nodes as f64 * summary.steps as f64 / summary.wall_seconds / 1e6;
    let note =
        format!("<p class=note>{} million node updates a second, all told.</p>", figure(rate));
    let html = vec![format!("<table>{}</table>", rows.collect::<String>()), note];
    Section { html, problem: None }
}

fn seconds(spent: f64) -> String {
    format!("{spent:.*} s", if spent < 10.0 { 3 } else { 1 })
}
