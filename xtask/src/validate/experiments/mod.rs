//! The experiments: which runs each needs, what is measured, and what is allowed.
//!
//! On the coarse tier a margin is the full tier's times the ratio of the spacings: to the first
//! power where shocks or contact on the grid set the error, and squared in smooth flow.

mod cut_cells;
mod cylinder;
mod gases;
mod liftoff;
mod multibody;
mod sources;
mod sphere;
mod symmetry;
mod towed;
mod wedge;

use std::fmt;

use anyhow::Result;
use clap::ValueEnum;

use super::{Findings, Lab, published};

/// One or more runs, and the quantities that are measured on them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Experiment {
    /// Five discs and a corner, with the paper's collisions
    Multibody,
    /// The same, with contact on the true surfaces
    MultibodyResolved,
    /// A cylinder at Mach 2, towed and held
    TowedMach2,
    /// A cylinder at Re 40, towed and held
    TowedRe40,
    /// A shock lifts a cylinder, on three grids
    Liftoff,
    /// The steady wake of a cylinder at Re 20
    CylinderRe20,
    /// The steady wake at Re 40, on three grids
    CylinderRe40,
    /// Vortex shedding at Re 100
    CylinderRe100,
    /// Vortex shedding at Re 200
    CylinderRe200,
    /// A shock passes a sphere, analytic and as an STL, on three grids
    ShockSphere,
    /// A Mach 3 wedge scatters a bed of discs, with the paper's collisions
    Wedge,
    /// The same, with contact on the true surfaces
    WedgeResolved,
    /// Walls that cut cells, against invariants and exact solutions
    CutCells,
    /// A blast, cones, a nozzle and the sphere on revolved grids
    Symmetry,
    /// Charges, tables, reservoirs and earlier runs
    Sources,
    /// Contacts, a shock tube and a cylinder of helium
    Gases,
}

impl Experiment {
    /// Whether it can run under other schemes and walls than the default ones.
    pub(super) fn takes_any_method(self) -> bool {
        !matches!(self, Self::CutCells | Self::Symmetry | Self::Sources | Self::Gases)
    }

    /// Makes the runs that `lab` lacks, and measures them.
    pub fn conduct(self, lab: &mut Lab) -> Result<Findings> {
        let findings = match self {
            Self::Multibody => multibody::with_paper_collisions(lab),
            Self::MultibodyResolved => multibody::with_resolved_contact(lab),
            Self::TowedMach2 => towed::against_held(lab, "towed-mach2"),
            Self::TowedRe40 => towed::against_held(lab, "towed-re40"),
            Self::Liftoff => liftoff::on_three_grids(lab),
            Self::CylinderRe20 => cylinder::steady(lab, &published::RE_20),
            Self::CylinderRe40 => cylinder::steady_on_three_grids(lab, &published::RE_40),
            Self::CylinderRe100 => cylinder::shedding(lab, &published::RE_100),
            Self::CylinderRe200 => cylinder::shedding(lab, &published::RE_200),
            Self::ShockSphere => sphere::in_a_shock(lab),
            Self::Wedge => wedge::with_paper_collisions(lab),
            Self::WedgeResolved => wedge::with_resolved_contact(lab),
            Self::CutCells => cut_cells::against_invariants(lab),
            Self::Symmetry => symmetry::against_references(lab),
            Self::Sources => sources::against_exact_amounts(lab),
            Self::Gases => gases::against_references(lab),
        };
        let runs = std::mem::take(&mut lab.log);
        Ok(Findings { runs, ..findings? })
    }
}

impl fmt::Display for Experiment {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.to_possible_value().ok_or(fmt::Error)?.get_name())
    }
}

/// Measures on three grids from coarse to fine, given how much each is coarsened. The finest is
/// `finest`, and each other has `ratio` times the spacing of the next.
fn three_grids<T>(
    finest: f64,
    ratio: f64,
    mut measure: impl FnMut(f64) -> Result<T>,
) -> Result<[T; 3]> {
    Ok([measure(finest * ratio * ratio)?, measure(finest * ratio)?, measure(finest)?])
}

/// How far `value` is from `reference`, in per cent of it.
fn percent_off(value: f64, reference: f64) -> f64 {
    100.0 * (value / reference - 1.0).abs()
}
