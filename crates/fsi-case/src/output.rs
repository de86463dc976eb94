//! What a run writes.

use std::collections::{HashMap, HashSet};
use std::ops::Range;
use std::time::Duration;

use glam::DVec3;
use phi_map::{Block, Grid};

use crate::bodies::{CaseBody, Group};
use crate::diagnostic::{Result, coordinates, nearest};
use crate::gas;
use crate::limits::{MAX_AXIS_CELLS, MAX_FRAMES, MAX_PROBE_POINTS};
use crate::region::Region;
use crate::syntax::{Fields, Value};

const FIELDS: [&str; 9] = [
    "frames",
    "fields",
    "inside",
    "stride",
    "rows_every",
    "probes",
    "lines",
    "surfaces",
    "checkpoint_seconds",
];

/// The settings of `output`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Output {
    /// The number of equal intervals between frames, so one less than the frames; 0 writes none.
    pub frames: usize,
    /// The arrays in each frame, each once, in the order of [`Field::ALL`].
    pub fields: Vec<Field>,
    /// Further arrays in each frame, each once.
    pub extra_fields: Vec<ExtraField>,
    /// The nodes that frames cover. It is never empty.
    pub block: Block,
    /// Frames hold every so many nodes of `block` along each axis, starting with its first.
    pub stride: [usize; 3],
    /// The CSV files get rows after every so many steps, as well as the first and the last.
    pub rows_every: u64,
    /// Points that are sampled for each row.
    pub probes: Vec<Probe>,
    /// Lines that are sampled at each frame, and at the end.
    pub lines: Vec<Line>,
    /// The bodies whose surface is tabulated at each frame and at the end, as ascending indices.
    pub surfaces: Vec<usize>,
    /// The wall-clock time between checkpoints.
    pub checkpoint_interval: Duration,
}

/// An array that frames can hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Field {
    /// Mass per volume.
    Density,
    /// The velocity vector.
    Velocity,
    /// Absolute pressure.
    Pressure,
    /// Absolute temperature.
    Temperature,
    /// Speed over the speed of sound.
    Mach,
    /// A picture of the density gradient.
    Schlieren,
    /// The curl of the velocity.
    Vorticity,
    /// 0 in the gas, and a body's index plus 1 inside it.
    Domain,
    /// The node's layer next to a surface.
    Layer,
}

/// Arrays that frames can hold beside those of [`Field`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ExtraField {
    /// `fraction_<name>` for each gas beside the ambient one: its share of the mass.
    MassFractions,
}

/// A named point of the domain.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Probe {
    /// Unique among the probes.
    pub name: String,
    /// Where it is.
    pub at: DVec3,
}

/// A named row of evenly spaced points of the domain.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Line {
    /// Unique among the lines.
    pub name: String,
    /// At least two points, the ends included.
    pub points: Vec<DVec3>,
}

impl Field {
    /// Every field.
    pub const ALL: [Self; 9] = [
        Self::Density,
        Self::Velocity,
        Self::Pressure,
        Self::Temperature,
        Self::Mach,
        Self::Schlieren,
        Self::Vorticity,
        Self::Domain,
        Self::Layer,
    ];

    /// The name of the array, such as `density`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Density => "density",
            Self::Velocity => "velocity",
            Self::Pressure => "pressure",
            Self::Temperature => "temperature",
            Self::Mach => "mach",
            Self::Schlieren => "schlieren",
            Self::Vorticity => "vorticity",
            Self::Domain => "domain",
            Self::Layer => "layer",
        }
    }
}

impl Output {
    pub(crate) fn read(
        case: &Fields<'_>,
        grid: &Grid,
        bodies: &[CaseBody],
        groups: &[Group],
    ) -> Result<Self> {
        let fields = case.section("output", &FIELDS)?;
        let seconds = fields.optional("checkpoint_seconds", Value::positive)?.unwrap_or(600.0);
        let rows_every =
            fields.optional("rows_every", |value| value.count(1..=u32::MAX as usize))?;
        let has_gases = !case.list(gas::OTHERS)?.is_empty();
        let all =
            (Field::ALL.into(), Vec::from_iter(has_gases.then_some(ExtraField::MassFractions)));
        let (arrays, extra_fields) =
            fields.optional("fields", |value| read_fields(value, has_gases))?.unwrap_or(all);
        Ok(Self {
            frames: fields.optional("frames", |value| value.count(0..=MAX_FRAMES))?.unwrap_or(10),
            fields: arrays,
            extra_fields,
            block: fields
                .optional("inside", |value| read_block(value, grid))?
                .unwrap_or(grid.block()),
            stride: fields.optional("stride", |value| read_stride(value, grid))?.unwrap_or([1; 3]),
            rows_every: rows_every.unwrap_or(1) as u64,
            probes: read_probes(&fields.list("probes")?, grid)?,
            lines: read_lines(&fields.list("lines")?, grid)?,
            surfaces: read_surfaces(&fields.list("surfaces")?, bodies, groups)?,
            // A century is as good as never, and cannot overflow a clock.
            checkpoint_interval: Duration::from_secs_f64(seconds.min(3e9)),
        })
    }
}

