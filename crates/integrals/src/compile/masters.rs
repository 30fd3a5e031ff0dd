//! Masters as columns.

use itertools::Itertools;
use rustc_hash::FxHashMap;
use triskelia_compact::Ordered;
use triskelia_expression::{Expression, Label};
use triskelia_field::Rational;
use triskelia_program::{Builder, Value, Words};

use super::leaves::{Leaves, constant_orders};
use super::{Columns, POLES};
use crate::SeriesError;
use crate::sectors::raised;

/// Σ coefficient × master.
#[derive(Clone, Debug, Default)]
pub struct MasterSum {
    /// The variables and denominators that the masters are made of. None holds `eps`.
    pub bases: Vec<Expression>,
    /// The terms.
    pub masters: Vec<Master>,
}

/// One term of a [`MasterSum`].
#[derive(Clone, Debug)]
pub struct Master {
    /// The master, as indices of bases with their powers.
    pub powers: Vec<(usize, i32)>,
    /// Its coefficient, in `eps` and symbols that have values.
    pub coefficient: Expression,
}

impl MasterSum {
    pub(crate) fn columns(
        &self,
        leaves: &mut Leaves<'_>,
        values: &[(String, Rational)],
    ) -> Result<Columns, SeriesError> {
        let mut columns = Columns::default();
        let mut bases = vec![Value::ZERO; self.bases.len()];
        let powers = || self.masters.iter().flat_map(|master| &master.powers);
        for index in powers().map(|&(index, _)| index).unique() {
            let base = &self.bases[index];
            if base.symbols().iter().any(|name| name == "eps") {
                return Err(SeriesError::Setting(format!(
                    "the master's factor `{base}` holds eps"
                )));
            }
            let orders = leaves.lower(base, 0)?;
            bases[index] = orders.values[0];
            columns.note_divisors(base, &orders);
            if powers().any(|&(at, power)| at == index && power < 0) {
                columns.note_divisor(bases[index], base, base.root());
            }
        }
        let turns = self.bases.iter().map(depends_on_direction).collect_vec();
        let (mut families, mut factors) = (FxHashMap::default(), FxHashMap::default());
        for master in &self.masters {
            let [family, factor] = [true, false].map(|turning| {
                let powers = master.powers.iter().filter(|&&(index, _)| turns[index] == turning);
                monomial(&mut leaves.builder, powers.map(|&(index, power)| (bases[index], power)))
            });
            let family = *families.entry(family).or_insert_with(|| {
                columns.families.push(vec![family]);
                columns.families.len() - 1
            });
            let factor = *factors.entry(factor).or_insert_with(|| {
                columns.factors.push(factor);
                columns.factors.len() - 1
            });
            columns.parts.push([family, factor]);
        }
        let expanded = |master: &Master| constant_orders(&master.coefficient, values, POLES as i32);
        let coefficients: Vec<_> = self.masters.iter().map(expanded).try_collect()?;
        let lowest = coefficients.iter().map(|&(lowest, _)| lowest).min().unwrap_or(0);
        let padded = |(own, terms): (i32, Vec<Rational>)| {
            (lowest..own)
                .map(|_| 0.0.into())
                .chain(terms.iter().map(Words::from_rational))
                .collect()
        };
        columns.coefficients = Some(coefficients.into_iter().map(padded).collect());
        columns.highest = -lowest;
        Ok(columns)
    }
}

fn monomial(builder: &mut Builder, powers: impl Iterator<Item = (Value, i32)>) -> Value {
    powers.ordered().fold(Value::ONE, |product, (base, power)| {
        let base = if power < 0 { builder.inverse(base) } else { base };
        let power = raised(builder, base, power.unsigned_abs());
        builder.mul(product, power)
    })
}

fn depends_on_direction(base: &Expression) -> bool {
    let momenta = base.invariants().iter().flat_map(|invariant| invariant.factors());
    let mut labels = momenta.flat_map(|momentum| momentum.iter());
    labels.any(|(label, _)| matches!(label, Label::Leg(_) | Label::Vector(_)))
        || base.symbols().iter().any(|name| name == "sr1" || name == "sr2")
}
