//! Starting from the result of another run.

use crate::results::{Frame, Table, files};
use crate::support::{Folder, Outcome, repository};

const AIR: &str = "(density: 1.4, pressure: 1)";

fn grid(axes: &[(f64, f64, usize)]) -> String {
    let axis = |(name, (from, to, cells)): (char, &(f64, f64, usize))| {
        format!("{name}: Uniform(from: {from}, to: {to}, cells: {cells}),")
    };
    format!("grid: ({})", String::from_iter("xyz".chars().zip(axes).map(axis)))
}

fn run(folder: &Folder, name: &str, fields: &str, more: &[&str]) -> Outcome {
    let file = format!("{name}.ron");
    folder.write(&file, format!("Case(format: 1, {fields})"));
    folder.phield(
        &[&["run", &file, "--out", name, "--quiet", "--set=output.frames=0"], more].concat(),
    )
}

/// The mass, the energy and the momentum along x of a run's last totals.
fn totals(folder: &Folder, name: &str) -> [f64; 3] {
    let table = Table::read(&folder.path(&format!("{name}/totals.csv")));
    ["mass", "energy", "momentum_x"].map(|column| table.last(column))
}

/// A blast of 10 units of energy and 0.5 of mass at the origin, which has spread to a radius of about 0.7.
fn blast(space: &str, center: &str) -> Folder {
    let folder = Folder::new();
    let charge =
        format!("Energy(inside: Ball(center: {center}, radius: 0.05), energy: 10, mass: 0.5)");
    run(
        &folder,
        "near",
        &format!("{space}, initial: {AIR}, patches: [{charge}], end_time: 0.15"),
        &[],
    )
    .succeeds();
    folder
}

