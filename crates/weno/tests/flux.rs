//! The reconstruction's order, and the vector flux against its oracle and its invariants.

use std::array::from_fn;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use weno::{EPSILON, FluxStream, LANES, Lanes, Real, euler_flux, reconstruct, reference_flux};

const GAMMA: f64 = 1.4;

#[test]
fn reconstruction_is_fifth_order() {
    let error = |h: f64| {
        let average = |x: f64| ((x + 0.5 * h).exp() - (x - 0.5 * h).exp()) / h;
        (reconstruct(from_fn(|i| average((i as f64 - 2.5) * h)), EPSILON) - 1.0).abs()
    };
    let order = (error(0.04) / error(0.02)).log2();
    assert!((order - 5.0).abs() < 0.1, "order {order}");
}

#[test]
fn reconstruction_does_not_reach_across_a_jump() {
    assert!(reconstruct([0.0, 0.0, 0.0, 1.0, 1.0], EPSILON).abs() < 1e-10);
    assert!((reconstruct([0.0, 0.0, 1.0, 1.0, 1.0], EPSILON) - 1.0).abs() < 1e-10);
}

#[test]
fn short_lines_have_no_face() {
    assert!(euler_flux::<f64, 3>(GAMMA, [&[1.0; 5]; 3])[0].is_empty());
}

/// Density, three velocities and pressure.
type Primitive = (f64, [f64; 3], f64);

fn lines() -> impl Strategy<Value = Vec<Primitive>> {
    prop::collection::vec((0.1..10.0, prop::array::uniform3(-3.0..3.0), 0.1..10.0), 6..300)
}

fn conserved<const N: usize>(line: &[Primitive]) -> Vec<[f64; N]> {
    let convert = |&(density, velocity, pressure): &Primitive| {
        let kinetic: f64 = velocity[..N - 2].iter().map(|v| 0.5 * density * v * v).sum();
        from_fn(|m| match m {
            0 => density,
            _ if m == N - 1 => pressure / (GAMMA - 1.0) + kinetic,
            _ => density * velocity[m - 1],
        })
    };
    line.iter().map(convert).collect()
}

fn vector_flux<T: Real, const N: usize>(nodes: &[[f64; N]]) -> Vec<[f64; N]> {
    let state: [Vec<T>; N] = from_fn(|m| nodes.iter().map(|node| T::from_f64(node[m])).collect());
    let flux = euler_flux::<T, N>(GAMMA, from_fn(|m| state[m].as_slice()));
    (0..flux[0].len()).map(|face| from_fn(|m| flux[m][face].into())).collect()
}

fn assert_close<const N: usize>(flux: [f64; N], exact: [f64; N], tolerance: f64) {
    let size = exact.iter().fold(100.0, |size: f64, value| size.max(value.abs()));
    assert!((0..N).all(|m| (flux[m] - exact[m]).abs() < tolerance * size), "{flux:?} {exact:?}");
}

fn assert_matches_reference<T: Real, const N: usize>(line: &[Primitive], tolerance: f64) {
    let nodes = conserved::<N>(line);
    let flux = vector_flux::<T, N>(&nodes);
    assert_eq!(flux.len(), nodes.len() - 5);
    for (stencil, flux) in nodes.windows(6).zip(flux) {
        assert_close(flux, reference_flux(GAMMA, from_fn(|i| stencil[i])), tolerance);
    }
}

/// The hybrid flux at the middle of each lane's six nodes.
fn hybrid_flux(node: impl Fn(usize, usize) -> [f64; 5]) -> [[f64; 5]; LANES] {
    flux_of(FluxStream::new(GAMMA, 0, Lanes::Across).hybrid(), node)
}

fn flux_of(
    mut stream: FluxStream<f64, 5>,
    node: impl Fn(usize, usize) -> [f64; 5],
) -> [[f64; 5]; LANES] {
    (0..6).for_each(|i| stream.push(&from_fn(|m| from_fn(|lane| node(i, lane)[m]))));
    let mut flux = [[0.0; LANES]; 5];
    stream.flux(&mut flux);
    from_fn(|lane| from_fn(|m| flux[m][lane]))
}

