//! `phield run`: what it writes, and what it refuses.

use fsi_driver::run::Preview;

use crate::results::{Frame, Table, assert_same_results, files, series, summary};
use crate::support::Folder;

/// Linear fields round a spinning disc on a stretched grid: every difference formula is exact.
const LINEAR: &str = r#"Case(
    format: 1,
    grid: (
        x: Stretched(from: -1, to: 2, fine: (-0.4, 0.4), spacing: 0.05, growth: 1.2),
        y: Uniform(from: -0.6, to: 0.6, cells: 24),
    ),
    gas: (gas_constant: 2),
    initial: (density: "5 + 0.3*x + 0.4*y", velocity: ("-0.2*y", "0.5*x"), pressure: "9 + x"),
    bodies: [(name: "disc", shape: Circle(radius: 0.3), motion: Free, density: 50, angular_velocity: 1)],
    end_time: 0.3,
    output: (
        frames: 7,
        probes: [(name: "gas", at: (1, 0.25)), (name: "covered", at: (0, 0))],
        lines: [(name: "cut", from: (-0.8, 0.02), to: (1.2, 0.02), points: 11)],
        surfaces: ["disc"],
    ),
)"#;

/// Runs `case` into `out` with further arguments.
fn run(case: &str, arguments: &[&str]) -> Folder {
    let folder = Folder::with_case(case);
    folder.phield(&[&["run", "case.ron", "--out", "out"], arguments].concat()).succeeds();
    folder
}

#[track_caller]
fn assert_close(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "{found} is not {expected}");
}

#[test]
fn frames_fall_on_their_times_and_rows_on_every_step() {
    let folder = Folder::with_case(LINEAR);
    let outcome =
        folder.phield(&["run", "case.ron", "--threads", "3"]).fails(0, &["Done at t = 0.3"]);
    assert_eq!(outcome.stdout, "");
    let out = folder.path("out/case");
    let times: Vec<_> = (0..=7).map(|index| 0.3 * (f64::from(index) / 7.0)).collect();
    for name in ["flow.pvd", "bodies.pvd"] {
        let (found, frames): (Vec<_>, Vec<_>) = series(&out.join(name)).into_iter().unzip();
        assert_eq!(found, times);
        assert!(frames.iter().all(|frame| out.join(frame).is_file()));
    }
    assert_eq!(Table::read(&out.join("totals.csv")).column("time"), times);

    let summary = summary(&out);
    assert_eq!([&summary["status"], &summary["title"]], ["done", "case"]);
    assert_eq!([&summary["threads"], &summary["ranks"], &summary["bodies"]], [3, 1, 1]);
    assert_eq!(summary["time"], 0.3);
    assert_eq!(summary["nodes"], Frame::read(&out.join("flow/0007.vtr")).nodes.len());
    let [bodies, probes] = ["bodies.csv", "probes.csv"].map(|name| Table::read(&out.join(name)));
    let header = "time,body,x,y,z,qw,qx,qy,qz,u,v,w,wx,wy,wz,fx,fy,fz,tx,ty,tz";
    assert_eq!(bodies.header.join(","), header);
    assert_eq!(probes.header.join(","), "time,probe,density,u,v,w,pressure,temperature");
    let rows = bodies.column("time");
    assert_eq!(summary["steps"], rows.len() - 1);
    assert!(rows.is_sorted_by(|a, b| a < b) && times.iter().all(|time| rows.contains(time)));
    assert_eq!(probes.of("gas").column("time"), rows);
    // A slippery disc keeps its spin.
    assert_close(bodies.last("qz"), 0.15f64.sin(), 1e-9);
    assert_close(bodies.last("wz"), 1.0, 1e-9);
}

