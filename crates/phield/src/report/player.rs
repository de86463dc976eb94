//! The frames of the page, as layers that its script shows and hides.
//!
//! A layer has a `data-` attribute for each control that it depends on, which lists the values at
//! which it shows. The last frame shows without the script.

use fsi_driver::run::internal::Still;
use rayon::prelude::*;

use super::film::{Film, unread};
use super::section::Section;
use super::spread::spread;
use crate::check::figure;
use crate::picture::svg;

const MOST_FRAMES: usize = 120;
/// With the limits on the plots, this keeps a page under 20 MB.
const MOST_BYTES: usize = 15_000_000;
/// Outlines stay crisp on a dense screen.
const SHARPNESS: f32 = 1.5;

/// One preview as SVG elements.
struct Frame {
    caption: String,
    /// For each view and each quantity.
    gas: Vec<Vec<String>>,
    /// For each view. `None` if the bodies are where they are in the last frame.
    bodies: Option<Vec<String>>,
}

impl Frame {
    /// `last` is `None` for the last frame itself.
    fn draw(film: &Film, preview: &Still, last: Option<&Still>) -> Self {
        let is_still = last.is_some_and(|last| {
            preview.slices.iter().zip(&last.slices).all(|(a, b)| a.outlines == b.outlines)
        });
        let gas = film.views.par_iter().map(|view| {
            view.gas(preview, &film.quantities)
                .par_iter()
                .map(|marks| svg::elements(marks))
                .collect()
        });
        let bodies = film.views.iter().map(|view| svg::elements(&view.bodies(preview, SHARPNESS)));
        Self {
            caption: format!("t = {}, step {}", figure(preview.time), preview.steps),
            gas: gas.collect(),
            bodies: (!is_still).then(|| bodies.collect()),
        }
    }

    fn bytes(&self) -> usize {
        self.gas.iter().chain(&self.bodies).flatten().map(String::len).sum()
    }
}

pub fn section(film: &Film) -> Section {
    let (frames, causes) = frames(film);
    let mut html = vec![controls(film, &frames)];
    let (views, count) = (film.views.len(), frames.len());
    let mut layers: Vec<_> = (0..views).map(|view| opening(film, view)).collect();
    let still = (0..count).filter(|&index| frames[index].bodies.is_none() || index + 1 == count);
    let still = still.map(|index| index.to_string()).collect::<Vec<_>>().join(" ");
    for (index, Frame { gas, bodies, .. }) in frames.into_iter().enumerate() {
        let is_last = index + 1 == count;
        for (layers, quantities) in layers.iter_mut().zip(gas) {
            for (field, elements) in quantities.into_iter().enumerate() {
                let when = format!(r#"data-field="{field}" data-frame="{index}""#);
                layers.extend(layer(&when, is_last && field == 0, elements));
            }
        }
        let frames = if is_last { still.clone() } else { index.to_string() };
        for (layers, elements) in layers.iter_mut().zip(bodies.into_iter().flatten()) {
            layers.extend(layer(&format!(r#"data-frame="{frames}""#), is_last, elements));
        }
    }
    for (layers, view) in layers.into_iter().zip(&film.views) {
        html.extend(layers);
        html.push(svg::elements(&view.frame()) + "</svg></div>\n");
    }
    if film.views.iter().any(|view| !view.colours(film.quantities[0]).is_empty()) {
        html.push("<p class=note>Values past an end of the bar take its colour.</p>".into());
    }
    if count < film.count() {
        let all = film.count();
        html.push(format!(
            "<p class=note>This page holds {count} of the run's {all} pictures.</p>"
        ));
    }
    Section { html, problem: unread(&causes) }
}

/// As many frames as fit, in order and ending with the latest, and why any could not be read.
fn frames(film: &Film) -> (Vec<Frame>, Vec<String>) {
    let (latest, preview) = film.latest();
    let last = Frame::draw(film, preview, None);
    // The last frame is mostly the richest, and so a safe measure of the others.
    let mut chosen = spread(latest + 1, (MOST_BYTES / last.bytes().max(1)).clamp(2, MOST_FRAMES));
    chosen.pop();
    let draw = |index| Ok(Frame::draw(film, &*film.preview(index)?, Some(preview)));
    let (problems, mut frames): (Vec<_>, Vec<_>) =
        chosen.into_par_iter().map(draw).partition_map(|frame: Result<_, String>| frame.into());
    frames.push(last);
    while frames.len() > 1 && frames.iter().map(Frame::bytes).sum::<usize>() > MOST_BYTES {
        let (kept, mut indices) = (spread(frames.len(), frames.len() * 3 / 4), 0..);
        frames.retain(|_| indices.next().is_some_and(|index| kept.contains(&index)));
    }
    let later = (latest + 1..film.count()).filter_map(|index| film.preview(index).err());
    (frames, problems.into_iter().chain(later).collect())
}

/// The start of a view's picture, up to its frames.
fn opening(film: &Film, index: usize) -> Vec<String> {
    let view = &film.views[index];
    let picture = svg::open(view.size(), &format!("The flow: {}", view.name()));
    let mut html = vec![format!(r#"<div data-view="{index}"{}>{picture}"#, class(index == 0))];
    for (field, &quantity) in film.quantities.iter().enumerate() {
        let backdrop = view.backdrop(quantity);
        html.extend(layer(
            &format!(r#"data-field="{field}""#),
            field == 0,
            svg::elements(&backdrop),
        ));
    }
    html
}

fn layer(when: &str, shows: bool, elements: String) -> [String; 3] {
    [format!("<g {when}{}>", class(shows)), elements, "</g>\n".into()]
}

fn class(shows: bool) -> &'static str {
    if shows { "" } else { r#" class="off""# }
}

fn controls(film: &Film, frames: &[Frame]) -> String {
    let names = Vec::from_iter(
        film.quantities
            .iter()
            .map(|quantity| svg::Escaped(&quantity.name(&film.gases)).to_string()),
    );
    let fields = choice("field", names.iter().map(String::as_str));
    let views = choice("view", film.views.iter().map(|view| view.name()));
    let last = frames.len() - 1;
    let captions = frames.iter().enumerate().map(|(index, Frame { caption, .. })| {
        format!(r#"<span data-frame="{index}"{}>{caption}</span>"#, class(index == last))
    });
    format!(
        "<form id=controls autocomplete=off>{fields}{views}\
         <button id=play type=button>Play</button>\
         <input id=slider name=frame type=range min=0 max={last} value={last} aria-label=Time>\
         <output>{}</output></form>\n",
        captions.collect::<String>()
    )
}

/// A row of buttons, of which the first is chosen.
fn choice<'a>(control: &str, names: impl ExactSizeIterator<Item = &'a str>) -> String {
    let class = class(names.len() > 1);
    let buttons = names.enumerate().map(|(index, name)| {
        let checked = if index == 0 { " checked" } else { "" };
        format!("<label><input type=radio name={control} value={index}{checked}>{name}</label>")
    });
    format!("<fieldset aria-label={control}{class}>{}</fieldset>", buttons.collect::<String>())
}
