//! The one-step scheme, beside the paper's on the same grids.

use std::f64::consts::PI;

use fsi_driver::{DVec3, Simulation};

use crate::inviscid::vortex_errors;
use crate::reflection::{mean_to_the_end, pitot_ratio};
use crate::riemann::SOD;
use crate::support::*;

/// The error of `Godunov` over that of `Shocks`.
fn ratio(error: impl Fn(&str) -> f64) -> f64 {
    error("Godunov") / error("Shocks")
}

fn densities(simulation: &Simulation) -> Vec<f64> {
    gas(simulation).iter().map(|(_, gas)| gas.density).collect()
}

#[test]
fn it_has_less_error_on_sods_tube() {
    for cells in [200, 400, 800] {
        let ratio = ratio(|scheme| {
            let tube = run_under(scheme, &SOD.tube(1, cells, 0.4));
            mean_error(&tube, |at, gas| gas.density - SOD.at(at.x / 0.4)[0])
        });
        assert_below(&format!("Sod, {cells} cells"), ratio, 1.0);
    }
}

/// These have no exact solution. The reference is the other scheme's, on a far finer grid.
#[test]
fn it_has_less_error_on_shu_and_oshers_tube_and_on_the_blast_waves() {
    let shu_osher = r#"end_time: 1.8, initial: (density: "1 + 0.2*sin(5*x)", pressure: 1),
        patches: [(inside: HalfSpace(point: -4, normal: -1), state: (density: 3.857143, velocity: 2.629369, pressure: 10.33333))]"#;
    let blasts = r#"end_time: 0.038, boundaries: (x_min: SlipWall, x_max: SlipWall),
        initial: (density: 1, pressure: "if(x < 0.1, 1000, if(x > 0.9, 100, 0.01))")"#;
    for (name, [from, to], fields) in
        [("Shu–Osher", [-5.0, 5.0], shu_osher), ("blasts", [0.0, 1.0], blasts)]
    {
        let solved = |scheme: &str, cells| {
            densities(&run_under(scheme, &format!("{}, {fields}", grid(&[(from, to, cells)]))))
        };
        let reference = solved("Shocks", 4000);
        for cells in [200, 400, 800] {
            let ratio = ratio(|scheme| {
                let means = reference
                    .chunks(4000 / cells)
                    .map(|fine| fine.iter().sum::<f64>() / fine.len() as f64);
                solved(scheme, cells)
                    .iter()
                    .zip(means)
                    .map(|(value, mean)| (value - mean).abs())
                    .sum()
            });
            assert_below(&format!("{name}, {cells} cells"), ratio, 1.0);
        }
    }
}

#[test]
fn it_has_less_error_on_smooth_waves() {
    let entropy = r#"density: "1 + 0.2*sin(2*pi*x)", velocity: 1, pressure: 1"#;
    let sound = r#"density: "1 + 1e-9*sin(2*pi*x)", velocity: "1e-9*sin(2*pi*x)", pressure: "1/1.4 + 1e-9*sin(2*pi*x)""#;
    for (cells, (state, size)) in pairs([10, 20, 40, 80], [(entropy, 0.2), (sound, 1e-9)]) {
        let ratio = ratio(|scheme| {
            let (line, ends) = (grid(&[(0.0, 1.0, cells)]), edges("x", "Periodic"));
            let wave =
                run_under(scheme, &format!("{line}, {ends}, initial: ({state}), end_time: 1"));
            mean_error(&wave, |at, gas| gas.density - 1.0 - size * (2.0 * PI * at.x).sin())
        });
        assert_below(&format!("wave of size {size:e}, {cells} nodes long"), ratio, 1.0);
    }
}

/// On fine grids both schemes have the error of the splitting, and this one a little of its own.
#[test]
fn it_has_less_error_on_a_coarse_vortex_and_not_much_more_on_a_fine_one() {
    for (cells, limits) in [(32, [1.0; 2]), (64, [1.0; 2]), (128, [1.0, 1.1]), (256, [1.2, 1.1])] {
        let [ours, theirs] =
            SPLIT_SCHEMES.map(|scheme| vortex_errors(&grid(&[(-8.0, 8.0, cells); 2]), scheme));
        for (norm, name) in ["largest", "mean"].into_iter().enumerate() {
            assert_below(
                &format!("vortex, {cells} cells, {name}"),
                ours[norm] / theirs[norm],
                limits[norm],
            );
        }
    }
}

#[test]
fn a_plane_shock_stays_plane_along_either_axis() {
    for (mach, axis) in [(3.0f64, 0), (6.0, 0), (6.0, 1), (20.0, 1)] {
        let (mut axes, [along, across]) = ([(0.0, 12.0, 12); 2], [["x", "y"], ["y", "x"]][axis]);
        axes[axis] = (0.0, 800.0, 800);
        let unit = |length: f64| vector((length * DVec3::AXES[axis]).truncate().to_array());
        let duct = run(&format!(
            r#"{}, initial: (density: "1.4 + 1e-4*sin(7*{along} + 3*{across}^2)", pressure: 1), end_time: {},
            patches: [Shock(mach: {mach}, point: {}, normal: {})],
            boundaries: ({along}_min: Inflow, {across}_min: SlipWall, {across}_max: SlipWall)"#,
            grid(&axes),
            720.0 / mach,
            unit(10.0),
            unit(1.0),
        ));
        let exact = 1.4 * 6.0 * mach * mach / (mach * mach + 5.0);
        let behind = |at: DVec3| f64::from((680.0..720.0).contains(&at[axis]));
        let stripes = max_error(&duct, |at, gas| behind(at) * (gas.density / exact - 1.0));
        assert_below(&format!("stripes at Mach {mach}"), stripes, 0.005);
    }
}

