//! The rows of the table.

use std::path::PathBuf;
use std::process::Command;

use anyhow::Result;

use super::Target::{self, AtLeast, AtMost};
use super::peer::Input;
use super::timing::{Stopwatch, Timing};
use super::{Bench, print_row};
use crate::repository;
use crate::validate::write_sphere_stl;

fn shipped(name: &str) -> PathBuf {
    repository().join(format!("cases/{name}.ron"))
}

/// A row for the ratio of two times.
fn print_ratio(work: &str, [over, under]: [f64; 2], target: Target) {
    print_row(work, &format!("{over:.3} s against {under:.3} s"), over / under, "×", target);
}

impl Bench {
    pub(super) fn dense(&self) -> Result<()> {
        for (dimensions, rounds, speed_up) in [(2, 9, 45.0), (3, 3, 35.0)] {
            let name = format!("dense-{dimensions}d");
            let command =
                |threads, changes: &[&str]| self.ours.command(&shipped(&name), threads, changes);
            // The release had only the paper's scheme for this, which stands in where it is missing.
            let rival = if self.released.is_some() { "the release" } else { "`Shocks`" };
            let slower = |threads| match &self.released {
                Some(released) => released.command(&shipped(&name), threads, &[]),
                None => command(threads, &["numerics.scheme=Shocks"]),
            };
            let [two, one, slower, slower_on_two, single, viscous] = Stopwatch::compare(
                rounds,
                [
                    command(2, &[]),
                    command(1, &[]),
                    slower(1),
                    slower(2),
                    command(2, &["numerics.precision=F32"]),
                    command(2, &["gas.viscosity=Constant(1e-5)"]),
                ],
            )?;
            if let Some(peer) = &self.peer {
                let seconds = peer.pace(&Input::dense(dimensions), 1000)?.seconds();
                let work = format!("{name}, one thread: the peer over phield");
                print_ratio(&work, [seconds, one.cpu], AtLeast(speed_up));
                let work = format!("{name}: the same in steps alone");
                print_ratio(&work, [seconds, one.stepping()], Target::None);
            }
            let work = format!("{name}, one thread: {rival} over phield");
            print_ratio(&work, [slower.cpu, one.cpu], AtLeast(3.0));
            let [before, now] = [&slower, &one].map(|run| 1e9 * run.stepping() / run.swept());
            let measured = format!("{before:.0} ns against {now:.0} ns");
            let work = format!("{name}: the same for one node in one sweep");
            print_row(&work, &measured, before / now, "×", Target::None);
            print_ratio(
                &format!("{name}: one thread over two"),
                [one.stepping(), two.stepping()],
                AtLeast(1.85),
            );
            let work = format!("{name}: the same for {rival}");
            print_ratio(&work, [slower.stepping(), slower_on_two.stepping()], Target::None);
            print_ratio(
                &format!("{name}: F64 over F32"),
                [two.stepping(), single.stepping()],
                AtLeast(1.8),
            );
            print_ratio(
                &format!("{name}: viscous step over inviscid"),
                [viscous.per_step(), two.per_step()],
                AtMost(1.35),
            );
        }
        self.low_mach()?;
        self.larger_grid()?;
        self.two_ranks()
    }

    /// A second gas in the dense cases, mixed throughout, and the cylinder of helium against one of hot air.
    pub(super) fn gases(&self) -> Result<()> {
        let mixed = [
            r#"gases=[(name: "a", gamma: 1.667, gas_constant: 2077)]"#,
            r#"initial.gas={"a": "0.5 + 0.3*sin(32*pi*(x + y))"}"#,
        ];
        let short = ["output.frames=0", "end_time=4e-5"];
        let cases: [(&str, usize, [&[&str]; 2]); 3] = [
            ("dense-2d", 7, [&mixed, &[]]),
            ("dense-3d", 3, [&mixed, &[]]),
            (
                "helium",
                3,
                [&short, &[&short[..], &["gases=[]", "patches.0.state.gas=None"]].concat()],
            ),
        ];
        for (name, rounds, changes) in cases {
            let runs = Stopwatch::compare(
                rounds,
                changes.map(|changes| self.ours.command(&shipped(name), 1, changes)),
            )?;
            print_ratio(
                &format!("{name}: a step of two gases over one"),
                runs.map(|run| run.per_step()),
                AtMost(1.4),
            );
        }
        Ok(())
    }

