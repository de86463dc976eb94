//! Figures as pixels.

use noto_sans_mono_bitmap::{FontWeight, RasterHeight, get_raster};

use super::colour::{Colour, WHITE, mix};
use super::figure::{LETTER_WIDTH, text_width};
use super::image::png_file;
use super::scan::{self, Rule};
use super::{Anchor, Figure, Image, Mark, Point, Rect};

const FONT_HEIGHT: RasterHeight = RasterHeight::Size20;

pub struct Canvas {
    pub size: [usize; 2],
    /// By rows from the top. All are opaque.
    pub pixels: Vec<Colour>,
}

impl Canvas {
    /// The figures one below the other, centred.
    pub fn of(figures: &[Figure]) -> Self {
        let width = figures.iter().map(|figure| figure.size[0] as usize).max().unwrap_or(0);
        let mut pixels = Vec::new();
        for figure in figures {
            let size = figure.size.map(|side| side as usize);
            let mut part = Self { size, pixels: vec![WHITE; size[0] * size[1]] };
            figure.marks.iter().for_each(|mark| part.draw(mark));
            for row in part.pixels.chunks(size[0]) {
                let start = pixels.len();
                pixels.resize(start + width, WHITE);
                pixels[start + (width - size[0]) / 2..][..size[0]].copy_from_slice(row);
            }
        }
        Self { size: [width, pixels.len() / width], pixels }
    }

    pub fn to_png(&self) -> Vec<u8> {
        let bytes: Vec<_> = self.pixels.iter().flat_map(|&[r, g, b, _]| [r, g, b]).collect();
        png_file(self.size, &bytes, |encoder| encoder.set_color(png::ColorType::Rgb))
    }

    fn draw(&mut self, mark: &Mark) {
        match mark {
            Mark::Lines { runs, colour, width } => self.lines(runs, *colour, *width),
            Mark::Area { corners, colour } => {
                scan::fill(&scan::sides(corners), Rule::Parity, self.size, |inside| {
                    inside.for_each(|index| self.paint(index, *colour, 1.0));
                });
            }
            Mark::Text { at: [x, y], anchor, text, colour, bold } => {
                let left = match anchor {
                    Anchor::Start => *x,
                    Anchor::Middle => x - text_width(text) / 2.0,
                    Anchor::End => x - text_width(text),
                };
                let weight = if *bold { FontWeight::Bold } else { FontWeight::Regular };
                let top = y - FONT_HEIGHT.val() as f32 / 2.0;
                for (index, letter) in text.chars().enumerate() {
                    self.letter([left + LETTER_WIDTH * index as f32, top], letter, weight, *colour);
                }
            }
            Mark::Image { place, image } => self.image(*place, image),
        }
    }

    /// Lays `colour` over this `part` of a pixel.
    fn paint(&mut self, index: usize, [red, green, blue, opacity]: Colour, part: f32) {
        let share = part * f32::from(opacity) / 255.0;
        self.pixels[index] = mix(self.pixels[index], [red, green, blue, 255], share);
    }

    fn lines(&mut self, runs: &[Vec<Point>], colour: Colour, width: f32) {
        // Hairlines are frames and ticks, which are crisp only along the middle of a pixel.
        let snap =
            |point: Point| if width == 1.0 { point.map(|at| at.floor() + 0.5) } else { point };
        let mut covered = Vec::new();
        for run in runs {
            for (&from, &to) in run.iter().take(1).chain(run).zip(run) {
                let cover = |index, part| covered.push((index, part));
                scan::stroke([snap(from), snap(to)], width, self.size, cover);
            }
        }
        // Where segments meet, a pixel is still painted only once.
        covered.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(b.1.total_cmp(&a.1)));
        covered.dedup_by_key(|pixel| pixel.0);
        covered.into_iter().for_each(|(index, part)| self.paint(index, colour, part));
    }

    fn letter(&mut self, corner: Point, letter: char, weight: FontWeight, colour: Colour) {
        let glyph = |letter| get_raster(letter, weight, FONT_HEIGHT);
        let Some(glyph) = glyph(letter).or_else(|| glyph('?')) else { return };
        let [left, top] = corner.map(|at| at.round() as isize);
        for (y, row) in (top..).zip(glyph.rows()) {
            for (x, &ink) in (left..).zip(row) {
                let [x, y] = [x, y].map(isize::cast_unsigned);
                if x < self.size[0] && y < self.size[1] {
                    self.paint(x + y * self.size[0], colour, f32::from(ink) / 255.0);
                }
            }
        }
    }

    fn image(&mut self, place: Rect, image: &Image) {
        for y in scan::centres(place.top, place.bottom(), self.size[1]) {
            let down = (y as f32 + 0.5 - place.top) * image.size[1] as f32 / place.height;
            for x in scan::centres(place.left, place.right(), self.size[0]) {
                let across = (x as f32 + 0.5 - place.left) * image.size[0] as f32 / place.width;
                self.paint(x + y * self.size[0], image.sample([across, down]), 1.0);
            }
        }
    }
}
