//! The largest input that is accepted. Each limit is far above real use.

pub(crate) const MAX_FILE_BYTES: usize = 32 << 20;
pub(crate) const MAX_NESTING: usize = 32;
pub(crate) const MAX_LIST_ITEMS: usize = 1_000_000;
pub(crate) const MAX_NAME_CHARACTERS: usize = 200;
pub(crate) const MAX_EXPRESSION_BYTES: usize = 10_000;
pub(crate) const MAX_EXPRESSION_DEPTH: usize = 64;
pub(crate) const MAX_AXIS_CELLS: usize = 10_000_000;
pub(crate) const MAX_PATCHES: usize = 10_000;
pub(crate) const MAX_BODIES: usize = 1_000_000;
pub(crate) const MAX_FRAMES: usize = 1_000_000;
pub(crate) const MAX_PROBE_POINTS: usize = 1_000_000;
