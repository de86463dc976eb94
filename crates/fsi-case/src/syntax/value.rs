//! One value of a case, read as what its field expects.

use std::fmt::{self, Display};
use std::ops::{Range, RangeInclusive};
use std::sync::Arc;

use glam::DVec3;

use super::{Source, parts};
use crate::diagnostic::{self, CaseError, Diagnostic, Result, brief, rounded};
use crate::limits::{MAX_LIST_ITEMS, MAX_NAME_CHARACTERS};

/// A slice of the source that holds one RON value.
#[derive(Clone, Copy)]
pub(crate) struct Value<'a> {
    source: &'a Arc<Source>,
    text: &'a str,
}

/// An item of a list or tuple, or a field with its name.
pub(super) type Child<'a> = (Option<&'a str>, Value<'a>);

impl<'a> Value<'a> {
    /// The outermost value of `source`.
    pub fn root(source: &'a Arc<Source>) -> Self {
        Self { source, text: source.root() }
    }

    /// Another slice of the same source.
    pub(super) fn with_text(self, text: &'a str) -> Self {
        Self { text, ..self }
    }

    pub(super) fn range(self) -> Range<usize> {
        self.source.range_of(self.text)
    }

    pub fn site(self) -> Site {
        Site { source: Arc::clone(self.source), range: self.range() }
    }

    pub fn diagnostic(self, message: impl Display) -> Diagnostic {
        Diagnostic::new(message).at(self.source.place(self.range()), self.path())
    }

    pub fn error(self, message: impl Display) -> CaseError {
        self.diagnostic(message).into()
    }

    pub fn expected(self, what: impl Display) -> CaseError {
        self.error(format!("expected {what}, found `{}`", brief(self.text)))
    }

    /// The error for a value that is none of the `known` variants.
    pub fn unknown(self, known: &[&str]) -> CaseError {
        let error = self.expected(diagnostic::alternatives(known));
        let word = parts::split_name(self.text.trim_start_matches('"')).0;
        match diagnostic::nearest(word, known.iter().copied()) {
            Some(name) if self.is_text() => error.help(format!("write {name} without quotes")),
            Some(name) => error.help(format!("did you mean `{name}`?")),
            None => error,
        }
    }

    /// The way here from the root. It is searched for only when a message needs it.
    fn path(self) -> String {
        let (mut here, mut path, target) = (Self::root(self.source), String::new(), self.range());
        let holds = |range: Range<usize>| range.start <= target.start && target.end <= range.end;
        while here.range() != target {
            let children = here.children().unwrap_or_default();
            let Some(index) = children.iter().position(|(_, child)| holds(child.range())) else {
                break;
            };
            match children[index].0 {
                Some(name) if path.is_empty() => path += &brief(name),
                Some(name) => path += &format!(".{}", brief(name)),
                None if here.variant().is_empty() => path += &format!("[{index}]"),
                None => {}
            }
            here = children[index].1;
        }
        path
    }

