//! The masters of the true basis that a squared amplitude can have.
//!
//! A tree-level square is a sum of polynomials in the invariants over the denominators of two
//! cubic diagrams. So a sum over all pairs of diagrams, with random coefficients and a random
//! numerator of the highest rank, has every master that any such square has.

use std::collections::{BTreeMap, BTreeSet};
use std::convert::Infallible;
use std::ops::RangeInclusive;

use itertools::Itertools;
use triskelia_compact::Ordered;
use triskelia_diagrams::Trees;
use triskelia_expression::Invariant;
use triskelia_field::{PrimeField, Random};
use triskelia_integrand::{Caveat, Decomposition, Powers, Reducer};
use triskelia_kinematics::{ExactPoint, Point};
use triskelia_reduction::Progress;
use triskelia_syntax::expression;

use crate::{Failure, Source};

/// The numbers of jets that [`of_squares`] takes.
pub const JETS: RangeInclusive<u32> = 2..=4;
/// The highest rank that [`of_squares`] takes.
pub const MAX_RANK: u32 = 8;

/// Modulo a smaller prime, the coefficient of some master may well vanish by chance.
const LEAST_PRIME: u64 = 1 << 24;

/// The masters for the decay of one massive particle to massless partons.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SquareBasis {
    /// The number of jets. The partons are i, j, k and the legs below `jets − 1`, which decays.
    pub jets: u32,
    /// The highest degree of a numerator in the invariants.
    pub rank: u32,
    /// The masters by their distinct propagators, the fewest first.
    pub sets: Vec<MasterSet>,
    /// Why the masters may not be independent.
    pub caveats: Vec<Caveat>,
}

/// The masters that have the same distinct propagators.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct MasterSet {
    /// The propagators, without the antenna factors.
    pub propagators: Vec<String>,
    /// The masters, ascending.
    pub masters: Vec<Master>,
}

/// A monomial over denominators. It displays as valid input.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Master {
    /// The monomial, such as `lam*tau^2`.
    pub monomial: String,
    /// The propagators and antenna factors, each with its power.
    pub denominators: Vec<(String, usize)>,
}

impl std::fmt::Display for Master {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let mut below = self.denominators.iter().map(|(name, power)| raised(name, *power as i32));
        match self.denominators.len() {
            0 => formatter.write_str(&self.monomial),
            _ => write!(formatter, "{}/({})", self.monomial, below.join("*")),
        }
    }
}

impl SquareBasis {
    /// How many sets of `size` propagators have masters, and how many masters those have.
    pub fn count(&self, size: usize) -> (usize, usize) {
        let sets = self.sets.iter().filter(|set| set.propagators.len() == size);
        (sets.clone().count(), sets.map(|set| set.masters.len()).sum())
    }

    /// The number of masters.
    pub fn total(&self) -> usize {
        self.sets.iter().map(|set| set.masters.len()).sum()
    }
}

/// The masters that a squared tree amplitude for `jets` jets and one emission can have, found at a
/// random point of `field`. Its numerators have at most the degree `rank` in the invariants. The
/// default, `jets + 1`, is that of a Higgs boson's decay to gluons, and covers a photon's.
pub fn of_squares(
    reducer: &Reducer,
    jets: u32,
    rank: Option<u32>,
    field: PrimeField,
    seed: u64,
    progress: &dyn Progress,
) -> Result<SquareBasis, Failure> {
    let rank = rank.unwrap_or(jets.saturating_add(1));
    if !JETS.contains(&jets) || rank > MAX_RANK {
        return Err(Failure::input(format_args!(
            "the true basis is listed for {} to {} jets, and up to rank {MAX_RANK}",
            JETS.start(),
            JETS.end()
        )));
    }
    if field.prime() < LEAST_PRIME {
        return Err(Failure::input(format_args!("this list needs a prime above {LEAST_PRIME}")));
    }
    let antenna = reducer.class().antenna_factors();
    if antenna.is_empty() {
        return Err(Failure::input("the true basis is listed for the real-emission class alone"));
    }
    let (legs, mut random) = (jets - 1, Random::new(seed));
    let massive = (1..=legs).map(|leg| leg == legs).collect_vec();
    let point = Point::random(field, &massive, &mut random).map_err(Failure::input)?;
    let text = generic_square(legs, rank, || 1 + random.below(field.prime() - 1))?;
    let integrand = expression::parse(&text).map_err(Failure::input)?;
    let reduction = (reducer.clone().with_minimal_basis())
        .reduce_with_progress(&integrand, &ExactPoint::Modular(point), progress)
        .map_err(|error| Source::argument("the generic square", &text).explain(&error))?;
    let antenna = antenna.into_iter().map(|it| Invariant::Square(it).to_string()).collect_vec();
    let sets = by_propagators(&reduction.decomposition, &antenna);
    Ok(SquareBasis { jets, rank, sets, caveats: reduction.caveats })
}

fn generic_square(legs: u32, rank: u32, mut draw: impl FnMut() -> u64) -> Result<String, Failure> {
    let mut diagrams = Vec::new();
    let Ok(()) = Trees::all(legs).map_err(Failure::input)?.try_for_each(|propagators| {
        diagrams.push(propagators.to_vec());
        Ok::<(), Infallible>(())
    });
    let pairs = diagrams.iter().cartesian_product(&diagrams);
    let products: BTreeSet<_> =
        pairs.map(|(a, b)| a.iter().chain(b).ordered().collect_vec()).collect();
    let sum = products.iter().map(|all| format!("{}/({})", draw(), all.iter().join("*"))).join("+");
    // The powers of a sum of all the invariants span all polynomials of that degree in them.
    let with_legs = ["i", "j", "k"].into_iter().cartesian_product(1..=legs);
    let invariants = with_legs.map(|(parton, leg)| format!("s[{parton},{leg}]"));
    let mut linear = invariants.chain(["1".to_owned()]).map(|one| format!("{}*{one}", draw()));
    Ok(format!("({})^{rank}*({sum})", linear.join("+")))
}

fn by_propagators(result: &Decomposition, antenna: &[String]) -> Vec<MasterSet> {
    let names = result.denominators().iter().map(ToString::to_string).collect_vec();
    let monomial = |powers: &Powers| match powers.is_empty() {
        true => "1".to_owned(),
        false => powers.iter().map(|(base, power)| raised(&base.to_string(), *power)).join("*"),
    };
    let monomials = result.monomials().iter().map(monomial).collect_vec();
    let mut sets = BTreeMap::<(usize, Vec<usize>), Vec<Master>>::new();
    for term in result.terms().iter().rev() {
        let powers = term.denominators().iter().copied().dedup_with_count();
        let denominators =
            powers.clone().map(|(power, at)| (names[at].clone(), power)).collect_vec();
        let set =
            powers.map(|(_, at)| at).filter(|&at| !antenna.contains(&names[at])).collect_vec();
        let masters = term.numerator().iter().rev().map(|summand| Master {
            monomial: monomials[summand.monomial()].clone(),
            denominators: denominators.clone(),
        });
        sets.entry((set.len(), set)).or_default().extend(masters);
    }
    let named = |((_, set), masters): ((usize, Vec<usize>), _)| MasterSet {
        propagators: set.into_iter().map(|at| names[at].clone()).collect(),
        masters,
    };
    sets.into_iter().map(named).collect()
}

fn raised(base: &str, power: i32) -> String {
    if power == 1 { base.to_owned() } else { format!("{base}^{power}") }
}
