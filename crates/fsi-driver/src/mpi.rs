//! Ranks that are MPI processes.

use std::sync::{Arc, Mutex, PoisonError};

use gas_flow::{Ranks, Transport};
use mpi::collective::SystemOperation;
use mpi::datatype::PartitionMut;
use mpi::environment::Universe;
use mpi::topology::SimpleCommunicator;
use mpi::traits::{Communicator, CommunicatorCollectives, Destination, Equivalence, Source};
use mpi::{Count, Threading};

/// MPI, from its start until this and all [`Ranks`] made from it are dropped.
///
/// Drop them only where all ranks do. A rank that fails alone must exit without, so that the launcher
/// ends the rest; a panic does so by itself.
pub struct Mpi(Arc<World>);

struct World {
    /// Held during each call, because MPI allows one at a time.
    universe: Mutex<Option<Universe>>,
    rank: usize,
    count: usize,
}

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
            return Err(MpiError::NoThreads);
        }
        let (rank, count) = (universe.world().rank() as usize, universe.world().size() as usize);
        Ok(Self(Arc::new(World { universe: Mutex::new(Some(universe)), rank, count })))
    }

    /// All processes of the job.
    pub fn ranks(&self) -> Ranks {
        Ranks::new(self.0.clone())
    }

    /// How many of them share this machine's memory. Collective.
    pub fn ranks_here(&self) -> usize {
        self.0.call(|world| world.split_shared(0).size() as usize)
    }
}

impl World {
    fn call<R>(&self, work: impl FnOnce(SimpleCommunicator) -> R) -> R {
        let _turn = self.universe.lock();
        work(SimpleCommunicator::world())
    }

    fn reduce<T: Equivalence + Copy>(&self, values: &mut [T], operation: SystemOperation) {
        if !values.is_empty() {
            self.call(|world| world.all_reduce_into(&Vec::from(&*values)[..], values, operation));
        }
    }
}

impl Drop for World {
    fn drop(&mut self) {
        // Finalising waits for the other ranks, which are waiting for this one's next message.
        if std::thread::panicking() {
            std::mem::forget(
                self.universe.get_mut().unwrap_or_else(PoisonError::into_inner).take(),
            );
        }
    }
}

impl Transport for World {
    fn rank(&self) -> usize {
        self.rank
    }

    fn count(&self) -> usize {
        self.count
    }

    fn all_gather(&self, bytes: &[u8]) -> Vec<Vec<u8>> {
        let mut counts: Vec<Count> = vec![0; self.count()];
        self.call(|world| world.all_gather_into(&(bytes.len() as Count), &mut counts[..]));
        let starts: Vec<Count> = counts
            .iter()
            .scan(0, |end, count| Some(std::mem::replace(end, *end + count)))
            .collect();
        let mut all = vec![0u8; counts.iter().map(|&count| count as usize).sum()];
        if !all.is_empty() {
            let mut parts = PartitionMut::new(&mut all[..], &counts[..], &starts[..]);
            self.call(|world| world.all_gather_varcount_into(bytes, &mut parts));
        }
        starts
            .iter()
            .zip(counts)
            .map(|(&start, count)| all[start as usize..][..count as usize].to_vec())
            .collect()
    }

    fn max(&self, values: &mut [f64]) {
        self.reduce(values, SystemOperation::max());
    }

    fn sum(&self, values: &mut [i64]) {
        self.reduce(values, SystemOperation::sum());
    }

    fn exchange(
        &self,
        outgoing: &[(usize, &[u8])],
        incoming: &mut [(usize, &mut [u8])],
        meanwhile: &mut dyn FnMut(),
    ) {
        let (_turn, world) = (self.universe.lock(), SimpleCommunicator::world());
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
