//! The keys of a set's `.info` file and of its members' headers, which are YAML.

use std::collections::BTreeMap;

use triskelia_text::SyntaxError;
use yaml_rust2::parser::{Event, Parser};
use yaml_rust2::scanner::Marker;

use crate::DensityError;

/// A file's name for messages, and its text.
#[derive(Clone, Copy)]
pub(super) struct File<'a> {
    pub(super) name: &'a str,
    pub(super) text: &'a str,
}

impl File<'_> {
    /// A fault at the start of a `part` of the text.
    pub(super) fn fault(self, part: &str, cause: impl Into<String>) -> DensityError {
        self.fault_at(part.as_ptr().addr() - self.text.as_ptr().addr(), cause)
    }

    pub(super) fn fault_at(self, offset: usize, cause: impl Into<String>) -> DensityError {
        DensityError::Syntax(self.name.to_owned(), SyntaxError::at(self.text, offset, cause))
    }

    fn fault_by(self, mark: Marker, cause: impl Into<String>) -> DensityError {
        let mut lines = self.text.split_inclusive('\n');
        let before: usize = lines.by_ref().take(mark.line().saturating_sub(1)).map(str::len).sum();
        let within = lines.next().unwrap_or("").chars().take(mark.col()).map(char::len_utf8);
        self.fault_at(before + within.sum::<usize>(), cause)
    }
}

/// The words of a value: one for a scalar, and any number for a list.
type Entry = (Marker, Vec<(Marker, String)>);

/// The keys of one file. As in LHAPDF, the last of two with the same name counts.
pub(super) struct Keys<'a> {
    file: File<'a>,
    entries: BTreeMap<String, Entry>,
}

impl<'a> Keys<'a> {
    /// Reads the first document of a file.
    pub(super) fn read(file: File<'a>) -> Result<Self, DensityError> {
        // The parser would take it for the end of the file.
        if let Some(offset) = file.text.find('\0') {
            return Err(file.fault_at(offset, "a NUL byte is not text"));
        }
        let (mut parser, mut entries) = (Parser::new_from_str(file.text), BTreeMap::new());
        let (mut open, mut depth): (Option<(String, Entry)>, usize) = (None, 0);
        loop {
            let (event, mark) =
                parser.next_token().map_err(|e| file.fault_by(*e.marker(), e.info()))?;
            match (event, &mut open) {
                (Event::StreamStart | Event::DocumentStart, _) => continue,
                (Event::DocumentEnd | Event::StreamEnd, _) => return Ok(Self { file, entries }),
                (Event::MappingStart(..), None) if depth == 0 => depth += 1,
                (Event::Scalar(key, ..), None) if depth == 1 => {
                    open = Some((key, (mark, Vec::new())));
                    continue;
                }
                (Event::Scalar(word, ..), Some((_, (_, words)))) => words.push((mark, word)),
                (Event::MappingStart(..) | Event::SequenceStart(..), Some(_)) => depth += 1,
                (Event::MappingEnd | Event::SequenceEnd, _) => depth -= 1,
                _ => return Err(file.fault_by(mark, "expected `Key: value`")),
            }
            if depth == 1 {
                entries.extend(open.take());
            }
        }
    }
}

/// The keys of a member, and behind them those of its set.
#[derive(Clone, Copy)]
pub(super) struct Info<'a>(pub(super) [&'a Keys<'a>; 2]);

impl<'a> Info<'a> {
    fn entry(self, key: &str) -> Option<(File<'a>, &'a Entry)> {
        self.0.into_iter().find_map(|keys| Some((keys.file, keys.entries.get(key)?)))
    }

    pub(super) fn has(self, key: &str) -> bool {
        self.entry(key).is_some()
    }

    /// A fault at a key, or the lack of it.
    pub(super) fn fault(self, key: &str, cause: &str) -> DensityError {
        match self.entry(key) {
            Some((file, (mark, _))) => file.fault_by(*mark, format!("{key}: {cause}")),
            None => DensityError::Unusable(
                self.0[1].file.name.to_owned(),
                format!("it lacks {key}: {cause}"),
            ),
        }
    }

    /// The value of a key in lower case.
    pub(super) fn word(self, key: &str) -> Result<Option<String>, DensityError> {
        match self.entry(key).map(|(_, (_, words))| words.as_slice()) {
            None => Ok(None),
            Some([(_, word)]) => Ok(Some(word.to_lowercase())),
            Some(_) => Err(self.fault(key, "expected one value")),
        }
    }

    pub(super) fn numbers(self, key: &str) -> Result<Vec<f64>, DensityError> {
        let (file, (_, words)) = self.entry(key).ok_or_else(|| self.fault(key, "it is needed"))?;
        let number = |(mark, word): &(Marker, String)| {
            let number = word.parse().ok().filter(|number: &f64| number.is_finite());
            number.ok_or_else(|| file.fault_by(*mark, format!("{key}: expected a number")))
        };
        words.iter().map(number).collect()
    }

    pub(super) fn number(self, key: &str) -> Result<Option<f64>, DensityError> {
        self.word(key)?.map(|_| Ok(self.numbers(key)?[0])).transpose()
    }

    /// A whole number from `least` to `most`.
    pub(super) fn count(
        self,
        key: &str,
        [least, most]: [usize; 2],
    ) -> Result<Option<usize>, DensityError> {
        let count = |word: String| word.parse().ok().filter(|count| (least..=most).contains(count));
        let fault = || self.fault(key, &format!("expected a whole number from {least} to {most}"));
        self.word(key)?.map(|word| count(word).ok_or_else(fault)).transpose()
    }
}
