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
    /// follows its trend, but not past the reading: that would overshoot behind a shock.
    pub fn at_end(&self, earlier: &Self, readings: &[Load]) -> Vec<Load> {
        let lead = self.duration / (self.duration + earlier.duration);
        let advanced = |before: DVec3, mean: DVec3, reading: DVec3| {
            let trend = lead * (mean - before);
            let share = (reading - mean).dot(trend) / trend.length_squared();
            if share > 0.0 { mean + share.min(1.0) * trend } else { mean }
        };
        let load = |((before, mean), reading): ((&Load, &Load), &Load)| Load {
            force: advanced(before.force, mean.force, reading.force),
            torque: advanced(before.torque, mean.torque, reading.torque),
        };
        earlier.means.iter().zip(&self.means).zip(readings).map(load).collect()
    }
}
