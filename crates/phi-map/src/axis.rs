//! One direction of a tensor-product grid.

use std::sync::Arc;

use crate::GridError;

/// Keeps node indices, halos included, far inside `i32`.
pub(crate) const MAX_CELLS: usize = 1 << 26;

/// The cells along one direction. Nodes sit at their centres.
///
/// Indices may run past either end. There a periodic axis repeats itself and any other is mirrored.
#[derive(Clone, Debug, PartialEq)]
pub struct Axis {
    bounds: [f64; 2],
    nodes: Arc<[f64]>,
    widths: Arc<[f64]>,
    min_width: f64,
    uniform: bool,
    periodic: bool,
}

impl Axis {
    /// Equal cells between two coordinates.
    pub fn uniform(from: f64, to: f64, cells: usize) -> Result<Self, GridError> {
        check_range(from, to)?;
        if !(1..=MAX_CELLS).contains(&cells) {
            return Err(GridError::CellCount(cells));
        }
        let width = (to - from) / cells as f64;
        // Counting from the middle makes an axis that is symmetric about zero exactly so.
        let node = |i| 0.5 * (from + to) + (i as f64 + 0.5 - 0.5 * cells as f64) * width;
        Self::from_cells([from, to], (0..cells).map(node).collect(), vec![width; cells])
    }

    /// Cells of about `spacing` that fill `fine` exactly and, outside it, widen by at most the
    /// factor `growth` each until they reach the ends.
    ///
    /// A gap between `fine` and an end that only narrower cells could fill joins the fine range,
    /// because the narrowest cell sets the time step.
    pub fn stretched(
        from: f64,
        to: f64,
        fine: (f64, f64),
        spacing: f64,
        growth: f64,
    ) -> Result<Self, GridError> {
        check_range(from, to)?;
        if !(from <= fine.0 && fine.0 < fine.1 && fine.1 <= to) {
            return Err(GridError::FineRange(fine.0, fine.1));
        }
        if !(spacing > 0.0 && spacing.is_finite()) {
            return Err(GridError::Spacing(spacing));
        }
        if !(growth >= 1.0 && growth.is_finite()) {
            return Err(GridError::Growth(growth));
        }
        let cells = ((fine.1 - fine.0) / spacing).round().max(1.0) as usize;
        let core = Self::uniform(fine.0, fine.1, cells)?;
        let Some(below) = widening_cells(fine.0 - from, core.min_width, growth)? else {
            return Self::stretched(from, to, (from, fine.1), spacing, growth);
        };
        let Some(above) = widening_cells(to - fine.1, core.min_width, growth)? else {
            return Self::stretched(from, to, (fine.0, to), spacing, growth);
        };
        let (nodes, widths) = (below.iter().rev().map(|&(at, width)| (fine.0 - at, width)))
            .chain(core.nodes.iter().map(|&node| (node, core.min_width)))
            .chain(above.iter().map(|&(at, width)| (fine.1 + at, width)))
            .unzip();
        Self::from_cells([from, to], nodes, widths)
    }

    fn from_cells(bounds: [f64; 2], nodes: Vec<f64>, widths: Vec<f64>) -> Result<Self, GridError> {
        if nodes.len() > MAX_CELLS {
            return Err(GridError::CellCount(nodes.len()));
        }
        let min_width = widths.iter().copied().fold(f64::INFINITY, f64::min);
        if !min_width.is_normal() || nodes.windows(2).any(|pair| pair[0] >= pair[1]) {
            return Err(GridError::Spacing(min_width));
        }
        Ok(Self {
            bounds,
            uniform: widths.iter().all(|&width| width == min_width),
            nodes: nodes.into(),
            widths: widths.into(),
            min_width,
            periodic: false,
        })
    }

    /// The same axis with its two ends joined.
    #[must_use]
    pub fn periodic(self) -> Self {
        Self { periodic: true, ..self }
    }

    /// Whether the two ends are joined.
    #[inline]
    pub fn is_periodic(&self) -> bool {
        self.periodic
    }

    /// Whether all cells have one width.
    #[inline]
    pub fn is_uniform(&self) -> bool {
        self.uniform
    }

    /// The number of cells, and so of nodes.
    #[inline]
    pub fn cells(&self) -> usize {
        self.nodes.len()
    }

    /// The coordinates of the low and the high end.
    #[inline]
    pub fn bounds(&self) -> [f64; 2] {
        self.bounds
    }

