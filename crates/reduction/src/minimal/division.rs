//! Dividing the terms of a cut, with all the powers of its propagators.

use std::collections::BTreeMap;

use itertools::Itertools;
use triskelia_algebra::Vector;
use triskelia_backend::{Division, Module, ReductionBackend};

use super::localised::{Localised, SPARE};
use super::meetings::Remedy;
use super::pass::{Modulus, Pass};
use crate::identity::identities;
use crate::terms::{Numerators, Product};
use crate::{Arithmetic, Identity, Image, ReductionError};

/// Numerators, each over a product of propagators.
type Fractions<P> = Vec<(Product, Numerators<P>)>;
/// The same, with no product twice.
type Collected<P> = BTreeMap<Product, Numerators<P>>;

/// The terms that have the same distinct propagators.
pub(super) struct Cut<P> {
    pub(super) support: Product,
    pub(super) terms: Fractions<P>,
}

/// What the division of some cuts leaves.
#[derive(Default)]
pub(super) struct Outcome<P> {
    /// Multiples of masters.
    pub(super) kept: Fractions<P>,
    /// Terms of other cuts, still to be divided.
    pub(super) handed: Fractions<P>,
}

/// Terms to divide by some of their propagators, until each is a remainder or has lost one.
#[derive(Default)]
struct Task<P> {
    divisors: Product,
    /// By the length of the product, which each division lowers.
    waiting: BTreeMap<usize, Collected<P>>,
    remainders: Fractions<P>,
    cofactors: Fractions<P>,
}

impl<P: Image> Task<P> {
    fn new(divisors: Product, terms: Fractions<P>) -> Self {
        let mut task = Self { divisors, ..Self::default() };
        for (product, numerators) in terms {
            task.waiting.entry(product.len()).or_default().insert(product, numerators);
        }
        task
    }

    /// Takes in the division of one term, with an identity for each of its carried factors.
    fn file(
        &mut self,
        arithmetic: &impl Arithmetic<Polynomial = P>,
        product: Product,
        identities: impl Iterator<Item = (u32, Identity<P>)>,
    ) {
        let mut remainder = Numerators::default();
        let mut cofactors = vec![Numerators::default(); self.divisors.len()];
        for (carried, identity) in identities {
            remainder.add(arithmetic, carried, identity.remainder);
            for (sum, cofactor) in cofactors.iter_mut().zip(identity.cofactors) {
                sum.add(arithmetic, carried, cofactor);
            }
        }
        for (&divisor, cofactor) in self.divisors.iter().zip(cofactors) {
            if cofactor.0.is_empty() {
                continue;
            }
            let mut shorter = product.clone();
            shorter.remove(shorter.partition_point(|&index| index < divisor));
            if shorter.contains(&divisor) {
                let level = self.waiting.entry(shorter.len()).or_default();
                level.entry(shorter).or_default().merge(arithmetic, cofactor);
            } else {
                self.cofactors.push((shorter, cofactor));
            }
        }
        if !remainder.0.is_empty() {
            self.remainders.push((product, remainder));
        }
    }
}