/// A carbuncle pushes the shock out ahead of the nose, and takes the pressure off it.
#[test]
fn a_bow_shock_at_mach_20_has_no_carbuncle() {
    for offset in [0.0, 0.3, 0.5] {
        let (spacing, height) = (1.0 / 80.0, offset / 80.0);
        let mut flow = start(&format!(
            r#"{}, initial: (density: "1.4 + 1e-4*sin(700*x + 3e4*y*y)", velocity: (20, 0), pressure: 1), end_time: 0.5,
            boundaries: (x_min: Inflow), bodies: [(name: "b", shape: Circle(radius: 0.5), position: ({height}, {height}))]"#,
            grid(&[(-0.9, 0.0, 72), (-1.0, 1.0, 160)])
        ));
        flow.advance_to(0.3).unwrap();
        let front = |y: f64| {
            let places = (0..400).map(|step| -0.89 + 0.001 * f64::from(step));
            places.into_iter().find(|&x| probe(&flow, x, height + y).pressure > 230.0).unwrap()
                - height
        };
        // Billig's correlation (J. Spacecraft Rockets 4, 1967) gives the shock's stand-off.
        let stand_off = 0.5 * 0.386 * (4.67f64 / 400.0).exp();
        assert_below("stand-off, in spacings off", (-0.5 - front(0.0) - stand_off) / spacing, 1.0);
        let bulge = worst([0.025, 0.05, 0.1].map(|y| front(y).midpoint(front(-y)) - front(0.0)));
        assert_below("bulge, in spacings", bulge / spacing, 1.0);
        let nose = mean_to_the_end(flow, |flow| probe(flow, height - 0.5, height).pressure);
        assert_near("pitot pressure", nose, pitot_ratio(20.0), 0.03);
    }
}

/// HLL would smear both.
#[test]
fn a_contact_and_a_shear_layer_at_rest_stay_sharp() {
    let layers = start(&format!(
        r#"{}, initial: (density: "if(x < 0, 1, 8)", velocity: (0, "if(x < 0.5, 0.5, -0.25)"), pressure: 1), end_time: 1"#,
        grid(&[(-1.0, 1.0, 40), (0.0, 1.0, 3)])
    ));
    let (before, after) = (gas(&layers), gas(&finish(layers)));
    let changes = before
        .iter()
        .zip(after)
        .map(|((_, a), (_, b))| a.velocity.distance(b.velocity) + (a.density - b.density).abs());
    assert_below("change", worst(changes), 1e-12);
}

#[test]
fn a_mirrored_flow_stays_exactly_so() {
    let blast = run(&format!(
        "{}, {}, initial: (density: 1, pressure: 0.1), end_time: 1,
        patches: [(inside: Ball(center: (0, 0), radius: 0.3), state: (density: 3, pressure: 20))]",
        grid(&[(-1.0, 1.0, 64); 2]),
        edges("xy", "SlipWall")
    ));
    for ([i, j, k], [density, x, y, z, energy]) in field(&blast) {
        assert_eq!(blast.conserved([63 - i, j, k]), Some([density, -x, y, z, energy]));
        assert_eq!(blast.conserved([i, 63 - j, k]), Some([density, x, -y, z, energy]));
    }
}

/// Round-off that ran ahead of the waves would leave less gas to skip.
#[test]
fn gas_that_no_wave_has_reached_keeps_its_bits() {
    let pulse = start(&format!(
        "{}, initial: (density: 1.4, velocity: (0.3, 0), pressure: 1), end_time: 60,
        patches: [(inside: Ball(center: (0, 0), radius: 4), state: (density: 2, velocity: (0.3, 0), pressure: 1.5))]",
        grid(&[(-110.0, 110.0, 220); 2]),
    ));
    let (quiet, pulse) = (pulse.conserved([0; 3]), finish(pulse));
    let changed = field(&pulse).into_iter().filter(|&(_, values)| Some(values) != quiet);
    let radii = changed.map(|(node, _)| pulse.grid().position(node).distance(18.0 * DVec3::X));
    assert_below("reach, over that of sound", worst(radii) / 64.0, 1.35);
}

/// Gas that tears away from a wall leaves a vacuum, whose temperature is the scheme's own.
#[test]
fn a_vacuum_does_not_ruin_the_time_step() {
    let steps = |(speed, cells): (f64, usize)| {
        ratio(|scheme| {
            let tube = format!(
                "{}, {}, initial: (density: 1, pressure: 1e-5), end_time: 0.6, patches: [
                (inside: Box(min: 0, max: 0.1), state: (density: 1, pressure: 1)),
                (inside: Box(min: 0.8, max: 1), state: (density: 1, velocity: -{speed}, pressure: 0.01))]",
                grid(&[(0.0, 1.0, cells)]),
                edges("x", "SlipWall")
            );
            run_under(scheme, &tube).steps() as f64
        })
    };
    assert_below("steps", worst(pairs([2.0, 3.0, 4.0, 6.0], [150, 400]).map(steps)), 2.0);
}
