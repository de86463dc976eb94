//! Why a world cannot be built or restored.

use rigid::BodyError;

/// Bodies, settings or a saved state that make no sense.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum WorldError {
    /// A body has an impossible value.
    #[error("body {index}: {cause}")]
    Body {
        /// The body's place in the list.
        index: usize,
        /// What is wrong with it.
        cause: BodyError,
    },
    /// The shapes do not all have the same number of dimensions.
    #[error("body {index} does not have the same number of dimensions as body 0")]
    MixedDimensions {
        /// The first body that differs.
        index: usize,
    },
    /// Only one side of an axis is periodic.
    #[error("only one side of axis {axis} is periodic")]
    HalfPeriodic {
        /// 0 for x, 1 for y, 2 for z.
        axis: usize,
    },
    /// An axis with a wall or a period has no positive, finite length.
    #[error("the domain has no positive, finite length along axis {axis}")]
    EmptyDomain {
        /// 0 for x, 1 for y, 2 for z.
        axis: usize,
    },
    /// Gravity is not finite.
    #[error("gravity must be finite")]
    Gravity,
    /// A saved state belongs to another world.
    #[error("the saved state has {saved} bodies, but the world has {expected}")]
    BodyCount {
        /// Bodies in the saved state.
        saved: usize,
        /// Bodies in the world.
        expected: usize,
    },
}
