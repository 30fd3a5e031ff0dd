//! The three rows of an antenna mapping, from a plain table.

use num_traits::ToPrimitive;
use triskelia_phase_space::distance_from_light_cone;
use triskelia_points::Entry;
use triskelia_points::tables::{self, Row, Table};
use triskelia_text::SyntaxError;

use super::particle::{MAX_COMPONENT, largest};

/// A mass is put down to rounding if it is within this many roundings of zero.
pub(super) const SLACK: f64 = 8.0;
/// What double-precision arithmetic on the hardest momenta leaves in the others.
pub(super) const ARITHMETIC_NOISE: f64 = 2e-15;

/// The three massless momenta that an antenna mapping takes.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Triple {
    /// E, px, py, pz and μ, in the order of the names asked for.
    pub momenta: [[f64; 5]; 3],
    /// Whether any row has a fifth column.
    pub has_fifth_column: bool,
    /// The table's other rows, all outgoing.
    pub others: Vec<(String, [f64; 5])>,
    /// The λ̂ of the mapping that made the rows, if the text records it.
    pub lambda: Option<String>,
    /// What was passed over, which the user should be told.
    pub notes: Vec<String>,
}

/// The rows called `names`, which must be massless to `tolerance`. A fifth column is μ, with
/// E² = px² + py² + pz² + μ². The names `j` and `r` are interchangeable.
pub fn read_triple(text: &str, names: [&str; 3], tolerance: f64) -> Result<Triple, SyntaxError> {
    let entry = Entry::only(text)?;
    let table = entry.table()?;
    let momenta = real_rows(&table)?;
    let is_emission = |name: &str| ["j", "r"].iter().any(|it| it.eq_ignore_ascii_case(name));
    let [first, second, third] = names.map(|name| {
        let alias =
            || table.rows.iter().position(|row| is_emission(name) && is_emission(&row.name));
        table.rows.iter().position(|row| row.is(name)).or_else(alias).ok_or_else(|| {
            table.error_at_end(format!("the row `{name}` is missing: give {}", names.join(", ")))
        })
    });
    let chosen = [first?, second?, third?];
    let scale = largest(&chosen.map(|index| momenta[index][0]));
    for (index, error) in chosen.map(|index| (index, roundings(&table)[index])) {
        let (miss, own) = (distance_from_light_cone(&momenta[index]), largest(&momenta[index]));
        let rounding = SLACK * error.max(ARITHMETIC_NOISE * scale);
        if miss > tolerance * own && miss > rounding.min(tolerance * scale) {
            let (row, size) = (&table.rows[index], miss / own);
            let message = format!(
                "`{}` must be massless, but is off shell by {size:.1e} (relative), beyond the \
                 tolerance of {tolerance:.1e}",
                row.name
            );
            return Err(table.error(row.place, message));
        }
    }
    let others = (0..momenta.len()).filter(|index| !chosen.contains(index));
    Ok(Triple {
        momenta: chosen.map(|index| momenta[index]),
        has_fifth_column: table.rows.iter().any(|row| row.numbers.len() == 5),
        others: others.map(|index| (table.rows[index].name.clone(), momenta[index])).collect(),
        lambda: table.record.lambda.clone(),
        notes: table.notes.clone(),
    })
}

pub(super) fn real_rows(table: &Table<'_>) -> Result<Vec<[f64; 5]>, SyntaxError> {
    if table.field.is_some() {
        return Err(
            table.error(table.rows[0].place, "these momenta must be real, not modulo a prime")
        );
    }
    let convert = |row: &Row<'_>| {
        let mut momentum = [0.0; 5];
        for (part, (word, number)) in momentum.iter_mut().zip(&row.numbers) {
            let value = number.value.to_f64().filter(|value| value.abs() <= MAX_COMPONENT);
            let message = || format!("a component is at most {MAX_COMPONENT:e} in size");
            *part = value.ok_or_else(|| table.error(word, message()))?;
        }
        Ok(momentum)
    };
    table.rows.iter().map(convert).collect()
}

/// How far rounding may have moved each row's components.
pub(super) fn roundings(table: &Table<'_>) -> Vec<f64> {
    let format = tables::format(table.rows.iter());
    table
        .rows
        .iter()
        .map(|row| format.and_then(|it| row.rounding(it).to_f64()).unwrap_or(0.0))
        .collect()
}
