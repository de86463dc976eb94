//! State redistribution (Berger and Giuliani, J. Comput. Phys. 428, 2021), which lets a small fragment
//! take the time step of a whole cell.
//!
//! The gas of each [neighbourhood](crate::neighbourhood) is blended into a linear field, and a cell
//! takes the weighted mean of the fields that it lies in.

use gas_flow::internal::Register;
use glam::DVec3;
use rayon::prelude::*;

use crate::band::{Band, Physics, Stock, change_whole_cells};
use crate::gradient::Gradient;
use crate::lists::PER_TASK;
use crate::neighbourhood::Neighbourhood;
use crate::values::{Conserved, DENSITY, ENERGY, MASS, PRESSURE, Values};

/// No blend takes a density or a pressure below this share of the neighbourhood's mean.
const LEAST_SHARE: f64 = 0.1;
/// Nor below this share of the largest at the start. It stands for a vacuum.
const VACUUM: f64 = 1e-12;
/// The share of the way to the field that [`Blending::Gentle`] goes in smooth gas.
const GENTLEST: f64 = 0.05;
/// It goes all the way where the gas varies by this share of its state.
const ROUGHEST: f64 = 0.3;

/// What becomes of the differences within a neighbourhood. Its gains are always shared in full.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Blending {
    /// They are lost, which keeps the gas positive.
    Flat,
    /// Their linear part is kept.
    Linear,
    /// Most of the rest is kept too. Losing it acts as a viscosity of the speed of sound times a
    /// spacing, which in slow flow outweighs the true one. Split sweeps are unstable with this.
    Gentle,
}

/// What a neighbourhood makes of a member: a linear field about the fragment's centroid, in place of
/// the share `replaced` of the member's own state.
#[derive(Clone, Copy, Default)]
pub(crate) struct Blend<const N: usize> {
    value: Conserved<N>,
    slope: Gradient<N>,
    replaced: f64,
    /// See [`Neighbourhood::pull`].
    pull: f64,
}

impl<const N: usize> Band<N> {
    /// Adds the `gains` to the states of `stock`, whose whole cells are also those of `gas`. The slopes
    /// are those of the last [`Self::refresh`]. Collective.
    pub(crate) fn redistribute(
        &mut self,
        physics: &Physics,
        stock: &mut Stock<N>,
        gas: &mut Register,
        blending: Blending,
    ) {
        let (fragments, near) = (self.mesh.fragments(), self.mesh.cells.len());
        self.mesh.share(&mut stock.states);
        self.mesh.share(&mut self.gains);
        let mut blends = std::mem::take(&mut self.blends);
        (stock.held.par_iter_mut().enumerate().with_min_len(PER_TASK))
            .map(|(fragment, held)| self.blend(physics, &stock.states, fragment, held, blending))
            .collect_into_vec(&mut blends);
        let (cut, rim) = stock.states[..near].split_at_mut(fragments);
        (cut.par_iter_mut().enumerate().with_min_len(PER_TASK))
            .for_each(|(cell, state)| *state = self.blended(&blends, *state, cell));
        change_whole_cells(&self.mesh, rim, gas, |cell, state| self.blended(&blends, state, cell));
        self.blends = blends;
    }

    /// What the neighbourhood cannot take in without losing its positivity goes to `held`.
    #[inline(always)]
    fn blend(
        &self,
        physics: &Physics,
        states: &[Conserved<N>],
        fragment: usize,
        held: &mut Conserved<N>,
        blending: Blending,
    ) -> Blend<N> {
        let &Neighbourhood { pull, take, keeps, per_volume, centroid, extent } =
            &self.neighbourhoods[fragment];
        let (own, member) = (states[fragment], self.members[fragment]);
        let (mut excess, mut gain) = (Conserved::ZERO, keeps * self.gains[fragment]);
        // A small fragment's own slope would be unstable, so it takes the neighbourhood's mean.
        let mut slope = Gradient::default();
        slope.add(member.volume, &self.gradients[fragment]);
        for (to, link) in self.mesh.neighbours(fragment) {
            let (weight, member) = (pull * link.area, self.members[to]);
            excess += weight * member.volume * (states[to] - own);
            slope.add(weight * member.volume, &self.gradients[to]);
            if let Some(&gained) = self.gains.get(to) {
                gain += take * link.area * member.share * gained;
            }
        }

        let before = own + per_volume * excess;
        let payment = affordable(physics, before, gain, per_volume);
        let (mut mean, rise) =
            (before.gaining(physics, per_volume * payment), per_volume * payment);
        *held += gain - payment;
        // So does any gas of a mixture that it has given up and did not have.
        if let Some(mended) =
            mean.primitive(physics).mended(physics).map(|gas| gas.conserved(physics))
        {
            *held += per_volume.recip() * (mean - mended);
            mean = mended;
        }
        if blending == Blending::Flat {
            return Blend { value: mean, slope: Gradient::default(), replaced: 1.0, pull };
        }
        let gas = self.primitives[fragment];
        let mut slope = slope.map(|change| per_volume * change);
        if Values::<N>::IS_MIXED {
            slope = slope.within_mixtures(physics, mean, extent);
        }
        let slope = slope.map(|change| gas.conserved_change(change, physics));
        let replaced = match blending {
            Blending::Gentle => {
                (GENTLEST + self.roughness(fragment, [before, mean]) / ROUGHEST).min(1.0)
            }
            _ => 1.0,
        };
        let kept = replaced * self.positive_share(fragment, mean, &slope);
        let slope = slope.map(|change| kept * change);
        let value = replaced * mean + (1.0 - replaced) * rise - slope.over(centroid);
        Blend { value, slope, replaced, pull }
    }

