//! The gas at chosen points, on and off the walls.

use gas_flow::internal::WIDEST;
use gas_flow::{Flow, GasView, Imports};
use gas_model::internal::Parcel;
use glam::DVec3;
use phi_map::{Block, Grid, Node};
use rayon::prelude::*;
use rigid::{Body, SurfacePoint, Velocities};

use crate::band::motions;
use crate::gradient::{Gradient, extrapolated};
use crate::lists::PER_TASK;
use crate::mesh::Wall;
use crate::sight::Witnesses;
use crate::sums::gather_sorted;
use crate::values::{PRESSURE, Primitive, Values};
use crate::walls::Walls;

/// How far from a surface, in spacings, a point still counts as on it.
const SURFACE_DEPTH: f64 = 0.01;
/// The same for an edge of the domain.
const EDGE_DEPTH: f64 = 1e-6;
/// The least cosine between a surface's normal and that of a wall that stands for it.
const LEAST_ALIGNMENT: f64 = 0.3;

/// The whole cells, and the walls' present velocities.
struct Reader<'a> {
    view: GasView<'a>,
    motions: Vec<Velocities>,
}

impl<const N: usize> Walls<N> {
    /// The gas at each point, the same on all ranks: interpolated, with the wall's values on a
    /// surface. `None` in a body and outside the domain.
    pub(crate) fn probe(
        &self,
        flow: &Flow,
        bodies: &[Body],
        points: &[DVec3],
    ) -> Vec<Option<Parcel>> {
        let readings = self.measure(flow, bodies, points, |gas, number, node| {
            self.gas_near(gas, bodies, node, points[number])
        });
        readings.into_iter().map(|reading| reading.map(Into::into)).collect()
    }

    /// The pressure and the viscous shear where each of `places`, a body's index and a point, is
    /// nearest to that body's surface; the same on all ranks. Dry wall has the ambient pressure.
    pub(crate) fn wall_stress(
        &self,
        flow: &Flow,
        bodies: &[Body],
        places: &[(usize, DVec3)],
    ) -> Vec<(f64, DVec3)> {
        let feet: Vec<_> =
            places.par_iter().map(|&(body, point)| bodies[body].closest(point)).collect();
        let lift = SURFACE_DEPTH * self.band.mesh.grid().min_width();
        let above: Vec<_> = feet.iter().map(|foot| foot.point + lift * foot.normal).collect();
        let readings = self.measure(flow, bodies, &above, |gas, number, node| {
            self.stress_at(gas, node, places[number].0, &feet[number], above[number])
        });
        let stress = |(number, reading): (usize, Option<Values<N>>)| match reading {
            Some(values) => (values[PRESSURE], values.vector()),
            None => (self.ambient_at(places[number].0, feet[number].point), DVec3::ZERO),
        };
        readings.into_iter().enumerate().map(stress).collect()
    }

    /// Lets each rank `read` those of `points` that lie in its cells, and gives all ranks all values.
    /// `read` takes a point's number and its cell, which may lie past a periodic edge.
    fn measure(
        &self,
        flow: &Flow,
        bodies: &[Body],
        points: &[DVec3],
        read: impl Fn(&Reader, usize, Node) -> Option<Values<N>> + Sync,
    ) -> Vec<Option<Values<N>>> {
        let (partition, mut readings) = (&self.band.mesh.partition, vec![None; points.len()]);
        if points.is_empty() {
            return readings;
        }
        let (grid, is_ours) = (partition.grid(), |node: &Node| {
            partition.grid().wrap(*node).is_some_and(|at| partition.block().contains(at))
        });
        let cell = |number: usize| cell_of(grid, points[number]).filter(is_ours);
        let mut imports = Imports::new(
            partition,
            (0..points.len()).filter_map(cell).flat_map(|node| around(grid, node, 3).nodes()),
        );
        let gas = &Reader {
            view: flow.view().with(&mut imports),
            motions: motions(bodies.iter().map(Body::velocities)),
        };
        let row = |number: usize| {
            read(gas, number, cell(number)?)
                .map(|values| values.after::<{ 1 + WIDEST }>(&[number as f64]))
        };
        let own: Vec<_> =
            (0..points.len()).into_par_iter().with_min_len(PER_TASK).filter_map(row).collect();
        for [number, values @ ..] in gather_sorted(partition.ranks(), &own) {
            readings[number as usize] = Some(Values::of(&values));
        }
        readings
    }

