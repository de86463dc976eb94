//! Collecting warnings, so that many of one kind hide no other.

use std::fmt::{self, Display};

use crate::diagnostic::{Diagnostic, Warning};
use crate::syntax::Value;

/// Of each kind. Nobody reads more, and finding the place of each takes a pass over the file.
const MOST_SHOWN: usize = 3;

/// What a warning is of.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    EmptyPatch,
    RoughPatch,
    RepairedMesh,
    TableUnits,
    EarlierRun,
    BorrowedLaw,
    /// With the name of the field.
    IdleField(&'static str),
    Overlap,
    HugeBody,
    OffGrid,
    Lopsided,
    FewNodes,
    ThinPart,
}

impl Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::EmptyPatch => "a patch that holds no node",
            Self::RoughPatch => "a patch whose nodes miss its volume",
            Self::RepairedMesh => "a repaired mesh",
            Self::EarlierRun => "an earlier run",
            Self::BorrowedLaw => "a gas with the ambient gas constant",
            Self::TableUnits => "a table in units that are not converted",
            Self::IdleField(name) => return write!(f, "a `{name}` that has no effect"),
            Self::Overlap => "an overlap",
            Self::HugeBody => "a body far larger than the domain",
            Self::OffGrid => "a body off the grid",
            Self::Lopsided => "a body that is not centred on the axis",
            Self::FewNodes => "a body with few nodes across",
            Self::ThinPart => "a body with a thin part",
        })
    }
}

/// The warnings of one kind.
struct Like {
    kind: Kind,
    shown: Vec<Warning>,
    more: usize,
}

/// The kinds in the order in which they first occur.
#[derive(Default)]
pub(crate) struct Warnings(Vec<Like>);

impl Warnings {
    pub fn add(&mut self, kind: Kind, about: Value<'_>, message: impl Display) {
        let warning = || Warning(about.diagnostic(message));
        match self.0.iter_mut().find(|like| like.kind == kind) {
            None => self.0.push(Like { kind, shown: vec![warning()], more: 0 }),
            Some(like) if like.shown.len() < MOST_SHOWN => like.shown.push(warning()),
            Some(like) => like.more += 1,
        }
    }

    pub fn finish(self) -> Vec<Warning> {
        let with_count = |Like { kind, shown, more }| {
            let noun = if more == 1 { "warning" } else { "warnings" };
            let count = || Warning(Diagnostic::new(format!("and {more} more {noun} of {kind}")));
            shown.into_iter().chain((more > 0).then(count))
        };
        self.0.into_iter().flat_map(with_count).collect()
    }
}
