//! The values that follow the first five among several gases.
//!
//! All are handed on like mass, so that a contact keeps its pressure. The capacity 1/(γ − 1) goes with
//! the gas but is not compressed with it. So it is handed on times a volume, beside that volume, and a
//! new state takes their ratio.
//!
//! A change of the gas has two parts. One leaves the fractions as they are. The other, its *mixing*,
//! swaps gases mole for mole, and so leaves the temperature. Each is limited by itself.

use gas_flow::internal::BULK;
use gas_model::internal::{Composition, Parcel, capacity};

use crate::band::Physics;
use crate::values::{Conserved, DENSITY, PRESSURE, Primitive, Values};

/// It is 1 in a state.
pub(crate) const VOLUME: usize = BULK;
/// See [`Composition::excess_capacity`].
pub(crate) const EXCESS: usize = BULK + 1;
/// The mass of each gas but the ambient one follows.
pub(crate) const MASSES: usize = BULK + 2;

impl<const N: usize> Values<N> {
    pub(crate) const IS_MIXED: bool = N > BULK;

    /// Those of a state.
    #[inline(always)]
    pub(crate) fn gamma(self, physics: &Physics) -> f64 {
        physics.gases.gamma(if Self::IS_MIXED { self[EXCESS] } else { 0.0 })
    }

    /// Counted as the mass of as many moles of the ambient gas.
    #[inline(always)]
    pub(crate) fn moles(self, physics: &Physics) -> f64 {
        let extra =
            |index: usize| self[index] * (physics.relative_gas_constants[index - MASSES] - 1.0);
        (MASSES..N).fold(self[DENSITY], |sum, index| sum + extra(index))
    }

    /// Of primitive values.
    #[inline(always)]
    pub(crate) fn temperature(self, physics: &Physics) -> f64 {
        self[PRESSURE] / (self.moles(physics) * physics.gases.ambient.gas_constant)
    }

    /// Of a state.
    #[inline(always)]
    pub(crate) fn composition(self) -> Composition {
        match Self::IS_MIXED {
            true => Composition::of(Values::of(&self.0[EXCESS..]).0, self[DENSITY]),
            false => Composition::default(),
        }
    }

    /// The mixing in a `change` to this state.
    #[inline(always)]
    pub(crate) fn mixing(self, physics: &Physics, change: Primitive<N>) -> Primitive<N> {
        let mut mixing = Self::ZERO;
        if Self::IS_MIXED {
            let swelling = change.moles(physics) / self.moles(physics);
            for index in (MASSES..N).chain([DENSITY]) {
                mixing[index] = change[index] - swelling * self[index];
            }
            mixing[EXCESS] = change[EXCESS];
        }
        mixing
    }

    /// The gas of this state at the temperature, the velocity and the pressure of `other`.
    #[inline(always)]
    pub(crate) fn brought_to(self, physics: &Physics, other: Primitive<N>) -> Primitive<N> {
        if !Self::IS_MIXED {
            return other;
        }
        let (mut gas, swelling) = (self, other.moles(physics) / self.moles(physics));
        (MASSES..N).for_each(|index| gas[index] *= swelling);
        gas.with_bulk(swelling * self[DENSITY], other.vector(), other[PRESSURE])
    }

    /// With the mass of the ambient gas in place of that of all.
    #[inline(always)]
    pub(crate) fn apart(mut self) -> Self {
        self[DENSITY] = (MASSES..N).fold(self[DENSITY], |rest, index| rest - self[index]);
        self
    }

    /// How far the values [`Self::apart`] of this state may fall and rise by mixing, if it may also lose
    /// the share `thinning` of each gas.
    #[inline(always)]
    pub(crate) fn mixing_rooms(self, physics: &Physics, thinning: f64) -> [Self; 2] {
        let (apart, [low, high]) = (self.apart(), physics.excess_capacities);
        let mut rooms = [Self([f64::INFINITY; N]); 2];
        for index in (MASSES..N).chain([DENSITY]) {
            rooms[0][index] =
                ((1.0 - thinning) * apart[index] + physics.noise * self[DENSITY]).max(0.0);
        }
        rooms[0][EXCESS] = (self[EXCESS] - low + physics.noise).max(0.0);
        rooms[1][EXCESS] = (high - self[EXCESS] + physics.noise).max(0.0);
        rooms
    }

    /// The nearest primitive values that a mixture can have, if these are beyond them by more than noise.
    #[inline(always)]
    pub(crate) fn mended(self, physics: &Physics) -> Option<Primitive<N>> {
        if !Self::IS_MIXED {
            return None;
        }
        let (mut mended, [low, high]) = (self.apart(), physics.excess_capacities);
        let masses = || (MASSES..N).chain([DENSITY]);
        let is_sound = masses().all(|index| mended[index] >= -physics.noise * self[DENSITY])
            && (low - physics.noise..=high + physics.noise).contains(&self[EXCESS]);
        if is_sound {
            return None;
        }
        masses().for_each(|index| mended[index] = mended[index].max(0.0));
        (mended[DENSITY], mended[EXCESS]) =
            (masses().map(|index| mended[index]).sum(), self[EXCESS].clamp(low, high));
        Some(mended)
    }

    /// The state that this one becomes by a `gain` per volume.
    #[inline(always)]
    pub(crate) fn gaining(self, physics: &Physics, gain: Conserved<N>) -> Conserved<N> {
        let mut state = self + gain;
        if Self::IS_MIXED {
            let surplus = gain[EXCESS] - self[EXCESS] * gain[VOLUME];
            let excess = self[EXCESS] + surplus / state[VOLUME].max(1.0);
            // Half of the least capacity leaves it a pressure that it can be mended at.
            let least = 0.5 * (physics.excess_capacities[0] - capacity(&physics.gases.ambient));
            (state[EXCESS], state[VOLUME]) = (excess.max(least), 1.0);
        }
        state
    }
}

impl<const N: usize> From<Parcel> for Primitive<N> {
    #[inline(always)]
    fn from(Parcel { state, composition }: Parcel) -> Self {
        let mut values = Self::new(state.density, state.velocity, state.pressure);
        if Self::IS_MIXED {
            values[VOLUME] = 1.0;
            values.0[EXCESS..]
                .copy_from_slice(&composition.constituents(state.density)[..N - EXCESS]);
        }
        values
    }
}

impl<const N: usize> From<Primitive<N>> for Parcel {
    #[inline(always)]
    fn from(values: Primitive<N>) -> Self {
        Self { state: values.into(), composition: values.composition() }
    }
}
