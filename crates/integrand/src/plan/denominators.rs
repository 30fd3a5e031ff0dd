//! Which denominator a polynomial is, and what that is called.

use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet};

use itertools::Itertools;
use num_traits::{One, Signed, Zero};
use rustc_hash::FxHashMap;
use triskelia_compact::Ordered;
use triskelia_expression::{Combination, Invariant, Label};
use triskelia_field::{PrimeField, Rational};

use super::ExactSum;
use super::probe::Prober;
use crate::emission::Context;
use crate::limits::MAX_LEGS;
use crate::{Atom, Error};

/// A denominator that depends on the emission.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct PlannedDenominator {
    /// Its value and its name.
    pub(crate) sum: ExactSum,
    pub(crate) role: Role,
    pub(crate) origin: Origin,
    /// Where the mass in `sum` comes from, unless the input gives it as a number.
    pub(crate) mass: Option<Mass>,
}

/// The m² for which `spelling` is a multiple of `square` − m².
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Mass {
    pub(crate) square: ExactSum,
    pub(crate) spelling: ExactSum,
}

/// What the class makes of a denominator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Ordinary,
    AntennaFactor,
    AuxiliaryFactor,
}

/// Where the name of a denominator comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    /// It is one of the propagators that the true basis always knows of.
    Universal,
    /// It is another propagator, or the class names it.
    Recognised,
    /// It is named as the input spells it.
    General,
}

/// A polynomial as a multiple of a denominator, or as a number.
pub(super) struct Identified {
    pub(super) scale: Rational,
    pub(super) denominator: Option<u32>,
    /// Whether it is that multiple as it is written, and so at every point.
    pub(super) is_literal: bool,
}

/// The kinds of name, in the order in which they are listed.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Name {
    /// The square of a momentum, less a squared mass.
    Propagator(Combination, Rational),
    /// One of the class's named denominators.
    OfClass(usize),
    General(ExactSum),
}

type Named = (Rational, Option<Name>);

/// The distinct denominators in the canonical order, and each polynomial in terms of them.
pub(super) fn identify<'a>(
    polynomials: &BTreeSet<&'a ExactSum>,
    probes: &mut Prober<'_>,
) -> Result<(Vec<PlannedDenominator>, BTreeMap<&'a ExactSum, Identified>), Error> {
    let context = probes.context;
    let mut named = BTreeMap::<&ExactSum, Named>::new();
    for &polynomial in polynomials {
        named.extend(evident(polynomial, probes)?.map(|name| (polynomial, name)));
    }
    let universal = if context.minimal { universal_propagators(context) } else { Vec::new() };
    let universal: BTreeSet<Name> = universal.into_iter().map(massless).inserted();
    let unnamed = polynomials.iter().filter(|&polynomial| !named.contains_key(polynomial));
    // Of several spellings, the shortest gives the name.
    let unnamed = unnamed.ordered_by_key(|polynomial| polynomial.terms().len()).collect_vec();
    if !unnamed.is_empty() {
        let evident = named.values().filter_map(|(_, name)| name.as_ref());
        let mut known = Known::new(evident.chain(&universal), probes)?;
        for &polynomial in unnamed {
            named.insert(polynomial, known.name(polynomial, probes)?);
        }
    }
    let auxiliary = context.class.auxiliary_factor().map(massless);
    let names = named.values().filter_map(|(_, name)| name.as_ref()).chain(&auxiliary);
    let names =
        names.chain(&universal).ordered_by(|a, b| compare(a, b, context)).dedup().collect_vec();
    let antenna = context.class.antenna_factors().into_iter().map(massless).collect_vec();
    let is_literal = |polynomial: &ExactSum, (scale, name): &Named| {
        let scale = ExactSum::constant(scale.clone());
        *polynomial == name.as_ref().map_or(scale.clone(), |name| name.sum(context).times(&scale))
    };
    let mass = |name: &Name| match name {
        Name::Propagator(momentum, mass) if !mass.is_zero() => {
            let mut spellings = named.iter().filter(|(_, (_, own))| own.as_ref() == Some(name));
            let first = spellings.clone().next().map(|(&spelling, _)| spelling.clone());
            let spelling = first.filter(|_| !spellings.any(|(it, named)| is_literal(it, named)))?;
            Some(Mass { square: square(momentum), spelling })
        }
        _ => None,
    };
    let denominator = |&name: &&Name| PlannedDenominator {
        mass: mass(name),
        sum: name.sum(context),
        role: match name {
            _ if Some(name) == auxiliary.as_ref() => Role::AuxiliaryFactor,
            _ if antenna.contains(name) => Role::AntennaFactor,
            _ => Role::Ordinary,
        },
        origin: match name {
            Name::General(_) => Origin::General,
            _ if universal.contains(name) => Origin::Universal,
            _ => Origin::Recognised,
        },
    };
    let indices: BTreeMap<&Name, u32> = names.iter().copied().zip(0..).inserted();
    let identified = named.iter().map(|(&polynomial, named @ (scale, name))| {
        let denominator = name.as_ref().map(|name| indices[name]);
        (
            polynomial,
            Identified {
                scale: scale.clone(),
                denominator,
                is_literal: is_literal(polynomial, named),
            },
        )
    });
    Ok((names.iter().map(denominator).collect(), identified.inserted()))
}

