//! A fixed cylinder in a stream at Mach 0.1. Its diameter is 1.

use std::ops::RangeInclusive;

use anyhow::Result;
use glam::DVec2;

use super::{percent_off, three_grids};
use crate::validate::lab::Plan;
use crate::validate::measure::wake::{Wake, separation_angle};
use crate::validate::measure::{Balance, Curve, Field};
use crate::validate::output::{BodyRow, Output};
use crate::validate::plot::Plot;
use crate::validate::published::{Shedding, Steady};
use crate::validate::table::Digits::Fixed;
use crate::validate::table::{Row, Table};
use crate::validate::{Findings, Lab};

const RADIUS: f64 = 0.5;
const SPEED: f64 = 34.7;
const DENSITY: f64 = 1.176;
const DYNAMIC_PRESSURE: f64 = 0.5 * DENSITY * SPEED * SPEED;
const RESOLUTION: f64 = 30.0;
/// The ratio of spacings between the tiers, and between the grids of the convergence study.
const RATIO: f64 = 1.5;
/// A steady run is cut into so many equal parts, and measured in the last.
const PARTS: usize = 4;
/// How far the box of the momentum balance reaches from the centre.
const BOX_REACH: f64 = 2.0;
/// So many of the last cycles of shedding are measured.
const CYCLES: usize = 4;

/// How much the tier coarsens the grid, and how much that widens the margins.
fn scales(lab: &Lab) -> (f64, f64) {
    let coarsening = lab.tier.pick(RATIO, 1.0);
    (coarsening, coarsening * coarsening)
}

fn run(
    lab: &mut Lab,
    reynolds: u32,
    coarsening: f64,
    frames: usize,
    fields: &str,
) -> Result<Output> {
    let case = format!("cylinder-re{reynolds}");
    let plan = Plan::new(&case, coarsening).frames(frames, fields);
    lab.run(&format!("{case}-{:.0}", RESOLUTION / coarsening), &plan)
}

/// The coefficient of a force against time, in diameters travelled by the stream.
fn coefficient(rows: &[BodyRow], force: fn(&BodyRow) -> f64) -> Curve {
    rows.iter().map(|row| (row.time * SPEED, force(row) / DYNAMIC_PRESSURE)).collect()
}

struct SteadyFlow {
    resolution: f64,
    eddy_distance: f64,
    eddy_spacing: f64,
    wake_length: f64,
    separation_degrees: f64,
    drag: f64,
    /// The drag that the gas further out shows, with no use of values at the wall.
    balanced_drag: f64,
    /// How much the wake grew in the last part of the run.
    growth: f64,
    stream_function: Field,
}

impl SteadyFlow {
    fn measure(lab: &mut Lab, reynolds: u32, coarsening: f64) -> Result<Self> {
        let output = run(lab, reynolds, coarsening, PARTS, "Density, Velocity, Pressure")?;
        let frames = [output.frame(PARTS - 1)?, output.frame(PARTS)?];
        let [earlier, wake] = frames.each_ref().map(|frame| {
            anyhow::Ok(Wake { u: frame.field("velocity", 0)?, v: frame.field("velocity", 1)? })
        });
        let (earlier, wake) = (earlier?, wake?);
        let [upper, lower] = wake.eddies(RADIUS)?;
        let shear: Vec<_> = (output.wall(&frames[1])?.iter())
            .map(|at| (DVec2::new(at.nx, at.ny), DVec2::new(at.shear_x, at.shear_y)))
            .collect();
        let last_part = frames[0].time * SPEED..=frames[1].time * SPEED;
        let balance = Balance {
            velocity: &wake,
            density: frames[1].field("density", 0)?,
            pressure: frames[1].field("pressure", 0)?,
            viscosity: DENSITY * SPEED / f64::from(reynolds),
            stream: SPEED,
        };
        Ok(Self {
            resolution: RESOLUTION / coarsening,
            eddy_distance: upper.x.midpoint(lower.x) - RADIUS,
            eddy_spacing: upper.y - lower.y,
            wake_length: wake.end(RADIUS)? - RADIUS,
            separation_degrees: separation_angle(&shear)?,
            drag: coefficient(&output.bodies()?, |row| row.fx).within(last_part).mean(),
            balanced_drag: balance.drag(BOX_REACH) / DYNAMIC_PRESSURE,
            growth: wake.end(RADIUS)? - earlier.end(RADIUS)?,
            stream_function: wake.stream_function(),
        })
    }

