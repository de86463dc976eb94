//! Mistakes and warnings, with their place in the case file.

use std::fmt;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

/// Why a case is refused.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum CaseError {
    /// The case, or a file that it names, is wrong.
    #[error("{0}")]
    Input(Box<Diagnostic>),
    /// The case needs more memory than the machine has free.
    #[error("{0}")]
    Memory(Box<Diagnostic>),
}

pub(crate) type Result<T, E = CaseError> = std::result::Result<T, E>;

impl CaseError {
    /// What is wrong, and where.
    pub fn diagnostic(&self) -> &Diagnostic {
        match self {
            Self::Input(diagnostic) | Self::Memory(diagnostic) => diagnostic,
        }
    }

    /// The message with the line of the case file that it is about, for a terminal.
    pub fn render(&self, colour: bool) -> String {
        self.diagnostic().render(Level::ERROR, colour)
    }

    /// The same error, with advice on mending it.
    pub(crate) fn help(mut self, help: impl Into<String>) -> Self {
        let (Self::Input(diagnostic) | Self::Memory(diagnostic)) = &mut self;
        diagnostic.help = Some(plain(&help.into()));
        self
    }
}

impl From<Diagnostic> for CaseError {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::Input(Box::new(diagnostic))
    }
}

/// Something in a case that is allowed but probably not meant.
#[derive(Clone, Debug)]
pub struct Warning(pub(crate) Diagnostic);

impl Warning {
    /// What is doubtful, and where.
    pub fn diagnostic(&self) -> &Diagnostic {
        &self.0
    }

    /// The message with the line of the case file that it is about, for a terminal.
    pub fn render(&self, colour: bool) -> String {
        self.0.render(Level::WARNING, colour)
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.headline())
    }
}

/// A message about a case. It displays on one line.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    message: String,
    field: Option<String>,
    help: Option<String>,
    place: Option<Place>,
}

/// A stretch of a file.
#[derive(Clone, Debug)]
pub(crate) struct Place {
    pub file: String,
    pub line: usize,
    pub column: usize,
    /// The line, cut short if it is very long.
    pub excerpt: String,
    /// The bytes of `excerpt` to underline.
    pub marked: Range<usize>,
}

impl Diagnostic {
    pub(crate) fn new(message: impl fmt::Display) -> Self {
        Self { message: plain(&message.to_string()), field: None, help: None, place: None }
    }

    pub(crate) fn at(self, place: Place, field: String) -> Self {
        Self { place: Some(place), field: (!field.is_empty()).then_some(field), ..self }
    }

    /// What is wrong.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The path of the field, such as `bodies[2].shape.radius`.
    pub fn field(&self) -> Option<&str> {
        self.field.as_deref()
    }

    /// The line in the case file, counted from 1.
    pub fn line(&self) -> Option<usize> {
        self.place.as_ref().map(|place| place.line)
    }

    /// Advice on mending it.
    pub fn help(&self) -> Option<&str> {
        self.help.as_deref()
    }

    fn headline(&self) -> String {
        match &self.field {
            Some(field) => format!("{field}: {}", self.message),
            None => self.message.clone(),
        }
    }

    fn render(&self, level: Level<'static>, colour: bool) -> String {
        let snippet = self.place.as_ref().map(|place| {
            Snippet::source(&place.excerpt)
                .path(&place.file)
                .line_start(place.line)
                .annotation(AnnotationKind::Primary.span(place.marked.clone()))
        });
        let group = Group::with_title(level.primary_title(self.headline()))
            .elements(snippet)
            .elements(self.help.as_ref().map(|help| Level::HELP.message(help)));
        if colour { Renderer::styled() } else { Renderer::plain() }.render(&[group])
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(Place { file, line, column, .. }) = &self.place {
            write!(f, "{file}:{line}:{column}: ")?;
        }
        f.write_str(&self.headline())?;
        self.help.iter().try_for_each(|help| write!(f, " ({help})"))
    }
}

/// Text from a file must not steer the terminal that shows it.
fn plain(text: &str) -> String {
    text.replace(char::is_control, " ")
}

/// The start of `text`, short enough to quote in a message.
pub(crate) fn brief(text: &str) -> String {
    let line = text.lines().next().unwrap_or_default();
    let start: String = line.chars().take(40).collect();
    if start.len() < text.len() { start + "…" } else { start }
}

/// Advice for an unknown word: the nearest known one, or else all of them.
pub(crate) fn suggest(word: &str, known: &[&str]) -> String {
    match nearest(word, known.iter().copied()) {
        Some(name) => format!("did you mean `{name}`?"),
        None if known.is_empty() => "nothing is expected here".into(),
        None => format!("expected {}", alternatives(known)),
    }
}

/// The known word that `word` is most likely a slip for.
pub(crate) fn nearest<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let word = brief(word).to_lowercase();
    let likeness = |name: &str| {
        let name = name.to_lowercase();
        let extends =
            word.len().min(name.len()) >= 3 && (word.starts_with(&name) || name.starts_with(&word));
        strsim::normalized_damerau_levenshtein(&word, &name).max(if extends { 0.6 } else { 0.0 })
    };
    (known.into_iter().map(|name| (likeness(name), name)))
        .filter(|&(likeness, _)| likeness >= 0.6)
        .reduce(|best, next| if next.0 > best.0 { next } else { best })
        .map(|(_, name)| name)
}

/// The words as "`a`, `b` or `c`".
pub(crate) fn alternatives(words: &[&str]) -> String {
    match words {
        [] => String::new(),
        [only] => format!("`{only}`"),
        [rest @ .., last] => format!("`{}` or `{last}`", rest.join("`, `")),
    }
}

/// The first `dimensions` coordinates of `point`, as they are written in a case.
pub(crate) fn coordinates(point: glam::DVec3, dimensions: usize) -> String {
    let parts: Vec<_> = point.to_array()[..dimensions].iter().map(|&x| rounded(x)).collect();
    format!("({})", parts.join(", "))
}

/// `number` to six digits.
pub(crate) fn rounded(number: f64) -> String {
    rounded_to(6, number)
}

/// `number` to so many `digits`, with an exponent only if it is very large or small.
pub(crate) fn rounded_to(digits: usize, number: f64) -> String {
    let near: f64 = format!("{number:.*e}", digits - 1).parse().unwrap_or(number);
    if near == 0.0 || (1e-4..1e9).contains(&near.abs()) {
        near.to_string()
    } else {
        format!("{near:e}")
    }
}
