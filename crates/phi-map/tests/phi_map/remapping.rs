//! After any motion the map equals a fresh one, and the paper's definition.

use glam::{DQuat, DVec3};
use phi_map::{Axis, Block, Changes, Grid, Node, Options, PhiMap, Stencil, Touch};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::oracle::Oracle;
use crate::seeded;
use crate::shapes::{Form, Shape};

const BODIES: usize = 5;

#[derive(Clone, Debug)]
struct Setting {
    grid: Grid,
    stencil: Stencil,
    layers: u32,
    fluid_layers: bool,
    margin: u32,
    /// Where along each axis the grid is cut into blocks, as a part of its length.
    cuts: [Option<f64>; 3],
}

/// For each body that moves a translation and a rotation vector, and how many bodies there are.
type Step = (Vec<Option<(DVec3, DVec3)>>, usize);

impl Setting {
    fn map(&self, block: Block) -> PhiMap {
        let options = Options::new().stencil(self.stencil).layers(self.layers);
        let options = options.fluid_layers(self.fluid_layers).block(block).margin(self.margin);
        PhiMap::new(self.grid.clone(), options).unwrap()
    }

    fn oracle(&self, shapes: &[Shape]) -> Oracle {
        Oracle::new(&self.grid, shapes, self.stencil, self.layers)
    }

    fn blocks(&self) -> Vec<Block> {
        let mut blocks = vec![self.grid.block()];
        for (axis, cut) in self.cuts.into_iter().enumerate() {
            let at = (cut.unwrap_or(0.0) * f64::from(self.grid.block().end[axis])) as i32;
            let halve = |block: Block| {
                let (mut low, mut high) = (block, block);
                (low.end[axis], high.start[axis]) = (at, at);
                [low, high]
            };
            blocks = blocks.into_iter().flat_map(halve).filter(|block| !block.is_empty()).collect();
        }
        blocks
    }

    /// The nodes within `margin` of `block`, x fastest.
    fn near(&self, block: Block, margin: u32) -> Vec<Node> {
        let within = |along: usize, index: i32| {
            (block.start[along] - margin as i32..block.end[along] + margin as i32).any(|other| {
                let mut node = [0; 3];
                node[along] = other;
                self.grid.wrap(node).is_some_and(|node| node[along] == index)
            })
        };
        let whole = self.grid.block();
        let masks = [0, 1, 2].map(|a| (0..whole.end[a]).map(|i| within(a, i)).collect::<Vec<_>>());
        whole.nodes().filter(|node| (0..3).all(|a| masks[a][node[a] as usize])).collect()
    }

    fn stored_margin(&self) -> u32 {
        self.margin.max(self.layers).max(2)
    }

    fn check_map(&self, map: &PhiMap, oracle: &Oracle) {
        let (block, margin) = (map.block(), self.stored_margin());
        let stored: Vec<_> = self.grid.block().nodes().filter(|&node| map.stores(node)).collect();
        assert_eq!(stored, self.near(block, margin));
        for node in stored {
            assert_eq!(map.domain(node), oracle.domain(node), "domain of {node:?}");
        }
        for node in self.near(block, margin - self.layers) {
            let layered = self.fluid_layers || !map.is_fluid(node);
            let expected = if layered { oracle.layer(node) } else { 0 };
            assert_eq!(map.layer(node), expected, "layer of {node:?}");
        }
        for body in 0..BODIES {
            assert_eq!(map.interface(body), oracle.interface(body, block));
        }
        assert_eq!(map.touching(), oracle.touching(block));
    }

    fn check_changes(&self, block: Block, changes: &Changes, old: &Oracle, new: &Oracle) {
        let (mut covered, mut uncovered) = (Vec::new(), Vec::new());
        for node in self.near(block, self.stored_margin()) {
            match (old.domain(node), new.domain(node)) {
                (0, 1..) => covered.push(node),
                (left @ 1.., 0) => uncovered.push((node, left as usize - 1)),
                _ => {}
            }
        }
        assert_eq!(changes.covered, covered);
        assert!(changes.uncovered.iter().map(|at| (at.node, at.body)).eq(uncovered));
        let differs = |&body: &usize| old.interface(body, block) != new.interface(body, block);
        assert_eq!(changes.interfaces, (0..BODIES).filter(differs).collect::<Vec<_>>());
    }

    fn check_motion(&self, mut shapes: Vec<Shape>, steps: Vec<Step>) {
        let mut maps: Vec<_> = self.blocks().into_iter().map(|block| self.map(block)).collect();
        let mut old = self.oracle(&[]);
        for (motions, count) in steps {
            for (shape, motion) in shapes.iter_mut().zip(&motions) {
                if let Some((shift, turn)) = *motion {
                    shape.center += shift;
                    shape.rotation = DQuat::from_scaled_axis(turn) * shape.rotation;
                }
            }
            let moved: Vec<_> = motions[..count].iter().map(Option::is_some).collect();
            let (shapes, new) = (&shapes[..count], self.oracle(&shapes[..count]));
            for map in &mut maps {
                let changes = map.update(shapes, &moved).unwrap();
                self.check_map(map, &new);
                self.check_changes(map.block(), &changes, &old, &new);
            }
            let mut fresh = self.map(self.grid.block());
            fresh.update(shapes, &moved).unwrap();
            self.check_map(&fresh, &new);
            assert_eq!(Touch::merge(maps.iter().flat_map(PhiMap::touching)), fresh.touching());
            old = new;
        }
    }
}

