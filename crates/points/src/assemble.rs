//! From the rows of a table to an exact point.

use triskelia_compact::Orderable;
use triskelia_expression::Label;
use triskelia_field::{PrimeField, Rational, Residue, Scalar};
use triskelia_kinematics::{ExactPoint, Momentum, Point, PointError, Rounded, Rounding};
use triskelia_text::SyntaxError;

use super::number::Digits;
use super::record::Record;
use super::row::{self, Row};
use super::table::Table;
use super::{ReadError, Reading};

/// The rows of a table by their part in a point.
struct Roles<'t, 'a> {
    table: &'t Table<'a>,
    protojets: Option<[&'t Row<'a>; 2]>,
    legs: Vec<&'t Row<'a>>,
    vectors: Vec<&'t Row<'a>>,
}

pub(super) fn point(mut table: Table<'_>, tolerance: f64) -> Result<Reading, ReadError> {
    table.require_four_columns()?;
    table.reverse_printed_beams(tolerance);
    count_from_one(&mut table);
    let (point, rounding) = exact_point(&table, tolerance)?;
    let (sectors, notes) = (table.record.sectors(), table.notes);
    let Record { lambda, competing, event, weight, group, .. } = table.record;
    let tolerance = if rounding.is_some() { tolerance } else { 0.0 };
    Ok(Reading {
        point,
        rounding,
        tolerance,
        lambda,
        sectors,
        competing,
        event,
        weight,
        group,
        notes,
    })
}

/// Renumbers the legs of a data frame, whose index starts at 0.
fn count_from_one(table: &mut Table<'_>) {
    if table.has_header && table.rows.iter().any(|row| row.name == "0") {
        for row in &mut table.rows {
            if let Some(leg) = row.leg() {
                row.name = (u64::from(leg) + 1).to_string();
            }
        }
        table.notes.push("the rows count from 0, so row 0 is leg 1, and so on".to_owned());
    }
}

fn exact_point(
    table: &Table<'_>,
    tolerance: f64,
) -> Result<(ExactPoint, Option<Rounding>), ReadError> {
    let roles = Roles::of(table)?;
    if let Some(field) = table.field {
        let point = roles.exact(|row| residues(table, row, field))?;
        return Ok((ExactPoint::Modular(point), None));
    }
    let Some(format) = row::format(roles.protojets.iter().flatten().chain(&roles.legs).copied())
    else {
        let point = roles.exact(|row| Ok(rationals(row)))?;
        return Ok((ExactPoint::Rational(point), None));
    };
    let rounded = |row: &Row<'_>| Rounded { momentum: rationals(row), error: row.rounding(format) };
    let legs = roles.legs.iter().copied().map(rounded).collect();
    let near = Point::near(roles.protojets.map(|rows| rows.map(rounded)), legs, tolerance);
    let (point, mut rounding) = near.map_err(|error| roles.locate(error))?;
    // An emission's rounding would count as a mass, which swamps a small angle to a protojet.
    let vector = |row: &Row<'_>| {
        Ok(if row.is("r") { rounded(row).massless_if_near(tolerance) } else { rationals(row) })
    };
    let point = roles.with_vectors(point, vector)?;
    for &row in &roles.vectors {
        if let Some(own) = row::format([row].into_iter()).filter(|&own| !is_short(own)) {
            rounding.add_vector(&row.name, &row.rounding(own));
        }
    }
    let rounding = (rounding.moved() > 0.0 || !is_short(format)).then_some(rounding);
    Ok((ExactPoint::Rational(point), rounding))
}

/// A few digits, such as 45.6, are meant exactly if they can be.
fn is_short(format: Digits) -> bool {
    10_f64.powi(-format.significant) >= super::DEFAULT_TOLERANCE / 2.0
}