    fn judge(&self, published: &Steady, widening: f64) -> Findings {
        let length = |name, value, published| {
            Row::new(name, value, Fixed(2)).spanning(published, |_| 0.03 * widening)
        };
        let rows = [
            length("a / D", self.eddy_distance, published.eddy_distance),
            length("b / D", self.eddy_spacing, published.eddy_spacing),
            length("c / D", self.wake_length, published.wake_length),
            Row::new("θ, degrees", self.separation_degrees, Fixed(1))
                .spanning(published.separation_degrees, |_| widening),
            Row::new("C_D", self.drag, Fixed(2))
                .spanning(published.drag, |end| 0.03 * widening * end),
            Row::new("C_D from the momentum balance", self.balanced_drag, Fixed(2)),
            Row::new("Change of c / D in the last quarter", self.growth.abs(), Fixed(3)),
        ];
        let flows = [0.001, 0.004, 0.008, 0.012, 0.016, 0.05, 0.12, 0.25, 0.4, 0.6, 0.8];
        let levels = flows.into_iter().flat_map(|flow| [flow * SPEED, -flow * SPEED]);
        let picture = Plot::picture("streamlines", "Streamlines", -1.5..4.0, -1.1..1.1)
            .contours(&self.stream_function, levels)
            .disc(DVec2::ZERO, RADIUS);
        Findings::new([Table::at(self.resolution, rows)], [picture])
    }
}

pub fn steady(lab: &mut Lab, published: &Steady) -> Result<Findings> {
    let (coarsening, widening) = scales(lab);
    Ok(SteadyFlow::measure(lab, published.reynolds, coarsening)?.judge(published, widening))
}

pub fn steady_on_three_grids(lab: &mut Lab, published: &Steady) -> Result<Findings> {
    let (finest, widening) = scales(lab);
    let flows = three_grids(finest, RATIO, |by| SteadyFlow::measure(lab, published.reynolds, by))?;
    let row = |name, digits, value: fn(&SteadyFlow) -> f64| {
        Row::converging(name, flows.each_ref().map(|flow| (flow.resolution, value(flow))), digits)
    };
    let rows = [
        row("a / D", Fixed(3), |flow| flow.eddy_distance),
        row("b / D", Fixed(3), |flow| flow.eddy_spacing),
        row("c / D", Fixed(3), |flow| flow.wake_length),
        row("θ, degrees", Fixed(2), |flow| flow.separation_degrees),
        row("C_D", Fixed(3), |flow| flow.drag),
        row("C_D from the momentum balance", Fixed(3), |flow| flow.balanced_drag),
    ];
    let mut findings = flows[2].judge(published, widening);
    findings.tables.push(Table::at(flows[2].resolution, rows));
    Ok(findings)
}

pub fn shedding(lab: &mut Lab, published: &Shedding) -> Result<Findings> {
    let (coarsening, widening) = scales(lab);
    let output = run(lab, published.reynolds, coarsening, 1, "Velocity, Vorticity")?;
    let bodies = output.bodies()?;
    let (drag, lift) = (coefficient(&bodies, |row| row.fx), coefficient(&bodies, |row| row.fy));
    let whole = |cycles: &[RangeInclusive<f64>]| *cycles[0].start()..=*cycles[CYCLES - 1].end();
    let strouhal = |probe| {
        let swing: Curve = output.probe(probe)?.iter().map(|at| (at.time * SPEED, at.v)).collect();
        let span = whole(&swing.last_cycles(CYCLES)?);
        anyhow::Ok(CYCLES as f64 / (span.end() - span.start()))
    };
    let cycles = lift.last_cycles(CYCLES)?;
    let swings: Vec<_> =
        cycles.iter().map(|cycle| lift.within(cycle.clone()).amplitude()).collect();

    let row = |name, value, published| {
        Row::new(name, value, Fixed(3)).spanning(published, |end| 0.03 * widening * end)
    };
    let rows = [
        row("St, probe at 5 D", strouhal("near")?, published.strouhal),
        row("St, probe at 10 D", strouhal("far")?, published.strouhal),
        row("Mean C_D", drag.within(whole(&cycles)).mean(), published.drag),
        row("C_L amplitude", swings.iter().sum::<f64>() / CYCLES as f64, published.lift),
        Row::new(
            "Its change over the cycles, %",
            percent_off(swings[0], swings[CYCLES - 1]),
            Fixed(1),
        ),
    ];
    let axes = [("t U / D", 0.0..drag.end()), ("coefficient", -1.0..2.2)];
    let forces =
        Plot::new("forces", "Drag and lift", axes).curve("drag", &drag).curve("lift", &lift);
    let levels = [0.3, 0.6, 1.2, 2.4].into_iter().flat_map(|level| [level * SPEED, -level * SPEED]);
    let picture = Plot::picture("vorticity", "Vorticity at the end", -1.5..12.0, -2.5..2.5)
        .contours(&output.frame(1)?.field("vorticity", 2)?, levels)
        .disc(DVec2::ZERO, RADIUS);
    Ok(Findings::new([Table::at(RESOLUTION / coarsening, rows)], [forces, picture]))
}
