//! Shocks reflect from walls, wherever those lie on the grid.

use fsi_driver::{DVec3, Simulation};

use crate::support::*;

const MACHS: [f64; 5] = [1.5, 3.0, 5.0, 10.0, 20.0];

/// These stand where a scheme does.
const WITH_CUT_CELLS: [&str; 2] = ["Godunov, walls: CutCell", "LowMach, walls: CutCell"];

/// The pressure behind a shock of `mach` in gas at a pressure of 1, once it has reflected; and the
/// speed at which it then leaves the wall, in units of the first speed of sound.
pub fn reflected(mach: f64) -> (f64, f64) {
    let behind = (7.0 * mach * mach - 1.0) / 6.0;
    (behind * (8.0 * behind - 1.0) / (behind + 6.0), (mach * mach + 2.0) / (3.0 * mach))
}

/// A plane shock meets a thick wall. Lengths are in spacings.
struct Impact {
    scheme: &'static str,
    mach: f64,
    /// Along which the shock runs; a unit vector with as many components as the grid has axes.
    normal: Vec<f64>,
    /// Of the wall from the origin, which is a corner of cells.
    offset: f64,
    /// The speed of the wall and of the gas at it, in that of the reflected shock.
    drift: f64,
}

impl Impact {
    /// The shares by which the pressure on a patch of the wall is off, in the mean and at worst, while
    /// the shock goes from half of `layer` away to all of it. The grid is wide enough that its edges
    /// have not been heard of by then.
    fn errors(&self, layer: f64) -> [f64; 2] {
        let Self { scheme, mach, ref normal, offset, drift } = *self;
        let ((exact, speed), dimensions) = (reflected(mach), normal.len());
        let end_time = 4.0 / mach + layer / speed;
        let (half, travel) = (3.2 * layer + 4.0, drift * speed * end_time);
        let along = |length: f64| vector(normal.iter().map(|part| part * length));
        let direction = DVec3::from_slice(&[&normal[..], &[0.0; 2]].concat());
        let turn = match direction.cross(DVec3::NEG_X).try_normalize() {
            Some(axis) => format!(
                "rotation: (degrees: {}, axis: {}),",
                direction.x.acos().to_degrees(),
                vector(axis.to_array())
            ),
            None => String::new(),
        };
        let size = vector([16.0, 4.0 * half, 4.0 * half].into_iter().take(dimensions));
        let mut impact = start(&format!(
            r#"{}, numerics: (scheme: {scheme}), end_time: {end_time}, initial: (density: 1.4, velocity: {}, pressure: 1),
            patches: [Shock(mach: {mach}, point: {}, normal: {})],
            bodies: [(name: "wall", shape: Box(size: {size}), position: {}, {turn} motion: Prescribed(velocity: {1}))]"#,
            grid(&vec![(-half.floor(), half.floor(), 2 * half as usize); dimensions]),
            along(drift * speed),
            along(offset - travel - 4.0),
            along(1.0),
            along(offset - travel + 8.0),
        ));
        let tangent = direction.cross(DVec3::Z).try_normalize().unwrap_or(DVec3::X);
        let steps = |axis: usize| if dimensions > axis { -4..=4 } else { 0..=0 };
        let patch: Vec<_> = pairs(steps(1), steps(2))
            .map(|(a, b)| f64::from(a) * tangent + f64::from(b) * direction.cross(tangent))
            .collect();
        impact.advance_to(end_time - 0.5 * layer / speed).unwrap();
        let mut ripple = 0.0;
        let mean = mean_to_the_end(impact, |impact| {
            let middle = impact.bodies()[0].center() - 8.0 * direction;
            let places: Vec<_> = patch.iter().map(|&point| (0, middle + point)).collect();
            let sum: f64 = impact.wall_stress(&places).iter().map(|stress| stress.pressure).sum();
            let pressure = match dimensions {
                1 => impact.loads()[0].force.x + 1.0,
                _ => sum / places.len() as f64,
            };
            ripple = worst([ripple, pressure / exact - 1.0]);
            pressure / exact - 1.0
        });
        [mean, ripple]
    }
}

