//! The grid's axes. Their sizes are known before anything is allocated for them.

use phi_map::{Axis, Grid};

use crate::diagnostic::{Result, rounded};
use crate::formula::AXIS_NAMES;
use crate::identity::Identity;
use crate::limits::MAX_AXIS_CELLS;
use crate::syntax::Value;

pub(crate) struct GridPlan<'a> {
    value: Value<'a>,
    axes: Vec<AxisPlan<'a>>,
}

struct AxisPlan<'a> {
    value: Value<'a>,
    from: f64,
    to: f64,
    cells: Cells,
}

enum Cells {
    Uniform(f64),
    Stretched { fine: (f64, f64), spacing: f64, growth: f64 },
}

impl<'a> GridPlan<'a> {
    /// The grid with `coarsen` times the spacing that is written.
    pub fn read(value: Value<'a>, coarsen: f64) -> Result<Self> {
        let fields = value.fields(&AXIS_NAMES)?;
        let dimensions = AXIS_NAMES.iter().rposition(|name| fields.get(name).is_some());
        let axes = (AXIS_NAMES[..=dimensions.unwrap_or(0)].iter())
            .map(|name| AxisPlan::read(fields.required(name)?, coarsen))
            .collect::<Result<_>>()?;
        Ok(Self { value, axes })
    }

    pub fn dimensions(&self) -> usize {
        self.axes.len()
    }

    /// The number of cells along each axis, to within a few on a stretched one.
    pub fn cells(&self) -> Vec<f64> {
        self.axes.iter().map(AxisPlan::cells).collect()
    }

    pub fn build(&self, is_periodic: impl Fn(usize) -> bool) -> Result<Grid> {
        let build = |(index, plan): (usize, &AxisPlan<'_>)| {
            plan.build().map(|axis| if is_periodic(index) { axis.periodic() } else { axis })
        };
        let axes = self.axes.iter().enumerate().map(build).collect::<Result<Vec<_>>>()?;
        Grid::new(axes).map_err(|error| self.value.error(error))
    }

    /// One line for each axis, which differs if its nodes do.
    pub fn describe(&self) -> Vec<String> {
        let describe = |AxisPlan { from, to, cells, .. }: &AxisPlan<'_>| match *cells {
            Cells::Uniform(cells) => format!("{cells} cells from {from} to {to}"),
            Cells::Stretched { fine: (a, b), spacing, growth } => {
                format!("{from} to {to}, spacing {spacing} from {a} to {b}, growth {growth:.12}")
            }
        };
        self.axes.iter().map(describe).collect()
    }
}

/// The plane grid of the case with this `identity`, which holds what [`GridPlan::describe`] gave.
pub(crate) fn recorded_in(identity: &Identity) -> Option<Grid> {
    let axis = |line: &str| {
        let numbers = line.split([' ', ',']).filter_map(|word| word.parse().ok());
        match Vec::<f64>::from_iter(numbers)[..] {
            _ if line.contains('…') => None,
            [cells, from, to] => Axis::uniform(from, to, cells as usize).ok(),
            [from, to, spacing, a, b, growth] => {
                Axis::stretched(from, to, (a, b), spacing, growth).ok()
            }
            _ => None,
        }
    };
    let lines = AXIS_NAMES.iter().map_while(|name| identity.get(&format!("grid.{name}")));
    Grid::new(lines.map(axis).collect::<Option<Vec<_>>>()?).ok()
}

impl<'a> AxisPlan<'a> {
    fn read(value: Value<'a>, coarsen: f64) -> Result<Self> {
        let uniform = value.variant() == "Uniform";
        let fields = match value.variant() {
            "Uniform" => value.arguments(&["from", "to", "cells"])?,
            "Stretched" => value.arguments(&["from", "to", "fine", "spacing", "growth"])?,
            _ => return Err(value.unknown(&["Uniform", "Stretched"])),
        };
        let from = fields.required("from")?.number()?;
        let to = fields.required("to")?.number_that("a number over `from`", |to| to > from)?;
        let cells = if uniform {
            let whole = |cells: f64| cells >= 1.0 && cells.fract() == 0.0;
            let cells =
                fields.required("cells")?.number_that("a whole number, 1 or more", whole)?;
            Cells::Uniform((cells / coarsen).round().max(1.0))
        } else {
            let written = fields.required("fine")?;
            let range = || written.expected("an ascending pair `(a, b)` between `from` and `to`");
            let fine = written.vector(2).map_err(|_| range())?;
            if !(from <= fine.x && fine.x < fine.y && fine.y <= to) {
                return Err(range());
            }
            let growth = fields.required("growth")?;
            Cells::Stretched {
                fine: (fine.x, fine.y),
                spacing: fields.required("spacing")?.positive()? * coarsen,
                // With this power the spacing changes by the same factor everywhere.
                growth: growth.number_that("a factor of 1 or more", |g| g >= 1.0)?.powf(coarsen),
            }
        };
        Ok(Self { value, from, to, cells })
    }

    fn cells(&self) -> f64 {
        match self.cells {
            Cells::Uniform(cells) => cells,
            Cells::Stretched { fine: (a, b), spacing, growth } => {
                let outer = |length: f64| match length / spacing {
                    span if growth > 1.0 => (span * (1.0 - 1.0 / growth)).ln_1p() / growth.ln(),
                    span => span,
                };
                (outer(a - self.from) + (b - a) / spacing + outer(self.to - b)).ceil()
            }
        }
    }

    fn build(&self) -> Result<Axis> {
        if self.cells() > MAX_AXIS_CELLS as f64 {
            let cells = rounded(self.cells());
            let message = format!("{cells} cells are over the limit of {MAX_AXIS_CELLS} an axis");
            return Err(self.value.error(message));
        }
        match self.cells {
            Cells::Uniform(cells) => Axis::uniform(self.from, self.to, cells as usize),
            Cells::Stretched { fine, spacing, growth } => {
                Axis::stretched(self.from, self.to, fine, spacing, growth)
            }
        }
        .map_err(|error| self.value.error(error))
    }
}
