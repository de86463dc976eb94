//! The cylinder's case in domains of different sizes.

use anyhow::Result;

use super::{DENSITY, RESOLUTION, SPEED};
use crate::validate::Lab;
use crate::validate::lab::Plan;
use crate::validate::output::Output;

const PRESSURE: f64 = 101_327.0;
/// The Reynolds number at which the wake stops being steady.
const SHEDS_FROM: u32 = 47;

/// The edges round the cylinder.
#[derive(Clone, Copy)]
pub enum Domain {
    /// As in the case file, and the one that is judged.
    Wide,
    /// Half as long and as wide, to show what is left of the edges' effect.
    Halved,
    /// The paper's size and conditions, but for open sides if the flow sheds vortices.
    Paper,
}

impl Domain {
    pub fn heading(self) -> &'static str {
        match self {
            Self::Wide => "360 D by 240 D",
            Self::Halved => "180 D by 120 D",
            Self::Paper => "45 D by 30 D",
        }
    }

    /// Runs the case at `reynolds` in this domain, with `frames` of `fields`.
    pub fn run(
        self,
        lab: &mut Lab,
        reynolds: u32,
        coarsening: f64,
        (frames, fields): (usize, &str),
    ) -> Result<Output> {
        let case = format!("cylinder-re{reynolds}");
        let plan = Plan::new(&case, coarsening).frames(frames, fields);
        let scaled = |plan: Plan, times: i32| {
            let ends = [("x.from", -10), ("x.to", 35), ("y.from", -15), ("y.to", 15)];
            (ends.into_iter())
                .fold(plan, |plan, (end, at)| plan.set(&format!("grid.{end}"), times * at))
        };
        let (suffix, plan) = match self {
            Self::Wide => ("", plan),
            Self::Halved => ("-halved", scaled(plan, 4)),
            Self::Paper => {
                let stream =
                    format!("(density: {DENSITY}, velocity: ({SPEED}, 0), pressure: {PRESSURE})");
                // Between slip walls 30 D apart, sound resonates at a Strouhal number of 0.166.
                let side = match reynolds < SHEDS_FROM {
                    true => "SlipWall".into(),
                    false => format!("FarField({stream})"),
                };
                let edges =
                    format!("(x_min: SubsonicInflow({stream}), y_min: {side}, y_max: {side})");
                ("-paper", scaled(plan, 1).set("boundaries", edges))
            }
        };
        lab.run(&format!("{case}-{:.0}{suffix}", RESOLUTION / coarsening), &plan)
    }
}
