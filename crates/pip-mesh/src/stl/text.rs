//! Text STL, in double precision.

use std::io::Read;

use glam::DVec3;

use super::words::Words;
use super::{Cause, Contents, Format};
use crate::MeshError;
use crate::limits::{MAX_COORDINATE, MAX_FACETS};

pub(super) fn read(mut words: Words<impl Read>) -> Result<Contents, Cause> {
    let (mut facets, mut started, mut ended) = (Vec::new(), false, false);
    words.advance()?;
    loop {
        let facet_follows = match words.word.as_slice() {
            [] => break,
            b"facet" => words.accept("facet")?,
            [b'#' | b';', ..] | [b'/', b'/', ..] => {
                words.skip_line()?;
                false
            }
            word if word.starts_with(b"solid")
                || word.starts_with(b"endsolid")
                || word == b"end" =>
            {
                (started, ended) = (true, word.starts_with(b"end"));
                words.skip_name()?
            }
            b"color" if started => words.skip_name()?,
            _ if started => return Err(words.unexpected("`facet` or `endsolid`")),
            _ => {
                let (line, found) = (words.line, words.excerpt());
                return Err(Cause::NotStl(format!(
                    "line {line} starts with `{found}`, not `solid`"
                )));
            }
        };
        if facet_follows {
            if facets.len() == MAX_FACETS {
                return Err(MeshError::TooManyFacets.into());
            }
            facets.push(words.facet()?);
            (started, ended) = (true, false);
        }
    }
    let notes = (!ended).then(|| "read to the end of the file, which has no `endsolid`".to_owned());
    Ok(Contents { facets, format: Format::Text, notes: notes.into_iter().collect() })
}

impl<R: Read> Words<R> {
    /// The rest of a facet, after its first word.
    fn facet(&mut self) -> Result<[DVec3; 3], Cause> {
        // The winding says what the normal would, so anything may stand in for it.
        self.accept("normal")?;
        for _ in 0..3 {
            if !matches!(self.word.as_slice(), b"outer" | b"outerloop" | b"loop" | b"vertex") {
                self.advance()?;
            }
        }
        for keyword in ["outer", "loop", "outerloop"] {
            self.accept(keyword)?;
        }
        let corners = [self.vertex()?, self.vertex()?, self.vertex()?];
        if !self.accept_end("loop")? {
            return Err(self.unexpected("`endloop` after three vertices"));
        }
        if !self.accept_end("facet")? {
            return Err(self.unexpected("`endfacet`"));
        }
        Ok(corners)
    }

    fn vertex(&mut self) -> Result<DVec3, Cause> {
        if !self.accept("vertex")? {
            return Err(self.unexpected("`vertex`"));
        }
        Ok(DVec3::new(self.coordinate()?, self.coordinate()?, self.coordinate()?))
    }

    fn coordinate(&mut self) -> Result<f64, Cause> {
        match str::from_utf8(&self.word).ok().and_then(number) {
            Some(value) if value.abs() <= MAX_COORDINATE => {
                self.advance()?;
                Ok(value)
            }
            Some(value) if value.is_finite() => Err(self.unexpected("a coordinate within ±1e30")),
            _ => Err(self.unexpected("a finite coordinate")),
        }
    }

    /// Steps over a keyword if it is next.
    fn accept(&mut self, keyword: &str) -> Result<bool, Cause> {
        let found = self.word == keyword.as_bytes();
        if found {
            self.advance()?;
        }
        Ok(found)
    }

    /// Steps over `end` and a keyword, as one word or two.
    fn accept_end(&mut self, keyword: &str) -> Result<bool, Cause> {
        if self.word.strip_prefix(b"end") == Some(keyword.as_bytes()) {
            self.advance()?;
            return Ok(true);
        }
        Ok(self.accept("end")? && self.accept(keyword)?)
    }

    fn skip_line(&mut self) -> Result<(), Cause> {
        let line = self.line;
        while self.line == line && !self.word.is_empty() {
            self.advance()?;
        }
        Ok(())
    }

    /// Skips the rest of a line. Returns whether it stopped early, within a `facet normal` there.
    fn skip_name(&mut self) -> Result<bool, Cause> {
        let line = self.line;
        while self.line == line && !self.word.is_empty() {
            if !self.accept("facet")? {
                self.advance()?;
            } else if self.word == b"normal" {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn excerpt(&self) -> String {
        String::from_utf8_lossy(&self.word).chars().take(32).filter(|c| !c.is_control()).collect()
    }

    fn unexpected(&self, expected: &'static str) -> Cause {
        if self.word.is_empty() {
            Cause::EndsEarly { line: self.line, expected }
        } else {
            Cause::Unexpected { line: self.line, expected, found: self.excerpt() }
        }
    }
}

/// A number in lower case, perhaps with a decimal comma or one of Fortran's exponents.
fn number(word: &str) -> Option<f64> {
    word.parse().ok().or_else(|| {
        let mut word = word.trim_end_matches(',').replace(',', ".").replace(['d', 'q'], "e");
        // Fortran drops the letter to make room for a third digit: 1.0-100.
        if let Some(sign) =
            word.rfind(['+', '-']).filter(|&sign| sign > 0 && word.len() == sign + 4)
            && word.as_bytes()[sign - 1].is_ascii_digit()
            && word.as_bytes()[sign + 1] != b'0'
        {
            word.insert(sign, 'e');
        }
        word.parse().ok()
    })
}
