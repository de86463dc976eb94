//! End-to-end tests, through the built command.

mod checkpoint_format;
mod doubts;
mod durability;
mod from_run;
mod gases;
mod input;
mod mesh;
mod mpi;
mod pieces;
mod released;
mod report;
mod restart;
mod results;
mod run;
mod support;
mod validation;
mod warnings;
