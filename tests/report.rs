//! The report, its pictures and animations, and the picture of the set-up.

use std::fs;
use std::io::Cursor;
use std::process::Stdio;
use std::time::Duration;

use base64::prelude::{BASE64_STANDARD, Engine};

use crate::support::Folder;

const BODY_COLOUR: [u8; 3] = [226, 196, 140];
const PROBE_COLOUR: [u8; 3] = [196, 52, 78];

/// A disc drifts with the wind from (1, 1.4) to (2, 1.4).
const DRIFT: &str = r#"Case(
    format: 1,
    title: "<script>alert('x')</script> & co",
    grid: (x: Uniform(from: 0, to: 4, cells: 64), y: Uniform(from: 0, to: 2, cells: 32)),
    initial: (density: 1, velocity: (1, 0), pressure: 1),
    bodies: [(
        name: "<img src=x>,\"",
        shape: Circle(radius: 0.4),
        position: (1, 1.4),
        motion: Prescribed(velocity: (1, 0)),
    )],
    end_time: 1,
    output: (frames: 4, probes: [(name: "</ul><b>", at: (3.5, 0.5))]),
)"#;

fn run(case: &str, more: &[&str]) -> Folder {
    let folder = Folder::with_case(case);
    folder.phield(&[&["run", "case.ron", "--out", "run"], more].concat()).succeeds();
    folder
}

/// The texts that lie between `before` and the next `after`.
fn between<'a>(page: &'a str, before: &'a str, after: &'a str) -> Vec<&'a str> {
    page.split(before).skip(1).filter_map(|rest| Some(rest.split_once(after)?.0)).collect()
}

fn frame_count(page: &str) -> usize {
    between(page, "<span data-frame=", "</span>").len()
}

struct Picture {
    width: usize,
    pixels: Vec<[u8; 3]>,
}

impl Picture {
    fn decode(png: &[u8]) -> Self {
        let mut decoder = png::Decoder::new(Cursor::new(png));
        decoder.set_transformations(png::Transformations::EXPAND);
        let mut reader = decoder.read_info().unwrap();
        let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
        let info = reader.next_frame(&mut bytes).unwrap();
        Self::of(info.width as usize, &bytes, info.color_type.samples())
    }

    fn of(width: usize, bytes: &[u8], samples: usize) -> Self {
        Self { width, pixels: bytes.chunks(samples).map(|at| [at[0], at[1], at[2]]).collect() }
    }

    fn read(folder: &Folder, name: &str) -> Self {
        Self::decode(&fs::read(folder.path(name)).unwrap())
    }

    /// The centre and the area of what has this colour above the last `foot` rows, in pixels.
    fn patch(&self, colour: [u8; 3], foot: usize) -> ([f64; 2], f64) {
        let indices = 0..self.pixels.len() - foot * self.width;
        let found: Vec<_> = indices.filter(|&index| self.pixels[index] == colour).collect();
        let area = found.len() as f64;
        let sum = |of: &dyn Fn(&usize) -> usize| found.iter().map(of).sum::<usize>() as f64;
        ([sum(&|at| at % self.width) / area, sum(&|at| at / self.width) / area], area)
    }

    /// The centre and the radius of the one disc.
    fn disc(&self, foot: usize) -> ([f64; 2], f64) {
        let (center, area) = self.patch(BODY_COLOUR, foot);
        // The outline takes about a pixel from the radius.
        (center, (area / std::f64::consts::PI).sqrt() + 1.0)
    }
}

#[track_caller]
fn assert_near(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "{found} is not {expected}");
}

#[test]
fn a_run_ends_with_a_whole_page_that_needs_nothing_else() {
    let folder = run(DRIFT, &[]);
    let page = folder.read("run/report.html");
    assert_eq!(
        between(&page, "<h2>", "<"),
        ["Flow", "Bodies", "Probes", "Conservation", "Timings"]
    );
    assert_eq!(frame_count(&page), fs::read_dir(folder.path("run/preview")).unwrap().count());
    for text in ["t = 0.25, step", ">Done<", "Force along x", "Paths of the", "Vorticity, positive"]
    {
        assert!(page.contains(text), "no `{text}`");
    }
    assert!(!page.contains("://") && !page.contains("url(") && !page.contains("NaN<"));
    let links = between(&page, "href=\"", "\"");
    assert!(links.len() >= 5 * frame_count(&page));
    for link in links {
        let png = BASE64_STANDARD.decode(link.strip_prefix("data:image/png;base64,").unwrap());
        assert!(!Picture::decode(&png.unwrap()).pixels.is_empty());
    }

    fs::remove_file(folder.path("case.ron")).unwrap();
    fs::remove_file(folder.path("run/report.html")).unwrap();
    let outcome = folder.phield(&["report", "run", "--picture", "a.png"]).succeeds();
    assert_eq!(outcome.stdout.lines().count(), 2);
    assert!(folder.read("run/report.html") == page, "the folder alone gives another page");
}

