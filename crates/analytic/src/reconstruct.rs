//! The steps of a reconstruction, in order.

use std::sync::atomic::{AtomicU64, Ordering};

use itertools::Itertools;
use num_integer::Integer;
use num_traits::Zero;
use triskelia_compact::{Ordered, parallel};
use triskelia_field::{PrimeField, Random, Rational};

use crate::denominators::shared_factors;
use crate::lift::{Scaled, from_many_primes, guess};
use crate::numerators::Numerators;
use crate::polynomial::Image;
use crate::sampler::{Sampler, Source};
use crate::survey::{Profile, Survey};
use crate::{
    BlackBox, Coefficients, Cost, Error, Function, Functions, MAX_VARIABLES, Monomial, Options,
    Polynomial, factorise::factorise,
};

/// How often samples that do not fit together are put down to a coincidence.
const ATTEMPTS: u64 = 3;

/// The least prime with which a coincidence is rare.
const LEAST_PRIME: u64 = 1 << 24;

/// A shared factor is taken from one prime if its numbers fall this far short of that.
const MARGIN: u64 = 1 << 24;

/// The functions of `black_box`, each confirmed at a fresh point, and over Q at a fresh prime.
/// The work runs on the current `rayon` pool, and the result does not depend on its size.
pub fn reconstruct(black_box: &dyn BlackBox, options: &Options) -> Result<Functions, Error> {
    let source = Source { black_box, weights: black_box.weights(), samples: AtomicU64::new(0) };
    if source.weights.len() > MAX_VARIABLES {
        return Err(Error::TooManyVariables(source.weights.len()));
    }
    let mut primes = Primes::new(options.coefficients)?;
    let mut attempt = 0;
    loop {
        attempt += 1;
        let mut random = Random::stream(options.seed, attempt);
        let outcome = Survey::new(&source, primes.next(), options.limit, &mut random)
            .and_then(|survey| Attempt { survey, primes: &mut primes, random }.finish());
        match outcome {
            Err(Error::Inconsistent | Error::Declined) if attempt < ATTEMPTS => {}
            outcome => return outcome,
        }
    }
}

/// The primes to sample at.
struct Primes {
    modulus: Option<PrimeField>,
    /// Over Q, the next prime lies below this.
    bound: u64,
    used: usize,
}

impl Primes {
    fn new(coefficients: Coefficients) -> Result<Self, Error> {
        let (modulus, bound) = match coefficients {
            // The very largest primes are famous, and so likelier to divide a number in the input.
            Coefficients::Rational(bound) => (None, bound.min(1 << 63) / 1000 * 997),
            Coefficients::Modular(field) => (Some(field), field.prime()),
        };
        if bound < LEAST_PRIME {
            return Err(Error::SmallPrime(bound));
        }
        Ok(Self { modulus, bound, used: 0 })
    }

    fn next(&mut self) -> PrimeField {
        self.used = if self.modulus.is_some() { 1 } else { self.used + 1 };
        self.modulus.unwrap_or_else(|| {
            let field =
                PrimeField::descending_from(self.bound).find(|field| field.prime() % 4 == 3);
            let field = field.expect("there are more primes below the least than are ever used");
            self.bound = field.prime();
            field
        })
    }
}

struct Attempt<'a> {
    survey: Survey<'a>,
    primes: &'a mut Primes,
    random: Random,
}

