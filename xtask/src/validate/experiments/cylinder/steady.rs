//! The steady pair of eddies behind the cylinder.

use anyhow::Result;
use glam::DVec2;

use super::{
    DENSITY, DYNAMIC_PRESSURE, Domain, Quantity, RADIUS, RATIO, RESOLUTION, SPEED, coefficient,
    compare_domains, scales,
};
use crate::validate::experiments::{percent_off, three_grids};
use crate::validate::lab::Method;
use crate::validate::measure::wake::{Wake, separation_angle};
use crate::validate::measure::{Balance, Field};
use crate::validate::plot::Plot;
use crate::validate::published::Steady;
use crate::validate::table::Digits::Fixed;
use crate::validate::table::{Row, Table};
use crate::validate::{Findings, Lab};

/// A run is cut into so many equal parts, and measured in the last.
const PARTS: usize = 4;
/// How far the box of the momentum balance reaches from the centre.
const BOX_REACH: f64 = 2.0;

const QUANTITIES: [Quantity<SteadyFlow>; 6] = [
    ("a / D", 3, |flow| flow.eddy_distance),
    ("b / D", 3, |flow| flow.eddy_spacing),
    ("c / D", 3, |flow| flow.wake_length),
    ("θ, degrees", 2, |flow| flow.separation_degrees),
    ("C_D", 3, |flow| flow.drag),
    ("C_D from the momentum balance", 3, |flow| flow.balanced_drag),
];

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
    fn measure(lab: &mut Lab, reynolds: u32, coarsening: f64, domain: Domain) -> Result<Self> {
        let output =
            domain.run(lab, reynolds, coarsening, (PARTS, "Density, Velocity, Pressure"))?;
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

    fn judge(&self, published: &Steady, lab: &Lab) -> Findings {
        let (_, widening) = scales(lab);
        let imbalance = percent_off(self.drag, self.balanced_drag);
        let imbalance = Row::new("C_D against that, % off", imbalance, Fixed(2));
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
            // Ghost cells do not conserve momentum.
            if lab.method == Method::Usual { imbalance.at_most(0.5) } else { imbalance },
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
    let (coarsening, _) = scales(lab);
    let measure =
        |lab: &mut _, domain| SteadyFlow::measure(lab, published.reynolds, coarsening, domain);
    let flow = measure(lab, Domain::Wide)?;
    let mut findings = flow.judge(published, lab);
    findings.tables.extend(compare_domains(lab, &flow, &[Domain::Paper], &QUANTITIES, measure)?);
    Ok(findings)
}

pub fn steady_on_three_grids(lab: &mut Lab, published: &Steady) -> Result<Findings> {
    let (finest, _) = scales(lab);
    let flows = three_grids(finest, RATIO, |by| {
        SteadyFlow::measure(lab, published.reynolds, by, Domain::Wide)
    })?;
    let rows = QUANTITIES.map(|(name, digits, value)| {
        let grids = flows.each_ref().map(|flow| (flow.resolution, value(flow)));
        Row::converging(name, grids, Fixed(digits))
    });
    let [.., flow] = &flows;
    let mut findings = flow.judge(published, lab);
    findings.tables.push(Table::at(flow.resolution, rows));
    let measure =
        |lab: &mut _, domain| SteadyFlow::measure(lab, published.reynolds, finest, domain);
    let others = [Domain::Halved, Domain::Paper];
    findings.tables.extend(compare_domains(lab, flow, &others, &QUANTITIES, measure)?);
    Ok(findings)
}