impl<A: Arithmetic> Pass<'_, A> {
    /// Brings the numerators of `cuts` to their normal forms.
    pub(super) fn reduce(
        &self,
        cuts: Vec<Cut<A::Polynomial>>,
    ) -> Result<Outcome<A::Polynomial>, ReductionError> {
        let remembering = self.solver.backend.remembering();
        let backend = remembering.as_deref().unwrap_or(self.solver.backend);
        let mut tasks = cuts.into_iter().map(|cut| Task::new(cut.support, cut.terms)).collect_vec();
        self.divide(backend, &self.on_shell, &mut tasks)?;

        let mut outcome = Outcome::default();
        tasks.iter_mut().for_each(|task| outcome.handed.append(&mut task.cofactors));
        tasks.retain(|task| !task.remainders.is_empty());
        let cuts = tasks.iter().map(|task| &task.divisors).collect_vec();
        let remedies = self.remedies(backend, &cuts)?;
        for (mut task, remedy) in tasks.into_iter().zip(remedies) {
            if remedy.is_none() && self.localised.arithmetic.serves_other_points() {
                self.guard_against_meetings(&task.divisors)?;
            }
            match remedy {
                None => outcome.kept.append(&mut task.remainders),
                Some(remedy) => self.apply(backend, remedy, task.remainders, &mut outcome)?,
            }
        }
        Ok(outcome)
    }

    /// Records that a longest cut is empty once any later propagator is cut too. At a special point
    /// where it is not, the recording would be correct, but not in the basis of that point.
    fn guard_against_meetings(&self, cut: &[u32]) -> Result<(), ReductionError> {
        if cut.len() < self.basis.longest_cut {
            return Ok(());
        }
        let arithmetic = &self.localised.arithmetic;
        let task = |later: u32| {
            let divisors: Product = cut.iter().copied().chain([later]).sorted().collect();
            let mut one = Numerators::default();
            one.add(arithmetic, 0, arithmetic.one());
            Task::new(divisors.clone(), vec![(divisors, one)])
        };
        let mut tasks = self.basis.later(cut).map(task).collect_vec();
        self.divide(self.solver.backend, &self.on_shell, &mut tasks)
    }

    /// Divides the remainders of a cut again, with the propagators that meet it inverted.
    fn apply(
        &self,
        backend: &dyn ReductionBackend,
        Remedy { divisors, inverted, leaves }: Remedy,
        mut terms: Fractions<A::Polynomial>,
        outcome: &mut Outcome<A::Polynomial>,
    ) -> Result<(), ReductionError> {
        let (localised, arithmetic) = (self.localised, &self.localised.arithmetic);
        if leaves {
            let mut fewer = Collected::new();
            for (mut product, numerators) in terms {
                let length = product.len();
                product.retain(|index| !inverted.contains(index));
                let spare = localised.spare((length - product.len()) as u32)?;
                let spare = arithmetic.with_terms([(spare, arithmetic.integer(1))]);
                let sum = fewer.entry(product).or_default();
                for (carried, numerator) in numerators.0 {
                    sum.add(arithmetic, carried, arithmetic.mul(&spare, &numerator)?);
                }
            }
            terms = fewer.into_iter().collect();
        }
        let mut polynomials = localised.on_shell.clone();
        polynomials.push(localised.inverse_relation(SPARE, &inverted)?);
        let mut tasks = [Task::new(divisors, terms)];
        self.divide(backend, &Modulus::new(self.solver, arithmetic, polynomials)?, &mut tasks)?;
        let [Task { remainders, cofactors, .. }] = tasks;
        let times = |product: &Product, power: usize| -> Product {
            let powers = inverted.iter().flat_map(|&index| std::iter::repeat_n(index, power));
            product.iter().copied().chain(powers).sorted().collect()
        };
        for (product, numerators) in cofactors {
            for (power, part) in localised.by_spare_power(numerators)? {
                outcome.handed.push((times(&product, power), part));
            }
        }
        for (product, numerators) in remainders {
            for (power, part) in localised.by_spare_power(numerators)? {
                let product = times(&product, power);
                if power > 0 {
                    // The inverse is no polynomial on this cut, which therefore is not finite.
                    self.basis.doubt(&product);
                }
                let settled = power > 0 || !leaves;
                if settled { &mut outcome.kept } else { &mut outcome.handed }.push((product, part));
            }
        }
        Ok(())
    }

    /// The images of the propagators of a cut, and after them those of the constraints.
    pub(super) fn ideal(&self, divisors: &[u32], constraints: &[A::Polynomial]) -> Division {
        let table = &self.localised.denominators;
        let ideal = Module::ideal(divisors.iter().map(|&at| table[at as usize].image().clone()));
        let constraints = constraints.iter().map(|known| Vector::from(known.image().clone()));
        Division::new(ideal, Vec::new()).modulo(constraints)
    }

    /// Empties the tasks, in as many rounds as their products have lengths.
    fn divide(
        &self,
        backend: &dyn ReductionBackend,
        modulus: &Modulus<A>,
        tasks: &mut [Task<A::Polynomial>],
    ) -> Result<(), ReductionError> {
        let Localised { arithmetic, denominators, .. } = self.localised;
        let failure = |cause| self.solver.failure(cause);
        loop {
            let round = (tasks.iter_mut())
                .filter_map(|task| task.waiting.pop_last().map(|(_, terms)| (task, terms)))
                .collect_vec();
            if round.is_empty() {
                return Ok(());
            }
            let pose = |(task, terms): &(&mut Task<_>, Collected<A::Polynomial>)| {
                let mut division = self.ideal(&task.divisors, &modulus.polynomials);
                division.targets = targets(terms).map(|one| one.image().clone().into()).collect();
                division
            };
            let divisions = round.iter().map(pose).collect_vec();
            let found = identities(backend, arithmetic.ring(), &divisions).map_err(failure)?;
            for ((task, terms), found) in round.into_iter().zip(found) {
                let divisors = task.divisors.iter().map(|&at| &denominators[at as usize]);
                let (divisors, targets) = (divisors.collect_vec(), targets(&terms).collect_vec());
                let followed =
                    arithmetic.follow(backend, &modulus.prepared, &divisors, &targets, found);
                let mut identities = followed.map_err(failure)?.into_iter();
                for (product, numerators) in terms {
                    let carried = numerators.0.iter().map(|&(carried, _)| carried);
                    task.file(arithmetic, product, carried.zip(&mut identities));
                }
            }
        }
    }
}

fn targets<P>(terms: &Collected<P>) -> impl Iterator<Item = &P> {
    terms.values().flat_map(|numerators| numerators.0.iter().map(|(_, numerator)| numerator))
}
