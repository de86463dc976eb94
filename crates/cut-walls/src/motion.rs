//! Following the bodies through a step.

use cut_cell::CutError;
use gas_flow::internal::WIDEST;
use gas_flow::{Flow, GasState};
use gas_model::internal::Parcel;
use glam::DVec3;
use rigid::Body;

use crate::band::Band;
use crate::dry::DrySurface;
use crate::estate::Estate;
use crate::mesh::{Cell, Mesh};
use crate::obstacles::Pose;
use crate::remap::Inheritance;
use crate::sums::gather_sorted;
use crate::values::{Conserved, MASS, Primitive, Values};
use crate::walls::Memory;
use crate::walls::Walls;

/// No wall moves further between two meshes, in spacings. Then it can cover no cell but a near one.
const LONGEST_MOVE: f64 = 0.7;
/// The time step calls for three at most, unless an impact has flung a body.
const MOST_MESHES: f64 = 64.0;

/// Walls draw apart if a step widens their gap by this many spacings.
const LEAST_OPENING: f64 = 1e-6;

impl<const N: usize> Walls<N> {
    /// Follows the `bodies` to where they are at the end of the step, between its two halves.
    pub(crate) fn follow(&mut self, flow: &mut Flow, bodies: &[Body]) -> Result<(), CutError> {
        let (from, to) =
            (self.band.mesh.poses.clone(), Vec::from_iter(bodies.iter().map(Pose::of)));
        if from != to {
            let grid = self.band.mesh.grid();
            let paths: Vec<_> =
                from.iter().zip(&to).map(|(from, &to)| from.path_to(to, grid)).collect();
            let count = self.meshes_for(&paths);
            self.band.credit(&self.band.swept(&paths, 0.5));
            for number in 1..=count {
                let share = number as f64 / count as f64;
                let on_the_way = || {
                    from.iter().zip(&paths).map(|(from, &path)| from.along(path, share)).collect()
                };
                let poses = if number < count { on_the_way() } else { to.clone() };
                self.remap(flow, poses, &paths, [1.0 / count as f64, share])?;
            }
            let to_come = self.band.swept(&paths, 0.5);
            self.band.even_out(&to_come);
            self.band.refresh(&self.physics, flow.view());
            (self.dry, self.to_come) =
                (DrySurface::new(&self.band.mesh, &self.outlines), Some(to_come));
        }
        self.band.settle(&self.physics, &mut flow.register());
        Ok(())
    }

    /// Ends a step.
    pub(crate) fn arrive(&mut self, flow: &mut Flow) {
        if let Some(mut to_come) = self.to_come.take() {
            self.band.credit(&to_come);
            to_come.fill(0.0);
            self.band.even_out(&to_come);
        }
        self.band.settle(&self.physics, &mut flow.register());
        self.band.show(&self.physics, &mut flow.register());
    }

    /// How many meshes the bodies must pass through on their `paths`.
    fn meshes_for(&self, paths: &[[DVec3; 2]]) -> usize {
        let (grid, poses) = (self.band.mesh.grid(), &self.band.mesh.poses);
        let [low, high] = grid.bounds();
        let travels =
            paths.iter().zip(poses).zip(&self.outlines).map(|(([shift, turn], pose), outline)| {
                let away = pose.center.distance(pose.center.clamp(low, high)) - outline.radius;
                if away > shift.length() {
                    0.0
                } else {
                    shift.length() + turn.length() * outline.radius
                }
            });
        (travels.fold(0.0, f64::max) / (LONGEST_MOVE * grid.min_width()))
            .ceil()
            .clamp(1.0, MOST_MESHES) as usize
    }

    /// Goes on to the mesh for `poses`. It lies one `stride` of the `paths` further, at a `share` of them.
    fn remap(
        &mut self,
        flow: &mut Flow,
        poses: Vec<Pose>,
        paths: &[[DVec3; 2]],
        [stride, share]: [f64; 2],
    ) -> Result<(), CutError> {
        let mesh = Mesh::new(flow.view(), &self.outlines, poses)?;
        let mut new = Band::new(mesh, &self.outlines, self.band.motions.clone());
        let shifts: Vec<_> = paths.iter().map(|[shift, _]| stride * *shift).collect();
        let in_pocket = |mesh: &Mesh, cell: usize| self.pocket_gas(mesh, cell);
        let Inheritance { mut estates, trapped, pockets } =
            self.band.bequeath(&mut new, flow, &self.outlines, &shifts, &in_pocket);
        self.trap(&trapped);
        let old = std::mem::replace(&mut self.band, new);
        self.band.recycle(old);
        self.fill_pockets(&pockets, &mut estates, paths, share);
        self.band.inherit(estates);
        Ok(())
    }