    fn low_mach(&self) -> Result<()> {
        let command = |change| {
            let changes = ["end_time=0.06", "output.frames=0", change];
            self.ours.command(&shipped("cylinder-re200"), 2, &changes)
        };
        let changes =
            ["numerics.scheme=LowMach", "numerics.scheme=Shocks", "numerics.scheme=Godunov"];
        let [low_mach, shocks, godunov] = Stopwatch::compare(5, changes.map(command))?;
        print_ratio(
            "cylinder-re200: `LowMach` over `Shocks`, to the same time",
            [low_mach.stepping(), shocks.stepping()],
            Target::None,
        );
        print_ratio(
            "cylinder-re200: `LowMach` over `Godunov`, to the same time",
            [low_mach.stepping(), godunov.stepping()],
            Target::None,
        );
        Ok(())
    }

    fn larger_grid(&self) -> Result<()> {
        let wider = ["x", "y"]
            .map(|axis| format!("grid.{axis}=Uniform(from: 0, to: 3.171875, cells: 1624)"));
        let command = |changes: &[&str]| self.ours.command(&shipped("dense-2d"), 2, changes);
        let runs = Stopwatch::compare(3, [command(&[&wider[0], &wider[1]]), command(&[])])?;
        let [large, small] = runs.map(|run| 2e9 * run.stepping() / run.swept());
        let measured = format!("{large:.1} ns against {small:.1} ns");
        print_row(
            "dense-2d: time per node at ten times the nodes",
            &measured,
            large / small,
            "×",
            AtMost(1.15),
        );
        Ok(())
    }

    fn two_ranks(&self) -> Result<()> {
        let Some(mpi) = &self.mpi else { return Ok(()) };
        let command = |threads| self.ours.command(&shipped("dense-3d"), threads, &[]);
        let mut launcher = Command::new("mpirun");
        launcher.args(["-n", "2"]).arg(mpi.path()).args(command(1).get_args());
        let [threads, ranks] = Stopwatch::compare(5, [command(2), launcher])?;
        print_ratio(
            "dense-3d: two threads over two ranks",
            [threads.stepping(), ranks.stepping()],
            AtLeast(0.9),
        );
        let [messages, bytes, collectives] =
            ["messages", "bytes", "collectives"].map(|count| ranks.traffic[count] / ranks.steps);
        let measured = format!("{messages:.0} messages, {collectives:.0} collectives");
        print_row(
            "dense-3d: traffic of two ranks per step",
            &measured,
            bytes / 1e6,
            " MB",
            Target::None,
        );
        Ok(())
    }

    pub(super) fn walls(&self) -> Result<()> {
        let cases = [
            ("towed-mach2", "end_time=8", 1, Target::None),
            ("cloud", "end_time=1e-6", 1, AtMost(1.5)),
            ("wedge", "end_time=0.25", 2, AtMost(1.25)),
        ];
        for (name, end, threads, target) in cases {
            let command = |walls| {
                let changes = ["output.frames=0", walls, end];
                self.ours.command(&shipped(name), threads, &changes)
            };
            let walls = ["numerics.walls=CutCell", "numerics.walls=GhostCell"];
            let runs = Stopwatch::compare(1, walls.map(command))?;
            let work = format!("{name}: a step with cut cells over one with ghost cells");
            print_ratio(&work, runs.map(|run| run.per_step()), target);
        }
        Ok(())
    }

    /// Runs scenes that are written here, because nobody would want them as examples.
    fn compare_scenes(&self, scenes: [(&str, String); 2]) -> Result<[Timing; 2]> {
        let [first, second] = scenes.map(|(name, fields)| {
            let path = self.ours.folder.join(format!("{name}.ron"));
            let text = format!("Case(format: 1, initial: (density: 1.4, pressure: 1), output: (frames: 0), {fields})");
            std::fs::write(&path, text).map(|()| self.ours.command(&path, 2, &[]))
        });
        Stopwatch::compare(3, [first?, second?])
    }

