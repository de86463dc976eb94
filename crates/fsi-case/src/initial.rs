//! The initial state and its patches.

use std::path::Path;

use gas_model::internal::Parcel;
use glam::DVec3;
use phi_map::Grid;

use crate::State;
use crate::charge::Charge;
use crate::coverage::Coverage;
use crate::diagnostic::{Result, rounded_to};
use crate::earlier::EarlierRun;
use crate::formula::{Formula, STATE_FIELDS, Scope};
use crate::gas::NamedGases;
use crate::limits::MAX_PATCHES;
use crate::region::Region;
use crate::state::{Background, StateField};
use crate::syntax::{Fields, Value};
use crate::warnings::{Kind, Warnings};

/// The share of a patch's volume by which its nodes may miss it.
const MOST_MISSED: f64 = 0.1;

/// Rows of nodes that are counted for all patches together, and at most for one.
const ROWS_IN_ALL: usize = 4_000_000;
const ROWS_FOR_ONE: usize = 65_536;

pub(crate) fn read(
    case: &Fields<'_>,
    grid: &Grid,
    gases: &NamedGases,
    folder: &Path,
    warnings: &mut Warnings,
) -> Result<(StateField, Vec<Charge>)> {
    let dimensions = grid.dimensions();
    let formula = |value: Value<'_>| {
        Formula::read(
            value,
            &value.fields(&STATE_FIELDS)?,
            &mut Scope { dimensions, gases, tables: None },
        )
    };
    let initial = case.required("initial")?;
    let background = match initial.variant() {
        "FromRun" => {
            let scope = &mut Scope { dimensions, gases, tables: None };
            Background::Earlier(EarlierRun::read(initial, folder, grid, scope, warnings)?.into())
        }
        _ => Background::Written(formula(initial)?.into()),
    };
    let mut field = StateField::new(background, dimensions);
    let patches = case.list("patches")?;
    if let Some(excess) = patches.get(MAX_PATCHES) {
        return Err(excess.error(format!("over the limit of {MAX_PATCHES} patches")));
    }
    let most_rows = ROWS_FOR_ONE.min(ROWS_IN_ALL / patches.len().max(1));
    let mut charges = Vec::new();
    for patch in patches {
        let (region, formula) = match patch.variant() {
            "" => {
                let fields = patch.fields(&["inside", "state"])?;
                let region = Region::read(fields.required("inside")?, dimensions)?;
                (region, formula(fields.required("state")?)?)
            }
            "Shock" => read_shock(patch, &field, gases, dimensions)?,
            "Energy" => {
                charges.push(Charge::read(patch, grid, gases)?);
                continue;
            }
            _ => return Err(patch.unknown(&["(inside: …, state: …)", "Shock", "Energy"])),
        };
        if let Some((kind, message)) = misfit(region, grid, most_rows) {
            warnings.add(kind, patch, message);
        }
        field.add_patch(region, formula);
    }
    Ok((field, charges))
}

/// What to say if the nodes in `region` stand for it badly.
fn misfit(region: Region, grid: &Grid, most_rows: usize) -> Option<(Kind, String)> {
    let coverage = Coverage::new(region, grid);
    if !coverage.holds_a_node() {
        return Some((Kind::EmptyPatch, "this patch holds no node of the grid".into()));
    }
    if coverage.most_missed() <= MOST_MISSED {
        return None;
    }
    let share = coverage.volume_of_nodes(most_rows) / coverage.volume();
    let measure = ["length", "area", "volume"][grid.dimensions() - 1];
    let message = if share.is_infinite() {
        format!("this patch has no {measure}, but its nodes fill whole cells; give it a size")
    } else if (share - 1.0).abs() > MOST_MISSED + 1e-9 {
        format!(
            "the nodes of this patch fill {}% of its {measure} on the grid, so its mass and energy \
             are off by as much; refine the grid there, fit the patch to the cells, or use `Energy`",
            rounded_to(3, 100.0 * share)
        )
    } else {
        return None;
    };
    Some((Kind::RoughPatch, message))
}

fn read_shock(
    value: Value<'_>,
    ahead: &StateField,
    gases: &NamedGases,
    dimensions: usize,
) -> Result<(Region, Formula)> {
    let fields = value.arguments(&["mach", "point", "normal"])?;
    let mach = fields.required("mach")?.number_that("a Mach number of 1 or more", |m| m >= 1.0)?;
    let point = fields.required("point")?.vector(dimensions)?;
    let normal = fields.required("normal")?.direction(dimensions)?;
    let Parcel { composition, .. } = ahead.parcel_at(point);
    let gamma = gases.all.gamma(composition.excess_capacity);
    let behind =
        Parcel { state: behind_shock(ahead.checked_at(point)?, mach, normal, gamma), composition };
    Ok((Region::HalfSpace { point, normal: -normal }, Formula::derived(behind, dimensions, value)?))
}

/// The Rankine–Hugoniot state behind a shock that runs along `normal`, at `mach` times the speed
/// of sound relative to the gas `ahead`.
fn behind_shock(ahead: State, mach: f64, normal: DVec3, gamma: f64) -> State {
    let squared = mach * mach;
    let compression = (gamma + 1.0) * squared / ((gamma - 1.0) * squared + 2.0);
    let push = mach * ahead.sound_speed(gamma) * (1.0 - 1.0 / compression);
    State {
        density: ahead.density * compression,
        velocity: ahead.velocity + push * normal,
        pressure: ahead.pressure * (1.0 + 2.0 * gamma / (gamma + 1.0) * (squared - 1.0)),
    }
}
