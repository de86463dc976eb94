//! Collecting warnings.

use std::fmt::Display;

use crate::diagnostic::{Diagnostic, Warning};
use crate::syntax::Value;

/// Nobody reads more, and finding the place of each takes a pass over the file.
const MOST_SHOWN: usize = 20;

#[derive(Default)]
pub(crate) struct Warnings {
    shown: Vec<Warning>,
    more: usize,
}

impl Warnings {
    pub fn add(&mut self, about: Value<'_>, message: impl Display) {
        if self.shown.len() < MOST_SHOWN {
            self.shown.push(Warning(about.diagnostic(message)));
        } else {
            self.more += 1;
        }
    }

    pub fn finish(mut self) -> Vec<Warning> {
        if self.more > 0 {
            self.shown.push(Warning(Diagnostic::new(format!("and {} more", self.more))));
        }
        self.shown
    }
}
