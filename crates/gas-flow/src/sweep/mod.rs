//! Advancing the Euler equations along one axis, from one register into the other.
//!
//! ```text
//! a rank's block   is cut into bundles, one task each                    pencil
//! └ a bundle       holds pencils: a row along x, else 16 lines abreast   pencil
//!   └ a pencil     is up to three spans, if it goes on in another rank   border, slab
//!     └ a span     has a halo of three nodes at either end               halo
//!       └ a run    is a stretch of it that the sweep can change          plan
//! ```
//!
//! A scheme streams each run through its flux, and updates the batches behind it: `one_step` for
//! `Godunov`, and `runge_kutta` under `split` for `Shocks` and under `unsplit` for `LowMach`.

mod border;
mod constituents;
mod context;
mod counts;
mod given;
mod halo;
mod mixed_limiter;
mod one_step;
mod pencil;
mod plan;
mod runge_kutta;
mod slab;
mod split;
mod unsplit;

pub(crate) use self::context::Limiter;
pub(crate) use self::counts::Outcome;
pub use self::given::{GivenFaces, GivenFluxes};
pub(crate) use self::one_step::sweep_in_one_step;
pub(crate) use self::split::sweep_in_stages;
pub(crate) use self::unsplit::sweep_all_axes;
