//! Changing one value of a case, by its path.
//!
//! The change is made in the text, so it meets the same checks and messages as the rest.

use std::sync::Arc;

use serde::de::IgnoredAny;

use super::value::Child;
use super::{Source, Value};
use crate::diagnostic::{CaseError, Diagnostic, Result, brief, nearest};

/// Fields that always hold text, even if it looks like a number.
const TEXT_FIELDS: [&str; 3] = ["title", "name", "path"];

/// Shows in messages that the line is not as it stands in the file.
const MARK: &str = "/* set */";

/// The source with `value` at `path`, such as `bodies.wedge.density` or `patches[0].mach`.
pub(crate) fn apply_override(source: &Arc<Source>, path: &str, value: &str) -> Result<Arc<Source>> {
    let refuse = |why: &str| -> CaseError {
        Diagnostic::new(format!("cannot set `{}`: {why}", brief(path))).into()
    };
    let dotted = path.trim().replace('[', ".").replace(']', "");
    let mut steps = &dotted.split('.').collect::<Vec<_>>()[..];
    let value = as_ron(steps[steps.len() - 1], value.trim())
        .map_err(|error| refuse(&format!("`{}` is not valid RON: {error}", brief(value))))?;

    let mut here = Value::root(source);
    while let [step, rest @ ..] = steps {
        let children = here.children()?;
        if let Some((child, used)) = find(here, &children, steps) {
            (here, steps) = (child, &steps[used..]);
        } else if here.is_list() {
            let count = children.len();
            let error = refuse(&format!("none of the list's {count} items is `{}`", brief(step)));
            let names: Vec<_> = children.iter().filter_map(|&(_, item)| name_of(item)).collect();
            return Err(match nearest(step, names.iter().map(String::as_str)) {
                Some(name) => error.help(format!("did you mean `{name}`?")),
                None => error.help("name an item, or count from 0"),
            });
        } else if steps.iter().all(|step| is_field_name(step)) && takes_fields(here, &children) {
            let nested = rest.iter().rfold(value, |inner, name| format!("({name}: {inner})"));
            return add_field(source, here, &children, &format!("{step}: {nested} {MARK}"));
        } else {
            return Err(refuse(&format!("the case has no `{}` there", brief(&steps.join(".")))));
        }
    }
    source.spliced(here.range(), &format!("{value} {MARK}"))
}

/// The child that the first of `steps` lead to, and how many steps that takes.
fn find<'a>(here: Value<'a>, children: &[Child<'a>], steps: &[&str]) -> Option<(Value<'a>, usize)> {
    if let [(None, inner)] = *children
        && !here.variant().is_empty()
        && inner.has_brackets()
    {
        return Some((inner, 0));
    }
    let field = children.iter().find(|(name, _)| *name == Some(steps[0]));
    let item = || children.get(steps[0].parse::<usize>().ok()?).filter(|(name, _)| name.is_none());
    let named = |&(_, item): &Child<'a>| {
        let name = name_of(item)?;
        let parts: Vec<_> = name.split('.').collect();
        steps.starts_with(&parts).then_some((item, parts.len()))
    };
    let by_name = || children.iter().filter_map(named).max_by_key(|&(_, used)| used);
    field.or_else(item).map(|&(_, child)| (child, 1)).or_else(|| here.is_list().then(by_name)?)
}

fn name_of(item: Value<'_>) -> Option<String> {
    item.peek("name")?.text().ok()
}

fn is_field_name(step: &str) -> bool {
    step.starts_with(|c: char| c.is_ascii_alphabetic())
        && step.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
}

fn takes_fields(value: Value<'_>, children: &[Child<'_>]) -> bool {
    (value.is_word() || value.has_brackets()) && children.iter().all(|(name, _)| name.is_some())
}

fn add_field(
    source: &Source,
    owner: Value<'_>,
    children: &[Child<'_>],
    field: &str,
) -> Result<Arc<Source>> {
    match children.last() {
        Some((_, last)) => {
            source.spliced(last.range().end..last.range().end, &format!(", {field}"))
        }
        None if owner.is_none() => source.spliced(owner.range(), &format!("({field})")),
        None => source.spliced(owner.range(), &format!("{}({field})", owner.variant())),
    }
}

/// `value` as RON. A shell strips quotes, so text and expressions get theirs back.
fn as_ron(field: &str, value: &str) -> Result<String, ron::Error> {
    let parsed = ron::from_str::<IgnoredAny>(&format!("[{value},]")).and(ron::from_str(value));
    let is_text = match value.chars().next() {
        Some('"') => return Ok(value.into()),
        _ if TEXT_FIELDS.contains(&field) => true,
        Some('[' | 'A'..='Z') => false,
        Some('(') => parsed.is_err() && !value.contains([',', ':']),
        Some('a'..='z') => !matches!(value, "true" | "false"),
        _ => parsed.is_err(),
    };
    if is_text { Ok(quoted(value)) } else { Ok(parsed.map(|IgnoredAny| value.into())?) }
}

/// `text` as a RON string.
pub(crate) fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', r"\\").replace('"', "\\\""))
}
