//! An event from a plain table.

use itertools::Itertools;
use triskelia_compact::Ordered;
use triskelia_phase_space::{Event, Particle, distance_from_light_cone};
use triskelia_points::Entry;
use triskelia_points::tables::{Row, Table};
use triskelia_text::SyntaxError;

use super::notes::Notes;
use super::particle::{NEGLIGIBLE_MASS, balance, is_parton, largest, not_conserved};
use super::triple::{ARITHMETIC_NOISE, SLACK, real_rows, roundings};

/// The names of a row that holds the sum of the others.
const SUMS: [&str; 6] = ["sum", "total", "tot", "ptot", "psum", "p_tot"];
/// Sums that differ by more than this fraction are different, however few their digits.
const COARSEST: f64 = 1e-3;

/// The rows of a table in floating point. Indices are into all of them.
struct Rows<'t, 'a> {
    table: &'t Table<'a>,
    momenta: Vec<[f64; 4]>,
    roundings: Vec<f64>,
    tolerance: f64,
    /// Sums that differ by no more than this are the same.
    resolution: f64,
}

/// The event of a table, with the rows called `incoming` reversed. If no row comes in, a
/// particle called `total` is added, which decays to the others.
pub(super) fn read_event(
    entry: &Entry,
    incoming: &[String],
    tolerance: f64,
    notes: &mut Notes,
) -> Result<Event, SyntaxError> {
    let mut table = entry.table()?;
    table.require_four_columns()?;
    for name in incoming {
        let Some(row) = table.rows.iter_mut().find(|row| row.is(name)) else {
            return Err(table.error_at_end(format!("--incoming names `{name}`, which is no row")));
        };
        if row.floats()[0] > 0.0 {
            row.reverse();
        }
    }
    table.reverse_printed_beams(tolerance);
    table.notes.drain(..).for_each(|note| notes.add(note));
    let momenta = real_rows(&table)?.iter().map(|p| [p[0], p[1], p[2], p[3]]).collect_vec();
    let (roundings, scale) = (roundings(&table), balance(&momenta).1);
    let resolution = (SLACK * largest(&roundings)).min(COARSEST * scale).max(tolerance * scale);
    Rows { table: &table, momenta, roundings, tolerance, resolution }.event(notes)
}

impl Rows<'_, '_> {
    fn event(&self, notes: &mut Notes) -> Result<Event, SyntaxError> {
        let (particles, vectors) = self.particles_and_vectors(self.without_sums(notes)?);
        let (total, scale) = self.sum(&particles);
        let is_decay = particles.iter().all(|&index| self.momenta[index][0] >= 0.0);
        let residual = if is_decay { 0.0 } else { largest(&total) };
        if residual > self.tolerance * scale {
            return Err(self.table.error_at_end(not_conserved(residual / scale, self.tolerance)));
        }
        let mut event = Event::default();
        for &index in &particles {
            event.particles.push(self.particle(index, residual, scale)?);
        }
        self.refuse_joined_events(&particles, is_decay)?;
        for &index in &vectors {
            let (name, momentum) = (&self.table.rows[index].name, self.momenta[index]);
            if is_decay && !self.is_spacelike(index) {
                notes.add(format!(
                    "`{name}` is taken as a vector outside the sum: a particle needs a number"
                ));
            }
            event.vectors.push((name.clone(), momentum));
        }
        if is_decay {
            self.refuse_unmarked_rows(&particles, notes)?;
            let (total, _) = balance(event.particles.iter().map(|particle| &particle.momentum));
            event.particles.push(Particle::spectator("total".to_owned(), total.map(|part| -part)));
        }
        (event.is_decay, event.weight, event.group) =
            (is_decay, self.table.record.weight, self.table.record.group);
        Ok(event)
    }

    /// The rows but for those that are called a sum, and are one.
    fn without_sums(&self, notes: &mut Notes) -> Result<Vec<usize>, SyntaxError> {
        let is_sum = |index: &usize| SUMS.iter().any(|name| self.table.rows[*index].is(name));
        let (sums, mut rows): (Vec<_>, Vec<_>) = (0..self.momenta.len()).partition(is_sum);
        let (others, _) = self.particles_and_vectors(rows.clone());
        let outgoing = others.iter().copied().filter(|&n| self.momenta[n][0] > 0.0).collect_vec();
        for index in sums {
            let name = &self.table.rows[index].name;
            if self.are_equal(&[index], &others) || self.are_equal(&[index], &outgoing) {
                notes.add(format!("the row `{name}` is the sum of the others, and is left out"));
            } else if self.momenta[index][0] < 0.0 {
                rows.push(index);
            } else {
                return Err(self.error(index, format!("`{name}` is not the sum of the other rows")));
            }
        }
        if rows.is_empty() {
            return Err(self.table.error_at_end("there are no particles"));
        }
        Ok(rows.into_iter().ordered().collect())
    }

