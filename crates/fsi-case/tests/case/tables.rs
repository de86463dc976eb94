//! Values that change in time, and the files that give them.

use fsi_case::{Case, CaseError, Edge, Loader};
use glam::DVec3;
use rigid::Motion;

use crate::{assert_close, refused, square, square_text};

const OUTLET: &str = r#"boundaries: (x_max: Outlet(pressure: Table(path: "p.csv", column: "p")))"#;

fn with_file(fields: &str, contents: impl AsRef<[u8]>) -> Result<Case, CaseError> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("p.csv"), contents).unwrap();
    Loader::new().parse(&square_text(fields), folder.path().join("case.ron"))
}

fn outlet_pressure(case: &Case, time: f64) -> f64 {
    let Edge::Outlet(state) = &case.edges()[0][1] else { panic!("{:?}", case.edges()) };
    state.at_time(time).at(DVec3::X).pressure
}

#[test]
fn a_table_is_linear_between_its_rows_and_held_beyond_them() {
    let case = with_file(OUTLET, "time,p\n1,2\n3,6\n3,1\n4,2\n").unwrap();
    for (time, pressure) in
        [(0.0, 2.0), (1.5, 3.0), (2.75, 5.5), (3.0, 1.0), (3.5, 1.5), (9.0, 2.0)]
    {
        assert_close(outlet_pressure(&case, time), pressure);
    }
}

#[test]
fn a_table_reads_the_same_however_it_was_saved() {
    let plain = with_file(OUTLET, "time,p\n0,1.5\n0.5,2.5\n").unwrap();
    let spellings = [
        "\u{feff}time;p\r\n0;1,5\r\n0,5;2,5\r\n",
        "Pressure over time, shot 12\n\nTime [s]\tT\tP (Pa)\n0\t300\t1.5\n0.5\t\t2.5\n\n",
        "p,note,time\nPa,,s\n1.5,\"a, b\",0\n2.5,,5e-1\n",
        "# time p\n0.000e+00 1.500e+00\n5.000e-01 2.500e+00\n",
        "t [s]   p [Pa]\n0  1,5\n0,5  2,5\n",
        "\"time\",\"p\"\n\"0\",\"1,5\"\n\"0,5\",\"2,5\"\r",
    ];
    let wide = spellings[0].encode_utf16().flat_map(u16::to_le_bytes).collect();
    for contents in spellings.map(Vec::from).into_iter().chain([wide]) {
        let text = String::from_utf8_lossy(&contents).into_owned();
        let case = with_file(OUTLET, contents).unwrap_or_else(|error| panic!("{text}: {error}"));
        assert_eq!((case.identity(), case.warnings().len()), (plain.identity(), 0), "{text}");
    }
    let other = with_file(OUTLET, "time,p\n0,1.5\n0.5,2.6\n").unwrap();
    let [change] = &other.identity().changes_since(plain.identity())[..] else { panic!() };
    assert_eq!(change.name, r#"column "p" of p.csv"#);
}

#[test]
fn a_mistake_in_a_table_is_named_with_its_line() {
    let rows = [
        ("time,p\n0,1\n2,1\n1,1\n", "line 4: the times are out of order"),
        ("time,p\n0,1\n1,#N/A\n", "line 3: expected a finite number for p"),
        ("time,p\n0,\n1,1\n", "line 2: expected a finite number for p"),
        ("time,p\n0,1\n0,5,1,5\n", "line 3: found 4 values under a header of 2"),
        ("time;p\n0,5;1\n1;101.325\n", "line 3: \"101.325\" has another decimal mark"),
        ("time,p\n0,1\nTotal,1\n", "line 3: expected a finite number for time"),
        ("time,q\n0,1\n", r#"no column "p", only "time", "q""#),
        ("time,p,p\n0,1,2\n", "line 1: two columns"),
        ("0,1\n1,2\n", "no header"),
        ("time,p\n", "no rows"),
        ("time,p\n0,1\n2,-3\n", "-3 at t = 2"),
        ("PK\0\0\x03", "not text"),
    ];
    for (contents, words) in rows {
        refused(with_file(OUTLET, contents), &[":6:", "x_max.pressure", words]);
    }
    refused(with_file(&OUTLET.replace("p.csv", "q.csv"), ""), &["did you mean `p.csv`"]);
    let steady = r#"ambient_pressure: Table(path: "p.csv", column: "p")"#;
    refused(with_file(steady, "time,p\n0,1\n"), &["only edges and prescribed motion"]);
}

#[test]
fn units_that_are_not_converted_are_warned_of() {
    for (contents, unit) in [("time (ms),p\n0,1\n", "ms"), ("time,p\ns,kPa\n0,1\n", "kPa")] {
        let case = with_file(OUTLET, contents).unwrap();
        assert!(case.warnings()[0].to_string().ends_with(&format!("converted from {unit}")));
    }
}

#[test]
fn a_table_moves_a_body() {
    let fields = r#"bodies: [(name: "a", shape: Circle(radius: 0.1), position: (0.5, 0.5),
        motion: Prescribed(velocity: (0, Table(path: "p.csv", column: "v")), angular_velocity: Table(path: "p.csv", column: "w")))]"#;
    let case = with_file(fields, "time,v,w\n0,0,4\n1,-2,8\n").unwrap();
    let Motion::Prescribed(velocities) = case.bodies()[0].body.motion() else { panic!() };
    assert_eq!(
        [velocities(0.25).linear, velocities(0.25).angular],
        [-0.5 * DVec3::Y, 5.0 * DVec3::Z]
    );
}

#[test]
fn an_edge_is_tried_over_the_whole_run() {
    let edge = |kind: &str| square_text(&format!("boundaries: (x_min: {kind})")).parse();
    refused(edge(r#"Outlet(pressure: "0.75 - t")"#), &["x_min.pressure", "and t = 0.75"]);
    refused(edge(r#"Inflow(density: 1, pressure: "2 - y - 2*t")"#), &["x_min.pressure", "t = 0.5"]);
    refused(edge("Reservoir(pressure: 1)"), &["`temperature` is missing"]);
    refused(Loader::new().set("initial.pressure", "1 + t").parse(&square_text(""), "a"), &["`t`"]);
}

#[test]
fn a_state_is_any_two_of_density_pressure_and_temperature() {
    let state = |fields: &str| {
        let patch = format!(
            "gas: (gas_constant: 2), patches: [(inside: HalfSpace(point: (0, 0), normal: (1, 0)), state: ({fields}))]"
        );
        square_text(&patch)
            .parse::<Case>()
            .map(|case| case.initial().at(DVec3::X))
            .map_err(|error| error.to_string())
    };
    let given = state("density: 3, pressure: 24");
    assert_eq!(state(r#"temperature: "4*x", pressure: 24"#), given);
    assert_eq!(state("temperature: 4, density: 3"), given);
    assert!(
        state("temperature: 4, density: 3, pressure: 24").unwrap_err().contains("not all three")
    );
    assert!(state("temperature: 4").unwrap_err().contains("give two of"));
    assert!(state("temperature: -4, density: 3").unwrap_err().contains("state.temperature"));
    assert!(square("").schedules().as_flattened().iter().all(Option::is_none));
}