#[test]
fn fields_are_exact_up_to_walls_and_harmless_within() {
    let folder = run(LINEAR, &["--max-steps", "0"]);
    let frame = Frame::read(&folder.path("out/flow/0000.vtr"));
    let (gas, solid): (Vec<_>, Vec<_>) = frame.nodes.values().partition(|n| n["domain"] == [0.0]);
    for node in &gas {
        let (x, y) = (node["x"][0], node["y"][0]);
        let (density, pressure) = (5.0 + 0.3 * x + 0.4 * y, 9.0 + x);
        assert!(x.hypot(y) > 0.3);
        assert_close(node["density"][0], density, 1e-14);
        assert_close(node["velocity"][0], -0.2 * y, 1e-14);
        assert_close(node["pressure"][0], pressure, 1e-14);
        assert_close(node["temperature"][0], pressure / (2.0 * density), 1e-14);
        let speed = (0.2 * y).hypot(0.5 * x);
        assert_close(node["mach"][0], speed / (1.4 * pressure / density).sqrt(), 1e-7);
        assert_eq!(node["schlieren"], [0.5]);
        assert_eq!(node["vorticity"], [0.0, 0.0, 0.7f32.into()]);
    }
    assert!(solid.iter().any(|node| node["layer"] == [1.0]));
    for node in solid {
        assert_eq!(node["domain"], [1.0]);
        assert_eq!(node["velocity"], [-node["y"][0], node["x"][0], 0.0]);
        for name in ["density", "pressure", "temperature"] {
            assert!(gas.iter().any(|other| other[name] == node[name]), "{name} spoils the range");
        }
        assert_eq!([node["mach"][0], node["schlieren"][0], node["vorticity"][2]], [0.0; 3]);
    }
}

#[test]
fn probes_lines_and_surfaces_sample_the_gas() {
    let folder = run(LINEAR, &["--max-steps", "0"]);
    let [probes, lines, surfaces, bodies] = ["probes", "lines", "surfaces", "bodies"]
        .map(|name| Table::read(&folder.path(&format!("out/{name}.csv"))));
    assert_close(probes.of("gas").last("density"), 5.4, 1e-12);
    assert_close(probes.of("gas").last("temperature"), 10.0 / 10.8, 1e-12);
    assert_eq!(probes.of("covered").rows[0][2..], [""; 6]);

    assert_eq!(lines.of("cut").rows.len(), 11);
    assert_close(lines.last("distance"), 2.0, 1e-15);
    for (x, pressure) in lines.column("x").into_iter().zip(lines.column("pressure")) {
        assert!(if x.abs() < 0.3 { pressure.is_nan() } else { (pressure - 9.0 - x).abs() < 1e-12 });
    }

    let [area, normal, pressure] = ["area", "nx", "pressure"].map(|name| surfaces.column(name));
    assert_close(area.iter().sum(), std::f64::consts::TAU * 0.3, 1e-12);
    let force: f64 = (0..area.len()).map(|at| -area[at] * normal[at] * pressure[at]).sum();
    assert!(force < -0.2);
    assert_close(force, bodies.last("fx"), 0.01 * force.abs());
}

#[test]
fn a_frame_can_hold_some_fields_of_some_nodes() {
    let choices = [
        "fields=[Schlieren, Domain]",
        "inside=Box(min: (-0.2, -0.5), max: (1, 0))",
        "stride=(2, 3)",
    ];
    let choices = choices.map(|choice| format!("--set=output.{choice}"));
    let some = run(LINEAR, &choices.each_ref().map(String::as_str));
    let all = run(LINEAR, &[]);
    let [some, all] = [some, all].map(|folder| Frame::read(&folder.path("out/flow/0007.vtr")));
    let (&[i, j, _], _) =
        all.nodes.iter().find(|(_, node)| node["x"][0] >= -0.2 && node["y"][0] >= -0.5).unwrap();
    for (site, node) in &some.nodes {
        let mut expected = all.nodes[&[i + 2 * site[0], j + 3 * site[1], 0]].clone();
        expected.retain(|name, _| ["x", "y", "z", "schlieren", "domain"].contains(&name.as_str()));
        assert_eq!(*node, expected);
    }
    let (&[last_i, last_j, _], _) = some.nodes.last_key_value().unwrap();
    assert_eq!(last_j, 3);
    let x = |steps: usize| all.nodes[&[i + 2 * steps, 0, 0]]["x"][0];
    assert!(x(last_i) <= 1.0 && x(last_i + 1) > 1.0);
}

#[test]
fn thinner_rows_keep_the_first_and_the_last_and_change_no_step() {
    let [every, some] = ["1", "4"].map(|rate| {
        let folder = run(LINEAR, &["--set", &format!("output.rows_every={rate}")]);
        Table::read(&folder.path("out/bodies.csv")).rows
    });
    assert!((every.len() - 1) % 4 != 0, "the last step must fall between rows");
    assert_eq!(some, Vec::from_iter(every.iter().step_by(4).chain(every.last()).cloned()));
}

