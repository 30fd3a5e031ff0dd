//! Partial fractions in the carried symbols.
//!
//! Products of carried factors are not independent: `eps/(1-eps)` is `1/(1-eps) - 1`. So each sum
//! below the line is factorised, and a product is multiplied by ways of writing 1 until it has at
//! most one factor in each symbol below the line, and only lower powers of that symbol above it.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;
use num_traits::{One, Signed, Zero};
use triskelia_compact::Ordered;
use triskelia_field::Rational;

use super::univariate::{MAX_DEGREE, Univariate};
use crate::plan::CarriedPowers;
use crate::plan::ExactSum;
use crate::{Atom, Error, Formula};

/// The most terms that may be formed to split one product of carried factors.
const MAX_STEPS: usize = 1 << 17;

/// Products of carried factors, with coefficients.
pub(super) type Combination = Vec<(Rational, CarriedPowers)>;

/// The carried factors of a result: the plan's symbols, and then the factors of its sums.
#[derive(Debug)]
pub(super) struct CarriedFactors {
    pub(super) names: Vec<Formula>,
    /// How many of the names are symbols.
    symbols: u32,
    sums: Vec<Sum>,
    /// Each of the plan's sums, as a number times a product of these factors.
    factorised: Vec<(Rational, CarriedPowers)>,
}

/// A sum of symbols that is divided by.
#[derive(Debug)]
struct Sum {
    /// Its terms, the greatest last.
    terms: Combination,
    /// Its symbol and its coefficients, if it has only one and no great degree.
    univariate: Option<(u32, Univariate)>,
    is_irreducible: bool,
}

impl CarriedFactors {
    pub(super) fn new((symbols, sums): (&[Formula], &[Formula])) -> Self {
        let places: BTreeMap<_, u32> = symbols.iter().map(Formula::as_atom).zip(0..).inserted();
        let place = |atom: &Atom| places.get(&Some(atom)).copied();
        let in_symbols = |powers: &[(Atom, u32)]| -> CarriedPowers {
            let index = |(atom, power): &(Atom, u32)| Some((place(atom)?, *power as i32));
            powers.iter().filter_map(index).ordered().collect()
        };
        let factorised = sums.iter().map(factorise).collect_vec();
        let distinct: BTreeMap<&ExactSum, bool> =
            factorised.iter().flat_map(|it| &it.sums).map(|(sum, sure)| (sum, *sure)).inserted();
        let first = symbols.len() as u32;
        let indices: BTreeMap<&ExactSum, u32> = distinct.keys().copied().zip(first..).inserted();
        let in_factors = |Factorised { number, symbols, sums }: &Factorised| {
            let times_sum = |product: CarriedPowers, (sum, _): &(ExactSum, _)| {
                times(&product, &[(indices[sum], 1)])
            };
            (number.clone(), sums.iter().fold(in_symbols(symbols), times_sum))
        };
        let sum = |(sum, &is_irreducible): (&&ExactSum, &bool)| {
            let terms = sum.terms().map(|(powers, value)| (value.clone(), in_symbols(powers)));
            Sum {
                terms: terms.ordered_by_key(|(_, powers)| size(powers, first)).collect(),
                univariate: as_univariate(sum)
                    .and_then(|(atom, univariate)| Some((place(atom)?, univariate))),
                is_irreducible,
            }
        };
        let names = symbols.iter().cloned().chain(distinct.keys().map(|sum| sum.name_ascending()));
        Self {
            names: names.collect(),
            symbols: first,
            sums: distinct.iter().map(sum).collect(),
            factorised: factorised.iter().map(in_factors).collect(),
        }
    }

    /// A product of the plan's carried factors, as a combination of independent ones of these.
    pub(super) fn split(&self, product: &CarriedPowers) -> Result<Combination, Error> {
        let (mut number, mut powers) = (Rational::one(), CarriedPowers::new());
        for &(index, power) in product {
            let Some(sum) = index.checked_sub(self.symbols) else {
                powers.push((index, power));
                continue;
            };
            let (content, factors) = &self.factorised[sum as usize];
            number *= content.pow(power);
            let factors = factors.iter().map(|&(factor, times)| (factor, times * power));
            powers = times(&powers, &factors.collect_vec());
        }
        let mut open = BTreeMap::new();
        open.insert((size(&powers, self.symbols), powers), number);
        let (mut done, mut steps) = (Combination::new(), 0);
        while let Some(((_, powers), number)) = open.pop_last() {
            if number.is_zero() {
                continue;
            }
            let Some(one) = self.lowering(&powers) else {
                done.push((number, powers));
                continue;
            };
            steps += one.len();
            if steps > MAX_STEPS {
                return Err(Error::too_large(
                    "terms in the partial fractions of symbols",
                    MAX_STEPS,
                ));
            }
            for (coefficient, factors) in one {
                let powers = times(&powers, &factors);
                *open.entry((size(&powers, self.symbols), powers)).or_default() +=
                    coefficient * &number;
            }
        }
        Ok(done)
    }

