//! The functions on a cut of finitely many points, as a vector space.
//!
//! The points themselves mostly lie in extensions of the field. But a polynomial vanishes at one
//! of them just if multiplying by it has a kernel.

use std::collections::BTreeSet;

use itertools::Itertools;
use rustc_hash::FxHashMap;
use triskelia_algebra::{ExponentOverflow, Monomial, Polynomial, Ring};
use triskelia_field::PrimeField;

use super::localised::SPARE;

/// The most points, with their multiplicities, that a cut may have to be tested.
const MOST_POINTS: usize = 256;

/// What the Gröbner basis of a cut shows of its size.
pub(super) enum Shape {
    Finite(FiniteCut),
    Infinite,
    TooLarge,
}

pub(super) struct FiniteCut {
    ring: Ring,
    /// The reduced Gröbner basis.
    generators: Vec<Polynomial>,
    /// The monomials that it leaves alone, which are the basis of the functions.
    standard: Vec<Monomial>,
    /// The coordinates of monomials.
    coordinates: FxHashMap<Monomial, Vec<u64>>,
    /// A basis of the functions that live on the points not yet removed.
    left: Vec<Vec<u64>>,
}

impl FiniteCut {
    /// What the cut is that has this reduced Gröbner basis, in every variable but the spare one.
    pub(super) fn shape(
        ring: Ring,
        generators: Vec<Polynomial>,
    ) -> Result<Shape, ExponentOverflow> {
        let leads = generators.iter().filter_map(|one| Some(one.leading()?.monomial)).collect_vec();
        let variables = SPARE + 1..ring.variables();
        let is_bounded = |variable: usize| {
            leads.iter().any(|&lead| ring.exponents(lead)[variable] == ring.degree(lead))
        };
        if !variables.clone().all(is_bounded) {
            return Ok(Shape::Infinite);
        }
        let (mut standard, mut open) = (Vec::new(), BTreeSet::new());
        open.insert(Monomial::ONE);
        while let Some(monomial) = open.pop_first() {
            if leads.iter().any(|&lead| ring.divides(lead, monomial)) {
                continue;
            }
            if standard.len() == MOST_POINTS {
                return Ok(Shape::TooLarge);
            }
            standard.push(monomial);
            for variable in variables.clone() {
                open.insert(ring.product(monomial, ring.variable(variable))?);
            }
        }
        let unit = |place: usize| (0..standard.len()).map(|at| u64::from(at == place)).collect();
        let left: Vec<Vec<u64>> = (0..standard.len()).map(unit).collect();
        let coordinates = standard.iter().copied().zip(left.clone()).collect();
        Ok(Shape::Finite(Self { ring, generators, standard, coordinates, left }))
    }

    /// Whether no point is left.
    pub(super) fn is_empty(&self) -> bool {
        self.left.is_empty()
    }

    /// Removes the points at which `polynomial` vanishes, and says whether there were any.
    pub(super) fn remove_zeros_of(
        &mut self,
        polynomial: &Polynomial,
    ) -> Result<bool, ExponentOverflow> {
        let (field, size, before) = (self.ring.field(), self.standard.len(), self.left.len());
        let mut multiples = vec![vec![0; size]; size];
        for (place, multiple) in multiples.iter_mut().enumerate() {
            for term in polynomial.terms() {
                let monomial = self.ring.product(term.monomial, self.standard[place])?;
                add_multiple(field, multiple, term.coefficient, self.coordinates_of(monomial)?);
            }
        }
        // At a multiple point it takes a power of the polynomial to leave nothing.
        loop {
            let times = |function: &Vec<u64>| {
                let mut product = vec![0; size];
                for (&factor, multiple) in function.iter().zip(&multiples) {
                    add_multiple(field, &mut product, factor, multiple);
                }
                product
            };
            let image = independent(field, self.left.iter().map(times));
            if image.len() == self.left.len() {
                return Ok(image.len() < before);
            }
            self.left = image;
        }
    }

    fn coordinates_of(&mut self, wanted: Monomial) -> Result<&[u64], ExponentOverflow> {
        let (ring, field) = (self.ring, self.ring.field());
        let mut stack = vec![wanted];
        while let Some(&monomial) = stack.last() {
            if self.coordinates.contains_key(&monomial) {
                stack.pop();
                continue;
            }
            let reducer = self.generators.iter().find_map(|generator| {
                let (lead, rest) = generator.terms().split_first()?;
                Some((ring.quotient(monomial, lead.monomial)?, rest))
            });
            let (multiplier, rest) = reducer.expect("a monomial is standard or has a reducer");
            let (mut sum, depth) = (vec![0; self.standard.len()], stack.len());
            for term in rest {
                let lower = ring.product(multiplier, term.monomial)?;
                match self.coordinates.get(&lower) {
                    Some(known) => {
                        add_multiple(field, &mut sum, field.neg(term.coefficient), known)
                    }
                    None => stack.push(lower),
                }
            }
            if stack.len() == depth {
                self.coordinates.insert(monomial, sum);
            }
        }
        Ok(&self.coordinates[&wanted])
    }
}

fn add_multiple(field: PrimeField, sum: &mut [u64], factor: u64, row: &[u64]) {
    if factor != 0 {
        for (entry, &other) in sum.iter_mut().zip(row) {
            *entry = field.add(*entry, field.mul(factor, other));
        }
    }
}

/// A basis of the span of `rows`, found without a division.
fn independent(field: PrimeField, rows: impl Iterator<Item = Vec<u64>>) -> Vec<Vec<u64>> {
    let mut basis: Vec<(usize, Vec<u64>)> = Vec::new();
    for mut row in rows {
        for (pivot, known) in &basis {
            let factor = field.neg(row[*pivot]);
            row.iter_mut().for_each(|entry| *entry = field.mul(*entry, known[*pivot]));
            add_multiple(field, &mut row, factor, known);
        }
        basis.extend(row.iter().position(|&entry| entry != 0).map(|pivot| (pivot, row)));
    }
    basis.into_iter().map(|(_, row)| row).collect()
}
