//! The fully differential cross section: the weight of one set of jets.

use itertools::{Itertools, izip};
use num_traits::{Signed, ToPrimitive, Zero};
use triskelia_antenna::Lambda;
use triskelia_expression::{Builder, Combination, Expression, Invariant, Label, Node};
use triskelia_field::{Progress, Random, Rational};
use triskelia_integrals::{
    Goal, Integrand, Jets, Order, Sectors, Series, SeriesError, Shortfall, Weight,
};
use triskelia_kinematics::{Momentum, Point};
use triskelia_numbers::PowerSeries;

use crate::compile::{Compiled, Parameters, pairs};
use crate::process::{Term, rewritten};
use crate::{Differential, NloError, Process};

/// How the real term is integrated. The finite part depends on the sectors and on λ̂.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Integration {
    /// The sectors, in which all the partons compete.
    pub sectors: Sectors,
    /// λ̂. Of each pair of jets, the earlier is a.
    pub lambda: Lambda,
    /// The goal of each pair's integral.
    pub goal: Goal,
}

/// The weight of `jets`, which are massless, in any frame and any units. `values` take the place of
/// the process's defaults. Ask the result whether its [poles cancel](Differential::poles_cancel).
pub fn differential(
    process: &Process,
    values: &[(String, Rational)],
    jets: &[Momentum<Rational>],
    integration: &Integration,
    progress: &dyn Progress,
) -> Result<Differential, NloError> {
    let weight = Weight { sectors: integration.sectors, partons: None };
    let mut compiled = None;
    differential_by(process, values, jets, |real, point| {
        let placed = |error| placed(process, error);
        let jets = Jets::from_point(point)?;
        let integrand = match &compiled {
            Some(integrand) => integrand,
            None => &*compiled.insert(Integrand::new(real, &[], &weight, &jets).map_err(placed)?),
        };
        let integral = integrand.integrate(&jets, &integration.lambda, &integration.goal, progress);
        integral.map(|integral| (integral.series, integral.shortfall)).map_err(placed)
    })
}

/// The same with another way to `integrate`. For each pair of jets it is given the real term, summed
/// over labellings and with no symbol but `eps`, and a point with that pair as its protojets.
pub fn differential_by<E: From<NloError>>(
    process: &Process,
    values: &[(String, Rational)],
    jets: &[Momentum<Rational>],
    mut integrate: impl FnMut(&Expression, &Point<Rational>) -> Result<(Series, Option<Shortfall>), E>,
) -> Result<Differential, E> {
    process.require_next_order()?;
    let parameters = process.parameters(values)?;
    // In units near those of the result, the integrals' goal is its goal too.
    let square = total_momentum(process, jets)?.square();
    let unit = near_inverse_root(&square)?;
    let expression = summed_real(&process.real, &parameters, &(square * &unit * &unit));
    AtJets::new(process, &parameters)?
        .with_real(process, (jets, &unit), |point| integrate(&expression, point))
}

/// An integral's error, with its place in the real term if it has one.
pub(crate) fn placed(process: &Process, error: SeriesError) -> NloError {
    match error {
        SeriesError::Expression { reason, offset: Some(offset) } => {
            NloError::Process(process.real.fault(offset, reason))
        }
        other => NloError::Integral(other),
    }
}

/// The Born and one-loop terms.
pub(crate) struct AtJets {
    born: Compiled,
    one_loop: Compiled,
}

impl AtJets {
    pub(crate) fn new(process: &Process, parameters: &Parameters) -> Result<Self, NloError> {
        let born = Compiled::new(&process.born, parameters, 0, 0)?;
        Ok(Self { born, one_loop: Compiled::new(&process.one_loop, parameters, 2, 0)? })
    }

    /// B and V, each unless it is not finite.
    pub(crate) fn terms(&self, invariants: &[f64]) -> [Option<Series>; 2] {
        [&self.born, &self.one_loop].map(|term| at_jets(term, invariants))
    }

