//! Gas between walls that face each other, which would be too stiff if it were taken as it is.

use glam::DVec3;

use super::{Cell, Mesh};
use crate::lists::tabulate;
use crate::values::Values;

/// The gas between walls that face each other counts as at least this thick, in spacings.
const THINNEST_FILM: f64 = 0.02;
/// A fragment's surroundings count as holding at least this depth behind its widest link, in
/// spacings. Only a tiny pocket holds less, or a film that crosses a face at a slant.
const SHALLOWEST_POCKET: f64 = 1.0;
/// Of a whole cell.
const LEAST_VOLUME: f64 = 1e-12;
/// Gas that is fewer spacings deep before each of two walls has no gradient, and at twice this it has
/// all of it. In a film, the difference that a gradient makes between the walls lets round-off grow.
const FLAT_DEPTH: f64 = 0.3;

impl Cell {
    /// Whether it is more padding than gas, between two walls. A sliver on one wall does no harm.
    pub(crate) fn is_film(&self) -> bool {
        self.padding > 0.5 * self.volume && self.flatness < 0.5
    }
}

impl Mesh {
    /// Sets the fragments' padding, widest link, share of the slope and flatness. Collective.
    pub(super) fn pad_films(&mut self) {
        let count = self.fragments();
        let nets = tabulate(count, |fragment| {
            self.walls_of(fragment).iter().map(|wall| wall.area * wall.normal).sum()
        });
        let mut sizes = tabulate(count, |at| self.padding_and_widest(at, nets[at]));
        self.share(&mut sizes);
        self.cells
            .iter_mut()
            .zip(&sizes)
            .for_each(|(cell, [_, widest])| cell.per_widest = widest.recip());
        let shares = tabulate(count, |fragment| self.slope_share_and_flatness(fragment, &nets));
        for ((cell, [padding, _]), [share, flatness]) in
            self.cells.iter_mut().zip(sizes).zip(shares)
        {
            (cell.padding, cell.slope_share, cell.flatness) = (padding, share, flatness);
            cell.volume += padding;
        }
    }

    /// `net` is the sum of its walls' areas, as vectors.
    fn padding_and_widest(&self, fragment: usize, net: DVec3) -> [f64; 2] {
        let cell = &self.cells[fragment];
        let spacing = cell.per_widths().max_element().recip();
        let facing = 0.5 * (cell.wall_area - net.length());
        let least = (THINNEST_FILM * spacing * facing).max(LEAST_VOLUME * cell.whole_volume());
        let areas = self.neighbours(fragment).map(|(_, link)| link.area);
        let widest = areas.fold(0.0, f64::max);
        let around = self.neighbours(fragment).map(|(to, link)| self.cells[to].volume * link.area);
        let around = around.sum::<f64>() / widest.max(f64::MIN_POSITIVE);
        let volume = least.max(SHALLOWEST_POCKET * spacing * widest - around);
        // A film that is far thinner than it counts for is all but sealed.
        [(volume - cell.volume).max(0.0), widest.max(least / spacing)]
    }

    /// `nets` are those of all fragments. No volume is padded yet.
    fn slope_share_and_flatness(&self, fragment: usize, nets: &[DVec3]) -> [f64; 2] {
        let sizes = |(at, share): (usize, f64)| {
            let (Cell { volume, wall_area, .. }, net) = (&self.cells[at], nets.get(at));
            share * Values::new(*volume, net.copied().unwrap_or_default(), *wall_area)
        };
        let sums: Values<5> = self.surroundings(fragment).map(sizes).sum();
        let (volume, facing) = (sums[0], sums[4] - sums.vector().length());
        let flat = FLAT_DEPTH * self.cells[fragment].widths.max_element() * facing;
        if flat > 0.0 {
            [(volume / flat - 1.0).clamp(0.0, 1.0), 1.0 - facing / sums[4]]
        } else {
            [1.0; 2]
        }
    }
}
