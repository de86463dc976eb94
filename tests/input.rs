//! `check`, `init` and `completions`, and every case that the project shows.

use std::fs;
use std::path::PathBuf;

use crate::support::{Folder, repository};

const EXAMPLES: [&str; 5] = ["shock-tube", "cylinder", "wedge", "blast", "capsule"];

const DISC: &str = r#"Case(
    format: 1,
    grid: (x: Uniform(from: 0, to: 4, cells: 400), y: Uniform(from: -1, to: 1, cells: 200)),
    initial: (density: 1.4, velocity: (2, 0), pressure: 1),
    bodies: [(name: "disc", shape: Circle(radius: 0.2), position: (1, 0))],
    end_time: 1,
)"#;

#[track_caller]
fn assert_holds(text: &str, words: &[&str]) {
    for word in words {
        assert!(text.contains(word), "no `{word}` in:\n{text}");
    }
}

#[test]
fn check_says_what_a_run_takes() {
    let outcome = Folder::with_case(DISC).phield(&["check", "case.ron"]).succeeds();
    let facts =
        ["400 × 200 = 80000", "5.5 MB", "0.006 at the start", "167 steps", "disc: 40.0 nodes"];
    assert_holds(&outcome.stdout, &facts);
    assert!(!outcome.stderr.contains("warning"));
}

#[test]
fn arguments_change_the_case() {
    let changes = ["--coarsen", "4", "--end-time", "0.5", "--set", "bodies.disc.shape.radius=0.1"];
    let outcome = Folder::with_case(DISC).phield(&[&["check", "case.ron"], &changes[..]].concat());
    assert_holds(&outcome.stdout, &["100 × 50", "to t = 0.5", "disc: 5.0 nodes"]);
    outcome.fails(0, &["warning", "only 5 nodes across", "case.ron:5:"]);
}

#[test]
fn bad_input_has_status_2() {
    let folder = Folder::with_case(&DISC.replace("radius", "raduis"));
    let shown = ["case.ron:5:43", "Circle(raduis: 0.2)", "^^^^^^", "did you mean `radius`?"];
    let outcome = folder.phield(&["check", "case.ron"]).fails(2, &shown);
    assert!(outcome.stdout.is_empty() && !outcome.stderr.contains('\x1b'));
    folder.phield(&["check", "missing.ron"]).fails(2, &["cannot read missing.ron"]);
    folder.phield(&["check", "."]).fails(2, &["cannot read"]);
    for [flag, value] in
        [["--coarsen", "0"], ["--coarsen", "-1"], ["--end-time", "nan"], ["--set", "a"]]
    {
        folder.phield(&["check", "case.ron", flag, value]).fails(2, &[flag, "expected"]);
    }
}

#[test]
fn check_looks_at_every_node() {
    let one_bad_node = "initial.pressure=hypot(x - 2.025, y - 0.025) - 0.001";
    let outcome = Folder::with_case(DISC).phield(&["check", "case.ron", "--set", one_bad_node]);
    outcome.fails(2, &["initial.pressure", "at (2.025, 0.025)"]);
}

#[test]
#[cfg(target_os = "linux")]
fn a_grid_beyond_the_memory_has_status_1() {
    let outcome = Folder::with_case(DISC).phield(&["check", "case.ron", "--coarsen", "1e-4"]);
    outcome.fails(1, &["case.ron:3:", "need 552 TB"]);
}

#[test]
fn init_lists_the_examples_and_each_is_free_of_warnings() {
    let folder = Folder::new();
    let listing = folder.phield(&["init"]).succeeds().stdout;
    let listed: Vec<_> =
        listing.lines().skip(1).filter_map(|l| l.split_whitespace().next()).collect();
    assert_eq!(listed, EXAMPLES);
    for name in EXAMPLES {
        folder.phield(&["init", name]).succeeds();
        let outcome = folder.phield(&["check", &format!("{name}.ron")]).succeeds();
        assert!(!outcome.stderr.contains("warning"), "{}", outcome.stderr);
    }
    folder.phield(&["init", "cilinder"]).fails(2, &["'cylinder'"]);
}

#[test]
fn init_never_overwrites() {
    let folder = Folder::new();
    folder.write("capsule.stl", "mine");
    folder.phield(&["init", "capsule"]).fails(2, &["capsule.stl exists"]);
    assert_eq!(folder.read("capsule.stl"), "mine");
    assert!(!folder.path("capsule.ron").exists());
}

#[test]
fn help_has_examples_and_completions_know_the_options() {
    let folder = Folder::new();
    for command in [&["--help"][..], &["check", "--help"], &["init", "--help"]] {
        assert_holds(&folder.phield(command).succeeds().stdout, &["Examples:\n  phield "]);
    }
    for shell in ["bash", "zsh", "fish", "powershell"] {
        assert_holds(
            &folder.phield(&["completions", shell]).succeeds().stdout,
            &["check", "coarsen"],
        );
    }
}

/// The files in one of the repository's folders that end in `extension`.
fn files(folder: &str, extension: &str) -> Vec<PathBuf> {
    let entries = fs::read_dir(repository().join(folder)).into_iter().flatten();
    let paths = entries.map(|entry| entry.unwrap().path());
    paths.filter(|path| path.extension().is_some_and(|found| found == extension)).collect()
}

/// A whole case as it is; or some of a case's fields, with the other required ones added.
fn completed(example: &str) -> String {
    if example.contains("Case(") {
        return example.into();
    }
    let name = |line: &str| line.trim().split(':').next().map(String::from);
    let is_given = |field: &str| example.lines().any(|line| name(line) == name(field));
    let required = DISC.lines().filter(|line| line.starts_with(' ') && !line.contains("bodies"));
    let added: String = required.filter(|field| !is_given(field)).collect();
    format!("Case({added}\n{example})")
}

#[test]
fn every_case_in_the_docs_is_valid() {
    let folder = Folder::new();
    folder.phield(&["init", "capsule"]).succeeds();
    let mut examples = 0;
    for page in [files("docs", "md"), files(".", "md")].concat() {
        let text = fs::read_to_string(&page).unwrap();
        for block in text.split("```ron").skip(1) {
            let example = block.split("```").next().unwrap();
            // The capsule stands in for the reader's own STL files.
            for path in example.split('"').filter(|text| text.ends_with(".stl")) {
                folder.write(path, fs::read(folder.path("capsule.stl")).unwrap());
            }
            folder.write("case.ron", completed(example));
            let outcome = folder.phield(&["check", "case.ron", "--coarsen", "4"]);
            assert_eq!(outcome.status, Some(0), "{}:\n{}", page.display(), outcome.stderr);
            examples += 1;
        }
    }
    assert!(examples >= 8);
}

#[test]
fn every_shipped_case_is_valid() {
    for path in files("cases", "ron") {
        Folder::new().phield(&["check", path.to_str().unwrap(), "--coarsen", "4"]).succeeds();
    }
}
