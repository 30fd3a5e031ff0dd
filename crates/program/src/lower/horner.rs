//! Records polynomials in Horner form.
//!
//! The terms that hold the commonest variable form a group, whose common factor is taken out, and
//! so on with the other terms and inside each group. An atom and its inverse are two variables.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::Divisor;
use super::polynomial::{Algebra, Definition, Polynomial, Term};
use super::tables::{Monomial, Number, Powers};
use crate::{Builder, Value};

/// Brackets are nested no deeper, which bounds the stack.
const MAX_DEPTH: usize = 100;
/// After this many groups of one sum, the variables are not counted again for each.
const RECOUNTS: usize = 40;

/// An atom, and whether it is its inverse.
type Variable = (u32, bool);

/// How early a variable that `count` terms hold is taken out. Denominators go first, as the
/// numerators that they leave have more in common: that saves a sixth on a matrix element.
fn rank(variable @ (_, is_inverse): Variable, count: usize) -> (bool, usize, Reverse<Variable>) {
    (count > 1, if is_inverse { 3 * count } else { count }, Reverse(variable))
}

struct Horner<'a> {
    algebra: Algebra,
    builder: &'a mut Builder,
    atoms: Vec<Value>,
    is_divisor: Vec<bool>,
    constants: FxHashMap<Number, Value>,
    monomials: FxHashMap<Monomial, Value>,
    /// By its shape, a sum that is recorded and its first coefficient.
    sums: FxHashMap<Polynomial, (Value, Number)>,
}

/// The value of each merged polynomial, and the atoms that they divide by.
pub(super) fn record(
    algebra: Algebra,
    polynomials: Vec<Polynomial>,
    builder: &mut Builder,
) -> (Vec<Value>, Vec<Divisor>) {
    let count = algebra.atoms.len();
    let is_needed = needed(&algebra, &polynomials);
    let mut horner = Horner {
        algebra,
        builder,
        atoms: vec![Value::ZERO; count],
        is_divisor: vec![false; count],
        constants: FxHashMap::default(),
        monomials: FxHashMap::from_iter([(Monomial::ONE, Value::ONE)]),
        sums: FxHashMap::default(),
    };
    for atom in (0..count).filter(|&atom| is_needed[atom]) {
        horner.atoms[atom] = match &horner.algebra.atoms[atom].definition {
            Definition::Value(value) => *value,
            Definition::Sum(polynomial) => horner.value(polynomial.clone()),
        };
    }
    let values = polynomials.into_iter().map(|polynomial| horner.value(polynomial)).collect();
    let divisors = (0..count).filter(|&atom| horner.is_divisor[atom]).map(|index| {
        let atom = &horner.algebra.atoms[index];
        let (value, (expression, node)) = (horner.atoms[index], atom.origin);
        Divisor { value, expression, node, is_expanded: atom.is_expanded }
    });
    (values, divisors.collect())
}

fn needed(algebra: &Algebra, polynomials: &[Polynomial]) -> Vec<bool> {
    let mut is_needed = vec![false; algebra.atoms.len()];
    let mark = |is_needed: &mut [bool], polynomial: &[Term]| {
        let powers = polynomial.iter().flat_map(|term| algebra.monomials.powers(term.0));
        powers.for_each(|&(atom, _)| is_needed[atom as usize] = true);
    };
    polynomials.iter().for_each(|polynomial| mark(&mut is_needed, polynomial));
    for (index, atom) in algebra.atoms.iter().enumerate().rev() {
        if let (true, Definition::Sum(polynomial)) = (is_needed[index], &atom.definition) {
            mark(&mut is_needed, polynomial);
        }
    }
    is_needed
}

