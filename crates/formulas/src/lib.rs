//! The coefficients of a reduction as rational functions of invariants and masses.
//!
//! The reduction is a black box, which is sampled at points modulo primes. The functions are
//! reconstructed from the samples, and the whole result is then checked against the integrand.

mod chart;
mod error;
mod names;
mod samples;
mod space;
mod symbols;

use itertools::Itertools;
use triskelia_analytic::{Cost, MAX_VARIABLES, Options, reconstruct};
use triskelia_compact::Ordered;
use triskelia_expression::{Expression, Invariant, Label};
use triskelia_field::{Random, Rational, Residue};
use triskelia_integrand::{
    Atom, Cause, Decomposition, Formula, Formulas, Reducer, Reduction, Replay, Setting,
};
use triskelia_kinematics::{ExactPoint, Point};
use triskelia_reduction::{Progress, Sample};

use chart::Chart;
pub use error::{Error, Origin};
use samples::{Places, Samples, Solver};
use space::Space;
use symbols::{Role, Symbols};

/// The most monomials that the degrees may allow all the numerators together.
pub const MAX_TERMS: u64 = 20_000_000;

/// The most samples of a recorded reduction.
pub const MAX_SAMPLES: u64 = 10_000_000;

/// The most multiplications in all those samples.
pub const MAX_OPERATIONS: u64 = 1_000_000_000_000;

/// The most samples, where the backend solves each.
pub const MAX_SOLVED_SAMPLES: u64 = 200_000;

/// The ring variables that are products with q1 and q2.
const BASIS_VARIABLES: [&str; 2] = ["sr1", "sr2"];

/// What the coefficients are functions of.
///
/// A symbol without a value is a variable if it shares a sum in a denominator with an invariant,
/// as `mz` does in `s[i,4] - mz^2`. The others are carried along, unless they are named here.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Scope {
    /// Whether the invariants of the point are variables, so that it gives only the legs.
    pub invariants: bool,
    /// Symbols that are variables in any case.
    pub symbols: Vec<String>,
}

impl Scope {
    /// All the invariants.
    pub fn invariants() -> Self {
        Self { invariants: true, symbols: Vec::new() }
    }

    /// These symbols, at the momenta of the point.
    pub fn symbols(names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { invariants: false, symbols: names.into_iter().map(Into::into).collect() }
    }
}

/// The decomposition of `integrand`, with its coefficients as functions of what `scope` names.
///
/// Each coefficient is confirmed at a fresh point and prime, and their sum is checked against the
/// integrand at another. A job past the limits is refused as soon as its degrees are known.
pub fn formulas(
    reducer: &Reducer,
    integrand: &Expression,
    point: &ExactPoint,
    scope: &Scope,
    progress: &dyn Progress,
) -> Result<Formulas, Error> {
    let setting = reducer.setting(point);
    let space = space(reducer, integrand, point, scope, &setting)?;
    let (variables, random) = (space.variables(), &mut Random::new(0));
    if variables.len() > MAX_VARIABLES {
        return Err(triskelia_analytic::Error::TooManyVariables(variables.len()).into());
    }
    let bound = reducer.prime_bound();
    let (values, generic) = space.generic(bound, random).ok_or(Error::NoGenericPoint)?;
    let (reduction, replay) = learn(reducer, &space, &generic, progress)?;
    let pattern = &reduction.decomposition;
    require_same_masters(reducer, &space, pattern, (&values, &generic), random)?;
    let mut options = Options::default();
    options.coefficients = space.coefficients(1 << 63);
    let massive =
        names::massive(reducer, &space, (pattern.denominators(), &setting), &generic, &options)?;
    let (solver, bound, most) = match &replay {
        Some(replay) => {
            let most = MAX_OPERATIONS / replay.modular_cost().terms().max(1);
            (Solver::Replay(replay), 1 << 63, most.min(MAX_SAMPLES))
        }
        None => (Solver::Backend(Places::new(pattern)), bound, MAX_SOLVED_SAMPLES),
    };
    (options.coefficients, options.limit) = (space.coefficients(bound), Cost::new(most, MAX_TERMS));
    let samples = Samples { reducer, space: &space, pattern, massive: &massive, solver, progress };
    if let Some(turned) = space.chart.as_ref().and_then(|_| space.at(generic.field(), &values, 1))
        && samples.at(turned, &values)? != samples.at(generic, &values)?
    {
        return Err(Error::DependsOnReferences);
    }
    let coefficients = reconstruct(&samples, &options)?;
    let renamed = |name: &Formula| {
        let own = massive.iter().find(|massive| pattern.denominators()[massive.index] == *name);
        (own.map(|massive| massive.name(&variables)))
            .or_else(|| with_vector_for_reference(name, &space))
            .unwrap_or_else(|| space.symbols.restored(name))
    };
    let functions = (variables.clone(), coefficients);
    let formulas = Formulas::new(reduction.clone(), setting, renamed, functions, scope.invariants);
    check(reducer, integrand, &space, &formulas, random)?;
    Ok(formulas)
}