    /// A gap that opens where no gas reaches begins with what its sealed walls bore. All of that gas
    /// is owed, so it thins out as soon as the gap is wider than its padding.
    fn pocket_gas(&self, mesh: &Mesh, cell: usize) -> Conserved<N> {
        let body = self.shares(mesh, cell)[0].0;
        let (mean, pressure) =
            (self.memories[body].mean, self.ambient_at(body, mesh.centroid(cell)));
        let compression = if pressure > 0.0 { pressure / mean.pressure } else { 1.0 };
        let velocity = self.band.motions[body].linear;
        let state =
            GasState::new(compression * mean.density, velocity, compression * mean.pressure);
        Primitive::from(Parcel { state, composition: self.memories[body].composition })
            .conserved(&self.physics)
    }

    /// The bodies with walls in a near `cell`, and each wall's share of their area. The first body
    /// stands in if there are none.
    fn shares(&self, mesh: &Mesh, cell: usize) -> Vec<(usize, f64)> {
        let walls =
            mesh.walls_of(cell).iter().filter(|wall| (wall.owner as usize) < self.outlines.len());
        match walls.clone().map(|wall| wall.area).sum() {
            0.0 => vec![(0, 1.0)],
            total => walls.map(|wall| (wall.owner as usize, wall.area / total)).collect(),
        }
    }

    /// Leaves gas with the bodies at some cells: the area of their walls, and the gas. Collective.
    fn deposit(&mut self, deposits: impl Iterator<Item = (usize, f64, Conserved<N>)>) {
        let (mesh, mut rows) = (&self.band.mesh, Vec::new());
        for (cell, area, gas) in deposits {
            let row = |(body, share): (usize, f64)| {
                (share * gas).after::<{ 2 + WIDEST }>(&[body as f64, share * area])
            };
            rows.extend(self.shares(mesh, cell).into_iter().map(row));
        }
        for [body, area, gas @ ..] in gather_sorted(mesh.partition.ranks(), &rows) {
            let memory = &mut self.memories[body as usize];
            memory.trapped += Values::of(&gas);
            memory.trapped_area = (memory.trapped_area + area).max(0.0);
        }
    }

    /// Leaves the gas of closed gaps with the bodies that closed them. Collective.
    fn trap(&mut self, trapped: &[(usize, Estate<N>)]) {
        let deposit = |&(cell, estate): &(usize, Estate<N>)| {
            let Estate { content, loan, .. } = estate;
            (cell, self.band.mesh.cells[cell].wall_area, content - loan)
        };
        self.deposit(Vec::from_iter(trapped.iter().map(deposit)).into_iter());
    }

    /// Adds to the `estates` of the new `pockets`, at a `share` of the bodies' `paths`. Collective.
    ///
    /// No wall was there to credit their volume, so they get that of the middle of the step. One whose
    /// walls draw apart gets only the gas that its bodies have trapped, area for area. Any other was there before,
    /// too small to be seen, and they lend it what it holds.
    fn fill_pockets(
        &mut self,
        pockets: &[usize],
        estates: &mut [Estate<N>],
        paths: &[[DVec3; 2]],
        share: f64,
    ) {
        let (band, ranks) = (&self.band, self.band.mesh.partition.ranks());
        let opens = |cell: usize| {
            band.mesh.parting(cell, |owner| paths.get(owner).copied().unwrap_or_default(), None)
                > LEAST_OPENING * band.mesh.grid().min_width()
        };
        let (mut opened, mut rows) = (vec![0.0; self.memories.len()], Vec::new());
        for &cell in pockets.iter().filter(|&&cell| opens(cell)) {
            let row = |(body, share): (usize, f64)| {
                [body as f64, share * band.mesh.cells[cell].wall_area]
            };
            rows.extend(self.shares(&band.mesh, cell).into_iter().map(row));
        }
        gather_sorted(ranks, &rows)
            .into_iter()
            .for_each(|[body, area]| opened[body as usize] += area);
        let released = |(body, share): (usize, f64)| {
            let Memory { trapped, trapped_area, .. } = self.memories[body];
            let is_gas = trapped[MASS] > 0.0 && trapped.internal_energy() > 0.0;
            if is_gas {
                share / trapped_area.max(opened[body]).max(f64::MIN_POSITIVE.sqrt()) * trapped
            } else {
                Values::ZERO
            }
        };
        let withdrawal = |&cell: &usize| {
            let Cell { volume, padding, wall_area, .. } = band.mesh.cells[cell];
            let true_volume = volume - padding - (share - 0.5) * band.swept_in(cell, paths);
            let content = match opens(cell) {
                true => {
                    wall_area
                        * self
                            .shares(&band.mesh, cell)
                            .into_iter()
                            .map(released)
                            .sum::<Conserved<N>>()
                }
                false => true_volume * band.stock.states[cell],
            };
            estates[cell] += Estate { volume: true_volume, content, ..Estate::default() };
            (cell, -wall_area, -content)
        };
        self.deposit(Vec::from_iter(pockets.iter().map(withdrawal)).into_iter());
    }
}
