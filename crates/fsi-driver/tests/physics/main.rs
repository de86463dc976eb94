//! The solver against exact solutions and invariants.

mod channels;
mod charges;
mod coupling;
mod cut_cells;
mod dry_surface;
mod edges;
mod forces;
mod gases;
mod godunov;
mod invariance;
mod inviscid;
mod low_mach;
mod openings;
mod pins;
mod ranks;
mod reflection;
mod riemann;
mod setup;
mod support;
mod symmetry;
mod violent;
mod viscous;
