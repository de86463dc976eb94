//! Quantities from sampled data. Nothing here knows a case or a file.

mod balance;
pub mod bed;
mod convergence;
mod curve;
mod field;
pub mod shock;
pub mod taylor_maccoll;
pub mod wake;

pub use self::balance::Balance;
pub use self::convergence::Convergence;
pub use self::curve::Curve;
pub use self::field::Field;

/// The largest of values that are not negative. Unlike `f64::max`, it does not hide a NaN.
pub fn worst(values: impl IntoIterator<Item = f64>) -> f64 {
    values
        .into_iter()
        .fold(0.0, |most, value| if value > most || value.is_nan() { value } else { most })
}

#[cfg(test)]
#[track_caller]
fn assert_near(found: f64, exact: f64, tolerance: f64) {
    assert!((found - exact).abs() <= tolerance, "{found} is not within {tolerance} of {exact}");
}

#[test]
fn the_worst_value_keeps_a_nan() {
    assert_eq!(worst([1.0, 3.0, 2.0]), 3.0);
    assert!(worst([1.0, f64::NAN, 2.0]).is_nan());
}
