//! The bytes of a preview.
//!
//! A line of JSON, the [`Header`], is followed for each plane by its density, pressure, schlieren
//! and vorticity as `u16` levels, and then by its outlines as `f32`, all little-endian.

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::{Plane, Preview};

const FORMAT: u32 = 1;
/// The level of a node in a body. Those below it span the array's range.
const SOLID: u16 = u16::MAX;
const SCALES: [Scale; 4] = [Scale::Ratio, Scale::Ratio, Scale::Linear, Scale::Linear];
const SEGMENT_BYTES: usize = size_of::<[[f32; 2]; 2]>();

#[derive(Serialize, Deserialize)]
struct Header {
    format: u32,
    time: f64,
    steps: u64,
    planes: Vec<PlaneHeader>,
}

#[derive(Serialize, Deserialize)]
struct PlaneHeader {
    axes: [usize; 2],
    offset: f64,
    coordinates: [Vec<f64>; 2],
    /// The places on its scale of each array's lowest and highest level.
    ranges: [[f64; 2]; 4],
    segments: usize,
}

/// How levels are spread over a range.
#[derive(Clone, Copy)]
enum Scale {
    Linear,
    /// Evenly over the bits of a positive number, so nearly over its logarithm: the quiet gas
    /// before a blast keeps its digits.
    Ratio,
}

impl Scale {
    fn place(self, value: f32) -> f64 {
        match self {
            Self::Linear => value.clamp(f32::MIN, f32::MAX).into(),
            Self::Ratio => value.to_bits().into(),
        }
    }

    fn value(self, place: f64) -> f32 {
        match self {
            Self::Linear => place as f32,
            Self::Ratio => f32::from_bits(place.round() as u32),
        }
    }

    fn pack(self, values: &[f32]) -> ([f64; 2], Vec<[u8; 2]>) {
        let widen = |[low, high]: [f32; 2], &value: &f32| {
            [if value < low { value } else { low }, if value > high { value } else { high }]
        };
        let range = values.iter().fold([f32::MAX, f32::MIN], widen);
        let [low, high] = range.map(|end| self.place(end));
        let per_place = if high > low { f64::from(SOLID - 1) / (high - low) } else { 0.0 };
        let level = |value: f32| ((self.place(value) - low) * per_place + 0.5) as u16;
        let levels = values.iter().map(|&value| if value.is_nan() { SOLID } else { level(value) });
        ([low, high], levels.map(u16::to_le_bytes).collect())
    }

    fn unpack(self, [low, high]: [f64; 2], bytes: &[u8]) -> Vec<f32> {
        let per_level = (high - low) / f64::from(SOLID - 1);
        let value = |&level| match u16::from_le_bytes(level) {
            SOLID => f32::NAN,
            level => self.value(low + f64::from(level) * per_level),
        };
        bytes.as_chunks().0.iter().map(value).collect()
    }
}

impl Preview {
    /// The contents of the preview's file.
    pub fn encode(&self) -> Vec<u8> {
        let (mut planes, mut arrays) = (Vec::new(), Vec::new());
        for plane in &self.planes {
            let values = [&plane.density, &plane.pressure, &plane.schlieren, &plane.vorticity];
            let pack = |(scale, values): (Scale, &Vec<f32>)| scale.pack(values);
            let packed: Vec<_> = SCALES.into_par_iter().zip(values).map(pack).collect();
            planes.push(PlaneHeader {
                axes: plane.axes,
                offset: plane.offset,
                coordinates: plane.coordinates.clone(),
                ranges: std::array::from_fn(|array| packed[array].0),
                segments: plane.outlines.len(),
            });
            arrays.extend(packed.into_iter().map(|(_, levels)| levels.into_flattened()));
            let corners = plane.outlines.as_flattened().as_flattened();
            arrays.push(corners.iter().flat_map(|number| number.to_le_bytes()).collect());
        }
        let header = Header { format: FORMAT, time: self.time, steps: self.steps, planes };
        let mut bytes = serde_json::to_vec(&header).expect("numbers and lists are valid JSON");
        bytes.push(b'\n');
        arrays.insert(0, bytes);
        arrays.concat()
    }

    pub(super) fn decode(bytes: &[u8]) -> Option<Self> {
        let (line, mut rest) = bytes.split_at(bytes.iter().position(|&byte| byte == b'\n')? + 1);
        let Header { format: FORMAT, time, steps, planes } = serde_json::from_slice(line).ok()?
        else {
            return None;
        };
        let planes =
            planes.into_iter().map(|plane| plane.decode(&mut rest)).collect::<Option<_>>()?;
        rest.is_empty().then_some(Self { time, steps, planes })
    }
}

impl PlaneHeader {
    fn decode(self, bytes: &mut &[u8]) -> Option<Plane> {
        let Self { axes, offset, coordinates, ranges, segments } = self;
        let nodes = coordinates[0].len().checked_mul(coordinates[1].len())?;
        if nodes == 0 || axes[0] >= axes[1] || axes[1] > 2 {
            return None;
        }
        let [density, pressure, schlieren, vorticity] = std::array::from_fn(|array| {
            let levels = bytes.split_off(..nodes.checked_mul(size_of::<u16>())?)?;
            Some(SCALES[array].unpack(ranges[array], levels))
        });
        let corners = bytes.split_off(..segments.checked_mul(SEGMENT_BYTES)?)?.as_chunks().0;
        let corners: Vec<_> = corners.iter().copied().map(f32::from_le_bytes).collect();
        Some(Plane {
            axes,
            offset,
            coordinates,
            solid: density.as_ref()?.iter().map(|density| density.is_nan()).collect(),
            density: density?,
            pressure: pressure?,
            schlieren: schlieren?,
            vorticity: vorticity?,
            outlines: corners.as_chunks().0.as_chunks().0.to_vec(),
        })
    }
}
