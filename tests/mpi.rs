//! `phield run` under `mpirun`. The tests with real ranks need the feature `mpi`.

use crate::support::Folder;

#[cfg(not(feature = "mpi"))]
#[test]
fn a_build_without_mpi_refuses_to_be_several_ranks() {
    let folder = Folder::new();
    folder.phield(&["init", "shock-tube"]).succeeds();
    let rank = |rank: &str| {
        let mut command = folder.command(&["run", "shock-tube.ron"]);
        command
            .envs([("OMPI_COMM_WORLD_SIZE", "2"), ("OMPI_COMM_WORLD_RANK", rank)])
            .output()
            .unwrap()
    };
    let (first, second) = (rank("0"), rank("1"));
    assert_eq!(first.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&first.stderr).contains("built without MPI"));
    assert!(second.stderr.is_empty() && !folder.path("out").exists());
}

#[cfg(feature = "mpi")]
mod ranks {
    use std::fs;
    use std::process::{Command, Stdio};
    use std::time::Duration;

    use super::Folder;
    use crate::support::Outcome;

    /// A mesh spins on the corner that four or eight blocks share, and two balls meet on a border.
    const CASE: &str = r#"Case(
        format: 1,
        grid: (
            x: Uniform(from: -0.6, to: 0.6, cells: 30),
            y: Stretched(from: -0.8, to: 0.8, fine: (-0.5, 0.5), spacing: 0.04, growth: 1.1),
            z: Uniform(from: -0.8, to: 0.8, cells: 40),
        ),
        gas: (viscosity: Constant(0.002)),
        initial: (density: 1, velocity: (0.8, 0, 0.1), pressure: 1),
        boundaries: (x_min: Periodic, x_max: Periodic, y_min: NoSlipWall),
        bodies: [
            (name: "top", shape: Stl(path: "top.stl"), motion: Free, density: 8, angular_velocity: (2, 3, 4)),
            (name: "a", shape: Sphere(radius: 0.15), position: (0, 0.55, -0.2), motion: Free, density: 30, velocity: (0, 0, 1)),
            (name: "b", shape: Sphere(radius: 0.15), position: (0.05, 0.55, 0.2), motion: Free, density: 30, velocity: (0, 0, -1)),
        ],
        end_time: 0.2,
        output: (frames: 1, probes: [(name: "seam", at: (0.5, 0, 0))]),
    )"#;

    fn prepared() -> Folder {
        let folder = Folder::with_case(CASE);
        let corner = |i: usize| ["0.3 0 -0.1", "-0.2 0.25 -0.15", "-0.2 -0.25 -0.15", "0 0 0.3"][i];
        let facet = |corners: [usize; 3]| {
            let corners = corners.map(|i| format!("vertex {}\n", corner(i))).concat();
            format!("facet normal 0 0 0\nouter loop\n{corners}endloop\nendfacet\n")
        };
        let facets = [[0, 2, 1], [0, 1, 3], [1, 2, 3], [2, 0, 3]].map(facet).concat();
        folder.write("top.stl", format!("solid top\n{facets}endsolid\n"));
        folder
    }

    /// Open MPI, on shared memory and the loopback interface only.
    fn launcher(folder: &Folder, ranks: usize, arguments: &[&str]) -> Command {
        let mut command = Command::new("mpirun");
        command.args([
            "--oversubscribe",
            "--bind-to",
            "none",
            "--host",
            "localhost",
            "-n",
            &ranks.to_string(),
        ]);
        command.args([env!("CARGO_BIN_EXE_phield"), "run", "case.ron", "--quiet"]).args(arguments);
        command
            .current_dir(folder.path(""))
            .stdin(Stdio::null())
            .env("TMPDIR", folder.path(""))
            .envs([
                ("OMPI_ALLOW_RUN_AS_ROOT", "1"),
                ("OMPI_ALLOW_RUN_AS_ROOT_CONFIRM", "1"),
                ("OMPI_MCA_pml", "ob1"),
                ("OMPI_MCA_btl", "self,vader"),
                ("OMPI_MCA_oob_tcp_if_include", "lo"),
                ("OMPI_MCA_mpi_yield_when_idle", "1"),
            ]);
        command
    }

    fn mpirun(folder: &Folder, ranks: usize, arguments: &[&str]) -> Outcome {
        launcher(folder, ranks, arguments).output().unwrap().into()
    }

    #[track_caller]
    fn assert_same_tables(folder: &Folder, out: &str) {
        for table in ["bodies.csv", "probes.csv", "totals.csv"] {
            let [shared, alone] = [out, "alone"].map(|out| folder.read(&format!("{out}/{table}")));
            assert!(shared == alone, "{out}/{table} differs");
        }
    }

    #[test]
    fn any_number_of_ranks_gives_the_same_bits() {
        for collisions in ["collisions=Resolved", "collisions=Paper"] {
            let folder = prepared();
            folder.phield(&["run", "case.ron", "--out", "alone", "--set", collisions]).succeeds();
            let last: Vec<_> = folder
                .read("alone/bodies.csv")
                .lines()
                .last()
                .unwrap()
                .split(',')
                .map(String::from)
                .collect();
            assert!(last[11].parse::<f64>().unwrap() > 0.0, "ball b has not bounced");
            for ranks in [2, 3, 4, 8] {
                let out = format!("on{ranks}");
                mpirun(&folder, ranks, &["--out", &out, "--set", collisions]).succeeds();
                assert_same_tables(&folder, &out);
                assert!(folder.read(&format!("{out}/flow.pvd")).contains(".pvtr"));
                assert!(folder.read(&format!("{out}/report.html")).contains("Schlieren"));
                assert!(
                    folder
                        .read(&format!("{out}/summary.json"))
                        .contains(&format!("\"ranks\": {ranks}"))
                );
            }
        }
    }

    #[test]
    fn a_checkpoint_resumes_on_other_ranks_or_none() {
        let folder = prepared();
        folder.phield(&["run", "case.ron", "--out", "alone"]).succeeds();
        mpirun(&folder, 4, &["--out", "legs", "--max-steps", "2"]).succeeds();
        mpirun(&folder, 3, &["--out", "legs", "--resume", "--max-steps", "4"]).succeeds();
        folder.phield(&["run", "case.ron", "--out", "legs", "--resume"]).succeeds();
        assert_same_tables(&folder, "legs");
    }

    #[test]
    fn an_error_on_one_rank_ends_all_with_one_message() {
        let folder = prepared();
        let failures = [
            ("gas.gama=1.3", 2, "did you mean `gamma`"),
            ("initial.pressure=1 - 2*exp(-1e5*((x - 0.02)^2 + y^2 + (z - 0.7)^2))", 2, "pressure"),
            ("bodies.a.angular_velocity=(1e200, 1e200, 0)", 3, "broke down"),
        ];
        for (change, status, words) in failures {
            let outcome =
                mpirun(&folder, 2, &["--overwrite", "--set", change]).fails(status, &[words]);
            assert_eq!(outcome.stderr.matches("error").count(), 1, "{}", outcome.stderr);
        }
    }

    #[cfg(target_os = "linux")]
    #[test]
    fn a_killed_rank_leaves_a_checkpoint_that_resumes() {
        let (folder, longer) =
            (prepared(), ["--end-time", "2", "--set", "output.checkpoint_seconds=0.05"]);
        folder.phield(&[&["run", "case.ron", "--out", "alone"], &longer[..2]].concat()).succeeds();
        let arguments = [&["--out", "killed"], &longer[..]].concat();
        let mut job = launcher(&folder, 2, &arguments).stderr(Stdio::null()).spawn().unwrap();
        let rows = || {
            fs::read_to_string(folder.path("killed/bodies.csv"))
                .map_or(0, |table| table.lines().count())
        };
        while rows() < 30 {
            assert!(job.try_wait().unwrap().is_none(), "the run ended before it could be killed");
            std::thread::sleep(Duration::from_millis(5));
        }
        let children =
            fs::read_to_string(format!("/proc/{0}/task/{0}/children", job.id())).unwrap();
        let victim = children.split_whitespace().last().unwrap();
        assert!(
            Command::new("sh")
                .args(["-c", &format!("kill -9 {victim}")])
                .status()
                .unwrap()
                .success()
        );
        assert!(!job.wait().unwrap().success());
        let resumed = [&["run", "case.ron", "--out", "killed", "--resume"], &longer[..2]].concat();
        folder.phield(&resumed).fails(0, &["Resuming at"]);
        assert_same_tables(&folder, "killed");
    }
}