    /// A way of writing 1, each term of which lowers the [`size`] of `powers`.
    fn lowering(&self, powers: &CarriedPowers) -> Option<Combination> {
        let power = |factor: u32| powers.iter().find(|it| it.0 == factor).map_or(0, |it| it.1);
        let below = powers.iter().filter_map(|&(factor, _)| Some((factor, self.sum(factor)?)));
        for (factor, sum) in below.clone() {
            let lead = sum.terms.len() - 1;
            if sum.terms[lead].1.iter().all(|&(symbol, needed)| power(symbol) >= needed) {
                return Some(sum.solved_for(lead, factor));
            }
            if sum.univariate.as_ref().is_some_and(|&(symbol, _)| power(symbol) < 0) {
                return Some(sum.solved_for(0, factor));
            }
        }
        let univariate = below.filter_map(|(factor, sum)| Some((factor, sum.univariate.as_ref()?)));
        univariate.tuple_combinations().find_map(|((m, (symbol, left)), (n, (other, right)))| {
            let cofactors = (symbol == other).then(|| left.bezout(right))??;
            let terms = |(cofactor, factor): (Univariate, u32)| {
                let term =
                    move |(value, power)| (value, times(&[(factor, 1)], &[(*symbol, power)]));
                cofactor.0.into_iter().zip(0..).map(term)
            };
            Some(cofactors.into_iter().zip([m, n]).flat_map(terms).collect())
        })
    }

    /// Of the factors that a result divides by, a sum for which it may have another form.
    pub(super) fn doubtful(&self, below: &BTreeSet<u32>) -> Option<&Formula> {
        let symbols = |factor: u32| -> BTreeSet<u32> {
            let Some(sum) = self.sum(factor) else { return [factor].into() };
            sum.terms.iter().flat_map(|(_, powers)| powers).map(|&(symbol, _)| symbol).inserted()
        };
        let is_doubtful = |&&factor: &&u32| {
            let is_entangled =
                |&other: &u32| other != factor && !symbols(other).is_disjoint(&symbols(factor));
            self.sum(factor).is_some_and(|sum| {
                !sum.is_irreducible || sum.univariate.is_none() && below.iter().any(is_entangled)
            })
        };
        below.iter().find(is_doubtful).map(|&factor| &self.names[factor as usize])
    }

    fn sum(&self, factor: u32) -> Option<&Sum> {
        self.sums.get(factor.checked_sub(self.symbols)? as usize)
    }
}

impl Sum {
    /// 1 as the sum less its other terms, over one term. The sum is the factor numbered `itself`.
    fn solved_for(&self, term: usize, itself: u32) -> Combination {
        let (coefficient, powers) = &self.terms[term];
        let inverse = powers.iter().map(|&(symbol, power)| (symbol, -power)).collect_vec();
        let others = self.terms.iter().filter(|(_, other)| other != powers);
        let others = others.map(|(value, other)| (-value / coefficient, times(other, &inverse)));
        others.chain([(coefficient.recip(), times(&[(itself, 1)], &inverse))]).collect()
    }
}

/// The powers of sums and then of symbols below the line, and then the monomial above it, by its
/// degree and lexicographically.
type Size = ([i64; 3], Vec<(Reverse<u32>, i32)>);

fn size(powers: &[(u32, i32)], symbols: u32) -> Size {
    let mut totals = [0; 3];
    for &(factor, power) in powers {
        let kind = if factor >= symbols { 0 } else { 1 + usize::from(power > 0) };
        totals[kind] += i64::from(power.abs());
    }
    let above = powers.iter().filter(|(_, power)| *power > 0);
    (totals, above.map(|&(symbol, power)| (Reverse(symbol), power)).collect())
}

fn times(a: &[(u32, i32)], b: &[(u32, i32)]) -> CarriedPowers {
    let add =
        |x: (u32, i32), y: (u32, i32)| if x.0 == y.0 { Ok((x.0, x.1 + y.1)) } else { Err((x, y)) };
    a.iter().merge(b).copied().coalesce(add).filter(|(_, power)| *power != 0).collect()
}

/// A sum as a product.
struct Factorised {
    number: Rational,
    symbols: Vec<(Atom, u32)>,
    /// With repeats, and each with whether it is surely irreducible.
    sums: Vec<(ExactSum, bool)>,
}

fn factorise(formula: &Formula) -> Factorised {
    let sum: ExactSum =
        formula.terms().map(|(powers, value)| (powers.to_vec(), value.clone())).collect();
    let (symbols, sum) = sum.without_common_atoms();
    let first = |sum: &ExactSum| sum.terms().next().map_or_else(Rational::one, |it| it.1.clone());
    let (number, sum) = (first(&sum), normalised(sum));
    let is_linear = |powers: &[(Atom, u32)]| matches!(powers, [] | [(_, 1)]);
    let sums = match as_univariate(&sum) {
        _ if sum.terms().len() == 1 => Vec::new(),
        None => vec![(sum.clone(), sum.terms().all(|(powers, _)| is_linear(powers)))],
        Some((atom, univariate)) => {
            let power = |power| if power == 0 { Vec::new() } else { vec![(atom.clone(), power)] };
            let as_sum = |factor: Univariate| normalised((0..).map(power).zip(factor.0).collect());
            univariate.factors().into_iter().map(|(factor, sure)| (as_sum(factor), sure)).collect()
        }
    };
    let number = sums.iter().fold(number, |number, (factor, _)| number / first(factor));
    Factorised { number, symbols, sums }
}

/// The multiple that has coprime integer coefficients, the first of them positive.
fn normalised(sum: ExactSum) -> ExactSum {
    let sum = sum.primitive().1;
    let is_negative = sum.terms().next().is_some_and(|(_, value)| value.is_negative());
    if is_negative { sum.times(&ExactSum::constant(-Rational::one())) } else { sum }
}

fn as_univariate(sum: &ExactSum) -> Option<(&Atom, Univariate)> {
    let atom = sum.atoms().all_equal_value().ok()?;
    let mut coefficients = Vec::new();
    for (powers, value) in sum.terms() {
        let power = powers.first().map_or(0, |(_, power)| *power as usize);
        if power > MAX_DEGREE {
            return None;
        }
        coefficients.resize(coefficients.len().max(power + 1), Rational::zero());
        coefficients[power] = value.clone();
    }
    Some((atom, Univariate(coefficients)))
}
