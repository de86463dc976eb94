//! The largest input that is accepted.

use glam::DVec3;

use crate::MeshError;

/// The most facets in one mesh.
pub const MAX_FACETS: usize = 20_000_000;

/// The largest STL file, in bytes.
pub const MAX_FILE_BYTES: u64 = 4 << 30;

/// The largest magnitude of a coordinate. Inertia, a fifth power, stays well within `f64`.
pub const MAX_COORDINATE: f64 = 1e30;

/// The shortest diagonal of a bounding box.
pub const MIN_SIZE: f64 = 1e-30;

/// Whether a vertex is finite and in range.
pub(crate) fn in_range(vertex: DVec3) -> bool {
    vertex.abs().cmple(DVec3::splat(MAX_COORDINATE)).all()
}

/// The work that repair may still do, roughly in facets looked at.
///
/// Facets that all cross each other take quadratic time and cubic memory to unite. Counting work
/// rather than time refuses the same meshes on every machine.
#[derive(Debug)]
pub(crate) struct Budget(u64);

/// The [`Budget`] has run out.
#[derive(Debug)]
pub(crate) struct Exhausted;

impl Budget {
    pub fn for_items(count: usize) -> Self {
        Self(200_000_000 + 500 * count as u64)
    }

    pub fn spend(&mut self, work: usize) -> Result<(), Exhausted> {
        self.0 = self.0.checked_sub(work as u64).ok_or(Exhausted)?;
        Ok(())
    }
}

impl From<Exhausted> for MeshError {
    fn from(_: Exhausted) -> Self {
        Self::TooTangled
    }
}
