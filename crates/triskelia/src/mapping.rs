//! Mapping a table of momenta forward or back: the call behind `map`.
//!
//! ```
//! use triskelia::mapping::{self, Direction};
//! use triskelia::{Source, point};
//!
//! let table = Source::argument("partons", "i 5 3 4 0\nj 4 0 -4 0\nk 3 -3 0 0\n");
//! let (tolerance, mut warnings) = (point::DEFAULT_TOLERANCE, Vec::new());
//! let mapped = mapping::map(&table, Direction::Forward, None, 0.0, tolerance, &mut warnings)?;
//! assert_eq!((mapped.rows[1].0.as_str(), mapped.emission.antenna_mass_squared), ("r", 144.0));
//! # Ok::<(), triskelia::Failure>(())
//! ```

use serde_json::Value;
use triskelia_antenna::Lambda;
use triskelia_phase_space::{
    EmissionVariables, Mapped, distance_from_light_cone, forward, inverse, remapping_constraints,
};
use triskelia_syntax::event::{Triple, read_triple};

use crate::{Failure, Source, Warning, lambda, report};

const PARTONS: [&str; 3] = ["i", "j", "k"];
const PROTOJETS: [&str; 3] = ["a", "r", "b"];

/// A mapping that magnifies the errors of its input by more than this gets a warning.
const MAGNIFICATION: f64 = 1e4;

/// Which way to map.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// From the rows i, j, k to a, r, b.
    Forward,
    /// From the rows a, r, b to i, j, k.
    Inverse,
}

/// A table after the mapping.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct MappedTable {
    /// The three new rows, then the others, each with four components or five.
    pub rows: Vec<(String, Vec<f64>)>,
    /// The variables of the emission.
    pub emission: EmissionVariables,
    /// The factor from the phase space of a, r, b to that of i, j, k.
    pub jacobian: f64,
    /// The paper's R_1 … R_4 in units of K², after a forward mapping of five columns.
    pub constraints: Option<[f64; 4]>,
    /// The spelling of λ̂.
    pub lambda: String,
}

impl MappedTable {
    /// A table in which the quantities are comments, so that it can be mapped back.
    pub fn to_table(&self) -> String {
        report::table(&self.quantities(), &self.rows)
    }

    /// One line of JSON.
    pub fn to_json(&self) -> String {
        report::json(&self.quantities(), &self.rows)
    }

    fn quantities(&self) -> Vec<(&'static str, Value)> {
        let mut quantities = report::quantities_of(&self.emission);
        quantities.push(("jacobian", self.jacobian.into()));
        quantities.extend(self.constraints.map(|values| ("constraints", values.to_vec().into())));
        quantities.push(("lambda", self.lambda.as_str().into()));
        quantities
    }
}

