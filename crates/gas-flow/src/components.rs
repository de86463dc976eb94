//! The conserved values of a node.
//!
//! A node of a grid with `D` axes has `N` *bulk* components: density, `D` momenta and total energy, all
//! per volume. Among several gases its [`Constituents`] follow. Their number is known only at run time,
//! so they multiply no kernels.

use std::array::from_fn;

use gas_model::GasState;
use gas_model::internal::{Composition, Constituents, Gases, MOST_GASES, Parcel};
use glam::DVec3;

/// The number of values of a node of a single gas, padded to three axes.
pub const BULK: usize = count(3);
/// Likewise among the most gases, with a volume.
pub const WIDEST: usize = BULK + CARRIED;
/// What crosses a face beside the bulk: volume, and then the [`Constituents`].
pub(crate) const CARRIED: usize = 2 + MOST_GASES;

/// The number of bulk components.
pub(crate) const fn count(dimensions: usize) -> usize {
    energy(dimensions) + 1
}

pub(crate) const fn momentum(axis: usize) -> usize {
    1 + axis
}

pub(crate) const fn energy(dimensions: usize) -> usize {
    1 + dimensions
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Conserved<const N: usize> {
    pub(crate) bulk: [f64; N],
    pub(crate) constituents: Constituents,
}

impl<const N: usize> Conserved<N> {
    /// From so many components, of which `value` gives each.
    #[inline(always)]
    pub(crate) fn gather(components: usize, value: impl Fn(usize) -> f64) -> Self {
        let mut values = Self { bulk: from_fn(&value), constituents: Constituents::default() };
        if components > N {
            values.constituents = from_fn(|m| if N + m < components { value(N + m) } else { 0.0 });
        }
        values
    }

    /// In the order in which they are stored, with zeros for any gases that are not there.
    #[inline(always)]
    pub(crate) fn components(self) -> impl Iterator<Item = f64> {
        self.bulk.into_iter().chain(self.constituents)
    }

    #[inline(always)]
    pub(crate) fn of(gases: &Gases, Parcel { state, composition }: &Parcel) -> Self {
        // Adding zero turns −0 into +0, as a sweep would; then skipping one keeps the same bits.
        let momenta = state.density * state.velocity + 0.0;
        let mut bulk = [state.density; N];
        bulk[momentum(0)..N - 1].copy_from_slice(&momenta.to_array()[..N - 2]);
        bulk[N - 1] = state.pressure / (gases.gamma(composition.excess_capacity) - 1.0)
            + 0.5 * momenta.dot(state.velocity);
        Self { bulk, constituents: composition.constituents(state.density) }
    }

    #[inline(always)]
    pub(crate) fn state(self, gases: &Gases) -> GasState {
        let [density, x, y, z, total] = self.padded();
        let momenta = DVec3::new(x, y, z);
        let velocity = momenta * density.recip();
        let internal = total - 0.5 * momenta.dot(velocity);
        GasState {
            density,
            velocity,
            pressure: (gases.gamma(self.constituents[0]) - 1.0) * internal,
        }
    }

    #[inline(always)]
    pub(crate) fn parcel(self, gases: &Gases) -> Parcel {
        match gases.others() {
            [] => self.state(gases).into(),
            _ => Parcel {
                state: self.state(gases),
                composition: Composition::of(self.constituents, self.bulk[0]),
            },
        }
    }

    /// Density, three momenta and energy. If `M` leaves room, a volume of 1 and the constituents follow.
    #[inline(always)]
    pub(crate) fn padded<const M: usize>(self) -> [f64; M] {
        let mut padded = [0.0; WIDEST];
        padded[..N - 1].copy_from_slice(&self.bulk[..N - 1]);
        (padded[energy(3)], padded[BULK]) = (self.bulk[N - 1], 1.0);
        padded[BULK + 1..].copy_from_slice(&self.constituents);
        from_fn(|m| padded[m])
    }

    /// The inverse of [`Self::padded`].
    #[inline(always)]
    pub(crate) fn trimmed(padded: &[f64]) -> Self {
        let value = |m: usize| match m {
            _ if m < N - 1 => padded[m],
            _ if m == N - 1 => padded[energy(3)],
            _ => padded[BULK + 1 + m - N],
        };
        Self::gather(N + padded.len().saturating_sub(BULK + 1), value)
    }
}
