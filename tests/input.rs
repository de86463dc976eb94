//! `check`, `init` and `completions`, and every case that the project shows.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

use crate::support::{Folder, repository};

const EXAMPLES: [&str; 10] = [
    "shock-tube",
    "cylinder",
    "wedge",
    "blast",
    "capsule",
    "cone",
    "nozzle",
    "charge",
    "near-field",
    "helium",
];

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
        ["400 × 200 = 80000", "6.1 MB", "0.006 at the start", "167 steps", "disc: 40.0 nodes"];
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
fn check_and_run_look_at_every_node() {
    let one_bad_node = "initial.pressure=hypot(x - 2.025, y - 0.025) - 0.001";
    for command in ["check", "run"] {
        let outcome = Folder::with_case(DISC).phield(&[command, "case.ron", "--set", one_bad_node]);
        outcome.fails(2, &["case.ron:4:", "initial.pressure", "at (2.025, 0.025)"]);
    }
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
        if name == "near-field" {
            folder.phield(&["run", "charge.ron", "--coarsen", "4"]).succeeds();
        }
        let outcome = folder.phield(&["check", &format!("{name}.ron")]).succeeds();
        assert!(!outcome.stderr.contains("warning"), "{}", outcome.stderr);
    }
    folder.phield(&["init", "cilinder"]).fails(2, &["'cylinder'"]);
}

/// The number that follows `label` in `text`.
fn number_after(text: &str, label: &str) -> f64 {
    let rest = text.split_once(label).unwrap_or_else(|| panic!("no `{label}` in:\n{text}")).1;
    rest.split_whitespace().next().unwrap().trim_end_matches(',').parse().unwrap()
}

/// Runs an example to its end on a coarser grid, and gives the rows of one of its tables that are
/// about `name`, as lookups by column.
fn run_example(
    example: &str,
    coarsen: &str,
    table: &str,
    name: &str,
) -> Vec<impl Fn(&str) -> f64 + use<>> {
    let (folder, case) = (Folder::new(), format!("{example}.ron"));
    folder.phield(&["init", example]).succeeds();
    folder.phield(&["run", &case, "--coarsen", coarsen, "--threads", "1"]).succeeds();
    let text = folder.read(&format!("out/{example}/{table}"));
    let cells = |line: &str| line.split(',').map(String::from).collect::<Vec<_>>();
    let header = cells(text.lines().next().unwrap());
    let lookup = |row: Vec<String>| {
        let row: HashMap<_, _> = header.iter().cloned().zip(row).collect();
        move |column: &str| row[column].parse().unwrap()
    };
    text.lines().map(cells).filter(|row| row[1] == name).map(lookup).collect()
}

#[test]
fn the_shock_tube_reaches_the_state_that_it_states() {
    let last = run_example("shock-tube", "1", "probes.csv", "gauge").pop().unwrap();
    assert!((last("pressure") - 0.30313).abs() < 1e-3 && (last("u") - 0.92745).abs() < 2e-3);
}

#[test]
fn the_cone_bears_the_pressure_that_it_states() {
    let last = run_example("cone", "2", "probes.csv", "flank").pop().unwrap();
    assert!((last("pressure") / 1.5663 - 1.0).abs() < 0.01, "{}", last("pressure"));
}

#[test]
fn the_nozzle_chokes() {
    let last = run_example("nozzle", "2", "probes.csv", "throat").pop().unwrap();
    assert!((0.5..0.7).contains(&(last("pressure") / 8e5)), "{}", last("pressure"));
}

#[test]
fn the_cylinder_sheds() {
    let rows = run_example("cylinder", "3", "probes.csv", "wake");
    let late: Vec<_> = rows.iter().filter(|row| row("time") > 36.0).map(|row| row("v")).collect();
    assert!(late.iter().any(|&v| v > 0.2) && late.iter().any(|&v| v < -0.2));
}

#[test]
fn the_wedge_is_slowed_by_the_bed() {
    let last = run_example("wedge", "4", "bodies.csv", "wedge").pop().unwrap();
    assert!((-40.0..0.0).contains(&last("u")), "{}", last("u"));
}

#[test]
fn the_blast_throws_the_outer_ring() {
    let last = run_example("blast", "2", "bodies.csv", "outer.0").pop().unwrap();
    assert!(last("x") > 0.2 && last("u") > 0.0, "{}", last("x"));
}

#[test]
fn the_capsule_flies_and_turns() {
    let rows = run_example("capsule", "3", "bodies.csv", "capsule");
    let change = |column| rows[rows.len() - 1](column) - rows[0](column);
    assert!(change("x") > 0.05 && change("qz").abs() > 0.01, "{} {}", change("x"), change("qz"));
}

#[test]
fn check_foretells_the_first_step_of_a_run() {
    let limits = [
        "numerics.cfl=0.5",
        "gas.viscosity=Constant(3)",
        "bodies.disc.motion=Prescribed(velocity: (0, 9))",
    ];
    for limit in limits {
        let folder = Folder::with_case(DISC);
        let case = ["case.ron", "--coarsen", "4", "--set", limit, "--set", "output.frames=0"];
        let foretold = folder.phield(&[&["check"], &case[..]].concat()).succeeds().stdout;
        folder.phield(&[&["run", "--max-steps", "1"], &case[..]].concat()).succeeds();
        let taken = number_after(&folder.read("out/case/summary.json"), "\"time\":");
        // A run shortens its steps a little, so that they end on time.
        let ratio = taken / number_after(&foretold, "time step");
        assert!((0.97..1.001).contains(&ratio), "{limit}: {ratio}");
    }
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

/// Asserts that `case`, which stands in `file`, passes `phield check`. The capsule stands in for
/// STL files that the reader supplies or a tool generates. Tables are those of the shipped cases.
fn assert_valid(case: &str, file: &Path) {
    let folder = Folder::with_case(case);
    folder.phield(&["init", "capsule"]).succeeds();
    for path in case.split('"').filter(|text| text.ends_with(".stl")) {
        let mesh = fs::read(file.with_file_name(path)).or(fs::read(folder.path("capsule.stl")));
        folder.write(path, mesh.unwrap());
    }
    for path in case.split('"').filter(|text| text.ends_with(".csv")) {
        folder.write(path, fs::read(repository().join("cases").join(path)).unwrap());
    }
    let outcome = folder.phield(&["check", "case.ron", "--coarsen", "4"]);
    assert_eq!(outcome.status, Some(0), "{}:\n{}", file.display(), outcome.stderr);
}

#[test]
fn every_case_in_the_docs_is_valid() {
    let mut examples = 0;
    for page in [files("docs", "md"), files(".", "md")].concat() {
        for block in fs::read_to_string(&page).unwrap().split("```ron").skip(1) {
            assert_valid(&completed(block.split("```").next().unwrap()), &page);
            examples += 1;
        }
    }
    assert!(examples >= 8);
}

#[test]
fn every_shipped_case_is_valid() {
    let cases = files("cases", "ron");
    assert!(!cases.is_empty());
    for path in cases {
        assert_valid(&fs::read_to_string(&path).unwrap(), &path);
    }
}
