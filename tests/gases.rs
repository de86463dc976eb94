//! What a run with several gases writes, and what goes on from it.

use crate::results::{Table, assert_same_results, files};
use crate::support::Folder;

/// Two gases at one temperature, one of which has a name that needs care in every file.
const LAYERS: &str = r#"Case(
    format: 1,
    grid: (x: Uniform(from: 0, to: 2, cells: 40), y: Uniform(from: 0, to: 1, cells: 20)),
    gas: (gas_constant: 1),
    gases: [(name: "he; <4>", gamma: 1.667, gas_constant: 7), (name: "smoke")],
    initial: (pressure: 1, temperature: 2, velocity: (0.5, 0), gas: {"smoke": 0.25}),
    patches: [(inside: Box(min: (0.5, 0), max: (1, 1)), state: (pressure: 1, temperature: 2, velocity: (0.5, 0), gas: "he; <4>"))],
    boundaries: (x_min: Periodic, x_max: Periodic, y_min: SlipWall, y_max: SlipWall),
    end_time: 0.5,
    output: (frames: 2, probes: [(name: "a", at: (1.01, 0.3))], lines: [(name: "b", from: (0, 0.3), to: (2, 0.3))]),
)"#;
const DRIFTING_BODY: &str = r#"--set=bodies=[(name: "b", shape: Circle(radius: 0.2), position: (0.9, 0.6), motion: Free, density: 3, velocity: (0.5, 0))]"#;

fn run(folder: &Folder, out: &str, more: &[&str]) {
    folder.phield(&[&["run", "case.ron", "--quiet", "--out", out], more].concat()).succeeds();
}

#[test]
fn tables_frames_and_pictures_show_each_gas() {
    for bodies in [&[][..], &[DRIFTING_BODY]] {
        let folder = Folder::with_case(LAYERS);
        run(&folder, "out", bodies);
        let table = |name: &str| Table::read(&folder.path(&format!("out/{name}.csv")));
        assert!(folder.read("out/totals.csv").starts_with("time,mass,momentum_x,momentum_y,momentum_z,energy,wall_mass,\"mass_he; <4>\",mass_smoke\n"));
        let covered = if bodies.is_empty() { 0.0 } else { 0.04 };
        assert!(
            (table("totals").last("mass_smoke") - 0.25 * 0.5 * 1.5).abs() <= 0.25 * covered + 1e-13
        );
        assert!(
            table("probes").last(r#""fraction_he; <4>""#) > 0.9
                && table("lines").last("fraction_smoke") > 0.2499
        );
        assert!(table("lines").column("temperature").iter().all(|it| (it - 2.0).abs() < 0.02));
        let frame =
            String::from_utf8_lossy(&files(&folder.path("out/flow"))["0002.vtr"]).into_owned();
        assert!(
            frame.contains(r#"Name="fraction_he; &lt;4&gt;""#)
                && frame.contains(r#"Name="fraction_smoke""#)
        );

        let report = folder.read("out/report.html");
        assert!(
            report.contains("Mass fraction of he; &lt;4&gt;")
                && report.contains("Mass of smoke")
                && !report.contains("<4>")
        );
        let picture =
            |field| folder.phield(&["report", "out", "--picture=p.png", "--field", field]);
        picture("fraction2").succeeds();
        picture("fraction3").fails(2, &["this run has no fraction3"]);
    }
}

#[test]
fn a_resumed_run_ends_with_the_same_bytes() {
    for precision in ["--set=numerics.precision=F64", "--set=numerics.precision=F32"] {
        let (folder, changes) =
            (Folder::with_case(LAYERS), [DRIFTING_BODY, precision, "--set=initial.pressure=1.5"]);
        run(&folder, "whole", &changes);
        run(&folder, "parts", &[&changes[..], &["--max-steps=9"]].concat());
        run(&folder, "parts", &[&changes[..], &["--resume"]].concat());
        assert_same_results(&folder.path("parts"), &folder.path("whole"));
    }
}

#[test]
fn each_gas_carries_over_to_another_grid_by_its_name() {
    let folder = Folder::with_case(LAYERS);
    run(&folder, "first", &["--set=initial.pressure=1.5"]);
    let onward = |gases: &str| {
        let changes = [
            "--coarsen=1.7",
            r#"--set=initial=FromRun(path: "first")"#,
            "--set=patches=[]",
            &format!("--set=gases=[{gases}]"),
        ];
        folder.phield(&[&["run", "case.ron", "--out=second"], &changes[..]].concat())
    };
    onward(r#"(name: "smoke")"#).fails(2, &[r#"the gas "he; <4>""#, "lacks"]);
    onward(r#"(name: "smoke"), (name: "he; <4>")"#).fails(2, &["a gamma of 1.667"]);
    onward(r#"(name: "new"), (name: "smoke"), (name: "he; <4>", gamma: 1.667, gas_constant: 7)"#)
        .succeeds();
    for column in ["mass", "energy", "mass_smoke", r#""mass_he; <4>""#] {
        let [first, second] = ["first", "second"]
            .map(|out| Table::read(&folder.path(&format!("{out}/totals.csv"))).last(column));
        assert!((second / first - 1.0).abs() < 1e-12, "{column} went from {first} to {second}");
    }
}
