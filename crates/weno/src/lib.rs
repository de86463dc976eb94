#![doc = include_str!("../README.md")]
// Vector kernels index arrays of components as their formulas do; iterators and closures that
// failed to inline would also lose the instruction set.
#![allow(clippy::needless_range_loop)]

mod characteristic;
mod hybrid;
mod line;
mod positivity;
mod projection;
mod reconstruction;
mod reference;
mod simd;
mod stream;
mod window;

pub use line::euler_flux;
pub use reconstruction::{EPSILON, reconstruct};
pub use reference::reference_flux;
pub use simd::Real;
pub use stream::{Batch, FluxStream, LANES, Lanes};

/// What phield's other crates need of this one. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::positivity::KEPT_SHARE;
    pub use crate::reconstruction::smoothness_indicator;
    pub use crate::simd::{Mask, Vector, load, mask, prefetch, splat, store};
}