    /// The share of its state by which the gas varies around a fragment, and between the two `means`.
    fn roughness(&self, fragment: usize, [before, after]: [Conserved<N>; 2]) -> f64 {
        let gas = self.primitives[fragment];
        let difference = |(to, _): (usize, _)| {
            let change = self.primitives[to] - gas;
            let dynamic = gas[DENSITY] * change.vector().length_squared();
            change[DENSITY].abs() / gas[DENSITY]
                + (change[PRESSURE].abs() + dynamic) / gas[PRESSURE]
        };
        self.mesh.neighbours(fragment).map(difference).fold(0.0, f64::max)
            + (before[MASS] / after[MASS] - 1.0).abs()
            + (before.internal_energy() / after.internal_energy() - 1.0).abs()
    }

    /// How much of `slope` leaves gas in all members of a neighbourhood with this `mean`.
    #[inline(always)]
    fn positive_share(&self, fragment: usize, mean: Conserved<N>, slope: &Gradient<N>) -> f64 {
        let (Neighbourhood { centroid, extent, .. }, floors) =
            (&self.neighbourhoods[fragment], floors(mean, [0.0; 2]));
        // Mostly even the worst of each value together would do.
        let most = slope.map(Values::abs).over(*extent);
        let momentum = mean.vector().abs() + most.vector();
        let worst =
            Conserved::<5>::new(mean[MASS] - most[MASS], momentum, mean[ENERGY] - most[ENERGY]);
        if worst[MASS] >= floors[0] && worst.internal_energy() >= floors[1] {
            return 1.0;
        }
        let allowed = |reach: DVec3| share_above(floors, mean, slope.over(reach - centroid));
        let reaches = self.mesh.neighbours(fragment).map(|(_, link)| link.reach);
        reaches.map(allowed).fold(allowed(DVec3::ZERO), f64::min)
    }

    /// The new state of a near cell.
    #[inline(always)]
    fn blended(&self, blends: &[Blend<N>], own: Conserved<N>, cell: usize) -> Conserved<N> {
        let change = |blend: &Blend<N>| blend.value - blend.replaced * own;
        let mut sum = blends.get(cell).map_or(Values::ZERO, change);
        for link in self.mesh.links(cell) {
            if let Some(blend) = blends.get(link.to as usize) {
                sum += blend.pull * link.area * (change(blend) - blend.slope.over(link.reach));
            }
        }
        own + self.members[cell].share * sum
    }
}

/// The part of `gain` that a neighbourhood with this `mean` can take in.
#[inline(always)]
fn affordable<const N: usize>(
    physics: &Physics,
    mean: Conserved<N>,
    gain: Conserved<N>,
    per_volume: f64,
) -> Conserved<N> {
    let typical =
        [physics.typical.density, physics.typical.pressure / (physics.gases.ambient.gamma - 1.0)];
    let paid =
        share_above(floors(mean, typical.map(|value| VACUUM * value)), mean, per_volume * gain);
    // A part of a debt is paid in the gas at hand. Else what is left of that would grow ever hotter.
    if paid < 1.0 && gain[MASS] < 0.0 { paid * gain[MASS] / mean[MASS] * mean } else { paid * gain }
}

/// The least density and internal energy that `state` may be taken to.
#[inline(always)]
fn floors<const N: usize>(state: Conserved<N>, vacuum: [f64; 2]) -> [f64; 2] {
    let own = [state[MASS], state.internal_energy()];
    [0, 1].map(|index| (LEAST_SHARE * own[index]).max(vacuum[index].min(own[index])))
}

/// How much of `change` leaves `state` above `floors`, after Zhang and Shu (J. Comput. Phys. 229, 2010).
#[inline(always)]
fn share_above<const N: usize>(
    [density, energy]: [f64; 2],
    state: Conserved<N>,
    change: Conserved<N>,
) -> f64 {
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