impl<'t, 'a> Roles<'t, 'a> {
    fn of(table: &'t Table<'a>) -> Result<Self, SyntaxError> {
        let find = |name: &str| table.rows.iter().find(|row| row.is(name));
        if let Some(row) = ["i", "j", "k", "l"].into_iter().find_map(find) {
            let message = "i, j, k and l vary, so a point has no such row: it has the protojets \
                           a and b, which `cluster` and `map forward` make from partons";
            return Err(table.error(row.place, message));
        }
        let protojets = match (find("a"), find("b")) {
            (Some(a), Some(b)) => Some([a, b]),
            (None, None) => None,
            (Some(row), _) | (_, Some(row)) => {
                return Err(table.error(row.place, "the other protojet is missing: give a and b"));
            }
        };
        // An integrand takes `P1` for a vector, so beside legs with bare numbers it is one.
        let has_bare = table.rows.iter().any(|row| row.name.parse::<u32>().is_ok());
        let number = |row: &Row<'_>| row.leg().filter(|_| !(has_bare && row.name.starts_with('P')));
        let others = table.rows.iter().filter(|row| !row.is("a") && !row.is("b"));
        let (mut legs, vectors): (Vec<_>, Vec<_>) = others.partition(|row| number(row).is_some());
        legs.order_by_key(|row| number(row));
        if let Some(row) = legs.first().filter(|row| number(row) == Some(0)) {
            return Err(table.error(row.place, "legs are numbered from 1, not from 0"));
        }
        if let Some((leg, row)) = (1..).zip(&legs).find(|&(leg, row)| number(row) != Some(leg)) {
            let message = format!("leg {leg} is missing: legs are numbered from 1 without gaps");
            return Err(table.error(row.place, message));
        }
        if legs.is_empty() {
            return Err(table.error_at_end("there are no legs: their rows are named 1, 2, …"));
        }
        let is_taken = |row: &&&Row<'_>| {
            !row.is("r") && row.name.parse().is_ok_and(|label| !matches!(label, Label::Vector(_)))
        };
        if let Some(row) = vectors.iter().find(is_taken) {
            let message = "an integrand would take this name for a leg or a parton: rename the row";
            return Err(table.error(row.place, message));
        }
        Ok(Self { table, protojets, legs, vectors })
    }

    fn exact<S: Scalar>(
        &self,
        convert: impl Fn(&Row<'_>) -> Result<Momentum<S>, SyntaxError>,
    ) -> Result<Point<S>, ReadError> {
        let protojets = match self.protojets {
            Some([a, b]) => Some([convert(a)?, convert(b)?]),
            None => None,
        };
        let legs = self.legs.iter().map(|row| convert(row)).collect::<Result<_, _>>()?;
        self.with_vectors(Point::new(protojets, legs).map_err(|e| self.locate(e))?, convert)
    }

    fn with_vectors<S: Scalar>(
        &self,
        point: Point<S>,
        convert: impl Fn(&Row<'_>) -> Result<Momentum<S>, SyntaxError>,
    ) -> Result<Point<S>, ReadError> {
        let mut rows = self.vectors.iter();
        rows.try_fold(point, |point, row| Ok(point.with_vector(&row.name, convert(row)?)?))
    }

    /// Points at the row of an off-shell protojet.
    fn locate(&self, error: PointError) -> ReadError {
        match (&error, self.protojets) {
            (PointError::OffShell(name), Some(rows)) => {
                self.table.error(rows[usize::from(*name == 'b')].place, error.to_string()).into()
            }
            _ => error.into(),
        }
    }
}

fn rationals(row: &Row<'_>) -> Momentum<Rational> {
    Momentum(std::array::from_fn(|axis| row.numbers[axis].1.value.clone()))
}

fn residues(
    table: &Table<'_>,
    row: &Row<'_>,
    field: PrimeField,
) -> Result<Momentum<Residue>, SyntaxError> {
    let [energy, x, y, z] = std::array::from_fn(|axis| {
        let (word, number) = &row.numbers[axis];
        if number.digits.is_some() && !number.value.is_integer() {
            return Err(table.error(word, "a point modulo a prime has no decimals"));
        }
        let residue = field.residue(0).rational(&number.value);
        residue.ok_or_else(|| table.error(word, "the prime divides this denominator"))
    });
    Ok(Momentum([energy?, x?, y?, z?]))
}