fn space<'a>(
    reducer: &Reducer,
    integrand: &Expression,
    point: &'a ExactPoint,
    scope: &Scope,
    setting: &Setting,
) -> Result<Space<'a>, Error> {
    let named = reducer.class().named_denominators();
    let role = |name: &String| match () {
        () if setting.variables().contains(name) || named.contains(name) => Role::OfClass,
        () if name == "I" || setting.values().iter().any(|(set, _)| set == name) => Role::Fixed,
        () if scope.symbols.contains(name) => Role::Kept,
        () => Role::Free,
    };
    let is_kept = |name: &&String| integrand.symbols().contains(name) && role(name) == Role::Kept;
    if let Some(name) = scope.symbols.iter().find(|name| !is_kept(name)) {
        return Err(Error::NotFree(name.clone()));
    }
    let has_vector = |name: &str| match point {
        ExactPoint::Modular(point) => point.vector(name).is_some(),
        ExactPoint::Rational(point) => point.vector(name).is_some(),
    };
    let labels =
        integrand.invariants().iter().flat_map(Invariant::factors).flat_map(|sum| sum.iter());
    let vectors = labels.map(|(label, _)| label).filter(|label| matches!(label, Label::Vector(_)));
    let vectors =
        vectors.ordered().unique_by(|label| label.to_string().to_lowercase()).collect_vec();
    let is_taken = |name: &str| {
        has_vector(name) || vectors.iter().any(|it| it.to_string().eq_ignore_ascii_case(name))
    };
    let symbols = Symbols::new(integrand, integrand.symbols().iter().map(role).collect(), is_taken);
    // A variable of the input must keep its meaning, so a vector takes its place only without it.
    let is_spare = |name: &&str| {
        setting.variables().iter().any(|it| it == name)
            && !integrand.symbols().iter().any(|it| it == name)
    };
    let in_basis = BASIS_VARIABLES.iter().skip(setting.legs().massive().len() - 1).all(is_spare);
    let vectors = vectors.iter().copied().filter(|label| has_vector(&label.to_string())).collect();
    let chart = scope.invariants.then(|| Chart::new(setting.legs(), vectors, in_basis));
    Ok(Space::new(chart, symbols, point))
}

/// The reduction at a generic point, and its recording if that can serve the other points.
fn learn(
    reducer: &Reducer,
    space: &Space<'_>,
    generic: &Point<Residue>,
    progress: &dyn Progress,
) -> Result<(Reduction, Option<Replay>), Error> {
    let integrand = &space.symbols.integrand;
    // A recording holds q1 and q2 fixed unless they are legs.
    if space.chart.as_ref().is_none_or(|chart| chart.references.is_empty()) {
        match reducer.learn(integrand, generic, progress) {
            Ok((reduction, replay)) => return Ok((reduction, Some(replay))),
            Err(error) if matches!(error.cause(), Cause::NotRecordable) => {}
            Err(error) => return Err(error.into()),
        }
    }
    let point = ExactPoint::Modular(generic.clone());
    Ok((reducer.reduce_with_progress(integrand, &point, progress)?, None))
}

/// `2*dot[j,e1]` for `sr2`, if the vector e1 served as q2.
fn with_vector_for_reference(name: &Formula, space: &Space<'_>) -> Option<Formula> {
    let is_named =
        |index: usize| name.as_atom() == Some(&Atom::Symbol(BASIS_VARIABLES[index].into()));
    let &(_, vector) =
        space.chart.as_ref()?.references.iter().find(|(index, _)| is_named(*index))?;
    let product = Atom::Invariant(Invariant::dot(Label::J, vector));
    Some(Formula::from_terms([(vec![(product, 1)], Rational::from_integer(2.into()))]))
}

/// Where the chart gives massless legs a mass, refuses an integrand whose masters change with that.
fn require_same_masters(
    reducer: &Reducer,
    space: &Space<'_>,
    pattern: &Decomposition,
    (values, generic): (&[u64], &Point<Residue>),
    random: &mut Random,
) -> Result<(), Error> {
    let Some(chart) = space.chart.as_ref().filter(|chart| chart.is_wider()) else { return Ok(()) };
    let point = chart.true_point(generic.field(), random);
    let point =
        point.and_then(|point| space.symbols.put_in(point, &values[chart.variables().len()..]));
    let point = ExactPoint::Modular(point.ok_or(Error::NoGenericPoint)?);
    let result = reducer.reduce(&space.symbols.integrand, &point)?.decomposition;
    let masters = |result: &'_ Decomposition| {
        let terms = result.terms().iter().map(|term| {
            let monomials =
                term.numerator().iter().map(|it| result.monomials()[it.monomial()].clone());
            (term.denominators().to_vec(), monomials.collect_vec())
        });
        terms.collect_vec()
    };
    (masters(pattern) == masters(&result)).then_some(()).ok_or(Error::DependentInvariants)
}

/// Compares the formulas with the integrand as it was written, at a point that the chart did not
/// make. The variables are read from that point by their names.
fn check(
    reducer: &Reducer,
    integrand: &Expression,
    space: &Space<'_>,
    formulas: &Formulas,
    random: &mut Random,
) -> Result<(), Error> {
    for field in space.fields(1 << 61).into_iter().cycle().take(4) {
        let point = match &space.chart {
            Some(chart) => chart.true_point(field, random),
            None => space.image(field),
        };
        let Some(point) = point else { continue };
        let (mut reducer, mut values) = (reducer.clone(), Vec::new());
        for (atom, step) in formulas.variables() {
            let value = match atom {
                Atom::Invariant(invariant) => Sample::new(&point, &[]).invariant(invariant),
                Atom::Symbol(name) => {
                    let value = random.residue(field);
                    reducer =
                        reducer.with_value(name, Rational::from_integer(value.value().into()))?;
                    Some(value)
                }
            };
            values.push(field.pow(value.ok_or(Error::NoGenericPoint)?.value(), (*step).into()));
        }
        if let Some(result) = formulas.at(field, &values) {
            return Ok(reducer.check(
                integrand,
                &result.to_expression(),
                &ExactPoint::Modular(point),
            )?);
        }
    }
    let is_wider = space.chart.as_ref().is_some_and(Chart::is_wider);
    Err(if is_wider { Error::DependentInvariants } else { Error::NoGenericPoint })
}
