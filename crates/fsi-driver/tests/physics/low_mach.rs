//! Slow flow past no-slip bodies, and the scheme that it takes by default.

use std::f64::consts::PI;

use fsi_driver::{DVec3, Simulation};

use crate::riemann::{Riemann, SOD};
use crate::support::*;

/// A disc of diameter 1 in a periodic box of gas at rest, in which a speed of 1 is Mach 0.1.
fn lattice(reynolds: f64, nodes_across: usize, place: Place, body: &str, more: &str) -> Simulation {
    start(&format!(
        r#"{}, {}, gas: (viscosity: Constant({})), initial: (density: 1, pressure: "100/1.4"), end_time: 1e3,
        bodies: [(name: "b", shape: Circle(radius: 0.5), position: {}, {body})], {more}"#,
        grid(&[(-1.5, 1.5, 3 * nodes_across); 2]),
        edges("xy", "Periodic"),
        reynolds.recip(),
        planar(place.origin(1.0 / nodes_across as f64)),
    ))
}

/// Gravity drives gas past a fixed disc, so the force on it must be what the gas fails to gain.
/// This is the share by which it is not.
fn force_defect(reynolds: f64, nodes_across: usize, place: Place) -> f64 {
    let gravity = place.turned(0.5, 0.0);
    let pull = format!("gravity: {}", planar(gravity));
    let mut simulation = lattice(reynolds, nodes_across, place, "", &pull);
    simulation.advance_to(2.0).unwrap();
    let (before, mut impulse) = (simulation.totals(), DVec3::ZERO);
    while simulation.time() < 3.0 {
        let (time, force) = (simulation.time(), simulation.loads()[0].force);
        simulation.step().unwrap();
        impulse += (simulation.time() - time) * force.midpoint(simulation.loads()[0].force);
    }
    let given = before.momentum + (simulation.time() - 2.0) * before.mass * gravity;
    let lost = given - simulation.totals().momentum;
    impulse.distance(lost) / lost.length()
}

#[test]
fn the_force_on_a_wall_is_the_momentum_that_the_gas_loses() {
    let defects = PLACES.map(|place| force_defect(20.0, 30, place));
    assert_below("force against momentum at Re 20", worst(defects), 0.02);
    // The boundary layer is under three spacings thick on the coarser grid.
    assert_order("at Re 200", [30, 60].map(|nodes| force_defect(200.0, nodes, PLACES[1])), 1.8);
}

/// WENO's own weights favour the smooth ghost nodes, even downwind, and so feed sound at the wall.
#[test]
fn a_no_slip_wall_does_not_sing() {
    for (numerics, place) in ["cfl: 0.4", "", ""].into_iter().zip(PLACES) {
        let mut simulation = start(&format!(
            r#"{}, {}, gas: (viscosity: Constant(0.005)), numerics: ({numerics}), end_time: 1e3,
            initial: (density: 1, velocity: {}, pressure: "100/1.4"), bodies: [(name: "b", shape: Circle(radius: 0.5), position: {})]"#,
            grid(&[(-2.4, 2.4, 96); 2]),
            edges("xy", "FarField"),
            planar(place.turned(1.0, 0.0)),
            planar(place.origin(0.05)),
        ));
        simulation.advance_to(3.0).unwrap();
        let drag = |_| simulation.step().map(|()| simulation.loads()[0].force.length()).unwrap();
        let drags: Vec<_> = (0..80).map(drag).collect();
        let twists = drags[40..].array_windows().map(|[a, b, c, d]| (a - d + 3.0 * (c - b)) / b);
        assert_below("ripple in the drag", twists.map(f64::abs).fold(0.0, f64::max), 1e-4);
    }
}

#[test]
fn thrown_discs_down_to_a_tenth_of_the_gass_density_end_up_moving_with_it() {
    for (density, place) in [5.0, 1.0, 0.1].into_iter().zip(PLACES) {
        let velocity = planar(place.turned(0.96, 0.28));
        let body = format!("motion: Free, density: {density}, velocity: {velocity}");
        let mut simulation = lattice(10.0, 16, place, &body, "");
        simulation.advance_to(20.0).unwrap();
        let (gas, disc) = (simulation.totals(), simulation.bodies()[0].velocity());
        assert_below("slip at the end", disc.distance(gas.momentum / gas.mass), 5e-3);
        assert!(disc.x > 0.0 && disc.length() < 0.5, "{disc}");
    }
}

