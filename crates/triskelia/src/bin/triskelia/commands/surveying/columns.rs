//! Tables as aligned text.

use itertools::Itertools;

/// The rows under their headings, each column as wide as its widest cell.
pub(super) fn columns(headings: &[impl AsRef<str>], rows: &[Vec<String>]) -> String {
    let headings = headings.iter().map(|heading| heading.as_ref().to_owned()).collect_vec();
    triskelia::numbers::text::aligned(&[&[headings], rows].concat())
}

pub(super) fn yes_or_no(holds: bool) -> String {
    if holds { "yes" } else { "no" }.to_owned()
}
