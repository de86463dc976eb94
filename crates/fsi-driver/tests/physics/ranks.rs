//! The same bits on any number of threads or ranks, and after a restore. Threads stand in for ranks.

use std::sync::Arc;

use fsi_driver::{Case, DVec3, Ranks, Simulation};

use crate::channels::Channels;
use crate::support::*;

/// A gas node with its conserved values and its constituents.
type Exact = (fsi_driver::Node, [[f64; 5]; 2]);

fn exact_field(simulation: &Simulation) -> Vec<Exact> {
    let with_constituents =
        |(node, values)| (node, [values, simulation.constituents(node).unwrap()]);
    field(simulation).into_iter().map(with_constituents).collect()
}

/// Runs to the end, and gives all that every rank knows as text, with the whole field.
fn outcome(case: &Case, ranks: usize, threads: usize) -> (String, Vec<Exact>) {
    let on_rank = |channels: Channels| {
        let simulation =
            finish(Simulation::on_ranks(case, Ranks::new(Arc::new(channels))).unwrap());
        let [low, high] = simulation.grid().bounds();
        let line: Vec<_> = (0..=100).map(|i| low.lerp(high, f64::from(i) / 100.0)).collect();
        let places: Vec<_> = simulation
            .bodies()
            .iter()
            .map(|body| body.closest(DVec3::ZERO).point)
            .enumerate()
            .collect();
        let shared = (
            simulation.snapshot(),
            simulation.totals(),
            simulation.probe(&line),
            simulation.wall_stress(&places),
        );
        (format!("{shared:?}"), exact_field(&simulation))
    };
    let pool = || rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
    let mut parts: Vec<_> = std::thread::scope(|scope| {
        let spawn = |channels| scope.spawn(move || pool().install(|| on_rank(channels)));
        Channels::join(ranks)
            .into_iter()
            .map(spawn)
            .collect::<Vec<_>>()
            .into_iter()
            .map(|rank| rank.join().unwrap())
            .collect()
    });
    assert!(parts.iter().all(|part| part.0 == parts[0].0), "the ranks disagree");
    let mut field: Vec<_> = parts.iter_mut().flat_map(|part| part.1.drain(..)).collect();
    field.sort_by_key(|(node, _)| *node);
    (parts.swap_remove(0).0, field)
}

