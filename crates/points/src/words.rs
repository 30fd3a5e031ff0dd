//! Cutting the text of a table into statements, which hold at most one row, and those into words.

use super::number::looks_numeric;

/// The most words in a statement.
const MAX_WORDS: usize = 512;

/// A part of the text that is at fault, and why.
pub(super) type Fault<'a> = (&'a str, String);

/// The length of the first line of `text` with its end, which is LF, CRLF or CR.
fn line_length(text: &str) -> usize {
    let end = text.bytes().position(|byte| byte == b'\n' || byte == b'\r');
    end.map_or(text.len(), |end| end + if text[end..].starts_with("\r\n") { 2 } else { 1 })
}

/// The statements of `text`, which together are all of it. A statement is a line, except in a
/// list of bracketed momenta, where a line may hold several and a row may go on in the next.
pub(super) fn statements(mut text: &str) -> impl Iterator<Item = &str> {
    let mut unit = "";
    std::iter::from_fn(move || {
        if unit.is_empty() {
            let mut length = line_length(text);
            while length < text.len() && leaves_row_open(&text[..length]) {
                length += line_length(&text[length..]);
            }
            (unit, text) = text.split_at(length);
        }
        let statement;
        (statement, unit) = unit.split_at(first_of_several_rows(unit).unwrap_or(unit.len()));
        (!statement.is_empty()).then_some(statement)
    })
}

/// Whether `text` ends inside the brackets of a row, where a program has wrapped a long line.
pub(super) fn leaves_row_open(text: &str) -> bool {
    const LONGEST: usize = 1 << 10;
    let end = text.as_bytes()[text.len().saturating_sub(LONGEST)..].iter();
    let Some(back) = end.rev().position(|byte| b"{}[]()".contains(byte)) else { return false };
    let Some(inside) = text[text.len() - 1 - back..].strip_prefix(['{', '[', '(']) else {
        return false;
    };
    let mut cells = inside.split(',').map(str::trim).filter(|cell| !cell.is_empty());
    let is_number = |cell: &str| looks_numeric(cell) && !cell.contains(char::is_whitespace);
    (1..=3).contains(&cells.clone().count()) && cells.all(is_number) && code(text) == text
}

/// Where the first bracketed row ends, if another follows it.
fn first_of_several_rows(unit: &str) -> Option<usize> {
    let (mut opened, mut first) = (None, None);
    for (at, byte) in unit.bytes().enumerate() {
        match byte {
            b'#' | b'!' => break,
            b'{' | b'[' | b'(' => opened = Some(at + 1),
            b'}' | b']' | b')' => {
                let Some(start) = opened.take() else { continue };
                let cells = unit[start..at].split([',', ' ', '\t', '\n', '\r']);
                if cells.filter(|cell| looks_numeric(cell)).count() < 3 {
                    continue;
                }
                if first.is_some() {
                    return first;
                }
                let rest = unit[at..].trim_start_matches(['}', ']', ')', ',', ';', ' ']);
                first = Some(unit.len() - rest.len());
            }
            _ => {}
        }
    }
    None
}

/// Whether the statement closes a list of rows as well as a row.
pub(super) fn closes_list(statement: &str) -> bool {
    let ending = code(statement).bytes().rev().filter(|byte| !b",; \t\r\n".contains(byte));
    ending.take_while(|byte| b"}])".contains(byte)).count() > 1
}

/// The statement without its comment.
pub(super) fn code(statement: &str) -> &str {
    let bytes = statement.as_bytes();
    let opens_comment = |at: &usize| match bytes[*at] {
        b'#' | b'!' => true,
        b'`' => bytes[*at..].starts_with(b"```"),
        _ => false,
    };
    &statement[..(0..bytes.len()).find(opens_comment).unwrap_or(bytes.len())]
}

