//! The solver against exact solutions and invariants.

mod channels;
mod coupling;
mod edges;
mod forces;
mod inviscid;
mod low_mach;
mod pins;
mod ranks;
mod riemann;
mod setup;
mod support;
mod violent;
mod viscous;
