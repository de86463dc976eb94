//! Several gases, against invariants, an exact shock tube and a measured cylinder of helium.

use anyhow::{Context, Result};
use glam::DVec2;

use super::percent_off;
use crate::validate::lab::Plan;
use crate::validate::measure::{Curve, worst};
use crate::validate::plot::Plot;
use crate::validate::published::HELIUM_SPEEDS;
use crate::validate::table::Digits::{Fixed, RoundOff};
use crate::validate::table::{Row, Table};
use crate::validate::{Findings, Lab};

/// The time between frames of the cylinder, which is also when the shock reaches it.
const FRAME_SECONDS: f64 = 1e-5;
const FRAMES: usize = 25;

pub fn against_references(lab: &mut Lab) -> Result<Findings> {
    let (speeds, outlines) = helium_cylinder(lab)?;
    let exact = [blast_in_a_bed(lab)?, drifting_contact(lab)?, shock_tube(lab)?];
    Ok(Findings::new([Table::new("phield", exact), Table::new("phield", speeds)], [outlines]))
}

fn blast_in_a_bed(lab: &mut Lab) -> Result<Row> {
    let rows = lab.run("mixed-bed", &Plan::new("mixed-bed", 1.0))?.totals()?;
    let changes = rows.iter().flat_map(|row| {
        [
            row.mass / rows[0].mass,
            row.mass_helium / rows[0].mass_helium,
            row.mass_products / rows[0].mass_products,
        ]
    });
    let change = worst(changes.map(|ratio| (ratio - 1.0).abs()));
    Ok(Row::new("A blast through a free bed: change in any gas's mass", change, RoundOff)
        .at_most(1e-11))
}

fn drifting_contact(lab: &mut Lab) -> Result<Row> {
    let plan = Plan::new("two-gas-tube", 1.0).frames(1, "Pressure, Velocity");
    let plan = plan
        .set("initial.velocity", 2)
        .set("patches[0].state.velocity", 2)
        .set("patches[0].state.pressure", 1);
    let frame = lab.run("two-gas-contact", &plan)?.frame(1)?;
    let off = |name: &str, exact: f64| -> Result<f64> {
        Ok(worst(frame.field(name, 0)?.nodes().map(|(_, value)| (value - exact).abs())))
    };
    let change = worst([off("pressure", 1.0)?, off("velocity", 2.0)?]);
    Ok(Row::new("A drifting contact: change in pressure or velocity", change, RoundOff)
        .at_most(1e-10))
}

fn shock_tube(lab: &mut Lab) -> Result<Row> {
    // The speeds that a fan in the helium and a shock in the air give the gas, by the pressure behind them.
    let (gamma, sound) = (1.667, f64::sqrt(1.667 * 7.2));
    let of_fan = |p: f64| 2.0 * sound / (gamma - 1.0) * (1.0 - (p / 20.0).powf(0.5 - 0.5 / gamma));
    let of_shock = |p: f64| (p - 1.0) * (2.0 / (2.4 * p + 0.4)).sqrt();
    let halved = |[low, high]: [f64; 2], _| match low.midpoint(high) {
        p if of_fan(p) > of_shock(p) => [p, high],
        p => [low, p],
    };
    let pressure = (0..60).fold([1.0, 20.0], halved)[0];
    let speed = of_shock(pressure);
    let densities = [
        20.0 / 7.2 * (pressure / 20.0).powf(gamma.recip()),
        (6.0 * pressure + 1.0) / (pressure + 6.0),
    ];

    let plan = Plan::new("two-gas-tube", 1.0).frames(1, "Density, Pressure, Velocity");
    let (frame, mut errors) = (lab.run("two-gas-tube", &plan)?.frame(1)?, Vec::new());
    for (density, offset) in densities.into_iter().zip([-0.1, 0.07]) {
        for (name, exact) in [("density", density), ("pressure", pressure), ("velocity", speed)] {
            let line: Curve =
                frame.field(name, 0)?.nodes().map(|(at, value)| (at.x, value)).collect();
            errors.push(percent_off(line.at(0.2 * speed + offset), exact));
        }
    }
    Ok(Row::new("Helium drives air: star state on both sides, % off", worst(errors), Fixed(3))
        .at_most(0.5))
}

fn helium_cylinder(lab: &mut Lab) -> Result<(Vec<Row>, Plot)> {
    let plan = Plan::new("helium", lab.tier.pick(4.0, 1.0)).frames(FRAMES, "MassFractions");
    let output = lab.run("helium", &plan)?;
    let fraction = |frame: usize| output.frame(frame)?.field("fraction_bubble", 0);
    // Where the axis, run along in a `direction`, first enters the bubble.
    let edge = |frame: usize, direction: f64| -> Result<(f64, f64)> {
        let (field, places) =
            (fraction(frame)?, (-10_000..10_000).map(|step| 5e-6 * f64::from(step)));
        let axis: Curve =
            places.map(|s| (s, field.at(DVec2::new(0.02 + direction * s, 0.0)))).collect();
        let entry = axis.rises(0.5).next().context("the bubble has left the axis")?;
        Ok((frame as f64 * FRAME_SECONDS, direction * entry))
    };
    let windows = [
        ("upstream edge", 1.0, [1, 5]),
        ("downstream edge", -1.0, [14, 24]),
        ("jet", 1.0, [14, 24]),
    ];
    let row = |((name, direction, [from, to]), [measured, margin, computed]): (
        (_, _, [usize; 2]),
        [f64; 3],
    )| {
        let path =
            (1 + from..=1 + to).map(|frame| edge(frame, direction)).collect::<Result<Curve>>()?;
        let title = format!("Helium cylinder: {name}, {from}0 to {to}0 µs after impact, m/s");
        let row = Row::new(title, path.fit_line().0, Fixed(1)).around(measured, margin);
        Ok(row.beside("Quirk and Karni", computed))
    };
    let mut picture =
        Plot::picture("helium", "The helium at 0, 80, 160 and 240 µs", -0.03..0.07, 0.0..0.0445);
    for frame in (1..=FRAMES).step_by(8) {
        picture = picture.contours(&fraction(frame)?, [0.5]);
    }
    Ok((windows.into_iter().zip(HELIUM_SPEEDS).map(row).collect::<Result<_>>()?, picture))
}
