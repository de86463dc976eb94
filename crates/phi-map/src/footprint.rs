//! The nodes that one body contains, whatever other bodies do.

use std::ops::Range;

use glam::DVec3;
use rayon::prelude::*;

use crate::images::{Image, Reach};
use crate::sorted::{sort_by_key, symmetric_difference};
use crate::window::Window;
use crate::{Block, Grid, Node, Solid};

/// The parts of a box with more nodes than this are searched in parallel.
const PARALLEL_NODES: usize = 1 << 13;

/// The surface must be this many radii from a box's centre, to allow for rounding in the distance.
const CLEARANCE: f64 = 1.001;

#[derive(Clone, Debug, Default)]
pub(crate) struct Footprint {
    images: Vec<Image>,
    /// The starts and ends of the runs of slots inside the body, strictly ascending.
    edges: Vec<usize>,
}

/// Lists that one thread uses for body after body.
#[derive(Default)]
pub(crate) struct Scratch {
    runs: Vec<Range<usize>>,
    edges: Vec<usize>,
    crossed: Vec<usize>,
}

impl Footprint {
    /// Moves to where the solid is now, or away if there is none. Returns the slots that it
    /// entered or left.
    pub fn retrace<'a>(
        &mut self,
        grid: &Grid,
        window: &Window,
        solid: Option<(&(impl Solid + Sync), &Reach)>,
        Scratch { runs, edges, crossed }: &'a mut Scratch,
    ) -> impl Iterator<Item = usize> + 'a {
        self.images.clear();
        if let Some((solid, reach)) = solid {
            reach.list_images(grid, window, &mut self.images);
            let coordinates = coordinates(grid);
            for &Image { nodes, shift } in &self.images {
                Search { coordinates, window, solid, shift }.visit(nodes, runs);
            }
        }
        sort_by_key(runs, |run| run.start);
        edges.clear();
        for run in runs.drain(..) {
            match edges.last_mut() {
                Some(end) if run.start <= *end => *end = run.end.max(*end),
                _ => edges.extend([run.start, run.end]),
            }
        }
        symmetric_difference(&self.edges, edges.iter().copied(), |edge| edge, crossed);
        self.edges.clone_from(edges);
        crossed.as_chunks().0.iter().flat_map(|&[start, end]| start..end)
    }

    /// How deep `node` lies in the solid, or in the image of it that it lies deepest in.
    pub fn depth(&self, grid: &Grid, solid: &impl Solid, node: Node) -> f64 {
        (self.images.iter().filter(|image| image.nodes.contains(node)))
            .map(|image| -solid.signed_distance(grid.position(node) + image.shift))
            .fold(f64::NEG_INFINITY, f64::max)
    }
}

fn coordinates(grid: &Grid) -> [&[f64]; 3] {
    [0, 1, 2].map(|along| grid.axes().get(along).map_or(&[0.0][..], |axis| axis.nodes()))
}

/// Halves boxes of nodes until the surface misses them, so the work grows with the surface, not
/// the volume. It keeps nothing from the last pose, so a jump or a thin part is no special case.
struct Search<'a, S> {
    coordinates: [&'a [f64]; 3],
    window: &'a Window,
    solid: &'a S,
    shift: DVec3,
}

impl<S: Solid + Sync> Search<'_, S> {
    fn visit(&self, nodes: Block, runs: &mut Vec<Range<usize>>) {
        let size = nodes.size();
        let count = nodes.len();
        if count <= 2 {
            return self.test_each(nodes, runs);
        }
        let low = self.position(nodes.start);
        let extent = self.position(nodes.end.map(|end| end - 1)) - low;
        let distance = self.solid.signed_distance(low + 0.5 * extent);
        if distance * distance > (0.5 * CLEARANCE).powi(2) * extent.length_squared() {
            if distance < 0.0 {
                self.take_all(nodes, runs);
            }
        } else if size.iter().all(|&side| side <= 2) {
            self.test_each(nodes, runs);
        } else if count > PARALLEL_NODES {
            let mut parts = Vec::new();
            split(nodes, extent, |part| parts.push((part, Vec::new())));
            parts.par_iter_mut().for_each(|(part, runs)| self.visit(*part, runs));
            runs.extend(parts.into_iter().flat_map(|(_, runs)| runs));
        } else {
            split(nodes, extent, |part| self.visit(part, runs));
        }
    }

    fn take_all(&self, Block { start, end }: Block, runs: &mut Vec<Range<usize>>) {
        for k in start[2]..end[2] {
            for j in start[1]..end[1] {
                let first = self.window.slot([start[0], j, k]);
                push_run(runs, first..first + (end[0] - start[0]) as usize);
            }
        }
    }

    fn test_each(&self, Block { start, end }: Block, runs: &mut Vec<Range<usize>>) {
        for k in start[2]..end[2] {
            for j in start[1]..end[1] {
                let first = self.window.slot([start[0], j, k]);
                for (slot, i) in (first..).zip(start[0]..end[0]) {
                    if self.solid.contains(self.position([i, j, k])) {
                        push_run(runs, slot..slot + 1);
                    }
                }
            }
        }
    }

    #[inline]
    fn position(&self, [i, j, k]: Node) -> DVec3 {
        let [x, y, z] = self.coordinates;
        DVec3::new(x[i as usize], y[j as usize], z[k as usize]) + self.shift
    }
}

/// Joins `run` to one of the last few if it continues it, which leaves far fewer to sort.
#[inline]
fn push_run(runs: &mut Vec<Range<usize>>, run: Range<usize>) {
    const RECENT: usize = 4;
    match runs.iter_mut().rev().take(RECENT).find(|recent| recent.end == run.start) {
        Some(recent) => recent.end = run.end,
        None => runs.push(run),
    }
}

/// Cuts a box across its long sides, at powers of two so that the smallest boxes are full.
#[inline]
fn split(nodes: Block, extent: DVec3, mut each: impl FnMut(Block)) {
    let long = 0.5 * extent.max_element();
    let size = nodes.size();
    let cut = |along: usize| {
        let (start, end) = (nodes.start[along], nodes.end[along]);
        if size[along] > 1 && extent[along] >= long {
            ([start, start + (size[along].next_power_of_two() / 2) as i32, end], 2)
        } else {
            ([start, end, end], 1)
        }
    };
    let [(x, columns), (y, rows), (z, sheets)] = [cut(0), cut(1), cut(2)];
    for k in 0..sheets {
        for j in 0..rows {
            for i in 0..columns {
                each(Block { start: [x[i], y[j], z[k]], end: [x[i + 1], y[j + 1], z[k + 1]] });
            }
        }
    }
}
