//! A Mach 3 shock lifts a free cylinder. With no exact answer, it is judged by its convergence.

use anyhow::Result;

use super::three_grids;
use crate::validate::lab::Plan;
use crate::validate::measure::Curve;
use crate::validate::output::{BodyRow, Output};
use crate::validate::plot::Plot;
use crate::validate::table::Digits::Fixed;
use crate::validate::table::{Row, Table};
use crate::validate::{Findings, Lab};

const DIAMETER: f64 = 0.1;
const RESOLUTION: f64 = 128.0;

struct Flight {
    resolution: f64,
    end: BodyRow,
    output: Output,
}

pub fn on_three_grids(lab: &mut Lab) -> Result<Findings> {
    let coarsening = lab.tier.pick(2.0, 1.0);
    let flights = three_grids(coarsening, 2.0, |coarsening| {
        let resolution = RESOLUTION / coarsening;
        let plan = Plan::new("liftoff", coarsening).frames(1, "Pressure");
        let output = lab.run(&format!("liftoff-{resolution}"), &plan)?;
        Ok(Flight { resolution, end: output.end_of("cylinder")?, output })
    })?;
    let [coarse, middle, fine] = &flights;
    let shift = |from: &Flight, to: &Flight| from.end.center().distance(to.end.center()) / DIAMETER;
    let (first, second) = (shift(coarse, middle), shift(middle, fine));
    let judged = [
        Row::new("Shift of the end point at the last refinement, in D", second, Fixed(3))
            .at_most(0.1 * coarsening),
        Row::new("That shift over the one before", second / first, Fixed(2)).at_most(1.0),
    ];
    let row = |name, value: fn(&BodyRow) -> f64| {
        Row::converging(
            name,
            flights.each_ref().map(|at| (at.resolution, value(&at.end))),
            Fixed(4),
        )
    };
    let ends = [
        row("x at the end", |end| end.center().x),
        row("y at the end", |end| end.center().y),
        row("u at the end", |end| end.velocity().x),
        row("v at the end", |end| end.velocity().y),
    ];

    let mut paths = Plot::new("path", "The centre's path", [("x", 0.1..0.9), ("y", 0.04..0.16)]);
    for flight in &flights {
        let path = Curve(flight.output.bodies()?.iter().map(BodyRow::center).collect());
        paths = paths.curve(format!("{} per D", flight.resolution), &path);
    }
    let levels = (1..14).map(|step| 2.0 * f64::from(step));
    let picture = Plot::picture("pressure", "Pressure at the end", 0.0..1.0, 0.0..0.2)
        .contours(&fine.output.frame(1)?.field("pressure", 0)?, levels)
        .disc(fine.end.center(), 0.5 * DIAMETER);
    let tables = [Table::at(fine.resolution, judged), Table::at(fine.resolution, ends)];
    Ok(Findings::new(tables, [paths, picture]))
}