#[test]
fn threads_change_no_byte() {
    // Enough nodes for several slabs, and enough bodies for rows to be formatted in parallel.
    let case = r#"Case(
        format: 1,
        grid: (x: Uniform(from: 0, to: 2, cells: 240), y: Uniform(from: 0, to: 2, cells: 170)),
        initial: (density: 1, velocity: (1, 0), pressure: "1 + x*y"),
        bodies: [(name: "b", shape: Circle(radius: 0.03), position: (0.1, 0.1), repeat: (count: (18, 18), pitch: (0.1, 0.1)))],
        end_time: 0.003,
        output: (frames: 1),
    )"#;
    let [one, three] = ["1", "3"].map(|threads| run(case, &["--threads", threads]));
    assert_same_results(&three.path("out"), &one.path("out"));
    let bodies = Table::read(&three.path("out/bodies.csv"));
    assert!(
        bodies.rows.iter().enumerate().all(|(row, cells)| cells[1] == format!("b.{}", row % 324))
    );
    let first = Frame::read(&three.path("out/flow/0000.vtr"));
    for node in first.nodes.values().filter(|node| node["domain"] == [0.0]) {
        // A cut cell holds the gas at its centroid, and its node is reached along a slope.
        assert_close(node["pressure"][0], 1.0 + node["x"][0] * node["y"][0], 5e-5);
    }
}

#[test]
fn previews_cut_a_3d_run_without_frames_through_its_middle() {
    let axis = |cells| format!("Uniform(from: -1, to: 1, cells: {cells})");
    let case = format!(
        r#"Case(format: 1, grid: (x: {}, y: {}, z: {}), end_time: 0.01, output: (frames: 0), numerics: (walls: GhostCell),
        initial: (density: "9 + x + 2*y + 2*z", velocity: ("z", "2*x", "3*y"), pressure: "exp(9*x)"),
        bodies: [(name: "ball", shape: Sphere(radius: 0.5))])"#,
        axis(21),
        axis(17),
        axis(19)
    );
    let folder = run(&case, &["--max-steps", "1", "--quiet"]);
    assert!(!folder.path("out/flow.pvd").exists() && !folder.path("out/flow").exists());
    let previews = Preview::list(folder.path("out")).unwrap();
    let previews: Vec<_> = previews.iter().map(|path| Preview::read(path).unwrap()).collect();
    assert_eq!(Vec::from_iter(previews.iter().map(|preview| preview.steps)), [0, 1]);
    let expected = [([0, 1], 5.0f64, 2.0), ([0, 2], 5.0, -1.0), ([1, 2], 8.0, 3.0)];
    assert_eq!(previews[0].planes.len(), 3);
    for (plane, (axes, slope_squared, vorticity)) in previews[0].planes.iter().zip(expected) {
        assert_eq!((plane.axes, plane.offset), (axes, 0.0));
        let [across, up] = &plane.coordinates;
        let points = up.iter().flat_map(|&up| across.iter().map(move |&across| (across, up)));
        for (index, (across, up)) in points.enumerate() {
            assert_eq!(plane.solid[index], across.hypot(up) < 0.5);
            if !plane.solid[index] {
                let pressure = if axes[0] == 0 { (9.0 * across).exp() } else { 1.0 };
                assert_close(f64::from(plane.pressure[index]) / pressure, 1.0, 1e-3);
                assert_close(plane.schlieren[index].into(), slope_squared.sqrt(), 1e-4);
                assert_close(plane.vorticity[index].into(), vorticity, 1e-4);
            }
        }
        let length =
            plane.outlines.iter().map(|[a, b]| f64::from((a[0] - b[0]).hypot(a[1] - b[1])));
        assert_close(length.sum(), std::f64::consts::PI, 0.02);
    }
}

#[test]
fn a_long_run_has_about_forty_previews_of_a_thinned_grid() {
    let case = "Case(format: 1, grid: (x: Uniform(from: 0, to: 1, cells: 2500)), end_time: 6,
        initial: (density: 1, pressure: 1), output: (frames: 2, rows_every: 1000))";
    let folder = run(case, &["--threads", "1"]);
    let previews = Preview::list(folder.path("out")).unwrap();
    let steps = summary(&folder.path("out"))["steps"].as_f64().unwrap();
    assert_eq!(previews.len(), 41, "in {steps} steps");
    for (path, index) in previews.iter().zip(0..) {
        let preview = Preview::read(path).unwrap();
        let late = preview.time - 6.0 * (f64::from(index) / 40.0);
        assert!((0.0..1.01 * 6.0 / steps).contains(&late), "preview {index} is {late} late");
        assert_eq!(preview.planes[0].density, [1.0; 834]);
    }
}

