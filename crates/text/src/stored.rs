//! Stored files, in RON.

use std::marker::PhantomData;

use serde::Deserialize;
use serde::de::DeserializeSeed;

use crate::error::SyntaxError;

/// The value in a RON text, in which an option may be written without its `Some`.
pub fn from_ron<'a, T: Deserialize<'a>>(text: &'a str) -> Result<T, SyntaxError> {
    from_ron_with(text, PhantomData)
}

/// The same for a `reader` that knows more than its type says.
pub fn from_ron_with<'a, R: DeserializeSeed<'a>>(
    text: &'a str,
    reader: R,
) -> Result<R::Value, SyntaxError> {
    let options = ron::Options::default();
    let options = options.with_default_extension(ron::extensions::Extensions::IMPLICIT_SOME);
    options.from_str_seed(text, reader).map_err(|error| {
        let place = error.span.start;
        let line: usize = text.split_inclusive('\n').take(place.line - 1).map(str::len).sum();
        let column = text[line..].chars().take(place.col.saturating_sub(1)).map(char::len_utf8);
        SyntaxError::at(text, line + column.sum::<usize>(), error.code.to_string())
    })
}
