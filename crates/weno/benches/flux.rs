//! The flux alone, per face, beside the scalar reference.

use std::array::from_fn;
use std::hint::black_box;

use criterion::{Criterion, Throughput};
use weno::{Batch, FluxStream, LANES, Lanes, Real, reference_flux};

const BATCHES: usize = 64;

fn node<const N: usize>(index: usize, ripple: f64) -> [f64; N] {
    from_fn(|m| if m == N - 1 { 5.0 } else { 1.0 } + ripple * ((index + m) as f64).sin())
}

fn bench<T: Real, const N: usize>(criterion: &mut Criterion) {
    let mut group =
        criterion.benchmark_group(format!("flux/{}D/{}", N - 2, std::any::type_name::<T>()));
    group.throughput(Throughput::Elements((BATCHES * LANES) as u64));
    for (name, lanes, ripple) in [
        ("along", Lanes::Along, 0.3),
        ("across", Lanes::Across, 0.3),
        ("smooth", Lanes::Across, 1e-5),
    ] {
        let batch = |at: usize| {
            from_fn(|m| from_fn(|lane| T::from_f64(node::<N>(at * LANES + lane, ripple)[m])))
        };
        let batches: Vec<Batch<T, N>> = (0..BATCHES).map(batch).collect();
        let (mut stream, mut flux) = (FluxStream::new(1.4, 0, lanes).hybrid(), batches[0]);
        group.bench_function(name, |bencher| {
            bencher.iter(|| {
                for batch in &batches {
                    stream.push(batch);
                    stream.flux(black_box(&mut flux));
                }
            });
        });
    }
    let nodes: Vec<[f64; N]> = (0..BATCHES * LANES + 5).map(|index| node(index, 0.3)).collect();
    group.bench_function("scalar reference", |bencher| {
        bencher.iter(|| {
            nodes.array_windows().for_each(|&six| _ = black_box(reference_flux(1.4, six)))
        });
    });
}

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    bench::<f64, 4>(&mut criterion);
    bench::<f64, 5>(&mut criterion);
    bench::<f32, 4>(&mut criterion);
    bench::<f32, 5>(&mut criterion);
}
