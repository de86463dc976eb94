//! From the mean loads over the steps, which cut cells give exactly, to those at a step's end.

use glam::DVec3;
use rigid::Load;

/// The gas's mean loads over one step.
pub(super) struct StepLoads {
    pub means: Vec<Load>,
    /// 0 for the loads at the start of a run.
    pub duration: f64,
}

impl StepLoads {
    /// The loads at the end of this step, which followed the `earlier` one.
    ///
    /// A mean lags by half a step, and the walls' `readings` at the end are noisier. So each mean
    /// follows its trend, but not past the reading: that would overshoot behind a shock. Each
    /// component goes by itself, so that the side force on a half model leaves its drag alone.
    pub fn at_end(&self, earlier: &Self, readings: &[Load]) -> Vec<Load> {
        let lead = self.duration / (self.duration + earlier.duration);
        let advanced = |before: DVec3, mean: DVec3, reading: DVec3| {
            let room = reading - mean;
            mean + (lead * (mean - before)).max(room.min(DVec3::ZERO)).min(room.max(DVec3::ZERO))
        };
        let load = |((before, mean), reading): ((&Load, &Load), &Load)| Load {
            force: advanced(before.force, mean.force, reading.force),
            torque: advanced(before.torque, mean.torque, reading.torque),
        };
        earlier.means.iter().zip(&self.means).zip(readings).map(load).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_drag_follows_its_trend_up_to_its_reading_whatever_the_side_force_does() {
        let loads = |x, y| vec![Load { force: DVec3::new(x, y, 0.0), torque: DVec3::ZERO }];
        let earlier = StepLoads { means: loads(1.0, 0.0), duration: 1.0 };
        for side in [0.0, 9.0, -9.0] {
            let latest = StepLoads { means: loads(3.0, side), duration: 1.0 };
            for (reading, drag) in [(2.0, 3.0), (3.5, 3.5), (7.0, 4.0)] {
                assert_eq!(latest.at_end(&earlier, &loads(reading, 2.0 * side))[0].force.x, drag);
            }
        }
    }
}
