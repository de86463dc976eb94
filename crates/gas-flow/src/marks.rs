//! What is known about each batch of nodes, so that sweeps can pass over undisturbed gas.

use std::sync::atomic::{AtomicU8, AtomicU32, Ordering::Relaxed};

/// The two registers agree on the batch.
pub(crate) const SYNCED: u8 = 1;
/// The present sweep must update the batch.
pub(crate) const ACTIVE: u8 = 2;

/// The batch has not changed since a sweep along `axis` compared it with the one before it.
pub(crate) const fn compared(axis: usize) -> u8 {
    4 << axis
}

/// The last such comparison found no change along `axis`.
pub(crate) const fn uniform(axis: usize) -> u8 {
    32 << axis
}

/// How fast things happen in some gas, per unit time; infinite if the gas is not physical.
#[derive(Clone, Copy, Default)]
pub(crate) struct Rates {
    /// How often signals cross a cell.
    pub(crate) signal: f32,
    /// The largest eigenvalue of the viscous and heat terms.
    pub(crate) diffusion: f32,
}

impl Rates {
    pub(crate) fn max(self, other: Self) -> Self {
        Self {
            signal: self.signal.max(other.signal),
            diffusion: self.diffusion.max(other.diffusion),
        }
    }
}

/// One thread at a time owns a batch. The atomics only let threads own interleaved ones.
#[derive(Default)]
pub(crate) struct Mark {
    /// One bit for each lane that lies in a body.
    pub(crate) solid: u16,
    flags: AtomicU8,
    /// The bits of the [`Rates`], inverted so that the default is a NaN: not known.
    rates: [AtomicU32; 2],
}

impl Mark {
    #[inline(always)]
    pub(crate) fn flags(&self) -> u8 {
        self.flags.load(Relaxed)
    }

    #[inline(always)]
    pub(crate) fn set_flags(&self, flags: u8) {
        self.flags.store(flags, Relaxed);
    }

    /// Notes that some value in the batch was written.
    #[inline(always)]
    pub(crate) fn touch(&self) {
        self.set_flags(self.flags() & (ACTIVE | uniform(0) | uniform(1) | uniform(2)));
    }

    #[inline(always)]
    pub(crate) fn rates(&self) -> Option<Rates> {
        let [signal, diffusion] =
            self.rates.each_ref().map(|bits| f32::from_bits(!bits.load(Relaxed)));
        (!signal.is_nan()).then_some(Rates { signal, diffusion })
    }

    #[inline(always)]
    pub(crate) fn set_rates(&self, rates: Rates) {
        self.rates[0].store(!rates.signal.to_bits(), Relaxed);
        self.rates[1].store(!rates.diffusion.to_bits(), Relaxed);
    }

    #[inline(always)]
    pub(crate) fn forget_rates(&self) {
        self.rates[0].store(0, Relaxed);
    }
}
