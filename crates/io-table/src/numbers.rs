//! From a field to a number.

/// The number in `field`, which may have a decimal comma, a typeset minus or Fortran's `d`.
pub fn number(field: &str) -> Option<f64> {
    field
        .parse()
        .ok()
        .or_else(|| field.replace(',', ".").replace('−', "-").replace(['d', 'D'], "e").parse().ok())
}

/// The decimal mark that the numbers of one file share.
#[derive(Clone, Copy, Debug)]
pub struct DecimalMark(Option<char>);

impl DecimalMark {
    /// Before any number has been read.
    pub const UNKNOWN: Self = Self(None);

    /// Whether `field` has no other mark than those before it. Beside 0,5 the number 1.234 may well
    /// mean 1234.
    pub fn agrees(&mut self, field: &str) -> bool {
        let mark = field.chars().find(|c| matches!(c, '.' | ','));
        mark.is_none_or(|mark| mark == *self.0.get_or_insert(mark))
    }
}
