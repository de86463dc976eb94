//! The bytes of a preview.
//!
//! A line of JSON, the [`Header`], is followed for each plane by its density, pressure, schlieren,
//! vorticity and any mass fractions as `u16` levels, and then by its outlines as `f32`, all little-endian.

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::{Plane, Slice, Still};

const FORMAT: u32 = 1;
/// The level of a node in a body. Those below it span the array's range.
const SOLID: u16 = u16::MAX;
const SEGMENT_BYTES: usize = size_of::<[[f32; 2]; 2]>();

#[derive(Serialize, Deserialize)]
struct Header {
    format: u32,
    time: f64,
    steps: u64,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    gases: Vec<String>,
    planes: Vec<PlaneHeader>,
}

#[derive(Serialize, Deserialize)]
struct PlaneHeader {
    axes: [usize; 2],
    offset: f64,
    coordinates: [Vec<f64>; 2],
    /// The places on its scale of each array's lowest and highest level.
    ranges: Vec<[f64; 2]>,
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
    fn of(array: usize) -> Self {
        if array < 2 { Self::Ratio } else { Self::Linear }
    }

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

impl Still {
    /// The contents of the preview's file.
    pub fn encode(&self) -> Vec<u8> {
        let (mut planes, mut arrays) = (Vec::new(), Vec::new());
        for Slice { plane, fractions } in &self.slices {
            let values = [&plane.density, &plane.pressure, &plane.schlieren, &plane.vorticity];
            let values = values.into_par_iter().chain(fractions).enumerate();
            let packed: Vec<_> =
                values.map(|(array, values)| Scale::of(array).pack(values)).collect();
            planes.push(PlaneHeader {
                axes: plane.axes,
                offset: plane.offset,
                coordinates: plane.coordinates.clone(),
                ranges: packed.iter().map(|(range, _)| *range).collect(),
                segments: plane.outlines.len(),
            });
            arrays.extend(packed.into_iter().map(|(_, levels)| levels.into_flattened()));
            let corners = plane.outlines.as_flattened().as_flattened();
            arrays.push(corners.iter().flat_map(|number| number.to_le_bytes()).collect());
        }
        let header = Header {
            format: FORMAT,
            time: self.time,
            steps: self.steps,
            gases: self.gases.clone(),
            planes,
        };
        let mut bytes = serde_json::to_vec(&header).expect("numbers and lists are valid JSON");
        bytes.push(b'\n');
        arrays.insert(0, bytes);
        arrays.concat()
    }

    pub(super) fn decode(bytes: &[u8]) -> Option<Self> {
        let (line, mut rest) = bytes.split_at(bytes.iter().position(|&byte| byte == b'\n')? + 1);
        let Header { format: FORMAT, time, steps, gases, planes } =
            serde_json::from_slice(line).ok()?
        else {
            return None;
        };
        let slice = |plane: PlaneHeader| {
            plane.decode(&mut rest).filter(|it| it.fractions.len() == gases.len())
        };
        let slices = planes.into_iter().map(slice).collect::<Option<_>>()?;
        rest.is_empty().then_some(Self { time, steps, gases, slices })
    }
}

impl PlaneHeader {
    fn decode(self, bytes: &mut &[u8]) -> Option<Slice> {
        let Self { axes, offset, coordinates, ranges, segments } = self;
        let nodes = coordinates[0].len().checked_mul(coordinates[1].len())?;
        if nodes == 0 || axes[0] >= axes[1] || axes[1] > 2 {
            return None;
        }
        let unpack = |(array, range)| {
            let levels = bytes.split_off(..nodes.checked_mul(size_of::<u16>())?)?;
            Some(Scale::of(array).unpack(range, levels))
        };
        let mut arrays: Vec<_> =
            ranges.into_iter().enumerate().map(unpack).collect::<Option<_>>()?;
        let fractions = arrays.split_off(arrays.len().min(4));
        let [density, pressure, schlieren, vorticity] = arrays.try_into().ok()?;
        let corners = bytes.split_off(..segments.checked_mul(SEGMENT_BYTES)?)?.as_chunks().0;
        let corners: Vec<_> = corners.iter().copied().map(f32::from_le_bytes).collect();
        let solid = density.iter().map(|density| density.is_nan()).collect();
        let outlines = corners.as_chunks().0.as_chunks().0.to_vec();
        let plane = Plane {
            axes,
            offset,
            coordinates,
            density,
            pressure,
            schlieren,
            vorticity,
            solid,
            outlines,
        };
        Some(Slice { plane, fractions })
    }
}
