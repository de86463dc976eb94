//! The Euler equations without bodies.

use std::f64::consts::PI;

use fsi_driver::{DVec3, GasState};

use crate::riemann::{Riemann, SOD};
use crate::support::*;

fn tube_error(riemann: &Riemann, dimensions: usize, cells: usize, time: f64, more: &str) -> f64 {
    let tube = run(&format!("{}, {more}", riemann.tube(dimensions, cells, time)));
    mean_error(&tube, |at, state| state.density - riemann.at(at[dimensions - 1] / time)[0])
}

#[test]
fn sod_converges_along_every_axis_and_in_both_precisions() {
    let errors = [200, 400].map(|cells| tube_error(&SOD, 1, cells, 0.4, ""));
    assert_below("Sod, 400 cells", errors[1], 2e-3);
    assert_order("Sod", errors, 0.8);
    for dimensions in [2, 3] {
        assert_near(
            "Sod along y or z",
            tube_error(&SOD, dimensions, 200, 0.4, ""),
            errors[0],
            1e-9,
        );
    }
    assert_near(
        "Sod in f32",
        tube_error(&SOD, 2, 200, 0.4, "numerics: (precision: F32)"),
        errors[0],
        1e-2,
    );
}

#[test]
fn lax_converges() {
    let lax = Riemann { gamma: 1.4, left: [0.445, 0.698, 3.528], right: [0.5, 0.0, 0.571] };
    let errors = [200, 400].map(|cells| tube_error(&lax, 1, cells, 0.26, ""));
    assert_below("Lax, 400 cells", errors[1], 7e-3);
    assert_order("Lax", errors, 0.7);
}

/// The largest and the mean error of Shu's isentropic vortex, of strength 5, after it has drifted by (1, 1).
pub fn vortex_errors(grid: &str, scheme: &str) -> [f64; 2] {
    let (bump, depth) = ("exp(0.5*(1 - x*x - y*y))", 0.4 * 25.0 / (8.0 * 1.4 * PI * PI));
    let vortex = run(&format!(
        r#"{grid}, {}, numerics: (scheme: {scheme}), end_time: 1,
        initial: (density: "(1 - {depth}*{bump}^2)^2.5", pressure: "(1 - {depth}*{bump}^2)^3.5",
                  velocity: ("1 - 2.5/pi*y*{bump}", "1 + 2.5/pi*x*{bump}"))"#,
        edges("xy", "Periodic")
    ));
    let exact = |at: DVec3| {
        (1.0 - depth * (1.0 - at.distance_squared(DVec3::new(1.0, 1.0, 0.0))).exp()).powf(2.5)
    };
    let error = |at, state: GasState| state.density - exact(at);
    [max_error(&vortex, error), mean_error(&vortex, error)]
}

#[test]
fn an_isentropic_vortex_converges() {
    let square = |cells| grid(&[(-8.0, 8.0, cells); 2]);
    for scheme in SPLIT_SCHEMES {
        let errors = [128, 256].map(|cells| vortex_errors(&square(cells), scheme)[0]);
        assert_order(&format!("vortex under {scheme}"), errors, 1.9);
    }
}

/// With short steps, the time's third order does not hide the flux's fifth.
#[test]
fn an_entropy_wave_converges_at_fifth_order() {
    let error = |cells, numerics| {
        let wave = run(&format!(
            r#"{}, {}, initial: (density: "1 + 0.2*sin(2*pi*x)", velocity: (1,), pressure: 1), numerics: (cfl: 0.1, {numerics}), end_time: 1"#,
            grid(&[(0.0, 1.0, cells)]),
            edges("x", "Periodic")
        ));
        mean_error(&wave, |at, gas| gas.density - 1.0 - 0.2 * (2.0 * PI * at.x).sin())
    };
    for numerics in ["flux: Weno", "flux: Hybrid", "scheme: Godunov"] {
        assert_order(numerics, [40, 80].map(|cells| error(cells, numerics)), 4.8);
    }
}