    /// Beside numbered rows, a word names a vector, as in a point. Yet if the momenta balance
    /// only with those rows, they are particles.
    fn particles_and_vectors(&self, all: Vec<usize>) -> (Vec<usize>, Vec<usize>) {
        let row = |index: usize| -> &Row<'_> { &self.table.rows[index] };
        let is_particle = |&index: &usize| {
            let is_parton = ["a", "b", "i", "j", "k", "r"].iter().any(|name| row(index).is(name));
            is_parton || row(index).leg().is_some() || row(index).code.is_some()
        };
        let (particles, vectors): (Vec<_>, Vec<_>) = all.iter().copied().partition(is_particle);
        let imbalance = |rows: &[usize]| largest(&self.sum(rows).0) / self.sum(rows).1;
        let has_numbers = all.iter().any(|&index| row(index).name.parse::<u32>().is_ok());
        // Names such as `p1` and `q1` may all be particles, unless the momenta say otherwise.
        let has_legs = all.iter().any(|&index| row(index).leg().is_some())
            && (imbalance(&particles) <= self.tolerance
                || vectors.iter().all(|&index| self.is_spacelike(index)));
        let needs_all = imbalance(&all) < imbalance(&particles).min(self.tolerance);
        if (has_numbers || has_legs) && !needs_all {
            (particles, vectors)
        } else {
            (all, Vec::new())
        }
    }

    /// A massless outgoing row is a parton, unless its particle code says that it is none.
    fn particle(&self, index: usize, residual: f64, scale: f64) -> Result<Particle, SyntaxError> {
        let (row, momentum) = (&self.table.rows[index], self.momenta[index]);
        let noise = SLACK * self.roundings[index].max(residual).max(ARITHMETIC_NOISE * scale);
        let limit = noise.max(NEGLIGIBLE_MASS * momentum[0].abs()).min(self.tolerance * scale);
        let (miss, name) = (distance_from_light_cone(&momentum), row.name.clone());
        if miss > limit {
            Ok(Particle::spectator(name, momentum).with_code(row.code))
        } else if miss < 0.1 * largest(&momentum) {
            Ok(Particle::massless(name, momentum, row.code.is_none_or(is_parton))
                .with_code(row.code))
        } else {
            let message = "is zero to rounding: remove it if it is a row of sums or of padding";
            Err(self.error(index, format!("the row `{name}` {message}")))
        }
    }

    /// Refuses rows that are complete events, with nothing between them to say so.
    fn refuse_joined_events(&self, rows: &[usize], is_decay: bool) -> Result<(), SyntaxError> {
        // The total energy of a decay is not known, but at rest its spatial momentum is.
        let vanishes = |rows: &[usize]| {
            let (total, scale) = self.sum(rows);
            largest(&total[usize::from(is_decay)..]) <= self.resolution.min(COARSEST * scale)
        };
        let splits = |&at: &usize| vanishes(&rows[..at]) && vanishes(&rows[at..]);
        let Some(at) = (3..rows.len().saturating_sub(2)).find(splits) else { return Ok(()) };
        let message = "the rows above this one balance by themselves: part two events by a blank \
                       line, and give their rows the same names or none";
        let advice = if is_decay { "; if it is one event, add the row that comes in" } else { "" };
        Err(self.error(rows[at], format!("{message}{advice}")))
    }

    /// With no row marked, one or two that equal the sum of the rest are no outgoing particles.
    fn refuse_unmarked_rows(&self, rows: &[usize], notes: &mut Notes) -> Result<(), SyntaxError> {
        let name = |index: usize| &self.table.rows[index].name;
        let half = self.sum(rows).0.map(|part| 0.5 * part);
        let is_half = |some: &[usize]| {
            let (sum, _) = self.sum(some);
            (0..4).all(|axis| 2.0 * (sum[axis] - half[axis]).abs() <= self.resolution)
        };
        if let Some(&index) = rows.iter().find(|&&index| rows.len() > 2 && is_half(&[index])) {
            let name = name(index);
            let message = format!(
                "the row `{name}` is the sum of the others: remove it, or if it decays to them \
                 add the line `incoming {name}` (or --incoming {name})"
            );
            return Err(self.error(index, message));
        }
        let [first, second, rest @ ..] = rows else { return Ok(()) };
        let [one, two] = [first, second].map(|&index| self.momenta[index]);
        let are_beams = [one[1], one[2], two[1], two[2]] == [0.0; 4] && one[3] * two[3] < 0.0;
        let is_matched = |count| are_beams && self.are_equal(&rows[..2], &rest[..count]);
        let mut pairs = rows.iter().copied().tuple_combinations().filter(|_| rows.len() > 3);
        let pair = pairs.find(|&(m, n)| is_half(&[m, n]));
        if let Some((m, n)) = pair.or((2..rest.len()).any(is_matched).then_some((*first, *second)))
        {
            let (one, two) = (name(m), name(n));
            let message = format!(
                "the rows `{one}` and `{two}` balance the others, but no row is incoming: add the \
                 line `incoming {one} {two}` (or --incoming {one},{two}); for a decay, add the \
                 row that comes in"
            );
            return Err(self.error(m, message));
        } else if are_beams {
            notes.add(
                "the first two rows lie along z as beams do, but are taken as outgoing".into(),
            );
        }
        Ok(())
    }

    fn sum(&self, rows: &[usize]) -> ([f64; 4], f64) {
        balance(rows.iter().map(|&index| &self.momenta[index]))
    }

    fn are_equal(&self, some: &[usize], others: &[usize]) -> bool {
        let (one, other) = (self.sum(some).0, self.sum(others).0);
        (0..4).all(|axis| (one[axis] - other[axis]).abs() <= self.resolution)
    }

    fn is_spacelike(&self, index: usize) -> bool {
        let [energy, x, y, z] = self.momenta[index];
        energy * energy < 0.99 * (x * x + y * y + z * z)
    }

    fn error(&self, index: usize, message: String) -> SyntaxError {
        self.table.error(self.table.rows[index].place, message)
    }
}
