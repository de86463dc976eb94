//! Where the loads cannot be trusted: on sharp tips, on the rims of sheets, and in thin films.

use glam::DVec3;

use crate::mesh::{Mesh, Wall};
use crate::values::{PRESSURE, Values};
use crate::walls::Walls;

/// The normals of walls that meet at under 60° have a smaller cosine than this.
const SHARP: f64 = -0.5;
/// The links from one side of an edge to the other, if the body lies along a face of the cells.
const WAY_ROUND: u32 = 3;
/// That way is found from a strip that is about two spacings wide on either side.
const STRIP_WIDTH: f64 = 4.0;
/// A film that is fewer spacings wide belongs to a point of contact.
const NARROWEST_FILM: f64 = 4.0;

impl<const N: usize> Walls<N> {
    /// The force by which each body's load may be off because of its knife edges. Collective.
    ///
    /// The gas that wraps round such an edge mixes the two sides of it. That blurs the load over about
    /// a spacing, by as much as the pressure on the body varies.
    pub(crate) fn knife_edge_errors(&self) -> Vec<f64> {
        let (mesh, pressure) = (&self.band.mesh, self.physics.typical.pressure);
        let term = |_, wall: &Wall| {
            let excess = self.gas_at(wall)[PRESSURE] - self.mean_gas(wall.owner as usize).pressure;
            let is_edge = reaches_back(mesh, wall, wall.fragment as usize, wall.offset, WAY_ROUND);
            wall.area * Values([f64::from(is_edge), excess * excess])
        };
        let sums = self.over_walls(|_| true, Values([1.0, pressure * pressure]), term);
        let error = |(body, Values([strip, squares])): (usize, Values<2>)| match strip > 0.0 {
            true => strip / STRIP_WIDTH * (squares / self.area(body)).sqrt(),
            false => 0.0,
        };
        sums.into_iter().enumerate().map(error).collect()
    }

    /// The share of each body's wet surface on a film that is too thin to be trusted. Collective.
    pub(crate) fn film_shares(&self) -> Vec<f64> {
        let mesh = &self.band.mesh;
        let on_film = |_, wall: &Wall| {
            Values([f64::from(mesh.cells[wall.fragment as usize].is_film()) * wall.area])
        };
        let films = self.over_walls(|body| !self.outlines[body].is_ball, Values([1.0]), on_film);
        let least = NARROWEST_FILM.powi(mesh.grid().dimensions() as i32 - 1) * mesh.typical_area();
        let share = |(body, Values([area])): (usize, Values<1>)| match area >= least {
            true => area / self.area(body),
            false => 0.0,
        };
        films.into_iter().enumerate().map(share).collect()
    }
}

/// Whether a wall behind `wall`, which is at `offset` from the centroid of `cell`, lies within so
/// many `links` of that cell.
fn reaches_back(mesh: &Mesh, wall: &Wall, cell: usize, offset: DVec3, links: u32) -> bool {
    let is_behind = |other: &Wall| {
        other.owner == wall.owner
            && other.normal.dot(wall.normal) < SHARP
            && (other.offset - offset).dot(wall.normal - other.normal) > 0.0
    };
    let mut near = mesh.neighbours(cell).filter(|&(to, _)| links > 0 && to < mesh.cells.len());
    mesh.walls_of(cell).iter().any(is_behind)
        || near.any(|(to, link)| reaches_back(mesh, wall, to, offset - link.reach, links - 1))
}
