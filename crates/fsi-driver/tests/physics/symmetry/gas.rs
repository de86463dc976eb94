//! The gas alone.

use std::f64::consts::PI;

use super::*;

fn walled(axes: usize) -> String {
    edges(&"xy"[..axes], "SlipWall")
}

#[test]
fn gas_at_rest_keeps_its_bits_and_has_the_mass_of_the_whole_solid() {
    let volumes = [4.0 * PI, 32.0 / 3.0 * PI, 8.0 * PI];
    for (((symmetry, axes, _), volume), precision) in
        pairs(SYMMETRIES.into_iter().zip(volumes), ["F64", "F32"])
    {
        let rest = start(&format!(
            "{}, numerics: (precision: {precision}), gas: (viscosity: Constant(0.01)), initial: (density: 1.5, pressure: 0.3), end_time: 1",
            sector(symmetry, axes, 2.0, 37)
        ));
        assert_near("mass", rest.totals().mass, 1.5 * volume, 1e-13);
        assert!(field(&rest) == field(&finish(rest)));
    }
}

#[test]
fn a_blast_in_a_vessel_keeps_its_mass_and_energy() {
    for ((symmetry, axes, _), gas) in pairs(SYMMETRIES, ["", "gas: (viscosity: Constant(0.01)),"]) {
        let axis = "Stretched(from: 0, to: 1, fine: (0, 0.4), spacing: 0.02, growth: 1.05)";
        let vessel = start(&format!(
            r#"symmetry: {symmetry}, grid: ({}), {}, {gas} initial: (density: 1, pressure: "if(x + {} < 0.3, 100, 1)"), end_time: 1"#,
            [format!("x: {axis}"), format!("x: {axis}, y: {axis}")][axes - 1],
            walled(axes),
            ["0", "y"][axes - 1],
        ));
        let (before, after) = (vessel.totals(), finish(vessel).totals());
        assert_below("mass made", after.mass / before.mass - 1.0, 1e-13);
        assert_below("energy made", after.energy / before.energy - 1.0, 1e-13);
    }
}

#[test]
fn the_mass_that_passes_the_edges_is_counted() {
    for (symmetry, axes, _) in SYMMETRIES {
        let wind = run(&format!(
            "symmetry: {symmetry}, {}, initial: (density: 1, velocity: {}, pressure: 1), end_time: 1",
            grid(&vec![(0.3, 1.0, 30); axes]),
            vector(vec![0.5; axes]),
        ));
        assert_below("mass not accounted for", wind.wall_mass(&wind.totals()), 1e-13);
    }
}

/// Linear acoustics: r·p is a plane wave, which comes back from the centre upside down.
#[test]
fn a_spherical_pulse_is_of_second_order() {
    let wave = |r: f64| r * (-40.0 * r * r).exp();
    for (symmetry, axes, _) in SYMMETRIES.into_iter().filter(|it| it.2 == 3) {
        let error = |cells: usize| {
            let bump = format!("1e-6*exp(-40*(x^2 + {}))", ["0", "y^2"][axes - 1]);
            let pulse = run(&format!(
                r#"{}, {}, initial: (density: "1.4 + {bump}", pressure: "1 + {bump}"), end_time: 0.4"#,
                sector(symmetry, axes, 1.0, cells),
                walled(axes),
            ));
            mean_error(&pulse, |at, gas| {
                let r = at.length();
                r * (gas.pressure - 1.0) / 1e-6 - 0.5 * (wave(r - 0.4) + wave(r + 0.4))
            })
        };
        assert_order("spherical pulse", [40, 80].map(error), 1.8);
    }
}

/// Cold gas that falls inwards at a speed of 1 (Noh, J. Comput. Phys. 72, 1987).
#[test]
fn an_implosion_reaches_the_density_of_noh() {
    for (symmetry, _, spread) in SYMMETRIES.into_iter().filter(|it| it.1 == 1) {
        let ahead =
            format!(r#"(density: "(1 + t/x)^{}", velocity: -1, pressure: 1e-6)"#, spread - 1);
        let noh = run(&format!(
            "{}, gas: (gamma: 1.6666666666666667), initial: (density: 1, velocity: -1, pressure: 1e-6), boundaries: (x_max: Inflow({ahead})), end_time: 0.6",
            sector(symmetry, 1, 0.5, 800),
        ));
        assert_near("density behind", probe(&noh, 0.15, 0.0).density, 4f64.powi(spread), 0.02);
        assert_near("ahead", probe(&noh, 0.3, 0.0).density, 3f64.powi(spread - 1), 0.002);
    }
}
