//! `Energy` patches.

use fsi_driver::{DVec3, Simulation};

use crate::support::*;

/// The mass and the energy that a patch `inside` a region adds to gas that moves along x.
fn added(walls: &str, dimensions: usize, fields: &str, inside: &str) -> [f64; 2] {
    let stream = vector([0.3, 0.0, 0.0].into_iter().take(dimensions));
    let totals = |patch: &str| {
        start_with(walls, &format!("{fields}, initial: (density: 1, velocity: {stream}, pressure: 1), end_time: 1, patches: [{patch}]")).totals()
    };
    let (plain, charged) =
        (totals(""), totals(&format!("Energy(inside: {inside}, energy: 700, mass: 3)")));
    assert_below("momentum added", charged.momentum.distance(plain.momentum), 1e-11);
    [charged.mass - plain.mass, charged.energy - plain.energy]
}

#[test]
fn a_charge_adds_exactly_its_energy_and_mass_wherever_it_lies() {
    let spaces = [(1, ""), (2, ""), (3, ""), (1, "symmetry: Spherical,"), (2, "symmetry: Axial,")];
    for ((dimensions, symmetry), offset) in pairs(spaces, [0.0, 0.013, 0.05]) {
        let point = |x: f64, y: f64| vector([x + offset, y, y].into_iter().take(dimensions));
        let axis = "Stretched(from: 0, to: 2, fine: (0, 1), spacing: 0.1, growth: 1.2)";
        let axes: String =
            ["x", "y", "z"][..dimensions].iter().map(|name| format!("{name}: {axis},")).collect();
        let body = format!(
            r#"bodies: [(name: "b", shape: Box(size: {}), position: {})]"#,
            point(0.5, 0.74),
            point(0.9, 0.0)
        );
        let regions = [
            format!("Ball(center: {}, radius: 0.33)", point(0.6, 0.3)),
            format!("Ball(center: {}, radius: 1e-7)", point(0.3, 0.5)),
            format!("Ball(center: {}, radius: 0.02)", point(-offset, 0.0)),
            format!("Box(min: {}, max: {})", point(1.1, -1.0), point(9.0, 0.42)),
            format!("HalfSpace(point: {}, normal: {})", point(0.8, 0.3), point(1.0, 0.4)),
        ];
        let walls =
            ["CutCell", "GhostCell"].into_iter().take(if symmetry.is_empty() { 2 } else { 1 });
        for (walls, region) in pairs(walls, regions.each_ref()) {
            let [mass, energy] =
                added(walls, dimensions, &format!("{symmetry} grid: ({axes}), {body}"), region);
            assert_below(region, (mass / 3.0 - 1.0).abs() + (energy / 700.0 - 1.0).abs(), 1e-12);
        }
    }
}

/// It is smaller than the cell that it shares with the foil.
#[test]
fn a_charge_beside_a_foil_stays_on_its_side() {
    for (offset, side) in pairs([0.3, 0.5, 0.7], [-1.0, 1.0]) {
        let duct = run_with(
            "CutCell",
            &format!(
                r#"{}, {}, initial: (density: 1, pressure: 1), end_time: 0.5, patches: [Energy(inside: Ball(center: ({}, 2.5), radius: 0.1), energy: 100)],
            bodies: [(name: "foil", shape: Polyline(points: [({offset}, -1), ({offset}, 6)]))]"#,
                grid(&[(-5.0, 5.0, 10), (0.0, 5.0, 5)]),
                edges("xy", "SlipWall"),
                offset + 0.15 * side,
            ),
        );
        assert!(probe(&duct, offset + side, 2.5).pressure > 1.5);
        assert_below("pressure beyond", probe(&duct, offset - side, 2.5).pressure - 1.0, 1e-10);
    }
}

#[test]
fn a_charge_inside_a_body_is_refused() {
    let buried = case(&format!(
        r#"{}, numerics: (walls: CutCell), initial: (density: 1, pressure: 1), end_time: 1, patches: [Energy(inside: Ball(center: (0, 0), radius: 2.9), energy: 1)],
        bodies: [(name: "b", shape: Circle(radius: 3))]"#,
        grid(&[(-5.0, 5.0, 10); 2])
    ));
    assert!(
        Simulation::new(&buried)
            .is_err_and(|error| error.to_string().contains("patches[0]: this region holds no gas"))
    );
}

/// Where the density along a `direction` from the origin last passes half way up its peak.
fn radius(blast: &Simulation, direction: DVec3) -> f64 {
    let radii: Vec<_> = (0..2300).map(|step| 0.0005 * f64::from(step)).collect();
    let states = blast.probe(&Vec::from_iter(radii.iter().map(|&radius| radius * direction)));
    let peak = states.iter().flatten().map(|gas| gas.density).fold(0.0, f64::max);
    radii[states
        .iter()
        .rposition(|gas| gas.is_some_and(|it| it.density > peak.midpoint(1.0)))
        .unwrap()]
}

/// The energies that give these radii at t = 1 are from LANL's ExactPack. The smeared shock is at half
/// its height two spacings further out, on any grid.
#[test]
fn a_point_blast_has_the_radius_of_sedov() {
    for (symmetry, energy, exact) in [("Spherical", 0.851072, 1.0), ("Axial", 0.311357, 0.75)] {
        let blast = run(&format!(
            "symmetry: {symmetry}, {}, initial: (density: 1, pressure: 1e-8), end_time: 1, patches: [Energy(inside: Ball(center: 0, radius: 0.02), energy: {energy})]",
            grid(&[(0.0, 1.05 * exact, 600)])
        ));
        assert_near("Sedov's radius", radius(&blast, DVec3::X), exact, 0.005);
    }
}
