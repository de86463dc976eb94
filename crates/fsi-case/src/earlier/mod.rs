//! `FromRun`: the result of an earlier run as the initial state.

mod placement;
mod source;

use std::path::Path;

use gas_model::GasState as State;
use gas_model::internal::{Composition, Gases, Parcel, capacity};
use glam::DVec3;
use phi_map::{Block, Grid, Node};

use self::placement::{Form, Placement};
use self::source::Source;
use crate::diagnostic::{Result, rounded};
use crate::formula::{Formula, STATE_FIELDS, Scope};
use crate::sampling::{Parts, cell_at, lattice, parts};
use crate::syntax::Value;
use crate::warnings::{Kind, Warnings};

/// About so many samples are shared among the cells that a curved run has disturbed.
const SAMPLES: f64 = 2e7;
/// Beyond this many for each of its own cells, more would add little.
const MOST_SAMPLES_PER_CELL: f64 = 8.0;
/// Gas at a lower Mach number than this is still.
const STILL: f64 = 1e-3;
/// States that differ by less than this share are alike, even in single precision.
const ROUND_OFF: f64 = 1e-6;

/// An earlier run, in its place on a grid.
#[derive(Debug)]
pub(crate) struct EarlierRun {
    source: Source,
    placement: Placement,
    pub outside: Option<Formula>,
    gases: Gases,
    /// In its own coordinates, a box beyond which there is nothing to average.
    lively: [DVec3; 2],
    /// The most samples along each axis of a cell.
    samples: f64,
}

impl EarlierRun {
    /// Reads `FromRun(path, at, axis, outside)`, whose path starts from `folder`.
    pub fn read(
        value: Value<'_>,
        folder: &Path,
        grid: &Grid,
        scope: &mut Scope,
        warnings: &mut Warnings,
    ) -> Result<Self> {
        let (fields, gases) = (value.arguments(&["path", "at", "axis", "outside"])?, scope.gases);
        let outside = fields
            .optional("outside", |it| Formula::read(it, &it.fields(&STATE_FIELDS)?, scope))?;
        let path = fields.required("path")?;
        let source =
            Source::read(&path.path_from(folder)?, gases).map_err(|cause| path.error(cause))?;
        let placement = Placement::read(value, &fields, &source.grid, grid)?;
        let lively = lively_part(&source, outside.as_ref());
        let mut run = Self { source, placement, outside, gases: gases.all, lively, samples: 0.0 };
        let sampled =
            (0..grid.dimensions()).filter(|&axis| !placement.form.is_constant_along(axis));
        run.samples =
            (SAMPLES / run.lively_cells(grid)).powf(1.0 / sampled.count() as f64).max(2.0);

        let source::Times { time, end_time } = run.source.times;
        if time < end_time {
            let [time, end] = [time, end_time].map(rounded);
            warnings.add(
                Kind::EarlierRun,
                path,
                format!("that run's last checkpoint is at t = {time}, before its end at {end}"),
            );
        }
        if run.outside.is_none() && run.invents_a_flow(grid) {
            let message = "that run's gas moves at its edge, and is copied from there over the rest of the grid; give `outside`, or an earlier or a larger run";
            warnings.add(Kind::EarlierRun, value, message);
        }
        Ok(run)
    }

    /// About how many cells of `grid` need averaging.
    fn lively_cells(&self, grid: &Grid) -> f64 {
        let Placement { origin, form } = self.placement;
        let mut reach = DVec3::splat(self.lively[0].abs().max(self.lively[1].abs()).length());
        if let Form::Cylinder(axis) = form {
            reach = DVec3::select(axis.cmpeq(DVec3::ZERO), reach, DVec3::MAX);
        }
        let [start, last] = [origin - reach, origin + reach].map(|corner| cell_at(grid, corner));
        Block { start, end: last.map(|index| index + 1) }.len() as f64
    }

    /// Whether moving gas is copied to some part of `grid` beyond the run's own.
    fn invents_a_flow(&self, grid: &Grid) -> bool {
        let ([low, high], marks) = (grid.bounds(), Block { start: [0; 3], end: [9; 3] });
        let points =
            marks.nodes().map(|mark| low + (high - low) * DVec3::from(mark.map(f64::from)) / 8.0);
        let mut beyond = points
            .filter(|&point| !self.spans(self.placement.locate(point).0))
            .map(|point| self.at(point));
        beyond.any(|gas| {
            gas.state.velocity.length() > STILL * self.gases.of(&gas).sound_speed(&gas.state)
        })
    }

    /// The run's gas that is nearest to `point`, and whether it truly lies there.
    #[inline]
    fn nearest(&self, point: DVec3) -> (Parcel, bool) {
        let (grid, (place, [x, y, z])) = (&self.source.grid, self.placement.locate(point));
        let (parcel @ Parcel { state, .. }, is_buried) = self.source.at(cell_at(grid, place));
        let velocity = state.velocity.x * x + state.velocity.y * y + state.velocity.z * z;
        (parcel.with(State { velocity, ..state }), !is_buried && self.spans(place))
    }

    /// Whether its grid holds the `place`, which is in its own coordinates.
    #[inline]
    fn spans(&self, place: DVec3) -> bool {
        self.source.grid.axes().iter().zip(place.to_array()).all(|(axis, x)| {
            let ([low, high], slack) = (axis.bounds(), 1e-6 * axis.min_width());
            (low - slack..=high + slack).contains(&x)
        })
    }

    #[inline]
    pub fn at(&self, point: DVec3) -> Parcel {
        match (self.nearest(point), &self.outside) {
            ((_, false), Some(outside)) => outside.parcel_at(point, 0.0),
            ((parcel, _), _) => parcel,
        }
    }