/// Sound that the impact leaves between the wall and the shock makes the pressure ripple.
#[track_caller]
fn assert_reflected(what: &str, errors: impl Iterator<Item = [f64; 2]>) {
    let (means, ripples): (Vec<_>, Vec<_>) = errors.map(|[mean, ripple]| (mean, ripple)).unzip();
    assert_below(what, worst(means), 0.02);
    assert_below("at any step", worst(ripples), 0.04);
}

#[test]
fn a_shock_reflects_from_a_wall_anywhere_between_two_nodes() {
    for (scheme, drift) in pairs(SCHEMES.into_iter().chain(WITH_CUT_CELLS), [0.0, 0.7, -0.7]) {
        let errors =
            |(mach, offset)| Impact { scheme, mach, normal: vec![1.0], offset, drift }.errors(40.0);
        let what = format!("reflection under {scheme}, drifting at {drift}");
        assert_reflected(&what, pairs(MACHS, OFFSETS).map(errors));
    }
}

#[test]
fn a_shock_reflects_from_a_wall_at_any_angle() {
    for (scheme, drift) in pairs(SCHEMES, [0.0, 0.5]) {
        let places =
            [0.0f64, 3.0, 17.0, 30.0, 45.0, 90.0].into_iter().zip(OFFSETS.into_iter().rev());
        let errors = |(mach, (degrees, offset)): (f64, (f64, f64))| {
            let (sin, cos) = degrees.to_radians().sin_cos();
            Impact { scheme, mach, normal: vec![cos, sin], offset, drift }.errors(16.0)
        };
        let what = format!("reflection in 2D under {scheme}, drifting at {drift}");
        assert_reflected(&what, pairs([1.5, 5.0, 20.0], places).map(errors));
    }
}

#[test]
fn a_shock_reflects_from_a_wall_in_three_dimensions() {
    let normals =
        [[0.0, 0.0, 1.0], [0.48, 0.6, 0.64], [0.05, -1.0, 0.03], [1.0; 3], [0.0, 0.5, -0.87]];
    for (scheme, drift) in pairs(SCHEMES, [0.0, 0.5]) {
        // Held and moving walls take the Mach numbers and the offsets in different orders.
        let first = if drift > 0.0 { 3 } else { 0 };
        let errors = |(number, normal): (usize, [f64; 3])| {
            let (mach, offset) = (MACHS[(first + number) % 5], OFFSETS[(first + 3 * number) % 8]);
            let normal = DVec3::from(normal).normalize().to_array().into();
            Impact { scheme, mach, normal, offset, drift }.errors(8.0)
        };
        let what = format!("reflection in 3D under {scheme}, drifting at {drift}");
        assert_reflected(&what, normals.into_iter().enumerate().map(errors));
    }
}

/// Rayleigh's pitot formula, for γ = 1.4.
pub fn pitot_ratio(mach: f64) -> f64 {
    (1.2 * mach * mach).powf(3.5) * (6.0 / (7.0 * mach * mach - 1.0)).powf(2.5)
}

/// The mean of `value` over the rest of the run.
pub fn mean_to_the_end(
    mut simulation: Simulation,
    mut value: impl FnMut(&Simulation) -> f64,
) -> f64 {
    let (start, mut sum) = (simulation.time(), 0.0);
    while !simulation.is_finished() {
        let before = simulation.time();
        simulation.step().unwrap();
        sum += (simulation.time() - before) * value(&simulation);
    }
    sum / (simulation.time() - start)
}

#[test]
fn a_flat_face_has_its_bow_shock_wherever_it_lies() {
    for (scheme, mach) in pairs(SCHEMES.into_iter().chain(WITH_CUT_CELLS), [3.0, 20.0]) {
        let error = |offset: f64| {
            let face = 0.6 + offset / 60.0;
            let mut block = start(&format!(
                r#"{}, initial: (density: 1.4, velocity: ({mach}, 0), pressure: 1), numerics: (scheme: {scheme}), end_time: {},
                boundaries: (x_min: Inflow, y_min: SlipWall), bodies: [(name: "block", shape: Box(size: (0.5, 0.5)), position: ({}, 0))]"#,
                grid(&[(0.0, 1.0, 60), (0.0, 0.8, 48)]),
                12.0 / mach,
                face + 0.25,
            ));
            block.advance_to(3.0 / mach).unwrap();
            mean_to_the_end(block, |block| probe(block, face, 0.0).pressure) / pitot_ratio(mach)
                - 1.0
        };
        let what = format!("pitot pressure at Mach {mach} under {scheme}");
        assert_below(&what, worst([0.1, 0.4, 0.6].map(error)), 0.02);
    }
}

