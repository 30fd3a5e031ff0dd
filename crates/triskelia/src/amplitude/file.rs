//! The momenta of a channel, from the tables of a file.

use itertools::Itertools;
use triskelia_model::{Channel, Particle};
use triskelia_numbers::DoubleDouble;
use triskelia_points::Points;
use triskelia_points::tables::Table;
use triskelia_text::SyntaxError;

use crate::Failure;

type Momenta = Vec<[DoubleDouble; 4]>;

/// The physical momenta of every point.
pub(super) fn read(
    text: &str,
    channel: &Channel,
    notes: &mut Vec<String>,
) -> Result<Momenta, Failure> {
    let mut momenta = Vec::new();
    for entry in Points::open(text.as_bytes()).map_err(Failure::input)? {
        let entry = entry.map_err(Failure::input)?;
        let point = entry.table().and_then(|table| {
            notes.extend(table.notes.iter().filter(|_| entry.number() == 1).cloned());
            point(&table, channel)
        });
        momenta.extend(point.map_err(|error| Failure::input(entry.place(error)))?);
    }
    Ok(momenta)
}

/// Whatever a row says of itself must fit its place in the channel.
fn point(table: &Table<'_>, channel: &Channel) -> Result<Momenta, SyntaxError> {
    table.require_four_columns()?;
    let (rows, particles) = (&table.rows, channel.particles());
    if table.field.is_some() {
        return Err(table.error_at_end("an amplitude needs real momenta, not residues"));
    }
    if rows.len() != particles.len() {
        let (wanted, found) = (particles.len(), rows.len());
        let message = format!(
            "`{channel}` needs {wanted} rows of E px py pz, with the incoming particles, not {found}"
        );
        return Err(match rows.get(wanted) {
            Some(row) => table.error(row.numbers[0].0, message),
            None => table.error_at_end(message),
        });
    }
    let first = u32::from(rows[0].name != "0");
    for ((number, row), particle) in (first..).zip(rows).zip(particles) {
        let code = row.code.or_else(|| row.name.parse().ok().map(Particle::pdg));
        if row.leg().is_some_and(|leg| leg != number)
            || code.is_some_and(|code| code != particle.pdg())
        {
            let message = format!(
                "the rows follow the order of `{channel}`, so this one is number {number}, `{particle}`"
            );
            return Err(table.error(row.numbers[0].0, message));
        }
    }
    let mut momenta = (rows.iter())
        .map(|row| {
            std::array::from_fn(|axis| DoubleDouble::from_rational(&row.numbers[axis].1.value))
        })
        .collect_vec();
    // A table that says what comes in has reversed those rows.
    let incoming: &mut [[DoubleDouble; 4]] = &mut momenta[..channel.incoming().len()];
    if incoming.iter().all(|p| p[0].leading() < 0.0) {
        incoming.iter_mut().flatten().for_each(|part| *part = -*part);
    }
    Ok(momenta)
}
