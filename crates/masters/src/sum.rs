//! The series of an expression as a sum over its masters.

use std::num::NonZeroU16;

use itertools::Itertools;
use num_traits::ToPrimitive;
use rustc_hash::FxHashMap;
use triskelia_expression::{Builder, Expression};
use triskelia_field::Rational;
use triskelia_integrals::{
    Integral, Integrand, Master, MasterSum, Order, Series, SeriesError, constant_orders,
};
use triskelia_integrand::{Atom, Coefficient, Decomposition, Formula, Reducer};
use triskelia_kinematics::{ExactPoint, Point};
use triskelia_text::Failure;

use crate::{MasterSeries, MasterTable, SeriesResult, Task};

/// The digits of the coefficients at a point with long numbers, where exact ones would be slow.
const DIGITS: NonZeroU16 = NonZeroU16::new(40).expect("it is not zero");
/// The digits of them that are shown.
const SHOWN_DIGITS: u16 = 20;
/// A point whose numerators and denominators have no more bits is reduced exactly.
const SHORT_BITS: u64 = 24;

/// A decomposition, collected by master.
struct Collected {
    sum: MasterSum,
    /// The master and its coefficient, as text.
    names: Vec<[String; 2]>,
}

/// A product of powers, as valid input.
fn product<'a>(first: Option<String>, powers: impl Iterator<Item = (&'a Formula, i32)>) -> String {
    let factor = |base: &Formula, power: u32| {
        let base = if base.as_atom().is_some() { base.to_string() } else { format!("({base})") };
        if power == 1 { base } else { format!("{base}^{power}") }
    };
    let (mut above, mut below) = (Vec::from_iter(first), Vec::new());
    for (base, power) in powers {
        (if power > 0 { &mut above } else { &mut below }).push(factor(base, power.unsigned_abs()));
    }
    let above = if above.is_empty() { "1".to_owned() } else { above.join("*") };
    match &below[..] {
        [] => above,
        [only] => format!("{above}/{only}"),
        _ => format!("{above}/({})", below.join("*")),
    }
}

/// A coefficient as text, or `None` for one.
fn number(coefficient: &Coefficient, is_rounded: bool) -> Option<String> {
    if !is_rounded {
        return (coefficient.as_i64() != Some(1)).then(|| coefficient.to_string());
    }
    let (mantissa, exponent) = coefficient.to_decimal(SHOWN_DIGITS);
    let text = mantissa.to_string();
    let (head, tail) = text.split_at(1 + usize::from(text.starts_with('-')));
    Some(format!("{head}.{tail:0<1}e{}", exponent + tail.len() as i64))
}

impl Collected {
    fn new(decomposition: &Decomposition) -> Self {
        let variables = decomposition.setting().variables();
        let is_variable = |base: &Formula| matches!(base.as_atom(), Some(Atom::Symbol(name)) if variables.iter().any(|it| **it == **name));
        let mut collected = Self { sum: MasterSum::default(), names: Vec::new() };
        let mut places = FxHashMap::<&Formula, usize>::default();
        for term in decomposition.terms() {
            let denominators = term.denominators().iter().dedup_with_count();
            let denominators = denominators
                .map(|(count, &at)| (&decomposition.denominators()[at], -(count as i32)))
                .collect_vec();
            let summands = term.numerator().iter().map(|summand| {
                let powers = decomposition.monomials()[summand.monomial()].iter();
                let (own, carried): (Vec<_>, Vec<_>) =
                    powers.map(|(base, power)| (base, *power)).partition(|it| is_variable(it.0));
                (own, (summand.coefficient(), carried))
            });
            let summands = summands.collect_vec();
            let mut by_master = summands.iter().cloned().into_group_map();
            for own in summands.iter().map(|(own, _)| own) {
                let Some(parts) = by_master.remove(own) else { continue };
                let (mut builder, mut terms, mut texts) = (Builder::new(), Vec::new(), Vec::new());
                for (coefficient, carried) in parts {
                    let mut factors =
                        vec![builder.number(coefficient.to_rational().into_owned(), 0)];
                    for &(base, power) in &carried {
                        let base = base.to_expression();
                        let base = builder.copy(&base, base.root(), |_| None);
                        factors.push(builder.power(base, power, 0));
                    }
                    terms.push(builder.product(&factors, 0));
                    let number = number(coefficient, decomposition.digits().is_some());
                    texts.push(product(number, carried.into_iter()));
                }
                let root = builder.sum(&terms, 0);
                let master = || own.iter().chain(&denominators).copied();
                let bases = &mut collected.sum.bases;
                let powers = master().map(|(base, power)| {
                    let add = || {
                        bases.push(base.to_expression());
                        bases.len() - 1
                    };
                    (*places.entry(base).or_insert_with(add), power)
                });
                let powers = powers.collect();
                collected.sum.masters.push(Master { powers, coefficient: builder.finish(root) });
                collected.names.push([product(None, master()), texts.join("+").replace("+-", "-")]);
            }
        }
        collected
    }

    /// The real and imaginary parts, if some coefficient is complex.
    fn parts(&self) -> Result<Option<[MasterSum; 2]>, Failure> {
        let (mut parts, mut is_complex) = ([(); 2].map(|()| self.sum.clone()), false);
        for (index, master) in self.sum.masters.iter().enumerate() {
            let split = master.coefficient.real_and_imaginary().map_err(Failure::input)?;
            is_complex |= split.is_some();
            let [real, imaginary] = split.unwrap_or_else(|| {
                let mut builder = Builder::new();
                let zero = builder.integer(0, 0);
                [master.coefficient.clone(), builder.finish(zero)]
            });
            parts[0].masters[index].coefficient = real;
            parts[1].masters[index].coefficient = imaginary;
        }
        Ok(is_complex.then_some(parts))
    }
}

