//! Flows that break a plain high-order scheme. Each runs under both split schemes, with no
//! other setting.

use fsi_driver::case::{BodyBuilder, Shape};
use fsi_driver::{Case, DVec3, Simulation};

use crate::reflection::pitot_ratio;
use crate::riemann::Riemann;
use crate::support::*;

/// Makes two tests of each function.
macro_rules! under_both_schemes {
    ($($flow:ident),* $(,)?) => {$(
        mod $flow {
            #[test]
            fn godunov() {
                super::$flow("Godunov");
            }

            #[test]
            fn shocks() {
                super::$flow("Shocks");
            }
        }
    )*};
}

under_both_schemes!(
    einfeldts_double_rarefaction,
    le_blancs_tube,
    interacting_blast_waves,
    sedovs_blast,
    a_mach_20_stream_on_a_cylinder,
    a_mach_20_stream_on_a_sharp_mesh,
    a_body_started_at_mach_10,
    a_blast_inside_a_ring_of_touching_particles,
);

fn einfeldts_double_rarefaction(scheme: &str) {
    for speed in [2.0, 3.7] {
        let exact = Riemann { gamma: 1.4, left: [1.0, -speed, 0.4], right: [1.0, speed, 0.4] };
        let tube = run_under(scheme, &exact.tube(1, 400, 0.15));
        assert_below(
            "Einfeldt",
            mean_error(&tube, |at, gas| gas.density - exact.at(at.x / 0.15)[0]),
            5e-3,
        );
    }
}

fn le_blancs_tube(scheme: &str) {
    let exact =
        Riemann { gamma: 5.0 / 3.0, left: [1.0, 0.0, 0.2 / 3.0], right: [1e-3, 0.0, 2e-10 / 3.0] };
    let shock_error = |cells| {
        let tube = run_under(scheme, &exact.tube(1, cells, 0.9));
        assert_below(
            "Le Blanc, density",
            mean_error(&tube, |at, gas| gas.density - exact.at(at.x / 0.9)[0]),
            2e-3,
        );
        assert_below("Le Blanc, mass", tube.wall_mass(&tube.totals()), 1e-13);
        let shock = gas(&tube).iter().rfind(|(_, gas)| gas.density > 2e-3).unwrap().0.x;
        shock / (0.9 * exact.middle().0 * 4.0 / 3.0) - 1.0
    };
    let errors = [800, 1600].map(shock_error);
    assert_order("Le Blanc, shock position", errors, 0.5);
    assert_below("Le Blanc, shock position", errors[1], 0.05);
}

/// Woodward and Colella (1984) show the density's peak, of about 6.5, at x = 0.78.
fn interacting_blast_waves(scheme: &str) {
    let simulation = start_under(
        scheme,
        &format!(
            "{}, {}, initial: (density: 1, pressure: 0.01), end_time: 0.038, patches: [
            (inside: HalfSpace(point: (0.1,), normal: (-1,)), state: (density: 1, pressure: 1000)),
            (inside: HalfSpace(point: (0.9,), normal: (1,)), state: (density: 1, pressure: 100))]",
            grid(&[(0.0, 1.0, 1600)]),
            edges("x", "SlipWall")
        ),
    );
    let (before, blasts) = (simulation.totals(), finish(simulation));
    assert_below("energy drift", blasts.totals().energy / before.energy - 1.0, 1e-13);
    let (at, peak) =
        gas(&blasts).into_iter().max_by(|a, b| a.1.density.total_cmp(&b.1.density)).unwrap();
    assert_near("place of the peak", at.x, 0.78, 0.01);
    assert_near("peak density", peak.density, 6.5, 0.05);
}

/// With an energy of 0.979264 per unit depth the exact shock is at radius 1 at time 1, for γ = 1.4
/// (Kamm and Timmes, 2007). This is one quarter of it.
fn sedovs_blast(scheme: &str) {
    let (cells, width) = (96, 1.2 / 96.0);
    let simulation = start_under(scheme, &format!(
        "{}, {}, initial: (density: 1, pressure: 1e-12), end_time: 1,
        patches: [(inside: Box(min: (0, 0), max: ({width}, {width})), state: (density: 1, pressure: {}))]",
        grid(&[(0.0, 1.2, cells); 2]),
        edges("xy", "SlipWall"),
        0.4 * 0.25 * 0.979264 / (width * width),
    ));
    let (before, blast) = (simulation.totals(), finish(simulation));
    assert_below("energy drift", blast.totals().energy / before.energy - 1.0, 1e-13);
    let shocked = gas(&blast).into_iter().filter(|(_, gas)| gas.density > 2.0);
    assert_near("Sedov radius", shocked.map(|(at, _)| at.length()).fold(0.0, f64::max), 1.0, 0.025);
}

