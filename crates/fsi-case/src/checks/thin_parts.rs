//! Which bodies are searched for thin parts, and what is said of those.

use std::collections::HashMap;

use glam::DVec3;
use phi_map::Grid;
use rigid::{Body, Geometry};

use super::placement::{FEWEST_NODES_ACROSS, is_off_grid, is_under};
use super::skin;
use super::thickness::{THIN, ThinPart, thin_part};
use crate::bodies::CaseBody;
use crate::case::Case;
use crate::diagnostic::{coordinates, rounded_to};
use crate::warnings::{Kind, Warnings};

/// Points of the surface for all shapes together, and the fewest and most for one.
const SAMPLES_IN_ALL: usize = 1 << 20;
const SAMPLES_FOR_ONE: [usize; 2] = [32, 1 << 15];

/// Copies that the grid's edges cut each show another part. So many are searched.
const CUT_COPIES: usize = 4;

pub(crate) fn warn_of_thin_parts(case: &Case, warnings: &mut Warnings) {
    let (grid, shapes) = (case.grid(), by_shape(case));
    let samples =
        (SAMPLES_IN_ALL / shapes.len().max(1)).clamp(SAMPLES_FOR_ONE[0], SAMPLES_FOR_ONE[1]);
    for copies in shapes {
        let mut found = worst_placed(&copies, grid).into_iter().filter_map(|copy| {
            let part = thin_part(&copy.body, grid, samples)?;
            let across = case.groups()[copy.group].nodes_across;
            // A part about as thick as the whole body is no news after "only N nodes across".
            let is_known = is_under(across, FEWEST_NODES_ACROSS) && 2.0 * part.spacings > across;
            (!is_known).then_some((copy, part))
        });
        if let Some((copy, part)) = found.next() {
            let entry = case.groups()[copy.group].site.value();
            warnings.add(Kind::ThinPart, entry, message(&copy.name, part, grid));
        }
    }
}

/// The bodies on the grid that may have a thin part that nothing else tells of, by shared shape.
fn by_shape(case: &Case) -> Vec<Vec<&CaseBody>> {
    let (mut shapes, mut places) = (Vec::new(), HashMap::new());
    for group in case.groups().iter().filter(|group| !is_under(group.nodes_across, THIN)) {
        let copies = &case.bodies()[group.bodies.clone()];
        let geometry = copies[0].body.shape().geometry();
        let may_be_thin = |copy: &&CaseBody| match geometry {
            Geometry::Ball { .. } => false,
            Geometry::Box { half_size } => {
                let sides = 2.0 * *half_size / coarsest_spacings(&copy.body, case.grid());
                sides.to_array().iter().any(|&side| side < THIN)
            }
            Geometry::Polygon(_) | Geometry::Mesh(_) => true,
        };
        for copy in copies.iter().filter(may_be_thin).filter(|c| !is_off_grid(&c.body, case.grid()))
        {
            let place = *places.entry(std::ptr::from_ref(geometry)).or_insert(shapes.len());
            shapes.resize_with(shapes.len().max(place + 1), Vec::new);
            shapes[place].push(copy);
        }
    }
    shapes
}

/// The widest spacing that a body meets along each axis of its shape.
fn coarsest_spacings(body: &Body, grid: &Grid) -> DVec3 {
    let ([low, high], [start, end]) = (body.bounds(), grid.bounds());
    let mut widths = DVec3::ZERO;
    for (index, axis) in grid.axes().iter().enumerate() {
        // Cells only widen towards the ends, and a body that wraps meets both.
        let wraps = axis.is_periodic() && (low[index] < start[index] || high[index] > end[index]);
        let reach = if wraps { axis.bounds() } else { [low[index], high[index]] };
        let width = |x: f64| axis.width(axis.locate(x.clamp(start[index], end[index])));
        widths[index] = width(reach[0]).max(width(reach[1]));
    }
    DVec3::from([0, 1, 2].map(|axis| (body.rotation().col(axis) * widths).length()))
}

/// The few copies of a shape that stand for all: those in the coarsest cells, and some cut ones.
fn worst_placed<'a>(copies: &[&'a CaseBody], grid: &Grid) -> Vec<&'a CaseBody> {
    let [start, end] = skin::open_bounds(grid);
    let (whole, cut): (Vec<&CaseBody>, Vec<_>) = copies.iter().partition(|copy| {
        let [low, high] = copy.body.bounds();
        low.cmpge(start).all() && high.cmple(end).all()
    });
    let mut chosen = Vec::new();
    for copies in [&whole, &cut] {
        let spacings: Vec<_> = copies.iter().map(|c| coarsest_spacings(&c.body, grid)).collect();
        for axis in 0..grid.dimensions() {
            let widest = spacings.iter().fold(0.0, |widest: f64, each| widest.max(each[axis]));
            let first = spacings.iter().position(|each| !is_under(each[axis], widest));
            chosen.extend(first.map(|index| copies[index]));
        }
    }
    if whole.is_empty() {
        chosen.extend(cut.iter().step_by(cut.len().div_ceil(CUT_COPIES).max(1)));
    }
    // They lie in one slice, so this is the order of the file.
    chosen.sort_by_key(|&copy| std::ptr::from_ref(copy));
    chosen.dedup_by_key(|copy| std::ptr::from_ref(*copy));
    chosen
}

fn message(name: &str, ThinPart { at, spacings }: ThinPart, grid: &Grid) -> String {
    let last_digit = 10_f64.powf(grid.min_width().log10().floor() - 1.0);
    format!(
        "\"{name}\" has a part only {} spacings thick, at {}; gas can leak through one under \
         {THIN}, so thicken it or refine the grid there",
        rounded_to(2, spacings.min(THIN - 0.1)),
        coordinates((at / last_digit).round() * last_digit + 0.0, grid.dimensions())
    )
}