    /// The gas in any cell of the mesh.
    fn gas_in(&self, gas: &Reader, cell: usize) -> Primitive<N> {
        let mesh = &self.band.mesh;
        let whole = (cell >= mesh.fragments()).then(|| gas.view.parcel(mesh.nodes[cell])).flatten();
        whole.map_or_else(|| self.band.stock.states[cell].primitive(&self.physics), Into::into)
    }

    /// The gas in a near cell, and its gradient.
    fn linear_gas(&self, gas: &Reader, cell: usize) -> (Primitive<N>, Gradient<N>) {
        let at = |cell: usize| self.gas_in(gas, cell);
        (at(cell), Gradient::limited(&self.band.mesh, &self.physics, &gas.motions, cell, at))
    }

    /// The gas at `offset` from the node of a near cell.
    fn reconstructed(&self, gas: &Reader, cell: usize, offset: DVec3) -> Primitive<N> {
        let (own, gradient) = self.linear_gas(gas, cell);
        extrapolated(
            &self.physics,
            own,
            gradient.over(offset - self.band.mesh.cells[cell].centroid),
        )
    }

    /// The near cell that holds the point at `offset` from `node`.
    fn holder(&self, node: Node, offset: DVec3) -> Option<usize> {
        let (mesh, near) = (&self.band.mesh, self.band.mesh.near_at(node));
        match near.len() {
            0 | 1 => near.into_iter().next(),
            _ => Witnesses::of(mesh, &self.outlines, node).fragment_with(mesh, offset),
        }
    }

    fn gas_near(
        &self,
        gas: &Reader,
        bodies: &[Body],
        cell: Node,
        point: DVec3,
    ) -> Option<Primitive<N>> {
        let (mesh, grid) = (&self.band.mesh, self.band.mesh.grid());
        let (node, offset) = (grid.wrap(cell)?, point - grid.position(cell));
        let (point, depth) = (grid.position(node) + offset, SURFACE_DEPTH * grid.min_width());
        let feet = around(grid, node, 1).nodes().flat_map(|at| {
            Witnesses::of(mesh, &self.outlines, at).list.into_iter().map(move |witness| {
                let (body, center) =
                    (&bodies[witness.body], grid.position(at) + witness.centers[0]);
                (witness.body, body.closest(body.center() + (point - center)))
            })
        });
        let nearest = feet.min_by(|a, b| a.1.distance.total_cmp(&b.1.distance));
        let Some((body, foot)) = nearest.filter(|(_, foot)| foot.distance < depth) else {
            return match self.holder(node, offset) {
                Some(cell) => Some(self.reconstructed(gas, cell, offset)),
                None => self.interpolated(gas, node, point),
            };
        };
        let [low, high] = grid.bounds();
        let above = point + (depth - foot.distance) * foot.normal;
        let above =
            Some(above).filter(|&at| cell_of(grid, at).is_some()).unwrap_or(above.clamp(low, high));
        let node = cell_of(grid, above).filter(|_| foot.distance > -depth)?;
        let parcel: Parcel = match self.holder(node, above - grid.position(node)) {
            Some(cell) => self.reconstructed(gas, cell, point - grid.position(node)).into(),
            None => self.interpolated(gas, node, above)?.into(),
        };
        let (mut state, model) = (parcel.state, self.physics.gases.of(&parcel));
        let (surface, slip) =
            (self.physics.surfaces[body], state.velocity - bodies[body].velocity_at(foot.point));
        state.velocity -=
            if surface.sticks { slip } else { slip.project_onto_normalized(foot.normal) };
        let heated = surface.temperature.filter(|_| model.is_viscous());
        Some(
            parcel
                .with(heated.map_or(state, |wall| state.beyond_temperature(&model, wall, 0.0)))
                .into(),
        )
    }