    /// All the terms. `integrate` gets a point for each pair of `jets`, which are times `unit`.
    pub(crate) fn with_real<E: From<NloError>>(
        &self,
        process: &Process,
        (jets, unit): (&[Momentum<Rational>], &Rational),
        mut integrate: impl FnMut(&Point<Rational>) -> Result<(Series, Option<Shortfall>), E>,
    ) -> Result<Differential, E> {
        let jets = jets.iter().map(|jet| jet.scale(unit)).collect_vec();
        let total = Momentum::sum(&jets).expect("a process has jets");
        let mass = total.square();
        let scaled = |(p, q): (usize, usize)| {
            jets[p].dot(&jets[q]) * Rational::from_integer(2.into()) / &mass
        };
        let invariants: Vec<_> = pairs(jets.len()).map(|pair| float(&scaled(pair))).collect();
        let [born, one_loop] = self.terms(&invariants);
        let undefined = |term: &Term| {
            NloError::Process(term.about("it is not a finite real number at these jets"))
        };
        let born = born.ok_or_else(|| undefined(&process.born))?.0[0].value;
        let one_loop = one_loop.ok_or_else(|| undefined(&process.one_loop))?;

        let (mut real, mut shortfall) = (Series::default(), None);
        for (a, b) in pairs(jets.len()) {
            let others =
                (0..jets.len()).filter(|&jet| jet != a && jet != b).map(|jet| jets[jet].clone());
            let legs = others.chain([total.scale(&-Rational::from_integer(1.into()))]).collect();
            let point = Point::new(Some([jets[a].clone(), jets[b].clone()]), legs)
                .map_err(|error| NloError::Settings(format!("the jets are degenerate: {error}")))?;
            let (series, missed) = integrate(&point)?;
            real = added(&real, &at_unit_mass(&series, float(&mass)));
            shortfall = shortfall.or(missed);
        }
        Ok(Differential { shortfall, ..Differential::new(invariants, born, one_loop, real) })
    }
}

/// Exactly massless jets, no two of which have an invariant below Q²/(4 `count`²).
pub fn random_jets(count: usize, random: &mut Random) -> Vec<Momentum<Rational>> {
    let whole = |value: i64| Rational::from_integer(value.into());
    loop {
        let jet = |_| {
            let [p, q, r] = [(); 3].map(|()| random.below(41) as i64 - 20);
            let (plus, across) = (p * p, q * q + r * r);
            Momentum([plus + across, 2 * p * q, 2 * p * r, plus - across].map(whole))
        };
        let jets: Vec<_> = (0..count).map(jet).collect();
        let products: Vec<_> = pairs(count).map(|(p, q)| jets[p].dot(&jets[q])).collect();
        let least = products.iter().sum::<Rational>() / whole(4 * (count * count) as i64);
        if products.iter().all(|product| *product > least) {
            return jets;
        }
    }
}

/// Refuses a process whose poles do not cancel at some ordinary jets.
pub(crate) fn check_poles(
    process: &Process,
    parameters: &Parameters,
    progress: &dyn Progress,
) -> Result<(), NloError> {
    let goal = Goal::new(if process.jets() > 3 { 1e-3 } else { 1e-4 });
    let (values, integration) =
        (parameters.clone().into_iter().collect_vec(), Integration { goal, ..Default::default() });
    let jets = random_jets(process.jets(), &mut Random::new(1));
    let weight = differential(process, &values, &jets, &integration, progress)?;
    match weight.shortfall {
        Some(Shortfall::Cancelled) => Err(SeriesError::Cancelled.into()),
        _ => weight.require_finite().map(drop),
    }
}

pub(crate) fn float(value: &Rational) -> f64 {
    value.to_f64().unwrap_or(f64::NAN)
}

/// A short fraction within 1 % of 1/√`square`.
pub(crate) fn near_inverse_root(square: &Rational) -> Result<Rational, NloError> {
    let root = Some(1.0 / float(square).sqrt()).filter(|root| root.is_normal());
    let short =
        root.and_then(|root| Rational::from_float(f64::from_bits(root.to_bits() >> 45 << 45)));
    short.ok_or_else(|| NloError::Settings("Q^2 is beyond the range of floating point".to_owned()))
}

pub(crate) fn total_momentum(
    process: &Process,
    jets: &[Momentum<Rational>],
) -> Result<Momentum<Rational>, NloError> {
    let is_jet = |jet: &Momentum<Rational>| jet.square().is_zero() && jet.0[0].is_positive();
    let message = if jets.len() != process.jets() {
        format!("{} has {} jets, but there are {}", process.name(), process.jets(), jets.len())
    } else if !jets.iter().all(is_jet) {
        "a jet must be massless, with a positive energy".to_owned()
    } else if let Some((p, q)) = pairs(jets.len()).find(|&(p, q)| jets[p].dot(&jets[q]).is_zero()) {
        format!("the jets {} and {} are collinear", p + 1, q + 1)
    } else {
        return Ok(Momentum::sum(jets).expect("a process has jets"));
    };
    Err(NloError::Settings(message))
}

