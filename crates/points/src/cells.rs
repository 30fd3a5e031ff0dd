//! The words of a row, and what they are where no header says so.

use super::number::looks_numeric;

/// The words of a row.
pub(super) struct Cells<'a> {
    /// Empty, and at the start of the row, if the row goes by its position.
    pub(super) name: &'a str,
    pub(super) numbers: Vec<&'a str>,
    pub(super) code: Option<&'a str>,
    pub(super) mass: Option<&'a str>,
    pub(super) event: Option<&'a str>,
    /// Whether it is four numbers under no header, which might also be a name and three.
    pub(super) is_bare: bool,
}

impl<'a> Cells<'a> {
    pub(super) fn new(name: &'a str, numbers: Vec<&'a str>) -> Self {
        Self { name, numbers, code: None, mass: None, event: None, is_bare: false }
    }
}

pub(super) fn without_header(mut words: Vec<&str>) -> Cells<'_> {
    while words.pop_if(|word| word.is_empty()).is_some() {}
    // Empty cells before a name only shift the table.
    let shift = words.iter().take_while(|word| word.is_empty()).count();
    if words.len() - shift != 4 || !looks_numeric(words[shift]) {
        words.drain(..shift);
    }
    if words.len() == 4 && looks_numeric(words[0]) {
        return Cells { is_bare: true, ..Cells::new(&words[0][..0], words) };
    }
    let name = words.remove(0);
    if name.is_empty() {
        // Four numbers after an empty cell may lack their name or their energy.
        return Cells::new(name, vec![name; 4]);
    }
    Cells::new(name, words)
}

/// Leaves the number of `P[1]` or `p(1)` as the name of the row.
pub(super) fn drop_indexed_name(code: &str, words: &mut Vec<&str>) {
    let [letter, index, ..] = words[..] else { return };
    let after = |word: &str| &code[word.as_ptr().addr() - code.as_ptr().addr() + word.len()..];
    if ["p", "k", "mom"].iter().any(|name| letter.eq_ignore_ascii_case(name))
        && after(letter).trim_start().starts_with(['[', '('])
        && after(index).trim_start().starts_with([']', ')'])
    {
        words.remove(0);
    }
}

/// The number of the leg that `1`, `p1`, `p_1` or `k1` names.
pub(crate) fn leg_number(name: &str) -> Option<u32> {
    let rest = name.strip_prefix(['p', 'P', 'k']);
    let digits = rest.map_or(name, |rest| rest.strip_prefix('_').unwrap_or(rest));
    digits.parse().ok().filter(|_| !digits.starts_with('+'))
}

/// Whether two names are those of the same row. Letter case is free, and `p1` is `1`.
pub fn same_row(one: &str, other: &str) -> bool {
    one.eq_ignore_ascii_case(other)
        || leg_number(one).is_some_and(|leg| Some(leg) == leg_number(other))
}
