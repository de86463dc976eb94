//! The colours of all pictures.

/// Red, green, blue and opacity.
pub type Colour = [u8; 4];

pub const WHITE: Colour = [255; 4];
pub const CLEAR: Colour = [255, 255, 255, 0];
pub const INK: Colour = [30, 30, 30, 255];
pub const MUTED: Colour = [90, 90, 90, 255];
pub const FAINT: Colour = [232, 232, 232, 255];
/// Bodies are the colour of sand, which no colour bar holds.
pub const BODY: Colour = [226, 196, 140, 255];

/// For the lines of a chart. Neighbours differ also for colour-blind readers.
pub const SERIES: [Colour; 8] = [
    [31, 108, 176, 255],
    [222, 110, 20, 255],
    [22, 148, 112, 255],
    [196, 52, 78, 255],
    [128, 92, 190, 255],
    [140, 100, 60, 255],
    [60, 175, 215, 255],
    [110, 116, 124, 255],
];

/// The colour that lies `share` of the way from one to another.
pub fn mix(from: Colour, to: Colour, share: f32) -> Colour {
    std::array::from_fn(|part| {
        let (from, to) = (f32::from(from[part]), f32::from(to[part]));
        (from + (to - from) * share + 0.5) as u8
    })
}

pub fn translucent([red, green, blue, _]: Colour, opacity: f32) -> Colour {
    [red, green, blue, (255.0 * opacity) as u8]
}

/// The colours of a colour bar, from low to high.
#[derive(Clone, Copy)]
pub enum Ramp {
    WhiteToBlack,
    BlueToRed,
    Inferno,
    Viridis,
    /// Pale enough for text to be read on it.
    PaleBlue,
}

impl Ramp {
    /// The colour at `place`, from 0 to 1.
    pub fn at(self, place: f64) -> Colour {
        let colorous::Color { r, g, b } = match self {
            Self::WhiteToBlack => colorous::GREYS.eval_continuous(place),
            Self::BlueToRed => colorous::RED_BLUE.eval_continuous(1.0 - place),
            Self::Inferno => colorous::INFERNO.eval_continuous(0.08 + 0.92 * place),
            Self::Viridis => colorous::VIRIDIS.eval_continuous(place),
            Self::PaleBlue => colorous::BLUES.eval_continuous(0.05 + 0.5 * place),
        };
        [r, g, b, 255]
    }
}
