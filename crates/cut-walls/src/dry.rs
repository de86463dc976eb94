//! The load on surface that no gas on the grid touches.
//!
//! A body's surface is closed, so the wet walls tell what the dry ones add up to. Those are sealed,
//! and bear the ambient pressure, with two exceptions. A patch between two bodies that is only about a
//! cell wide is a point of contact, and bears the gas around it. So does the part of a moving body
//! that has left through an open edge.

use gas_flow::GasView;
use glam::DVec3;
use rayon::prelude::*;
use rigid::{Body, Motion};

use crate::mesh::Mesh;
use crate::obstacles::Outline;
use crate::sums::{gather_sorted, sum_each};
use crate::values::{PRESSURE, Values};
use crate::walls::Walls;
use crate::wrench::Six;

/// A patch goes from a point of contact to a sealed face between these widths, in spacings.
const SEALS_BETWEEN: [f64; 2] = [1.5, 3.0];
/// Dry area under this share of the wet is round-off.
const ROUND_OFF: f64 = 1e-12;
/// A wall whose normal has a greater cosine than this with an edge's lies flat to it.
const FLAT: f64 = 0.99;

pub(crate) struct DrySurface {
    pub(crate) wet_areas: Vec<f64>,
    /// For each body, the load of a unit pressure on the dry surface that is no patch.
    sealed: Vec<Six>,
    patches: Vec<Patch>,
    /// The fragment and the length of each of this rank's seams.
    seams: Vec<(usize, f64)>,
}

/// Where two bodies hide each other from the gas.
struct Patch {
    bodies: [usize; 2],
    /// The load of a unit pressure on each.
    unit_loads: [Six; 2],
    /// From the first one's centre.
    lever: DVec3,
    /// The share of the ambient pressure in what it bears.
    sealing: f64,
    /// This rank's.
    seams: Vec<u32>,
}

impl DrySurface {
    /// Collective.
    pub(crate) fn new(mesh: &Mesh, outlines: &[Outline]) -> Self {
        let (ranks, lists) = (mesh.partition.ranks(), mesh.own_walls.par_iter().map(Vec::as_slice));
        let wet = sum_each(ranks, lists, Values([mesh.typical_area(); 7]), |number| {
            let wall = &mesh.walls[number];
            let Values([a, b, c, d, e, f]) =
                Six::pair(wall.normal, wall.moment / outlines[wall.owner as usize].radius);
            wall.area * Values([a, b, c, d, e, f, 1.0])
        });
        let mut sealed: Vec<_> = wet
            .iter()
            .map(|sums| mesh.net_load(-Six::pair(sums.three(0), sums.three(3))))
            .collect();

        // Solids of revolution touch in a point or along a ring, which hides next to nothing.
        let has_seams =
            |number: usize| mesh.cells[number].is_ours && mesh.grid().symmetry().is_none();
        let own = mesh.geometry.fragments().enumerate().filter(|(number, _)| has_seams(*number));
        let own: Vec<_> = own
            .flat_map(|(number, fragment)| fragment.seams.iter().map(move |seam| (number, seam)))
            .collect();
        let row = |(_, seam): &(usize, &cut_cell::Seam)| {
            let ([a, b], [first, second], along) =
                (seam.obstacles.map(|body| body as f64), seam.levers, seam.along);
            [
                a, b, first.x, first.y, first.z, second.x, second.y, second.z, along.x, along.y,
                along.z,
            ]
        };
        let rows = gather_sorted(ranks, &Vec::from_iter(own.iter().map(row)));
        let loops = rows.chunk_by(|a, b| a[..2] == b[..2]);
        let mut patches: Vec<_> =
            loops.filter_map(|rows| Patch::new(mesh, outlines, rows)).collect();
        for (number, (_, seam)) in own.iter().enumerate() {
            if let Ok(patch) = patches.binary_search_by_key(&seam.obstacles, |patch| patch.bodies) {
                patches[patch].seams.push(number as u32);
            }
        }
        for patch in &patches {
            (0..2).for_each(|end| sealed[patch.bodies[end]] -= patch.unit_loads[end]);
        }
        let seams = own.iter().map(|(fragment, seam)| (*fragment, seam.along.length())).collect();
        Self { wet_areas: wet.iter().map(|sums| sums[6]).collect(), sealed, patches, seams }
    }
}

impl Patch {
    /// From the `rows` of one pair's seams: the bodies, the two levers, and the way along.
    fn new(mesh: &Mesh, outlines: &[Outline], rows: &[[f64; 11]]) -> Option<Self> {
        let (bodies, seams) =
            ([0, 1].map(|end| rows[0][end] as usize), rows.iter().map(|&row| Values(row)));
        let length: f64 = seams.clone().map(|seam| seam.three(8).length()).sum();
        if length == 0.0 {
            return None;
        }
        let mean: Values<11> =
            seams.clone().map(|seam| seam.three(8).length() / length * seam).sum();
        let (levers, dimensions) =
            ([mean.three(2), mean.three(5)], mesh.grid().dimensions() as f64);
        // A loop that a third body or an edge breaks is closed through its middle.
        let wet: DVec3 = seams.map(|seam| (seam.three(2) - levers[0]).cross(seam.three(8))).sum();
        let area = -wet / (dimensions - 1.0);
        let width = 2.0 * (dimensions - 1.0) * area.length() / (length * mesh.grid().min_width());
        let unit_load = |end: usize, area: DVec3| {
            let outline = &outlines[bodies[end]];
            Six::pair(area, f64::from(!outline.is_ball) * levers[end].cross(area) / outline.radius)
        };
        Some(Self {
            unit_loads: [unit_load(0, area), unit_load(1, -area)],
            sealing: ((width - SEALS_BETWEEN[0]) / (SEALS_BETWEEN[1] - SEALS_BETWEEN[0]))
                .clamp(0.0, 1.0),
            lever: levers[0],
            seams: Vec::new(),
            bodies,
        })
    }
}