    /// The pressure of the gas at `point` before anything disturbed it, as far as that is known.
    pub fn ambient_pressure(&self, point: DVec3) -> f64 {
        let given = self.outside.as_ref().map(|outside| outside.at(point, 0.0).pressure);
        given.or(self.source.ambient_pressure).unwrap_or_else(|| self.at(point).state.pressure)
    }

    /// The state that keeps the mass of each gas, the momentum and the energy in the part of the cell at `node` that `holds`
    /// some offsets from there. `None` if that of any point in it will do.
    pub fn mean(&self, grid: &Grid, node: Node, holds: impl Fn(DVec3) -> bool) -> Option<Parcel> {
        let (center, half) = (grid.position(node), 0.5 * grid.widths(node));
        let place = self.placement.locate(center).0;
        let away = (place - place.clamp(self.lively[0], self.lively[1])).to_array();
        if away[..self.source.grid.dimensions()].iter().any(|away| away.abs() > half.length()) {
            return None;
        }
        let along = [0, 1, 2].map(|axis| match axis < grid.dimensions() {
            true => self.parts(grid, axis, center[axis] - half[axis], center[axis] + half[axis]),
            false => parts(0.0, 0.0, 0),
        });
        let samples = lattice(grid, &along).filter(|&(at, _)| holds(at - center));
        mean_of(&self.gases, samples.map(|(at, volume)| (self.at(at), volume)))
    }

    /// A cell's stretch along an `axis` of `onto` is cut at the run's faces if those lie across it, and
    /// else evenly.
    fn parts(&self, onto: &Grid, axis: usize, from: f64, to: f64) -> Parts {
        let (grid, origin) = (&self.source.grid, self.placement.origin[axis]);
        if self.placement.form.is_constant_along(axis) {
            return parts(from, to, 1);
        }
        let Some(own) = self.placement.form.own_axis(axis, onto) else {
            let count = (MOST_SAMPLES_PER_CELL * (to - from) / grid.min_width()).min(self.samples);
            return parts(from, to, count.ceil() as usize);
        };
        let Some(line) = grid.axes().get(own) else { return parts(from, to, 1) };
        let [first, last] = [from, to].map(|end| cell_at(grid, DVec3::splat(end - origin))[own]);
        let faces =
            (first..=last + 1).map(|index| origin + line.node(index) - 0.5 * line.width(index));
        let slack = 1e-9 * (to - from);
        let inner = faces.filter(|&face| from + slack < face && face < to - slack);
        let cuts: Vec<_> = [from].into_iter().chain(inner).chain([to]).collect();
        cuts.array_windows().map(|&[low, high]| [low.midpoint(high), high - low]).collect()
    }

    pub fn summary(&self) -> String {
        self.source.summary()
    }
}

/// Of some parcels with their volumes. Sums of the differences from the first keep the bits of uniform gas.
fn mean_of(gases: &Gases, mut samples: impl Iterator<Item = (Parcel, f64)>) -> Option<Parcel> {
    let (Parcel { state: first, composition: own }, mut total) = samples.next()?;
    let capacity =
        |composition: &Composition| capacity(&gases.ambient) + composition.excess_capacity;
    let (mut mass, mut momentum, mut energy, mut surplus) =
        (0.0, DVec3::ZERO, 0.0, Composition::default());
    for (Parcel { state: State { density, velocity, pressure }, composition }, volume) in samples {
        let slip = velocity - first.velocity;
        (total, mass) = (total + volume, mass + volume * (density - first.density));
        momentum += volume * density * slip;
        energy += volume
            * ((pressure - first.pressure) * capacity(&composition)
                + 0.5 * density * slip.length_squared());
        surplus.excess_capacity += volume * (composition.excess_capacity - own.excess_capacity);
        for (gas, surplus) in surplus.fractions.iter_mut().enumerate() {
            *surplus += volume * density * (composition.fractions[gas] - own.fractions[gas]);
        }
    }
    let density = first.density + mass / total;
    let composition = Composition {
        fractions: std::array::from_fn(|gas| {
            own.fractions[gas] + surplus.fractions[gas] / (total * density)
        }),
        excess_capacity: own.excess_capacity + surplus.excess_capacity / total,
    };
    let slip = momentum / (total * density);
    let rise = (energy - 0.5 * momentum.dot(slip)) / (total * capacity(&composition));
    Some(Parcel {
        state: State::new(density, first.velocity + slip, first.pressure + rise),
        composition,
    })
}

/// The box round all of `source` but still gas like that at its last node and `outside` it.
fn lively_part(source: &Source, outside: Option<&Formula>) -> [DVec3; 2] {
    let grid = &source.grid;
    let Parcel { state: calm, composition: usual } =
        source.at(grid.block().end.map(|end| end - 1)).0;
    let is_calm = |Parcel { state, composition }: Parcel| {
        let fractions = composition.fractions.iter().zip(usual.fractions);
        let change = (state.density / calm.density - 1.0).abs()
            + (state.pressure / calm.pressure - 1.0).abs()
            + fractions.map(|(fraction, usual)| (fraction - usual).abs()).sum::<f64>();
        change + (state.density / state.pressure).sqrt() * state.velocity.length() < ROUND_OFF
    };
    let mut lively = grid.block().nodes().filter(|&node| !is_calm(source.at(node).0)).peekable();
    if lively.peek().is_none()
        || outside.is_some_and(|outside| {
            outside.constant.is_none() || !is_calm(outside.parcel_at(DVec3::ZERO, 0.0))
        })
    {
        return grid.bounds();
    }
    lively.fold([DVec3::INFINITY, DVec3::NEG_INFINITY], |[low, high], node| {
        let (center, half) = (grid.position(node), 0.5 * grid.widths(node));
        [low.min(center - half), high.max(center + half)]
    })
}
