//! The edges of the domain, the probes and the names.

use fsi_case::{Case, Edge};
use fsi_driver::DVec3;

use crate::picture::colour::{BODY, Colour, INK, MUTED, SERIES, WHITE, translucent};
use crate::picture::{AXES, Anchor, Mark, Panel, Point, Rect, shorten, text_width};

const PROBE: Colour = SERIES[3];
/// More names than this would hide the picture.
const MOST_NAMES: usize = 24;
const LONGEST_NAME: usize = 20;

/// Of the low (`end` 0) or high edge along `axis`.
fn kind(case: &Case, axis: usize, end: usize) -> (Colour, &'static str) {
    let grid = case.grid();
    if grid.symmetry_along(axis).is_some() && grid.axes()[axis].bounds()[end] == 0.0 {
        return (MUTED, "radius 0");
    }
    match case.edges()[axis][end] {
        Edge::Inflow(_) => (SERIES[2], "Inflow"),
        Edge::SubsonicInflow(_) => (SERIES[6], "SubsonicInflow"),
        Edge::Outflow => (SERIES[1], "Outflow"),
        Edge::FarField(_) => (SERIES[0], "FarField"),
        Edge::SlipWall => (SERIES[7], "SlipWall"),
        Edge::Wall { .. } => (INK, "no-slip wall"),
        Edge::Reservoir(_) => (SERIES[3], "Reservoir"),
        Edge::Outlet(_) => (SERIES[5], "Outlet"),
        Edge::Periodic => (SERIES[4], "Periodic"),
        _ => (MUTED, "other"),
    }
}

/// What each colour stands for.
pub fn legend(case: &Case) -> Vec<(Colour, String)> {
    let mut entries: Vec<(Colour, String)> = Vec::new();
    for (index, axis) in AXES.iter().enumerate().take(case.edges().len()) {
        for (end, (colour, name)) in
            ["min", "max"].into_iter().zip([0, 1].map(|end| kind(case, index, end)))
        {
            match entries.iter_mut().find(|entry| entry.0 == colour) {
                Some((_, text)) => *text += &format!(", {axis}_{end}"),
                None => entries.push((colour, format!("{name}: {axis}_{end}"))),
            }
        }
    }
    let probes = case.output().probes.len() + case.output().lines.len();
    for (colour, name, count) in [(BODY, "bodies", case.bodies().len()), (PROBE, "probes", probes)]
    {
        entries.extend((count > 0).then(|| (colour, format!("{name}: {count}"))));
    }
    entries
}

/// The edges that the panel shows side on. It runs along these one or two `axes`.
pub fn edges(case: &Case, axes: &[usize], panel: &Panel) -> Vec<Mark> {
    let bounds = |side: usize| axes.get(side).map(|&axis| case.grid().axes()[axis].bounds());
    let domain = [0, 1].map(|side| bounds(side).unwrap_or(panel.window[side]));
    let mut marks = Vec::new();
    for (side, &axis) in axes.iter().enumerate() {
        for (edge, at) in domain[side].into_iter().enumerate() {
            let ends = domain[1 - side].map(|end| if side == 0 { [at, end] } else { [end, at] });
            if (panel.window[side][0]..=panel.window[side][1]).contains(&at) {
                marks.push(Mark::line(
                    ends.map(|end| panel.point_within(end)).into(),
                    kind(case, axis, edge).0,
                    4.0,
                ));
            }
        }
    }
    marks
}

/// The probes, and the names of probes and bodies. `project` gives a point's place on the panel.
pub fn names(case: &Case, panel: &Panel, project: impl Fn(DVec3) -> [f64; 2]) -> Vec<Mark> {
    let seen =
        |at: DVec3| Some(project(at)).filter(|&at| panel.holds(at)).map(|at| panel.point(at));
    let (probes, lines) = (&case.output().probes, &case.output().lines);
    let dots: Vec<_> =
        probes.iter().filter_map(|probe| seen(probe.at)).map(|at| vec![at]).collect();
    let runs = lines.iter().map(|line| line.points.iter().filter_map(|&at| seen(at)).collect());
    let mut marks = vec![
        Mark::Lines { runs: runs.collect(), colour: PROBE, width: 2.0 },
        Mark::Lines { runs: dots.clone(), colour: WHITE, width: 11.0 },
        Mark::Lines { runs: dots, colour: PROBE, width: 8.0 },
    ];

    // A group's name stands on top of its highest copy.
    let bodies = case.groups().iter().filter_map(|group| {
        let tops = case.bodies()[group.bodies.clone()].iter().filter_map(|entry| {
            let [low, high] = entry.body.bounds();
            Some([seen(low.midpoint(high))?[0], panel.point_within(project(high))[1]])
        });
        Some((&group.name, tops.min_by(|a, b| a[1].total_cmp(&b[1]))?, INK))
    });
    let probes = probes.iter().map(|probe| (&probe.name, probe.at));
    let lines = lines.iter().map(|line| (&line.name, line.points[line.points.len() / 2]));
    let probes = probes.chain(lines).filter_map(|(name, at)| Some((name, seen(at)?, PROBE)));
    let mut taken: Vec<Rect> = Vec::new();
    for (name, at, colour) in bodies.take(MOST_NAMES).chain(probes.take(MOST_NAMES)) {
        let text = shorten(name, LONGEST_NAME);
        let place = tag(at, &text, panel.place);
        if taken.iter().all(|other| !other.meets(&place)) {
            taken.push(place);
            let at = [place.left + place.width / 2.0, place.top + place.height / 2.0];
            marks.push(Mark::Area { corners: place.border(), colour: translucent(WHITE, 0.8) });
            marks.push(Mark::Text { at, anchor: Anchor::Middle, text, colour, bold: false });
        }
    }
    marks
}

/// Room for `text` just above a point, and as far as may be `within` a panel.
fn tag([x, y]: Point, text: &str, within: Rect) -> Rect {
    let (width, height) = (text_width(text) + 6.0, 19.0);
    let left = (x - width / 2.0).min(within.right() - width).max(within.left);
    Rect { left, top: (y - height - 7.0).max(within.top), width, height }
}
