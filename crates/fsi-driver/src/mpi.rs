//! Ranks that are MPI processes.

use std::sync::Arc;

use gas_flow::{Ranks, Transport};
use mpi::collective::SystemOperation;
use mpi::datatype::PartitionMut;
use mpi::environment::Universe;
use mpi::topology::SimpleCommunicator;
use mpi::traits::{Communicator, CommunicatorCollectives, Destination, Equivalence, Source};
use mpi::{Count, Threading};

/// MPI, from its start until this is dropped.
///
/// Drop it only where all ranks do. A rank that fails alone must exit without, so that the launcher
/// ends the rest; a panic does so by itself.
pub struct Mpi(Option<Universe>);

/// Why MPI cannot be used.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum MpiError {
    /// MPI starts only once in a process.
    #[error("MPI has been started before")]
    AlreadyStarted,
    /// The solver calls MPI from one thread at a time, but not always from the same one.
    #[error("this MPI library does not support MPI_THREAD_SERIALIZED")]
    NoThreads,
}

impl Mpi {
    /// Starts MPI. Collective.
    pub fn start() -> Result<Self, MpiError> {
        let (universe, threading) = mpi::initialize_with_threading(Threading::Serialized)
            .ok_or(MpiError::AlreadyStarted)?;
        if threading < Threading::Serialized {
            Err(MpiError::NoThreads)
        } else {
            Ok(Self(Some(universe)))
        }
    }

    /// All processes of the job.
    pub fn ranks(&self) -> Ranks {
        Ranks::new(Arc::new(World))
    }

    /// How many of them share this machine's memory. Collective.
    pub fn ranks_here(&self) -> usize {
        world().split_shared(0).size() as usize
    }
}

impl Drop for Mpi {
    fn drop(&mut self) {
        // Finalising waits for the other ranks, which are waiting for this one's next message.
        if std::thread::panicking() {
            std::mem::forget(self.0.take());
        }
    }
}

fn world() -> SimpleCommunicator {
    SimpleCommunicator::world()
}

struct World;

fn reduce<T: Equivalence + Copy>(values: &mut [T], operation: SystemOperation) {
    if !values.is_empty() {
        world().all_reduce_into(&Vec::from(&*values)[..], values, operation);
    }
}

impl Transport for World {
    fn rank(&self) -> usize {
        world().rank() as usize
    }

    fn count(&self) -> usize {
        world().size() as usize
    }

    fn all_gather(&self, bytes: &[u8]) -> Vec<Vec<u8>> {
        let mut counts: Vec<Count> = vec![0; self.count()];
        world().all_gather_into(&(bytes.len() as Count), &mut counts[..]);
        let starts: Vec<Count> = counts
            .iter()
            .scan(0, |end, count| Some(std::mem::replace(end, *end + count)))
            .collect();
        let mut all = vec![0u8; counts.iter().map(|&count| count as usize).sum()];
        if !all.is_empty() {
            world().all_gather_varcount_into(
                bytes,
                &mut PartitionMut::new(&mut all[..], &counts[..], &starts[..]),
            );
        }
        starts
            .iter()
            .zip(counts)
            .map(|(&start, count)| all[start as usize..][..count as usize].to_vec())
            .collect()
    }

    fn max(&self, values: &mut [f64]) {
        reduce(values, SystemOperation::max());
    }

    fn sum(&self, values: &mut [i64]) {
        reduce(values, SystemOperation::sum());
    }

    fn exchange(
        &self,
        outgoing: &[(usize, &[u8])],
        incoming: &mut [(usize, &mut [u8])],
        meanwhile: &mut dyn FnMut(),
    ) {
        let world = world();
        let peer = |rank: usize| world.process_at_rank(rank as mpi::Rank);
        mpi::request::scope(|scope| {
            let mut requests = Vec::new();
            for (rank, bytes) in incoming.iter_mut() {
                requests.push(peer(*rank).immediate_receive_into(scope, &mut **bytes));
            }
            requests.extend(
                outgoing.iter().map(|&(rank, bytes)| peer(rank).immediate_send(scope, bytes)),
            );
            meanwhile();
            requests.into_iter().for_each(|request| request.wait_without_status());
        });
    }
}
