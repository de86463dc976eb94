//! Naming what changed since a checkpoint.

use std::fs;

use fsi_case::{Case, Identity, Loader};

use crate::fixture;

fn changed(case: &Case) -> Vec<String> {
    let original = Case::load(fixture("format-1.ron")).unwrap();
    let stored = serde_json::to_string(original.identity()).unwrap();
    let earlier: Identity = serde_json::from_str(&stored).unwrap();
    case.identity().changes_since(&earlier).into_iter().map(|change| change.name).collect()
}

fn with(path: &str, value: &str) -> Case {
    Loader::new().set(path, value).load(fixture("format-1.ron")).unwrap()
}

#[test]
fn each_change_is_named() {
    let rows = [
        ("grid.x", "growth", "1.11"),
        ("grid.y", "cells", "41"),
        ("gas.gamma", "", "1.2500000000000002"),
        ("gas.gas_constant", "", "3"),
        ("gas.prandtl", "", "1"),
        ("gas.viscosity", "temperature", "1"),
        ("gravity", "0", "1"),
        ("initial", "density", "1 + 0.2*y"),
        ("patches[0]", "mach", "2"),
        ("boundaries.x_max", "density", "1"),
        ("boundaries.y_max", "", "NoSlipWall"),
        ("collisions", "", "Resolved"),
        ("numerics.cfl", "", "0.5"),
        ("numerics.precision", "", "F64"),
        ("bodies.tetrahedron.shape", "scale", "0.2"),
        ("bodies.tetrahedron.position", "0", "-2"),
        ("bodies.tetrahedron.rotation", "degrees", "91"),
        ("bodies.tetrahedron.density", "", "1"),
        ("bodies.tetrahedron.velocity", "", "None"),
        ("bodies.tetrahedron.angular_velocity", "2", "1"),
        ("bodies.tetrahedron.fluid_force_from", "", "0"),
        ("bodies.tetrahedron.wall", "", "NoSlip"),
        ("bodies.tetrahedron.restitution", "", "1"),
        ("bodies.tetrahedron.friction", "", "1"),
        ("bodies.ring.temperature", "", "1"),
        ("bodies.ring.shape", "radius", "0.11"),
        ("bodies.lattice.motion", "velocity.0", "cos(t)"),
        ("bodies.cloud.repeat", "seed", "8"),
    ];
    for (entry, within, value) in rows {
        let path = format!("{entry}.{within}");
        assert_eq!(changed(&with(path.trim_end_matches('.'), value)), [entry]);
    }
    let coarse = Loader::new().coarsen(2.0).load(fixture("format-1.ron")).unwrap();
    let changes = coarse.identity().changes_since(with("title", "a").identity());
    assert_eq!(
        changes[1].to_string(),
        "grid.y was 40 cells from -2 to 2, and is now 20 cells from -2 to 2"
    );
}

#[test]
fn spelling_and_output_may_change() {
    let rows = [
        ("title", "Other"),
        ("end_time", "3"),
        ("output", "(frames: 1)"),
        ("initial", r#"(pressure: 8e-1, velocity: [0.50, -0.0, "0.01 * x"], density: "1+0.1*y")"#),
        ("bodies.ring.restitution", "1"),
        ("bodies.ring.motion", "None"),
    ];
    for (path, value) in rows {
        assert_eq!(changed(&with(path, value)), [""; 0], "{path}");
    }
}

#[test]
fn an_stl_counts_by_its_content() {
    let folder = tempfile::tempdir().unwrap();
    let (path, text) =
        (folder.path().join("moved.stl"), fs::read_to_string(fixture("tetrahedron.stl")).unwrap());
    let after = |text: &str| {
        fs::write(&path, text).unwrap();
        changed(&with("bodies.tetrahedron.shape.path", path.to_str().unwrap()))
    };
    assert_eq!(after(&text), [""; 0]);
    assert_eq!(
        after(&text.replace("vertex 0 0 2", "vertex 0 0 2.001")),
        ["bodies.tetrahedron.shape"]
    );
}

#[test]
fn seeds_differ_in_their_last_bit() {
    let [a, b] = [0, 1].map(|n| with("bodies.cloud.repeat.seed", &(u64::MAX - n).to_string()));
    assert_ne!(a.identity(), b.identity());
}
