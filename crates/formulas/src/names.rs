//! Denominators whose names hold a number of the point, such as `s[i,4]-8315`.
//!
//! The number is a squared mass, and a rational function of the variables. A part of the integrand
//! that is a multiple of the denominator gives its value at any point.

use std::collections::BTreeMap;

use itertools::Itertools;
use num_traits::{One, Zero};
use triskelia_analytic::{
    BlackBox, BoxError, Function, Functions, Options, Polynomial, reconstruct,
};
use triskelia_expression::{Expression, Invariant, Node};
use triskelia_field::{PrimeField, Random, Rational, Residue, Scalar};
use triskelia_integrand::{Atom, Formula, Reducer, Setting, Variable};
use triskelia_kinematics::Point;
use triskelia_reduction::Sample;

use super::Error;
use super::space::Space;

/// How many draws of an emission may be unlucky.
const DRAWS: usize = 1000;

/// A polynomial in the variables, by their exponents.
type Expanded = BTreeMap<Vec<u32>, Rational>;

/// A denominator `square − mass`, with the mass as a fraction of two polynomials.
pub(super) struct Massive {
    /// Its index among the denominators.
    pub(super) index: usize,
    square: Invariant,
    mass: [Expanded; 2],
}

/// The masses as a black box.
struct Masses<'a> {
    reducer: &'a Reducer,
    space: &'a Space<'a>,
    setting: &'a Setting,
    /// The square in each denominator, and a multiple of that denominator.
    sources: Vec<(Invariant, Expression)>,
}

/// The square and the mass of a name that is their difference.
pub(super) fn propagator(name: &Formula) -> Option<(&Invariant, Rational)> {
    match name.terms().collect_tuple()? {
        (([(Atom::Invariant(square @ Invariant::Square(_)), 1)], one), ([], constant)) => {
            one.is_one().then(|| (square, -constant))
        }
        _ => None,
    }
}

/// Those of the `names` at `point` that have a mass.
pub(super) fn massive(
    reducer: &Reducer,
    space: &Space<'_>,
    (names, setting): (&[Formula], &Setting),
    point: &Point<Residue>,
    options: &Options,
) -> Result<Vec<Massive>, Error> {
    let found =
        names.iter().enumerate().filter_map(|(index, name)| Some((index, propagator(name)?)));
    let (found, integrand) = (found.collect_vec(), &space.symbols.integrand);
    if found.is_empty() {
        return Ok(Vec::new());
    }
    let mut masses = Masses { reducer, space, setting, sources: Vec::new() };
    let emissions = masses.emissions::<3>(point).ok_or(Error::NoGenericPoint)?;
    let values =
        emissions.each_ref().map(|emission| masses.nodes(integrand, emission, point.field()));
    for (index, (square, mass)) in &found {
        let mass = point.field().residue(0).rational(mass);
        let own = emissions.each_ref().map(|emission| Some(emission.invariant(square)? - mass?));
        let is_multiple = |node: usize| {
            let ([a, b, c], [x, y, z]) = (values.each_ref().map(|values| values[node]), own);
            Some(!a?.vanishes() && a? * y? == b? * x? && a? * z? == c? * x?)
        };
        let source = integrand.nodes().find(|node| is_multiple(node.index()) == Some(true));
        let source = source.ok_or_else(|| Error::HiddenPropagator(names[*index].to_string()))?;
        masses.sources.push(((*square).clone(), integrand.part(source)));
    }
    let functions = reconstruct(&masses, options)?;
    let massive =
        |((index, (square, _)), function): ((usize, (&Invariant, _)), &Function)| Massive {
            index,
            square: square.clone(),
            mass: fraction(function, &functions, space.variables().len()),
        };
    Ok(found.into_iter().zip(functions.functions()).map(massive).collect())
}

