//! Five discs of diameter 1 and a corner. The discs must end where they began, reversed.

use anyhow::Result;
use glam::DVec2;

use crate::validate::lab::Plan;
use crate::validate::measure::worst;
use crate::validate::output::Output;
use crate::validate::published::{DISC_ERRORS, MO};
use crate::validate::table::{Digits, Row, Table};
use crate::validate::{Findings, Lab};

const RESOLUTION: f64 = 120.0;
/// To 300 by 300 nodes.
const COARSENING: f64 = 4.0;
const SPEED: f64 = 50.0;
/// The share of `SPEED` by which an exact velocity may be off.
const ROUND_OFF: f64 = 1e-9;

pub fn with_paper_collisions(lab: &mut Lab) -> Result<Findings> {
    let coarsening = lab.tier.pick(COARSENING, 1.0);
    let output = lab.run("multibody", &Plan::new("multibody", coarsening))?;
    judge(&output, coarsening, 0.029 * coarsening)
}

pub fn with_resolved_contact(lab: &mut Lab) -> Result<Findings> {
    let plan = Plan::new("multibody", COARSENING).set("collisions", "Resolved");
    judge(&lab.run("multibody-resolved", &plan)?, COARSENING, 1e-6)
}

fn judge(output: &Output, coarsening: f64, furthest: f64) -> Result<Findings> {
    let (mut rows, mut speed_errors) = (Vec::new(), Vec::new());
    for (start, published) in output.bodies()?.iter().zip(DISC_ERRORS) {
        let end = output.end_of(&start.body)?;
        speed_errors.push((end.velocity() + start.velocity()).length() / SPEED);
        let name = format!("Position error of {}, in D", start.body);
        let row = Row::new(name, end.center().distance(start.center()), Digits::Error);
        rows.push(row.at_most(furthest).beside(MO, DVec2::from(published).length()));
    }
    let speeds = Row::new("Largest velocity error, relative", worst(speed_errors), Digits::Error);
    rows.push(speeds.at_most(ROUND_OFF));
    Ok(Findings::new([Table::at(RESOLUTION / coarsening, rows)], []))
}
