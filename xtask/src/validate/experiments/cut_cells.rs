//! Walls that cut cells, against invariants and exact solutions.

use std::f64::consts::PI;

use anyhow::Result;
use glam::DVec2;

use super::percent_off;
use crate::validate::lab::Plan;
use crate::validate::measure::{Curve, worst};
use crate::validate::table::Digits::{Fixed, RoundOff};
use crate::validate::table::{Row, Table};
use crate::validate::{Findings, Lab};

pub fn against_invariants(lab: &mut Lab) -> Result<Findings> {
    let rows = [room(lab)?, discs(lab)?, balloons(lab)?, plate(lab)?, bed(lab)?];
    Ok(Findings::new([Table::new("phield", rows.into_iter().flatten())], []))
}

fn room(lab: &mut Lab) -> Result<Vec<Row>> {
    let output = lab.run("room", &Plan::new("room", 1.0))?;
    let (totals, outside) = (output.totals()?, output.probe("outside")?);
    let mass = worst(totals.iter().map(|row| (row.mass / totals[0].mass - 1.0).abs()));
    let energy = worst(totals.iter().map(|row| (row.energy / totals[0].energy - 1.0).abs()));
    let felt = worst(outside.iter().map(|row| (row.pressure - 1.0).abs()));
    Ok(vec![
        Row::new("Blast in a room of foil: change of mass", mass, RoundOff).at_most(1e-11),
        Row::new("Its change of energy", energy, RoundOff).at_most(1e-11),
        Row::new("Change of pressure just outside", felt, RoundOff).at_most(1e-10),
    ])
}

fn discs(lab: &mut Lab) -> Result<Vec<Row>> {
    let output = lab.run("light-disc", &Plan::new("light-disc", 1.0))?;
    let (totals, bodies) = (output.totals()?, output.bodies()?);
    let [first, last] = [&totals[0], &totals[totals.len() - 1]];
    let [before, after] = [first, last].map(|gas| {
        let discs = bodies.iter().filter(|row| row.time == gas.time).zip([14.0, 0.14]);
        gas.momentum()
            + discs.map(|(row, density)| 0.25 * PI * density * row.velocity()).sum::<DVec2>()
    });
    Ok(vec![
        Row::new(
            "A heavy and a light disc: change of mass",
            (last.mass / first.mass - 1.0).abs(),
            RoundOff,
        )
        .at_most(1e-10),
        Row::new(
            "Change of the momentum of gas and discs",
            before.distance(after) / before.length(),
            RoundOff,
        )
        .at_most(1e-10),
    ])
}

/// The added mass is that in a round vessel with the box's volume.
fn balloons(lab: &mut Lab) -> Result<Vec<Row>> {
    let (disc, span) = (Plan::new("balloon", 1.0), "Uniform(from: -1.5, to: 1.5, cells: 90)");
    let sphere = (["x", "y", "z"]
        .into_iter()
        .fold(disc.clone(), |plan, axis| plan.set(&format!("grid.{axis}"), span)))
    .set("boundaries.z_min", "SlipWall")
    .set("boundaries.z_max", "SlipWall")
    .set("gravity", "(0, -1e-4, 0)")
    .set("bodies.balloon.shape", "Sphere(radius: 0.5)")
    .set("bodies.balloon.position", "(0.013, -0.021, 0.007)")
    .set("end_time", 18);
    let [in_square, in_cube] = [PI / 100.0, PI / 162.0];
    let unsplit = sphere.clone().set("numerics.scheme", "LowMach");
    let [of_disc, of_sphere] =
        [(1.0 + in_square) / (1.0 - in_square), (0.5 + in_cube) / (1.0 - in_cube)];
    let mut balloons = vec![("disc", &disc, of_disc, 0.1), ("disc", &disc, of_disc, 0.001)];
    let spheres = [
        ("sphere", &sphere, of_sphere, 0.001),
        ("sphere, under LowMach,", &unsplit, of_sphere, 0.001),
    ];
    balloons.extend(lab.tier.pick(&[][..], &spheres));
    let row = |(shape, plan, added, ratio): (&str, &Plan, f64, f64)| {
        let output = lab.run(
            &format!("balloon-{}-{ratio}", shape.replace(',', "").replace(' ', "-")),
            &plan.clone().set("bodies.balloon.density", 1.4 * ratio),
        )?;
        let speed: Curve =
            output.bodies()?.iter().map(|row| (row.time, row.velocity().y)).collect();
        let (exact, quantity) = (
            1e-4 * (1.0 - ratio) / (ratio + added),
            format!("Acceleration of a {shape} of {ratio} times the gas's density, over theory"),
        );
        let row = Row::new(quantity, speed.fit_line().0 / exact, Fixed(3));
        // A known miss, of which the manual and the run warn.
        Ok(if shape == "sphere" { row } else { row.around(1.0, 0.04) })
    };
    balloons.into_iter().map(row).collect()
}

fn plate(lab: &mut Lab) -> Result<Vec<Row>> {
    // Behind the oblique shock, less behind the Prandtl–Meyer fan.
    let (end, exact) =
        (lab.run("plate", &Plan::new("plate", 1.0))?.end_of("plate")?, 1.70658 - 0.54797);
    let quantity = "Load on a plate of no thickness at 10° and Mach 2, over theory";
    Ok(vec![Row::new(quantity, end.fx.hypot(end.fy) / exact, Fixed(3)).around(1.0, 0.02)])
}

/// The jets that leave the bed wander, so the pressure is the mean across the channel.
fn bed(lab: &mut Lab) -> Result<Vec<Row>> {
    let mut beds =
        Vec::from_iter((1..=3).map(|seed| ("fixed-bed", seed, format!("fixed bed {seed}"))));
    beds.extend(lab.tier.pick(None, Some(("fixed-bed-3d", 1, "a fixed bed of spheres".into()))));
    let mut overpressure = |case: &str, seed: u32, across: f64| -> Result<f64> {
        let plan = Plan::new(case, 8.0 / across).set("bodies.bed.repeat.seed", seed);
        let output = lab.run(&format!("{case}-{seed}-{across}"), &plan)?;
        let mean = |probe: u32| {
            let rows = output.probe(&probe.to_string())?.into_iter();
            let history: Curve = rows.map(|row| (row.time, row.pressure - 1.0)).collect();
            Ok(history.within(0.7 * history.end()..=history.end()).mean())
        };
        (0..6).map(mean).sum::<Result<f64>>().map(|sum| sum / 6.0)
    };
    let row = |(case, seed, name): (&str, u32, String)| {
        let quantity = format!("Overpressure behind {name}, 8 nodes across against 32, % off");
        let off = percent_off(overpressure(case, seed, 8.0)?, overpressure(case, seed, 32.0)?);
        Ok(Row::new(quantity, off, Fixed(1)))
    };
    beds.into_iter().map(row).collect()
}
