//! Grids that are revolved about an axis or a centre.

mod bodies;
mod gas;
mod viscous;

use fsi_driver::Simulation;

use crate::support::*;

/// Each symmetry, with the axes of its grid and the dimensions that its gas spreads in.
const SYMMETRIES: [(&str, usize, i32); 3] = [("Axial", 1, 2), ("Spherical", 1, 3), ("Axial", 2, 3)];

fn start_axial(fields: &str) -> Simulation {
    start_with("CutCell", &format!("symmetry: Axial, {fields}"))
}

fn run_axial(fields: &str) -> Simulation {
    finish(start_axial(fields))
}

/// A grid of so many `cells` from the origin to `radius` along each axis.
fn sector(symmetry: &str, axes: usize, radius: f64, cells: usize) -> String {
    format!("symmetry: {symmetry}, {}", grid(&vec![(0.0, radius, cells); axes]))
}
