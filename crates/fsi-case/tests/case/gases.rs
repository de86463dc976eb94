//! Several gases.

use fsi_case::{Edge, ExtraField, Field, Loader, Scheme, Viscosity};
use glam::DVec3;

use crate::{assert_close, refused, square, square_text};

const GASES: &str =
    r#"gases: [(name: "helium", gamma: 1.667, gas_constant: 2077), (name: "smoke")],"#;

fn with_patch(gas: &str) -> String {
    format!(
        "{GASES} patches: [(inside: Ball(center: (0.5, 0.5), radius: 0.3), state: (pressure: 1e5, temperature: 300, gas: {gas}))],"
    )
}

#[test]
fn a_temperature_goes_by_the_gas_constant_of_the_mixture() {
    let air = 287.058;
    let rows = [
        (r#""helium""#, 2077.0),
        (r#""smoke""#, air),
        ("{}", air),
        (r#"{ "smoke": 0.28, /* , */ "helium": 0.72, }"#, 0.72 * 2077.0 + 0.28 * air),
        (r#"{"helium": "x"}"#, 0.6 * 2077.0 + 0.4 * air),
    ];
    for (gas, constant) in rows {
        let case = square(&with_patch(gas));
        assert_close(
            case.initial().at(DVec3::new(0.6, 0.5, 0.0)).density,
            1e5 / (300.0 * constant),
        );
        assert!(case.warnings().is_empty());
    }
}

#[test]
fn a_shock_runs_into_the_gas_that_is_there() {
    let fields = with_patch(r#""helium""#)
        .replace("))],", ")), Shock(mach: 2, point: (0.5, 0.5), normal: (1, 0))],");
    assert_close(
        square(&fields).initial().at(DVec3::ZERO).pressure,
        1e5 * (1.0 + 6.0 * 1.667 / 2.667),
    );
}

#[test]
fn what_a_gas_leaves_open_is_as_in_the_ambient_one() {
    let case = square(
        r#"gas: (viscosity: Constant(0.1), prandtl: 0.6), gases: [(name: "a", gamma: 1.2)],
        boundaries: (x_min: Reservoir(pressure: 2, temperature: 1, gas: "a")), bodies: [(name: "b", shape: Circle(radius: 0.2), position: (0.5, 0.5))]"#,
    );
    let [("a", gas)] = Vec::from_iter(case.gases())[..] else { panic!("{case:?}") };
    assert_eq!((gas.gamma, gas.prandtl, gas.viscosity), (1.2, 0.6, Viscosity::Constant(0.1)));
    assert!(case.warnings()[0].to_string().contains("no `gas_constant`"));
    assert!(
        matches!(case.edges()[0][0], Edge::Reservoir(_))
            && case.numerics().scheme == Scheme::Godunov
    );
}

#[test]
fn frames_hold_the_fractions_unless_other_fields_are_chosen() {
    let fields = |fields: &str| {
        let output = square(fields).output().clone();
        (output.fields.len(), output.extra_fields)
    };
    assert_eq!(fields(""), (Field::ALL.len(), vec![]));
    assert_eq!(fields(GASES), (Field::ALL.len(), vec![ExtraField::MassFractions]));
    assert_eq!(fields(&format!("{GASES} output: (fields: [Mach])")), (1, vec![]));
    assert_eq!(
        fields(&format!("{GASES} output: (fields: [MassFractions])")),
        (0, vec![ExtraField::MassFractions])
    );
}

#[test]
fn the_gases_and_their_fractions_are_part_of_the_identity() {
    let text = square_text(&with_patch(r#"{"helium": 0.5, "smoke": 0.25}"#));
    let changes = |path: &str, value: &str| {
        let [before, after] =
            [Loader::new(), Loader::new().set(path, value)].map(|it| it.parse(&text, "a").unwrap());
        Vec::from_iter(
            after.identity().changes_since(before.identity()).into_iter().map(|it| it.name),
        )
    };
    assert_eq!(changes("gases.helium.gamma", "1.6"), ["gases[0].gamma"]);
    assert_eq!(changes("patches.0.state.gas", r#"{"helium": 0.25, "smoke": 0.5}"#), ["patches[0]"]);
    assert!(changes("patches.0.state.gas", r#"{"smoke":25e-2,"helium":0.50}"#).is_empty());
}

#[test]
fn mistakes_name_the_line_and_the_cause() {
    let charge = |fields: &str| {
        format!(
            "{GASES} patches: [Energy(inside: Ball(center: (0, 0), radius: 1), energy: 1, {fields})]"
        )
    };
    let rows = [
        (with_patch(r#""helum""#), r#"did you mean "helium""#),
        (with_patch(r#"{"air": 0.3}"#), r#"the gas "air" is unknown"#),
        (with_patch(r#""helium""#).replace(GASES, ""), "list it under `gases`"),
        (with_patch("helium"), "a name in quotes"),
        (with_patch("{helium: 1}"), "text in quotes"),
        (with_patch(r#"{"helium": 72}"#), "a mass fraction from 0 to 1"),
        (with_patch(r#"{"helium": -0.1}"#), "a mass fraction from 0 to 1"),
        (with_patch(r#"{"helium": 0.7, "smoke": 0.4}"#), "add up to 1.1;"),
        (with_patch(r#"{"helium": 0.1, "helium": 0.2}"#), "given twice"),
        (with_patch(r#"{"helium": "2*x"}"#), "must not be over 1"),
        (with_patch(r#"{"smoke": "0.5 - y"}"#), "must be from 0 to 1"),
        (
            format!(
                r#"{GASES} boundaries: (x_min: Inflow((density: 1, pressure: 1, gas: {{"smoke": "2*t"}})))"#
            ),
            "and t = 0.5",
        ),
        (charge(r#"gas: "smoke""#), "give its `mass`"),
        (charge(r#"mass: 1, gas: "soot""#), "is unknown"),
        (GASES.replace("smoke", "helium"), "used twice"),
        (GASES.replace("smoke", &"x".repeat(31)), "at most 30"),
        (GASES.replace("1.667", "1"), "a number over 1"),
        (GASES.replace("2077", "2077, viscosity: Sutherland"), "all gases are viscous or none"),
        (GASES.replace("]", r#", (name: "c"), (name: "d"), (name: "e")]"#), "limit of 4"),
        (
            format!("{GASES} numerics: (scheme: LowMach)"),
            "several gases work only with `scheme: Godunov`",
        ),
        (
            format!(
                r#"{GASES} numerics: (walls: GhostCell), bodies: [(name: "b", shape: Box(size: (0.2, 0.2)))]"#
            ),
            "`walls: CutCell`",
        ),
        ("output: (fields: [MassFractions])".into(), "has no `gases`"),
    ];
    for (fields, words) in rows {
        refused(square_text(&fields).parse(), &[":6:", words]);
    }
}
