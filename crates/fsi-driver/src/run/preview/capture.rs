//! Taking a preview of a simulation.

use fsi_case::Case;
use gas_flow::GasState;
use io_vtk::Extent;
use phi_map::{Grid, Node};
use rayon::prelude::*;

use super::{Plane, Slice, Still};
use crate::run::lattice::{LONGEST_ROW, Lattice, all_sites, count, rows};
use crate::run::surfaces::Surfaces;
use crate::run::team::Team;
use crate::{GasField, Simulation};

const MOST_ACROSS: usize = 1024;
const SITES_PER_TASK: usize = 4096;

/// Density, pressure, and the velocities across and up; or else the mass fractions. All are NaN in a body.
type Sample = [f32; 4];

/// The nodes of one plane of a preview.
struct Cut {
    axes: [usize; 2],
    lattice: Lattice,
}

fn cuts(grid: &Grid) -> impl Iterator<Item = Cut> {
    let whole = grid.block();
    let planes = if grid.dimensions() == 3 { 3 } else { 1 };
    [([0, 1], 2), ([0, 2], 1), ([1, 2], 0)].into_iter().take(planes).map(move |(axes, normal)| {
        let (mut block, cells) = (whole, whole.size());
        let stride = cells.map(|cells| cells.div_ceil(MOST_ACROSS));
        // Leave as many nodes out at one end as at the other.
        block.start = [0, 1, 2].map(|axis| ((cells[axis] - 1) % stride[axis] / 2) as i32);
        block.start[normal] = whole.end[normal] / 2;
        block.end[normal] = block.start[normal] + 1;
        Cut { axes, lattice: Lattice { block, stride } }
    })
}

impl Still {
    /// The number of nodes in a preview of `grid`.
    pub(in crate::run) fn nodes(grid: &Grid) -> usize {
        cuts(grid).map(|cut| count(cut.lattice.extent())).sum()
    }

    /// The preview on the leading rank, and one without planes on the others. Collective.
    pub(in crate::run) fn capture(
        simulation: &Simulation,
        case: &Case,
        surfaces: &Surfaces<'_>,
    ) -> Self {
        let (gas, gases) =
            (simulation.gas(), Vec::from_iter(case.gases().map(|(name, _)| name.to_string())));
        let slices = cuts(simulation.grid()).filter_map(|cut| {
            let samples =
                cut.gather(simulation, |first, samples| cut.read_states(&gas, first, samples));
            let mixed = (!gases.is_empty()).then(|| {
                cut.gather(simulation, |first, samples| cut.read_fractions(&gas, first, samples))
            });
            let of_gas = |gas: usize| mixed.iter().flatten().map(|sample| sample[gas]).collect();
            let slice = || Slice {
                plane: cut.plane(&samples, simulation, surfaces),
                fractions: (0..gases.len()).map(of_gas).collect(),
            };
            simulation.ranks().leads().then(slice)
        });
        Self { time: simulation.time(), steps: simulation.steps(), slices: slices.collect(), gases }
    }
}

impl Cut {
    fn read_states(&self, field: &GasField<'_>, first: Node, samples: &mut [Sample]) {
        let (states, [across, up]) = (&mut [None; LONGEST_ROW][..samples.len()], self.axes);
        field.read_row(first, self.lattice.stride[0], states);
        for (sample, state) in samples.iter_mut().zip(states) {
            let Some(GasState { density, velocity, pressure }) = *state else { continue };
            *sample = [density, pressure, velocity[across], velocity[up]].map(|v| v as f32);
        }
    }

    fn read_fractions(&self, field: &GasField<'_>, [i, j, k]: Node, samples: &mut [Sample]) {
        for (sample, i) in samples.iter_mut().zip((i..).step_by(self.lattice.stride[0])) {
            *sample = field.mass_fractions([i, j, k]).map_or(*sample, |all| all.map(|v| v as f32));
        }
    }

    /// `read` fills the samples of a row from its first node on, but for those in bodies. Collective.
    fn gather(
        &self,
        simulation: &Simulation,
        read: impl Fn(Node, &mut [Sample]) + Sync,
    ) -> Vec<Sample> {
        let (owned, [across, up]) = (self.lattice.within(simulation.block()), self.axes);
        let mut own = vec![[f32::NAN; 4]; count(owned)];
        own.par_chunks_mut(SITES_PER_TASK).enumerate().for_each(|(task, samples)| {
            for (site, samples) in rows(owned, task * SITES_PER_TASK, samples) {
                read(self.lattice.node(site), samples);
            }
        });
        if simulation.ranks().count() == 1 {
            return own;
        }
        let whole = self.lattice.extent();
        let mut all = vec![[f32::NAN; 4]; count(whole)];
        for (start, end, samples) in simulation.ranks().gather((owned.start, owned.end, own)) {
            for (site, sample) in all_sites(Extent { start, end }).zip(samples) {
                all[site[across] + whole.end[across] * site[up]] = sample;
            }
        }
        all
    }

    /// Derivatives are taken between the thinned nodes, so that a thin shock cannot slip through.
    fn plane(&self, samples: &[Sample], simulation: &Simulation, surfaces: &Surfaces<'_>) -> Plane {
        let (grid, axes) = (simulation.grid(), self.axes);
        let coordinates = axes.map(|axis| self.lattice.coordinates(grid, axis));
        let offset = grid.position(self.lattice.block.start)[3 - axes[0] - axes[1]];
        let width = coordinates[0].len();
        let slope = |index: usize, at: usize, line: &[f64], pitch: usize| {
            let is_gas = |index: usize| !samples[index][0].is_nan();
            let back = usize::from(at > 0 && is_gas(index - pitch));
            let on = usize::from(at + 1 < line.len() && is_gas(index + pitch));
            let (low, high) = (samples[index - back * pitch], samples[index + on * pitch]);
            let span = (line[at + on] - line[at - back]) as f32;
            let per_length = if back + on > 0 { span.recip() } else { 0.0 };
            [0, 2, 3].map(|part| (high[part] - low[part]) * per_length)
        };
        let (mut schlieren, mut vorticity) = (vec![0.0; samples.len()], vec![0.0; samples.len()]);
        let rows = schlieren.par_chunks_mut(width).zip(vorticity.par_chunks_mut(width)).enumerate();
        rows.with_min_len(SITES_PER_TASK.div_ceil(width)).for_each(
            |(j, (schlieren, vorticity))| {
                for i in 0..width {
                    let index = i + j * width;
                    let [density_x, _, v_x] = slope(index, i, &coordinates[0], 1);
                    let [density_y, u_y, _] = slope(index, j, &coordinates[1], width);
                    let length =
                        (f64::from(density_x).powi(2) + f64::from(density_y).powi(2)).sqrt();
                    let is_solid = samples[index][0].is_nan();
                    (schlieren[i], vorticity[i]) =
                        if is_solid { (f32::NAN, f32::NAN) } else { (length as f32, v_x - u_y) };
                }
            },
        );
        Plane {
            axes,
            offset,
            coordinates,
            density: samples.iter().map(|sample| sample[0]).collect(),
            pressure: samples.iter().map(|sample| sample[1]).collect(),
            schlieren,
            vorticity,
            solid: samples.iter().map(|sample| sample[0].is_nan()).collect(),
            outlines: surfaces.outlines(simulation.bodies(), axes, offset),
        }
    }
}