#[test]
fn the_mass_and_the_energy_of_a_blast_carry_over_to_any_grid() {
    let revolved = |symmetry: &str, axes: &[(f64, f64, usize)]| {
        format!("symmetry: {symmetry}, {}", grid(axes))
    };
    let stretched = "grid: (x: Stretched(from: -2, to: 2, fine: (-0.3, 0.4), spacing: 0.03, growth: 1.07), y: Uniform(from: -1.5, to: 1.5, cells: 77))";
    let (wide, half) = ((-2.0, 2.0, 21), (0.0, 2.0, 13));
    let sources = [
        (
            revolved("Spherical", &[(0.0, 1.5, 600)]),
            "0",
            vec![
                (revolved("Spherical", &[half]), ""),
                (revolved("Axial", &[wide, half]), "at: (0.13, 0)"),
                (grid(&[wide; 3]), "at: (0.13, -0.4, 0.27)"),
                (
                    grid(&[(-9.0, 9.0, 9); 3]),
                    "at: (0.13, -0.4, 0.27), outside: (density: 1.4, pressure: 1)",
                ),
            ],
        ),
        (
            revolved("Axial", &[(0.0, 1.5, 300)]),
            "0",
            vec![
                (grid(&[wide; 2]), "at: (0.3, 0.1)"),
                (revolved("Axial", &[(3.0, 4.0, 2), half]), ""),
                (grid(&[wide, (3.0, 4.0, 2), wide]), "axis: (0, 1, 0)"),
            ],
        ),
        (
            revolved("Axial", &[(-1.5, 1.5, 90), (0.0, 1.5, 45)]),
            "(0.1, 0)",
            vec![
                (revolved("Axial", &[(-2.0, 2.0, 333), half]), "axis: (-1, 0)"),
                (grid(&[wide; 3]), "axis: (1, 2, 3), at: (0.1, 0, 0)"),
            ],
        ),
        (
            stretched.into(),
            "(0.1, 0)",
            vec![
                (grid(&[(-3.0, 3.0, 411), wide]), "at: (0.21, 0)"),
                (grid(&[wide, wide, (0.0, 1.0, 2)]), ""),
            ],
        ),
    ];
    for (space, center, targets) in sources {
        let folder = blast(&space, center);
        for (target, placement) in targets {
            let [plain, mapped] = [AIR.into(), format!(r#"FromRun(path: "near", {placement})"#)]
                .map(|initial: String| {
                    let outcome = run(
                        &folder,
                        "far",
                        &format!("{target}, initial: {initial}, end_time: 0"),
                        &["--overwrite"],
                    );
                    assert_eq!(outcome.succeeds().stderr, "");
                    totals(&folder, "far")
                });
            let errors = [(mapped[0] - plain[0]) / 0.5 - 1.0, (mapped[1] - plain[1]) / 10.0 - 1.0];
            assert!(
                errors.iter().all(|error| error.abs() < 1e-3),
                "{errors:?} from {space} onto {target}"
            );
        }
    }
}

#[test]
fn a_run_goes_on_among_other_bodies_with_its_own_ambient_pressure() {
    let (folder, post) =
        (Folder::new(), r#"(name: "post", shape: Circle(radius: 0.3), position: (0.02, 0.51))"#);
    let shock = "patches: [Shock(mach: 1.5, point: (-0.6, 0), normal: (1, 0))], boundaries: (y_min: SlipWall)";
    let space = |cells: usize| grid(&[(-1.0, 1.0, 2 * cells), (0.0, 1.0, cells)]);
    run(
        &folder,
        "near",
        &format!("{}, initial: {AIR}, {shock}, bodies: [{post}], end_time: 0.6", space(40)),
        &[],
    )
    .succeeds();
    let later = |cells: usize, bodies: &str| {
        let fields = format!(
            r#"{}, initial: FromRun(path: "near"), boundaries: (y_min: SlipWall), bodies: [{bodies}], end_time: 0"#,
            space(cells)
        );
        run(&folder, "far", &fields, &["--overwrite"]).succeeds();
        totals(&folder, "far")
    };
    for cells in [27, 40, 93] {
        let errors = later(cells, post)
            .into_iter()
            .zip(totals(&folder, "near"))
            .map(|(now, then)| now / then - 1.0);
        errors.for_each(|error| assert!(error.abs() < 1e-3, "{error} at {cells}"));
    }
    later(40, r#"(name: "block", shape: Box(size: (0.2, 0.1)), position: (-0.85, 0.05))"#);
    let roof = -Table::read(&folder.path("far/bodies.csv")).last("fy") / 0.2;
    assert!((roof / (7.0 / 6.0 * 1.25) - 1.0).abs() < 0.01, "{roof}");
}

#[test]
fn a_released_checkpoint_serves_as_a_source() {
    let (fixture, folder) = (repository().join("tests/fixtures/format-1"), Folder::new());
    files(&fixture.join("saved"))
        .iter()
        .for_each(|(name, bytes)| folder.write(&format!("saved/{name}"), bytes));
    folder.write("case.ron", std::fs::read(fixture.join("case.ron")).unwrap());
    let settings = [
        r#"--set=initial=FromRun(path: "saved")"#,
        "--set=patches=[]",
        "--set=bodies=[]",
        "--set=output=(fields: [Density, Domain])",
        "--end-time=0",
    ];
    folder.phield(&[&["run", "case.ron", "--out=far"], &settings[..]].concat()).succeeds();
    let [saved, far] =
        ["saved/flow/0001.vtr", "far/flow/0000.vtr"].map(|it| Frame::read(&folder.path(it)).nodes);
    let gas = Vec::from_iter(saved.iter().filter(|(_, node)| node["domain"][0] == 0.0));
    assert!(gas.len() > 150);
    gas.iter().for_each(|&(site, node)| assert_eq!(far[site]["density"], node["density"]));
}

#[test]
fn a_changed_source_cannot_be_resumed_from() {
    let folder = blast(&format!("symmetry: Spherical, {}", grid(&[(0.0, 1.5, 100)])), "0");
    let far = format!(
        r#"symmetry: Spherical, {}, initial: FromRun(path: "near"), end_time: 1"#,
        grid(&[(0.0, 3.0, 50)])
    );
    run(&folder, "far", &far, &["--max-steps=2"]).succeeds();
    run(&folder, "far", &far, &["--resume", "--max-steps=4"]).succeeds();
    folder.phield(&["run", "near.ron", "--out=near", "--resume", "--end-time=1"]).succeeds();
    run(&folder, "far", &far, &["--resume"])
        .fails(2, &["the earlier run was t = 0.15", "moves at its edge"]);
}

#[test]
fn a_source_that_does_not_fit_is_refused_with_the_cause() {
    let folder = blast(&format!("symmetry: Spherical, {}", grid(&[(0.0, 1.5, 100)])), "0");
    let (plane, source) = (grid(&[(0.0, 1.0, 9); 2]), r#"initial: FromRun(path: "near""#);
    let rows = [
        (format!("{source})"), "a 1D `Spherical` run does not fit on a plain 2D grid"),
        (format!("symmetry: Axial, {source}, at: (0, 0.5))"), "y is the radius"),
        (format!("symmetry: Axial, {source}, axis: (1, 0))"), "no axis"),
        (format!("gas: (gamma: 1.3), {source})"), "a gamma of 1.4"),
        (r#"initial: FromRun(path: "gone")"#.into(), "cannot read gone"),
        (r#"initial: FromRun(path: ".")"#.into(), "no output folder"),
    ];
    for (fields, words) in rows {
        run(&folder, "far", &format!("{plane}, {fields}, end_time: 0"), &[])
            .fails(2, &[words, "far.ron:1:"]);
    }
    folder.write("near/checkpoint/0001/gas-0", "");
    run(&folder, "far", &format!("{plane}, {source}), end_time: 0"), &[])
        .fails(2, &["gas-0: it has 0 bytes"]);
}
