//! Frames of the gas, streamed slab by slab. Each rank writes its own piece.

mod values;

use std::collections::HashMap;
use std::fs::File;
use std::path::Path;

use fsi_case::{Case, ExtraField, Field, Precision};

use io_vtk::{Error, Extent, GridWriter, RectilinearGrid, Value};
use rayon::prelude::*;

use self::values::{Sample, Values};
use super::error::{OnFile, Result};
use super::folder::{self, FLOW};
use super::lattice::{Lattice, Site, all_sites, count, rows};
use super::team::Team;
use crate::Simulation;

const SITES_PER_TASK: usize = 1024;
/// Two slabs of 88-byte samples are in memory, one being written while the next is filled. That is
/// about 6 bytes for each site of a small piece, and 6 MB for a large one.
const FEWEST_SLABS: usize = 32;
const MOST_TASKS_PER_SLAB: usize = 32;

/// Whatever is done with each array of a frame, given how to take it from a sample.
trait Arrays {
    fn array<V: Value>(&mut self, name: &str, value: impl Fn(&Sample) -> V) -> Result<(), Error>;

    /// The state keeps all its digits. What is derived from it for pictures needs fewer.
    fn each_of(&mut self, case: &Case) -> Result<(), Error> {
        let single = case.numerics().precision == Precision::F32;
        case.output().fields.iter().try_for_each(|&field| {
            let name = field.name();
            match field {
                Field::Density if single => self.array(name, |at| at.density as f32),
                Field::Density => self.array(name, |at| at.density),
                Field::Velocity if single => self.array(name, |at| at.velocity.map(|u| u as f32)),
                Field::Velocity => self.array(name, |at| at.velocity),
                Field::Pressure if single => self.array(name, |at| at.pressure as f32),
                Field::Pressure => self.array(name, |at| at.pressure),
                Field::Temperature if single => self.array(name, |at| at.temperature as f32),
                Field::Temperature => self.array(name, |at| at.temperature),
                Field::Mach => self.array(name, |at| at.mach),
                Field::Schlieren => self.array(name, |at| at.schlieren),
                Field::Vorticity => self.array(name, |at| at.vorticity),
                Field::Domain => self.array(name, |at| at.domain),
                Field::Layer => self.array(name, |at| at.layer),
            }
        })?;
        let is_wanted = case.output().extra_fields.contains(&ExtraField::MassFractions);
        let mut gases = case.gases().enumerate().filter(|_| is_wanted);
        gases.try_for_each(|(gas, (name, _))| {
            self.array(&format!("fraction_{name}"), |at| at.fractions[gas])
        })
    }
}

/// A grid declares the arrays.
impl Arrays for RectilinearGrid {
    fn array<V: Value>(&mut self, name: &str, _: impl Fn(&Sample) -> V) -> Result<(), Error> {
        self.clone().array::<V>(name).map(|grid| *self = grid)
    }
}

/// A slab adds its samples to them.
struct Slab<'a, 'file>(&'a mut GridWriter<&'file mut File>, &'a [Sample]);

impl Arrays for Slab<'_, '_> {
    fn array<V: Value>(&mut self, name: &str, value: impl Fn(&Sample) -> V) -> Result<(), Error> {
        self.0.write_interleaved(name, &Vec::from_iter(self.1.iter().map(value)))
    }
}

/// The path of a frame from the output folder.
pub(super) fn file(number: usize, in_pieces: bool) -> String {
    FLOW.entry(number, if in_pieces { ".pvtr" } else { ".vtr" })
}

/// The path of one rank's piece of a frame from the output folder.
pub(super) fn piece_file(number: usize, rank: usize) -> String {
    FLOW.entry(number, &format!("-{rank}.vtr"))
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
    let piece_path = |rank: usize| folder.join(piece_file(number, rank));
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
    let mut grid = RectilinearGrid::new(&axes)?.time(time)?;
    grid.each_of(case).map(|()| grid)
}

/// The sites of a frame that one rank writes.
struct Piece<'a> {
    case: &'a Case,
    lattice: Lattice,
    values: Values<'a>,
    extent: Extent,
    /// The sites that lie too far into other ranks to be read.
    borrowed: HashMap<Site, Sample>,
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
        let sample = |site| {
            let mut sample = [Sample::default()];
            self.values.fill(site, &mut sample);
            (site, sample[0])
        };
        let lent: Vec<_> = all_sites(owned).filter(is_lent).map(sample).collect();
        let is_needed =
            |site: Site| (0..3).all(|a| (extent.start[a]..extent.end[a]).contains(&site[a]));
        let offered = simulation.ranks().gather(lent).into_iter().flatten();
        self.borrowed = offered.filter(|&(site, _)| is_needed(site)).collect();
    }

    fn write(&self, layout: &RectilinearGrid, path: &Path) -> Result {
        let total = count(self.extent);
        let tasks = (total / (FEWEST_SLABS * SITES_PER_TASK)).clamp(1, MOST_TASKS_PER_SLAB);
        let slab = tasks * SITES_PER_TASK;
        let fill = |first: usize, samples: &mut [Sample]| {
            for ([i, j, k], samples) in rows(self.extent, first, samples) {
                // What is borrowed of a row is its end, or all of it.
                let mut own = samples.len();
                while own > 0
                    && let Some(&sample) = self.borrowed.get(&[i + own - 1, j, k])
                {
                    (samples[own - 1], own) = (sample, own - 1);
                }
                self.values.fill([i, j, k], &mut samples[..own]);
            }
        };
        folder::replace(path, |file| {
            let mut writer = layout.piece_writer(file, self.extent)?;
            let (mut ready, mut next) = (Vec::new(), Vec::new());
            for first in (0..total).step_by(slab) {
                next.resize(slab.min(total - first), Sample::default());
                let tasks = next.par_chunks_mut(SITES_PER_TASK).enumerate();
                let (written, ()) = rayon::join(
                    || Slab(&mut writer, &ready).each_of(self.case),
                    || tasks.for_each(|(task, part)| fill(first + task * SITES_PER_TASK, part)),
                );
                written?;
                std::mem::swap(&mut ready, &mut next);
            }
            Slab(&mut writer, &ready).each_of(self.case)?;
            writer.finish().map(drop)
        })
    }
}
