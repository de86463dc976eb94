//! A Mach 1.22 shock passes a fixed sphere.

use std::f64::consts::PI;

use anyhow::Result;
use glam::DVec2;

use super::{percent_off, three_grids};
use crate::validate::lab::Plan;
use crate::validate::measure::Curve;
use crate::validate::output::Output;
use crate::validate::plot::Plot;
use crate::validate::published::sphere::{MEHTA, OTHER_PEAKS, PEAK_DRAG, PEAK_TIME};
use crate::validate::table::Digits::Fixed;
use crate::validate::table::{Row, Table};
use crate::validate::{Findings, Lab, write_sphere_stl};

const RADIUS: f64 = 0.04;
const RESOLUTION: f64 = 64.0;
const PRESSURE_AHEAD: f64 = 101_325.0;
const DENSITY_AHEAD: f64 = 1.205;
const DENSITY_BEHIND: f64 = 1.658;
const SPEED_BEHIND: f64 = 114.477;
const SHOCK_SPEED: f64 = DENSITY_BEHIND * SPEED_BEHIND / (DENSITY_BEHIND - DENSITY_AHEAD);
/// When the shock meets the nose, in seconds.
const ARRIVAL: f64 = 0.5 * RADIUS / SHOCK_SPEED;
const UNIT_FORCE: f64 = 0.5 * DENSITY_BEHIND * SPEED_BEHIND * SPEED_BEHIND * PI * RADIUS * RADIUS;
/// An end time, in seconds, for runs that only have to pass the peak.
const PAST_THE_PEAK: f64 = 2e-4;
const TIME_AXIS: &str = "µs after the shock meets the nose";

fn microseconds(time: f64) -> f64 {
    1e6 * (time - ARRIVAL)
}

/// The drag coefficient against time, from a run that holds `share` of the sphere.
fn drag(output: &Output, share: f64) -> Result<Curve> {
    let rows = output.bodies()?;
    Ok(rows.iter().map(|row| (microseconds(row.time), row.fx / (share * UNIT_FORCE))).collect())
}

/// The rise in pressure at a pole, in kPa, against time.
fn overpressure(output: &Output, pole: &str) -> Result<Curve> {
    let rows = output.probe(pole)?;
    Ok(rows
        .iter()
        .map(|at| (microseconds(at.time), 1e-3 * (at.pressure - PRESSURE_AHEAD)))
        .collect())
}

/// The plan of the finest 3D run.
fn whole(coarsening: f64) -> Plan {
    Plan::new("shock-sphere", coarsening).frames(3, "Pressure")
}

/// The peak drag on an axial grid of the same spacing over that in 3D, and likewise the run's time.
pub fn on_an_axial_grid(lab: &mut Lab) -> Result<(Row, Row)> {
    let coarsening = lab.tier.pick(2.0, 1.0);
    let changes = [
        ("symmetry", "Axial"),
        ("grid.y", "Uniform(from: 0, to: 0.15, cells: 120)"),
        ("grid.z", "None"),
        ("patches.0.inside", "HalfSpace(point: (-0.06, 0), normal: (-1, 0))"),
        ("patches.0.state.velocity", "(114.477, 0)"),
        ("output.probes", "None"),
    ];
    let axial =
        changes.into_iter().fold(whole(coarsening), |plan, (path, value)| plan.set(path, value));
    let resolution = RESOLUTION / coarsening;
    let [axial, solid] = [
        lab.run("sphere-axial", &axial)?,
        lab.run(&format!("sphere-{resolution}"), &whole(coarsening))?,
    ];
    let peak = percent_off(drag(&axial, 1.0)?.peak()?.y, drag(&solid, 1.0)?.peak()?.y);
    let time = solid.summary()?.wall_seconds / axial.summary()?.wall_seconds;
    Ok((
        Row::new("Shock on a sphere: peak drag against that in 3D, % off", peak, Fixed(2))
            .at_most(1.0),
        Row::new("The time of that 3D run over the axial one's", time, Fixed(0)),
    ))
}

pub fn in_a_shock(lab: &mut Lab) -> Result<Findings> {
    let coarsening = lab.tier.pick(2.0, 1.0);
    let [coarse, middle, fine] = three_grids(coarsening, 2.0, |by| {
        let short = Plan::new("shock-sphere", by).set("end_time", PAST_THE_PEAK);
        let plan = if by > coarsening { short } else { whole(by) };
        let resolution = RESOLUTION / by;
        let output = lab.run(&format!("sphere-{resolution}"), &plan)?;
        Ok(((resolution, drag(&output, 1.0)?.peak()?), output))
    })?;
    let (grids, whole) = ([coarse.0, middle.0, fine.0], fine.1);
    let quarter = Plan::new("shock-sphere-stl", coarsening).reading(write_sphere_stl()?);
    let meshed = lab.run("sphere-stl", &quarter)?;
    let (whole_drag, meshed_drag) = (drag(&whole, 1.0)?, drag(&meshed, 0.25)?);
    let (peak, meshed_peak) = (whole_drag.peak()?, meshed_drag.peak()?);

    let judged = |shape: &str, peak: DVec2| {
        [
            Row::new(format!("Peak C_D, {shape}"), peak.y, Fixed(2))
                .around(PEAK_DRAG, 0.03 * coarsening * PEAK_DRAG)
                .beside(MEHTA, PEAK_DRAG)
                .beside_all(OTHER_PEAKS),
            Row::new(format!("Its time, µs, {shape}"), peak.x, Fixed(0))
                .around(PEAK_TIME, 7.0 * coarsening)
                .beside(MEHTA, PEAK_TIME),
        ]
    };
    let twins = [
        ("STL against analytic peak, %", meshed_peak.y, peak.y),
        ("STL against analytic time, %", meshed_peak.x, peak.x),
    ]
    .map(|(name, one, other)| Row::new(name, percent_off(one, other), Fixed(2)).at_most(1.0));
    let rows = judged("analytic", peak).into_iter().chain(judged("STL", meshed_peak)).chain(twins);
    let convergence = [
        Row::converging("Peak C_D", grids.map(|(nodes, peak)| (nodes, peak.y)), Fixed(3)),
        Row::converging("Its time, µs", grids.map(|(nodes, peak)| (nodes, peak.x)), Fixed(1)),
    ];

    let times = || (TIME_AXIS, microseconds(0.0)..whole_drag.end());
    let history = Plot::new("drag", "Drag", [times(), ("drag coefficient", -1.5..8.5)])
        .curve("analytic", &whole_drag)
        .curve("STL", &meshed_drag);
    let poles = Plot::new("poles", "Pressure at the poles", [times(), ("rise, kPa", -10.0..170.0)])
        .curve("front, analytic", &overpressure(&whole, "front")?)
        .curve("front, STL", &overpressure(&meshed, "front")?)
        .curve("rear, analytic", &overpressure(&whole, "rear")?)
        .curve("rear, STL", &overpressure(&meshed, "rear")?);
    let resolution = RESOLUTION / coarsening;
    Ok(Findings::new(
        [Table::at(resolution, rows), Table::at(resolution, convergence)],
        [history, poles],
    ))
}