impl Masses<'_> {
    fn emissions<const N: usize>(&self, point: &Point<Residue>) -> Option<[Sample; N]> {
        let (frame, mut random) = (self.reducer.class().at(point).ok()?, Random::new(0));
        (0..DRAWS).filter_map(|_| frame.sample(&mut random)).take(N).collect_array()
    }

    /// The value of every node. A carried symbol gets one that follows from its name.
    fn nodes(
        &self,
        expression: &Expression,
        at: &Sample,
        field: PrimeField,
    ) -> Vec<Option<Residue>> {
        let zero = field.residue(0);
        let symbol = |name: &String| {
            let variable = self.setting.variables().iter().position(|known| known == name);
            let given = self.setting.values().iter().find(|(known, _)| known == name);
            let seed =
                name.bytes().fold(0, |seed: u64, byte| seed.rotate_left(7) ^ u64::from(byte));
            match (variable, given) {
                (Some(index), _) => Some(field.residue(at.variables()[index])),
                (_, Some((_, value))) => zero.rational(value),
                _ => Some(at.named(name).unwrap_or_else(|| Random::new(seed).residue(field))),
            }
        };
        let symbols = expression.symbols().iter().map(symbol).collect_vec();
        let invariants = expression.invariants().iter().map(|it| at.invariant(it)).collect_vec();
        let mut values: Vec<Option<Residue>> = Vec::with_capacity(expression.nodes().len());
        for id in expression.nodes() {
            let mut operands = expression.operands(id).iter().map(|id| values[id.index()]);
            values.push(match expression.node(id) {
                Node::Integer(value) => Some(zero.integer(value)),
                Node::Number(value) => zero.rational(value),
                Node::Symbol(symbol) => symbols[symbol.index()],
                Node::Invariant(invariant) => invariants[invariant.index()],
                Node::Sum(_) => operands.try_fold(zero, |sum, term| Some(sum + term?)),
                Node::Product(_) => operands.try_fold(zero.integer(1), |all, it| Some(all * it?)),
                Node::Power(base, n) => values[base.index()].and_then(|base| base.power(n)),
            });
        }
        values
    }

    fn at(&self, field: PrimeField, values: &[u64]) -> Option<Vec<u64>> {
        let emissions = self.emissions::<2>(&self.space.at(field, values, 0)?)?;
        let mass = |(square, multiple): &(Invariant, Expression)| {
            let value = |at: &Sample| self.nodes(multiple, at, field)[multiple.root().index()];
            let [a, b] = emissions.each_ref().map(value);
            let [x, y] = emissions.each_ref().map(|emission| emission.invariant(square));
            Some((x? - a? * (x? - y?) * (a? - b?).inverse()?).value())
        };
        self.sources.iter().map(mass).collect()
    }
}

impl BlackBox for Masses<'_> {
    fn weights(&self) -> Vec<u32> {
        self.space.weights()
    }

    fn evaluate(&self, field: PrimeField, values: &[u64]) -> Result<Option<Vec<u64>>, BoxError> {
        Ok(self.at(field, values))
    }
}

/// The numerator and the denominator of a function, multiplied out.
fn fraction(function: &Function, functions: &Functions, variables: usize) -> [Expanded; 2] {
    let times = |product: &Expanded, factor: &Polynomial| {
        let mut sum = Expanded::new();
        for ((exponents, left), (monomial, right)) in
            product.iter().cartesian_product(factor.terms())
        {
            let mut exponents = exponents.clone();
            monomial.powers().for_each(|(variable, power)| exponents[variable] += power as u32);
            *sum.entry(exponents).or_default() += left * right;
        }
        sum.retain(|_, value| !value.is_zero());
        sum
    };
    let constant = |value: Rational| Expanded::from([(vec![0; variables], value)]);
    let above = times(&constant(function.number().clone()), function.numerator());
    let mut parts = [above, constant(Rational::one())];
    for &(factor, power) in function.powers() {
        let part = &mut parts[usize::from(power < 0)];
        (0..power.abs()).for_each(|_| *part = times(part, &functions.factors()[factor]));
    }
    parts
}

impl Massive {
    /// `below · square − above`, which is the denominator times [`Self::scale`].
    pub(super) fn name(&self, variables: &[Variable]) -> Formula {
        let [above, below] = &self.mass;
        let powers = |exponents: &[u32]| {
            let powers = variables.iter().zip(exponents).filter(|(_, power)| **power != 0);
            powers.map(|((atom, step), power)| (atom.clone(), step * power)).collect_vec()
        };
        let square = vec![(Atom::Invariant(self.square.clone()), 1)];
        let first = below
            .iter()
            .rev()
            .map(|(key, value)| ([square.clone(), powers(key)].concat(), value.clone()));
        Formula::from_terms(
            first.chain(above.iter().rev().map(|(key, value)| (powers(key), -value))),
        )
    }

    /// The denominator of the mass at these values of the variables, unless it is always 1.
    pub(super) fn scale(&self, field: PrimeField, values: &[u64]) -> Option<u64> {
        let is_constant = self.mass[1].keys().flatten().all(|&power| power == 0);
        (!is_constant).then(|| value(&self.mass[1], field, values))?
    }

    /// Whether `name` is this denominator at these values of the variables.
    pub(super) fn is(&self, name: &Formula, field: PrimeField, values: &[u64]) -> bool {
        let [above, below] = self.mass.each_ref().map(|part| value(part, field, values));
        propagator(name).is_some_and(|(square, mass)| {
            let cleared =
                field.rational(&mass).zip(below).map(|(mass, below)| field.mul(mass, below));
            *square == self.square && cleared == above
        })
    }
}

fn value(polynomial: &Expanded, field: PrimeField, values: &[u64]) -> Option<u64> {
    polynomial.iter().try_fold(0, |sum, (exponents, coefficient)| {
        let times = |all, (&x, &power): (_, &u32)| field.mul(all, field.pow(x, power.into()));
        let term = values.iter().zip(exponents).fold(field.rational(coefficient)?, times);
        Some(field.add(sum, term))
    })
}
