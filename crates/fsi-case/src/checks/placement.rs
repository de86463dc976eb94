//! Whether the bodies lie on the grid, and are of a size that suits it.

use phi_map::Grid;
use rigid::{Body, Motion};

use super::thickness::THIN;
use crate::bodies::nodes_across;
use crate::case::Case;
use crate::diagnostic::{coordinates, rounded};
use crate::warnings::{Kind, Warnings};
use crate::{Scheme, WallModel};

/// With fewer nodes across a body, its loads are only rough.
pub(super) const FEWEST_NODES_ACROSS: f64 = 8.0;

/// So many copies make a bed, whose throats need more nodes.
const FEWEST_IN_A_BED: usize = 8;
const FEWEST_NODES_IN_A_BED: f64 = 16.0;

/// A free body with under this share of the gas's density needs more too.
const LIGHT: f64 = 0.2;
const FEWEST_NODES_IF_LIGHT: f64 = 40.0;

/// A wire or a grain that is narrower than this may fit between the edges of the cells.
const SEEN_BY_CUT_CELLS: f64 = 1.5;

/// A body this many times the size of the domain is probably in other units.
const FAR_LARGER: f64 = 10.0;

/// Rounding must not turn exactly enough into too few.
pub(super) fn is_under(nodes: f64, enough: f64) -> bool {
    nodes < enough * (1.0 - 1e-9)
}

pub(crate) fn warn_of_misfits(case: &Case, warnings: &mut Warnings) {
    for group in case.groups() {
        let members = &case.bodies()[group.bodies.clone()];
        let (name, [low, high]) = (&group.name, members[0].body.shape().bounds());
        let [start, end] = case.grid().bounds();
        let times_larger = (high - low).max_element() / (end - start).max_element();
        let outside: Vec<_> =
            members.iter().filter(|m| is_off_grid(&m.body, case.grid())).collect();
        let mut warn = |kind, message: String| warnings.add(kind, group.site.value(), message);
        if times_larger > FAR_LARGER {
            let message = format!(
                "\"{name}\" is {} times as large as the domain; is it in other units, such as \
                 millimetres? An STL takes a `scale`",
                rounded(times_larger.round())
            );
            warn(Kind::HugeBody, message);
        }
        if let Some(first) = outside.first() {
            let at = coordinates(first.body.center(), case.grid().dimensions());
            let others = match outside.len() - 1 {
                0 => String::new(),
                more => format!(", and so do {more} more copies"),
            };
            warn(Kind::OffGrid, format!("\"{}\" lies off the grid, at {at}{others}", first.name));
        }
        // Cut cells see a plate of any thickness, but may miss a wire or a grain.
        let (across, is_lost) = match case.numerics().walls {
            WallModel::GhostCell => (group.nodes_across, is_under(group.nodes_across, THIN)),
            WallModel::CutCell => {
                let sides = members.iter().map(|member| nodes_across(&member.body, case.grid())[1]);
                let across = sides.fold(f64::INFINITY, f64::min);
                (across, is_under(across, SEEN_BY_CUT_CELLS))
            }
        };
        let is_bed =
            case.numerics().walls == WallModel::CutCell && members.len() >= FEWEST_IN_A_BED;
        let (fewest, harm) = match is_bed && !is_under(across, FEWEST_NODES_ACROSS) {
            true => (FEWEST_NODES_IN_A_BED, "the pressure behind a bed can be over 5% off"),
            false => (FEWEST_NODES_ACROSS, "its loads are rough"),
        };
        if is_under(across, fewest) {
            let leak = if is_lost { ", and gas can leak through it" } else { "" };
            let message = format!(
                "\"{name}\" is only {} nodes across; with under {fewest} {harm}{leak}",
                rounded((10.0 * across + 1e-9).floor() / 10.0)
            );
            warn(Kind::FewNodes, message);
        } else if is_under(across, FEWEST_NODES_IF_LIGHT)
            && is_light_and_slow(case, &members[0].body)
        {
            let message = format!(
                "\"{name}\" is far lighter than the gas; in slow flow under `Godunov`, its speed may drift \
                 by over 4% unless it is {FEWEST_NODES_IF_LIGHT} nodes across; `scheme: LowMach` does better"
            );
            warn(Kind::FewNodes, message);
        }
    }
}

/// Such a body answers the order of the sweeps, and feels their damping of slow flow in full.
fn is_light_and_slow(case: &Case, body: &Body) -> bool {
    let ([low, high], numerics) = (case.grid().bounds(), case.numerics());
    let around = case.initial().at(body.center().clamp(low, high));
    (numerics.scheme, numerics.walls) == (Scheme::Godunov, WallModel::CutCell)
        && case.grid().dimensions() > 1
        && case.grid().symmetry().is_none()
        && matches!(body.motion(), Motion::Free)
        && body.density() < LIGHT * around.density
        && case.is_slow()
}

pub(super) fn is_off_grid(body: &Body, grid: &Grid) -> bool {
    let [low, high] = body.bounds();
    grid.axes().iter().enumerate().any(|(index, axis)| {
        !axis.is_periodic() && (high[index] <= axis.bounds()[0] || low[index] >= axis.bounds()[1])
    })
}
