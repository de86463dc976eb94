//! Progress on standard error: a bar on a terminal, and a line now and then in a log.

use std::time::{Duration, Instant};

use fsi_case::Case;
use fsi_driver::Simulation;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use super::Args;
use crate::check::figure;
use crate::terminal;

const BAR_LENGTH: u64 = 1000;
const BAR_INTERVAL: Duration = Duration::from_millis(100);
/// The lines in a log start close together and thin out.
const FIRST_LINE_INTERVAL: Duration = Duration::from_secs(5);
const LONGEST_LINE_INTERVAL: Duration = Duration::from_secs(300);
/// Seconds over which the pace is averaged. Steps grow dearer as the flow spreads.
const MEMORY: f64 = 60.0;

pub struct Progress {
    bar: ProgressBar,
    end_time: f64,
    max_steps: Option<u64>,
    interval: Duration,
    shown: Instant,
    forecast: Forecast,
}

impl Progress {
    /// Says what is about to run.
    pub fn start(case: &Case, simulation: &Simulation, args: &Args) -> Self {
        terminal::tell(heading(case, simulation));
        match simulation.steps() {
            _ if !args.resume => {}
            0 => terminal::tell("No checkpoint is past the start; running from t = 0"),
            steps => {
                let time = figure(simulation.time());
                terminal::tell(format!("Resuming at t = {time}, step {steps}"));
            }
        }
        let style = ProgressStyle::with_template("{bar:24.cyan/blue} {wide_msg}")
            .unwrap_or_else(|_| ProgressStyle::default_bar());
        let bar = ProgressBar::new(BAR_LENGTH).with_style(style);
        let mut progress = Self {
            interval: if bar.is_hidden() { FIRST_LINE_INTERVAL } else { BAR_INTERVAL },
            bar: bar.with_finish(ProgressFinish::AndClear),
            end_time: case.end_time(),
            max_steps: args.max_steps,
            shown: Instant::now(),
            forecast: Forecast::default(),
        };
        progress.forecast.share = progress.share(simulation);
        progress
    }

    /// Shows how far the run is, unless that was shown a moment ago.
    pub fn show(&mut self, simulation: &Simulation) {
        let waited = self.shown.elapsed();
        if waited < self.interval {
            return;
        }
        self.shown += waited;
        let share = self.share(simulation);
        let left = self.forecast.seconds_left(share, waited.as_secs_f64());
        let left = left.map_or_else(String::new, |left| format!(", {} left", duration(left)));
        let (time, end) = (figure(simulation.time()), figure(self.end_time));
        let (percent, steps) = ((100.0 * share).floor(), simulation.steps());
        let line = format!("{percent:3}%  t = {time} of {end}, step {steps}{left}");
        if self.bar.is_hidden() {
            terminal::tell(line);
            self.interval = self.interval.mul_f64(1.25).min(LONGEST_LINE_INTERVAL);
        } else {
            self.bar.set_position((share * BAR_LENGTH as f64) as u64);
            self.bar.set_message(line);
        }
    }

    /// How much of the run is done, from 0 to 1.
    fn share(&self, simulation: &Simulation) -> f64 {
        let of_steps = self.max_steps.map_or(0.0, |most| simulation.steps() as f64 / most as f64);
        (simulation.time() / self.end_time).max(of_steps)
    }
}

fn heading(case: &Case, simulation: &Simulation) -> String {
    let counted = |count: usize, one: &str, many: &str| {
        format!("{count} {}", if count == 1 { one } else { many })
    };
    let cells: Vec<_> = case.grid().axes().iter().map(|axis| axis.cells().to_string()).collect();
    let bodies = counted(case.bodies().len(), "body", "bodies");
    let threads = counted(rayon::current_num_threads(), "thread", "threads");
    let ranks = simulation.ranks().count();
    let ranks = if ranks > 1 { format!("{ranks} ranks of ") } else { String::new() };
    format!("{}: {} nodes, {bodies}, {ranks}{threads}", case.title(), cells.join(" × "))
}

/// The recent pace of a run, as sums in which the past fades.
#[derive(Default)]
struct Forecast {
    share: f64,
    gained: f64,
    spent: f64,
}

impl Forecast {
    /// Notes that the last `seconds` have brought the run to `share`.
    fn seconds_left(&mut self, share: f64, seconds: f64) -> Option<f64> {
        let kept = (-seconds / MEMORY).exp();
        self.gained = kept * self.gained + (share - self.share);
        self.spent = kept * self.spent + seconds;
        self.share = share;
        (self.gained > 0.0).then(|| (1.0 - share) * self.spent / self.gained)
    }
}

/// Seconds in the units that suit them, such as `3 min 20 s`.
pub fn duration(seconds: f64) -> String {
    match seconds.round() as u64 {
        0..10 => format!("{seconds:.1} s"),
        whole @ 10..60 => format!("{whole} s"),
        whole @ 60..3600 => format!("{} min {} s", whole / 60, whole % 60),
        whole @ 3600..172_800 => format!("{} h {} min", whole / 3600, whole / 60 % 60),
        _ => format!("{} days", figure((seconds / 86_400.0).round())),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_resumed_run_is_forecast_from_its_own_pace() {
        let mut forecast = Forecast { share: 0.5, ..Forecast::default() };
        assert_eq!(forecast.seconds_left(0.5, 0.0), None);
        assert_eq!(forecast.seconds_left(0.625, 10.0), Some(30.0));
        assert_eq!(forecast.seconds_left(0.75, 10.0).map(f64::round), Some(20.0));
    }

    #[test]
    fn durations_take_the_units_that_suit_them() {
        let expected = ["0.4 s", "1 min 0 s", "3 min 20 s", "2 h 5 min", "12 days"];
        assert_eq!([0.42, 59.7, 200.0, 7500.0, 1e6].map(duration), expected);
    }
}
