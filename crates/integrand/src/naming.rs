//! Giving names to the indices of a solution.

use std::sync::Arc;

use itertools::Itertools;
use rustc_hash::FxHashMap;
use triskelia_algebra::{Monomial, Ring};

use crate::expansion::{CarriedPowers, Key};
use crate::plan::Minimal;
use crate::plan::{Plan, Role};
use crate::primes::ExactSolution;
use crate::sides::denominator_names;
use crate::{
    Atom, Coefficient, Decomposition, Formula, MasterTerm, Powers, Reduction, Setting, Summand,
};

/// What a plan calls its denominators, carried factors and variables.
#[derive(Clone, Debug)]
pub(crate) struct Names {
    denominators: Vec<(Formula, Role)>,
    carried: Vec<Formula>,
    carried_symbols: Vec<String>,
    variables: Vec<Formula>,
    master_denominators: usize,
    /// The true basis, with what it has found while the plan was solved.
    minimal: Option<Arc<Minimal>>,
}

impl Names {
    pub(crate) fn of(plan: &Plan<'_>) -> Self {
        let variables = plan.context.variables.iter();
        let roles = plan.denominators.iter().map(|denominator| denominator.role);
        Self {
            denominators: denominator_names(plan).zip(roles).collect(),
            carried: plan.minimal.as_ref().map_or(&*plan.carried, |it| it.carried()).to_vec(),
            carried_symbols: plan.carried_symbols.iter().map(|&name| name.to_owned()).collect(),
            variables: variables.map(|name| Atom::Symbol(name.as_str().into()).into()).collect(),
            master_denominators: plan.context.class.master_denominators(),
            minimal: plan.minimal.clone(),
        }
    }

    /// The names of another plan with the same outline, for the same solution.
    pub(crate) fn with_those_of(&self, plan: &Plan<'_>) -> Self {
        Self { minimal: self.minimal.clone(), ..Self::of(plan) }
    }

    /// The reduction whose terms are `solution`, as if it came from one prime.
    pub(crate) fn reduction(
        &self,
        setting: Setting,
        ring: &Ring,
        solution: ExactSolution<Key>,
        input_terms: usize,
    ) -> Reduction {
        // Only denominators that occur are listed, so that equal results compare equal.
        let mut occurs = vec![false; self.denominators.len()];
        solution
            .iter()
            .flat_map(|(key, _)| &key.denominators)
            .for_each(|&at| occurs[at as usize] = true);
        let used = self.denominators.iter().zip(&occurs).filter(|(_, occurs)| **occurs);
        let used = used.map(|(denominator, _)| denominator).collect_vec();
        let mut count = 0..;
        let renumbered =
            occurs.iter().map(|&used| used.then(|| count.next()).flatten()).collect_vec();

        let mut monomials =
            Monomials { ring, names: self, indices: FxHashMap::default(), table: Vec::new() };
        let mut terms = Vec::new();
        let alike = solution.into_iter().chunk_by(|(key, _)| key.denominators.clone());
        for (denominators, parts) in &alike {
            let mut numerator = Vec::new();
            for (key, part) in parts {
                monomials.append(key.carried, part, &mut numerator);
            }
            let denominators =
                denominators.iter().filter_map(|&at| renumbered[at as usize]).collect();
            terms.push(MasterTerm { denominators, numerator: numerator.into() });
        }

        let is_unreduced = |term: &MasterTerm| {
            let ordinary =
                term.denominators.iter().dedup().filter(|&&at| used[at].1 == Role::Ordinary);
            ordinary.count() > self.master_denominators
        };
        let unreduced = terms.iter().positions(is_unreduced).collect();
        let mut decomposition = Decomposition {
            setting,
            denominators: used.iter().map(|(name, _)| name.clone()).collect(),
            monomials: monomials.table,
            carried: self.carried_symbols.clone(),
            terms,
            digits: None,
        };
        let name = |at: u32| self.denominators[at as usize].0.clone();
        let caveats = (self.minimal.as_ref())
            .map_or_else(Vec::new, |minimal| minimal.review(&mut decomposition, &occurs, name));
        Reduction { decomposition, input_terms, primes: 1, unreduced, caveats, fixed_digits: None }
    }
}

/// The table of a result's monomials, in order of first use.
struct Monomials<'a> {
    ring: &'a Ring,
    names: &'a Names,
    indices: FxHashMap<CarriedPowers, FxHashMap<Monomial, usize>>,
    table: Vec<Powers>,
}

impl Monomials<'_> {
    fn append(
        &mut self,
        carried: CarriedPowers,
        part: Vec<(Monomial, Coefficient)>,
        numerator: &mut Vec<Summand>,
    ) {
        let indices = self.indices.entry(carried.clone()).or_default();
        numerator.extend(part.into_iter().map(|(monomial, coefficient)| {
            let monomial = *indices.entry(monomial).or_insert_with(|| {
                let factors =
                    carried.iter().map(|&(at, n)| (self.names.carried[at as usize].clone(), n));
                let exponents = self.ring.exponents(monomial);
                let powers = self.names.variables.iter().zip(&*exponents).filter(|(_, n)| **n != 0);
                self.table
                    .push(factors.chain(powers.map(|(x, &n)| (x.clone(), n as i32))).collect());
                self.table.len() - 1
            });
            Summand { coefficient, monomial }
        }));
    }
}
