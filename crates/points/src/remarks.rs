//! Telling the user which parts of a table were passed over.

use itertools::Itertools;

use super::row::Row;

/// The most characters of the user's text in a note.
const MAX_QUOTE: usize = 60;
/// The most lines or columns that a note names.
const MAX_NAMED: usize = 3;

/// The start of `text` in backticks, fit for a terminal.
pub fn quoted(text: &str) -> String {
    let text = text.split_whitespace().take(MAX_QUOTE).join(" ");
    let letters = text.chars().filter(|letter| !letter.is_control());
    let more = if letters.clone().count() > MAX_QUOTE { "…" } else { "" };
    format!("`{}{more}`", letters.take(MAX_QUOTE).collect::<String>())
}

/// The first few of `count` things.
fn some(things: impl Iterator<Item = String>, count: usize) -> String {
    let named = things.take(MAX_NAMED).join(", ");
    if count > MAX_NAMED { format!("{named} and {} more", count - MAX_NAMED) } else { named }
}

pub(super) fn columns(titles: &[String]) -> Option<String> {
    let titles = titles.first().map(|_| some(titles.iter().map(|it| quoted(it)), titles.len()))?;
    Some(format!("columns that are not read: {titles}"))
}

pub(super) fn prose(lines: &[&str], number: impl Fn(&str) -> usize) -> Option<String> {
    lines.first()?;
    let named = lines.iter().map(|line| format!("line {} {}", number(line), quoted(line)));
    Some(format!("passed over as prose: {}", some(named, lines.len())))
}

/// A mass that disagrees with its momentum is the sign of a header in the wrong order.
pub(super) fn masses(rows: &[Row<'_>]) -> Option<String> {
    let disagrees = |row: &&Row<'_>| {
        row.mass.is_some_and(|mass| {
            let [energy, x, y, z] = row.floats();
            let square = energy * energy - x * x - y * y - z * z;
            (square.abs() - mass * mass).abs() > 1e-2 * energy * energy
        })
    };
    let row = quoted(&rows.iter().find(disagrees)?.name);
    Some(format!("the mass of row {row} disagrees with its momentum, which is what counts"))
}
