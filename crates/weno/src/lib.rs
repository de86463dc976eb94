#![doc = include_str!("../README.md")]
// Vector kernels index arrays of components as their formulas do; iterators and closures that
// failed to inline would also lose the instruction set.
#![allow(clippy::needless_range_loop)]

mod characteristic;
mod hybrid;
mod line;
mod mean;
mod positivity;
mod real;
mod reconstruction;
mod reference;
mod stream;
mod window;

pub use line::euler_flux;
pub use real::Real;
pub use reconstruction::{EPSILON, reconstruct};
pub use reference::reference_flux;
pub use stream::{Batch, FluxStream, LANES, Lanes};
