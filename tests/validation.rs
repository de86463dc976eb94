//! The parts of `cargo xtask validate` that take seconds, and the files in `cases/`.

use std::fs;

use xtask::Phield;
use xtask::validate::{Experiment, Findings, Lab, Tier, write_sphere_stl};

use crate::support::{Folder, repository};

fn conduct(experiment: Experiment, folder: &Folder) -> Findings {
    let phield = Phield::at(env!("CARGO_BIN_EXE_phield")).unwrap();
    let mut lab = Lab::new(phield, Tier::Coarse, &folder.path("runs")).unwrap();
    experiment.conduct(&mut lab).unwrap()
}

/// Conducts `experiment` in `folder`, and returns its tables.
#[track_caller]
fn assert_passes(experiment: Experiment, folder: &Folder) -> String {
    let findings = conduct(experiment, folder);
    assert!(findings.misses().is_empty(), "\n{findings}");
    findings.to_string()
}

#[test]
fn the_papers_collisions_move_five_discs_as_the_printed_rule_does() {
    assert_passes(Experiment::Multibody, &Folder::new());
}

#[test]
fn resolved_contact_returns_five_discs_exactly_and_the_run_is_kept() {
    let folder = Folder::new();
    let tables = assert_passes(Experiment::MultibodyResolved, &folder);
    let summary = || folder.read("runs/multibody-resolved/summary.json");
    let first = summary();
    assert_eq!(assert_passes(Experiment::MultibodyResolved, &folder), tables);
    assert_eq!(summary(), first, "a second run would have other timings");
}

#[test]
fn the_wedge_has_its_shock_angle_and_scatters_the_bed_symmetrically() {
    assert_passes(Experiment::Wedge, &Folder::new());
}

#[test]
fn every_shipped_case_takes_its_first_steps() {
    write_sphere_stl().unwrap();
    let folder = Folder::new();
    let files = fs::read_dir(repository().join("cases")).unwrap().map(|file| file.unwrap().path());
    let cases: Vec<_> = files.filter(|path| path.extension() == Some("ron".as_ref())).collect();
    assert!(!cases.is_empty());
    for case in &cases {
        let briefly = ["--coarsen=4", "--max-steps=2", "--set=output.frames=0"];
        folder.phield(&[&["run", case.to_str().unwrap()], &briefly[..]].concat()).succeeds();
    }
}
