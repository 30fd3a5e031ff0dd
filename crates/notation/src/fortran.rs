//! Refusing fixed-form Fortran, whose continuation marks would pass for signs, factors and comments.

use super::cursor::{Fault, Parsed};

/// The column at which a line of fixed form ends, perhaps in the middle of a word.
const LAST_COLUMN: usize = 72;

/// Finds a mark in column 6 at which Fortran and we would part ways.
pub(super) fn refuse_continuations(text: &str) -> Parsed<()> {
    let (mut previous, mut is_fixed, mut is_foreign) = ("", false, false);
    // The first mark that means something else only if the text has nothing that Fortran lacks.
    let mut doubtful = None;
    let fault = |mark: &str| {
        let message = "this looks like a continuation mark of Fortran, which is not read: join the \
                       lines without their marks, or if it is none, indent it otherwise";
        Err(Fault::at(mark.as_ptr().addr() - text.as_ptr().addr(), message))
    };
    let end = if text.contains('\n') { '\n' } else { '\r' };
    for line in triskelia_text::without_mark(text).split(end).map(str::trim_end) {
        if line.is_empty() || line.starts_with(['#', '!', '*']) || line.starts_with("C ") {
            continue;
        }
        is_foreign = is_foreign || line.split('!').next().is_some_and(|it| it.contains(['[', ';']));
        let before = std::mem::replace(&mut previous, line);
        let Some((mark, rest)) = marked(line).filter(|_| !before.is_empty()) else {
            is_fixed = line.starts_with("      ") || line.starts_with('\t');
            continue;
        };
        let is_apart = rest.starts_with(' ');
        let is_open = before.ends_with(['+', '-', '*', '/']);
        let is_cut = before.len() == LAST_COLUMN && !is_apart;
        let goes_on = rest.trim_start().starts_with(['+', '-', '*', '/', ')', ',']);
        let differs = match mark {
            "-" if is_open && is_apart => return fault(mark),
            _ if is_open && mark.parse::<u8>().is_ok() && rest.starts_with("  ") => {
                return fault(mark);
            }
            "-" => {
                (is_apart || is_fixed) && (goes_on || before.ends_with(['(', ',', '=']))
                    || (is_fixed && (is_open || is_cut))
            }
            "+" => is_fixed && (is_cut || (goes_on && !rest.trim_start().starts_with(['+', '-']))),
            "*" | "/" => is_fixed && (is_open || goes_on),
            "(" | ")" => false,
            _ => is_fixed || (is_apart && !mark.starts_with(char::is_alphabetic) && mark != "#"),
        };
        doubtful = doubtful.or(differs.then_some(mark));
    }
    doubtful.filter(|_| !is_foreign).map_or(Ok(()), fault)
}

/// The character in column 6 of a line that is blank up to it, or the digit after a leading tab,
/// and the rest of the line.
fn marked(line: &str) -> Option<(&str, &str)> {
    let after_tab = line
        .strip_prefix('\t')
        .filter(|rest| matches!(rest.as_bytes(), [b'1'..=b'9', b' ' | b'\t' | b'+' | b'-', ..]));
    let rest = after_tab.or_else(|| line.strip_prefix("     "))?;
    rest.split_at_checked(1).filter(|(mark, _)| !matches!(*mark, " " | "\t"))
}
