//! Loads against exact solutions.

use std::f64::consts::PI;

use fsi_driver::Load;

use super::*;

/// A slow push gives a disc the impulse (m + mₐ)·v, where v counts from the box's mean flow.
#[test]
fn a_light_disc_has_its_added_mass() {
    let (radius, cells, ramp) = (15.0, 90, 220.0);
    let (displaced, filled) =
        (1.4 * PI * radius * radius, PI * radius * radius / (cells * cells) as f64);
    for (scheme, (place, ratio)) in pairs(CUT_SCHEMES, PLACES.into_iter().zip([0.1, 0.001, 0.01])) {
        let mut disc = start_cut_under(
            scheme,
            &format!(
                r#"{}, {}, initial: (density: 1.4, pressure: 1), end_time: {ramp},
            bodies: [(name: "disc", shape: Circle(radius: {radius}), {}, motion: Free, density: {})]"#,
                cube(2, cells),
                edges("xy", "Periodic"),
                placed(2, place, DVec3::ZERO),
                1.4 * ratio,
            ),
        );
        while !disc.is_finished() {
            let force =
                1e-4 * displaced * (PI * disc.time() / ramp).sin().powi(2) * place.turned(1.0, 0.0);
            disc.set_external_load(0, Load { force, torque: DVec3::ZERO });
            disc.step().unwrap();
        }
        // Rayleigh's result for a square array, where the pressure is periodic.
        let added = (1.0 - filled) / (1.0 + filled);
        let exact = totals(&disc).1.length() / (displaced * (ratio + added));
        assert_near("speed of a light disc", disc.bodies()[0].velocity().length(), exact, 0.04);
    }
}

#[test]
fn a_diamond_with_sharp_tips_has_the_drag_of_shock_expansion_theory() {
    for (dimensions, place) in [2, 2, 3].into_iter().zip(PLACES) {
        let (length, stream) = (200.0, place.turned(2.5, 0.0));
        let corners = [(-0.5, 0.0), (0.0, -0.065826), (0.5, 0.0), (0.0, 0.065826)];
        let shape = match dimensions {
            2 => format!(
                "Polygon([{}])",
                corners.map(|(x, y)| vector([length * x, length * y])).join(",")
            ),
            _ => prism("diamond", &corners.map(|(x, y)| DVec3::new(length * x, length * y, 0.0))),
        };
        let DVec3 { x: width, y: height, .. } = length * place.turned(1.0, 0.0);
        // The edges are too far away for an echo to come back to it.
        let [x, y] = [width as usize + 10, height as usize + 120].map(centred);
        let axes = [x, y, (0.0, 1.0, 1)];
        let diamond = run_cut(&format!(
            r#"{}, initial: (density: 1.4, velocity: {}, pressure: 1), end_time: 210, boundaries: (x_min: Inflow, y_min: FarField, y_max: FarField, {}),
            bodies: [(name: "diamond", shape: {shape}, position: {}, rotation: (degrees: {}{}))]"#,
            grid(&axes[..dimensions]),
            leading(dimensions, stream),
            ["", "z_min: Periodic, z_max: Periodic"][dimensions - 2],
            leading(dimensions, place.origin(1.0)),
            place.degrees,
            ["", ", axis: (0, 0, 1)"][dimensions - 2],
        ));
        let force = diamond.loads()[0].force / length;
        assert_near("drag of a diamond", force.dot(place.turned(1.0, 0.0)), 0.1338, 0.02);
        // At a slant to the grid the two sides of a tip lose unequal parts of a cell.
        let most = if place.degrees == 0.0 { 0.01 } else { 0.04 };
        assert_below("its lift over that", force.dot(place.turned(0.0, 1.0)) / 0.1338, most);
    }
}

/// Poiseuille flow that gravity drives: the walls bear the weight of the gas.
#[test]
fn a_narrow_gap_bears_the_weight_of_its_gas() {
    let gaps = [8.3, 4.2, 3.0, 2.0, 2.0];
    for ((scheme, dimensions), (offset, gap)) in
        pairs(pairs(CUT_SCHEMES, [2, 3]), OFFSETS.into_iter().zip(gaps))
    {
        let (gravity, viscosity) = (1e-4, 0.3);
        let channel = finish(start_cut_under(
            scheme,
            &format!(
                r#"{}, {}, gas: (viscosity: Constant({viscosity})), gravity: {}, initial: (density: 1.4, pressure: 1), end_time: {},
            bodies: [(name: "slab", shape: Box(size: {}), position: {})]"#,
                grid(&[(0.0, 2.0, 2), (0.0, 12.0, 12), (0.0, 2.0, 2)][..dimensions]),
                edges(&"xyz"[..dimensions], "Periodic"),
                leading(dimensions, [gravity, 0.0, 0.0]),
                4.0 * gap * gap,
                leading(dimensions, [5.0, 12.0 - gap, 5.0]),
                leading(dimensions, [0.0, offset, 0.0]),
            ),
        ));
        let mass = 1.4 * gap * [2.0, 4.0][dimensions - 2];
        assert_near("load on a channel", channel.loads()[0].force.x, mass * gravity, 0.01);
        // The mean of the parabola, which the grid knows to second order.
        let exact = mass * 1.4 * gravity * gap * gap / (12.0 * viscosity);
        assert_near("flow through it", channel.totals().momentum.x, exact, 1.5 / (gap * gap));
    }
}

