//! Five discs of diameter 1 and a corner. The discs must end where they began, reversed.

use anyhow::{Context, Result};
use glam::{DVec2, dvec2};

use crate::validate::lab::Plan;
use crate::validate::measure::worst;
use crate::validate::output::{BodyRow, Output};
use crate::validate::published::{DISC_ERRORS, MO};
use crate::validate::table::{Digits, Row, Table};
use crate::validate::{Findings, Lab};

const RESOLUTION: f64 = 120.0;
/// To 300 by 300 nodes.
const COARSENING: f64 = 4.0;
const SPEED: f64 = 50.0;
/// The share of `SPEED` by which an exact velocity may be off.
const ROUND_OFF: f64 = 1e-9;
/// The same for resolved contact, which takes a gap of 1e-8 D for closed, and so may tilt a line of
/// impact by that much at each collision.
const CLOSED_GAPS: f64 = 1e-7;
/// A time at which only the last collision is still to come, and c3 alone moves.
const RETURNING: f64 = 0.125;

pub fn with_paper_collisions(lab: &mut Lab) -> Result<Findings> {
    let coarsening = lab.tier.pick(COARSENING, 1.0);
    let output = lab.run("multibody", &Plan::new("multibody", coarsening))?;
    judge(&output, coarsening, 0.029 * coarsening, ROUND_OFF)
}

pub fn with_resolved_contact(lab: &mut Lab) -> Result<Findings> {
    let plan = Plan::new("multibody", COARSENING).set("collisions", "Resolved");
    judge(&lab.run("multibody-resolved", &plan)?, COARSENING, 1e-6, CLOSED_GAPS)
}

/// The largest error in a velocity at `RETURNING`.
fn error_on_return(rows: &[BodyRow]) -> Result<f64> {
    let step = rows.chunk_by(|a, b| a.time == b.time).find(|step| step[0].time >= RETURNING);
    let exact = |row: &BodyRow| if row.body == "c3" { dvec2(-SPEED, SPEED) } else { DVec2::ZERO };
    let errors = step.context("the run ends early")?.iter().map(|at| at.velocity() - exact(at));
    Ok(worst(errors.map(DVec2::length)))
}

fn judge(output: &Output, coarsening: f64, furthest: f64, exact: f64) -> Result<Findings> {
    let history = output.bodies()?;
    let (mut positions, mut speed_errors) = (Vec::new(), Vec::new());
    for (start, published) in history.iter().zip(DISC_ERRORS) {
        let end = output.end_of(&start.body)?;
        speed_errors.push((end.velocity() + start.velocity()).length());
        let name = format!("Position error of {}, in D", start.body);
        let row = Row::new(name, end.center().distance(start.center()), Digits::Error);
        positions.push(row.at_most(furthest).beside(MO, DVec2::from(published).length()));
    }
    let speeds = [
        ("Velocity error before the last collision", error_on_return(&history)?),
        ("Velocity error at the end", worst(speed_errors)),
    ]
    .map(|(name, error)| Row::new(name, error / SPEED, Digits::Error).at_most(exact));
    Ok(Findings::new([Table::at(RESOLUTION / coarsening, speeds.into_iter().chain(positions))], []))
}
