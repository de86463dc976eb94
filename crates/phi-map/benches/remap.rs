//! The time of one remap, with every body moving a fifth of a spacing.

use criterion::Criterion;
use glam::DVec3;
use phi_map::{Axis, Block, Grid, Options, PhiMap, Solid};

struct Ball {
    center: DVec3,
    radius: f64,
}

impl Solid for Ball {
    fn bounds(&self) -> [DVec3; 2] {
        [self.center - self.radius, self.center + self.radius]
    }

    fn signed_distance(&self, point: DVec3) -> f64 {
        point.distance(self.center) - self.radius
    }
}

/// Balls `across` spacings wide that drift through a periodic grid, `counts` along each axis.
fn drift(criterion: &mut Criterion, name: &str, counts: &[usize], across: usize) {
    let pitch = across + 4;
    let axis = |&count| Axis::uniform(0.0, (count * pitch) as f64, count * pitch).unwrap();
    let grid = Grid::new(counts.iter().map(axis).map(Axis::periodic)).unwrap();
    let present = grid.widths([0; 3]);
    let lattice = Block { start: [0; 3], end: grid.block().end.map(|n| (n / pitch as i32).max(1)) };
    let ball = |(index, place): (usize, [i32; 3])| Ball {
        // Out of step with each other, so that they do not all cross nodes at once.
        center: DVec3::from(place.map(f64::from)) * pitch as f64
            + (DVec3::new(0.755, 0.570, 0.431) * index as f64).fract() * present,
        radius: 0.5 * across as f64,
    };
    let mut balls: Vec<_> = lattice.nodes().enumerate().map(ball).collect();
    let step = 0.2 * (DVec3::new(0.83, 0.47, 0.29) * present).normalize();
    let moved = vec![true; balls.len()];
    let mut map = PhiMap::new(grid, Options::new()).unwrap();
    map.update(&balls, &moved).unwrap();
    criterion.bench_function(name, |bencher| {
        bencher.iter(|| {
            balls.iter_mut().for_each(|ball| ball.center += step);
            map.update(&balls, &moved).unwrap()
        });
    });
}

fn main() {
    let mut criterion = Criterion::default().sample_size(20).configure_from_args();
    drift(&mut criterion, "remap/65 discs, 50 across", &[13, 5], 50);
    drift(&mut criterion, "remap/1,000 discs, 10 across", &[40, 25], 10);
    drift(&mut criterion, "remap/10,000 discs, 10 across", &[100, 100], 10);
    drift(&mut criterion, "remap/1 sphere, 64 across", &[1, 1, 1], 64);
    criterion.final_summary();
}