#[test]
fn titles_and_names_are_escaped() {
    let page = run(DRIFT, &["--max-steps", "2"]).read("run/report.html");
    assert_eq!(page.matches("<script").count(), 1);
    assert!(!page.contains("<img") && !page.contains("<b>"));
    assert!(page.contains("<h1>&lt;script&gt;alert(&#39;x&#39;)&lt;/script&gt; &amp; co</h1>"));
    assert!(
        page.contains("&lt;img src=x&gt;,&quot;</li>") && page.contains("&lt;/ul&gt;&lt;b&gt;")
    );
    assert!(page.contains(">Stopped<"));
}

#[test]
fn pictures_and_the_animation_show_the_body_where_it_is() {
    let folder = run(DRIFT, &[]);
    let disc_at = |time: &str| {
        folder.phield(&["report", "run", "--picture", "new/a.png", "--time", time]).succeeds();
        Picture::read(&folder, "new/a.png").disc(0)
    };
    let (start, radius) = disc_at("0");
    for (time, travel) in [("0.501", 0.5), ("7", 1.0)] {
        let (center, _) = disc_at(time);
        assert_near((center[0] - start[0]) / radius, travel / 0.4, 0.02);
        assert_near(center[1], start[1], 0.5);
    }

    folder.phield(&["report", "run", "--animation", "a.gif"]).succeeds();
    let mut options = gif::DecodeOptions::new();
    options.set_color_output(gif::ColorOutput::RGBA);
    let frames = options.read_info(fs::File::open(folder.path("a.gif")).unwrap()).unwrap();
    let places = frames.into_iter().map(Result::unwrap);
    let places: Vec<_> =
        places.map(|f| Picture::of(f.width.into(), &f.buffer, 4).disc(0).0[0]).collect();
    assert_eq!(places.len(), frame_count(&folder.read("run/report.html")));
    assert!(places.is_sorted());
    assert_near((places[places.len() - 1] - places[0]) / radius, 1.0 / 0.4, 0.02);
}

#[test]
fn check_draws_the_body_and_the_probe_in_their_places() {
    const LEGEND_ROWS: usize = 60;
    let folder = Folder::with_case(DRIFT);
    folder.phield(&["check", "case.ron", "--no-picture"]).succeeds();
    assert!(!folder.path("out").exists());
    let outcome = folder.phield(&["check", "case.ron"]).succeeds();
    let picture = Picture::read(&folder, between(&outcome.stdout, "picture    ", "\n")[0]);
    let (disc, radius) = picture.disc(LEGEND_ROWS);
    let (probe, _) = picture.patch(PROBE_COLOUR, LEGEND_ROWS);
    assert_near((probe[0] - disc[0]) / radius, 2.5 / 0.4, 0.1);
    assert_near((probe[1] - disc[1]) / radius, 0.9 / 0.4, 0.1);
}

#[test]
fn each_kind_of_grid_gets_its_own_views() {
    let wide = "Stretched(from: -20, to: 20, fine: (-1, 1), spacing: 0.2, growth: 1.2)";
    let even = "Uniform(from: -1, to: 1, cells: 11)";
    for (grid, shape, words) in [
        (format!("x: {even}"), "Box(size: 0.9)", &["Density", "per unit area"][..]),
        (format!("x: {wide}, y: {wide}"), "Circle(radius: 0.5)", &["Close-up", "Whole domain"]),
        (format!("x: {even}, y: {even}, z: {even}"), "Sphere(radius: 0.5)", &["z = 0<", "x = 0<"]),
    ] {
        let case = format!(
            r#"Case(format: 1, grid: ({grid}), initial: (density: 1, pressure: "2 + sin(x)"),
                bodies: [(name: "a", shape: {shape})], end_time: 0.1, output: (frames: 0))"#
        );
        let folder = run(&case, &[]);
        let page = folder.read("run/report.html");
        words.iter().for_each(|word| assert!(page.contains(word), "no `{word}` for {grid}"));
        assert_eq!(page.contains("Close-up"), grid.contains("Stretched"));
        folder.phield(&["report", "run", "--animation", "a.gif", "--whole"]).succeeds();
        folder.phield(&["check", "case.ron", "--picture", "a.png"]).succeeds();
        assert!(Picture::read(&folder, "a.png").width >= 560);
    }
}

#[test]
fn a_long_run_of_noise_with_a_thousand_bodies_stays_under_20_mb() {
    let case = r#"Case(
        format: 1,
        grid: (x: Uniform(from: 0, to: 4, cells: 400), y: Uniform(from: 0, to: 2.5, cells: 250)),
        initial: (density: "2 + sin(1e6*x*y)", velocity: ("sin(2e6*x*y)", 0), pressure: "9 + sin(3e6*x*y)"),
        bodies: [(
            name: "bed", shape: Circle(radius: 0.02), position: (0.05, 0.05), motion: Free, density: 99,
            repeat: (count: (40, 25), pitch: (0.1, 0.1)),
        )],
        end_time: 1,
        output: (frames: 0),
    )"#;
    let folder = run(case, &["--max-steps", "1"]);
    for copy in 2..300 {
        let name = folder.path(&format!("run/preview/{copy:04}.bin"));
        fs::hard_link(folder.path("run/preview/0001.bin"), name).unwrap();
    }
    folder.phield(&["report", "run"]).succeeds();
    let page = folder.read("run/report.html");
    assert!((10_000_000..20_000_000).contains(&page.len()), "{} bytes", page.len());
    assert!(page.contains(&format!("holds {} of the run's 300 pictures", frame_count(&page))));
    assert_eq!(between(&page, "</i>", "</li>"), ["bed (1000): mean and range"]);
}

