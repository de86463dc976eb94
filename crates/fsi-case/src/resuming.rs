//! Going on with the method that a run began with.

use std::borrow::Cow;

use crate::case::Case;
use crate::checks::warn_of_coarseness;
use crate::diagnostic::Warning;
use crate::identity::Identity;
use crate::warnings::Warnings;

impl Case {
    /// The case as it goes on from a checkpoint with the identity `earlier`. If it leaves the scheme
    /// and the walls to the defaults, a run that began with those of the first release keeps them.
    /// Any warnings that they call for follow the others.
    pub fn resuming(&self, earlier: &Identity) -> Cow<'_, Self> {
        let released = self.released_numerics.filter(|_| !self.identity.has_method_of(earlier));
        let Some(numerics) = released else { return Cow::Borrowed(self) };
        let (mut case, mut warnings) = (Self { numerics, ..self.clone() }, Warnings::default());
        numerics.record(&mut case.identity);
        if !case.identity.has_method_of(earlier) {
            return Cow::Borrowed(self);
        }
        warn_of_coarseness(&case, &mut warnings);
        let is_new =
            |new: &Warning| self.warnings.iter().all(|old| old.to_string() != new.to_string());
        case.warnings.extend(warnings.finish().into_iter().filter(is_new));
        Cow::Owned(case)
    }
}
