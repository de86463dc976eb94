//! Carrying things along the links, to or from the nearest cells of some kind.

use super::Mesh;
use crate::estate::Estate;
use crate::sums::largest;
use crate::values::Values;

/// No way is followed for more links than this.
const LONGEST_WAY: u32 = 6;
const NO_WAY: u32 = u32::MAX;
/// A link of no area still joins two cells.
const LEAST_AREA: f64 = 1e-150;

/// How many links each near cell is from the nearest home.
pub(crate) struct Ways {
    distances: Vec<u32>,
    /// The cells that are no home.
    away: Vec<usize>,
    longest: u32,
}

impl Ways {
    /// This rank's cells that no way leads from, and copies of such.
    pub(crate) fn cut_off(&self) -> impl Iterator<Item = usize> {
        self.away.iter().copied().filter(|&cell| self.distances[cell] == NO_WAY)
    }

    fn at(&self, distance: u32) -> impl Iterator<Item = usize> {
        self.away.iter().copied().filter(move |&cell| self.distances[cell] == distance)
    }
}

impl Mesh {
    /// `is_home` is asked of this rank's cells. Collective.
    pub(crate) fn ways(&self, is_home: impl Fn(usize) -> bool) -> Ways {
        let start =
            |cell: usize| if self.cells[cell].is_ours && is_home(cell) { 0 } else { NO_WAY };
        let mut distances: Vec<_> = (0..self.cells.len()).map(start).collect();
        self.share(&mut distances);
        let away = (0..distances.len()).filter(|&cell| distances[cell] > 0).collect();
        let mut ways = Ways { distances, away, longest: 0 };
        while ways.longest < LONGEST_WAY {
            let is_next = |&cell: &usize| {
                let mut others = self.neighbours(cell).filter_map(|(to, _)| ways.distances.get(to));
                self.cells[cell].is_ours && others.any(|&distance| distance == ways.longest)
            };
            let next: Vec<_> = ways.cut_off().filter(is_next).collect();
            if largest(self.partition.ranks(), next.len() as f64) == 0.0 {
                break;
            }
            ways.longest += 1;
            next.into_iter().for_each(|cell| ways.distances[cell] = ways.longest);
            self.share(&mut ways.distances);
        }
        ways
    }

    /// The neighbours of `cell` that are nearer to home, with shares that add up to 1.
    fn homewards<'a>(&'a self, ways: &'a Ways, cell: usize) -> impl Iterator<Item = (usize, f64)> {
        let is_nearer =
            move |to: usize| ways.distances.get(to).is_some_and(|&at| at < ways.distances[cell]);
        let nearer = self.neighbours(cell).filter(move |&(to, _)| is_nearer(to));
        let areas = nearer.map(|(to, link)| (to, link.area + LEAST_AREA));
        let total: f64 = areas.clone().map(|(_, area)| area).sum();
        areas.map(move |(to, area)| (to, area / total))
    }

    /// Adds the `amounts` of the cells that have a way home to those of their homes. Collective.
    pub(crate) fn carry_home<const N: usize>(&self, ways: &Ways, amounts: &mut [Estate<N>]) {
        for distance in (1..=ways.longest).rev() {
            self.share(amounts);
            for cell in ways.at(distance) {
                let amount = std::mem::take(&mut amounts[cell]);
                self.homewards(ways, cell).for_each(|(to, share)| amounts[to] += share * amount);
            }
        }
    }

    /// Gives the cells that have a way home the `values` of their homes. Collective.
    pub(crate) fn fetch_from_home<const N: usize>(&self, ways: &Ways, values: &mut [Values<N>]) {
        for distance in 1..=ways.longest {
            self.share(values);
            for cell in ways.at(distance) {
                values[cell] =
                    self.homewards(ways, cell).map(|(to, share)| share * values[to]).sum();
            }
        }
    }
}
