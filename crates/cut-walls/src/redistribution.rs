//! State redistribution (Berger and Giuliani, J. Comput. Phys. 428, 2021), which lets a small fragment
//! take the time step of a whole cell.
//!
//! Each fragment has a neighbourhood: itself and the cells that it opens into, with weights that
//! vanish smoothly as it fills its cell or a link closes. The gas of a neighbourhood is blended into
//! a linear field, and a cell takes the weighted mean of the fields that it lies in.

use gas_flow::internal::Register;
use glam::DVec3;
use rayon::prelude::*;

use crate::band::{Band, Physics, Stock, write_changes};
use crate::gradient::Gradient;
use crate::mesh::{Cell, Mesh};
use crate::sums::{PER_TASK, refill, tabulate};
use crate::values::{Conserved, MASS, Values};

/// A neighbourhood needs no more gas than this many spacings behind the fragment's widest side.
const ENOUGH_DEPTH: f64 = 2.0;
/// It takes its neighbours' gains only as far as it has this many behind their widest links.
const LEAST_DEPTH: f64 = 0.3;
/// No blend takes a density or a pressure below this share of the neighbourhood's mean.
const LEAST_SHARE: f64 = 0.1;
/// Nor below this share of the largest at the start. It stands for a vacuum.
const VACUUM: f64 = 1e-12;

#[derive(Clone, Copy, Default)]
pub(crate) struct Neighbourhood {
    /// The weight of a neighbour, per area of the link to it.
    pull: f64,
    /// The same for its gain. It is less if the neighbourhood is too small for that.
    take: f64,
    /// The share of a fragment's gain that no other neighbourhood takes.
    keeps: f64,
    /// One over the sum of the cell's weights in all neighbourhoods.
    per_weight: f64,
    /// The volume of gas for each area of wall around a fragment.
    pub(crate) depth: f64,
    /// The same without padding, and only for walls that face each other; else infinite.
    pub(crate) clearance: f64,
}

/// A neighbourhood's gas, as a linear field about the fragment's centroid.
#[derive(Clone, Copy, Default)]
pub(crate) struct Blend {
    value: Conserved,
    slope: Gradient,
    /// What it was to take in, but could not without losing its positivity.
    unpaid: Conserved,
}

impl Band {
    #[inline(always)]
    pub(crate) fn capacity(&self, cell: usize) -> f64 {
        self.accounts.get(cell).map_or(self.mesh.cells[cell].volume, |account| account.capacity)
    }

    /// Finds the neighbourhoods for the present capacities. Collective.
    pub(crate) fn weigh(&mut self) {
        let (mesh, count) = (&self.mesh, self.mesh.fragments());
        let mut pulls = tabulate(count, |fragment| self.pull(fragment));
        mesh.share(&mut pulls);
        let mut per_weights =
            tabulate(mesh.cells.len(), |cell| (1.0 + drawn(mesh, cell, &pulls)).recip());
        mesh.share(&mut per_weights);
        let mut takes = tabulate(count, |fragment| {
            let (mut volume, mut needed) = (per_weights[fragment] * self.capacity(fragment), 0.0);
            for (to, link) in mesh.neighbours(fragment) {
                let (weight, cell) =
                    (pulls[fragment] * link.area * per_weights[to], &mesh.cells[to]);
                volume += weight * self.capacity(to);
                if to < count {
                    needed += weight * LEAST_DEPTH * cell.widths.max_element() / cell.per_widest;
                }
            }
            pulls[fragment] * (volume / needed).min(1.0)
        });
        mesh.share(&mut takes);
        self.neighbourhoods = tabulate(mesh.cells.len(), |cell| {
            let per_weight = per_weights[cell];
            if cell >= count {
                return Neighbourhood {
                    per_weight,
                    clearance: f64::INFINITY,
                    ..Neighbourhood::default()
                };
            }
            let sizes = |(at, share): (usize, f64)| {
                let Cell { volume, padding, wall_area, .. } = mesh.cells[at];
                let walls = if at < count { mesh.walls_of(at) } else { &[] };
                let DVec3 { x, y, z } = walls.iter().map(|wall| wall.area * wall.normal).sum();
                share * Values([self.capacity(at), volume - padding, wall_area, x, y, z])
            };
            let Values([volume, unpadded, area, x, y, z]) =
                mesh.surroundings(cell).map(sizes).sum();
            let facing = area - DVec3::new(x, y, z).length();
            let keeps = 1.0 - per_weight * drawn(mesh, cell, &takes);
            Neighbourhood {
                pull: pulls[cell],
                take: takes[cell],
                keeps,
                per_weight,
                depth: volume / area,
                clearance: unpadded / facing.max(0.0),
            }
        });
    }

    fn pull(&self, fragment: usize) -> f64 {
        let (mesh, cell) = (&self.mesh, &self.mesh.cells[fragment]);
        let lack = 1.0 - self.capacity(fragment) / mesh.grid().cell_volume(mesh.nodes[fragment]);
        // A speck needs little of its neighbours, and must not stir them.
        let needed =
            ENOUGH_DEPTH * cell.widths.max_element() * cell.wall_area.max(cell.per_widest.recip());
        let around: f64 =
            mesh.surroundings(fragment).skip(1).map(|(at, share)| share * self.capacity(at)).sum();
        lack.max(0.0).min(needed / around) * cell.per_widest
    }

