//! End-to-end tests, through the built command.

mod input;
mod mesh;
mod mpi;
mod report;
mod support;
mod validation;