    /// The name that the value starts with, such as `Circle`; empty if there is none.
    pub fn variant(self) -> &'a str {
        if self.is_text() { "" } else { parts::split_name(self.text).0 }
    }

    /// Whether the value is a name alone, without brackets.
    pub fn is_word(self) -> bool {
        self.variant().len() == self.text.len()
    }

    /// Whether the value is `None`, which is the same as leaving its field out.
    pub(super) fn is_none(self) -> bool {
        self.text == "None"
    }

    pub fn is_text(self) -> bool {
        ["\"", "r\"", "r#\"", "r##"].iter().any(|start| self.text.starts_with(start))
    }

    pub(super) fn is_list(self) -> bool {
        self.text.starts_with('[')
    }

    pub(super) fn has_brackets(self) -> bool {
        self.text.ends_with([')', ']'])
    }

    /// What stands between the brackets; nothing if there are none.
    pub(super) fn children(self) -> Result<Vec<Child<'a>>> {
        if !self.has_brackets() {
            return Ok(Vec::new());
        }
        let parts = parts::split(parts::inside(self.text)).take(MAX_LIST_ITEMS + 1);
        let children: Vec<_> = parts.map(|(name, text)| (name, self.with_text(text))).collect();
        if children.len() > MAX_LIST_ITEMS {
            return Err(self.error(format!("over the limit of {MAX_LIST_ITEMS} items")));
        }
        Ok(children)
    }

    /// The items of a list or tuple.
    fn items(self) -> Result<Option<Vec<Self>>> {
        if !self.text.starts_with(['(', '[']) {
            return Ok(None);
        }
        Ok(self
            .children()?
            .into_iter()
            .map(|(name, item)| name.is_none().then_some(item))
            .collect())
    }

    pub fn list(self) -> Result<Vec<Self>> {
        self.items()?.ok_or_else(|| self.expected("a list in square brackets"))
    }

    /// The keys and values of a map, if it is one.
    pub fn entries(self) -> Option<Vec<(Self, Self)>> {
        let entry =
            |(key, text): parts::Part<'a>| Some((self.with_text(key?), self.with_text(text)));
        parts::split(self.text.strip_prefix('{')?).map(entry).collect()
    }

    /// The one argument of a variant such as `Constant(1.0)`, which `example` shows.
    pub fn argument(self, example: &str) -> Result<Self> {
        match self.children()?[..] {
            [(None, only)] => Ok(only),
            _ => Err(self.expected(format!("one value in brackets, as in `{example}`"))),
        }
    }

    /// One of several variants that take no arguments.
    pub fn choice<T: Copy>(self, choices: &[(&str, T)]) -> Result<T> {
        match choices.iter().find(|(name, _)| *name == self.variant()) {
            Some(&(_, choice)) => self.arguments(&[]).map(|_| choice),
            None => Err(self.unknown(&choices.iter().map(|(name, _)| *name).collect::<Vec<_>>())),
        }
    }

    pub(super) fn literal(self) -> Option<f64> {
        // Only the integer parser knows `0x10`.
        ron::from_str(self.text).or_else(|_| ron::from_str(self.text).map(|n: i64| n as f64)).ok()
    }

    /// A finite number.
    pub fn number(self) -> Result<f64> {
        match self.literal() {
            Some(number) if number.is_finite() => Ok(number),
            Some(_) => Err(self.expected("a finite number")),
            None if self.is_text() => {
                Err(self.expected("a number").help("this field takes no quotes and no expression"))
            }
            None => Err(self.expected("a number")),
        }
    }

    /// A finite number that passes `test`, which `what` describes.
    pub fn number_that(self, what: &str, test: impl Fn(f64) -> bool) -> Result<f64> {
        let number = self.number()?;
        if test(number) { Ok(number) } else { Err(self.expected(what)) }
    }

    pub fn positive(self) -> Result<f64> {
        self.number_that("a positive number", |number| number > 0.0)
    }

    pub fn non_negative(self) -> Result<f64> {
        self.number_that("zero or a positive number", |number| number >= 0.0)
    }

    /// A whole number, which may be written `200.0` or `2e2`.
    pub fn count(self, range: RangeInclusive<usize>) -> Result<usize> {
        let (low, high) = (*range.start() as f64, *range.end() as f64);
        let number = self.number()?;
        if number.fract() == 0.0 && (low..=high).contains(&number) {
            return Ok(number as usize);
        }
        Err(self.expected(format!("a whole number from {low} to {}", rounded(high))))
    }

    /// A whole number that keeps all its 64 bits.
    pub fn seed(self) -> Result<u64> {
        self.exact_integer().map_or_else(|| Ok(self.count(0..=u32::MAX as usize)? as u64), Ok)
    }

    pub(super) fn exact_integer(self) -> Option<u64> {
        ron::from_str(self.text).ok()
    }

    pub fn text(self) -> Result<String> {
        let text: String = ron::from_str(self.text).map_err(|_| self.expected("text in quotes"))?;
        if text.contains(char::REPLACEMENT_CHARACTER) {
            return Err(self.error("this text is in an unknown encoding").help("save it as UTF-8"));
        }
        Ok(text)
    }

    /// Text that is fit to label something in a table or a picture.
    pub fn name(self) -> Result<String> {
        let name = self.text()?;
        if name.trim().is_empty() || name.chars().count() > MAX_NAME_CHARACTERS {
            return Err(self.expected(format!("1 to {MAX_NAME_CHARACTERS} characters")));
        }
        if name.contains(|c: char| c.is_control() || matches!(c, '\u{FFFE}' | '\u{FFFF}')) {
            let error = self.expected("one line of text without control characters");
            return Err(error.help(r"write a backslash as `\\`"));
        }
        Ok(name)
    }

    /// Whether the value is a number or text, not a tuple or a list.
    pub fn is_single(self) -> bool {
        !self.text.starts_with(['(', '['])
    }

    /// The components of a vector. A single one needs no brackets.
    pub fn components(self, count: usize) -> Result<Vec<Self>> {
        let items = if self.is_single() { Some(vec![self]) } else { self.items()? };
        items.filter(|items| items.len() == count).ok_or_else(|| {
            let example = ["x", "y", "z"][..count].join(", ");
            let plural = if count == 1 { "" } else { "s" };
            self.expected(format!("{count} component{plural}, as in `({example})`"))
        })
    }

    /// A vector whose components `read` reads; those that the grid lacks are 0.
    pub fn vector_of(self, count: usize, read: impl Fn(Self) -> Result<f64>) -> Result<DVec3> {
        let mut vector = DVec3::ZERO;
        for (axis, component) in self.components(count)?.into_iter().enumerate() {
            vector[axis] = read(component)?;
        }
        Ok(vector)
    }

    pub fn vector(self, dimensions: usize) -> Result<DVec3> {
        self.vector_of(dimensions, Self::number)
    }

    /// A vector, brought to unit length.
    pub fn direction(self, dimensions: usize) -> Result<DVec3> {
        let vector = self.vector(dimensions)?;
        (vector / vector.abs().max_element())
            .try_normalize()
            .ok_or_else(|| self.expected("a direction, which cannot be zero"))
    }
}

/// The place of a value, kept for a mistake that shows only after loading.
#[derive(Clone)]
pub(crate) struct Site {
    source: Arc<Source>,
    range: Range<usize>,
}

impl Site {
    pub fn value(&self) -> Value<'_> {
        Value { source: &self.source, text: &self.source.text()[self.range.clone()] }
    }

    /// The text of the whole case.
    pub fn whole_text(&self) -> &str {
        self.source.text()
    }
}

impl fmt::Debug for Site {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}[{:?}]", self.source.name(), self.range)
    }
}
