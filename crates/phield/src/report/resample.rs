//! From the nodes of a plane, however they are spaced, to the even pixels of a panel.

use fsi_driver::run::Plane;

use crate::picture::window::finest_spacing;
use crate::picture::{Image, Panel, SOLID, Scale, Span, length};

/// A tap's weight counts in these parts.
const WHOLE: u32 = 256;

/// Where a pixel lies between two nodes of an axis.
#[derive(Clone, Copy)]
struct Tap {
    nodes: [usize; 2],
    /// That of the second node.
    weight: u32,
}

pub struct Resampler {
    taps: [Vec<Tap>; 2],
    nodes_across: usize,
    /// Solid nodes at a wall, each with a gas node beside it, whose colour runs on under the body.
    shore: Vec<[usize; 2]>,
}

impl Resampler {
    pub fn new(plane: &Plane, panel: &Panel) -> Self {
        let sides = [panel.place.width, panel.place.height];
        let taps =
            [0, 1].map(|axis| taps(&plane.coordinates[axis], panel.window[axis], sides[axis]));
        Self { taps, nodes_across: plane.coordinates[0].len(), shore: shore(plane) }
    }

    /// Some thousands of nodes, spread evenly over the panel.
    pub fn sample(&self) -> Vec<usize> {
        const COUNT: usize = 4096;
        // Steps by the plastic number's reciprocals, which no pattern in the flow keeps in time with.
        const STEPS: [f64; 2] = [0.754_877_666_246_693, 0.569_840_290_998_053];
        let node = |index: usize| {
            let [column, row] = [0, 1].map(|axis| {
                let taps = &self.taps[axis];
                taps[(index as f64 * STEPS[axis] * taps.len() as f64) as usize % taps.len()]
                    .nearer()
            });
            column + row * self.nodes_across
        };
        (0..COUNT).map(node).collect()
    }

    pub fn image(&self, values: &[f32], scale: &Scale) -> Image {
        let mut levels = scale.levels(values);
        self.shore.iter().for_each(|&[solid, gas]| levels[solid] = levels[gas]);
        let ([across, up], width) = (&self.taps, self.nodes_across);
        let is_one_to_one = across.len() == width
            && across.iter().enumerate().all(|(node, tap)| tap.nodes[0] == node && tap.weight == 0);
        let (mut pixels, mut blend) = (Vec::with_capacity(across.len() * up.len()), Vec::new());
        for tap in up.iter().rev() {
            let [mut row, above] = tap.nodes.map(|row| &levels[row * width..][..width]);
            if tap.weight > 0 {
                blend.clear();
                blend.extend(row.iter().zip(above).map(|(&low, &high)| tap.between([low, high])));
                row = &blend;
            }
            if is_one_to_one {
                pixels.extend_from_slice(row);
            } else {
                pixels
                    .extend(across.iter().map(|tap| tap.between(tap.nodes.map(|node| row[node]))));
            }
        }
        Image { size: [across.len(), up.len()], pixels, palette: scale.palette() }
    }
}

impl Tap {
    fn nearer(&self) -> usize {
        self.nodes[usize::from(self.weight > WHOLE / 2)]
    }

    #[inline]
    fn between(&self, [first, second]: [u8; 2]) -> u8 {
        if first.max(second) == SOLID {
            return if self.weight > WHOLE / 2 { second } else { first };
        }
        let sum = u32::from(first) * (WHOLE - self.weight) + u32::from(second) * self.weight;
        ((sum + WHOLE / 2) / WHOLE) as u8
    }
}

/// Pixels over `window` as fine as the finest nodes, but no more than a `side` can show.
fn taps(nodes: &[f64], window: Span, side: f32) -> Vec<Tap> {
    let count = (length(window) / finest_spacing(nodes)).round().min(side.into()).max(1.0);
    let tap = |pixel: usize| {
        let at = window[0] + length(window) * (pixel as f64 + 0.5) / count;
        let above = nodes.partition_point(|&node| node <= at);
        let [low, high] = [above.saturating_sub(1), above.min(nodes.len() - 1)];
        let share = if high > low { (at - nodes[low]) / (nodes[high] - nodes[low]) } else { 0.0 };
        match (share * f64::from(WHOLE)).round() as u32 {
            WHOLE.. => Tap { nodes: [high; 2], weight: 0 },
            weight => Tap { nodes: [low, high], weight },
        }
    };
    (0..count as usize).map(tap).collect()
}

fn shore(plane: &Plane) -> Vec<[usize; 2]> {
    const AROUND: [[isize; 2]; 8] =
        [[-1, 0], [1, 0], [0, -1], [0, 1], [-1, -1], [1, -1], [-1, 1], [1, 1]];
    let [width, height] = plane.coordinates.each_ref().map(Vec::len);
    let with_gas = |node: usize| {
        let mut around = AROUND.iter().filter_map(|&[right, up]| {
            let column = (node % width).checked_add_signed(right).filter(|&at| at < width)?;
            let row = (node / width).checked_add_signed(up).filter(|&at| at < height)?;
            Some(column + row * width)
        });
        around.find(|&other| !plane.solid[other]).map(|gas| [node, gas])
    };
    (0..plane.solid.len()).filter(|&node| plane.solid[node]).filter_map(with_gas).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::picture::colour::Ramp;
    use crate::picture::{Rect, Spread};

    #[test]
    fn a_linear_field_on_stretched_axes_is_linear_in_the_picture() {
        let line: Vec<_> = (0..30).map(|node| 1.1_f64.powi(node) - 1.0).collect();
        let values: Vec<_> =
            line.iter().flat_map(|y| line.iter().map(move |x| (x + 2.0 * y) as f32)).collect();
        let plane = Plane {
            coordinates: [line.clone(), line],
            solid: vec![false; values.len()],
            ..Plane::default()
        };
        let place = Rect { left: 0.0, top: 0.0, width: 50.0, height: 40.0 };
        let panel = Panel { place, window: [[0.0, 10.0], [2.0, 10.0]] };
        let scale = Scale { span: [0.0, 39.8], spread: Spread::Linear, ramp: Ramp::Viridis };
        let image = Resampler::new(&plane, &panel).image(&values, &scale);
        assert_eq!(image.size, [50, 40]);
        for (index, &level) in image.pixels.iter().enumerate() {
            let (x, y) = (0.1 + 0.2 * (index % 50) as f64, 9.9 - 0.2 * (index / 50) as f64);
            assert!((f64::from(level) - 5.0 * (x + 2.0 * y)).abs() <= 1.5, "{level} at {x}, {y}");
        }
    }
}
