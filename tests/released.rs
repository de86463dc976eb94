//! Runs that the released version began, and that every later one must finish.

use std::fs;

use fsi_driver::Case;
use fsi_driver::run::{Existing, Options, Run};

use crate::results::{Frame, Table, assert_same_results, files, series, summary};
use crate::support::{Folder, repository};

/// Each fixture, and the scheme that it began with.
const FIXTURES: [(&str, &str); 4] = [
    ("shocks-f64", "Shocks"),
    ("shocks-f32-stl", "Shocks"),
    ("low-mach-f64", "LowMach"),
    ("low-mach-f32", "LowMach"),
];
const SAVED_STEPS: u64 = 6;
const RESUME: [&str; 5] = ["run", "case.ron", "--out=saved", "--threads=1", "--resume"];

/// The first steps were taken with the released numerics, which later versions may correct.
const TOLERANCE: f64 = 0.1;
/// The mesh is five nodes across, so the gas round it is all wall treatment.
const TOLERANCE_AT_THE_MESH: f64 = 0.5;

fn copy_of(fixture: &str) -> Folder {
    let (source, folder) = (repository().join("tests/fixtures/released-0.1"), Folder::new());
    files(&source.join(fixture)).iter().for_each(|(name, bytes)| folder.write(name, bytes));
    folder
}

/// The nodes of a checkpoint's gas file, read without the code that wrote it.
fn stored_gas(mut bytes: &[u8], dimensions: usize, single: bool) -> Vec<Option<[f64; 5]>> {
    let (mut nodes, mut values) = (Vec::new(), [0.0; 5]);
    // The tags stand for a solid node, the last values again, and new values.
    while let Some(&tag) = bytes.split_off_first() {
        for index in (0..=dimensions).chain([4]).filter(|_| tag == 2) {
            let number = bytes.split_off(..if single { 4 } else { 8 }).unwrap();
            values[index] = match number.try_into() {
                Ok(number) => f32::from_le_bytes(number).into(),
                Err(_) => f64::from_le_bytes(number.try_into().unwrap()),
            };
        }
        nodes.push((tag != 0).then_some(values));
    }
    nodes
}

#[test]
fn each_opens_whole_with_the_stored_state() {
    for (fixture, _) in FIXTURES {
        let folder = copy_of(fixture);
        let (out, case) = (folder.path("saved"), Case::load(folder.path("case.ron")).unwrap());
        let (before, row) = (files(&out), Table::read(&out.join("bodies.csv")));
        let options = Options::new(&out).existing(Existing::Resume);
        let run = Run::open(&case, &options).unwrap();
        assert_eq!(run.warnings(), [""; 0], "{fixture}");
        for name in ["flow.pvd", "bodies.pvd"] {
            assert!(fs::read(out.join(name)).unwrap() == before[name], "{fixture}: {name}");
        }

        let simulation = run.simulation();
        assert_eq!((simulation.steps(), simulation.time()), (SAVED_STEPS, row.last("time")));
        let (body, load) = (simulation.bodies()[0].state(), simulation.loads()[0]);
        let [qx, qy, qz, qw] = body.orientation.to_array();
        let rest = [body.velocity, body.angular_velocity, load.force, load.torque];
        let rest = rest.map(|vector| vector.to_array());
        let found = [&body.center.to_array()[..], &[qw, qx, qy, qz], rest.as_flattened()].concat();
        let stored: Vec<_> = row.header[2..].iter().map(|name| row.last(name)).collect();
        assert_eq!(found, stored, "{fixture}");

        let [nx, ny, nz] = simulation.block().end;
        let nodes =
            (0..nz).flat_map(|k| (0..ny).flat_map(move |j| (0..nx).map(move |i| [i, j, k])));
        let found: Vec<_> = nodes.map(|node| simulation.conserved(node)).collect();
        let (dimensions, single) = (case.grid().dimensions(), fixture.contains("f32"));
        let stored = stored_gas(&before["checkpoint/0001/gas-0"], dimensions, single);
        assert!(found == stored, "{fixture}: the gas differs");
    }
}

#[test]
fn each_goes_on_with_the_scheme_that_it_began_with() {
    for (fixture, scheme) in FIXTURES {
        let [plain, told] = [fixture; 2].map(copy_of);
        plain.phield(&RESUME).succeeds();
        let scheme = format!("--set=numerics.scheme={scheme}");
        told.phield(&[&RESUME[..], &[&scheme]].concat()).succeeds();
        assert_same_results(&plain.path("saved"), &told.path("saved"));
    }
}

/// The distance between two vectors, over that of the second from `origin`.
fn deviation(found: &[f64], expected: &[f64], origin: f64) -> f64 {
    assert_eq!(found.len(), expected.len());
    let error: f64 = found.iter().zip(expected).map(|(a, b)| (a - b).powi(2)).sum();
    (error / expected.iter().map(|value| (value - origin).powi(2)).sum::<f64>()).sqrt()
}

#[test]
fn each_ends_near_an_unbroken_run() {
    for (fixture, scheme) in FIXTURES {
        let folder = copy_of(fixture);
        let resumed = folder.phield(&RESUME).fails(0, &[&format!("step {SAVED_STEPS}\n"), "Done"]);
        assert!(!resumed.stderr.contains("warning"), "{fixture}: {}", resumed.stderr);
        let method = [&format!("--set=numerics.scheme={scheme}"), "--set=numerics.walls=GhostCell"];
        let unbroken = ["run", "case.ron", "--out=unbroken", "--threads=1"];
        folder.phield(&[&unbroken[..], &method].concat()).succeeds();

        let outs = ["saved", "unbroken"].map(|out| folder.path(out));
        let [steps, expected] = outs.each_ref().map(|out| summary(out)["steps"].as_u64().unwrap());
        assert!(steps > 2 * SAVED_STEPS && steps.abs_diff(expected) <= 1, "{fixture}: {steps}");
        let [frames, expected] = outs.each_ref().map(|out| series(&out.join("flow.pvd")));
        assert_eq!(frames, expected, "{fixture}");

        let allowed = if fixture.ends_with("stl") { TOLERANCE_AT_THE_MESH } else { TOLERANCE };
        let last = &frames.last().unwrap().1;
        for field in ["density", "pressure"] {
            let [found, expected]: [Vec<_>; 2] = outs.each_ref().map(|out| {
                Frame::read(&out.join(last)).nodes.values().map(|node| node[field][0]).collect()
            });
            let deviation = deviation(&found, &expected, 1.0);
            assert!(deviation < allowed, "{fixture}: {field} is off by {deviation}");
        }
        let tables = outs.each_ref().map(|out| Table::read(&out.join("bodies.csv")));
        // The velocities sum up the loads, which flicker from step to step on so coarse a grid.
        let [found, expected] = tables
            .each_ref()
            .map(|table| ["x", "y", "z", "u", "v", "w"].map(|name| table.last(name)));
        let deviation = deviation(&found, &expected, 0.0);
        assert!(deviation < allowed, "{fixture}: the body's motion is off by {deviation}");
    }
}

#[test]
fn an_emptied_frame_is_noticed() {
    let folder = copy_of("shocks-f64");
    folder.write("saved/flow/0000.vtr", "");
    folder.phield(&RESUME).fails(0, &["warning", "flow/0000.vtr"]);
    assert_eq!(series(&folder.path("saved/flow.pvd"))[0].1, "flow/0001.vtr");
}
