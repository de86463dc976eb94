//! Keeping the ranks of a run in step.
//!
//! A rank that left a collective operation out would hang the others. So whatever can fail on one
//! rank alone, such as a write, makes no collective call, and its outcome goes through
//! [`Team::agree`] before the next.

use gas_flow::Ranks;
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::error::Result;

/// Operations that all ranks call together.
pub(super) trait Team {
    /// Whether this rank writes the shared files.
    fn leads(&self) -> bool;

    /// Every rank's value, in rank order.
    fn gather<T: Serialize + DeserializeOwned>(&self, own: T) -> Vec<T>;

    /// For each flag, whether any rank has it set.
    fn any<const N: usize>(&self, flags: [bool; N]) -> [bool; N];

    /// This rank's outcome if all succeeded, and otherwise the first rank's error.
    fn agree<T>(&self, own: Result<T>) -> Result<T> {
        if self.any([own.is_err()]) == [false] {
            return own;
        }
        self.gather(own.as_ref().err().cloned()).into_iter().flatten().next().map_or(own, Err)
    }

    /// Does `work` on the leading rank, and gives all ranks its error.
    fn lead(&self, work: impl FnOnce() -> Result) -> Result {
        self.agree(if self.leads() { work() } else { Ok(()) })
    }

    /// Does `work` on the leading rank, and gives all ranks its result.
    fn share<T: Serialize + DeserializeOwned>(
        &self,
        work: impl FnOnce() -> Result<T>,
    ) -> Result<T> {
        self.gather(self.leads().then(work)).swap_remove(0).expect("rank 0 leads")
    }
}

impl Team for Ranks {
    fn leads(&self) -> bool {
        self.rank() == 0
    }

    fn gather<T: Serialize + DeserializeOwned>(&self, own: T) -> Vec<T> {
        if self.count() == 1 {
            return vec![own];
        }
        let bytes = rmp_serde::to_vec_named(&own).expect("plain data can be encoded");
        let decode =
            |bytes: Vec<u8>| rmp_serde::from_slice(&bytes).expect("all ranks encode alike");
        self.all_gather(&bytes).into_iter().map(decode).collect()
    }

    fn any<const N: usize>(&self, flags: [bool; N]) -> [bool; N] {
        let mut values = flags.map(f64::from);
        self.max(&mut values);
        values.map(|value| value > 0.0)
    }
}
