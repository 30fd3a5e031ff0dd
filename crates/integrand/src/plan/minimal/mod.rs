//! The true basis for a whole integrand: what the plan needs for it, and what can be said of it.

mod carried;
mod univariate;

use std::collections::BTreeSet;

use itertools::Itertools;
use rustc_hash::FxHashMap;
use triskelia_compact::Ordered;
use triskelia_field::{Random, Scalar};
use triskelia_kinematics::ExactPoint;
use triskelia_reduction::{
    Arithmetic, Denominator, Divider, MinimalBasis, Progress, Quotients, Standing,
};

use self::carried::CarriedFactors;
use crate::emission::{Context, SampledEmission};
use crate::limits::{MAX_CARRIED_PRODUCTS, MAX_LEGS};
use crate::plan::{CarriedPowers, Origin, PlannedDenominator, Role};
use crate::primes::ModularImages;
use crate::{Atom, Caveat, Decomposition, Error, Formula};

/// From this prime on, a modular point is taken to be generic.
const LEAST_GENERIC_PRIME: u64 = 1 << 24;

/// The true basis for one plan, whose table holds the universal propagators.
#[derive(Debug)]
pub(crate) struct Minimal {
    pub(crate) basis: MinimalBasis,
    carried: CarriedFactors,
    /// The denominators that are named as the input spells them.
    general: Vec<u32>,
    has_many_legs: bool,
    has_two_branches: bool,
}

impl Minimal {
    /// `carried` are the carried symbols, and then the sums of them.
    pub(crate) fn new(
        context: Context<'_>,
        table: &[PlannedDenominator],
        carried: (&[Formula], &[Formula]),
    ) -> Result<Self, Error> {
        let table = table.iter();
        let standing = |denominator: &PlannedDenominator| match denominator.role {
            Role::Ordinary if denominator.origin == Origin::Universal => Standing::Universal,
            Role::Ordinary => Standing::Particular,
            Role::AntennaFactor | Role::AuxiliaryFactor => Standing::Unit,
        };
        let standings = table.clone().map(standing).collect_vec();
        let is_generic = !standings.contains(&Standing::Particular)
            && context.class.lambda().as_deref() == Some("symmetric")
            && matches!(context.point, ExactPoint::Modular(point)
                if point.field().prime() >= LEAST_GENERIC_PRIME);
        let has_many_legs = standings.contains(&Standing::Unit) && context.legs() > MAX_LEGS;
        let general = table.positions(|denominator| denominator.origin == Origin::General);
        // The propagators of two legs see only one of the two transverse directions.
        let is_planar = context.legs() == 2
            && standings.contains(&Standing::Unit)
            && !standings.contains(&Standing::Particular);
        let longest_cut = context.class.master_denominators() - usize::from(is_planar);
        let basis = MinimalBasis::new(standings, longest_cut);
        Ok(Self {
            basis: if is_generic { basis.at_generic_point() } else { basis },
            carried: CarriedFactors::new(carried),
            general: general.map(|index| index as u32).collect(),
            has_many_legs,
            has_two_branches: has_two_branches(context)?,
        })
    }

    /// The carried factors that a rewritten result refers to, in place of the plan's.
    pub(crate) fn carried(&self) -> &[Formula] {
        &self.carried.names
    }

    /// Writes `terms` in the basis. `products` holds the product of carried factors that each of
    /// their numbers stands for, before and after.
    pub(crate) fn rewrite<A: Arithmetic>(
        &self,
        divider: &Divider<'_, A>,
        table: &[Denominator<A::Polynomial>],
        terms: &Quotients<A::Polynomial>,
        products: &mut Vec<CarriedPowers>,
        progress: &dyn Progress,
    ) -> Result<Quotients<A::Polynomial>, Error> {
        let arithmetic = divider.arithmetic();
        let mut numbers = FxHashMap::<CarriedPowers, u32>::default();
        let mut combinations = Vec::new();
        for product in std::mem::take(products) {
            let mut combination = Vec::new();
            for (coefficient, powers) in self.carried.split(&product)? {
                let factor = (arithmetic.integer(0).rational(&coefficient))
                    .ok_or_else(|| Error::no_residue(&coefficient, arithmetic.ring().field()))?;
                let number = *numbers.entry(powers).or_insert_with_key(|powers| {
                    products.push(powers.clone());
                    products.len() as u32 - 1
                });
                combination.push((factor, number));
            }
            if products.len() > MAX_CARRIED_PRODUCTS {
                return Err(Error::too_large("distinct products of symbols", MAX_CARRIED_PRODUCTS));
            }
            combinations.push(combination);
        }
        let mut split = Quotients::default();
        for (denominators, product, numerator) in terms.iter() {
            for &(factor, number) in &combinations[product as usize] {
                split.add(arithmetic, denominators, number, arithmetic.scale(numerator, factor));
            }
        }
        Ok(self.basis.rewrite(divider, table, &split, progress)?)
    }

    /// Drops what `result` says of symbols that have cancelled, and gives the reasons for which
    /// another spelling of the integrand might have another result. `occurs` tells which of the
    /// plan's denominators it has.
    pub(crate) fn review(
        &self,
        result: &mut Decomposition,
        occurs: &[bool],
        name: impl Fn(u32) -> Formula,
    ) -> Vec<Caveat> {
        let factors = || result.monomials.iter().flatten();
        let atoms = factors().flat_map(|(base, _)| base.terms()).flat_map(|(powers, _)| powers);
        let symbols: BTreeSet<&str> = atoms.filter_map(|(atom, _)| symbol(atom)).inserted();
        result.carried.retain(|name| symbols.contains(name.as_str()));

        let names = |indices: Vec<u32>| indices.into_iter().map(&name).collect();
        let general = self.general.iter().copied().filter(|&at| occurs[at as usize]).collect_vec();
        let meetings = self.basis.doubtful_cuts().into_iter().filter(|cut| {
            cut.iter().any(|&at| occurs[at as usize]) && !cut.iter().any(|at| general.contains(at))
        });
        let meeting = meetings.min_by_key(Vec::len);

        let below: BTreeSet<&Formula> = factors().filter(|it| it.1 < 0).map(|it| &it.0).inserted();
        let below = self.carried().iter().positions(|name| below.contains(name));
        let sum = self.carried.doubtful(&below.map(|index| index as u32).inserted());
        let caveats = [
            (!general.is_empty()).then(|| Caveat::GeneralDenominators(names(general))),
            meeting.map(names).map(Caveat::Meeting),
            sum.cloned().map(Caveat::SumOfSymbols),
            (self.has_many_legs && !result.terms.is_empty()).then_some(Caveat::ManyLegs(MAX_LEGS)),
            (self.has_two_branches && symbols.contains("tau")).then_some(Caveat::TwoBranches),
        ];
        caveats.into_iter().flatten().collect()
    }
}

fn symbol(atom: &Atom) -> Option<&str> {
    match atom {
        Atom::Symbol(name) => Some(name),
        Atom::Invariant(_) => None,
    }
}

/// Whether λ̂ is ±1, for which the constraint on τ factorises.
fn has_two_branches(context: Context<'_>) -> Result<bool, Error> {
    if context.class.lambda().is_none_or(|lambda| lambda == "symmetric") {
        return Ok(false);
    }
    ModularImages::new(context.point, 1 << 62).first_lucky(|point| {
        let emission =
            SampledEmission::draw(context, &*context.frame(point)?, &mut Random::new(0))?;
        let lambda = emission.symbol("lam")?;
        Ok(emission.field().mul(lambda, lambda) == 1)
    })
}
