//! FORM's names in square brackets, which hold the names that FORM would not allow bare.

use super::cursor::{Cursor, is_number, is_string};

/// What may stand before a name in brackets: `[symbol:c]` is `c`, where that is a function too.
pub const SYMBOL: &str = "symbol:";
/// As [`SYMBOL`], for the head of a symbol with indices.
pub const FUNCTION: &str = "function:";
/// As [`SYMBOL`], for a row of the point.
pub const VECTOR: &str = "vector:";
/// `[string:g_s]` is Mathematica's `"g_s"`.
pub const STRING: &str = "string:";

/// The preprocessor variable by which a program says that it declares the labels itself.
pub const LABELS_DECLARED: &str = "LABELSDECLARED";

/// The functions of FORM's own that may have constant arguments.
const FUNCTIONS: [&str; 25] = [
    "abs_",
    "acos_",
    "acosh_",
    "asin_",
    "asinh_",
    "atan2_",
    "atan_",
    "atanh_",
    "bernoulli_",
    "binom_",
    "conjg_",
    "cos_",
    "cosh_",
    "fac_",
    "invfac_",
    "li2_",
    "lin_",
    "ln_",
    "root_",
    "sig_",
    "sign_",
    "sin_",
    "sinh_",
    "tan_",
    "tanh_",
];

/// Whether FORM knows `head` without a declaration.
pub fn is_built_in(head: &str) -> bool {
    FUNCTIONS.contains(&head)
}

/// The name that FORM calls `[inside]`. Where the brackets only let FORM have a name such as
/// `g_s`, they are dropped.
pub(super) fn read(inside: &str) -> String {
    let inside = decoded(inside);
    if let Some(text) = inside.strip_prefix(STRING).filter(|text| is_string(text)) {
        return format!("\"{text}\"");
    }
    let marked = [SYMBOL, FUNCTION, VECTOR].iter().find_map(|kind| inside.strip_prefix(kind));
    let name = marked.unwrap_or(&inside);
    let mut cursor = Cursor { text: name, at: 0 };
    let word = cursor.word().ok().filter(|word| {
        cursor.is_at_end()
            && (marked.is_some() || word.contains(['_', '\\']))
            && word.starts_with(|first: char| !first.is_ascii_digit())
    });
    word.map_or_else(|| format!("[{inside}]"), Into::into)
}

/// As [`read`], for an index, which may also start with a digit.
pub(super) fn read_index(inside: &str) -> String {
    let is_word = inside.starts_with(|first: char| first.is_ascii_digit())
        && inside.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
        && !is_number(inside);
    if is_word { inside.to_owned() } else { read(inside) }
}

/// `name` if FORM allows it and no `kind` is given, and otherwise the two in square brackets.
/// Whatever FORM would act on even there, such as a preprocessor quote, becomes `%60%`, its code.
pub fn write(kind: &str, name: &str) -> String {
    if let Some(text) = name.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
        return write(STRING, text);
    }
    if kind.is_empty()
        && name.starts_with(|first: char| first.is_ascii_alphabetic())
        && name.bytes().all(|byte| byte.is_ascii_alphanumeric())
    {
        return name.to_owned();
    }
    let bare = name.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
    let inside = bare.filter(|bare| is_balanced(bare)).unwrap_or(name);
    let is_safe = is_balanced(inside);
    let mut text = format!("[{kind}");
    for (at, next) in inside.char_indices() {
        match next {
            '\\' if inside[at + 1..].starts_with('[') => text.push(next),
            '[' | ']' if is_safe => text.push(next),
            _ if next.is_ascii_alphanumeric() || "_+-*/^,()".contains(next) => text.push(next),
            _ => text.push_str(&format!("%{:X}%", u32::from(next))),
        }
    }
    text + "]"
}

fn is_balanced(text: &str) -> bool {
    let depth = |depth: usize, byte: u8| match byte {
        b'[' => Some(depth + 1),
        b']' => depth.checked_sub(1),
        _ => Some(depth),
    };
    text.bytes().try_fold(0, depth) == Some(0)
}

/// The text with each code replaced by its character. No symbol has a bracket or a blank so.
fn decoded(mut rest: &str) -> String {
    let mut text = String::new();
    while let Some((before, after)) = rest.split_once('%') {
        let coded = after.split_once('%').and_then(|(code, after)| {
            let next = char::from_u32(u32::from_str_radix(code, 16).ok()?)?;
            (!(next.is_whitespace() || next.is_control() || matches!(next, '[' | ']')))
                .then_some((next, after))
        });
        let next;
        (next, rest) = coded.unwrap_or(('%', after));
        text.push_str(before);
        text.push(next);
    }
    text + rest
}