#[test]
fn a_run_that_breaks_down_has_a_report_that_says_so() {
    let runaway = r#"Prescribed(angular_velocity: "1e16*(t - 0.3 + abs(t - 0.3))")"#;
    let folder = Folder::with_case(&DRIFT.replace("Prescribed(velocity: (1, 0))", runaway));
    let outcome = folder.phield(&["run", "case.ron", "--out", "run"]);
    outcome.fails(3, &[]);
    let page = folder.read("run/report.html");
    assert!(page.contains(">Broke down<") && page.contains("the last good state"));
    assert!(frame_count(&page) >= 2);
}

#[cfg(unix)]
#[test]
fn there_is_a_report_during_a_run_and_after_an_interruption() {
    let folder = Folder::with_case(DRIFT);
    let mut command = folder.command(&["run", "case.ron", "--out", "run", "--end-time", "1e7"]);
    let mut child = command.args(["--threads", "1"]).stderr(Stdio::null()).spawn().unwrap();
    while !folder.path("run/preview/0000.bin").exists() && child.try_wait().unwrap().is_none() {
        std::thread::sleep(Duration::from_millis(5));
    }
    let outcome = folder.phield(&["report", "run"]);
    let during = fs::read_to_string(folder.path("run/report.html"));
    std::process::Command::new("kill").args(["-INT", &child.id().to_string()]).status().unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(130));
    outcome.succeeds();
    assert!(during.unwrap().contains(">Running"));
    assert!(folder.read("run/report.html").contains(">Interrupted<"));
}

#[test]
fn damaged_files_are_named_and_the_rest_is_drawn() {
    let folder = run(DRIFT, &[]);
    let frames = frame_count(&folder.read("run/report.html"));
    folder.write("run/preview/0001.bin", "{}\n");
    folder.write("run/probes.csv", "time,probe\n");
    folder.write("run/bodies.csv", folder.read("run/bodies.csv") + "1.5,half a ro");
    fs::remove_file(folder.path("run/totals.csv")).unwrap();
    folder.phield(&["report", "run"]).succeeds();
    let page = folder.read("run/report.html");
    assert_eq!(between(&page, "<h2>", "<"), ["Warnings", "Flow", "Bodies", "Timings"]);
    assert_eq!(frame_count(&page), frames - 1);
    for name in ["0001.bin", "probes.csv: it has no column", "totals.csv"] {
        assert!(page.contains(name), "{name}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_read_only_run_still_gives_its_pictures() {
    use std::os::unix::fs::PermissionsExt;

    let folder = run(DRIFT, &["--max-steps", "1"]);
    let set_mode = |mode| fs::set_permissions(folder.path("run"), PermissionsExt::from_mode(mode));
    set_mode(0o555).unwrap();
    let is_privileged = fs::write(folder.path("run/trial"), "").is_ok();
    let report = |more: &[&str]| -> crate::support::Outcome {
        let mut command = std::process::Command::new("setpriv");
        if is_privileged {
            // Root writes anywhere, unless it gives that up.
            command.args(["--bounding-set=-dac_override", "--inh-caps=-dac_override"]);
        }
        command.args([env!("CARGO_BIN_EXE_phield"), "report", "run"]).args(more);
        command.current_dir(folder.path("")).output().unwrap().into()
    };
    let [page, picture] = [report(&[]), report(&["--picture", "a.png"])];
    set_mode(0o755).unwrap();
    page.fails(1, &["cannot write run/report.html"]);
    assert_eq!(picture.fails(0, &["warning", "not redrawn"]).stdout, "a.png\n");
    assert!(Picture::read(&folder, "a.png").disc(0).1 > 10.0);
}

#[test]
fn bad_requests_are_refused_with_their_cause() {
    let folder = run(DRIFT, &["--max-steps", "1"]);
    folder.phield(&["report", "nowhere"]).fails(2, &["summary.json", "output folder"]);
    folder.phield(&["report", "run", "--animation", "case.ron"]).fails(2, &["ends in .gif"]);
    folder.phield(&["check", "case.ron", "--picture", "case.ron"]).fails(2, &["ends in .png"]);
    folder.phield(&["report", "run", "--field", "pressure"]).fails(2, &["--picture"]);
    folder.phield(&["report", "run", "--picture", "case.ron/a.png"]).fails(1, &["cannot write"]);
    folder.write("out", "in the way");
    folder.phield(&["check", "case.ron"]).fails(0, &["warning: cannot write"]);
    folder.write("run/summary.json", "{}");
    folder.phield(&["report", "run"]).fails(2, &["describes no domain"]);
    assert_eq!(folder.read("case.ron"), DRIFT);
}
