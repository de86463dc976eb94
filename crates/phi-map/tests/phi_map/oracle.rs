//! The paper's definitions, read literally: every node against every body.

use std::collections::BTreeMap;

use glam::DVec3;
use phi_map::{Block, Grid, Node, Solid, Stencil, Touch};

use crate::shapes::Shape;

pub struct Oracle {
    grid: Grid,
    domains: Vec<u32>,
    /// With those on the fluid side.
    layers: Vec<u32>,
}

impl Oracle {
    pub fn new(grid: &Grid, shapes: &[Shape], stencil: Stencil, layers: u32) -> Self {
        let domain = |node| {
            let (mut domain, mut deepest) = (0, f64::INFINITY);
            for (index, shape) in shapes.iter().enumerate() {
                let distance = wrapped_distance(grid, shape, grid.position(node));
                if distance <= 0.0 && distance < deepest {
                    (domain, deepest) = (index as u32 + 1, distance);
                }
            }
            domain
        };
        let domains = grid.block().nodes().map(domain).collect();
        let mut oracle = Self { grid: grid.clone(), domains, layers: Vec::new() };
        let rings: Vec<Vec<_>> = (1..=layers as i32)
            .map(|r| cube(grid, r).filter(|&offset| condition_q(stencil, offset, r)).collect())
            .collect();
        let layer = |node| {
            let differs = |&offset: &Node| {
                oracle.step(node, offset).is_some_and(|to| oracle.domain(to) != oracle.domain(node))
            };
            rings.iter().position(|ring| ring.iter().any(differs)).map_or(0, |r| r as u32 + 1)
        };
        oracle.layers = grid.block().nodes().map(layer).collect();
        oracle
    }

    pub fn domain(&self, node: Node) -> u32 {
        self.domains[self.index(node)]
    }

    pub fn layer(&self, node: Node) -> u32 {
        self.layers[self.index(node)]
    }

    pub fn interface(&self, body: usize, block: Block) -> Vec<Node> {
        let ghost = |&node: &Node| self.domain(node) as usize == body + 1 && self.layer(node) > 0;
        block.nodes().filter(ghost).collect()
    }

    pub fn touching(&self, block: Block) -> Vec<Touch> {
        let first_layer =
            |node| (self.domain(node) as usize).checked_sub(1).filter(|_| self.layer(node) == 1);
        let mut sums = BTreeMap::<_, [i64; 3]>::new();
        for node in block.nodes() {
            let Some(first) = first_layer(node) else { continue };
            for offset in cube(&self.grid, 1) {
                let neighbour = self.step(node, offset).and_then(first_layer);
                if let Some(second) = neighbour.filter(|&second| first < second) {
                    let sum = sums.entry((first, second)).or_default();
                    (0..3).for_each(|axis| sum[axis] += i64::from(offset[axis]));
                }
            }
        }
        sums.into_iter().map(|((first, second), sum)| Touch::new(first, second, sum)).collect()
    }

    fn step(&self, node: Node, offset: Node) -> Option<Node> {
        self.grid.wrap(std::array::from_fn(|axis| node[axis] + offset[axis]))
    }

    fn index(&self, [i, j, k]: Node) -> usize {
        let [nx, ny, _] = self.grid.block().end;
        (i + nx * (j + ny * k)) as usize
    }
}

fn cube(grid: &Grid, reach: i32) -> impl Iterator<Item = Node> {
    Block { start: [0; 3], end: [1; 3] }.grown(reach, grid.dimensions()).nodes()
}

fn condition_q(stencil: Stencil, offset: Node, r: i32) -> bool {
    let (offset, s) = (offset.map(i32::abs), r - 1);
    [[r, 0, 0], [0, r, 0], [0, 0, r]].contains(&offset)
        || stencil == Stencil::Diagonals && [[s, s, 0], [s, 0, s], [0, s, s]].contains(&offset)
}

/// The least signed distance to any periodic image of the shape that is within reach.
fn wrapped_distance(grid: &Grid, shape: &Shape, point: DVec3) -> f64 {
    let [low, high] = shape.bounds();
    let (mut laps, mut periods) = (Block { start: [0; 3], end: [1; 3] }, DVec3::ZERO);
    for (along, axis) in grid.axes().iter().enumerate().filter(|(_, axis)| axis.is_periodic()) {
        periods[along] = axis.length();
        laps.start[along] = ((low[along] - point[along]) / axis.length() - 0.1).ceil() as i32;
        laps.end[along] = ((high[along] - point[along]) / axis.length() + 1.1).floor() as i32;
    }
    laps.nodes()
        .map(|lap| shape.signed_distance(point + DVec3::from(lap.map(f64::from)) * periods))
        .fold(f64::INFINITY, f64::min)
}
