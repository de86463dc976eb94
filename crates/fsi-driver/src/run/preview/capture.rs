//! Taking a preview of a simulation.

use gas_flow::GasState;
use io_vtk::Extent;
use phi_map::Grid;
use rayon::prelude::*;

use super::{Plane, Preview};
use crate::run::lattice::{LONGEST_ROW, Lattice, all_sites, count, rows};
use crate::run::surfaces::Surfaces;
use crate::run::team::Team;
use crate::{GasField, Simulation};

const MOST_ACROSS: usize = 1024;
const SITES_PER_TASK: usize = 4096;

/// Density, pressure, and the velocities across and up. All are NaN in a body.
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

impl Preview {
    /// The number of nodes in a preview of `grid`.
    pub(in crate::run) fn nodes(grid: &Grid) -> usize {
        cuts(grid).map(|cut| count(cut.lattice.extent())).sum()
    }

    /// The preview on the leading rank, and one without planes on the others. Collective.
    pub(in crate::run) fn capture(simulation: &Simulation, surfaces: &Surfaces<'_>) -> Self {
        let gas = simulation.gas();
        let planes = cuts(simulation.grid()).filter_map(|cut| {
            let samples = cut.gather(simulation, &gas);
            simulation.ranks().leads().then(|| cut.plane(&samples, simulation, surfaces))
        });
        Self { time: simulation.time(), steps: simulation.steps(), planes: planes.collect() }
    }
}

impl Cut {
    fn gather(&self, simulation: &Simulation, field: &GasField<'_>) -> Vec<Sample> {
        let (owned, [across, up]) = (self.lattice.within(simulation.block()), self.axes);
        let mut own = vec![[f32::NAN; 4]; count(owned)];
        own.par_chunks_mut(SITES_PER_TASK).enumerate().for_each(|(task, samples)| {
            let mut states = [None; LONGEST_ROW];
            for (site, samples) in rows(owned, task * SITES_PER_TASK, samples) {
                let states = &mut states[..samples.len()];
                field.read_row(self.lattice.node(site), self.lattice.stride[0], states);
                for (sample, state) in samples.iter_mut().zip(states) {
                    let Some(GasState { density, velocity, pressure }) = *state else { continue };
                    *sample = [density, pressure, velocity[across], velocity[up]].map(|v| v as f32);
                }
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