impl Attempt<'_> {
    fn finish(mut self) -> Result<Functions, Error> {
        let factors = self.factors()?;
        let Survey { sampler, dependence, estimate, .. } = &self.survey;
        let (field, source, axis) = (sampler.field, sampler.source, sampler.axis);
        let images = |field| factors.iter().map(|factor| factor.modulo(field)).collect_vec();
        let first = images(field);
        let on_line =
            |(image, factor): (&Image, &Polynomial)| self.survey.on_line(image, factor.degree());
        let profiles =
            self.survey.profiles_in(&first.iter().zip(&factors).map(on_line).collect_vec())?;
        let numerators = Numerators { sampler, factors: &first, profiles: &profiles };
        let shapes = numerators.shapes(dependence, &mut self.random)?;
        let all = (0..profiles.len()).collect_vec();
        let mut found = numerators.interpolate(&shapes, &all, &mut self.random)?;
        let modulus = self.primes.modulus;
        let weights = factors.iter().map(|factor| factor.weight(&source.weights)).collect_vec();
        // Where one prime suggests no function, zero stands in, to be refuted.
        let function = |(index, image): (usize, &Image)| {
            let scaled = lifted(image, field, modulus, 1);
            let function =
                scaled.and_then(|it| self.function(it, index, &profiles[index], &weights));
            function.unwrap_or_else(|| Function {
                number: Rational::zero(),
                numerator: Polynomial::monomial(Monomial::ONE),
                powers: Vec::new(),
            })
        };
        let functions = parallel::map(found.len(), 1, |at| function((at, &found[at])));
        let (estimate, cost) = (*estimate, Cost::default());
        let mut result =
            Functions { factors: factors.clone(), functions, estimate, cost, primes: 0 };
        let wrong = self.refuted(&result)?;
        if !wrong.is_empty() && modulus.is_none() {
            let first = wrong.iter().map(|&index| std::mem::take(&mut found[index])).collect();
            let exact = from_many_primes(field, first, || {
                let sampler = &Sampler::new(source, self.primes.next(), axis);
                let numerators =
                    Numerators { sampler, factors: &images(sampler.field), profiles: &profiles };
                Ok((sampler.field, numerators.interpolate(&shapes, &wrong, &mut self.random)?))
            })?;
            for (&index, scaled) in wrong.iter().zip(exact) {
                let function = self.function(scaled, index, &profiles[index], &weights);
                result.functions[index] = function.ok_or(Error::Inconsistent)?;
            }
        }
        if !wrong.is_empty() && !self.refuted(&result)?.is_empty() {
            return Err(Error::Inconsistent);
        }
        let terms = result.functions.iter().map(|function| function.numerator.terms().len() as u64);
        result.cost = Cost::new(source.samples.load(Ordering::Relaxed), terms.sum());
        result.primes = self.primes.used;
        Ok(result)
    }

    /// The variables, and then the irreducible factors of the denominators.
    fn factors(&mut self) -> Result<Vec<Polynomial>, Error> {
        let (sampler, modulus) = (&self.survey.sampler, self.primes.modulus);
        let images = shared_factors(&self.survey, sampler, &mut self.random)?;
        let small = images.iter().map(|image| lifted(image, sampler.field, modulus, MARGIN));
        let shared = match small.collect::<Option<Vec<_>>>() {
            Some(small) => small,
            None => from_many_primes(sampler.field, images, || {
                let sampler = Sampler::new(sampler.source, self.primes.next(), sampler.axis);
                Ok((sampler.field, shared_factors(&self.survey, &sampler, &mut self.random)?))
            })?,
        };
        let shared = shared.into_iter().map(|scaled| Some(self.homogenised(scaled)?.1));
        let shared: Vec<_> = shared.collect::<Option<_>>().ok_or(Error::Inconsistent)?;
        let factors = parallel::map(shared.len(), 1, |at| factorise(shared[at].clone(), modulus));
        let ranked = factors.into_iter().flatten().map(|factor| (factor.rank(), factor));
        let factors = ranked.ordered_by(|a, b| a.0.cmp(&b.0)).map(|(_, factor)| factor);
        let variable = |variable| Polynomial::monomial(Monomial::ONE.with(variable, 1));
        Ok((0..sampler.variables()).map(variable).chain(factors).collect())
    }

    /// The polynomial with the variable that was scaled out put back.
    fn homogenised(&self, (number, polynomial): Scaled) -> Option<Scaled> {
        if self.survey.weights.is_none() {
            return Some((number, polynomial));
        }
        let (weights, modulus) = (&self.survey.sampler.source.weights, self.primes.modulus);
        let (scale, polynomial) = polynomial.homogenised(weights, modulus)?;
        let number = number * scale;
        Some(match modulus {
            Some(field) => {
                (Rational::from_integer(field.signed(field.rational(&number)?).into()), polynomial)
            }
            None => (number, polynomial),
        })
    }

    /// Function `index`, with the power that its weight asks of the variable that was scaled out.
    /// `factors` holds the weights of those.
    fn function(
        &self,
        scaled: Scaled,
        index: usize,
        profile: &Profile,
        factors: &[i64],
    ) -> Option<Function> {
        let (number, numerator) = self.homogenised(scaled)?;
        let mut powers = profile.powers.clone();
        if let Some(totals) = self.survey.weights.as_ref().filter(|_| !number.is_zero()) {
            let weights = &self.survey.sampler.source.weights;
            let shared = powers.iter().map(|&(factor, power)| factors[factor] * i64::from(power));
            let missing = totals[index] - numerator.weight(weights) - shared.sum::<i64>();
            let (power, rest) = missing.div_rem(&weights[0].into());
            let power = (rest == 0).then_some(power as i32)?;
            powers.splice(..0, (power != 0).then_some((0, power)));
        }
        Some(Function { number, numerator, powers })
    }

    /// The functions that differ from the black box at a fresh point, where no variable is 1.
    fn refuted(&mut self, result: &Functions) -> Result<Vec<usize>, Error> {
        let sampler = Sampler::new(self.survey.sampler.source, self.primes.next(), 0);
        // A wrong function agrees at a point with a chance of its degree over the prime.
        let points = if sampler.field.prime() >> 50 == 0 { 3 } else { 1 };
        let mut wrong = Vec::new();
        sampler.stage("confirmations", points);
        for _ in 0..points {
            let [point, values] = sampler.accepted(|| sampler.random_point(&mut self.random))?;
            let found = result.evaluate(sampler.field, &point).ok_or(Error::Inconsistent)?;
            wrong.extend(values.iter().zip(&found).positions(|(value, found)| value != found));
            sampler.finished(1)?;
        }
        Ok(wrong.into_iter().ordered().dedup().collect())
    }
}

/// The polynomial itself over Z_p, and over Q the guess that one prime allows.
fn lifted(
    image: &Image,
    field: PrimeField,
    modulus: Option<PrimeField>,
    margin: u64,
) -> Option<Scaled> {
    if modulus.is_none() {
        return guess(image, field, margin);
    }
    let (number, polynomial) = image.clone().signed(field);
    Some((number.into(), polynomial))
}
