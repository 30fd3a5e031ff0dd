//! `--card`: flags from a file.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::parser::ValueSource;
use clap::{Arg, ArgAction, CommandFactory};
use itertools::Itertools;
use triskelia::collisions::Card;

use crate::failure::Failure;
use crate::output::note;

/// The arguments of the command, with the flags of its card that they do not give themselves.
pub(crate) fn arguments() -> Result<Vec<OsString>, Failure> {
    let mut all = std::env::args_os().collect_vec();
    if !all.iter().any(|word| word.as_encoded_bytes().starts_with(b"--card")) {
        return Ok(all);
    }
    // The card may have what is still missing. Any other fault comes up again in the true reading.
    let mut lenient = crate::Arguments::command().ignore_errors(true);
    let Ok(matches) = lenient.try_get_matches_from_mut(&all) else { return Ok(all) };
    let Some((name, given)) = matches.subcommand() else { return Ok(all) };
    let (Some(command), Ok(Some(path))) =
        (lenient.find_subcommand(name), given.try_get_one::<PathBuf>("card"))
    else {
        return Ok(all);
    };
    let is_flag = |it: &&Arg| it.get_long().is_some_and(|long| !["card", "help"].contains(&long));
    let flags = command.get_arguments().filter(is_flag).collect_vec();
    let mut card = Card::read(path, &flags.iter().filter_map(|it| it.get_long()).collect_vec())?;

    let mut kept = Vec::new();
    for flag in flags {
        let (id, long) = (flag.get_id().as_str(), flag.get_long().unwrap_or_default());
        if given.value_source(id) != Some(ValueSource::CommandLine) {
            continue;
        }
        let values = card.remove(long);
        if long == "set" {
            let own = given.get_raw(id).into_iter().flatten().filter_map(|it| it.to_str());
            let own = own.map(parameter).collect_vec();
            let others = values.iter().filter(|value| !own.contains(&parameter(value)));
            kept.extend(others.map(|value| format!("--set={value}")));
        } else if matches!(flag.get_action(), ArgAction::Append) && !values.is_empty() {
            note(format_args!("--{long} takes the place of the card's {}", values.join("; ")));
        }
    }
    all.splice(2..2, card.arguments().into_iter().chain(kept).map(OsString::from));
    Ok(all)
}

/// The name in `NAME=VALUE`.
fn parameter(assignment: &str) -> &str {
    assignment.split('=').next().unwrap_or_default().trim()
}
