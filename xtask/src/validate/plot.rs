//! Plots of curves and pictures of fields, as SVG.

use std::collections::HashMap;
use std::f64::consts::TAU;
use std::ops::Range;

use anyhow::Result;
use glam::DVec2;
use plotters::prelude::*;

use super::measure::{Curve, Field};

const WIDTH: u32 = 760;
const HEIGHT: u32 = 340;
const MARGIN: u32 = 14;
/// The room for the numbers and names of the x and the y axis.
const LABEL_ROOM: [u32; 2] = [44, 60];
const FONT: (&str, u32) = ("sans-serif", 16);
/// Okabe and Ito's colours, which stay apart for colour-blind readers.
const COLOURS: [RGBColor; 4] =
    [RGBColor(0, 114, 178), RGBColor(213, 94, 0), RGBColor(0, 158, 115), RGBColor(204, 121, 167)];
const SOLID: RGBColor = RGBColor(190, 190, 190);

/// Curves on a pair of axes, or a picture with both axes to one scale.
pub struct Plot {
    /// The last part of the file's name.
    pub name: &'static str,
    pub caption: String,
    labels: [&'static str; 2],
    ranges: [Range<f64>; 2],
    height: u32,
    curves: Vec<(String, Curve)>,
    contours: Vec<(RGBColor, Vec<DVec2>)>,
    solids: Vec<Vec<DVec2>>,
}

impl Plot {
    /// Empty axes, each with its label and range.
    pub fn new(name: &'static str, caption: &str, axes: [(&'static str, Range<f64>); 2]) -> Self {
        Self {
            name,
            caption: caption.into(),
            labels: [axes[0].0, axes[1].0],
            ranges: axes.map(|(_, range)| range),
            height: HEIGHT,
            curves: Vec::new(),
            contours: Vec::new(),
            solids: Vec::new(),
        }
    }

    /// An empty part of the x–y plane.
    pub fn picture(name: &'static str, caption: &str, x: Range<f64>, y: Range<f64>) -> Self {
        let scale = f64::from(WIDTH - LABEL_ROOM[1] - 2 * MARGIN) / (x.end - x.start);
        let height = (scale * (y.end - y.start)).round() as u32 + LABEL_ROOM[0] + 2 * MARGIN;
        Self { height, ..Self::new(name, caption, [("x", x), ("y", y)]) }
    }

    pub fn curve(mut self, label: impl Into<String>, curve: &Curve) -> Self {
        self.curves.push((label.into(), curve.clone()));
        self
    }

    /// Adds the contours at `levels`; those at negative levels have a colour of their own.
    pub fn contours(mut self, field: &Field, levels: impl IntoIterator<Item = f64>) -> Self {
        for level in levels {
            let colour = COLOURS[usize::from(level < 0.0)];
            self.contours.extend(chains(&field.contour(level)).into_iter().map(|at| (colour, at)));
        }
        self
    }

    pub fn solid(mut self, outline: impl IntoIterator<Item = DVec2>) -> Self {
        self.solids.push(outline.into_iter().collect());
        self
    }

    pub fn disc(self, center: DVec2, radius: f64) -> Self {
        self.solid((0..40).map(|n| center + radius * DVec2::from_angle(TAU * f64::from(n) / 40.0)))
    }

    pub fn svg(&self) -> Result<String> {
        let mut svg = String::new();
        self.draw(&SVGBackend::with_string(&mut svg, (WIDTH, self.height)).into_drawing_area())?;
        Ok(svg)
    }

    fn draw(&self, sheet: &DrawingArea<SVGBackend, plotters::coord::Shift>) -> Result<()> {
        sheet.fill(&WHITE)?;
        let [x, y] = self.ranges.clone();
        let mut chart = ChartBuilder::on(sheet)
            .margin(MARGIN)
            .x_label_area_size(LABEL_ROOM[0])
            .y_label_area_size(LABEL_ROOM[1])
            .build_cartesian_2d(x, y)?;
        let mut mesh = chart.configure_mesh();
        mesh.x_desc(self.labels[0]).y_desc(self.labels[1]).label_style(FONT);
        mesh.y_labels((self.height / 36) as usize);
        mesh.max_light_lines(0).bold_line_style(BLACK.mix(0.08)).draw()?;

        for (colour, chain) in &self.contours {
            chart.draw_series(self.visible(chain).map(|part| PathElement::new(part, colour)))?;
        }
        for outline in &self.solids {
            let ring: Vec<_> =
                outline.iter().chain(outline.first()).map(|at| (at.x, at.y)).collect();
            chart.draw_series([Polygon::new(ring.clone(), SOLID)])?;
            chart.draw_series([PathElement::new(ring, BLACK)])?;
        }
        let colours = if self.contours.is_empty() { &COLOURS[..] } else { &[BLACK] };
        for ((label, curve), colour) in self.curves.iter().zip(colours.iter().cycle()) {
            let pen = colour.stroke_width(2);
            chart
                .draw_series(self.visible(&curve.0).map(|part| PathElement::new(part, pen)))?
                .label(label)
                .legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], pen));
        }
        if self.curves.len() > 1 {
            let mut legend = chart.configure_series_labels();
            legend.position(SeriesLabelPosition::UpperRight).label_font(FONT);
            legend.background_style(WHITE.mix(0.85)).draw()?;
        }
        Ok(sheet.present()?)
    }

    /// The parts of a line that lie within the axes, without points that are too close to matter.
    fn visible(&self, line: &[DVec2]) -> impl Iterator<Item = Vec<(f64, f64)>> {
        let [x, y] = &self.ranges;
        let pixel = DVec2::new(x.end - x.start, y.end - y.start)
            / DVec2::new(WIDTH.into(), self.height.into());
        let parts = line.split(move |at| !(x.contains(&at.x) && y.contains(&at.y)));
        parts.filter(|part| part.len() > 1).map(move |part| {
            let mut kept = part.to_vec();
            kept.dedup_by(|next, last| ((*next - *last) / pixel).length() < 4.0);
            kept.iter().chain(part.last()).map(|at| (at.x, at.y)).collect()
        })
    }
}

/// Joins pieces that share an end into lines, which take far less room in a file.
fn chains(pieces: &[[DVec2; 2]]) -> Vec<Vec<DVec2>> {
    let key = |point: DVec2| point.to_array().map(f64::to_bits);
    let mut meeting = HashMap::<_, Vec<usize>>::new();
    for (index, piece) in pieces.iter().enumerate() {
        piece.iter().for_each(|&end| meeting.entry(key(end)).or_default().push(index));
    }
    let (mut is_used, mut chains) = (vec![false; pieces.len()], Vec::new());
    for &[start, _] in pieces {
        let mut chain = vec![start];
        for _direction in 0..2 {
            let mut tip = start;
            while let Some(&next) = meeting[&key(tip)].iter().find(|&&index| !is_used[index]) {
                is_used[next] = true;
                tip = pieces[next][usize::from(pieces[next][0] == tip)];
                chain.push(tip);
            }
            chain.reverse();
        }
        if chain.len() > 1 {
            chains.push(chain);
        }
    }
    chains
}

#[test]
fn shuffled_pieces_join_into_one_line() {
    let [a, b, c, d] = [0.0, 1.0, 2.0, 3.0].map(DVec2::splat);
    let joined = chains(&[[b, c], [d, c], [a, b]]);
    assert!(joined == [[a, b, c, d]] || joined == [[d, c, b, a]], "{joined:?}");
}
