//! A run is never lost: it is stopped, killed and starved of disk, and ends with the same bytes.

use std::fs;
use std::process::{Child, Command, Stdio};
use std::thread::sleep;
use std::time::Duration;

use crate::results::{Frame, Table, assert_same_results, files, series, summary};
use crate::support::{Folder, Outcome};

/// A blast throws two discs at each other and at a box, in a closed viscous chamber.
pub const CHAMBER: &str = r#"Case(
    format: 1,
    grid: (x: Uniform(from: 0, to: 2, cells: 48), y: Uniform(from: 0, to: 1, cells: 24)),
    gas: (gas_constant: 1, viscosity: Constant(0.001)),
    initial: (density: 1, pressure: 1),
    patches: [(inside: Ball(center: (0.1, 0.45), radius: 0.2), state: (density: 3, pressure: 9))],
    boundaries: (x_min: SlipWall, x_max: NoSlipWall, y_min: Periodic, y_max: Periodic),
    bodies: [
        (name: "disc", shape: Circle(radius: 0.17), position: (0.55, 0.5), motion: Free, density: 6,
            restitution: 0.5, friction: 0.3, repeat: (count: (2, 1), pitch: (0.36, 0.05))),
        (name: "box", shape: Box(size: (0.34, 0.34)), position: (1.3, 0.65), motion: Free, density: 4),
    ],
    end_time: 1.2,
    output: (
        frames: 6,
        rows_every: 2,
        probes: [(name: "middle", at: (1, 0.4))],
        lines: [(name: "axis", from: (0, 0.5), to: (2, 0.5), points: 9)],
        surfaces: ["box"],
    ),
)"#;

const RUN: [&str; 6] = ["run", "case.ron", "--threads", "1", "--out", "out"];

pub fn run(folder: &Folder, arguments: &[&str]) -> Outcome {
    folder.phield(&[&RUN[..], arguments].concat())
}

/// A folder in which the case has run without a break.
pub fn unbroken(arguments: &[&str]) -> Folder {
    let folder = Folder::with_case(CHAMBER);
    run(&folder, arguments).succeeds();
    folder
}

/// A run in the background, which does not outlive its test.
struct Background(Child);

impl Background {
    fn start(folder: &Folder, arguments: &[&str]) -> Self {
        let mut command = folder.command(&[&RUN[..], arguments].concat());
        Self(command.stderr(Stdio::null()).spawn().unwrap())
    }

    /// Waits until `name` exists.
    fn until(mut self, folder: &Folder, name: &str) -> Self {
        loop {
            let ended = self.0.try_wait().unwrap();
            if folder.path(name).exists() {
                return self;
            }
            assert_eq!(ended, None, "the run ended without writing {name}");
            sleep(Duration::from_micros(200));
        }
    }
}

