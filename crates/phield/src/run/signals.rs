//! SIGINT and SIGTERM, which end a run with a checkpoint.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

use crate::failure::Status;

pub struct Signals {
    /// Set while there is nothing to save, so that a signal can end the process at once.
    immediate: Arc<AtomicBool>,
    come: Arc<AtomicBool>,
}

impl Signals {
    pub fn watch() -> io::Result<Self> {
        let (immediate, come) = (Arc::new(AtomicBool::new(true)), Arc::default());
        // A second signal does no more than the first: `timeout` and `mpirun` send each twice.
        for signal in [SIGINT, SIGTERM] {
            let status = Status::Interrupted as i32;
            flag::register_conditional_shutdown(signal, status, Arc::clone(&immediate))?;
            flag::register(signal, Arc::clone(&come))?;
        }
        // A write past `ulimit -f` then fails as on a full disk, instead of killing the process.
        #[cfg(unix)]
        flag::register(signal_hook::consts::SIGXFSZ, Arc::default())?;
        Ok(Self { immediate, come })
    }

    /// From now on a signal is only noted.
    pub fn defer(&self) {
        self.immediate.store(false, SeqCst);
    }

    pub fn have_come(&self) -> bool {
        self.come.load(SeqCst)
    }
}