    /// Between the nodes around a `point` of the cell at `node`, if that is whole.
    fn interpolated(&self, gas: &Reader, node: Node, point: DVec3) -> Option<Primitive<N>> {
        let (mesh, grid) = (&self.band.mesh, self.band.mesh.grid());
        if !mesh.fragments_at(node).is_empty() || mesh.geometry.is_solid(node) {
            return None;
        }
        let (start, mut offset) = (grid.locate(point), DVec3::ZERO);
        let mut nodes = Block { start, end: start.map(|index| index + 1) };
        for (axis, line) in grid.axes().iter().enumerate() {
            let (from, to) = (line.node(start[axis]), line.node(start[axis] + 1));
            (nodes.end[axis], offset[axis]) =
                (start[axis] + 2, (point[axis] - from) / (to - from) - 0.5);
            if !line.is_periodic() {
                (nodes.start[axis], nodes.end[axis]) =
                    (start[axis].max(0), nodes.end[axis].min(line.cells() as i32));
            }
        }
        // A cell with several fragments may show the gas on the other side of a wall.
        let is_safe = nodes.nodes().all(|at| mesh.fragments_at(at).len() < 2);
        if is_safe { gas.view.interpolate_parcel(nodes, offset) } else { gas.view.parcel(node) }
            .map(Into::into)
    }

    /// The shear and then the pressure at the `foot` of a body, from the point `above` it in `cell`.
    fn stress_at(
        &self,
        gas: &Reader,
        cell: Node,
        body: usize,
        foot: &SurfacePoint,
        above: DVec3,
    ) -> Option<Values<N>> {
        let (mesh, grid) = (&self.band.mesh, self.band.mesh.grid());
        let (node, origin) = (grid.wrap(cell)?, grid.position(cell));
        let alignment = |wall: &Wall| {
            if wall.owner as usize == body { -wall.normal.dot(foot.normal) } else { 0.0 }
        };
        let distance = |wall: &Wall| {
            mesh.centroid(wall.fragment as usize)
                .distance(grid.position(node) + (above - origin) - wall.offset)
        };
        let walls = around(grid, node, 1)
            .nodes()
            .flat_map(|at| mesh.fragments_at(at))
            .flat_map(|at| mesh.walls_of(at));
        let aligned = walls.filter(|wall| {
            alignment(wall) > LEAST_ALIGNMENT && distance(wall) < grid.widths(node).length()
        });
        let wall = aligned.min_by(|a, b| distance(a).total_cmp(&distance(b)));
        let cell = wall
            .map(|wall| wall.fragment as usize)
            .or_else(|| self.holder(node, above - origin))?;
        let offset = grid.position(node) + (foot.point - origin) - grid.position(mesh.nodes[cell]);
        let layer = wall.map(|wall| self.band.wall_layer(&self.physics, wall, 0.0));
        let fluxes = layer.map(|layer| layer.fluxes(&gas.motions, |at| self.linear_gas(gas, at)));
        let shear = fluxes.unwrap_or_default().0.reject_from_normalized(foot.normal);
        Some(Values::new(0.0, shear, self.reconstructed(gas, cell, offset)[PRESSURE]))
    }
}

/// The cell that holds `point`, unless that lies outside the domain. It may lie past a periodic edge.
fn cell_of(grid: &Grid, point: DVec3) -> Option<Node> {
    let mut node = grid.locate(point);
    for (axis, line) in grid.axes().iter().enumerate() {
        node[axis] += i32::from(point[axis] > line.node(node[axis]) + 0.5 * line.width(node[axis]));
        if !line.is_periodic() {
            let ([low, high], slack) = (line.bounds(), EDGE_DEPTH * line.min_width());
            node[axis] = (low - slack..=high + slack)
                .contains(&point[axis])
                .then_some(node[axis].clamp(0, line.cells() as i32 - 1))?;
        }
    }
    Some(node)
}

fn around(grid: &Grid, node: Node, margin: i32) -> Block {
    Block { start: node, end: node.map(|index| index + 1) }.grown(margin, grid.dimensions())
}
