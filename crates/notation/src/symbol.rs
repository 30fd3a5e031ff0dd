//! The parts of the name of a symbol.

/// The head and indices of `c[3,a]`. The brackets of `\[Mu]` and of FORM's `[nc-1]` are neither.
pub fn split_symbol(name: &str) -> (&str, Vec<&str>) {
    let opening = name.match_indices('[').find(|(at, _)| !name[..*at].ends_with('\\'));
    match (opening, name.strip_suffix(']')) {
        (Some((at @ 1.., _)), Some(open)) => (&name[..at], open[at + 1..].split(',').collect()),
        _ => (name, Vec::new()),
    }
}
