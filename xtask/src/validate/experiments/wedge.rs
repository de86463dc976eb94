//! A Mach 3 wedge of length 1 flies towards −x into a bed of discs.

use std::ops::RangeInclusive;

use anyhow::{Context, Result, ensure};
use glam::{DVec2, dvec2};

use crate::validate::lab::Plan;
use crate::validate::measure::{bed, shock, worst};
use crate::validate::output::{BodyRow, Output};
use crate::validate::plot::Plot;
use crate::validate::published::{MO, SHOCK_ANGLE};
use crate::validate::table::Digits::{Error, Fixed};
use crate::validate::table::{Row, Table};
use crate::validate::{Findings, Lab};

const RESOLUTION: f64 = 200.0;
const PRESSURE: f64 = 400.0;
/// tan 15°.
const HALF_WIDTH: f64 = 0.267_949_192_431_122_7;
/// From the centre of mass, the nose first.
const CORNERS: [DVec2; 3] =
    [dvec2(-2.0 / 3.0, 0.0), dvec2(1.0 / 3.0, -HALF_WIDTH), dvec2(1.0 / 3.0, HALF_WIDTH)];
const DISC_RADIUS: f64 = 0.125;
const BED_WIDTH: usize = 8;
/// From the oblique-shock relations.
const EXACT_ANGLE: f64 = 32.240;
const EXACT_PRESSURE_RATIO: f64 = 2.822;
/// Behind the nose: clear of the tip, and short of 2.46, where the fan from the shoulder arrives.
const STRAIGHT_PART: RangeInclusive<f64> = 0.5..=2.0;
/// Behind the nose: clear of the tip and of the shoulder.
const FLAT_PART: RangeInclusive<f64> = 0.3..=0.9;

/// The bodies at one time.
struct Scene {
    time: f64,
    wedge: [DVec2; 3],
    discs: Vec<DVec2>,
}

impl Scene {
    /// The scene at each step; there is at least one.
    fn all(output: &Output) -> Result<Vec<Self>> {
        let scene = |rows: &[BodyRow]| {
            ensure!(rows.len() == 1 + BED_WIDTH * BED_WIDTH, "bodies.csv lacks some bodies");
            Ok(Self {
                time: rows[0].time,
                wedge: CORNERS.map(|corner| rows[0].place(corner)),
                discs: rows[1..].iter().map(BodyRow::center).collect(),
            })
        };
        output.bodies()?.chunk_by(|a, b| a.time == b.time).map(scene).collect()
    }

    fn drawn_on(&self, plot: Plot) -> Plot {
        self.discs.iter().fold(plot.solid(self.wedge), |plot, &at| plot.disc(at, DISC_RADIUS))
    }
}

/// The rows about the bed, with no limit yet on the first: the deepest overlap.
fn bed_rows(scenes: &[Scene]) -> [Row; 3] {
    let (first, last) = (&scenes[0], &scenes[scenes.len() - 1]);
    let overlap = worst(scenes.iter().map(|at| bed::overlap(&at.discs, DISC_RADIUS, &at.wedge)));
    let travel = first.discs.iter().zip(&last.discs).map(|(from, to)| from.distance(*to));
    [
        Row::new("Deepest overlap, % of a disc", 100.0 * overlap / (2.0 * DISC_RADIUS), Fixed(2)),
        Row::new("Bed's asymmetry / D", bed::asymmetry(&last.discs, BED_WIDTH), Error)
            .at_most(0.01),
        // A bed that never moved would be symmetric too.
        Row::new("Discs' mean travel / D", travel.sum::<f64>() / last.discs.len() as f64, Fixed(2))
            .at_least(2.0 * DISC_RADIUS),
    ]
}

fn end_picture(scenes: &[Scene]) -> Plot {
    let plot = Plot::picture("bed", "The bodies at the end", -2.5..9.5, -3.5..3.5);
    scenes[scenes.len() - 1].drawn_on(plot)
}

pub fn with_paper_collisions(lab: &mut Lab) -> Result<Findings> {
    let coarsening = lab.tier.pick(4.0, 1.0);
    let plan = Plan::new("wedge", coarsening).frames(10, "Pressure");
    let output = lab.run("wedge", &plan)?;
    let (scenes, halfway) = (Scene::all(&output)?, output.frame(5)?);
    let scene =
        scenes.iter().find(|at| at.time == halfway.time).context("no row fits the frame")?;
    let (nose, pressure) = (scene.wedge[0].x, halfway.field("pressure", 0)?);

    let mut face = output.wall(&halfway)?;
    face.retain(|at| FLAT_PART.contains(&(at.x - nose)));
    let face_pressure = face.iter().map(|at| at.pressure).sum::<f64>() / face.len() as f64;
    let straight = nose + STRAIGHT_PART.start()..=nose + STRAIGHT_PART.end();
    let angle = shock::angle(&pressure, PRESSURE.midpoint(face_pressure), straight)?;
    let [overlap, symmetry, travel] = bed_rows(&scenes);
    let rows = [
        Row::new("Shock angle, degrees", angle, Fixed(3))
            .around(EXACT_ANGLE, lab.tier.pick(0.5, 0.019))
            .beside("Exact", EXACT_ANGLE)
            .beside(MO, SHOCK_ANGLE),
        Row::new("Face pressure, p / p₀", face_pressure / PRESSURE, Fixed(3))
            .around(EXACT_PRESSURE_RATIO, 0.01 * coarsening * EXACT_PRESSURE_RATIO)
            .beside("Exact", EXACT_PRESSURE_RATIO),
        symmetry,
        travel,
        overlap,
    ];

    let caption = "Pressure at t = 0.125, with the exact shocks in black";
    let reach = 2.0 * EXACT_ANGLE.to_radians().tan();
    let exact = [(nose + 2.0, reach), (nose, 0.0), (nose + 2.0, -reach)].into_iter().collect();
    let levels = [0.3, 0.6, 0.9, 1.2, 1.6, 2.0, 2.4].map(|ratio| ratio * PRESSURE);
    let picture =
        Plot::picture("shocks", caption, 1.5..10.5, -2.6..2.6).contours(&pressure, levels);
    Ok(Findings::new(
        [Table::at(RESOLUTION / coarsening, rows)],
        [scene.drawn_on(picture).curve("exact", &exact), end_picture(&scenes)],
    ))
}

pub fn with_resolved_contact(lab: &mut Lab) -> Result<Findings> {
    let coarsening = lab.tier.pick(4.0, 2.0);
    let plan = Plan::new("wedge", coarsening).set("collisions", "Resolved");
    let output = lab.run("wedge-resolved", &plan)?;
    let (scenes, summary) = (Scene::all(&output)?, output.summary()?);
    let [overlap, symmetry, travel] = bed_rows(&scenes);
    let contact = summary.seconds.get("contacts").context("summary.json does not time contact")?;
    // The gas has a quarter of the nodes at twice the spacing, and contact as much to do in a step.
    let share =
        Row::new("Contact, % of the run time", 100.0 * contact / summary.wall_seconds, Fixed(1))
            .at_most(lab.tier.pick(40.0, 10.0));
    let resolution = RESOLUTION / coarsening;
    let tables = [
        Table::at(resolution, [overlap.at_most(1.0), symmetry, travel]),
        Table::at(resolution, [share]).timed(),
    ];
    Ok(Findings::new(tables, [end_picture(&scenes)]))
}
