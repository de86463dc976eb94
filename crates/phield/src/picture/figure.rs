//! What a picture is made of. Lengths are in pixels, from the top left corner.

use super::Image;
use super::colour::{Colour, INK, MUTED};

/// No letter is wider than this, in either form of a figure.
pub const LETTER_WIDTH: f32 = 9.0;
pub const LINE_HEIGHT: f32 = 22.0;

pub type Point = [f32; 2];

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rect {
    pub left: f32,
    pub top: f32,
    pub width: f32,
    pub height: f32,
}

impl Rect {
    pub fn right(&self) -> f32 {
        self.left + self.width
    }

    pub fn bottom(&self) -> f32 {
        self.top + self.height
    }

    pub fn meets(&self, other: &Self) -> bool {
        self.left.max(other.left) < self.right().min(other.right())
            && self.top.max(other.top) < self.bottom().min(other.bottom())
    }

    /// The corners in turn, with the first again at the end.
    pub fn border(&self) -> Vec<Point> {
        let (left, top, right, bottom) = (self.left, self.top, self.right(), self.bottom());
        vec![[left, top], [right, top], [right, bottom], [left, bottom], [left, top]]
    }
}

/// Which part of a text lies at its point. Vertically it is always the middle.
#[derive(Clone, Copy)]
pub enum Anchor {
    Start,
    Middle,
    End,
}

#[derive(Clone)]
pub enum Mark {
    /// Polylines with round ends, so that a run of one point is a dot.
    Lines {
        runs: Vec<Vec<Point>>,
        colour: Colour,
        width: f32,
    },
    /// A filled polygon.
    Area {
        corners: Vec<Point>,
        colour: Colour,
    },
    Text {
        at: Point,
        anchor: Anchor,
        text: String,
        colour: Colour,
        bold: bool,
    },
    /// An image, scaled smoothly to fill its place.
    Image {
        place: Rect,
        image: Image,
    },
}

impl Mark {
    pub fn line(points: Vec<Point>, colour: Colour, width: f32) -> Self {
        Self::Lines { runs: vec![points], colour, width }
    }

    pub fn label(at: Point, anchor: Anchor, text: impl Into<String>) -> Self {
        Self::Text { at, anchor, text: text.into(), colour: MUTED, bold: false }
    }

    pub fn heading(at: Point, anchor: Anchor, text: impl Into<String>) -> Self {
        Self::Text { at, anchor, text: text.into(), colour: INK, bold: true }
    }
}

/// Marks on a white sheet, later over earlier.
#[derive(Clone)]
pub struct Figure {
    pub size: [f32; 2],
    pub marks: Vec<Mark>,
}

impl Figure {
    const MARGIN: f32 = 16.0;

    /// A strip with a title on the left and a remark on the right.
    pub fn banner(width: f32, title: &str, remark: &str) -> Self {
        let room = width - 3.0 * Self::MARGIN - text_width(remark);
        let title = shorten(title, (room / LETTER_WIDTH) as usize);
        let marks = vec![
            Mark::heading([Self::MARGIN, LINE_HEIGHT], Anchor::Start, title),
            Mark::label([width - Self::MARGIN, LINE_HEIGHT], Anchor::End, remark),
        ];
        Self { size: [width, 36.0], marks }
    }

    /// A strip that says what each colour stands for, on as many lines as that takes.
    pub fn legend(width: f32, entries: &[(Colour, String)]) -> Self {
        const SWATCH: f32 = 22.0;
        let (mut marks, [mut x, mut y]) = (Vec::new(), [Self::MARGIN, LINE_HEIGHT / 2.0]);
        for (colour, text) in entries {
            let room = SWATCH + text_width(text);
            if x > Self::MARGIN && x + room > width {
                [x, y] = [Self::MARGIN, y + LINE_HEIGHT];
            }
            marks.push(Mark::line(vec![[x + 3.0, y], [x + 13.0, y]], *colour, 6.0));
            marks.push(Mark::label([x + SWATCH, y], Anchor::Start, text));
            x += room + SWATCH;
        }
        Self { size: [width, y + LINE_HEIGHT], marks }
    }
}

pub fn text_width(text: &str) -> f32 {
    LETTER_WIDTH * text.chars().count() as f32
}

/// `text`, cut short if it has more than `most` letters.
pub fn shorten(text: &str, most: usize) -> String {
    if text.chars().count() <= most {
        return text.into();
    }
    text.chars().take(most.saturating_sub(3)).chain("...".chars()).collect()
}