impl<const N: usize> Walls<N> {
    /// For a band that has just been refreshed. Collective.
    pub(crate) fn dry_loads(&mut self, gas: GasView, bodies: &[Body]) -> Vec<Six> {
        self.find_edge_pressures(gas, bodies);
        let mut loads: Vec<_> =
            bodies.iter().enumerate().map(|(index, body)| self.sealed_load(index, body)).collect();
        let (Self { dry, band, physics, .. }, mesh) = (&*self, &self.band.mesh);
        if dry.patches.is_empty() {
            return loads;
        }
        let unit =
            mesh.typical_area() / mesh.grid().min_width() * Values([1.0, physics.typical.pressure]);
        let lists = dry.patches.par_iter().map(|patch| &patch.seams[..]);
        let rims = sum_each(mesh.partition.ranks(), lists, unit, |seam| {
            let (fragment, length) = dry.seams[seam];
            length * Values([1.0, band.primitives[fragment][PRESSURE]])
        });
        for (patch, Values([length, sum])) in dry.patches.iter().zip(rims) {
            let ambient =
                self.ambient_at(patch.bodies[0], bodies[patch.bodies[0]].center() + patch.lever);
            let around = if length > 0.0 { sum / length } else { ambient };
            let pressure = around + patch.sealing * (ambient - around);
            (0..2).for_each(|end| loads[patch.bodies[end]] += pressure * patch.unit_loads[end]);
        }
        loads
    }

    /// Along each axis the dry surface is taken to lie at the end of the body that it faces.
    fn sealed_load(&self, index: usize, body: &Body) -> Six {
        let (unit_load, memory) = (self.dry.sealed[index], &self.memories[index]);
        if unit_load.dot(unit_load).sqrt() <= ROUND_OFF * self.dry.wet_areas[index] {
            return Six::ZERO;
        }
        let [low, high] = self.band.mesh.grid().bounds();
        let ends = body.bounds().map(|corner| corner.clamp(low, high));
        let faces = [0, 1, 2].map(|axis| {
            let (end, mut point) = (usize::from(unit_load[axis] < 0.0), ends[0].midpoint(ends[1]));
            point[axis] = ends[end][axis];
            let pressure =
                memory.edge_pressures[axis][end].unwrap_or_else(|| self.ambient_at(index, point));
            (point, pressure, unit_load[axis].abs() + f64::MIN_POSITIVE.sqrt())
        });
        // The exact torque is known only for one pressure on all of it.
        let Values([sum, area]) =
            faces.iter().map(|&(_, pressure, area)| area * Values([pressure, 1.0])).sum();
        let turns = f64::from(!self.outlines[index].is_ball) / self.outlines[index].radius;
        let difference = |(axis, (point, pressure, _)): (usize, (DVec3, f64, f64))| {
            let force = (pressure - sum / area) * unit_load[axis] * DVec3::AXES[axis];
            Six::pair(force, turns * (point - body.center()).cross(force))
        };
        let load = sum / area * unit_load + faces.into_iter().enumerate().map(difference).sum();
        self.band.mesh.net_load(load)
    }

    /// A body that plugs an open edge has no gas beside it, and goes on bearing the last that it had.
    fn find_edge_pressures(&mut self, gas: GasView, bodies: &[Body]) {
        let grid = gas.partition().grid();
        let open = (0..2 * grid.dimensions()).map(|face| (face / 2, face % 2));
        let bounds: Vec<_> = bodies
            .iter()
            .map(|body| (!matches!(body.motion(), Motion::Fixed)).then(|| body.bounds()))
            .collect();
        for (axis, end) in
            open.filter(|&(axis, end)| !grid.axes()[axis].is_periodic() && !gas.is_wall(axis, end))
        {
            let (line, outward) = (&grid.axes()[axis], [-1.0, 1.0][end]);
            let last = [0, line.cells() as i32 - 1][end];
            let is_beside = |body: usize| {
                let short_of_edge =
                    |bounds: [DVec3; 2]| outward * (line.bounds()[end] - bounds[end][axis]);
                bounds[body].is_some_and(|bounds| short_of_edge(bounds) < line.width(last))
            };
            let is_any = (0..bodies.len()).any(is_beside);
            let sums = is_any.then(|| {
                self.over_walls(
                    is_beside,
                    Values([1.0, self.physics.typical.pressure]),
                    |_, wall| {
                        // The back of a plug tells nothing of the gas beyond the edge.
                        let counts = self.band.mesh.nodes[wall.fragment as usize][axis] == last
                            && outward * wall.normal[axis] < FLAT;
                        f64::from(counts) * wall.area * Values([1.0, self.gas_at(wall)[PRESSURE]])
                    },
                )
            });
            for (body, memory) in self.memories.iter_mut().enumerate() {
                let (known, sums) =
                    (&mut memory.edge_pressures[axis][end], sums.as_ref().map(|sums| sums[body]));
                let found =
                    sums.filter(|sums| sums[0] > 0.0).map(|Values([area, force])| force / area);
                *known = found.or(*known).filter(|_| is_beside(body));
            }
        }
    }
}
