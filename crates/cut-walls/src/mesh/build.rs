//! From the fragments of the cut cells to the mesh.

use cut_cell::{CutCells, CutError, Fragment};
use gas_flow::GasView;
use glam::{DMat3, DVec3};
use phi_map::{Block, Grid, Node};
use rayon::prelude::*;

use super::node_set::{NodeSet, sorted};
use super::{Cell, Halo, MARGIN, Mesh, Wall, beside};
use crate::lists::{PER_TASK, tabulate};
use crate::obstacles::{Outline, Pose};

impl Mesh {
    /// The mesh for bodies with these `outlines` at `poses`. Collective.
    pub(crate) fn new(
        gas: GasView,
        outlines: &[Outline],
        poses: Vec<Pose>,
    ) -> Result<Self, CutError> {
        let (partition, grid) = (gas.partition().clone(), gas.partition().grid());
        let region = region(grid, partition.block());
        let obstacles: Vec<_> =
            outlines.iter().zip(&poses).map(|(outline, &pose)| outline.placed(pose)).collect();
        let geometry = CutCells::new(grid, region, &obstacles)?;
        let mut mesh = Self {
            geometry: CutCells::new(grid, region, &[])?,
            sets: std::array::from_fn(|_| NodeSet::empty()),
            own_walls: vec![Vec::new(); poses.len()],
            nodes: Vec::new(),
            cells: Vec::new(),
            links: Vec::new(),
            walls: Vec::new(),
            own_fragments: Vec::new(),
            given: Vec::new(),
            spreads: Vec::new(),
            halo: Halo::default(),
            partition,
            poses,
        };
        mesh.fill(gas, region, outlines, &Vec::from_iter(geometry.fragments()));
        Ok(Self { geometry, ..mesh })
    }

    fn fill(&mut self, gas: GasView, region: Block, outlines: &[Outline], fragments: &[Fragment]) {
        let dimensions = self.grid().dimensions();
        self.add_set(0, region, fragments.iter().map(|fragment| fragment.cell).collect());
        let opened = fragments.par_iter().with_min_len(PER_TASK).flat_map_iter(|fragment| {
            fragment
                .openings
                .iter()
                .map(|opening| beside(fragment.cell, opening.axis, opening.side))
        });
        let rim = sorted(
            region,
            opened.filter(|&node| region.contains(node) && self.fragments_at(node).is_empty()),
        );
        self.add_set(1, region, rim);

        let faces: Vec<_> = (0..dimensions).map(|axis| self.given_faces(axis)).collect();
        let stencils =
            |axis: usize| tabulate(faces[axis].len(), |face| self.stencil(axis, faces[axis][face]));
        let stencils: Vec<_> = (0..dimensions).map(stencils).collect();
        let around_rim =
            self.nodes[fragments.len()..].par_iter().with_min_len(PER_TASK).flat_map_iter(
                |&node| (0..2 * dimensions).map(move |face| beside(node, face / 2, face % 2)),
            );
        let read = stencils
            .par_iter()
            .flatten()
            .flat_map_iter(|stencil| stencil.iter().flatten().copied());
        let far = sorted(
            region,
            around_rim
                .chain(read)
                .filter(|&node| region.contains(node) && self.near_at(node).is_empty()),
        );
        self.add_set(2, region, far);

        self.add_cells(gas, fragments);
        self.add_walls(gas, outlines, fragments);
        self.add_links(gas, fragments);
        self.given =
            (0..dimensions).map(|axis| self.given(axis, &faces[axis], &stencils[axis])).collect();
        self.halo = Halo::new(self);
        self.fit_gradients();
        self.revolve();
        self.pad_films();
    }

    fn add_set(&mut self, set: usize, region: Block, nodes: Vec<Node>) {
        self.sets[set] = NodeSet::new(region, self.nodes.len(), &nodes);
        self.nodes.extend(nodes);
    }

    /// Whether the face of `node` lies on a wall of the domain.
    pub(super) fn is_walled(&self, gas: GasView, node: Node, axis: usize, side: usize) -> bool {
        gas.is_wall(axis, side) && self.grid().wrap(beside(node, axis, side)).is_none()
    }

