//! Charts against time, which stay readable however many bodies or probes there are.

use std::ops::Range;

use super::history::History;
use crate::picture::colour::{Colour, SERIES};
use crate::picture::svg::{self, Escaped};
use crate::picture::{Anchor, Figure, Mark, Span, chart, length, shorten, span_of};

pub const SIZE: [f32; 2] = [540.0, 280.0];
const LONGEST_NAME: usize = 60;

/// Names that are drawn as one.
pub struct Group {
    label: String,
    pub members: Range<usize>,
    pub colour: Colour,
}

/// Each name alone if there are colours enough. Otherwise the copies `name.0`, `name.1` and so on
/// together, and with the last colour all that are left.
pub fn groups(names: &[String]) -> Vec<Group> {
    fn stem(name: &str) -> &str {
        name.rsplit_once('.').filter(|(_, copy)| copy.parse::<u32>().is_ok()).map_or(name, |p| p.0)
    }
    let mut runs = names.chunk_by(|a, b| names.len() > SERIES.len() && stem(a) == stem(b));
    let (mut groups, mut start) = (Vec::new(), 0);
    for (colour, run) in SERIES.into_iter().zip(&mut runs) {
        let is_rest = groups.len() + 1 == SERIES.len() && start + run.len() < names.len();
        let count = if is_rest { names.len() - start } else { run.len() };
        let label = match count {
            1 => shorten(&run[0], LONGEST_NAME),
            _ if is_rest => format!("{count} others: mean and range"),
            _ => format!("{} ({count}): mean and range", shorten(stem(&run[0]), LONGEST_NAME)),
        };
        groups.push(Group { label, members: start..start + count, colour });
        start += count;
    }
    groups
}

pub fn legend(groups: &[Group]) -> String {
    let entries = groups.iter().map(|Group { label, colour, .. }| {
        format!(r#"<li><i style="background:{}"></i>{}</li>"#, svg::hex(*colour), Escaped(label))
    });
    format!("<ul class=legend>{}</ul>", entries.collect::<String>())
}

/// A line against time.
pub struct Series {
    colour: Colour,
    points: Vec<[f64; 2]>,
    /// The least and the greatest values that the line is the mean of.
    range: Option<[Vec<[f64; 2]>; 2]>,
}

impl Series {
    pub fn new(history: &History, values: impl Iterator<Item = f64>, colour: Colour) -> Self {
        Self { colour, points: history.times().zip(values).map(Into::into).collect(), range: None }
    }

    /// The values of each group's members, which `of` gives by their index.
    pub fn of_groups<V: Iterator<Item = f64>>(
        history: &History,
        groups: &[Group],
        of: impl Fn(usize) -> V,
    ) -> Vec<Self> {
        let series = |&Group { ref members, colour, .. }: &Group| {
            if members.len() == 1 {
                return Self::new(history, of(members.start), colour);
            }
            // The count, the sum, the least and the greatest.
            let mut tallies: Vec<_> =
                history.times().map(|_| [0.0, 0.0, f64::NAN, f64::NAN]).collect();
            for member in members.clone() {
                for (tally, value) in
                    tallies.iter_mut().zip(of(member)).filter(|at| at.1.is_finite())
                {
                    let [count, sum, low, high] = *tally;
                    *tally = [count + 1.0, sum + value, low.min(value), high.max(value)];
                }
            }
            let edge =
                |part: usize| Self::new(history, tallies.iter().map(|t| t[part]), colour).points;
            let means = tallies.iter().map(|[count, sum, ..]| sum / count);
            Self { range: Some([edge(2), edge(3)]), ..Self::new(history, means, colour) }
        };
        groups.iter().map(series).collect()
    }
}

/// A chart of `series`, as SVG.
pub fn against_time(title: &str, series: &[Series]) -> String {
    let points = || {
        let ranges = series.iter().flat_map(|series| series.range.iter().flatten());
        series.iter().map(|series| &series.points).chain(ranges).flatten()
    };
    let times = span_of(points().map(|point| point[0])).unwrap_or_default();
    let values_from = |time: f64| span_of(points().filter(|at| at[0] >= time).map(|at| at[1]));
    let all = values_from(times[0]).unwrap_or_default();
    let settled = values_from(times[0] + START_UP * length(times)).filter(|&s| is_dwarfed(s, all));

    let panel = chart::panel(SIZE, times, settled.unwrap_or(all));
    let mut marks = chart::backdrop(&panel, title, "time");
    for Series { colour, range, .. } in series {
        marks.extend(range.as_ref().map(|[low, high]| chart::band(&panel, [low, high], *colour)));
    }
    marks.extend(series.iter().map(|series| chart::curve(&panel, &series.points, series.colour)));
    if settled.is_some() {
        let corner = [panel.place.right(), panel.place.top - 16.0];
        marks.push(Mark::label(corner, Anchor::End, "the start is off the scale"));
    }
    svg::whole(&Figure { size: SIZE, marks }, title)
}

/// The first part of a run, in which an impulsive start may give a spike.
const START_UP: f64 = 0.03;

/// Whether the start would flatten all that follows. If nothing follows, the start is the story.
pub(super) fn is_dwarfed(settled: Span, all: Span) -> bool {
    (1e-4..0.2).contains(&(length(settled) / length(all)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_name_is_in_one_of_a_few_groups() {
        let labels = |names: Vec<String>| {
            let groups = groups(&names);
            assert!(groups.iter().flat_map(|group| group.members.clone()).eq(0..names.len()));
            groups.into_iter().map(|group| group.label).collect::<Vec<_>>()
        };
        let copies = |count| (0..count).map(|copy| format!("bed.{copy}"));
        assert_eq!(labels(copies(2).collect()), ["bed.0", "bed.1"]);
        let wedge_and_bed = ["wedge".into()].into_iter().chain(copies(1000)).collect();
        assert_eq!(labels(wedge_and_bed), ["wedge", "bed (1000): mean and range"]);
        let unrelated = (0..20).map(|index| format!("p{index}")).collect();
        assert_eq!(labels(unrelated)[6..], ["p6", "13 others: mean and range"]);
    }
}