    /// Adds the `gains` to the states of `stock`, whose whole cells are also those of `gas`. If
    /// `is_linear`, the slopes are those of the last [`Self::refresh`]. Collective.
    pub(crate) fn redistribute(
        &mut self,
        physics: &Physics,
        stock: &mut Stock,
        gas: &mut Register,
        is_linear: bool,
    ) {
        let (fragments, near) = (self.mesh.fragments(), self.mesh.cells.len());
        self.mesh.share(&mut stock.states);
        self.mesh.share(&mut self.gains);
        let mut blends = std::mem::take(&mut self.blends);
        refill(&mut blends, fragments, |fragment| {
            self.blend(physics, &stock.states, fragment, is_linear)
        });
        let states = tabulate(near, |cell| self.blended(&blends, stock.states[cell], cell));
        write_changes(
            &self.mesh,
            fragments,
            [&stock.states[fragments..near], &states[fragments..]],
            gas,
        );
        stock.states[..near].copy_from_slice(&states);
        let held = stock.held.par_iter_mut().zip(&blends).with_min_len(4 * PER_TASK);
        held.for_each(|(held, blend)| *held += blend.unpaid);
        self.blends = blends;
    }

    fn blend(
        &self,
        physics: &Physics,
        states: &[Conserved],
        fragment: usize,
        is_linear: bool,
    ) -> Blend {
        let (own, Neighbourhood { pull, take, keeps, .. }) =
            (states[fragment], self.neighbourhoods[fragment]);
        let (mut volume, mut moment, mut slope) = (0.0, DVec3::ZERO, Gradient::default());
        let (mut excess, mut gain) = (Conserved::ZERO, keeps * self.gains[fragment]);
        let mut include = |cell: usize, weight: f64, reach: DVec3| {
            let share = weight * self.neighbourhoods[cell].per_weight * self.capacity(cell);
            (volume, moment) = (volume + share, moment + share * reach);
            excess += share * (states[cell] - own);
            // A small fragment's own slope would be unstable.
            slope.add(share, &self.gradients[cell]);
        };
        include(fragment, 1.0, DVec3::ZERO);
        for (to, link) in self.mesh.neighbours(fragment) {
            include(to, pull * link.area, link.reach);
            if let Some(&gained) = self.gains.get(to) {
                gain += take * link.area * self.neighbourhoods[to].per_weight * gained;
            }
        }

        let (gamma, per_volume) = (physics.gas.gamma, volume.recip());
        let (mean, centroid) = (own + per_volume * excess, per_volume * moment);
        let vacuum = [physics.typical.density, physics.typical.pressure / (gamma - 1.0)]
            .map(|typical| VACUUM * typical);
        let paid = share_above(floors(mean, vacuum), mean, per_volume * gain);
        // A part of a debt is paid in the gas at hand. Else what is left of that would grow ever hotter.
        let payment = if paid < 1.0 && gain[MASS] < 0.0 {
            paid * gain[MASS] / mean[MASS] * mean
        } else {
            paid * gain
        };
        let (mean, unpaid) = (mean + per_volume * payment, gain - payment);
        if !is_linear {
            return Blend { value: mean, slope: Gradient::default(), unpaid };
        }
        let (gas, floors) = (self.primitives[fragment], floors(mean, [0.0; 2]));
        let slope = slope.map(|change| gas.conserved_change(per_volume * change, gamma));
        let reaches = self.mesh.neighbours(fragment).map(|(_, link)| link.reach);
        let allowed = |reach: DVec3| share_above(floors, mean, slope.over(reach - centroid));
        let kept = reaches.map(allowed).fold(allowed(DVec3::ZERO), f64::min);
        let slope = slope.map(|change| kept * change);
        Blend { value: mean - slope.over(centroid), slope, unpaid }
    }

    /// The new state of a near cell.
    #[inline(always)]
    fn blended(&self, blends: &[Blend], own: Conserved, cell: usize) -> Conserved {
        let mut change = blends.get(cell).map_or(Values::ZERO, |blend| blend.value - own);
        for (to, link) in self.mesh.neighbours(cell) {
            if let Some(blend) = blends.get(to) {
                let weight = self.neighbourhoods[to].pull * link.area;
                change += weight * (blend.value - blend.slope.over(link.reach) - own);
            }
        }
        own + self.neighbourhoods[cell].per_weight * change
    }
}

/// The sum over the links of `cell` of the area times the entry of `pulls` for the fragment beyond.
fn drawn(mesh: &Mesh, cell: usize, pulls: &[f64]) -> f64 {
    mesh.neighbours(cell).filter_map(|(to, link)| Some(pulls.get(to)? * link.area)).sum()
}

/// The least density and internal energy that `state` may be taken to.
#[inline(always)]
fn floors(state: Conserved, vacuum: [f64; 2]) -> [f64; 2] {
    let own = [state[MASS], state.internal_energy()];
    [0, 1].map(|index| (LEAST_SHARE * own[index]).max(vacuum[index].min(own[index])))
}

/// How much of `change` leaves `state` above `floors`, after Zhang and Shu (J. Comput. Phys. 229, 2010).
#[inline(always)]
fn share_above([density, energy]: [f64; 2], state: Conserved, change: Conserved) -> f64 {
    let share = if state[MASS] + change[MASS] < density {
        (density - state[MASS]) / change[MASS]
    } else {
        1.0
    };
    let reached = (state + share * change).internal_energy();
    if reached >= energy {
        return share;
    }
    // The internal energy is concave, so it lies above this line.
    let own = state.internal_energy();
    share * (own - energy) / (own - reached)
}
