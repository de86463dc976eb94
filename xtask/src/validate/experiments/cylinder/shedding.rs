//! The street of vortices behind the cylinder.

use std::ops::RangeInclusive;

use anyhow::Result;
use glam::DVec2;

use super::{Domain, Quantity, RADIUS, RESOLUTION, SPEED, coefficient, compare_domains, scales};
use crate::validate::experiments::percent_off;
use crate::validate::measure::{Curve, Field};
use crate::validate::plot::Plot;
use crate::validate::published::Shedding;
use crate::validate::table::Digits::Fixed;
use crate::validate::table::{Row, Table};
use crate::validate::{Findings, Lab};

/// So many of the last cycles are measured.
const CYCLES: usize = 4;

const QUANTITIES: [Quantity<Street>; 4] = [
    ("St, probe at 5 D", 3, |street| street.strouhal[0]),
    ("St, probe at 10 D", 3, |street| street.strouhal[1]),
    ("Mean C_D", 3, |street| street.mean_drag),
    ("C_L amplitude", 3, |street| street.swings.iter().sum::<f64>() / CYCLES as f64),
];

struct Street {
    /// At the near probe and at the far one.
    strouhal: [f64; 2],
    mean_drag: f64,
    /// The lift's amplitude in each cycle.
    swings: Vec<f64>,
    drag: Curve,
    lift: Curve,
    vorticity: Field,
}

impl Street {
    fn measure(lab: &mut Lab, reynolds: u32, coarsening: f64, domain: Domain) -> Result<Self> {
        let output = domain.run(lab, reynolds, coarsening, (1, "Velocity, Vorticity"))?;
        let bodies = output.bodies()?;
        let (drag, lift) = (coefficient(&bodies, |row| row.fx), coefficient(&bodies, |row| row.fy));
        let whole = |cycles: &[RangeInclusive<f64>]| *cycles[0].start()..=*cycles[CYCLES - 1].end();
        let strouhal = |probe| {
            let swing: Curve =
                output.probe(probe)?.iter().map(|at| (at.time * SPEED, at.v)).collect();
            let span = whole(&swing.last_cycles(CYCLES)?);
            anyhow::Ok(CYCLES as f64 / (span.end() - span.start()))
        };
        let cycles = lift.last_cycles(CYCLES)?;
        Ok(Self {
            strouhal: [strouhal("near")?, strouhal("far")?],
            mean_drag: drag.within(whole(&cycles)).mean(),
            swings: cycles.iter().map(|cycle| lift.within(cycle.clone()).amplitude()).collect(),
            vorticity: output.frame(1)?.field("vorticity", 2)?,
            drag,
            lift,
        })
    }

    fn plots(&self) -> [Plot; 2] {
        let axes = [("t U / D", 0.0..self.drag.end()), ("coefficient", -1.0..2.2)];
        let forces = Plot::new("forces", "Drag and lift", axes)
            .curve("drag", &self.drag)
            .curve("lift", &self.lift);
        let levels =
            [0.3, 0.6, 1.2, 2.4].into_iter().flat_map(|level| [level * SPEED, -level * SPEED]);
        let picture = Plot::picture("vorticity", "Vorticity at the end", -1.5..12.0, -2.5..2.5)
            .contours(&self.vorticity, levels)
            .disc(DVec2::ZERO, RADIUS);
        [forces, picture]
    }
}

pub fn shedding(lab: &mut Lab, published: &Shedding) -> Result<Findings> {
    let (coarsening, widening) = scales(lab);
    let measure =
        |lab: &mut _, domain| Street::measure(lab, published.reynolds, coarsening, domain);
    let street = measure(lab, Domain::Wide)?;
    let spans = [published.strouhal, published.strouhal, published.drag, published.lift];
    let judged = QUANTITIES.into_iter().zip(spans).map(|((name, digits, value), span)| {
        Row::new(name, value(&street), Fixed(digits)).spanning(span, |end| 0.03 * widening * end)
    });
    let change = percent_off(street.swings[0], street.swings[CYCLES - 1]);
    let rows = judged.chain([Row::new("Its change over the cycles, %", change, Fixed(1))]);
    let mut findings = Findings::new([Table::at(RESOLUTION / coarsening, rows)], street.plots());
    findings.tables.extend(compare_domains(lab, &street, &[Domain::Paper], &QUANTITIES, measure)?);
    Ok(findings)
}
