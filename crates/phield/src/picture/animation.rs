//! Canvases as the frames of a GIF file.

use std::collections::HashMap;
use std::io::{self, Write};

use super::Canvas;
use super::colour::{BODY, Colour, INK, SERIES, WHITE, mix};

/// How long a frame is shown, and the last one, in hundredths of a second.
const DELAYS: [u16; 2] = [10, 120];

/// One palette for all frames, so that nothing flickers.
pub struct Palette(Vec<Colour>);

impl Palette {
    /// The colours of a colour bar, with those of text, bodies and lines.
    pub fn around(mut colours: Vec<Colour>) -> Self {
        for (from, to, steps) in
            [(WHITE, INK, 28_u8), (BODY, INK, 8), (BODY, WHITE, 6), (SERIES[0], WHITE, 8)]
        {
            colours
                .extend((0..=steps).map(|step| mix(from, to, f32::from(step) / f32::from(steps))));
        }
        Self(colours)
    }

    fn nearest(&self, colour: Colour) -> u8 {
        let distance = |other: &Colour| -> u32 {
            other.iter().zip(colour).map(|(&a, b)| u32::from(a.abs_diff(b)).pow(2)).sum()
        };
        (0..=u8::MAX).zip(&self.0).min_by_key(|(_, other)| distance(other)).map_or(0, |best| best.0)
    }

    /// `canvas` as a compressed frame.
    pub fn frame(&self, canvas: &Canvas) -> gif::Frame<'static> {
        let (mut known, mut indices) = (HashMap::new(), Vec::with_capacity(canvas.pixels.len()));
        for run in canvas.pixels.chunk_by(PartialEq::eq) {
            let index = *known.entry(run[0]).or_insert_with(|| self.nearest(run[0]));
            indices.resize(indices.len() + run.len(), index);
        }
        let [width, height] = canvas.size.map(|side| side as u16);
        let mut frame = gif::Frame::from_indexed_pixels(width, height, indices, None);
        frame.make_lzw_pre_encoded();
        frame
    }

    /// Writes frames of one size as an animation that repeats.
    pub fn write(&self, mut frames: Vec<gif::Frame<'_>>, file: impl Write) -> io::Result<()> {
        let [width, height] = frames.first().map_or([0; 2], |frame| [frame.width, frame.height]);
        let colours: Vec<_> = self.0.iter().flat_map(|&[r, g, b, _]| [r, g, b]).collect();
        let write = || {
            let mut encoder = gif::Encoder::new(file, width, height, &colours)?;
            encoder.set_repeat(gif::Repeat::Infinite)?;
            let count = frames.len();
            for (index, frame) in frames.iter_mut().enumerate() {
                frame.delay = DELAYS[usize::from(index + 1 == count)];
                encoder.write_lzw_pre_encoded_frame(frame)?;
            }
            encoder.into_inner().map(drop)
        };
        write().map_err(io::Error::other)
    }
}