#[test]
fn the_hybrid_flux_is_weno_on_rough_data_and_its_limit_on_smooth_data() {
    // Small ripples get the optimal weights from WENO too. Lanes of both kinds share each vector.
    let size = |lane: usize| if lane.is_multiple_of(3) { 0.1 } else { 1e-5 };
    let node = |i: usize, lane: usize| {
        from_fn(|m| {
            [1.0, 0.5, -0.3, 0.2, 3.0][m] + size(lane) * ((i * i * (m + 1) + lane) as f64).sin()
        })
    };
    for (lane, flux) in hybrid_flux(node).into_iter().enumerate() {
        let exact = reference_flux(GAMMA, from_fn(|i| node(i, lane)));
        assert_close(flux, exact, if lane.is_multiple_of(3) { 1e-14 } else { 1e-9 });
    }
    let mirrored =
        hybrid_flux(|i, lane| from_fn(|m| node(5 - i, lane)[m] * if m == 1 { -1.0 } else { 1.0 }));
    assert_eq!(hybrid_flux(node), mirrored.map(|f| [-f[0], f[1], -f[2], -f[3], -f[4]]));
}

/// Density is carried at a speed of ½, so its flux is half its value at the face.
#[test]
fn the_mostly_linear_flux_keeps_wenos_weights_for_large_jumps_only() {
    let jump = |lane: usize| [0.15, 0.25][lane % 2];
    let node = |i: usize, lane: usize| {
        let density = if i < 3 { 1.0 } else { 1.0 + jump(lane) };
        [density, 0.5 * density, 0.0, 0.0, 2.5 + 0.125 * density]
    };
    let flux = flux_of(FluxStream::new(GAMMA, 0, Lanes::Across).mostly_linear(), node);
    assert!((flux[0][0] - 0.5 * (1.0 + 0.15 * 24.0 / 60.0)).abs() < 1e-14);
    assert_close(flux[1], reference_flux(GAMMA, from_fn(|i| node(i, 1))), 1e-14);
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn vector_flux_equals_the_reference(line in lines()) {
        assert_matches_reference::<f64, 3>(&line, 1e-12);
        assert_matches_reference::<f64, 4>(&line, 1e-12);
        assert_matches_reference::<f64, 5>(&line, 1e-12);
        assert_matches_reference::<f32, 5>(&line, 5e-4);
    }

    #[test]
    fn a_mirrored_line_gives_exactly_the_mirrored_flux(line in lines()) {
        let mirrored: Vec<_> = line.iter().rev().map(|&(d, [u, v, w], p)| (d, [-u, v, w], p)).collect();
        let back = vector_flux::<f64, 5>(&conserved(&mirrored));
        let back: Vec<_> = back.iter().rev().map(|f| [-f[0], f[1], -f[2], -f[3], -f[4]]).collect();
        prop_assert_eq!(vector_flux::<f64, 5>(&conserved(&line)), back);
    }

    #[test]
    fn a_change_of_units_changes_nothing(line in lines()) {
        let (mass, speed) = (1e-3, 340.0);
        let scaled: Vec<_> =
            line.iter().map(|&(d, v, p)| (d * mass, v.map(|v| v * speed), p * mass * speed * speed)).collect();
        let units = [1, 2, 3].map(|power| mass * f64::powi(speed, power));
        let scaled = vector_flux::<f64, 3>(&conserved(&scaled));
        for (flux, scaled) in vector_flux::<f64, 3>(&conserved(&line)).into_iter().zip(scaled) {
            assert_close(from_fn(|m| scaled[m] / units[m]), flux, 1e-12);
        }
    }

    #[test]
    fn the_limited_flux_keeps_both_neighbours_positive(
        line in prop::array::uniform6((-6.0..2.0f64, -30.0..30.0f64, -6.0..4.0f64)),
    ) {
        let line = line.map(|(d, u, p)| (10f64.powf(d), [u, 0.0, 0.0], 10f64.powf(p)));
        let speed = line[2..4].iter().map(|(d, v, p)| v[0].abs() + (GAMMA * p / d).sqrt()).fold(0.0, f64::max);
        let (nodes, ratio) = (conserved::<3>(&line), 0.49 / speed);
        let mut stream = FluxStream::<f64, 3>::new(GAMMA, 0, Lanes::Across);
        nodes.iter().for_each(|node| stream.push(&node.map(|value| [value; LANES])));
        let mut flux = [[0.0; LANES]; 3];
        stream.flux(&mut flux);
        let unlimited = flux;
        let changed = stream.keep_positive(&mut flux, &[ratio; LANES]);
        prop_assert!(changed == u16::MAX || flux == unlimited);
        for (node, sign) in [(nodes[2], -1.0), (nodes[3], 1.0)] {
            let [density, momentum, energy] = from_fn(|m| node[m] + 2.0 * sign * ratio * flux[m][0]);
            prop_assert!(density > 0.0 && energy > 0.5 * momentum * momentum / density);
        }
    }
}