/// Without viscosity these vortices are steady, and only the scheme can change them.
#[test]
fn slow_vortices_keep_their_pressure() {
    let error = |scheme: &str| {
        let vortices = run(&format!(
            r#"{}, {}, numerics: (scheme: {scheme}), end_time: 1, initial: (density: 1,
            velocity: ("sin(x)*cos(y)", "-cos(x)*sin(y)"), pressure: "1786 + 0.25*(cos(2*x) + cos(2*y))")"#,
            grid(&[(0.0, 2.0 * PI, 32); 2]),
            edges("xy", "Periodic"),
        ));
        let exact = |at: DVec3| 1786.0 + 0.25 * ((2.0 * at.x).cos() + (2.0 * at.y).cos());
        max_error(&vortices, |at, gas| gas.pressure - exact(at))
    };
    assert_below("pressure error", error("LowMach"), 5e-3);
    assert_below("that over the error of split sweeps", error("LowMach") / error("Shocks"), 0.1);
}

#[test]
fn shocks_are_captured_and_near_vacuum_falls_back_on_the_limiter() {
    let einfeldt = Riemann { gamma: 1.4, left: [1.0, -3.7, 0.4], right: [1.0, 3.7, 0.4] };
    for (exact, needs_limiter) in [(SOD, false), (einfeldt, true)] {
        let [split, unsplit] = ["Shocks", "LowMach"].map(|scheme| {
            let tube = exact.tube(2, 400, 0.15);
            run(&format!("{tube}, numerics: (scheme: {scheme}, cfl: 0.9)"))
        });
        let error = |tube| mean_error(tube, |at, gas| gas.density - exact.at(at.y / 0.15)[0]);
        assert_below("error over that of split sweeps", error(&unsplit) / error(&split), 1.2);
        assert_eq!(unsplit.statistics().limited_faces > 0, needs_limiter);
        assert_below("mass unaccounted for", unsplit.wall_mass(&unsplit.totals()), 1e-13);
    }
}

/// A case that starts slow may not stay so.
#[test]
fn a_supersonic_body_has_much_the_same_drag_under_either_scheme() {
    for place in PLACES {
        let (position, velocity) = (planar(place.origin(1.0 / 60.0)), place.turned(3.0, 0.0));
        let (start, rise) = (planar(velocity), (24.0 * velocity.y).round());
        let [shocks, low_mach] = ["Shocks", "LowMach"].map(|scheme| {
        let thrown = run(&format!(
            r#"{}, gas: (viscosity: Constant(0.002)), numerics: (scheme: {scheme}), initial: (density: 1.4, pressure: 1), end_time: 0.4,
            bodies: [(name: "b", shape: Circle(radius: 0.3), position: {position}, motion: Free, density: 100, velocity: {start})]"#,
            grid(&[(-0.6, 1.8, 144), (-0.8, 0.8 + rise / 60.0, 96 + rise as usize)]),
        ));
        3.0 - thrown.bodies()[0].velocity().dot(velocity / 3.0)
    });
        assert_near("loss of speed", low_mach, shocks, 0.05);
    }
}

#[test]
fn noise_dies_down_in_three_dimensions_at_the_default_step() {
    let noisy = start(&format!(
        r#"{}, {}, numerics: (scheme: LowMach), end_time: 8, initial: (density: 1, pressure: "1 + 1e-3*sin(1e4*(x*x + 2*y*y + 3*z*z))")"#,
        grid(&[(0.0, 1.0, 16); 3]),
        edges("xyz", "SlipWall"),
    ));
    let (before, quiet) = (noisy.totals(), finish(noisy));
    assert_below("speed", max_error(&quiet, |_, gas| gas.velocity.length()), 5e-4);
    assert_below("energy drift", quiet.totals().energy / before.energy - 1.0, 1e-13);
    assert_eq!(quiet.statistics().retried_steps, 0);
}