impl Task<'_> {
    /// Reduces `expression` at the jets' `point`, and integrates the masters that `tables` lack.
    pub fn through_masters(
        &self,
        expression: &Expression,
        point: &Point<Rational>,
        reducer: &Reducer,
        tables: &[MasterTable],
    ) -> Result<SeriesResult, Failure> {
        tables.iter().try_for_each(|table| table.require_setting(&self.setting))?;
        let momenta = point.protojets().into_iter().flatten().chain(point.legs());
        let mut components = momenta.flat_map(|momentum| &momentum.0);
        let is_short = components.all(|it| it.numer().bits().max(it.denom().bits()) <= SHORT_BITS);
        let point = ExactPoint::Rational(point.clone());
        let digits = (!is_short).then_some(DIGITS);
        let reduction = reducer.prepare(expression).reduce(&point, None, digits, self.progress);
        let reduction = reduction.map_err(|error| self.origin.place(&error))?;
        let collected = Collected::new(&reduction.decomposition);
        let mut known =
            collected.names.iter().map(|[master, _]| tabulated(tables, master)).collect_vec();
        let tabulated = known.iter().flatten().count();
        let mut sum = |sum: &MasterSum| self.sum(sum, &collected.names, &mut known);
        let (real, imaginary) = match collected.parts()? {
            Some([real, imaginary]) => (sum(&real)?, Some(sum(&imaginary)?)),
            None => (sum(&collected.sum)?, None),
        };
        let rows = collected.names.into_iter().zip(&real.masters);
        let rows = rows.map(|([master, coefficient], series)| MasterSeries {
            master,
            coefficient,
            series: series.clone(),
        });
        let masters = Some(rows.collect());
        let mut result = SeriesResult {
            masters,
            tabulated,
            ..SeriesResult::new(self.setting.clone(), real, imaginary)
        };
        result.cautions.extend(reduction.caveats.into_iter().map(|it| it.to_string()));
        if tabulated > 0 {
            result.cautions.extend(tables.iter().filter_map(|table| table.caution()));
            if result.shortfall.is_none() && result.series.precision() > self.goal.precision {
                result.is_limited_by_tables = true;
            }
        }
        Ok(result)
    }

    /// Integrates the masters that are not `known` to enough orders, and adds those that are.
    fn sum(
        &self,
        sum: &MasterSum,
        names: &[[String; 2]],
        known: &mut [Option<Series>],
    ) -> Result<Integral, Failure> {
        let explain = |error: SeriesError, missing: &[usize]| match error {
            SeriesError::Divergent { master: Some(at), .. } => {
                Failure::input(error).within(format_args!("the master {}", names[missing[at]][0]))
            }
            SeriesError::Expression { reason, .. } => Failure::input(reason),
            other => self.explain(other),
        };
        let mut tabulated = Vec::new();
        for (index, (master, series)) in sum.masters.iter().zip(known).enumerate() {
            let Some(own) = series else { continue };
            let (lowest, terms) = constant_orders(&master.coefficient, &self.values, 2)
                .map_err(|it| explain(it, &[]))?;
            match own.order(-lowest) {
                Some(_) => tabulated.push((index, lowest, terms, own.clone())),
                None => *series = None,
            }
        }
        let is_missing = |index: &usize| tabulated.binary_search_by_key(index, |it| it.0).is_err();
        let missing = (0..names.len()).filter(is_missing).collect_vec();
        let masters = missing.iter().map(|&index| sum.masters[index].clone()).collect();
        let rest = MasterSum { bases: sum.bases.clone(), masters };
        let integrand = Integrand::of_masters(&rest, &self.values, self.weight, &self.jets);
        let mut integral =
            integrand.and_then(|it| self.run(&it)).map_err(|it| explain(it, &missing))?;
        for (index, lowest, terms, series) in tabulated {
            for (order, term) in (lowest..).zip(terms) {
                add_multiple(
                    &mut integral.series,
                    order,
                    term.to_f64().unwrap_or(f64::NAN),
                    &series,
                );
            }
            integral.masters.insert(index, series);
        }
        let is_finite =
            integral.series.0.iter().all(|it| it.value.is_finite() && it.error.is_finite());
        is_finite
            .then_some(integral)
            .ok_or_else(|| Failure::input("the sum is beyond the range of floating point"))
    }
}

/// Adds `factor` ε^`shift` times `series` to `total`, through ε⁰. The errors add up: those of a
/// table's masters cancel as the masters do, but the table does not say by how much.
fn add_multiple(total: &mut Series, shift: i32, factor: f64, series: &Series) {
    for term in series.0.iter().filter(|term| term.order + shift <= 0) {
        while total.0[0].order > term.order + shift {
            total.0.insert(0, Order { order: total.0[0].order - 1, value: 0.0, error: 0.0 });
        }
        let place = (term.order + shift - total.0[0].order) as usize;
        let sum = &mut total.0[place];
        sum.value += factor * term.value;
        sum.error += factor.abs() * term.error
            + f64::EPSILON * (sum.value.abs() + (factor * term.value).abs());
    }
}

/// The most precise series that the tables have for a master.
fn tabulated(tables: &[MasterTable], master: &str) -> Option<Series> {
    let all = tables.iter().filter_map(|table| table.series(master));
    all.min_by(|a, b| a.precision().total_cmp(&b.precision())).cloned()
}
