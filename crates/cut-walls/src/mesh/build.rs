//! From the fragments of the cut cells to the mesh.

use cut_cell::{CutCells, CutError, Fragment};
use gas_flow::GasView;
use glam::{DMat3, DVec3};
use phi_map::{Block, Grid, Node};
use rayon::prelude::*;

use super::node_set::{NodeSet, sorted};
use super::{Cell, EDGE, Halo, Link, MARGIN, Mesh, Wall, beside};
use crate::obstacles::{Outline, Pose};
use crate::sums::{PER_TASK, tabulate};

/// The gas between walls that face each other counts as at least this thick, in spacings.
const THINNEST_FILM: f64 = 0.02;
/// A fragment's surroundings count as holding at least this depth behind its widest link, in
/// spacings. Only a tiny pocket holds less, or a film that crosses a face at a slant.
const SHALLOWEST_POCKET: f64 = 1.0;
/// Of a whole cell.
const LEAST_VOLUME: f64 = 1e-12;
/// Neighbours that nearly lie on a line or a plane tell little of the gradient across it. It is
/// damped by this share of their weight.
const DAMPING: f64 = 0.05;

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
        let empty = || NodeSet::new(region, 0, &[]);
        let mut mesh = Self {
            geometry: CutCells::new(grid, region, &[])?,
            sets: [empty(), empty(), empty()],
            own_walls: vec![Vec::new(); poses.len()],
            nodes: Vec::new(),
            cells: Vec::new(),
            links: Vec::new(),
            walls: Vec::new(),
            own_fragments: Vec::new(),
            given: Vec::new(),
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
        self.finish_cells();
    }

    fn add_set(&mut self, set: usize, region: Block, nodes: Vec<Node>) {
        self.sets[set] = NodeSet::new(region, self.nodes.len(), &nodes);
        self.nodes.extend(nodes);
    }

    /// Whether the face of `node` lies on a wall of the domain.
    fn is_walled(&self, gas: GasView, node: Node, axis: usize, side: usize) -> bool {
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
                volume: fragment.map_or_else(|| grid.cell_volume(node), |fragment| fragment.volume),
                centroid: fragment.map_or(DVec3::ZERO, |fragment| fragment.centroid),
                widths: grid.widths(node),
                is_ours: block.contains(node),
                links: starts[0]..ends[0],
                walls: starts[1]..ends[1],
                padding: 0.0,
                wall_area: 0.0,
                per_widest: 0.0,
                to_gradient: DMat3::ZERO,
                skew: DVec3::ZERO,
            }
        };
        self.cells = self.nodes[..fragments.len() + self.sets[1].len()]
            .iter()
            .enumerate()
            .map(cell)
            .collect();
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

    fn add_links(&mut self, gas: GasView, fragments: &[Fragment]) {
        let mesh = &*self;
        let of_fragments = fragments.par_iter().enumerate().with_min_len(PER_TASK).flat_map_iter(
            |(cell, fragment)| {
                let open = fragment
                    .openings
                    .iter()
                    .filter(move |at| !mesh.is_walled(gas, fragment.cell, at.axis, at.side));
                open.map(move |at| {
                    mesh.link(fragments, cell, [at.axis, at.side, at.number], at.area, at.centroid)
                })
            },
        );
        let rim = (fragments.len()..self.cells.len()).into_par_iter().with_min_len(PER_TASK);
        let of_rim = rim.flat_map_iter(|cell| {
            let Cell { volume, widths, .. } = mesh.cells[cell];
            (0..2 * mesh.grid().dimensions()).map(move |face| {
                let (axis, side) = (face / 2, face % 2);
                let middle = [-0.5, 0.5][side] * widths * DVec3::AXES[axis];
                mesh.link(fragments, cell, [axis, side, 0], volume / widths[axis], middle)
            })
        });
        self.links = of_fragments.chain(of_rim).collect();
    }

    /// The link of `cell` through the opening with this `number` on a face, whose `middle` is from
    /// the node. At the end of the margin it leads to the [`EDGE`].
    fn link(
        &self,
        fragments: &[Fragment],
        cell: usize,
        [axis, side, number]: [usize; 3],
        area: f64,
        middle: DVec3,
    ) -> Link {
        let (own, node) = (&self.cells[cell], beside(self.nodes[cell], axis, side));
        let meets = |&other: &usize| {
            fragments[other]
                .openings
                .iter()
                .any(|at| [at.axis, at.side, at.number] == [axis, 1 - side, number])
        };
        let to = self.fragments_at(node).find(meets).or_else(|| self.whole_at(node));
        let spacing = own.widths[axis].midpoint(self.grid().axes()[axis].width(node[axis]));
        let (centroid, volume) = match to.and_then(|to| fragments.get(to)) {
            Some(fragment) => (fragment.centroid, fragment.volume / self.grid().cell_volume(node)),
            None => (DVec3::ZERO, f64::from(to.is_some())),
        };
        let reach = (centroid - own.centroid) + [-spacing, spacing][side] * DVec3::AXES[axis];
        let aperture = area * own.widths[axis] / self.grid().cell_volume(self.nodes[cell]);
        Link {
            to: to.map_or(EDGE, |to| to as u32),
            axis: axis as u8,
            side: side as u8,
            weight: volume * aperture.sqrt() / ((reach * own.per_widths()).length_squared() + 0.1),
            to_face: middle - own.centroid,
            area,
            reach,
        }
    }

    /// Sets what depends on a cell's links.
    fn finish_cells(&mut self) {
        let fits = tabulate(self.cells.len(), |cell| {
            let (matrix, links) = (self.to_gradient(cell), self.links(cell).iter());
            (
                matrix,
                matrix
                    * links
                        .map(|link| 0.5 * link.weight * link.reach.length_squared() * link.reach)
                        .sum::<DVec3>(),
            )
        });
        self.cells.iter_mut().zip(fits).for_each(|(cell, fit)| (cell.to_gradient, cell.skew) = fit);
        let mut sizes = tabulate(self.fragments(), |fragment| self.padding_and_widest(fragment));
        self.share(&mut sizes);
        for (cell, [padding, widest]) in self.cells.iter_mut().zip(sizes) {
            (cell.padding, cell.per_widest) = (padding, widest.recip());
            cell.volume += padding;
        }
    }

    fn padding_and_widest(&self, fragment: usize) -> [f64; 2] {
        let (cell, grid) = (&self.cells[fragment], self.grid());
        let spacing = cell.per_widths().max_element().recip();
        let net: DVec3 = self.walls_of(fragment).iter().map(|wall| wall.area * wall.normal).sum();
        let facing = 0.5 * (cell.wall_area - net.length());
        let least = (THINNEST_FILM * spacing * facing)
            .max(LEAST_VOLUME * grid.cell_volume(self.nodes[fragment]));
        let areas = self.neighbours(fragment).map(|(_, link)| link.area);
        let widest = areas.fold(0.0, f64::max);
        let around = self.neighbours(fragment).map(|(to, link)| self.cells[to].volume * link.area);
        let around = around.sum::<f64>() / widest.max(f64::MIN_POSITIVE);
        let volume = least.max(SHALLOWEST_POCKET * spacing * widest - around);
        // A film that is far thinner than it counts for is all but sealed.
        [(volume - cell.volume).max(0.0), widest.max(least / spacing)]
    }

    /// Least squares, in units of the cell's widths.
    fn to_gradient(&self, cell: usize) -> DMat3 {
        let (dimensions, scale) = (self.grid().dimensions(), self.cells[cell].per_widths());
        let outer = |link: &Link| {
            let reach = link.reach * scale;
            DMat3::from_cols(reach * reach.x, reach * reach.y, reach * reach.z) * link.weight
        };
        let matrix = self.links(cell).iter().map(outer).fold(DMat3::ZERO, |sum, term| sum + term);
        let trace = matrix.diagonal().element_sum();
        if trace < f64::MIN_POSITIVE.sqrt() {
            return DMat3::ZERO;
        }
        let lacking = DVec3::select(scale.cmpeq(DVec3::ZERO), DVec3::splat(1e6), DVec3::ZERO);
        let matrix = matrix / trace + DMat3::from_diagonal(lacking);
        let DMat3 { x_axis: x, y_axis: y, z_axis: z } = matrix;
        let minors = y.cross(z).x + z.cross(x).y + x.cross(y).z;
        // It is 1 for neighbours all round, and 0 for some on a line or a plane.
        let roundness = matrix.determinant() * (dimensions * dimensions) as f64 / minors.max(1e-12);
        let damping = DAMPING * (1.0 - 5.0 * roundness).clamp(0.0, 1.0);
        let inverse = (matrix + DMat3::IDENTITY * damping).inverse();
        // A second round takes the damping back out of the directions that are well known.
        let (inverse, scale) = (inverse + inverse * inverse * damping, DMat3::from_diagonal(scale));
        scale * inverse * scale / trace
    }
}

impl Cell {
    /// 0 along an axis that the grid lacks.
    #[inline(always)]
    pub(crate) fn per_widths(&self) -> DVec3 {
        DVec3::select(self.widths.cmpgt(DVec3::ZERO), self.widths.recip(), DVec3::ZERO)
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