    pub(super) fn bodies(&self) -> Result<()> {
        let discs = |columns: usize| {
            format!(
                r#"grid: (x: Uniform(from: 0, to: {columns}, cells: {}), y: Uniform(from: 0, to: 25, cells: 500)), end_time: 0.3,
                bodies: [(name: "disc", shape: Circle(radius: 0.25), position: (0.5, 0.5), motion: Free, density: 100,
                          velocity: (0.4, 0.3), repeat: (count: ({columns}, 25), pitch: (1, 1)))]"#,
                20 * columns
            )
        };
        let [many, few] =
            self.compare_scenes([("discs-10000", discs(400)), ("discs-1000", discs(40))])?;
        print_ratio(
            "10,000 moving discs over 1,000",
            [many.stepping(), few.stepping()],
            AtMost(12.0),
        );

        std::fs::copy(write_sphere_stl()?, self.ours.folder.join("sphere.stl"))?;
        let ball = |shape: &str| {
            let axis = "Uniform(from: -3.2, to: 3.2, cells: 128)";
            format!(
                r#"grid: (x: {axis}, y: {axis}, z: {axis}), end_time: 0.6, bodies: [(name: "ball", shape: {shape},
                position: (-0.4, 0, 0), motion: Prescribed(velocity: (0.5, 0.1, 0), angular_velocity: (0, 0.1, 0.1)))]"#
            )
        };
        let scenes = [
            ("ball-mesh", ball(r#"Stl(path: "sphere.stl")"#)),
            ("ball", ball("Sphere(radius: 1)")),
        ];
        let steps = self.compare_scenes(scenes)?.map(|run| run.per_step());
        print_ratio(
            "step with a moving STL of 32,768 facets over a sphere, 40 nodes across, 128³",
            steps,
            AtMost(1.3),
        );
        Ok(())
    }

    pub(super) fn wedge(&self) -> Result<()> {
        let run = self.full_size("wedge", 4.0, 79.0)?;
        let measured = format!("{:.1} s of {:.1} s", run.on_bodies(), run.wall);
        print_row(
            "wedge: remap, ghosts, forces and contacts",
            &measured,
            100.0 * run.on_bodies() / run.wall,
            "%",
            AtMost(15.0),
        );
        if let Some(peer) = &self.peer {
            let pace = peer.pace(&Input::wedge(), 2)?;
            print_extrapolated("wedge", [pace.seconds_per_step, pace.steps], &run, 60.0);
        }
        Ok(())
    }

    pub(super) fn sphere(&self) -> Result<()> {
        let run = self.full_size("shock-sphere", 3.0, 83.0)?;
        if let Some(peer) = &self.peer {
            // One full-size step would take it minutes.
            let pace = peer.pace(&Input::sphere(2), 2)?;
            print_extrapolated(
                "shock-sphere",
                [8.0 * pace.seconds_per_step, 2.0 * pace.steps],
                &run,
                40.0,
            );
        }
        Ok(())
    }

    fn full_size(&self, name: &str, minutes: f64, bytes_per_node: f64) -> Result<Timing> {
        let run = Stopwatch::time(&mut self.ours.command(&shipped(name), 2, &[]))?;
        print_row(
            &format!("{name}: to the end, with frames"),
            &format!("{} steps", run.steps),
            run.wall / 60.0,
            " min",
            AtMost(minutes),
        );
        if let Some(released) = &self.released {
            let before = Stopwatch::time(&mut released.command(&shipped(name), 2, &[]))?;
            let work = format!("{name}: the release over phield, in processor time");
            print_ratio(&work, [before.cpu, run.cpu], AtLeast(2.5));
        }
        if let Some(bytes) = run.peak_memory_bytes {
            let measured = format!("{:.0} MB", bytes / 1e6);
            print_row(
                &format!("{name}: peak memory per node"),
                &measured,
                bytes / run.nodes,
                " B",
                AtMost(bytes_per_node),
            );
        }
        Ok(run)
    }
}

fn print_extrapolated(name: &str, [seconds, steps]: [f64; 2], ours: &Timing, speed_up: f64) {
    let measured =
        format!("{steps:.0} steps of {seconds:.1} s, extrapolated, against {:.0} s", ours.wall);
    print_row(
        &format!("{name}: the peer over phield"),
        &measured,
        seconds * steps / ours.wall,
        "×",
        AtLeast(speed_up),
    );
}
