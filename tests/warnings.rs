//! Warnings about a run's results: they reach the user, last, and hide no other.

use std::fs;

use crate::restart::{run, unbroken};
use crate::results::summary;
use crate::support::Folder;

/// Resumes up to `steps`, and gives the warnings, which must be the same in all three places.
fn resume(folder: &Folder, steps: u64, settings: &[&str]) -> Vec<String> {
    let limit = format!("--max-steps={steps}");
    let told = run(folder, &[&["--resume", &limit], settings].concat()).succeeds().stderr;
    let told = told.lines().filter_map(|line| line.strip_prefix("warning: "));
    let warnings: Vec<_> = told.map(String::from).collect();
    assert_eq!(summary(&folder.path("out"))["warnings"], serde_json::json!(warnings));
    let page = folder.read("out/report.html").replace("&quot;", "\"").replace("&#39;", "'");
    warnings.iter().for_each(|warning| assert!(page.contains(warning), "no `{warning}`"));
    warnings
}

fn probes(count: usize, y: f64) -> String {
    let probes: String = (0..count).map(|n| format!("(name: \"p{n}\", at: (1.9, {y})),")).collect();
    format!("--set=output.probes=[{probes}]")
}

fn line(y: f64, points: usize) -> String {
    format!("--set=output.lines=[(name: \"axis\", from: (0, 0.5), to: (2, {y}), points: {points})]")
}

#[test]
fn a_moved_probe_is_told_by_every_later_restart() {
    let folder = unbroken(&["--max-steps=2", &probes(1, 0.2)]);
    let time = summary(&folder.path("out"))["time"].to_string();
    // Neither to add a probe nor to drop one mixes places, nor to sample a line more finely.
    assert_eq!(resume(&folder, 2, &[&probes(2, 0.2), &line(0.5, 20)]), [""; 0]);
    assert_eq!(resume(&folder, 3, &[&probes(0, 0.2)]), [""; 0]);
    let expected = format!(
        "a probe was moved on resuming, so probes.csv mixes places under one name: \"p0\" after t = {time}"
    );
    for (steps, y) in [(6, 0.3), (8, 0.3), (10, 0.2)] {
        assert_eq!(resume(&folder, steps, &[&probes(1, y)]), [&*expected]);
    }
    assert!(!run(&folder, &["--overwrite", "--max-steps=1"]).succeeds().stderr.contains("warning"));
}

#[test]
fn a_line_without_rows_may_move() {
    let folder = unbroken(&["--max-steps=2", "--set=output.frames=0"]);
    assert_eq!(resume(&folder, 4, &["--set=output.frames=0", &line(0.7, 9)]), [""; 0]);
}

#[test]
fn many_moved_probes_are_one_warning_among_the_others() {
    let folder = unbroken(&["--max-steps=2", &probes(300, 0.2)]);
    fs::remove_file(folder.path("out/flow/0000.vtr")).unwrap();
    let warnings = resume(&folder, 4, &[&probes(300, 0.3), &line(0.7, 9)]);
    let [frame, probes, line] = &warnings[..] else { panic!("{warnings:?}") };
    assert!(frame.contains("flow/0000.vtr"));
    assert!(probes.starts_with("300 probes were moved") && probes.ends_with("and 295 more"));
    assert!(line.starts_with("a line was moved") && line.contains("\"axis\""));
}

#[test]
fn the_report_groups_damaged_previews_and_cuts_no_warning() {
    let folder = unbroken(&["--max-steps=2"]);
    (2..72).for_each(|number| folder.write(&format!("out/preview/{number:04}.bin"), ""));
    let mut summary = summary(&folder.path("out"));
    summary["warnings"] = (0..60).map(|kind| format!("kind {kind}.")).collect();
    folder.write("out/summary.json", summary.to_string());
    let told = folder.phield(&["report", "out", "--animation", "a.gif"]).succeeds().stderr;
    assert!(told.lines().count() == 1 && told.contains("70 previews"), "{told}");
    let page = folder.read("out/report.html");
    assert_eq!(page.matches("not a whole preview").count(), 1);
    assert!(page.contains("70 previews") && page.contains("kind 59."));
}
