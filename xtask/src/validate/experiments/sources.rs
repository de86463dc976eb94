//! What feeds a flow: charges, edges that change in time or open into a reservoir, and earlier runs.

use std::f64::consts::{PI, TAU};

use anyhow::Result;

use super::percent_off;
use crate::repository;
use crate::validate::lab::Plan;
use crate::validate::measure::worst;
use crate::validate::output::TotalRow;
use crate::validate::table::Digits::{Fixed, RoundOff};
use crate::validate::table::{Row, Table};
use crate::validate::{Findings, Lab};

pub fn against_exact_amounts(lab: &mut Lab) -> Result<Findings> {
    let rows = [charges(lab)?, pulse(lab)?, choked_nozzle(lab)?, carried_over(lab)?];
    Ok(Findings::new([Table::new("phield", rows)], []))
}

/// The most by which a `change` to the room misses adding a mass of 0.5 and an energy of 10, as a share
/// of them, on three grids and at the end of each run.
fn missed_in_the_room(lab: &mut Lab, name: &str, [path, value]: [&str; 2]) -> Result<f64> {
    let mut missed = |coarsening: f64| {
        let plan = Plan::new("room-3d", coarsening);
        let mut end = |name: &str, plan: &Plan| -> Result<TotalRow> {
            Ok(lab
                .run(&format!("room-3d-{name}-{coarsening}"), plan)?
                .totals()?
                .into_iter()
                .last()
                .unwrap_or_default())
        };
        let (plain, changed) = (end("plain", &plan)?, end(name, &plan.clone().set(path, value))?);
        Ok([(changed.mass - plain.mass) / 0.5, (changed.energy - plain.energy) / 10.0]
            .map(|share| (share - 1.0).abs()))
    };
    let shares = [0.7, 1.0, 3.0].map(&mut missed).into_iter().collect::<Result<Vec<_>>>()?;
    Ok(worst(shares.concat()))
}

fn charges(lab: &mut Lab) -> Result<Row> {
    let charge =
        "[Energy(inside: Ball(center: (0.83, 0, 0.02), radius: 0.12), energy: 10, mass: 0.5)]";
    let missed = missed_in_the_room(lab, "charged", ["patches", charge])?;
    Ok(Row::new(
        "A charge against the floor and a pillar: error in mass or energy",
        missed,
        RoundOff,
    )
    .at_most(1e-11))
}

fn carried_over(lab: &mut Lab) -> Result<Row> {
    let near = lab.run("charge", &Plan::new("charge", 1.0))?;
    let initial = format!(
        "FromRun(path: {:?}, at: (-0.63, 1.41, 0.17))",
        std::path::absolute(near.folder())?
    );
    let missed = missed_in_the_room(lab, "mapped", ["initial", &initial])?;
    Ok(Row::new(
        "A spherical run mapped into 3D: error in the blast's mass or energy, %",
        100.0 * missed,
        Fixed(3),
    )
    .at_most(0.1))
}

fn pulse(lab: &mut Lab) -> Result<Row> {
    let plan = Plan::new("pulse", 1.0).reading(repository().join("cases/pulse.csv"));
    let exact = |time: f64| (PI * (time - 2.0).clamp(0.0, 1.0)).sin().powi(4);
    let rows = lab.run("pulse", &plan)?.probe("gauge")?;
    let error = worst(rows.iter().map(|row| ((row.pressure - 1.0) / 1e-4 - exact(row.time)).abs()));
    Ok(Row::new(
        "A pulse from a table, against linear acoustics: % of its height",
        100.0 * error,
        Fixed(2),
    )
    .at_most(1.0))
}

/// The throat's arc has 8 times its radius, so that the flow through it is as good as one-dimensional.
fn choked_nozzle(lab: &mut Lab) -> Result<Row> {
    let throat = 0.775;
    let plan = Plan::new("nozzle", 2.0).frames(1, "Density, Velocity");
    let plan = plan.set("bodies.wall.shape", format!("Circle(radius: {})", 8.0 * throat));
    let plan = plan.set("bodies.wall.position", format!("(0, {})", 9.0 * throat));
    let frame = lab.run("choked-nozzle", &plan)?.frame(1)?;
    let [density, speed] =
        [frame.field("density", 0)?.column(5), frame.field("velocity", 0)?.column(5)];
    let spacing = density.0[1].x - density.0[0].x;
    let flow: f64 =
        density.0.iter().zip(&speed.0).map(|(a, b)| TAU * a.x * spacing * a.y * b.y).sum();
    let exact = PI * throat * throat * 500e3 * (1.4 / (287.058 * 300.0f64)).sqrt() / 1.2f64.powi(3);
    Ok(Row::new("Mass flow of a choked nozzle, % off", percent_off(flow, exact), Fixed(2))
        .at_most(0.5))
}