/// A Born or one-loop term. Its rounding error is judged from inputs that differ in their last bits.
fn at_jets(compiled: &Compiled, invariants: &[f64]) -> Option<Series> {
    const COPIES: usize = 16;
    let mut random = Random::new(0);
    let (mut inputs, mut outputs) = (Vec::new(), Vec::new());
    for &s in invariants {
        inputs.push(s);
        inputs.extend((1..COPIES).map(|_| s * (1.0 - 4.0 * f64::EPSILON * random.unit())));
    }
    compiled.run(&mut inputs, &mut outputs);
    if !outputs.iter().all(|value| value.is_finite()) {
        return None;
    }
    let order = |(order, copies): (i32, &[f64])| {
        let spread = copies.iter().map(|copy| (copy - copies[0]).abs()).fold(0.0, f64::max);
        Order {
            order,
            value: copies[0],
            error: 2.0 * spread + 4.0 * f64::EPSILON * copies[0].abs(),
        }
    };
    Some(Series((compiled.lowest..).zip(outputs.chunks(COPIES)).map(order).collect()))
}

/// The real term in the partons i, j, k and the legs, with each invariant over `mass`.
pub(crate) fn summed_real(term: &Term, parameters: &Parameters, mass: &Rational) -> Expression {
    let (expression, mut builder) = (&term.parsed.expression, Builder::new());
    let labels = [Label::I, Label::J, Label::K].into_iter().chain((1..).map(Label::Leg));
    let labelled = |labelling: Vec<Label>| {
        let renamed = |sum: &Combination| -> Combination {
            let rename = |(label, coefficient)| match label {
                Label::Leg(number) => (labelling[number as usize - 1], coefficient),
                other => (other, coefficient),
            };
            sum.iter().map(rename).collect()
        };
        rewritten(&mut builder, expression, |builder, node, offset| match node {
            Node::Symbol(symbol) => {
                Some(builder.number(parameters.get(expression.symbol(symbol))?.clone(), offset))
            }
            Node::Invariant(invariant) => {
                let invariant = match expression.invariant(invariant) {
                    Invariant::Square(sum) => Invariant::Square(renamed(sum)),
                    Invariant::Dot(left, right) => Invariant::dot(renamed(left), renamed(right)),
                };
                let factors =
                    [builder.number(mass.recip(), offset), builder.invariant(&invariant, offset)];
                Some(builder.product(&factors, offset))
            }
            _ => None,
        })
    };
    let terms: Vec<_> =
        labels.take(term.partons).permutations(term.partons).map(labelled).collect();
    let root = builder.sum(&terms, 0);
    builder.part(root)
}

/// `series` times (Q²)^(ε − 1), which takes J's measure to the units in which Q² = 1.
fn at_unit_mass(series: &Series, mass: f64) -> Series {
    let terms = || series.0.iter().filter(|term| term.order <= 0);
    let factor = PowerSeries::exponential(libm::log(mass), series.0.len()).0;
    let scaled = |size: fn(f64) -> f64, part: fn(&Order) -> f64| {
        let factor = PowerSeries(factor.iter().map(|&term| size(term / mass)).collect());
        (&factor * &PowerSeries(terms().map(part).collect())).0
    };
    let values = scaled(|term| term, |term| term.value);
    let errors = scaled(f64::abs, |term| term.error + f64::EPSILON * term.value.abs());
    let scaled =
        izip!(terms(), values, errors).map(|(term, value, error)| Order { value, error, ..*term });
    Series(scaled.collect())
}

fn added(one: &Series, other: &Series) -> Series {
    let all = || one.0.iter().chain(&other.0);
    let total = |order| {
        let terms = || all().filter(|term| term.order == order);
        let value = terms().fold(0.0, |sum, term| sum + term.value);
        Order { order, value, error: terms().fold(0.0, |sum, term| sum + term.error) }
    };
    Series((all().map(|term| term.order).fold(-2, i32::min)..=0).map(total).collect())
}

impl Differential {
    /// The terms that another integrator found.
    pub fn new(invariants: Vec<f64>, born: f64, one_loop: Series, real: Series) -> Self {
        let sum = added(&one_loop, &real);
        Self { invariants, born, one_loop, real, sum, shortfall: None, notes: Vec::new() }
    }

    /// The same weight if its poles cancel, and otherwise the error that shows them.
    pub fn require_finite(self) -> Result<Self, NloError> {
        if self.poles_cancel() { Ok(self) } else { Err(NloError::Poles(Box::new(self))) }
    }
}
