//! The points that a reduction is sampled at, by the values of the variables.

use std::sync::{Mutex, PoisonError};

use triskelia_analytic::Coefficients;
use triskelia_field::{PrimeField, Random, Residue};
use triskelia_integrand::{Atom, Variable};
use triskelia_kinematics::{ExactPoint, Point};

use super::chart::Chart;
use super::symbols::Symbols;

/// How many draws may have no point. Half of them do.
const DRAWS: usize = 200;

pub(super) struct Space<'a> {
    /// The invariants that vary. Without any, the momenta are those of `point`.
    pub(super) chart: Option<Chart>,
    pub(super) symbols: Symbols,
    pub(super) point: &'a ExactPoint,
    /// The last image of a rational `point`.
    image: Mutex<Option<Point<Residue>>>,
}

impl<'a> Space<'a> {
    pub(super) fn new(chart: Option<Chart>, symbols: Symbols, point: &'a ExactPoint) -> Self {
        Self { chart, symbols, point, image: Mutex::new(None) }
    }

    /// The invariants, and then the symbols.
    pub(super) fn variables(&self) -> Vec<Variable> {
        let invariants = self.chart.iter().flat_map(Chart::variables);
        invariants.chain(self.symbols.variables.iter().cloned()).collect()
    }

    /// The mass dimension of each variable, if the symbols are masses.
    pub(super) fn weights(&self) -> Vec<u32> {
        let weight = |(atom, step): Variable| if let Atom::Symbol(_) = atom { step } else { 2 };
        self.variables().into_iter().map(weight).collect()
    }

    /// The field of the formulas, which are found modulo primes below `bound` if it is Q.
    pub(super) fn coefficients(&self, bound: u64) -> Coefficients {
        match (&self.chart, self.point) {
            (None, ExactPoint::Modular(point)) => Coefficients::Modular(point.field()),
            _ => Coefficients::Rational(bound),
        }
    }

    /// Some primes below `bound` that points can be made at, or the one prime of the point.
    pub(super) fn fields(&self, bound: u64) -> Vec<PrimeField> {
        let primes = PrimeField::descending_from(bound / 8 * 7);
        match self.coefficients(bound) {
            Coefficients::Modular(field) => vec![field],
            _ => primes.filter(|field| field.prime() % 4 == 3).take(4).collect(),
        }
    }

    /// The point with these values of the variables, if there is one. Its frame follows from the
    /// values and from `frame`.
    pub(super) fn at(
        &self,
        field: PrimeField,
        values: &[u64],
        frame: u64,
    ) -> Option<Point<Residue>> {
        let (invariants, symbols) = values.split_at(values.len() - self.symbols.variables.len());
        let point = match &self.chart {
            Some(chart) => {
                let mix =
                    |hash: u64, value: &u64| (hash ^ value).wrapping_mul(0x9e37_79b9_7f4a_7c15);
                chart.point(
                    field,
                    invariants,
                    &mut Random::stream(frame, values.iter().fold(0, mix)),
                )?
            }
            None => self.image(field)?,
        };
        self.symbols.put_in(point, symbols)
    }

    /// The given point modulo a prime.
    pub(super) fn image(&self, field: PrimeField) -> Option<Point<Residue>> {
        let point = match self.point {
            ExactPoint::Modular(point) => return Some(point.clone()),
            ExactPoint::Rational(point) => point,
        };
        let mut image = self.image.lock().unwrap_or_else(PoisonError::into_inner);
        if image.as_ref().is_none_or(|image| image.field() != field) {
            *image = point.modulo(field);
        }
        image.clone()
    }

    /// Random values of the variables, and their point.
    pub(super) fn generic(
        &self,
        bound: u64,
        random: &mut Random,
    ) -> Option<(Vec<u64>, Point<Residue>)> {
        let count = self.variables().len();
        self.fields(bound).into_iter().find_map(|field| {
            (0..DRAWS).find_map(|_| {
                let values: Vec<_> = (0..count).map(|_| random.residue(field).value()).collect();
                self.at(field, &values, 0).map(|point| (values, point))
            })
        })
    }
}
