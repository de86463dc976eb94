//! The processes that share a grid.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::ExactSum;

/// Moves bytes between processes. Every method but the first two is called by all ranks together.
pub trait Transport: Send + Sync {
    /// This process's number, from 0.
    fn rank(&self) -> usize;
    /// The number of processes.
    fn count(&self) -> usize;
    /// Every rank's bytes, in rank order.
    fn all_gather(&self, bytes: &[u8]) -> Vec<Vec<u8>>;
    /// Replaces each value by its largest on any rank.
    fn max(&self, values: &mut [f64]);
    /// Replaces each value by its sum over the ranks.
    fn sum(&self, values: &mut [i64]);
    /// Sends and receives messages of known sizes, and calls `meanwhile` while they travel.
    /// Messages between two ranks arrive in the order sent.
    fn exchange(
        &self,
        outgoing: &[(usize, &[u8])],
        incoming: &mut [(usize, &mut [u8])],
        meanwhile: &mut dyn FnMut(),
    );
}

/// What one rank has sent.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Traffic {
    /// Messages to neighbours.
    pub messages: u64,
    /// The bytes in those messages.
    pub bytes: u64,
    /// Operations of all ranks together.
    pub collectives: u64,
}

/// The processes of a run. The default is this one alone, for which every operation is trivial.
#[derive(Clone, Default)]
pub struct Ranks {
    transport: Option<Arc<dyn Transport>>,
    /// Messages sent to neighbours, their bytes, and collective operations.
    traffic: Arc<[AtomicU64; 3]>,
}

impl Ranks {
    /// The processes that `transport` joins.
    pub fn new(transport: Arc<dyn Transport>) -> Self {
        Self { transport: (transport.count() > 1).then_some(transport), ..Self::default() }
    }

    /// This process's number, from 0.
    pub fn rank(&self) -> usize {
        self.transport.as_ref().map_or(0, |transport| transport.rank())
    }

    /// The number of processes.
    pub fn count(&self) -> usize {
        self.transport.as_ref().map_or(1, |transport| transport.count())
    }

    /// Every rank's bytes, in rank order. Collective.
    pub fn all_gather(&self, bytes: &[u8]) -> Vec<Vec<u8>> {
        self.collective().map_or_else(|| vec![bytes.to_vec()], |to| to.all_gather(bytes))
    }

    /// Replaces each value by its largest on any rank. Collective.
    pub fn max(&self, values: &mut [f64]) {
        if let Some(transport) = self.collective() {
            transport.max(values);
        }
    }

    /// Replaces each sum by its total over the ranks. Collective.
    pub fn sum(&self, sums: &mut [ExactSum]) {
        if let Some(transport) = self.collective() {
            let mut limbs: Vec<_> = sums.iter().map(ExactSum::limbs).collect();
            transport.sum(limbs.as_flattened_mut());
            sums.iter_mut().zip(limbs).for_each(|(sum, limbs)| *sum = ExactSum::from_limbs(limbs));
        }
    }

    /// This rank's value if every rank has one. Collective.
    pub fn all<T>(&self, own: Option<T>) -> Option<T> {
        let mut lacking = [f64::from(own.is_none())];
        self.max(&mut lacking);
        own.filter(|_| lacking == [0.0])
    }

    /// What this rank has sent so far.
    pub fn traffic(&self) -> Traffic {
        let [messages, bytes, collectives] =
            self.traffic.each_ref().map(|count| count.load(Relaxed));
        Traffic { messages, bytes, collectives }
    }

    pub(crate) fn exchange(
        &self,
        outgoing: &[(usize, &[u8])],
        incoming: &mut [(usize, &mut [u8])],
        meanwhile: &mut dyn FnMut(),
    ) {
        let Some(transport) = &self.transport else { return meanwhile() };
        self.traffic[0].fetch_add(outgoing.len() as u64, Relaxed);
        self.traffic[1]
            .fetch_add(outgoing.iter().map(|(_, bytes)| bytes.len() as u64).sum(), Relaxed);
        transport.exchange(outgoing, incoming, meanwhile);
    }

    /// Sends `outgoing[i]` to `peers[i]` and fills `incoming[i]` from it; empty lists do not travel.
    #[doc(hidden)]
    pub fn swap<P: bytemuck::Pod>(
        &self,
        peers: &[usize],
        outgoing: &[Vec<P>],
        incoming: &mut [Vec<P>],
    ) {
        let outgoing = peers.iter().zip(outgoing).filter(|(_, list)| !list.is_empty());
        let outgoing: Vec<_> =
            outgoing.map(|(&peer, list)| (peer, bytemuck::cast_slice(list))).collect();
        let incoming = peers.iter().zip(incoming).filter(|(_, list)| !list.is_empty());
        let mut incoming: Vec<_> =
            incoming.map(|(&peer, list)| (peer, bytemuck::cast_slice_mut(list))).collect();
        self.exchange(&outgoing, &mut incoming, &mut || ());
    }

    /// Like [`Self::swap`], for lists whose lengths only the senders know.
    #[doc(hidden)]
    pub fn swap_unknown<P: bytemuck::Pod>(
        &self,
        peers: &[usize],
        outgoing: &[Vec<P>],
    ) -> Vec<Vec<P>> {
        let mut counts = vec![vec![0]; peers.len()];
        self.swap(
            peers,
            &Vec::from_iter(outgoing.iter().map(|list| vec![list.len()])),
            &mut counts,
        );
        let mut incoming: Vec<_> = counts.iter().map(|count| vec![P::zeroed(); count[0]]).collect();
        self.swap(peers, outgoing, &mut incoming);
        incoming
    }

    fn collective(&self) -> Option<&dyn Transport> {
        self.transport.as_deref().inspect(|_| _ = self.traffic[2].fetch_add(1, Relaxed))
    }
}