/// Whether the statement starts with a spreadsheet's error, which only looks like a comment.
pub(super) fn starts_with_failed_cell(statement: &str) -> bool {
    let errors = ["#REF!", "#N/A", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!"];
    errors.iter().any(|error| statement.trim_start().starts_with(error))
}

/// The words of a statement without a comment. A cell with nothing between its commas,
/// semicolons or bars is an empty word.
pub(super) fn words(code: &str) -> Result<Vec<&str>, Fault<'_>> {
    if let Some(cell) = number_with_comma(code) {
        let message = "a comma inside a number: use a decimal point, and no grouping";
        return Err((cell, message.to_owned()));
    }
    let code = without_list_name(code).trim_end();
    let mut words = Vec::with_capacity(8);
    // The delimiter before the present cell, while that cell is empty. A line starts a cell.
    let (mut start, mut after) = (None, Some('\n'));
    for (at, letter) in code.char_indices().chain([(code.len(), '\n')]) {
        let separates = match letter {
            '0'..='9' | '.' | 'a'..='z' => false,
            '-' => code[at..].starts_with("->"),
            '>' => code[..at].ends_with('-'),
            ',' | ';' | '|' | ':' | '=' | '"' | '\'' | '\u{1a}' => true,
            '(' | ')' | '{' | '}' | '[' | ']' => true,
            _ => letter.is_whitespace(),
        };
        if !separates {
            start = start.or(Some(at));
            continue;
        }
        if let Some(start) = start.take() {
            words.push(&code[start..at]);
            after = None;
        }
        if matches!(letter, ',' | ';' | '|') {
            let is_first = after == Some('\n') && letter != '|' && !code.contains(['{', '[', '(']);
            if is_first || after == Some(letter) {
                words.push(&code[at..at]);
            }
            after = Some(letter);
        } else if at == code.len() && matches!(after, Some(',' | ';')) {
            words.push(&code[at..at]);
        }
        if let Some(word) = words.get(MAX_WORDS) {
            return Err((word, format!("a line has at most {MAX_WORDS} entries")));
        }
    }
    // A line of dashes is a rule, but a dash among numbers is a sign that has come loose.
    let is_dash = |word: &&str| !word.is_empty() && word.bytes().all(|byte| byte == b'-');
    if let Some(dash) = words.iter().copied().find(is_dash) {
        if words.iter().filter(|word| looks_numeric(word)).count() > 2 {
            return Err((dash, "a minus sign must touch its number".to_owned()));
        }
        words.retain(|word| !is_dash(word));
    }
    Ok(words)
}

/// `{5, 3, 4, 0},` of `momenta = {{5, 3, 4, 0},`: a word before the outer bracket names no row.
fn without_list_name(code: &str) -> &str {
    let mut rest = code;
    while let Some(at) = rest.bytes().position(|byte| b"{[(".contains(&byte)) {
        let (name, inside) = (&rest[..at], &rest[at + 1..]);
        let next = inside.bytes().find(|byte| b"{}[]()".contains(byte));
        let is_outer = next.is_some_and(|byte| b"{[(".contains(&byte));
        let opens_list = inside.trim().is_empty() && name.contains('=');
        if !(is_outer || opens_list) || name.split([' ', '\t', ',', '=']).any(looks_numeric) {
            break;
        }
        rest = inside;
    }
    rest
}

/// Where something else parts the columns, a comma between digits is inside a number.
fn number_with_comma(line: &str) -> Option<&str> {
    const DELIMITERS: [char; 3] = [';', '\t', '"'];
    line.contains(',').then_some(())?;
    let has_comma = |cell: &&str| {
        cell.split_once(',').is_some_and(|(before, after)| {
            let is_digit = |next: char| next.is_ascii_digit();
            looks_numeric(before) && after.starts_with(is_digit) && !after.contains(',')
        })
    };
    let is_delimited = line.trim().trim_end_matches(';').contains(DELIMITERS);
    let is_spaced = line.split_whitespace().filter(|word| !word.contains(',')).nth(2).is_some();
    (line.split(DELIMITERS).map(str::trim).find(has_comma).filter(|_| is_delimited))
        .or_else(|| line.split_whitespace().find(has_comma).filter(|_| is_spaced))
}
