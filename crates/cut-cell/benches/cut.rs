//! The time to cut a grid by a bed of balls, for each fragment.

use criterion::{Criterion, Throughput};
use cut_cell::{CutCells, Obstacle, Shape};
use glam::{DQuat, DVec3};
use phi_map::{Axis, Block, Grid};

/// Balls `across` spacings wide, `count` along each axis, each at another offset from the grid.
fn bed(criterion: &mut Criterion, name: &str, dimensions: usize, count: usize, across: usize) {
    let pitch = across + 2;
    let axis = Axis::uniform(0.0, (count * pitch) as f64, count * pitch).unwrap();
    let grid = Grid::new(vec![axis; dimensions]).unwrap();
    let places = Block { start: [0; 3], end: grid.block().end.map(|n| (n / pitch as i32).max(1)) };
    let shape = Shape::ball(0.5 * across as f64).unwrap();
    let ball = |(index, place): (usize, [i32; 3])| {
        let offset = (index as f64 * DVec3::new(0.618, 0.414, 0.732)).fract();
        let center = (DVec3::from(place.map(f64::from)) + 0.5) * pitch as f64 + offset;
        Obstacle::new(shape.clone(), center * grid.widths([0; 3]), DQuat::IDENTITY)
    };
    let balls: Vec<_> = places.nodes().enumerate().map(ball).collect();
    let cut = || CutCells::new(&grid, grid.block(), &balls).unwrap();
    let mut group = criterion.benchmark_group(name);
    group.throughput(Throughput::Elements(cut().fragments().count() as u64)).sample_size(10);
    group.bench_function("cut", |bencher| bencher.iter(cut));
}

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    bed(&mut criterion, "64 discs, 50 across", 2, 8, 50);
    bed(&mut criterion, "512 spheres, 8 across", 3, 8, 8);
    criterion.final_summary();
}
