//! Revolved grids, against exact solutions, a measured nozzle and the full 3D flow.

use anyhow::{Context, Result};
use glam::DVec2;

use super::{percent_off, sphere};
use crate::validate::lab::Plan;
use crate::validate::measure::{Curve, shock, taylor_maccoll, worst};
use crate::validate::plot::Plot;
use crate::validate::published::NOZZLE_PRESSURES;
use crate::validate::table::Digits::Fixed;
use crate::validate::table::{Row, Table};
use crate::validate::{Findings, Lab};

pub fn against_references(lab: &mut Lab) -> Result<Findings> {
    let ((blast, round), (measured, pressures)) = (sedov(lab)?, nozzle(lab)?);
    let (peak, time) = sphere::on_an_axial_grid(lab)?;
    let rows = [blast, cone(lab, 2.0)?, cone(lab, 3.0)?, vec![peak, measured]];
    let tables =
        [Table::new("phield", rows.into_iter().flatten()), Table::new("phield", [time]).timed()];
    Ok(Findings::new(tables, [round, pressures]))
}

/// Where the `density` at each radius last falls through half of its peak.
fn front(density: impl Fn(f64) -> f64) -> Result<f64> {
    let radii = (2500..5400).rev().map(|step| 0.0002 * f64::from(step));
    let ray: Curve = radii.map(|r| (-r, density(r))).collect();
    let peak = worst(ray.0.iter().map(|at| at.y));
    ray.rises(peak.midpoint(1.0)).next().map(f64::abs).context("there is no shock")
}

fn sedov(lab: &mut Lab) -> Result<(Vec<Row>, Plot)> {
    let coarsening = lab.tier.pick(2.0, 1.0);
    let mut density = |case: &str| {
        let plan = Plan::new(case, coarsening).frames(1, "Density");
        lab.run(case, &plan)?.frame(1)?.field("density", 0)
    };
    let (line, plane) = (density("sedov")?, density("sedov-axial")?);
    let line: Curve = line.nodes().map(|(at, density)| (at.x, density)).collect();
    let along = |ray: u8| {
        let direction = DVec2::from_angle((5.0 * f64::from(ray)).to_radians());
        front(|r| plane.at(r * direction))
    };
    let radii = (0..=18).map(along).collect::<Result<Vec<_>>>()?;
    let mean = radii.iter().sum::<f64>() / radii.len() as f64;
    let uneven = worst(radii.iter().map(|&it| percent_off(it, mean)));
    let radius =
        |name: &str, radius: f64| Row::new(name, radius, Fixed(4)).around(1.0, 0.005 * coarsening);
    let rows = vec![
        radius("Sedov's radius over the exact one, `Spherical`", front(|r| line.at(r))?),
        radius("Its mean, `Axial`", mean),
        Row::new("Furthest from round there, %", uneven, Fixed(2)).at_most(0.5 * coarsening),
    ];
    let picture = Plot::picture("sedov", "Density in Sedov's blast", 0.0..1.2, 0.0..1.2);
    Ok((rows, picture.contours(&plane, [0.1, 0.5, 1.5, 3.0])))
}

fn cone(lab: &mut Lab, mach: f64) -> Result<Vec<Row>> {
    let plan =
        Plan::new("cone", lab.tier.pick(2.0, 1.0)).set("initial.velocity", format!("({mach}, 0)"));
    let output = lab.run(&format!("cone-{mach}"), &plan.frames(1, "Pressure"))?;
    let (frame, exact) = (output.frame(1)?, taylor_maccoll::Cone::new(mach, 15.0));
    let angle = shock::angle(&frame.field("pressure", 0)?, exact.jump.midpoint(1.0), 0.4..=1.0)?;
    let flank: Curve = output
        .wall(&frame)?
        .iter()
        .filter(|at| at.ny > 0.0)
        .map(|at| (at.x, at.pressure))
        .collect();
    Ok(vec![
        Row::new(format!("Cone at Mach {mach}: shock angle, degrees"), angle, Fixed(3))
            .around(exact.degrees, 0.1),
        Row::new("Its surface pressure, p / p₀", flank.within(0.4..=1.0).mean(), Fixed(4))
            .around(exact.pressure, 0.005 * exact.pressure),
    ])
}

fn nozzle(lab: &mut Lab) -> Result<(Row, Plot)> {
    let output =
        lab.run("nozzle", &Plan::new("nozzle", lab.tier.pick(2.0, 1.0)).frames(1, "Pressure"))?;
    let wall = output.wall(&output.frame(1)?)?;
    let inner = wall.iter().filter(|at| at.ny < 0.0 && (-2.0..2.9).contains(&at.x));
    let mut found: Curve = inner.map(|at| (at.x, at.pressure / 500e3)).collect();
    found.0.sort_by(|a, b| a.x.total_cmp(&b.x));
    let measured: Curve =
        (0..).zip(NOZZLE_PRESSURES).map(|(tap, share)| (0.125 * f64::from(tap), share)).collect();
    let error = worst(measured.0.iter().map(|tap| (found.at(tap.x) - tap.y).abs()));
    let axes = [("inches from the throat", -2.0..3.0), ("wall over total pressure", 0.0..1.0)];
    Ok((
        Row::new("Nozzle: furthest from a measured pressure, of the total one", error, Fixed(4)),
        Plot::new("nozzle", "Pressure along the nozzle", axes)
            .curve("phield", &found)
            .curve("Back 1965", &measured),
    ))
}