/// Between them these put every feature on a border between blocks.
fn cases() -> [Case; 17] {
    let colliding = |collisions: &str| {
        format!(
            r#"grid: (x: Stretched(from: -1, to: 1.2, fine: (-0.3, 0.3), spacing: 0.02, growth: 1.05), y: Uniform(from: -0.7, to: 0.7, cells: 67)),
            gas: (viscosity: Sutherland(coefficient: 0.05, temperature: 0.001)), gravity: (0.1, -0.3), collisions: {collisions},
            boundaries: (x_min: SubsonicInflow((density: 1, velocity: ("0.2 + 0.1*y", 0), pressure: 1)), y_min: Periodic, y_max: Periodic),
            initial: (density: 1, pressure: 1), end_time: 0.3, bodies: [
                (name: "a", shape: Circle(radius: 0.12), position: (-0.25, 0.03), motion: Free, density: 20, velocity: (1.5, 0), temperature: 0.004),
                (name: "b", shape: Box(size: (0.2, 0.3)), position: (0.25, 0), motion: Free, density: 30, velocity: (-1, 0), angular_velocity: 2),
                (name: "c", shape: Circle(radius: 0.1), position: (0, 0.55), motion: Free, density: 9, velocity: (0, 1)),
                (name: "d", shape: Circle(radius: 0.1), position: (0.1, -0.35))]"#
        )
    };
    let blast = format!(
        "{}, initial: (density: 1, pressure: 1e-6), boundaries: (y_min: SlipWall), numerics: (precision: F32), end_time: 0.03,
        patches: [(inside: Ball(center: (0.05, 0), radius: 0.05), state: (density: 1, pressure: 1e3))]",
        grid(&[(-1.0, 1.0, 181), (-0.2, 0.2, 36)])
    );
    let spinning = format!(
        r#"{}, {}, gas: (viscosity: Constant(0.003)), initial: (density: 1, velocity: (1, 0.2, 0), pressure: 1), end_time: 0.15,
        bodies: [(name: "b", shape: Box(size: (0.4, 0.3, 0.2)), motion: Free, density: 10, angular_velocity: (2, 3, 4))]"#,
        grid(&[(-0.5, 0.5, 42), (-0.4, 0.4, 27), (-0.4, 0.4, 25)]),
        edges("x", "Periodic")
    );
    let packed = format!(
        r#"{}, initial: (density: 1.4, pressure: 1), patches: [Shock(mach: 3, point: (-0.45, 0), normal: (1, 0))],
        boundaries: (x_min: Inflow, y_min: SlipWall), end_time: 0.35, bodies: [
            (name: "bed", shape: Circle(radius: 0.13), position: (-0.26, 0.13), repeat: (count: (2, 3), pitch: (0.26, 0.26))),
            (name: "leaver", shape: Box(size: (0.2, 0.3)), position: (0.45, 0.15), motion: Free, density: 9, velocity: (0.5, 0))]"#,
        grid(&[(-0.6, 0.6, 72), (0.0, 0.9, 54)])
    );
    let in_stages = |fields: &str| format!("{fields}, numerics: (scheme: Shocks)");
    let [plane_in_stages, solid_in_stages] =
        [&colliding("Resolved"), &spinning].map(|fields| in_stages(fields));
    let blast_in_stages = blast.replace("precision:", "scheme: Shocks, precision:");
    let unsplit = |fields: &str| format!("{fields}, numerics: (scheme: LowMach)");
    let [plane, solid] = [&colliding("Resolved"), &spinning].map(|fields| unsplit(fields));
    let cut = |fields: &str| format!("{fields}, numerics: (walls: CutCell)");
    let [solid_cut, packed_cut] = [&spinning, &packed].map(|fields| cut(fields));
    let plane_cut = cut(&colliding("Resolved")).replace("walls:", "scheme: LowMach, walls:");
    let revolved = format!(
        r#"symmetry: Axial, {}, gas: (viscosity: Constant(0.002)), initial: (density: 1, pressure: 1), numerics: (walls: CutCell), end_time: 0.2,
        boundaries: (x_min: Reservoir(pressure: "2 + t + y", temperature: 0.004), y_max: Outlet(pressure: "1 - t")),
        patches: [Energy(inside: Ball(center: (0.02, 0.3), radius: 0.1), energy: 0.5, mass: 0.01)], bodies: [
            (name: "ball", shape: Sphere(radius: 0.2), position: (-0.1, 0), motion: Free, density: 9, velocity: (2, 0)),
            (name: "ring", shape: Circle(radius: 0.1), position: (0.25, 0.25), motion: Free, density: 9)]"#,
        grid(&[(-0.6, 0.6, 60), (0.0, 0.6, 30)])
    );
    let spherical = format!(
        "symmetry: Spherical, {}, initial: (density: 1, pressure: 1), numerics: (precision: F32), end_time: 0.2,
        patches: [Energy(inside: Ball(center: 0, radius: 0.01), energy: 3)]",
        grid(&[(0.0, 1.0, 150)])
    );
    let layered = cut(&colliding("Resolved"))
        + r#", gases: [(name: "light", gamma: 1.67, gas_constant: 2000), (name: "heavy", gamma: 1.1, gas_constant: 60)],
        patches: [(inside: HalfSpace(point: (0, 0), normal: (1, 0.4)), state: (density: 0.6, pressure: 1, gas: "light")),
            (inside: Ball(center: (0, 0.6), radius: 0.3), state: (density: 3, pressure: 1.5, gas: {"heavy": 0.6, "light": 0.1}))]"#;
    let charged = blast
        .replace("density: 1, pressure: 1e3", r#"density: 9, pressure: 1e3, gas: "products""#)
        + r#", gases: [(name: "products", gamma: 1.25, gas_constant: 300)]"#;
    [
        layered,
        charged,
        revolved,
        spherical,
        plane_cut,
        solid_cut,
        packed_cut,
        colliding("Resolved"),
        colliding("Paper"),
        blast,
        spinning,
        packed,
        plane,
        solid,
        plane_in_stages,
        solid_in_stages,
        blast_in_stages,
    ]
    .map(|fields| case(&fields))
}

#[test]
fn threads_and_ranks_do_not_change_a_bit() {
    for (number, case) in cases().iter().enumerate() {
        let alone = outcome(case, 1, 1);
        for (ranks, threads) in [(1, 2), (2, 1), (3, 2), (4, 1), (8, 1)] {
            let shared = outcome(case, ranks, threads);
            assert_eq!(shared.0, alone.0, "case {number} on {ranks} ranks");
            assert!(shared.1 == alone.1, "the field of case {number} differs on {ranks} ranks");
        }
    }
}

#[test]
fn a_restored_simulation_goes_on_with_the_same_bits() {
    for case in cases() {
        let [mut unbroken, mut restored] = [0, 1].map(|_| Simulation::new(&case).unwrap());
        unbroken.advance_to(0.6 * case.end_time()).unwrap();
        restored.restore(unbroken.snapshot()).unwrap();
        for (node, [values, constituents]) in exact_field(&unbroken) {
            restored.set_conserved(node, values);
            restored.set_constituents(node, constituents);
        }
        let [unbroken, restored] = [unbroken, restored].map(finish);
        assert_eq!(restored.snapshot(), unbroken.snapshot());
        assert!(exact_field(&restored) == exact_field(&unbroken));
    }
}
