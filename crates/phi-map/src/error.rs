//! What can go wrong with a map.

use crate::Block;
use crate::field::Phi;
use crate::images::MAX_IMAGES;

/// Why a map cannot be built or updated. A failed update leaves the map as it was.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum MapError {
    /// The number of layers is 0 or too large to pack.
    #[error("a map has 1 to {max} layers, not {0}", max = Phi::MAX_LAYER)]
    Layers(u32),
    /// The block is empty or sticks out of the grid.
    #[error("the block from {:?} to {:?} is empty or sticks out of the grid", .0.start, .0.end)]
    Block(Block),
    /// The field does not fit in memory.
    #[error("there is not enough memory for a map of {} x {} x {} nodes", .0[0], .0[1], .0[2])]
    Memory([usize; 3]),
    /// There are too many solids to pack.
    #[error("a map holds at most {max} bodies, not {0}", max = Phi::MAX_DOMAIN)]
    TooManyBodies(usize),
    /// There is not one flag for each solid.
    #[error("there are {solids} solids, but {flags} flags to say which of them moved")]
    MovedFlags {
        /// The number of solids.
        solids: usize,
        /// The number of flags.
        flags: usize,
    },
    /// The bounds of the solid with this index are NaN or out of order.
    #[error("the bounds of body {0} are not numbers or are out of order")]
    Bounds(usize),
    /// The solid with this index is too long or too far away to be wrapped into the grid.
    #[error(
        "body {0} cannot be wrapped through the periodic edges: \
         it covers more than {MAX_IMAGES} periods or lies billions of them away"
    )]
    Images(usize),
}
