//! Frames of the gas, streamed slab by slab. Each rank writes its own piece.

mod values;

use std::collections::HashMap;
use std::fs::File;
use std::path::Path;

use fsi_case::{Case, Field, Precision};
use glam::DVec3;
use io_vtk::{Error, Extent, GridWriter, RectilinearGrid, Value};
use rayon::prelude::*;

use self::values::Values;
use super::error::{OnFile, Result};
use super::folder::{self, FLOW};
use super::lattice::{Lattice, Site, all_sites, count, sites};
use super::team::Team;
use crate::Simulation;

const SITES_PER_TASK: usize = 1024;
/// Two slabs are in memory, one being written while the next is filled. With at most 24 bytes for
/// each site, that is 3 bytes for each node of the piece.
const FEWEST_SLABS: usize = 16;
/// Slabs this small are still in the cache when they are written.
const MOST_TASKS_PER_SLAB: usize = 64;

/// The type of a field's array.
#[derive(Clone, Copy)]
enum Storage {
    Double,
    Single,
    DoubleVector,
    SingleVector,
    Index,
    Byte,
}

impl Storage {
    /// The state keeps all its digits. What is derived from it for pictures needs fewer.
    fn of(field: Field, precision: Precision) -> Self {
        let double = precision == Precision::F64;
        match field {
            Field::Density | Field::Pressure | Field::Temperature if double => Self::Double,
            Field::Velocity if double => Self::DoubleVector,
            Field::Velocity | Field::Vorticity => Self::SingleVector,
            Field::Domain => Self::Index,
            Field::Layer => Self::Byte,
            _ => Self::Single,
        }
    }
}

/// The path of a frame from the output folder.
pub(super) fn file(number: usize, in_pieces: bool) -> String {
    FLOW.entry(number, if in_pieces { ".pvtr" } else { ".vtr" })
}

/// Writes the frame with this number. Collective.
pub(super) fn write(simulation: &Simulation, case: &Case, folder: &Path, number: usize) -> Result {
    let (ranks, output) = (simulation.ranks(), case.output());
    let path = folder.join(file(number, ranks.count() > 1));
    let lattice = Lattice { block: output.block, stride: output.stride };
    let layout = layout(case, lattice, simulation.time()).on_file("write", &path)?;
    let values = Values::new(simulation, case, lattice);
    let owned = lattice.within(simulation.block());
    let mut piece = Piece { case, lattice, values, extent: owned, borrowed: HashMap::new() };
    if ranks.count() == 1 {
        return piece.write(&layout, &path);
    }

    let extent = layout.piece(owned);
    piece.reach_out(simulation, extent.unwrap_or(owned));
    let piece_path = |rank: usize| folder.join(FLOW.entry(number, &format!("-{rank}.vtr")));
    ranks.agree(extent.map_or(Ok(()), |_| piece.write(&layout, &piece_path(ranks.rank()))))?;
    let corners = ranks.gather(extent.map(|extent| (extent.start, extent.end)));
    let listed = corners.into_iter().enumerate().filter_map(|(rank, corners)| {
        let ((start, end), path) = (corners?, piece_path(rank));
        Some((Extent { start, end }, path.file_name()?.to_string_lossy().into_owned()))
    });
    let listed: Vec<_> = listed.collect();
    ranks.lead(|| folder::replace(&path, |file| layout.write_index(file, &listed)))
}

fn layout(case: &Case, lattice: Lattice, time: f64) -> Result<RectilinearGrid, Error> {
    let axes = [0, 1, 2].map(|axis| lattice.coordinates(case.grid(), axis));
    let declare = |grid: RectilinearGrid, &field: &Field| {
        let name = field.name();
        match Storage::of(field, case.numerics().precision) {
            Storage::Double => grid.array::<f64>(name),
            Storage::Single => grid.array::<f32>(name),
            Storage::DoubleVector => grid.array::<[f64; 3]>(name),
            Storage::SingleVector => grid.array::<[f32; 3]>(name),
            Storage::Index => grid.array::<u32>(name),
            Storage::Byte => grid.array::<u8>(name),
        }
    };
    case.output().fields.iter().try_fold(RectilinearGrid::new(&axes)?.time(time)?, declare)
}