/// From −1 to 1, now and then with fewer cells than the stencil is long.
fn axis(cells: usize) -> impl Strategy<Value = Axis> {
    let spacing = 2.0 / cells as f64;
    let axis = prop_oneof![
        1 => (1..5usize).prop_map(|cells| Axis::uniform(-1.0, 1.0, cells)),
        4 => (cells / 2..cells).prop_map(|cells| Axis::uniform(-1.0, 1.0, cells)),
        3 => (-1.0..-0.1, 0.1..1.0, 1.0..1.4).prop_map(move |(low, high, growth)| {
            Axis::stretched(-1.0, 1.0, (low, high), spacing, growth)
        }),
    ];
    (axis.prop_map(Result::unwrap), any::<bool>())
        .prop_map(|(axis, periodic)| if periodic { axis.periodic() } else { axis })
}

fn setting(dimensions: usize, cells: usize) -> impl Strategy<Value = Setting> {
    let stencil = prop_oneof![Just(Stencil::Lines), Just(Stencil::Diagonals)];
    let cuts = prop::array::uniform3(prop::option::weighted(0.4, 0.0..1.0));
    (vec(axis(cells), dimensions), stencil, 1..=4u32, any::<bool>(), 0..=9u32, cuts).prop_map(
        |(axes, stencil, layers, fluid_layers, margin, cuts)| Setting {
            grid: Grid::new(axes).unwrap(),
            stencil,
            layers,
            fluid_layers,
            margin,
            cuts,
        },
    )
}

fn vector(dimensions: usize, size: f64) -> impl Strategy<Value = DVec3> {
    prop::array::uniform3(-size..size).prop_map(move |mut vector| {
        vector[dimensions..].fill(0.0);
        vector.into()
    })
}

fn shape(dimensions: usize) -> impl Strategy<Value = Shape> {
    let form = prop_oneof![
        Just(Form::Ball),
        Just(Form::Crescent),
        Just(Form::Brick(DVec3::new(1.0, 0.7, 0.5))),
        // Thinner than a spacing: it gains and loses nodes far from any that it had.
        Just(Form::Brick(DVec3::new(0.02, 1.5, 1.0))),
    ];
    (form, vector(dimensions, 1.1), prop_oneof![9 => 0.02..0.7, 1 => 0.7..1.3])
        .prop_map(|(form, center, radius)| Shape::new(form, center.into(), radius))
}

fn steps(dimensions: usize) -> impl Strategy<Value = Vec<Step>> {
    let shift = prop_oneof![7 => vector(dimensions, 0.06), 1 => vector(dimensions, 2.0)];
    let turn = vector(3, 0.4).prop_map(move |turn| match dimensions {
        1 => DVec3::ZERO,
        2 => turn * DVec3::Z,
        _ => turn,
    });
    let count = prop_oneof![7 => Just(BODIES), 1 => 0..BODIES];
    vec((vec(prop::option::weighted(0.6, (shift, turn)), BODIES), count), 6)
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn in_1d(setting in setting(1, 80), shapes in vec(shape(1), BODIES), steps in steps(1)) {
        setting.check_motion(shapes, steps);
    }

    #[test]
    fn in_2d(setting in setting(2, 44), shapes in vec(shape(2), BODIES), steps in steps(2)) {
        setting.check_motion(shapes, steps);
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn in_3d(setting in setting(3, 22), shapes in vec(shape(3), BODIES), steps in steps(3)) {
        setting.check_motion(shapes, steps);
    }
}

#[test]
fn bodies_large_enough_to_share_out_map_alike_on_any_number_of_threads() {
    let axis = Axis::uniform(-1.0, 1.0, 40).unwrap();
    let grid = Grid::new([axis.clone().periodic(), axis.clone(), axis]).unwrap();
    let (stencil, cuts) = (Stencil::Diagonals, [None; 3]);
    let setting = Setting { grid, stencil, layers: 3, fluid_layers: true, margin: 0, cuts };
    let shapes =
        [Shape::new(Form::Crescent, [0.4, 0.0, 0.1], 0.9), Shape::new(Form::Ball, [0.0; 3], 0.7)];
    let step = (vec![Some((DVec3::splat(0.04), DVec3::splat(0.1))), None], 2);
    for threads in [1, 3] {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| setting.check_motion(shapes.to_vec(), vec![step.clone(); 2]));
    }
}