impl Drop for Background {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

#[test]
fn a_run_in_stages_is_an_unbroken_run() {
    for setting in ["collisions=Resolved", "collisions=Paper", "numerics.precision=F32"] {
        let (folder, expected) = (Folder::with_case(CHAMBER), unbroken(&["--set", setting]));
        // Steps with rows and without, the same stop twice, and more threads than at the start.
        for (steps, threads) in [(0, 1), (7, 2), (7, 1), (16, 3), (25, 1)] {
            let flags = [format!("--max-steps={steps}"), format!("--threads={threads}")];
            let common = ["run", "case.ron", "--out=out", "--resume", "--set", setting];
            folder.phield(&[&common[..], &[&flags[0], &flags[1]]].concat()).fails(0, &["Stopped"]);
            let summary = summary(&folder.path("out"));
            assert_eq!(summary["status"], "stopped");
            assert_eq!(summary["steps"], steps);
            assert_eq!(summary["time"], Table::read(&folder.path("out/bodies.csv")).last("time"));
        }
        for _ in ["to the end", "once more"] {
            run(&folder, &["--resume", "--set", setting]).fails(0, &["Resuming", "Done"]);
            assert_same_results(&folder.path("out"), &expected.path("out"));
        }
        let [found, expected] = [&folder, &expected].map(|folder| summary(&folder.path("out")));
        for key in ["status", "steps", "limited_faces", "retried_steps", "wall_mass"] {
            assert_eq!(found[key], expected[key]);
        }
        assert_eq!(fs::read_dir(folder.path("out/checkpoint")).unwrap().count(), 2);
    }
}

#[cfg(unix)]
#[test]
fn a_signal_ends_a_run_with_a_checkpoint() {
    // The run cannot end by itself before the signal comes, however slow this test is.
    let endless = ["--end-time=1e4", "--set=output.frames=100000"];
    let folder = Folder::with_case(CHAMBER);
    let mut frames = 0;
    for signal in ["-INT", "-TERM"] {
        let next = format!("out/flow/{:04}.vtr", frames + 1);
        let arguments = [endless[0], endless[1], "--resume"];
        let mut child = Background::start(&folder, &arguments).until(&folder, &next);
        let kill = format!("kill {signal} {}", child.0.id());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
        assert_eq!(child.0.wait().unwrap().code(), Some(130));
        assert_eq!(summary(&folder.path("out"))["status"], "interrupted");
        frames = series(&folder.path("out/flow.pvd")).len();
    }
    let steps = summary(&folder.path("out"))["steps"].as_u64().unwrap();
    let arguments = [endless[0], endless[1], "--resume", &format!("--max-steps={}", steps + 9)];
    run(&folder, &arguments).fails(0, &["Resuming", &format!("step {steps}\n")]);
    assert_same_results(&folder.path("out"), &unbroken(&arguments).path("out"));
}

#[test]
fn a_run_may_be_killed_at_any_moment() {
    let (folder, expected) = (Folder::with_case(CHAMBER), unbroken(&[]));
    // With a checkpoint before each step, many kills fall within one.
    let arguments = ["--resume", "--set=output.checkpoint_seconds=1e-9"];
    let cues = ["out", "out/checkpoint", "out/totals.csv", "out/flow"].map(String::from);
    let frames =
        (1..=6).flat_map(|n| [format!("out/flow/000{n}.vtr"), format!("out/bodies/000{n}.vtp")]);
    for (cue, round) in cues.into_iter().chain(frames).zip(0..) {
        let child = Background::start(&folder, &arguments).until(&folder, &cue);
        sleep(Duration::from_micros(round * round * 137 % 9000));
        drop(child);
        if folder.path("out/flow.pvd").exists() {
            let (_, last) = series(&folder.path("out/flow.pvd")).pop().unwrap();
            assert_eq!(Frame::read(&folder.path("out").join(last)).nodes.len(), 48 * 24);
        }
    }
    assert!(!run(&folder, &["--resume"]).succeeds().stderr.contains("warning"));
    assert_same_results(&folder.path("out"), &expected.path("out"));
}

#[test]
fn a_run_killed_before_its_first_checkpoint_starts_again() {
    let folder = Folder::with_case(CHAMBER);
    drop(Background::start(&folder, &["--end-time=1e4"]).until(&folder, "out/flow.pvd"));
    assert_eq!(summary(&folder.path("out"))["status"], "running");
    run(&folder, &["--resume", "--set=gas.gamma=1.3"]).fails(2, &["gas.gamma"]);
    run(&folder, &["--resume"]).fails(0, &["from t = 0"]);
    assert_same_results(&folder.path("out"), &unbroken(&[]).path("out"));
}

#[test]
fn a_finished_run_can_be_extended() {
    let (folder, expected) =
        (unbroken(&["--end-time=0.6", "--set=output.frames=3"]), unbroken(&[]));
    run(&folder, &["--resume", "--end-time=0.5"]).fails(2, &["end_time is now 0.5", "0.6"]);
    run(&folder, &["--resume"]).succeeds();
    for name in ["flow.pvd", "flow/0006.vtr", "bodies.csv", "probes.csv", "lines.csv"] {
        let [found, expected] = [&folder, &expected].map(|folder| folder.path("out").join(name));
        assert!(fs::read(found).unwrap() == fs::read(expected).unwrap(), "{name} differs");
    }
}

#[test]
fn a_changed_case_is_refused_by_name() {
    let folder = unbroken(&["--max-steps=3"]);
    let before = files(&folder.path("out"));
    for (change, name) in [
        ("--coarsen=2", "grid.x"),
        ("--set=gas.gamma=1.3", "gas.gamma was 1.4, and is now 1.3"),
        ("--set=bodies.box.density=5", "bodies.box.density"),
    ] {
        run(&folder, &["--resume", change]).fails(2, &["cannot resume", name]);
    }
    assert!(files(&folder.path("out")) == before);
}

#[test]
fn a_damaged_checkpoint_gives_way_to_the_one_before() {
    let expected = unbroken(&[]);
    let flip = |mut bytes: Vec<u8>| {
        let middle = bytes.len() / 2;
        bytes[middle] ^= 1;
        Some(bytes)
    };
    let cut = |bytes: Vec<u8>| Some(bytes[..bytes.len() - 1].to_vec());
    let damages: [(_, fn(_) -> _); 4] =
        [("state", flip), ("gas-0", flip), ("gas-0", cut), ("gas-0", |_| None)];
    for (file, damage) in damages {
        let folder = unbroken(&["--max-steps=9"]);
        run(&folder, &["--resume", "--max-steps=20"]).succeeds();
        let path = folder.path("out/checkpoint/0002").join(file);
        match damage(fs::read(&path).unwrap()) {
            Some(bytes) => fs::write(path, bytes).unwrap(),
            None => fs::remove_file(path).unwrap(),
        }
        run(&folder, &["--resume"]).fails(0, &["damaged checkpoint", file, "step 9\n"]);
        assert_same_results(&folder.path("out"), &expected.path("out"));
    }
}

#[test]
fn results_without_a_sound_checkpoint_are_left_alone() {
    let folder = unbroken(&["--max-steps=3"]);
    folder.write("out/checkpoint/0000/state", "");
    folder.write("out/checkpoint/0001/gas-0", "");
    let before = files(&folder.path("out"));
    run(&folder, &["--resume"]).fails(2, &["every checkpoint", "state", "gas-0"]);
    assert!(files(&folder.path("out")) == before);
    fs::remove_dir_all(folder.path("out/checkpoint")).unwrap();
    run(&folder, &["--resume"]).fails(2, &["no checkpoint"]);
}

#[test]
fn lost_results_do_not_stop_a_restart() {
    let folder = unbroken(&["--max-steps=20"]);
    fs::remove_file(folder.path("out/flow/0000.vtr")).unwrap();
    fs::remove_file(folder.path("out/probes.csv")).unwrap();
    folder.write("out/bodies.csv", &folder.read("out/bodies.csv")[..1000]);
    run(&folder, &["--resume"]).fails(0, &["flow/0000.vtr", "probes.csv", "bodies.csv"]);
    assert_eq!(series(&folder.path("out/flow.pvd")).len(), 6);
    for table in ["out/bodies.csv", "out/probes.csv"] {
        assert_eq!(Table::read(&folder.path(table)).last("time"), 1.2);
    }
}

/// A limit on the size of files fails writes part of the way, as a full disk does.
#[cfg(unix)]
#[test]
fn a_full_disk_leaves_earlier_output_valid() {
    let long_line = "output.lines=[(name: \"l\", from: (0, 0), to: (2, 1), points: 400)]";
    for (setting, blocks, victim) in [
        ("output.frames=6", 100, "flow/"),
        ("output.frames=0", 56, "gas-0"),
        (long_line, 250, "lines.csv"),
    ] {
        let folder = unbroken(&["--set", setting, "--max-steps=5"]);
        let limited = Command::new("sh")
            .args(["-c", &format!("ulimit -f {blocks} && exec \"$@\""), "sh"])
            .arg(env!("CARGO_BIN_EXE_phield"))
            .args(RUN.iter().chain(&["--resume", "--set", setting, "--max-steps=25"]))
            .current_dir(folder.path(""))
            .output()
            .unwrap();
        let message = String::from_utf8_lossy(&limited.stderr);
        assert_eq!(limited.status.code(), Some(1), "{message}");
        assert!(message.contains("cannot write") && message.contains(victim), "{message}");

        let out = folder.path("out");
        assert_eq!(summary(&out)["status"], "failed");
        for name in files(&out).keys() {
            match name.rsplit('.').next() {
                Some("csv") => assert_eq!(Table::read(&out.join(name)).header[0], "time"),
                Some("vtr") => assert_eq!(Frame::read(&out.join(name)).nodes.len(), 48 * 24),
                Some("pvd") => {
                    assert!(series(&out.join(name)).iter().all(|f| out.join(&f.1).exists()))
                }
                _ => assert!(!name.contains(".part"), "{name} is left"),
            }
        }
        run(&folder, &["--resume", "--set", setting]).fails(0, &["step 5\n"]);
        assert_same_results(&out, &unbroken(&["--set", setting]).path("out"));
    }
}

#[test]
fn an_unwritable_folder_is_a_system_failure() {
    let folder = Folder::with_case(CHAMBER);
    folder
        .phield(&["run", "case.ron", "--out", "case.ron/out"])
        .fails(1, &["cannot create case.ron"]);
    assert_eq!(folder.read("case.ron"), CHAMBER);
}

#[test]
fn two_runs_cannot_share_a_folder() {
    let folder = Folder::with_case(CHAMBER);
    let mut first = Background::start(&folder, &["--end-time=1e4"]).until(&folder, "out/flow.pvd");
    for flag in ["--quiet", "--resume", "--overwrite"] {
        run(&folder, &[flag]).fails(2, &["another run"]);
    }
    assert_eq!(first.0.try_wait().unwrap(), None);
    assert!(folder.path("out/flow/0000.vtr").exists());
}