/// Each is written as `Density` or as the array's own name, with or without quotes.
fn read_fields(value: Value<'_>, has_gases: bool) -> Result<(Vec<Field>, Vec<ExtraField>)> {
    let names = Field::ALL.iter().map(|field| format!("{field:?}")).chain(["MassFractions".into()]);
    let (names, mut chosen) = (Vec::from_iter(names), Vec::new());
    for item in value.list()? {
        let word =
            if item.is_word() { item.variant().into() } else { item.text().unwrap_or_default() };
        let index = names.iter().position(|name| name.eq_ignore_ascii_case(&word.replace('_', "")));
        let index =
            index.ok_or_else(|| item.unknown(&Vec::from_iter(names.iter().map(String::as_str))))?;
        if index == Field::ALL.len() && !has_gases {
            return Err(item.error(format!("the case has no `{}`", gas::OTHERS)));
        }
        chosen.push(index);
    }
    if chosen.is_empty() {
        return Err(value.expected("at least one field").help("`frames: 0` writes no frames"));
    }
    let fields = Field::ALL.into_iter().filter(|&field| chosen.contains(&(field as usize)));
    let extra = chosen.contains(&Field::ALL.len()).then_some(ExtraField::MassFractions);
    Ok((fields.collect(), Vec::from_iter(extra)))
}

fn read_block(value: Value<'_>, grid: &Grid) -> Result<Block> {
    let [min, max] = Region::read_box(value, grid.dimensions())?;
    let mut block = grid.block();
    for (index, axis) in grid.axes().iter().enumerate() {
        block.start[index] = axis.nodes().partition_point(|&node| node < min[index]) as i32;
        block.end[index] = axis.nodes().partition_point(|&node| node <= max[index]) as i32;
        // A box between two planes of nodes asks for a slice: take the plane above.
        if max[index] >= axis.bounds()[0] && min[index] <= axis.bounds()[1] {
            block.start[index] = block.start[index].min(axis.cells() as i32 - 1);
            block.end[index] = block.end[index].max(block.start[index] + 1);
        }
    }
    if block.is_empty() { Err(off_grid(value, "box", grid)) } else { Ok(block) }
}

fn read_stride(value: Value<'_>, grid: &Grid) -> Result<[usize; 3]> {
    let dimensions = grid.dimensions();
    let components =
        if value.is_single() { vec![value; dimensions] } else { value.components(dimensions)? };
    let mut stride = [1; 3];
    for (slot, component) in stride.iter_mut().zip(components) {
        *slot = component.count(1..=MAX_AXIS_CELLS)?;
    }
    Ok(stride)
}

fn off_grid(value: Value<'_>, what: &str, grid: &Grid) -> crate::CaseError {
    let [low, high] = grid.bounds().map(|corner| coordinates(corner, grid.dimensions()));
    value.error(format!("this {what} is off the grid, which runs from {low} to {high}"))
}

fn read_point(value: Value<'_>, grid: &Grid) -> Result<DVec3> {
    let (point, [low, high]) = (value.vector(grid.dimensions())?, grid.bounds());
    if point.clamp(low, high) == point { Ok(point) } else { Err(off_grid(value, "point", grid)) }
}

fn unique_name(fields: &Fields<'_>, taken: &mut HashSet<String>) -> Result<String> {
    let value = fields.required("name")?;
    let name = value.name()?;
    if taken.insert(name.clone()) { Ok(name) } else { Err(value.error("this name is used twice")) }
}

fn read_probes(entries: &[Value<'_>], grid: &Grid) -> Result<Vec<Probe>> {
    let mut names = HashSet::new();
    let read = |entry: &Value<'_>| {
        let fields = entry.fields(&["name", "at"])?;
        let name = unique_name(&fields, &mut names)?;
        Ok(Probe { name, at: read_point(fields.required("at")?, grid)? })
    };
    entries.iter().map(read).collect()
}

fn read_lines(entries: &[Value<'_>], grid: &Grid) -> Result<Vec<Line>> {
    let (mut names, mut total) = (HashSet::new(), 0);
    let read = |entry: &Value<'_>| {
        let fields = entry.fields(&["name", "from", "to", "points"])?;
        let name = unique_name(&fields, &mut names)?;
        let from = read_point(fields.required("from")?, grid)?;
        let to = read_point(fields.required("to")?, grid)?;
        let count =
            fields.optional("points", |value| value.count(2..=MAX_PROBE_POINTS))?.unwrap_or(200);
        total += count;
        if total > MAX_PROBE_POINTS {
            let limit = MAX_PROBE_POINTS;
            return Err(entry.error(format!("the lines are over the limit of {limit} points")));
        }
        let point = |index: usize| {
            let point = from.lerp(to, index as f64 / (count - 1) as f64);
            point.clamp(from.min(to), from.max(to))
        };
        Ok(Line { name, points: (0..count).map(point).collect() })
    };
    entries.iter().map(read).collect()
}

fn read_surfaces(names: &[Value<'_>], bodies: &[CaseBody], groups: &[Group]) -> Result<Vec<usize>> {
    if names.is_empty() {
        return Ok(Vec::new());
    }
    let mut unlisted: HashMap<&str, Range<usize>> = (bodies.iter().zip(0..))
        .map(|(body, index)| (body.name.as_str(), index..index + 1))
        .chain(groups.iter().map(|group| (group.name.as_str(), group.bodies.clone())))
        .collect();
    let mut surfaces = Vec::new();
    for value in names {
        let name = value.text()?;
        let Some(indices) = unlisted.get_mut(name.as_str()) else {
            let error = value.expected("the name of a body");
            return Err(match nearest(&name, groups.iter().map(|group| group.name.as_str())) {
                Some(known) => error.help(format!("did you mean \"{known}\"?")),
                None => error,
            });
        };
        surfaces.extend(std::mem::take(indices));
    }
    surfaces.sort_unstable();
    surfaces.dedup();
    Ok(surfaces)
}