/// Sound is so much faster than this gas that any damping in step with it would pass for viscosity.
#[test]
fn a_lattice_of_discs_has_the_drag_of_stokes_flow() {
    // For discs that fill a fifth of the plane: Sangani and Acrivos, Int. J. Multiphase Flow 8, 1982.
    let (exact, cells, viscosity, gravity) = (51.53, 30, 0.105, 1e-8);
    let area = (cells * cells) as f64;
    for place in PLACES {
        let lattice = finish(start_cut_under(
            "LowMach",
            &format!(
                r#"{}, {}, gas: (viscosity: Constant({viscosity})), gravity: {}, initial: (density: 1.4, pressure: 1), end_time: 3000,
            bodies: [(name: "disc", shape: {}, {})]"#,
                cube(2, cells),
                edges("xy", "Periodic"),
                planar(place.turned(gravity, 0.0)),
                ball(2, (0.2 * area / PI).sqrt()),
                placed(2, place, DVec3::ZERO),
            ),
        ));
        let speed = lattice.totals().momentum.length() / (1.4 * area);
        assert_near("drag of a lattice", 1.4 * gravity * area / (viscosity * speed), exact, 0.015);
    }
}

/// Viscosity sets the step here, so the walls' friction is at its stiffest.
#[test]
fn a_belt_shears_the_gas_under_it_evenly() {
    for (scheme, offset) in pairs(CUT_SCHEMES, [0.0, 0.02, 0.45, 0.98]) {
        let gap = 8.0 + offset;
        let channel = finish(start_cut_under(
            scheme,
            &format!(
                r#"{}, boundaries: (x_min: Periodic, x_max: Periodic, y_min: NoSlipWall), gas: (viscosity: Constant(2)), initial: (density: 1.4, pressure: 1),
            end_time: 80, bodies: [(name: "belt", shape: Box(size: (3, 8)), position: (0, {}), motion: Prescribed(velocity: (0.01, 0)))]"#,
                grid(&[(0.0, 2.0, 2), (0.0, 12.0, 12)]),
                gap + 4.0,
            ),
        ));
        let error = max_error(&channel, |at, gas| gas.velocity.x / 0.01 - at.y / gap);
        assert_below("departure from an even shear", error, 1e-4);
        assert_near("friction", channel.loads()[0].force.x, -2.0 * 2.0 * 0.01 / gap, 1e-4);
    }
}

/// A Mach 1.5 shock runs along a roof, so its load grows evenly. The mean over a step would be 0.9
/// spacings behind.
#[test]
fn a_load_is_that_at_the_end_of_its_step() {
    let (rise, speed) = (7.0 / 6.0 * 1.25, 1.5);
    for offset in OFFSETS {
        let mut duct = start_cut(&format!(
            r#"{}, {}, initial: (density: 1.4, pressure: 1), patches: [Shock(mach: 1.5, point: (10, 0), normal: (1, 0))], end_time: 60,
            bodies: [(name: "floor", shape: Box(size: (200, 8)), position: (60, {offset}))]"#,
            grid(&[(0.0, 120.0, 120), (0.0, 12.0, 12)]),
            edges("y", "SlipWall"),
        ));
        let mut lag = 0.0;
        while duct.steps() < 40 {
            duct.step().unwrap();
            let covered = -duct.loads()[0].force.y / rise;
            lag += f64::from(duct.steps() > 20) * (10.0 + speed * duct.time() - covered) / 20.0;
        }
        assert_below("lag of a load, in spacings", lag, 0.2);
    }
}

#[test]
fn a_ramp_that_ends_at_an_open_edge_has_the_drag_of_its_oblique_shock() {
    let slope = 15f64.to_radians().tan();
    let exact = (crate::forces::oblique_shock(3.0, slope.atan()) - 1.0) * slope;
    for (scheme, tip) in pairs(CUT_SCHEMES, [0.0, 0.3, 0.6]) {
        let ramp = finish(start_cut_under(
            scheme,
            &format!(
                r#"{}, initial: (density: 1.4, velocity: (3, 0), pressure: 1), boundaries: (x_min: Inflow, y_min: SlipWall), end_time: 60,
            bodies: [(name: "ramp", shape: Polygon([(0, 0), (60, 0), (60, {})]), position: ({tip}, 0))]"#,
                grid(&[(-4.0, 60.0, 64), (0.0, 48.0, 48)]),
                60.0 * slope,
            ),
        ));
        assert_near("drag of a ramp", ramp.loads()[0].force.x, exact * (60.0 - tip), 0.01);
    }
}
