//! The λ̂ that a table states.

/// The λ̂ that `cluster` or `map` noted in a table.
pub(crate) fn recorded(table: &str) -> Option<&str> {
    table.lines().find_map(|line| line.strip_prefix("# lambda = ")).map(str::trim)
}