#[test]
fn an_isentropic_vortex_converges_on_stretched_axes() {
    let stretched = |scheme: &str, scale: f64| {
        let axis = format!(
            "Stretched(from: -9, to: 9, fine: (-1, 0.5), spacing: {}, growth: {})",
            0.1 * scale,
            1.0 + 0.04 * scale
        );
        vortex_errors(&format!("grid: (x: {axis}, y: {axis})"), scheme)[0]
    };
    for scheme in SPLIT_SCHEMES {
        let errors = [1.0, 0.5].map(|scale| stretched(scheme, scale));
        assert_order(&format!("vortex, stretched, under {scheme}"), errors, 1.8);
    }
}

fn blast_in_a_box(more: &str) -> String {
    format!(
        "{}, initial: (density: 1, pressure: 1), end_time: 0.4, {more},
        patches: [(inside: Ball(center: (0.3, 0.4, 0.2), radius: 0.2), state: (density: 3, pressure: 20))]",
        grid(&[(0.0, 1.0, 37), (0.0, 0.8, 21), (0.0, 0.6, 14)])
    )
}

#[test]
fn a_closed_box_keeps_its_mass_and_energy() {
    let viscous = "gas: (viscosity: Constant(0.01)),";
    for (gas, edge) in
        [("", "SlipWall"), ("", "Periodic"), (viscous, "NoSlipWall"), (viscous, "Periodic")]
    {
        let simulation = start(&blast_in_a_box(&format!("{gas} {}", edges("xyz", edge))));
        let (before, after) = (simulation.totals(), finish(simulation).totals());
        assert_below("mass drift", after.mass / before.mass - 1.0, 1e-14);
        assert_below("energy drift", after.energy / before.energy - 1.0, 1e-14);
    }
}

#[test]
fn mass_that_leaves_is_accounted_for() {
    let open = run(&blast_in_a_box(
        "boundaries: (y_min: Inflow((density: 1, velocity: (0, 2, 0), pressure: 1)))",
    ));
    assert!(open.statistics().inflow.abs() > 0.01);
    assert_below("mass unaccounted for", open.wall_mass(&open.totals()), 1e-14);
}

#[test]
fn gas_falls_freely_and_rests_in_a_closed_column() {
    let column = grid(&[(0.0, 0.1, 4), (0.0, 1.0, 50)]);
    let falling = run(&format!(
        "{column}, {}, gravity: (0, -2), initial: (density: 1, pressure: 1), end_time: 1",
        edges("xy", "Periodic")
    ));
    assert_below(
        "free fall",
        max_error(&falling, |_, gas| (gas.velocity.y + 2.0).hypot(gas.pressure - 1.0)),
        1e-12,
    );

    let simulation = start(&format!(
        r#"{column}, {}, gravity: (0, -1), initial: (density: "exp(-y)", pressure: "exp(-y)"), end_time: 5"#,
        edges("xy", "SlipWall")
    ));
    let (mass, resting) = (simulation.totals().mass, finish(simulation));
    assert_below(
        "wind in an atmosphere",
        max_error(&resting, |_, gas| gas.velocity.length()),
        1e-3,
    );
    assert_below("its mass drift", resting.totals().mass / mass - 1.0, 1e-14);
}

/// Any gravity at all makes every sweep update every node, but this much changes no value.
#[test]
fn passing_over_undisturbed_gas_changes_nothing() {
    let blast = |gravity: f64| {
        field(&run(&format!(
            r#"{}, gravity: ({gravity:e}, {gravity:e}), initial: (density: 1, velocity: (0.3, 0), pressure: 1), end_time: 0.2,
            boundaries: (x_min: Periodic, x_max: Periodic, y_min: SlipWall),
            patches: [(inside: Ball(center: (2.8, 0.3), radius: 0.1), state: (density: 3, pressure: 20))],
            bodies: [(name: "b", shape: Circle(radius: 0.15), position: (1, 1), motion: Prescribed(velocity: (1, 1)))]"#,
            grid(&[(0.0, 3.0, 290), (0.0, 2.0, 190)])
        )))
    };
    let (skipping, thorough) = (blast(0.0), blast(1e-200));
    assert_eq!(skipping.len(), thorough.len());
    for ((node, a), (_, b)) in skipping.iter().zip(&thorough) {
        assert!((0..5).all(|m| (a[m] - b[m]).abs() < 1e-150), "{node:?}: {a:?} {b:?}");
    }
}