    /// The distance between the ends.
    #[inline]
    pub fn length(&self) -> f64 {
        self.bounds[1] - self.bounds[0]
    }

    /// The coordinates of all nodes, ascending.
    #[inline]
    pub fn nodes(&self) -> &[f64] {
        &self.nodes
    }

    /// The width of the narrowest cell.
    #[inline]
    pub fn min_width(&self) -> f64 {
        self.min_width
    }

    /// The coordinate of node `index`.
    #[inline]
    pub fn node(&self, index: i32) -> f64 {
        match self.nodes.get(index as usize) {
            Some(&node) => node,
            None => self.node_beyond(index),
        }
    }

    #[cold]
    fn node_beyond(&self, index: i32) -> f64 {
        let (laps, source, mirrored) = self.fold(index);
        let node = self.nodes[source];
        let within = if mirrored { self.bounds[0] + self.bounds[1] - node } else { node };
        within + f64::from(laps) * self.length()
    }

    /// The width of the cell around node `index`.
    #[inline]
    pub fn width(&self, index: i32) -> f64 {
        match self.widths.get(index as usize) {
            Some(&width) => width,
            None => self.widths[self.fold(index).1],
        }
    }

    /// The last node at or below `x`; it may lie past either end.
    #[inline]
    pub fn locate(&self, x: f64) -> i32 {
        let limit = 4.0 * MAX_CELLS as f64;
        let guess = if self.uniform {
            (x - self.nodes[0]) / self.min_width
        } else {
            self.count_cells_to(x)
        };
        // Rounding may leave the guess one off.
        let index = guess.floor().clamp(-limit, limit) as i32;
        if self.node(index) > x {
            index - 1
        } else if self.node(index + 1) <= x {
            index + 1
        } else {
            index
        }
    }

    fn count_cells_to(&self, x: f64) -> f64 {
        let laps = ((x - self.bounds[0]) / self.length()).floor();
        let within = x - laps * self.length();
        let up_to = |x: f64| self.nodes.partition_point(|&node| node <= x);
        let count = if self.periodic || laps % 2.0 == 0.0 {
            up_to(within)
        } else {
            self.cells() - up_to(self.bounds[0] + self.bounds[1] - within)
        };
        laps * self.cells() as f64 + count as f64 - 1.0
    }

    /// How many lengths away `index` lies, the cell that it copies, and whether in mirror image.
    fn fold(&self, index: i32) -> (i32, usize, bool) {
        let cells = self.cells() as i32;
        let (laps, rest) = (index.div_euclid(cells), index.rem_euclid(cells));
        let mirrored = !self.periodic && laps % 2 != 0;
        (laps, if mirrored { cells - 1 - rest } else { rest } as usize, mirrored)
    }
}

fn check_range(from: f64, to: f64) -> Result<(), GridError> {
    if from < to && (to - from).is_finite() { Ok(()) } else { Err(GridError::Range(from, to)) }
}

/// A cell's distance from the fine range, and its width.
type Cell = (f64, f64);

/// The fewest cells that fill `length`, each a fixed ratio, at most `growth`, wider than the one
/// before, starting next to a cell of `width`. `None` if they would have to narrow instead.
fn widening_cells(length: f64, width: f64, growth: f64) -> Result<Option<Vec<Cell>>, GridError> {
    /// A part of a cell that is only rounding.
    const SLACK: f64 = 1e-9;
    if length == 0.0 {
        return Ok(Some(Vec::new()));
    }
    let span = length / width;
    let needed =
        if growth > 1.0 { (span * (1.0 - 1.0 / growth)).ln_1p() / growth.ln() } else { span };
    let count = (needed - SLACK).ceil().max(1.0) as usize;
    if count > MAX_CELLS {
        return Err(GridError::CellCount(count));
    }
    if count as f64 > span + SLACK {
        return Ok(None);
    }
    let (mut low, mut high) = (1.0, growth.min(span).max(1.0));
    for _ in 0..64 {
        let ratio: f64 = 0.5 * (low + high);
        let filled = ratio * (count as f64 * ratio.ln()).exp_m1() / (ratio - 1.0);
        let filled = if ratio == 1.0 { count as f64 } else { filled };
        if filled < span { low = ratio } else { high = ratio }
    }
    let (mut edge, mut width) = (0.0, width);
    let next = |_| {
        width *= high;
        edge += width;
        (edge - 0.5 * width, width)
    };
    Ok(Some((0..count).map(next).collect()))
}