fn a_mach_20_stream_on_a_cylinder(scheme: &str) {
    for place in PLACES {
        let center = place.origin(0.025);
        let flow = run_under(
            scheme,
            &format!(
                r#"{}, initial: (density: 1.4, velocity: {}, pressure: 1), end_time: 0.5,
                boundaries: (x_min: Inflow, y_min: Inflow), bodies: [(name: "cylinder", shape: Circle(radius: 0.5), position: {})]"#,
                grid(&[(-1.25, 1.25, 100), (-1.5, 1.5, 120)]),
                planar(place.turned(20.0, 0.0)),
                planar(center),
            ),
        );
        let nose = center + place.turned(-0.5, 0.0);
        let pressure = probe(&flow, nose.x, nose.y).pressure;
        assert_near("Mach 20 stagnation pressure", pressure, pitot_ratio(20.0), 0.05);
    }
}

fn a_mach_20_stream_on_a_sharp_mesh(scheme: &str) {
    for tip in [[-0.6, 0.01, 0.02], [-0.59, 0.0, 0.0], [-0.58, -0.06, 0.044]] {
        spike_in_a_mach_20_stream(scheme, tip);
    }
}

fn spike_in_a_mach_20_stream(scheme: &str, tip: [f64; 3]) {
    let base = [[0.4, 0.3, 0.0], [0.4, -0.15, 0.26], [0.4, -0.15, -0.26]];
    let facets = [[tip, base[1], base[0]], [tip, base[2], base[1]], [tip, base[0], base[2]], base];
    let spike = Shape::mesh(pip_mesh::Mesh::from_triangles(facets).unwrap());
    let stream = Case::builder().axis(-0.7, 0.7, 48).axis(-0.4, 0.4, 28).axis(-0.4, 0.4, 28);
    let case = stream
        .initial(1.4, [20.0, 0.0, 0.0], 1.0)
        .body(BodyBuilder::new("spike", spike))
        .end_time(0.15);
    let flow = finish(
        Simulation::new(
            &case
                .set("boundaries.x_min", "Inflow")
                .set("numerics", format!("(scheme: {scheme}, walls: GhostCell)"))
                .build()
                .unwrap(),
        )
        .unwrap(),
    );
    // The shock layer is thinner than a spacing here, so only bounds can be asked for.
    let peak = max_error(&flow, |_, gas| gas.pressure);
    assert!((2.0..pitot_ratio(20.0)).contains(&peak), "peak pressure {peak}");
    assert!(flow.loads()[0].force.x > 0.0 && flow.statistics().limited_faces > 0);
}

fn a_body_started_at_mach_10(scheme: &str) {
    for place in PLACES {
        let (start, travel) = (place.origin(0.025), place.turned(5.0, 0.0).round());
        let flow = run_under(
            scheme,
            &format!(
                r#"{}, initial: (density: 1.4, pressure: 1), end_time: 0.5,
                bodies: [(name: "shot", shape: Circle(radius: 0.5), position: {}, motion: Prescribed(velocity: {}))]"#,
                grid(&[travel.x, travel.y].map(|to| (-1.5, to + 1.5, 120 + 40 * to as usize))),
                planar(start),
                planar(place.turned(10.0, 0.0)),
            ),
        );
        let nose = start + place.turned(5.5, 0.0);
        let pressure = probe(&flow, nose.x, nose.y).pressure;
        assert_near("Mach 10 stagnation pressure", pressure, pitot_ratio(10.0), 0.1);
    }
}

fn a_blast_inside_a_ring_of_touching_particles(scheme: &str) {
    PLACES.into_iter().for_each(|place| blast_inside_a_ring(scheme, place));
}

fn blast_inside_a_ring(scheme: &str, place: Place) {
    let (count, ring) = (16, 0.3);
    let particle = |index: i32| {
        let (sin, cos) = (std::f64::consts::TAU * f64::from(index) / f64::from(count)).sin_cos();
        let radius = ring * (std::f64::consts::PI / f64::from(count)).sin();
        format!(
            r#"(name: "p{index}", shape: Circle(radius: {radius}), position: {}, motion: Free, density: 500),"#,
            planar(place.turned(ring * cos, ring * sin)),
        )
    };
    let simulation = start_under(scheme, &format!(
        "{}, initial: (density: 1, pressure: 1), end_time: 0.02, bodies: [{}],
        patches: [(inside: Ball(center: (0, 0), radius: 0.15), state: (density: 10, pressure: 1e5))]",
        grid(&[place.origin(0.01).x, place.origin(0.01).y].map(|by| (by - 1.0, by + 1.0, 200))),
        (0..count).map(particle).collect::<String>()
    ));
    let (energy, blast) = (simulation.totals().energy, finish(simulation));
    let speeds: Vec<_> =
        blast.bodies().iter().map(|body| body.velocity().dot(body.center().normalize())).collect();
    println!("outward speeds {speeds:.2?}");
    assert!(speeds.iter().all(|&speed| speed > 0.0 && (speed / speeds[0] - 1.0).abs() < 0.2));
    assert!(blast.bodies().iter().map(|body| body.kinetic_energy()).sum::<f64>() < energy);
    assert_below(
        "net velocity",
        blast.bodies().iter().map(|body| body.velocity()).sum::<DVec3>().length(),
        0.2 * speeds[0],
    );
}
