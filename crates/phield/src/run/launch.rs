//! How the process was started: alone, or as one rank of a parallel job.

use fsi_driver::Ranks;

use crate::failure::Failure;

/// Where Open MPI, MPICH and its kin, and Slurm put the number of ranks and this process's own.
const LAUNCHERS: [(&str, &str); 3] = [
    ("OMPI_COMM_WORLD_SIZE", "OMPI_COMM_WORLD_RANK"),
    ("PMI_SIZE", "PMI_RANK"),
    ("SLURM_STEP_NUM_TASKS", "SLURM_PROCID"),
];

/// The processes that share a run.
pub struct Job {
    pub ranks: Ranks,
    /// How many of them are on this machine.
    pub ranks_here: usize,
}

impl Job {
    /// Does `work` on every rank. All end with the same status, and one says why.
    pub fn launch(work: impl FnOnce(&Self) -> Result<(), Failure>) -> Result<(), Failure> {
        let number = |name| std::env::var(name).ok()?.parse::<usize>().ok();
        match LAUNCHERS.iter().find_map(|(count, rank)| Some((number(count)?, number(rank)?))) {
            Some((count, rank)) if count > 1 => Self::launch_shared(count, rank, work),
            _ => work(&Self { ranks: Ranks::default(), ranks_here: 1 }),
        }
    }

    #[cfg(feature = "mpi")]
    fn launch_shared(
        count: usize,
        _: usize,
        work: impl FnOnce(&Self) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        let mpi = fsi_driver::Mpi::start().map_err(Failure::system)?;
        let job = Self { ranks: mpi.ranks(), ranks_here: mpi.ranks_here() };
        if job.ranks.count() != count {
            return Err(Failure::bad_input(format!(
                "{count} ranks were started, but MPI joins {}; use the launcher of the MPI that phield was built with",
                job.ranks.count()
            )));
        }
        // The message must be out before any rank exits, because the launcher then ends the rest.
        let outcome = work(&job).map_err(|failure| failure.told_if(job.ranks.rank() == 0));
        job.ranks.max(&mut [0.0]);
        outcome
    }

    #[cfg(not(feature = "mpi"))]
    fn launch_shared(
        count: usize,
        rank: usize,
        _: impl FnOnce(&Self) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        // If the others failed too, the launcher might end rank 0 before it has said why.
        if rank != 0 {
            return Ok(());
        }
        Err(Failure::bad_input(format!(
            "this phield was built without MPI, but was started as {count} ranks\n\
             help: install it with `--features mpi`, or start one process and use --threads"
        )))
    }

    /// This rank's outcome if all succeeded, and otherwise the first failure. Collective.
    pub fn agree<T>(&self, own: Result<T, Failure>) -> Result<T, Failure> {
        let bytes = own.as_ref().err().and_then(|failure| serde_json::to_vec(failure).ok());
        let all = self.ranks.all_gather(&bytes.unwrap_or_default());
        all.iter().find_map(|bytes| serde_json::from_slice(bytes).ok()).map_or(own, Err)
    }

    /// One thread for each core that this rank has to itself, or 0 to leave the choice to rayon.
    pub fn default_threads(&self) -> usize {
        if self.ranks_here == 1 {
            return 0;
        }
        // A launcher that binds ranks to cores has shared them out already.
        let allowed = std::thread::available_parallelism().map_or(1, usize::from);
        let machine = std::fs::read_to_string("/proc/cpuinfo").map_or(allowed, |info| {
            info.lines().filter(|line| line.starts_with("processor")).count()
        });
        allowed.min(machine / self.ranks_here).max(1)
    }
}
