//! Five discs of diameter 1 and a corner. The discs must end where they began, reversed.

mod replay;

use anyhow::{Context, Result};
use glam::{DVec2, dvec2};

use self::replay::Replay;
use crate::validate::lab::Plan;
use crate::validate::measure::worst;
use crate::validate::output::{BodyRow, Output};
use crate::validate::published::{DISC_ERRORS, MO};
use crate::validate::table::{Digits, Row, Table};
use crate::validate::{Findings, Lab, Tier};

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
    // On a coarse grid the printed rule itself often tilts the last line of impact, so there the
    // discs that take part in it are held to the replay alone.
    let ends_exactly = lab.tier == Tier::Full;
    let mut rows = judge(&output, 0.029 * coarsening, ROUND_OFF, ends_exactly)?;
    let departure = departure_from_replay(&output.bodies()?, coarsening / RESOLUTION);
    rows.push(
        Row::new("Departure from a replay of the rule", departure, Digits::Error)
            .at_most(ROUND_OFF),
    );
    Ok(Findings::new([Table::at(RESOLUTION / coarsening, rows)], []))
}

pub fn with_resolved_contact(lab: &mut Lab) -> Result<Findings> {
    let plan = Plan::new("multibody", COARSENING).set("collisions", "Resolved");
    let plan = plan.set("numerics", "None");
    let rows = judge(&lab.run("multibody-resolved", &plan)?, 1e-6, CLOSED_GAPS, true)?;
    Ok(Findings::new([Table::at(RESOLUTION / COARSENING, rows)], []))
}

/// The most that any disc at any step differs from the replay: in D, or as a share of `SPEED`.
fn departure_from_replay(history: &[BodyRow], spacing: f64) -> f64 {
    let steps: Vec<_> = history.chunk_by(|a, b| a.time == b.time).collect();
    let mut replay = Replay {
        centers: std::array::from_fn(|disc| steps[0][disc].center()),
        velocities: std::array::from_fn(|disc| steps[0][disc].velocity()),
        spacing,
    };
    worst(steps.array_windows().map(|[before, after]| {
        replay.step(after[0].time - before[0].time);
        let discs = after.iter().zip(replay.centers).zip(replay.velocities);
        worst(discs.flat_map(|((row, center), velocity)| {
            [row.center().distance(center), row.velocity().distance(velocity) / SPEED]
        }))
    }))
}

/// The largest error in a velocity at `RETURNING`.
fn error_on_return(rows: &[BodyRow]) -> Result<f64> {
    let step = rows.chunk_by(|a, b| a.time == b.time).find(|step| step[0].time >= RETURNING);
    let exact = |row: &BodyRow| if row.body == "c3" { dvec2(-SPEED, SPEED) } else { DVec2::ZERO };
    let errors = step.context("the run ends early")?.iter().map(|at| at.velocity() - exact(at));
    Ok(worst(errors.map(DVec2::length)))
}

/// Unless the run `ends_exactly`, what the last collision decides is shown without limits.
fn judge(output: &Output, furthest: f64, exact: f64, ends_exactly: bool) -> Result<Vec<Row>> {
    let history = output.bodies()?;
    let limited = |row: Row, limit, is_judged| if is_judged { row.at_most(limit) } else { row };
    let (mut positions, mut speed_errors) = (Vec::new(), Vec::new());
    for (start, published) in history.iter().zip(DISC_ERRORS) {
        let end = output.end_of(&start.body)?;
        speed_errors.push((end.velocity() + start.velocity()).length());
        let name = format!("Position error of {}, in D", start.body);
        let row = Row::new(name, end.center().distance(start.center()), Digits::Error);
        let is_judged = ends_exactly || ["c4", "c5"].contains(&start.body.as_str());
        positions
            .push(limited(row, furthest, is_judged).beside(MO, DVec2::from(published).length()));
    }
    let speeds = [
        ("Velocity error before the last collision", error_on_return(&history)?, true),
        ("Velocity error at the end", worst(speed_errors), ends_exactly),
    ]
    .map(|(name, error, is_judged)| {
        limited(Row::new(name, error / SPEED, Digits::Error), exact, is_judged)
    });
    Ok(speeds.into_iter().chain(positions).collect())
}
