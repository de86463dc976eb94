//! Images with a palette.

use super::colour::{Colour, mix};

#[derive(Clone)]
pub struct Image {
    /// Pixels across and down. Neither is 0.
    pub size: [usize; 2],
    /// Indices into the palette, by rows from the top.
    pub pixels: Vec<u8>,
    pub palette: Vec<Colour>,
}

impl Image {
    /// The colour at a place counted in pixels, between the centres of the four around it.
    pub fn sample(&self, at: [f32; 2]) -> Colour {
        let [(left, right, across), (top, bottom, down)] = [0, 1].map(|axis| {
            let last = self.size[axis] - 1;
            let place = (at[axis] - 0.5).clamp(0.0, last as f32);
            (place as usize, last.min(place as usize + 1), place.fract())
        });
        let pixel = |x: usize, y: usize| self.palette[self.pixels[x + y * self.size[0]] as usize];
        let row = |y| mix(pixel(left, y), pixel(right, y), across);
        mix(row(top), row(bottom), down)
    }

    /// The image as a PNG file, compressed for speed.
    pub fn to_png(&self) -> Vec<u8> {
        png_file(self.size, &self.pixels, |encoder| {
            let colours = self.palette.iter().flat_map(|&[red, green, blue, _]| [red, green, blue]);
            encoder.set_color(png::ColorType::Indexed);
            encoder.set_palette(colours.collect::<Vec<_>>());
            if self.palette.iter().any(|colour| colour[3] < u8::MAX) {
                encoder.set_trns(self.palette.iter().map(|colour| colour[3]).collect::<Vec<_>>());
            }
            encoder.set_compression(png::Compression::Fast);
            // Palettes are ordered, so the indices are as smooth as the flow.
            encoder.set_filter(png::Filter::Up);
        })
    }
}

/// A PNG file of `bytes`, whose layout `describe` tells the encoder.
pub fn png_file(
    [width, height]: [usize; 2],
    bytes: &[u8],
    describe: impl FnOnce(&mut png::Encoder<'_, &mut Vec<u8>>),
) -> Vec<u8> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, width as u32, height as u32);
    describe(&mut encoder);
    let written = encoder.write_header().and_then(|mut writer| {
        writer.write_image_data(bytes)?;
        writer.finish()
    });
    written.expect("an image is not empty, and its bytes match its size");
    file
}