/// The sites of a frame that one rank writes.
struct Piece<'a> {
    case: &'a Case,
    lattice: Lattice,
    values: Values<'a>,
    extent: Extent,
    /// Every field, by its place in [`Field::ALL`], at sites too far into other ranks to be read.
    borrowed: HashMap<Site, [[f64; 3]; Field::ALL.len()]>,
}

impl Piece<'_> {
    /// Grows from the rank's own sites to `extent`, which has one more at each high side.
    /// With a stride those lie deep in other ranks, which therefore send them. Collective.
    fn reach_out(&mut self, simulation: &Simulation, extent: Extent) {
        let owned = std::mem::replace(&mut self.extent, extent);
        if self.lattice.stride == [1; 3] {
            return;
        }
        let is_lent = |site: &Site| {
            (0..3).any(|a| self.lattice.stride[a] > 1 && site[a] == owned.start[a] && site[a] > 0)
        };
        let fields = |site| Field::ALL.map(|f| self.values.at(f, self.lattice.node(site)).into());
        let lent: Vec<_> = all_sites(owned).filter(is_lent).map(|s| (s, fields(s))).collect();
        let is_needed =
            |site: Site| (0..3).all(|a| (extent.start[a]..extent.end[a]).contains(&site[a]));
        let offered = simulation.ranks().gather(lent).into_iter().flatten();
        self.borrowed = offered.filter(|&(site, _)| is_needed(site)).collect();
    }

    fn write(&self, layout: &RectilinearGrid, path: &Path) -> Result {
        folder::replace(path, |file| {
            let mut writer = layout.piece_writer(file, self.extent)?;
            for &field in &self.case.output().fields {
                let out = &mut writer;
                match Storage::of(field, self.case.numerics().precision) {
                    Storage::Double => self.stream(out, field, |value| value.x),
                    Storage::Single => self.stream(out, field, |value| value.x as f32),
                    Storage::DoubleVector => self.stream(out, field, |value| value.to_array()),
                    Storage::SingleVector => {
                        self.stream(out, field, |value| value.to_array().map(|part| part as f32))
                    }
                    Storage::Index => self.stream(out, field, |value| value.x as u32),
                    Storage::Byte => self.stream(out, field, |value| value.x as u8),
                }?;
            }
            writer.finish().map(drop)
        })
    }

    fn stream<V: Value + Default + Send + Sync>(
        &self,
        writer: &mut GridWriter<&mut File>,
        field: Field,
        convert: impl Fn(DVec3) -> V + Sync,
    ) -> Result<(), Error> {
        let total = count(self.extent);
        let tasks = (total / (FEWEST_SLABS * SITES_PER_TASK)).clamp(1, MOST_TASKS_PER_SLAB);
        let slab = tasks * SITES_PER_TASK;
        let fill = |first: usize, values: &mut [V]| {
            for (value, site) in values.iter_mut().zip(sites(self.extent, first..total)) {
                *value = convert(match self.borrowed.get(&site) {
                    Some(fields) => fields[field as usize].into(),
                    None => self.values.at(field, self.lattice.node(site)),
                });
            }
        };
        let (mut ready, mut next) = (Vec::new(), Vec::new());
        for first in (0..total).step_by(slab) {
            next.resize(slab.min(total - first), V::default());
            let tasks = next.par_chunks_mut(SITES_PER_TASK).enumerate();
            let (written, ()) = rayon::join(
                || writer.write(field.name(), &ready),
                || tasks.for_each(|(task, values)| fill(first + task * SITES_PER_TASK, values)),
            );
            written?;
            std::mem::swap(&mut ready, &mut next);
        }
        writer.write(field.name(), &ready)
    }
}
