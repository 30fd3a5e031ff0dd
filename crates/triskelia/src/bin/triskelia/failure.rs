//! How a command fails: a message on standard error, and an exit status.

use std::process::ExitCode;

pub(crate) use triskelia::Failure;
use triskelia::FailureKind;

use crate::output::note;

/// Prints the message and gives the exit status. A command is cancelled only when whoever read
/// its output has gone, which is no error.
pub(crate) fn report(failure: &Failure) -> ExitCode {
    let status = match failure.kind() {
        FailureKind::Cancelled => return ExitCode::SUCCESS,
        FailureKind::Check => 1,
        FailureKind::Backend => 3,
        _ => 2,
    };
    note(format_args!("error: {failure}"));
    ExitCode::from(status)
}
