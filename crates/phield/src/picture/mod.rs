//! Drawing. A [`Figure`] is a list of marks, which becomes SVG for the report or pixels for a file.

pub mod animation;
pub mod bodies;
mod canvas;
pub mod chart;
pub mod colour;
mod figure;
pub mod file;
mod image;
mod panel;
mod scale;
mod scan;
pub mod svg;
mod ticks;
pub mod window;

pub use canvas::Canvas;
pub use figure::{Anchor, Figure, Mark, Point, Rect, shorten, text_width};
pub use image::Image;
pub use panel::{Layout, Panel};
pub use scale::{SOLID, Scale, Spread};
pub use scan::Rule;

/// The low and the high end of an interval.
pub type Span = [f64; 2];

/// The names of the grid's axes.
pub const AXES: [&str; 3] = ["x", "y", "z"];

/// The least span that holds the finite `values`, if there are any.
pub fn span_of(values: impl IntoIterator<Item = f64>) -> Option<Span> {
    let finite = values.into_iter().filter(|value| value.is_finite());
    finite.map(|value| [value; 2]).reduce(|[low, high], [at, _]| [low.min(at), high.max(at)])
}

/// `span`, or a wider one if labels could not tell its ends apart.
pub fn legible(span: Span) -> Span {
    const NARROWEST: f64 = 1e-4;
    let [low, high] = span.map(|end| end.clamp(-1e300, 1e300));
    let (middle, size) = (low.midpoint(high), low.abs().max(high.abs()));
    match size {
        ..1e-290 => [-1.0, 1.0],
        _ if high - low < NARROWEST * size => [-0.5, 0.5].map(|s| middle + s * NARROWEST * size),
        _ => [low, high],
    }
}

/// `span` with `margin` added at each end.
pub fn padded([low, high]: Span, margin: f64) -> Span {
    [low - margin, high + margin]
}

/// The length of `span`.
pub fn length([low, high]: Span) -> f64 {
    high - low
}
