//! A whole case as text, known to be well-formed RON.

use std::ops::Range;
use std::sync::Arc;

use ron::error::{Error, SpannedError};
use serde::de::IgnoredAny;

use super::{encoding, parts};
use crate::diagnostic::{CaseError, Diagnostic, Place, Result};
use crate::limits::MAX_NESTING;

/// How many characters of a long line are shown on each side of a mistake.
const CONTEXT: usize = 160;

pub(crate) struct Source {
    name: String,
    text: String,
    /// The outermost value, without the comments and attributes around it.
    root: Range<usize>,
}

impl Source {
    /// Checks the syntax of `text`. Messages call it `name`.
    pub fn new(name: &str, text: &str) -> Result<Arc<Self>> {
        let mut source = Self { name: name.into(), text: encoding::normalise(text), root: 0..0 };
        source.root = source.find_root().map_err(|error| source.syntax_error(&error))?;
        Ok(Arc::new(source))
    }

    fn find_root(&self) -> Result<Range<usize>, SpannedError> {
        // ron counts two levels for each bracket.
        let options = ron::Options::default().with_recursion_limit(2 * MAX_NESTING);
        options.from_str::<IgnoredAny>(&self.text)?;
        let after_attributes = ron::Deserializer::from_str(&self.text)?.remainder();
        Ok(parts::split(after_attributes).next().map_or(0..0, |(_, root)| self.range_of(root)))
    }

    /// The text of the outermost value.
    pub(super) fn root(&self) -> &str {
        &self.text[self.root.clone()]
    }

    pub(super) fn name(&self) -> &str {
        &self.name
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// The source with `range` replaced by `new`.
    pub(super) fn spliced(&self, range: Range<usize>, new: &str) -> Result<Arc<Self>> {
        let (before, after) = (&self.text[..range.start], self.text[range.end..].trim_end());
        // Later lines keep their numbers.
        let line_ends = "\n".repeat(self.text[range].matches('\n').count());
        Self::new(&self.name, &format!("{before}{new}{line_ends}{after}"))
    }

    /// Where `part`, which is a slice of the text, lies in it.
    pub(super) fn range_of(&self, part: &str) -> Range<usize> {
        let start = part.as_ptr().addr() - self.text.as_ptr().addr();
        start..start + part.len()
    }

    pub(super) fn place(&self, range: Range<usize>) -> Place {
        let (before, after) = self.text.split_at(range.start);
        let left = before.rsplit('\n').next().unwrap_or_default();
        let column = left.chars().count();
        let mut excerpt: String = left.chars().skip(column.saturating_sub(CONTEXT)).collect();
        let start = excerpt.len();
        // A lone bracket says nothing, so it is shown with the line that follows.
        let lines = if range.len() > 2 && after.starts_with("(\n") { 2 } else { 1 };
        excerpt.extend(after.split_inclusive('\n').take(lines).flat_map(str::chars).take(CONTEXT));
        excerpt.truncate(excerpt.trim_end_matches('\n').len());
        Place {
            file: self.name.clone(),
            line: before.matches('\n').count() + 1,
            column: column + 1,
            marked: start..excerpt.len().min(start + range.len()),
            excerpt,
        }
    }

    fn syntax_error(&self, error: &SpannedError) -> CaseError {
        let end = error.span.end;
        let line: usize = self.text.split_inclusive('\n').take(end.line - 1).map(str::len).sum();
        let column: usize = self.text[line..].chars().take(end.col - 1).map(char::len_utf8).sum();
        let last = self.text.trim_end_matches([' ', '\t', '\n']).len();
        let mut offset = (line + column).min(last);
        // ron takes a slash for the start of a comment, and blames the character after it.
        if let Error::UnexpectedChar(after) = error.code
            && let Some(before) = self.text[..line + column].strip_suffix(&format!("/{after}"))
        {
            offset = before.len();
        }
        let next = self.text[offset..last].chars().next();
        let message = match (&error.code, next) {
            (Error::ExceededRecursionLimit, _) => {
                format!("brackets nest deeper than the limit of {MAX_NESTING}")
            }
            (Error::ExpectedStringEnd, _) => "this text has no closing quote".into(),
            (Error::UnclosedBlockComment, _) => "a comment has no closing `*/`".into(),
            (_, None) if last == 0 => "the case is empty".into(),
            (_, None) => "the file ends before the case does; is a `)` or `]` missing?".into(),
            (Error::ExpectedComma, _) => "expected a comma or the matching bracket".into(),
            (Error::ExpectedMapColon, _) => "expected a colon after the name of a field".into(),
            (Error::ExpectedIdentifier | Error::SuggestRawIdentifier(_), _) => {
                "expected the name of a field".into()
            }
            (Error::TrailingCharacters, _) => "unexpected text after the end of the case".into(),
            (Error::UnexpectedChar(_), Some(next)) => format!("unexpected `{next}`"),
            (code, _) => format!("not valid RON: {code}"),
        };
        let place = self.place(offset..offset + next.map_or(0, char::len_utf8));
        let refusal = CaseError::from(Diagnostic::new(message).at(place, String::new()));
        match advice(&error.code, next) {
            Some(help) => refusal.help(help),
            None => refusal,
        }
    }
}

/// The usual cause of a syntax error that stops at the character `next`.
fn advice(code: &Error, next: Option<char>) -> Option<String> {
    let help = match (code, next?) {
        (Error::InvalidEscape(_), _) => r"write a backslash in text as `\\`",
        (Error::ExceededRecursionLimit | Error::ExpectedStringEnd, _) => return None,
        (_, '\'' | '‘' | '’' | '“' | '”' | '„') => "put text in straight double quotes",
        (_, '=') => "write fields as `name: value`",
        (_, '#' | '%') => "comments start with `//`",
        (_, '*' | '/' | '^' | '+') => "put an expression in quotes, as in \"2*pi\"",
        (_, '\u{FFFD}') => "save the file as UTF-8",
        (_, odd) if !odd.is_ascii() || (odd.is_control() && !odd.is_whitespace()) => {
            return Some(format!("the character here is U+{:04X}; retype it", u32::from(odd)));
        }
        (Error::SuggestRawIdentifier(_), '0'..='9') => "decimals take a point, as in 1.5",
        (Error::ExpectedComma, ')' | ']') => "this bracket does not match the last one opened",
        (Error::ExpectedComma, _) => "is a comma missing before this? Numbers take no unit",
        _ => return None,
    };
    Some(help.into())
}
