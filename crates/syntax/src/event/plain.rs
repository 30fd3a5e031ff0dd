//! Real momenta from a plain table.

use num_traits::ToPrimitive;
use triskelia_phase_space::{Event, Particle, distance_from_light_cone};

use super::{NEGLIGIBLE_MASS, balance, largest, not_conserved};
use crate::SyntaxError;
use crate::point::Entry;
use crate::point::table::{self, Row, Table};

/// A component is at most this in size, so that products of four stay within `f64`.
const MAX_COMPONENT: f64 = 1e60;
/// A mass is put down to rounding if it is within this many roundings of zero.
const SLACK: f64 = 8.0;
/// What double-precision arithmetic on the hardest momenta leaves in the others.
const ARITHMETIC_NOISE: f64 = 2e-15;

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

/// An event in which every massless outgoing row is a parton. If no row is incoming, a particle
/// called `total` is added, which decays to the others.
pub(super) fn read_event(text: &str, tolerance: f64) -> Result<Event, SyntaxError> {
    let entry = Entry::only(text)?;
    let table = entry.table()?;
    table.require_four_columns()?;
    let momenta: Vec<_> = real_rows(&table)?.iter().map(|p| [p[0], p[1], p[2], p[3]]).collect();
    let sums = |rows: &[usize]| balance(rows.iter().map(|&index| &momenta[index]));
    let imbalance = |rows: &[usize]| largest(&sums(rows).0) / sums(rows).1;

    // Beside numbered rows, a word names a vector, as in a point. Yet if the momenta balance
    // only with those rows, they are particles.
    let is_numbered = |row: &Row<'_>| row.name.parse::<u32>().is_ok();
    let is_particle = |row: &Row<'_>| {
        is_numbered(row) || ["a", "b", "i", "j", "k", "r"].iter().any(|name| row.is(name))
    };
    let all: Vec<_> = (0..momenta.len()).collect();
    let (mut particles, mut vectors): (Vec<_>, Vec<_>) =
        all.iter().partition(|&&index| is_particle(&table.rows[index]));
    let has_numbers = table.rows.iter().any(is_numbered);
    if !has_numbers || imbalance(&all) < imbalance(&particles).min(tolerance) {
        (particles, vectors) = (all, Vec::new());
    }

    let (total, scale) = sums(&particles);
    let is_decay = particles.iter().all(|&index| momenta[index][0] >= 0.0);
    let residual = if is_decay { 0.0 } else { largest(&total) };
    if residual > tolerance * scale {
        return Err(table.error_at_end(not_conserved(residual / scale, tolerance)));
    }
    let roundings = roundings(&table);
    let particle = |&index: &usize| {
        let (name, momentum) = (table.rows[index].name.clone(), momenta[index]);
        let noise = SLACK * roundings[index].max(residual).max(ARITHMETIC_NOISE * scale);
        let limit = noise.max(NEGLIGIBLE_MASS * momentum[0].abs()).min(tolerance * scale);
        match distance_from_light_cone(&momentum) <= limit {
            true => Particle::massless(name, momentum, true),
            false => Particle::spectator(name, momentum),
        }
    };
    let mut event = Event::default();
    event.particles.extend(particles.iter().map(particle));
    event.vectors.extend(vectors.iter().map(|&n| (table.rows[n].name.clone(), momenta[n])));
    if is_decay {
        let (total, _) = balance(event.particles.iter().map(|particle| &particle.momentum));
        event.particles.push(Particle::spectator("total".to_owned(), total.map(|part| -part)));
    }
    Ok(event)
}

fn real_rows(table: &Table<'_>) -> Result<Vec<[f64; 5]>, SyntaxError> {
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
fn roundings(table: &Table<'_>) -> Vec<f64> {
    let format = table::format(table.rows.iter());
    table
        .rows
        .iter()
        .map(|row| format.and_then(|it| row.rounding(it).to_f64()).unwrap_or(0.0))
        .collect()
}