/// The share of its gas that a square room with thick walls has gained after a blast.
fn gain_of_a_room(scheme: &str, cells: usize, degrees: f64) -> f64 {
    let wall = |(name, size, turn): (&str, &str, f64)| {
        let (sin, cos) = (degrees + turn).to_radians().sin_cos();
        let (x, y) = (1.15 * cos + 0.003, 1.15 * sin);
        format!(
            r#"(name: "{name}", shape: Box(size: ({size})), position: ({x}, {y}), rotation: (degrees: {degrees})),"#
        )
    };
    let walls =
        [("a", "1, 4", 0.0), ("b", "1, 4", 180.0), ("c", "1.3, 1", 90.0), ("d", "1.3, 1", 270.0)];
    let room = start(&format!(
        "{}, initial: (density: 1.4, pressure: 1), numerics: (scheme: {scheme}), end_time: 0.4, bodies: [{}],
        patches: [(inside: Ball(center: (0.15, 0.1), radius: 0.2), state: (density: 1.4, pressure: 1000))]",
        grid(&[(-1.0, 1.0, cells); 2]),
        walls.map(wall).concat(),
    ));
    let mass = room.totals().mass;
    finish(room).totals().mass / mass - 1.0
}

#[test]
fn a_closed_room_keeps_its_gas() {
    for scheme in SCHEMES {
        let [coarse, fine] = [64, 128].map(|cells| {
            worst([0.0, 17.0, 30.0, 45.0].map(|turn| gain_of_a_room(scheme, cells, turn)))
        });
        assert_below(&format!("gas gained in a room under {scheme}"), fine, 0.03);
        assert_order("that with the spacing", [coarse, fine], 0.3);
    }
}

/// The layers are so thin that the walls take the gas for rough, and mirror it. A mirror that
/// forgot gravity would raise a wind of 0.02 to 0.07.
#[test]
fn a_layered_atmosphere_stays_at_rest_on_a_wall() {
    for (scheme, offset) in pairs(SCHEMES, OFFSETS) {
        let column = run_under(
            scheme,
            &format!(
                r#"{}, {}, gravity: -0.125, initial: (density: "exp(-x/8)", pressure: "exp(-x/8)"), end_time: 60,
            bodies: [(name: "floor", shape: Box(size: 10), position: {offset})]"#,
                grid(&[(0.0, 24.0, 24)]),
                edges("x", "SlipWall"),
            ),
        );
        let wind = max_error(&column, |_, gas| gas.velocity.x);
        assert!(wind < 5e-3, "a wind of {wind} under {scheme} at {offset}");
    }
}

/// The clump lies just behind a step of the wall, where a mirror would feed it with its own image.
#[test]
fn a_cold_clump_that_slides_along_a_wall_is_carried_off() {
    let places = [(12.2, 58.8, 10.7), (12.5, 58.6, 12.0), (20.2, 56.7, 19.0), (6.2, 59.6, 5.0)];
    for (scheme, pressure) in pairs(SCHEMES, [1e4, 1e3, 100.0, 10.0, 1.0, 0.01]) {
        for (x, y, climb) in places {
            let stream = run_under(
                scheme,
                &format!(
                    r#"{}, boundaries: (x_max: Inflow, y_min: Inflow), end_time: 1,
                    initial: (density: "0.1 + 100*exp(-x^2/8 - 4*y^2)", velocity: (-56, {climb}), pressure: {pressure}),
                    bodies: [(name: "wall", shape: Circle(radius: 60), position: ({x}, {y}))]"#,
                    grid(&[(-15.5, 8.5, 24), (-8.5, 7.5, 16)]),
                ),
            );
            // No shock could make the stream more than six times as dense.
            let densest = max_error(&stream, |_, gas| gas.density);
            assert!(densest < 0.6, "{densest} is left under {scheme}, at {pressure} and {x}");
        }
    }
}
