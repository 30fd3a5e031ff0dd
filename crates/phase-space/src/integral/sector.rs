//! The integrand in one ordering of the three invariants.
//!
//! The largest, middle and least invariants are in the ratio 1 : α : αβ, with α and β between 0
//! and 1. A place is the pair of logits ln(α/(1 − α)) and ln(β/(1 − β)), which cover the plane.

use std::cell::Cell;
use std::f64::consts::LOG2_E;

use triskelia_antenna::{DalitzFunction, Lambda, Variable};
use triskelia_compact::Orderable;
use triskelia_field::Scalar;
use triskelia_numbers::{Ball, Real};

use super::outcome::{IntegralError, MAX_BITS};

/// The precision that is tried first.
const FIRST_BITS: u32 = 128;
/// A sample is good once this many of its bits are certain.
const GOOD_BITS: f64 = 52.0;
/// The limit on the work for one integral, in operations at the first precision.
const MAX_WORK: f64 = 4e8;
/// A sample this many bits below another is taken for zero.
pub(super) const VANISHING: f64 = 1500.0;

pub(super) type Place = [f64; 2];

pub(super) struct Integrand<'a> {
    pub(super) formula: &'a DalitzFunction,
    lambda: &'a Lambda,
    epsilon: f64,
    needs_mapping: bool,
    operations: usize,
    work: Cell<f64>,
    is_cancelled: &'a dyn Fn() -> bool,
}

pub(super) struct Sector<'a> {
    pub(super) integrand: &'a Integrand<'a>,
    /// Which of s_ij, s_jk and s_ik is the largest, the middle one and the least.
    pub(super) order: [usize; 3],
    /// log₂ of the density's size in the middle of the sector.
    pub(super) level: f64,
}

/// A value that may lie far beyond the range of `f64`.
#[derive(Clone, Copy)]
pub(super) struct Sample {
    pub(super) is_negative: bool,
    /// log₂ of its size.
    pub(super) size: f64,
    /// log₂ of its error.
    pub(super) error: f64,
}

impl Sample {
    pub(super) fn is_good(&self) -> bool {
        self.error < self.size - GOOD_BITS
    }
}

impl<'a> Integrand<'a> {
    pub(super) fn new(
        formula: &'a DalitzFunction,
        lambda: &'a Lambda,
        epsilon: f64,
        is_cancelled: &'a dyn Fn() -> bool,
    ) -> Self {
        let needs_mapping = needs_mapping(formula);
        let mapping = if needs_mapping { 60 + lambda.forward_cost() } else { 0 };
        let operations = 30 + formula.size() + mapping;
        Self {
            formula,
            lambda,
            epsilon,
            needs_mapping,
            operations,
            work: Cell::new(0.0),
            is_cancelled,
        }
    }

    fn spend(&self, bits: u32) -> Result<(), IntegralError> {
        if (self.is_cancelled)() {
            return Err(IntegralError::Cancelled);
        }
        let each = 1.0 + (f64::from(bits) / 400.0).powi(2);
        self.work.set(self.work.get() + self.operations as f64 * each);
        if self.work.get() < MAX_WORK { Ok(()) } else { Err(IntegralError::TooCostly) }
    }

    /// `formula`, which is the integrand or a part of it, at [s_ij, s_jk, s_ik].
    fn evaluate(&self, formula: &DalitzFunction, partons: &[Ball; 3]) -> Option<Ball> {
        let one = partons[0].integer(1);
        let mut mapped = None;
        if self.needs_mapping {
            mapped = Some(self.lambda.forward(partons)?);
        }
        formula.evaluate(&one, &|variable| match (variable, &mapped) {
            (Variable::Sij, _) => partons[0].clone(),
            (Variable::Sjk, _) => partons[1].clone(),
            (Variable::Sik, _) => partons[2].clone(),
            (Variable::Sar, Some(forward)) => forward.x.clone(),
            (Variable::Srb, Some(forward)) => forward.y.clone(),
            (Variable::Tau, Some(forward)) => forward.tau.clone(),
            (Variable::Lambda, Some(forward)) => forward.lambda.clone(),
            _ => one.clone(),
        })
    }
}

fn needs_mapping(formula: &DalitzFunction) -> bool {
    formula.depends_on(&[Variable::Sar, Variable::Srb, Variable::Lambda, Variable::Tau])
}

impl<'a> Sector<'a> {
    pub(super) fn new(
        integrand: &'a Integrand<'a>,
        order: [usize; 3],
    ) -> Result<Self, IntegralError> {
        let mut sector = Self { integrand, order, level: f64::NEG_INFINITY };
        for place in [[0.31, 0.17], [-1.73, -1.13], [2.23, -2.71], [-2.39, 1.93], [1.41, 2.57]] {
            let sample = sector.density(place, -VANISHING)?;
            sector.level = sector.level.max(sample.size.max(sample.error).ceil());
        }
        // An integrand that is exactly zero has no size.
        Ok(Self { level: if sector.level.is_finite() { sector.level } else { 0.0 }, ..sector })
    }

    /// The integrand times the measure, per unit area of the plane. The precision rises until
    /// the sample is good or its error is below 2^`floor`.
    pub(super) fn density(&self, place: Place, floor: f64) -> Result<Sample, IntegralError> {
        self.sample(self.integrand.formula, place, floor)
    }

    /// The same for any part of the integrand.
    pub(super) fn sample(
        &self,
        formula: &DalitzFunction,
        place: Place,
        floor: f64,
    ) -> Result<Sample, IntegralError> {
        let mut bits = FIRST_BITS;
        while bits <= MAX_BITS {
            self.integrand.spend(bits)?;
            let (partons, measure) = self.invariants(place, bits);
            if let Some(value) = self.integrand.evaluate(formula, &partons) {
                let regulator =
                    -self.integrand.epsilon * partons.iter().map(Ball::log2).sum::<f64>();
                let value = value * measure;
                let (size, error) = (value.log2() + regulator, value.log2_error() + regulator);
                let sample = Sample { is_negative: value.is_negative(), size, error };
                if sample.is_good() || error < floor {
                    return Ok(sample);
                }
            }
            bits *= 2;
        }
        Err(IntegralError::Undefined)
    }

    /// [s_ij, s_jk, s_ik], and the area of the Dalitz triangle per unit area of the plane.
    pub(super) fn invariants(&self, place: Place, bits: u32) -> ([Ball; 3], Ball) {
        // With α = p/(1 + p) and β = q/(1 + q), the ratio is (1 + p)(1 + q) : p (1 + q) : p q.
        let [p, q] = place.map(|logit| Ball::exp2(logit * LOG2_E, bits));
        let above = q.integer(1) + q.clone();
        let (middle, least) = (p.clone() * above.clone(), p * q);
        let largest = above.clone() + middle.clone();
        let unit = above.integer(1) / (largest.clone() + middle.clone() + least.clone());
        let ordered = [largest, middle, least].map(|part| part * unit.clone());
        let measure = ordered[1].clone() * ordered[2].clone() * unit;
        let mut partons = self.order.into_iter().zip(ordered).collect::<Vec<_>>();
        partons.order_by_key(|(index, _)| *index);
        (std::array::from_fn(|index| partons[index].1.clone()), measure)
    }
}
