//! Expressions follow the rules of mathematics.

use std::f64::consts::{E, PI};

use fsi_case::{Case, CaseError};
use glam::dvec3;

use crate::{SQUARE, assert_close, parse, refused};

pub fn with_speed(expression: &str) -> Result<Case, CaseError> {
    parse(&SQUARE.replace("pressure", &format!("velocity: (\"{expression}\", 0), pressure")))
}

#[test]
fn values() {
    let (x, y) = (0.3f64, 0.8f64);
    let table = [
        ("exp(-x^2)", (-x * x).exp()),
        ("-2^2", -4.0),
        ("2^3^2", 512.0),
        ("2^-x*3", 3.0 / 2f64.powf(x)),
        ("(x + 1)**3", 1.3f64.powi(3)),
        ("1 - x - y", -0.1),
        ("8/y/2*x", 1.5),
        ("(x + y)*2 + x*(y - 1)", 2.14),
        ("x - -y + +1", 2.1),
        (" 1e-1 + .5 + 2.E+1 ", 20.6),
        ("2*e + pi - π/2", 2.0 * E + PI / 2.0),
        ("(x < y) + 2*(x >= 0.3) + 4*(x > y) + 8*(y <= x + 0.1)", 3.0),
        ("if(x < 0.5, y, 2) + if(x > 0.5, 10, 20)", 20.8),
        ("min(x, y) + 2*max(x, y) + hypot(3, 4) + pow(y, 3)", 7.412),
        ("atan2(y, x) - atan(y/x)", 0.0),
        ("asin(sin(x)) + acos(cos(y)) + atan(tan(x))", 1.4),
        ("sinh(x)/cosh(x)/tanh(x) + sinh(x) + cosh(x)", 1.0 + x.exp()),
        ("ln(e) + log(e^2) + log2(8) + log10(1e4)", 10.0),
        ("sqrt(16) + cbrt(-27) + abs(-x) + sign(-y) + sign(0)", 0.3),
        ("floor(y) + 2*ceil(x) + 4*round(y) + 8*round(x)", 6.0),
    ];
    for (expression, expected) in table {
        let case = with_speed(expression).unwrap_or_else(|error| panic!("{error}"));
        println!("{expression}");
        assert_close(case.initial().at(dvec3(x, y, 0.0)).velocity.x, expected);
    }
}

#[test]
fn mistakes() {
    let table = [
        ("sine(x)", "did you mean `sin`?"),
        ("PI", "did you mean `pi`?"),
        ("z", "may depend on `x` or `y`"),
        ("t", "may depend on `x` or `y`"),
        ("2x", "as in `2*x`"),
        ("1,5", "decimals take a point"),
        ("0 < x < 1", "(a < x)*(x < b)"),
        ("(x + 1", "expected `)` at the end"),
        ("min(x)", "expected `,` before `)`"),
        ("x +", "expected a number, a name or `(`"),
        ("", "expected a number, a name or `(`"),
        ("1.2.3", "`1.2.3` is not a number"),
        ("1/0", "finite"),
    ];
    for (expression, advice) in table {
        refused(with_speed(expression), &[":4:", "initial.velocity[0]", advice]);
    }
}