#[test]
fn names_stay_plain_text() {
    let names = ["=SUM(A1)", "a,\"b\"", "../<é>&", " @x;y"];
    let probes = names.map(|name| format!("(name: {name:?}, at: (1, 0)),")).concat();
    let arguments = [
        &format!("--set=output.probes=[{probes}]"),
        r#"--set=output.lines=[(name: "../-up", from: (1, 0), to: (2, 0))]"#,
        r#"--set=title="</title>\"&""#,
        "--max-steps=0",
    ];
    let folder = run(&LINEAR.replace("\"disc\"", "\"-1+1\""), &arguments);
    let probes = folder.read("out/probes.csv");
    let starts = ["0,'=SUM(A1),", r#"0,"a,""b""","#, "0,../<é>&,", r#"0,"' @x;y","#];
    assert_eq!(probes.lines().count(), 5);
    for (row, start) in probes.lines().skip(1).zip(starts) {
        assert!(row.starts_with(start), "{row}");
    }
    for table in ["out/bodies.csv", "out/surfaces.csv"] {
        assert_eq!(Table::read(&folder.path(table)).rows[0][1], "'-1+1");
    }
    assert_eq!(summary(&folder.path("out"))["title"], "</title>\"&");
    assert!(files(&folder.path("")).keys().all(|name| !name.contains("up")));
}

#[test]
fn a_breakdown_is_named_and_leaves_the_last_good_state() {
    let runaway = r#"motion: Prescribed(angular_velocity: "1e30*(t - 0.1 + abs(t - 0.1))")"#;
    let case = LINEAR.replace("motion: Free, density: 50, angular_velocity: 1", runaway);
    let folder = Folder::with_case(&case);
    let arguments = ["run", "case.ron", "--out", "out", "--set=output.frames=0", "--max-steps=999"];
    folder
        .phield(&arguments)
        .fails(3, &["broke down at time", "time step is", " at (", "nearest body, `disc`"]);
    let (out, summary) = (folder.path("out"), summary(&folder.path("out")));
    assert_eq!(summary["status"], "breakdown");
    assert!(summary["message"].as_str().unwrap().contains("`disc`"));
    let [(time, file)] = &series(&out.join("flow.pvd"))[..] else { panic!("not one frame") };
    assert_eq!(summary["time"], *time);
    assert_eq!(Table::read(&out.join("bodies.csv")).last("time"), *time);
    for node in Frame::read(&out.join(file)).nodes.values().filter(|node| node["domain"] == [0.0]) {
        assert!(node["density"][0] > 0.0 && node["pressure"][0] > 0.0);
    }
}

#[test]
fn earlier_results_go_only_when_asked_and_other_files_never() {
    let folder = run(LINEAR, &[]);
    let theirs = ["notes.txt", "flow/0003.png", "flow/12.vtr", "checkpoint/0001/mine", "preview/a"];
    theirs.iter().for_each(|name| folder.write(&format!("out/{name}"), "kept"));
    let before = files(&folder.path("out"));
    let again = ["run", "case.ron", "--out", "out", "--set", "output=(frames: 2)", "--quiet"];
    folder.phield(&again).fails(2, &["already holds results", "--overwrite", "--resume"]);
    // This fault shows only while the gas is being set up.
    let flawed = ["--overwrite", "--set", "initial.density=\"x\""];
    folder.phield(&[&again[..], &flawed].concat()).fails(2, &["density"]);
    assert!(files(&folder.path("out")) == before);

    assert_eq!(folder.phield(&[&again[..], &["--overwrite"]].concat()).succeeds().stderr, "");
    for name in theirs.map(|name| format!("out/{name}")) {
        assert_eq!(folder.read(&name), "kept");
        std::fs::remove_file(folder.path(&name)).unwrap();
    }
    assert_same_results(&folder.path("out"), &run(LINEAR, &again[4..]).path("out"));
}

#[test]
fn a_grid_beyond_memory_is_refused_before_anything_is_written() {
    let folder = Folder::with_case(LINEAR);
    folder.phield(&["run", "case.ron", "--coarsen", "0.00001"]).fails(1, &["TB of memory"]);
    assert!(!folder.path("out").exists());
}

#[test]
fn impossible_flags_are_refused() {
    let folder = Folder::with_case(LINEAR);
    for flags in [["--threads", "0"], ["--resume", "--overwrite"], ["--max-steps", "1.5"]] {
        folder.phield(&[&["run", "case.ron"][..], &flags].concat()).fails(2, &[flags[0]]);
    }
}