impl Horner<'_> {
    fn value(&mut self, polynomial: Polynomial) -> Value {
        if polynomial.is_empty() {
            return Value::ZERO;
        }
        let (sum, scale) = self.sum(polynomial, 0);
        let scale = self.constant(scale);
        self.builder.mul(scale, sum)
    }

    fn constant(&mut self, number: Number) -> Value {
        let value = self.algebra.numbers.value(number);
        *self.constants.entry(number).or_insert_with(|| self.builder.constant(value))
    }

    /// A merged polynomial as a value and a factor.
    fn sum(&mut self, polynomial: Polynomial, depth: usize) -> (Value, Number) {
        let (shape, first) = (self.algebra.shape(&polynomial), polynomial[0].1);
        if let Some(&(value, recorded)) = self.sums.get(&shape) {
            return (value, self.algebra.numbers.div(first, recorded));
        }
        let groups = if depth < MAX_DEPTH {
            self.groups(polynomial)
        } else {
            polynomial.into_iter().map(|term| Polynomial::from_slice(&[term])).collect()
        };
        let products: Vec<_> = groups.into_iter().map(|group| self.product(group, depth)).collect();
        let value = self.builder.sum([], products);
        self.sums.insert(shape, (value, first));
        (value, Number::ONE)
    }

    fn variables(&self, monomial: Monomial) -> impl Iterator<Item = Variable> + '_ {
        self.algebra.monomials.powers(monomial).iter().map(|&(atom, power)| (atom, power < 0))
    }

    /// Parts of a polynomial, each of them one term or terms with a common variable.
    fn groups(&self, mut terms: Polynomial) -> Vec<Polynomial> {
        let mut counts = FxHashMap::<Variable, usize>::default();
        for variable in terms.iter().flat_map(|term| self.variables(term.0)) {
            *counts.entry(variable).or_default() += 1;
        }
        let mut groups = Vec::new();
        while groups.len() < RECOUNTS {
            let shared = counts.iter().filter(|&(_, &count)| count > 1);
            let best = shared.max_by_key(|&(&variable, &count)| rank(variable, count));
            let Some((&best, _)) = best else { break };
            let holds = |term: &Term| self.variables(term.0).any(|variable| variable == best);
            let (group, rest): (Polynomial, _) = terms.into_iter().partition(holds);
            for variable in group.iter().flat_map(|term| self.variables(term.0)) {
                counts.entry(variable).and_modify(|count| *count -= 1);
            }
            groups.push(group);
            terms = rest;
        }
        let commonest = |term: &Term| {
            self.variables(term.0).max_by_key(|&variable| rank(variable, counts[&variable]))
        };
        terms.sort_by_cached_key(commonest);
        groups.extend(terms.chunk_by(|a, b| commonest(a) == commonest(b)).map(Polynomial::from));
        groups
    }

    /// A group as the product of two values.
    fn product(&mut self, mut group: Polynomial, depth: usize) -> [Value; 2] {
        if let [(monomial, number)] = group[..] {
            return self.term(monomial, number);
        }
        let monomials = &mut self.algebra.monomials;
        let mut common = Powers::from_slice(monomials.powers(group[0].0));
        for term in &group[1..] {
            common.retain(|(atom, power)| {
                let other = monomials.powers(term.0).iter().find(|other| other.0 == *atom);
                let other = other.map_or(0, |other| other.1);
                *power = (*power).clamp(other.min(0), other.max(0));
                *power != 0
            });
        }
        group.iter_mut().for_each(|term| term.0 = monomials.div(term.0, &common));
        group.sort_unstable_by_key(|term| term.0);
        let common = monomials.of(common);
        let (inner, scale) = self.sum(group, depth + 1);
        let factor = self.term(common, scale);
        [self.builder.sum([], [factor]), inner]
    }

    fn term(&mut self, monomial: Monomial, number: Number) -> [Value; 2] {
        [self.constant(number), self.monomial(monomial)]
    }

    fn monomial(&mut self, monomial: Monomial) -> Value {
        if let Some(&value) = self.monomials.get(&monomial) {
            return value;
        }
        let powers = Powers::from_slice(self.algebra.monomials.powers(monomial));
        let value = match powers[..] {
            [(atom, 1)] => self.atoms[atom as usize],
            [(atom, -1)] => {
                self.is_divisor[atom as usize] = true;
                self.builder.inverse(self.atoms[atom as usize])
            }
            _ => {
                let factor = self.factor(monomial, &powers);
                let rest = self.algebra.monomials.div(monomial, &factor);
                let factor = self.algebra.monomials.of(factor);
                let [factor, rest] = [factor, rest].map(|part| self.monomial(part));
                self.builder.mul(factor, rest)
            }
        };
        self.monomials.insert(monomial, value);
        value
    }

    /// A factor of a monomial: one variable if the rest is recorded, and otherwise half of it.
    fn factor(&mut self, monomial: Monomial, powers: &[(u32, i32)]) -> Powers {
        for &(atom, power) in powers.iter().take(RECOUNTS) {
            let variable = [(atom, power.signum())];
            if self.monomials.contains_key(&self.algebra.monomials.div(monomial, &variable)) {
                return Powers::from_slice(&variable);
            }
        }
        match powers {
            &[(atom, power)] => Powers::from_slice(&[(atom, power / 2)]),
            _ => Powers::from_slice(&powers[..powers.len() / 2]),
        }
    }
}