fn massless(momentum: Combination) -> Name {
    Name::Propagator(momentum, Rational::zero())
}

fn square(momentum: &Combination) -> ExactSum {
    Atom::Invariant(Invariant::Square(momentum.clone())).into()
}

fn compare(left: &Name, right: &Name, context: Context<'_>) -> Ordering {
    match (left, right) {
        (Name::Propagator(p, m), Name::Propagator(q, n)) => {
            (context.class.compare_propagators(p, q))
                .then_with(|| (p, m.abs(), m).cmp(&(q, n.abs(), n)))
        }
        _ => left.cmp(right),
    }
}

impl Name {
    fn sum(&self, context: Context<'_>) -> ExactSum {
        match self {
            Self::Propagator(momentum, mass) => {
                ExactSum::sum([&square(momentum), &ExactSum::constant(-mass)])
            }
            Self::OfClass(index) => Atom::Symbol(context.named[*index].as_str().into()).into(),
            Self::General(sum) => sum.clone(),
        }
    }
}

/// A polynomial as a number, or as the propagator that its own form suggests.
fn evident(polynomial: &ExactSum, probes: &mut Prober<'_>) -> Result<Option<Named>, Error> {
    if let Some(number) = probes.ratio(polynomial, &ExactSum::constant(Rational::one()))? {
        return Ok(Some((number, None)));
    }
    let mut massive = None;
    for momentum in suggested_momenta(polynomial, probes.context) {
        match probes.affine(polynomial, &square(&momentum))? {
            Some([scale, mass]) if mass.is_zero() => {
                return Ok(Some((scale, Some(massless(momentum)))));
            }
            Some([scale, mass]) => {
                massive.get_or_insert((scale, Some(Name::Propagator(momentum, mass))));
            }
            None => {}
        }
    }
    Ok(massive)
}

/// The momenta whose square, less a mass, might be a multiple of `polynomial`.
///
/// In (v + P)² a varying momentum v multiplies 2P, so P can be read off up to its sign.
fn suggested_momenta(polynomial: &ExactSum, context: Context<'_>) -> Vec<Combination> {
    let mut rows = BTreeMap::<Label, BTreeMap<Label, Rational>>::new();
    for (powers, coefficient) in polynomial.terms() {
        // Factors that are numbers at the point, such as s[1,2] in s[1,2]*s[i,4], count as 1.
        for (atom, _) in powers {
            let Atom::Invariant(invariant) = atom else { continue };
            let [left, right] = invariant.factors();
            for ((u, m), (v, n)) in left.iter().cartesian_product(right.iter()) {
                for (u, v) in [(u, v), (v, u)].into_iter().filter(|&(u, _)| context.varies(u)) {
                    let weight = Rational::from_integer(num_bigint::BigInt::from(m) * n);
                    *rows.entry(u).or_default().entry(v).or_default() += coefficient * weight;
                }
            }
        }
    }
    let mut momenta = Vec::new();
    for (tip, row) in rows {
        let entries = row.iter().filter(|(label, weight)| **label != tip && !weight.is_zero());
        let sign = |weight: &Rational| if weight.is_negative() { -1 } else { 1 };
        let rest: Combination = entries.map(|(&label, weight)| (label, sign(weight))).collect();
        for rest in [rest.clone(), -rest] {
            momenta.push(context.propagator(&(rest + tip.into())));
        }
    }
    // Where the class has no antenna, a and b are legs like any other.
    let physical = |(label, _)| match label {
        Label::Leg(_) => true,
        Label::A | Label::B => context.class.antenna_factors().is_empty(),
        _ => context.varies(label),
    };
    let once = |(_, coefficient): (Label, i64)| coefficient.abs() == 1;
    momenta.retain(|momentum| momentum.iter().all(|term| physical(term) && once(term)));
    let minus_signs = |momentum: &Combination| momentum.iter().filter(|term| term.1 < 0).count();
    momenta.into_iter().unique().ordered_by_key(minus_signs).collect()
}

