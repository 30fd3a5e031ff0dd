//! `--format`, and any other flag that takes one of a few words.

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use triskelia::diagrams::Centre;

/// What may enter a central vertex.
pub(crate) const CENTRES: &[(&str, Centre)] =
    &[("none", Centre::None), ("massless", Centre::Massless), ("massive", Centre::Massive)];

/// The formats of a command that has no others.
#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Format {
    Text,
    Json,
}

/// Reads the name of one of the library's `choices`. Its aliases follow it, each after a `|`.
pub(crate) fn one_of<T: Copy + Send + Sync + 'static>(
    choices: &'static [(&'static str, T)],
) -> impl TypedValueParser<Value = T> {
    let value = |(names, _): &(&'static str, T)| {
        let mut names = names.split('|');
        PossibleValue::new(names.next().unwrap_or_default()).aliases(names)
    };
    PossibleValuesParser::new(choices.iter().map(value)).map(move |word| {
        choices.iter().find(|it| value(it).matches(&word, true)).expect("it is possible").1
    })
}