/// Maps three rows of `table`, which must be massless to `tolerance`, with the Jacobian in
/// 4 − 2`epsilon` dimensions. A `lambda` must agree with the one that the table records.
pub fn map(
    table: &Source,
    direction: Direction,
    lambda: Option<&str>,
    epsilon: f64,
    tolerance: f64,
    warnings: &mut Vec<Warning>,
) -> Result<MappedTable, Failure> {
    let refuse = |cause: &dyn std::fmt::Display| Failure::input(cause).within(&table.name);
    let is_forward = direction == Direction::Forward;
    let (from, to) = if is_forward { (PARTONS, PROTOJETS) } else { (PROTOJETS, PARTONS) };
    let given = read_triple(&table.text, from, tolerance).map_err(|error| refuse(&error))?;
    let note = |note: &String| Warning::Reading { point: table.name.clone(), note: note.clone() };
    warnings.extend(given.notes.iter().map(note));
    let stated = [("the command line", lambda), ("the file", given.lambda.as_deref())];
    let spelling = lambda::on_one_line(lambda::agreed(&stated)?);
    let lambda = lambda::for_mapping(&spelling)?;

    let mapping = if is_forward { forward } else { inverse };
    let mut mapped = mapping(&lambda, &given.momenta).map_err(|error| refuse(&error))?;
    let [protojets, partons] =
        if is_forward { [mapped.momenta, given.momenta] } else { [given.momenta, mapped.momenta] };
    require_four_dimensional(&protojets, direction, tolerance).map_err(|cause| refuse(&cause))?;
    let jacobian = mapped.emission.jacobian(epsilon);
    if !jacobian.is_finite() {
        return Err(refuse(&"at this --eps the Jacobian is beyond floating point"));
    }
    warnings.extend(lost_accuracy(&lambda, &protojets, &partons, noise(&given.momenta)));

    let constraints = (is_forward && given.has_fifth_column).then(|| constraints(&given, &mapped));
    if constraints.is_some() {
        (mapped.momenta[0][4], mapped.momenta[2][4]) = (0.0, 0.0);
    }
    let is_made = |name: &str| to.iter().any(|made| made.eq_ignore_ascii_case(name));
    if let Some((name, _)) = given.others.iter().find(|(name, _)| is_made(name)) {
        return Err(refuse(&format_args!("the mapping makes the row `{name}`: remove it")));
    }
    let width = if given.has_fifth_column { 5 } else { 4 };
    let rows = to.map(str::to_owned).into_iter().zip(mapped.momenta).chain(given.others);
    let rows = rows.map(|(name, momentum)| (name, momentum[..width].to_vec())).collect();
    Ok(MappedTable { rows, emission: mapped.emission, jacobian, constraints, lambda: spelling })
}

fn require_four_dimensional(
    [a, _, b]: &[[f64; 5]; 3],
    direction: Direction,
    tolerance: f64,
) -> Result<(), &'static str> {
    if a[4].abs().max(b[4].abs()) <= tolerance * a[0].abs().max(b[0].abs()) {
        return Ok(());
    }
    Err(match direction {
        Direction::Forward => {
            "the protojets would not be four-dimensional: the fifth components of i, j and k \
             violate the constraints R_3 and R_4 for this lambda"
        }
        Direction::Inverse => {
            "the protojets must be four-dimensional: only r has a fifth component"
        }
    })
}

fn constraints(given: &Triple, mapped: &Mapped<5>) -> [f64; 4] {
    let (invariants, components) =
        (mapped.emission.parton_invariants(), given.momenta.map(|p| p[4]));
    let values = remapping_constraints(&mapped.coefficients[0], &invariants, &components);
    values.map(|value| value / mapped.emission.antenna_mass_squared)
}

fn largest_energy(momenta: &[[f64; 5]; 3]) -> f64 {
    momenta.iter().map(|p| p[0].abs()).fold(0.0, f64::max)
}

/// How well massless momenta are known, relative to the largest energy.
fn noise(momenta: &[[f64; 5]; 3]) -> f64 {
    let miss = momenta.iter().map(distance_from_light_cone).fold(0.0, f64::max);
    (miss / largest_energy(momenta)).max(f64::EPSILON)
}

/// A warning if the protojets, known to `noise`, do not give the partons back nearly as well.
///
/// They fix s_ik only as the difference K² − s_ar − s_rb, so its error is that of the emission's
/// energy, which is varied both ways.
fn lost_accuracy(
    lambda: &Lambda,
    [a, r, b]: &[[f64; 5]; 3],
    partons: &[[f64; 5]; 3],
    noise: f64,
) -> Option<Warning> {
    let miss = |factor: f64| match inverse(lambda, &[*a, r.map(|part| part * factor), *b]) {
        Ok(back) => {
            let pairs = back.momenta.as_flattened().iter().zip(partons.as_flattened());
            pairs.map(|(one, other)| (one - other).abs()).fold(0.0, f64::max)
                / largest_energy(partons)
        }
        Err(_) => f64::INFINITY,
    };
    let error = miss(1.0 - noise).max(miss(1.0 + noise));
    (error > noise.sqrt().min(MAGNIFICATION * noise)).then_some(Warning::SingularMapping(error))
}
