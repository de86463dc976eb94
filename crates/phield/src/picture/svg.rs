//! Figures as SVG, to be set in a page.

use std::fmt::{self, Display, Formatter, Write};

use base64::prelude::{BASE64_STANDARD, Engine};

use super::colour::Colour;
use super::{Anchor, Figure, Mark, Point, Rect};

/// Text that is safe within an element and within a quoted attribute.
pub struct Escaped<'a>(pub &'a str);

impl Display for Escaped<'_> {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|letter| match letter {
            '&' => out.write_str("&amp;"),
            '<' => out.write_str("&lt;"),
            '>' => out.write_str("&gt;"),
            '"' => out.write_str("&quot;"),
            '\'' => out.write_str("&#39;"),
            _ => out.write_char(letter),
        })
    }
}

/// A colour as CSS writes it.
pub fn hex(colour: Colour) -> String {
    format!("#{:08x}", u32::from_be_bytes(colour))
}

/// The tag that opens a picture, which `description` stands in for where it cannot be seen.
pub fn open([width, height]: [f32; 2], description: &str) -> String {
    let label = Escaped(description);
    format!(
        r#"<svg viewBox="0 0 {width} {height}" width="{width}" role="img" aria-label="{label}">"#
    )
}

pub fn whole(figure: &Figure, description: &str) -> String {
    format!("{}{}</svg>\n", open(figure.size, description), elements(&figure.marks))
}

pub fn elements(marks: &[Mark]) -> String {
    let mut text = String::new();
    marks.iter().try_for_each(|mark| element(&mut text, mark)).expect("a string takes any text");
    text
}

fn element(out: &mut String, mark: &Mark) -> fmt::Result {
    match mark {
        Mark::Lines { runs, colour, width } => {
            write!(
                out,
                r#"<path fill="none" stroke="{}" stroke-width="{width}" d=""#,
                hex(*colour)
            )?;
            runs.iter().try_for_each(|run| path(out, run))?;
            out.write_str(r#""/>"#)
        }
        Mark::Area { corners, colour } => {
            write!(out, r#"<path fill="{}" d=""#, hex(*colour))?;
            path(out, corners)?;
            out.write_str(r#""/>"#)
        }
        Mark::Text { at: [x, y], anchor, text, colour, bold } => {
            let anchor = match anchor {
                Anchor::Start => "start",
                Anchor::Middle => "middle",
                Anchor::End => "end",
            };
            let (fill, weight) = (hex(*colour), if *bold { r#" font-weight="600""# } else { "" });
            write!(out, r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}" fill="{fill}""#)?;
            write!(out, "{weight}>{}</text>", Escaped(text))
        }
        Mark::Image { place: Rect { left, top, width, height }, image } => {
            write!(out, r#"<image x="{left}" y="{top}" width="{width}" height="{height}" "#)?;
            out.push_str(r#"preserveAspectRatio="none" href="data:image/png;base64,"#);
            BASE64_STANDARD.encode_string(image.to_png(), out);
            out.write_str(r#""/>"#)
        }
    }
}

fn path(out: &mut String, points: &[Point]) -> fmt::Result {
    for (index, point) in points.iter().enumerate() {
        // Tenths of a pixel, as integers: they are written several times faster than floats.
        let [x, y] = point.map(|at| (at * 10.0 + 0.5) as u32);
        let lead = if index == 0 { 'M' } else { ' ' };
        write!(out, "{lead}{}.{} {}.{}", x / 10, x % 10, y / 10, y % 10)?;
    }
    out.write_str(if points.len() == 1 { "h0" } else { "" })
}
