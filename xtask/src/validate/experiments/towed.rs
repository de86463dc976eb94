//! A cylinder towed through still gas, against one held in a stream. Both start at once, so they
//! are one flow seen from two frames. Diameter, speed and density are 1.

use anyhow::Result;

use super::percent_off;
use crate::validate::lab::Plan;
use crate::validate::measure::{Curve, worst};
use crate::validate::output::Output;
use crate::validate::plot::Plot;
use crate::validate::table::Digits::Fixed;
use crate::validate::table::{Row, Table};
use crate::validate::{Findings, Lab};

const RESOLUTION: f64 = 30.0;
/// So many diameters at the end of the journey are measured.
const WINDOW: f64 = 2.0;

fn drag(output: &Output) -> Result<Curve> {
    Ok(output.bodies()?.iter().map(|row| (row.time, 2.0 * row.fx)).collect())
}

pub fn against_held(lab: &mut Lab, case: &str) -> Result<Findings> {
    let towing = Plan::new(case, 1.0);
    let holding =
        towing.clone().set("bodies.cylinder.motion", "Fixed").set("initial.velocity", "(1, 0)");
    let towed = drag(&lab.run(case, &towing)?)?;
    let held = drag(&lab.run(&case.replace("towed", "held"), &holding)?)?;
    let window = || towed.end() - WINDOW..=towed.end();
    let [mean, held_mean] = [&towed, &held].map(|drag| drag.within(window()).mean());
    let (_, noise) = towed.within(window()).fit_line();
    let loudest = worst(noise.0.iter().map(|at| at.y.abs()));
    let rows = [
        Row::new("C_D, towed", mean, Fixed(3)),
        Row::new("C_D, held", held_mean, Fixed(3)),
        Row::new("Difference, %", percent_off(mean, held_mean), Fixed(2)).at_most(2.0),
        Row::new("Towed noise, rms, %", 100.0 * noise.rms() / mean, Fixed(2)).at_most(2.0),
        Row::new("Towed noise, largest, %", 100.0 * loudest / mean, Fixed(2)).at_most(2.0),
    ];
    let axes = [("t U / D", 0.0..towed.end()), ("drag coefficient", 0.85 * mean..1.35 * mean)];
    let plot = Plot::new("drag", "Drag", axes).curve("towed", &towed).curve("held", &held);
    Ok(Findings::new([Table::at(RESOLUTION, rows)], [plot]))
}