    fn add_cells(&mut self, gas: GasView, fragments: &[Fragment]) {
        let (grid, block, mut ends) = (self.grid(), self.partition.block(), [0, 0]);
        let cell = |(number, &node): (usize, &Node)| {
            let fragment = fragments.get(number);
            let counts = fragment.map_or([2 * grid.dimensions(), 0], |fragment| {
                let walled = fragment
                    .openings
                    .iter()
                    .filter(|at| self.is_walled(gas, node, at.axis, at.side))
                    .count();
                [fragment.openings.len() - walled, fragment.walls.len() + walled]
            });
            let starts = ends;
            ends = [0, 1].map(|list| starts[list] + counts[list] as u32);
            Cell {
                volume: fragment.map_or_else(
                    || grid.widths(node).to_array()[..grid.dimensions()].iter().product(),
                    |fragment| fragment.volume,
                ),
                centroid: fragment.map_or(DVec3::ZERO, |fragment| fragment.centroid),
                widths: grid.widths(node),
                is_ours: block.contains(node),
                links: starts[0]..ends[0],
                walls: starts[1]..ends[1],
                girth: 1.0,
                hoop_area: 0.0,
                padding: 0.0,
                wall_area: 0.0,
                per_widest: 0.0,
                to_gradient: DMat3::ZERO,
                skew: DVec3::ZERO,
                slope_share: 1.0,
                flatness: 1.0,
            }
        };
        self.cells = self.nodes[..self.sets[1].end()].iter().enumerate().map(cell).collect();
        self.own_fragments =
            (0..fragments.len() as u32).filter(|&at| self.cells[at as usize].is_ours).collect();
    }

    fn add_walls(&mut self, gas: GasView, outlines: &[Outline], fragments: &[Fragment]) {
        let mesh = &*self;
        let periods = tabulate(outlines.len(), |body| {
            outlines[body].periods_filled(mesh.poses[body], mesh.grid())
        });
        // A body that runs on into its own image is loaded over the period about its centre.
        let overhang = &|piece: &cut_cell::Wall, widths: DVec3| {
            let (periods, to_node) = (periods[piece.obstacle], piece.lever - piece.centroid);
            let laps = (to_node / periods).round();
            let rest = to_node - laps * periods;
            let straddles = (0.5 + (rest.abs() - 0.5 * periods) / widths).max(DVec3::ZERO);
            let overhang = (laps + rest.signum() * straddles) * periods;
            DVec3::select(periods.cmpgt(DVec3::ZERO), overhang, DVec3::ZERO)
        };
        let walls = fragments.par_iter().enumerate().with_min_len(PER_TASK).flat_map_iter(
            |(number, fragment)| {
                let wall = move |owner: usize, normal, area, centroid: DVec3| Wall {
                    fragment: number as u32,
                    owner: owner as u32,
                    offset: centroid - fragment.centroid,
                    moment: DVec3::ZERO,
                    lever: DVec3::ZERO,
                    normal,
                    area,
                };
                let of_bodies = fragment.walls.iter().map(move |piece| {
                    let (normal, area) = piece.area.normalize_and_length();
                    let (outline, overhang) =
                        (&outlines[piece.obstacle], overhang(piece, mesh.cells[number].widths));
                    // Pressure cannot turn a ball, whatever the flat pieces that stand for it say.
                    let turns = area > 0.0 && !outline.is_ball;
                    let moment = if turns {
                        piece.moment / area - overhang.cross(normal)
                    } else {
                        DVec3::ZERO
                    };
                    Wall {
                        moment,
                        lever: piece.lever - overhang,
                        ..wall(piece.obstacle, normal, area, piece.centroid)
                    }
                });
                let walled = fragment
                    .openings
                    .iter()
                    .filter(move |at| mesh.is_walled(gas, fragment.cell, at.axis, at.side));
                of_bodies.chain(walled.map(move |at| {
                    let outward = [-1.0, 1.0][at.side] * DVec3::AXES[at.axis];
                    wall(outlines.len() + 2 * at.axis + at.side, outward, at.area, at.centroid)
                }))
            },
        );
        self.walls = walls.collect();
        for (number, wall) in self.walls.iter().enumerate() {
            let cell = &mut self.cells[wall.fragment as usize];
            cell.wall_area += wall.area;
            if let Some(own) = self.own_walls.get_mut(wall.owner as usize).filter(|_| cell.is_ours)
            {
                own.push(number as u32);
            }
        }
    }
}

/// The rank's `block` and its margin, as far as the domain goes.
fn region(grid: &Grid, block: Block) -> Block {
    let mut region = block.grown(MARGIN, grid.dimensions());
    for (axis, line) in grid.axes().iter().enumerate().filter(|(_, line)| !line.is_periodic()) {
        region.start[axis] = region.start[axis].max(0);
        region.end[axis] = region.end[axis].min(line.cells() as i32);
    }
    region
}