/// Denominators by their values, for polynomials whose form does not show what they are.
struct Known {
    /// By their values up to a factor.
    names: FxHashMap<Vec<u64>, Name>,
    /// A varying momentum and one leg, by the values of the square up to a factor and a shift.
    pairs: FxHashMap<Vec<u64>, Combination>,
}

impl Known {
    fn new<'a>(
        evident: impl Iterator<Item = &'a Name>,
        probes: &mut Prober<'_>,
    ) -> Result<Self, Error> {
        let (context, field) = (probes.context, probes.field());
        let mut known = Self { names: FxHashMap::default(), pairs: FxHashMap::default() };
        let tips = context.class.varying_momenta().iter().map(|&tip| Combination::from(tip));
        let antenna = context.class.antenna_factors().into_iter().chain(tips.clone()).map(massless);
        let of_class = (0..context.named.len()).map(Name::OfClass);
        let evident = evident.ordered_by(|a, b| compare(a, b, context)).cloned();
        for name in of_class.chain(antenna).chain(evident) {
            let values = probes.values(&name.sum(context))?;
            known.names.entry(up_to_factor(field, values)).or_insert(name);
        }
        for (leg, tip) in (1..=context.legs() as u32).map(Label::Leg).cartesian_product(tips) {
            let momentum = context.propagator(&(tip + leg.into()));
            let values = probes.values(&square(&momentum))?;
            known.pairs.entry(up_to_shift(field, values)).or_insert(momentum);
        }
        Ok(known)
    }

    fn name(&mut self, polynomial: &ExactSum, probes: &mut Prober<'_>) -> Result<Named, Error> {
        let (field, values) = (probes.field(), probes.values(polynomial)?);
        let direction = up_to_factor(field, values.clone());
        if let Some(name) = self.names.get(&direction)
            && let Some(scale) = probes.ratio(polynomial, &name.sum(probes.context))?
        {
            return Ok((scale, Some(name.clone())));
        }
        if let Some(momentum) = self.pairs.get(&up_to_shift(field, values))
            && let Some([scale, mass]) = probes.affine(polynomial, &square(momentum))?
        {
            return Ok((scale, Some(Name::Propagator(momentum.clone(), mass))));
        }
        let (scale, primitive) = polynomial.clone().primitive();
        self.names.insert(direction, Name::General(primitive.clone()));
        Ok((scale, Some(Name::General(primitive))))
    }
}

fn up_to_factor(field: PrimeField, values: Vec<u64>) -> Vec<u64> {
    let scale = values.iter().find_map(|&value| field.inverse(value)).unwrap_or(1);
    values.into_iter().map(|value| field.mul(value, scale)).collect()
}

fn up_to_shift(field: PrimeField, values: Vec<u64>) -> Vec<u64> {
    up_to_factor(field, values.iter().map(|&value| field.sub(value, values[0])).collect())
}

/// The momenta of the propagators that the basis knows of, whether an integrand has them or not:
/// the antenna factors, and each varying momentum with any set of legs.
fn universal_propagators(context: Context<'_>) -> Vec<Combination> {
    let antenna = context.class.antenna_factors();
    if antenna.is_empty() || context.legs() > MAX_LEGS {
        return antenna;
    }
    let legs = (1..=context.legs() as u32).map(Label::Leg).powerset().skip(1);
    let propagator = |(legs, &tip): (Vec<Label>, &Label)| {
        context.propagator(&legs.into_iter().chain([tip]).collect())
    };
    legs.cartesian_product(context.class.varying_momenta()).map(propagator).chain(antenna).collect()
}
