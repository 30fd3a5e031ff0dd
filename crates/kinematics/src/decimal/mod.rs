//! Moving momenta that are on shell and conserved only to rounding to a nearby exact point.
//!
//! The cost of a reduction over Q grows with the heights of the point. So each massless momentum
//! becomes a short decimal times a small integer vector, massive ones keep their digits, and the
//! recoil goes to a heavy leg if there is one. Otherwise it brings in one further denominator.

mod light_cone;
mod measure;

use itertools::Itertools;
use triskelia_field::{Random, Rational};

use crate::fraction::Fraction;
use crate::momentum::minor;
use crate::vector::Vector;
use crate::{BasisVector, Momentum, Point, PointError, basis};
use light_cone::onto_light_cone;

/// A quantity is zero to rounding if it is within this many roundings of zero.
const SLACK: i64 = 8;
/// Double-precision programs print more digits than their arithmetic keeps.
const ARITHMETIC_NOISE: f64 = 2e-15;

/// A momentum as it was printed.
#[derive(Clone, Debug, PartialEq)]
pub struct Rounded {
    /// The digits, taken at their word.
    pub momentum: Momentum<Rational>,
    /// How far rounding may have moved a component. It must be positive.
    pub error: Rational,
}

impl Rounded {
    /// The momentum, put on the light cone if only rounding, of at most `tolerance` times its
    /// size, keeps it off. It moves by about as much as it misses.
    pub fn massless_if_near(&self, tolerance: f64) -> Momentum<Rational> {
        let momentum = Vector::of(&self.momentum);
        let (miss, own) = (momentum.off_shell(), momentum.size());
        let error = Fraction::of(&self.error).max(&Fraction::exact(ARITHMETIC_NOISE) * &own);
        if miss > slack(&error).min(&Fraction::exact(tolerance) * &own) {
            return self.momentum.clone();
        }
        onto_light_cone(&momentum, &miss).momentum()
    }
}

/// How an exact point was made from rounded momenta.
#[derive(Clone, Debug)]
pub struct Rounding {
    /// The protojets, if any, and then the legs.
    rows: Vec<Row>,
    /// The rounding of those extra vectors that have any, by name.
    vectors: Vec<(String, Fraction)>,
    protojets: usize,
    /// It is chosen from the input, so that perturbed points choose alike.
    recoil: Option<Recoil>,
    basis: Option<[BasisVector; 2]>,
    precision: f64,
    moved: f64,
}

#[derive(Clone, Debug)]
struct Row {
    momentum: Vector,
    /// How far a component may be from the truth, to one digit.
    error: Fraction,
    is_massless: bool,
}

/// What restores momentum conservation. Indices are into the rows.
#[derive(Clone, Copy, Debug)]
enum Recoil {
    /// A massive leg.
    Leg(usize),
    /// Two massless momenta, of which one keeps its direction.
    Pair { kept: usize, turned: usize },
}

impl Point<Rational> {
    /// The exact point near rounded momenta. Legs that are massless to rounding become massless.
    ///
    /// No component moves by more than `tolerance` times the largest component of all.
    pub fn near(
        protojets: Option<[Rounded; 2]>,
        legs: Vec<Rounded>,
        tolerance: f64,
    ) -> Result<(Self, Rounding), PointError> {
        let (mut rounding, scale) = Rounding::measure(protojets, legs, tolerance)?;
        let given: Vec<_> = rounding.rows.iter().map(|row| row.momentum.clone()).collect();
        let exact = if rounding.is_exact() { given } else { rounding.settle(given)? };
        let moves = rounding.rows.iter().zip(&exact);
        let moved = moves.map(|(old, new)| old.momentum.plus(&new.reversed()).size()).max();
        rounding.moved = moved.map_or(0.0, |moved| (&moved / &scale).float());
        within("the nearest exact point found differs", rounding.moved, tolerance)?;
        let point = rounding.point(&exact)?;
        rounding.basis = point.basis_origins();
        Ok((point, rounding))
    }
}

impl Rounding {
    /// The largest change of a component, relative to the largest component.
    pub fn moved(&self) -> f64 {
        self.moved
    }

    /// How well the input fixes the momenta, relative to the largest component: the rounding of
    /// its digits, or its failure to be on shell and conserved if that is larger.
    pub fn precision(&self) -> f64 {
        self.precision
    }

    /// The numbers of the legs that are taken as massless.
    pub fn massless_legs(&self) -> Vec<usize> {
        let legs = self.rows[self.protojets..].iter();
        legs.positions(|row| row.is_massless).map(|index| index + 1).collect()
    }

    /// Records how far rounding may have moved the components of an extra vector.
    pub fn add_vector(&mut self, name: &str, error: &Rational) {
        self.vectors.push((name.to_owned(), short(&Fraction::of(error))));
    }

    /// Another exact point that the input's digits allow as well, with the same massless legs,
    /// the same basis legs, and extra vectors near those of `point`. Zero components are not varied.
    pub fn perturbed(
        &self,
        point: &Point<Rational>,
        seed: u64,
    ) -> Result<Point<Rational>, PointError> {
        let mut random = Random::new(seed);
        let mut shake = |momentum: &Vector, error: &Fraction| {
            let tenths = Vector::whole(momentum.tops.each_ref().map(|top| {
                // From 0.3 to 1 times the error, either way, so that no draw hides a sensitivity.
                let tenths = (3 + random.below(8) as i64) * (2 * random.below(2) as i64 - 1);
                if top.is_zero() { 0 } else { tenths }.into()
            }));
            momentum.plus(&tenths.scale(&(error * &Fraction::new(1, 10))))
        };
        let shaken = self.rows.iter().map(|row| shake(&row.momentum, &row.error)).collect();
        let other = self.point(&self.settle(shaken)?)?;
        point.vectors().iter().try_fold(other, |other, (name, vector)| {
            let known = self.vectors.iter().find(|(known, _)| known == name);
            let error = known.map_or(Fraction::ZERO, |(_, error)| error.clone());
            other.with_vector(name, shake(&Vector::of(vector), &error).momentum())
        })
    }

    fn is_exact(&self) -> bool {
        self.rows.iter().all(|row| !row.is_massless || row.momentum.is_massless())
            && Vector::sum(self.rows.iter().map(|row| &row.momentum)).vanishes()
    }

    /// Exactly conserved momenta near the given ones, with the massless ones on the light cone.
    fn settle(&self, mut momenta: Vec<Vector>) -> Result<Vec<Vector>, PointError> {
        for (momentum, row) in momenta.iter_mut().zip(&self.rows).filter(|it| it.1.is_massless) {
            *momentum = onto_light_cone(momentum, &row.error);
        }
        let balancing = |taking: &[usize]| {
            let others = (0..momenta.len()).filter(|index| !taking.contains(index));
            Vector::sum(others.map(|index| &momenta[index])).reversed()
        };
        match self.recoil {
            Some(Recoil::Leg(leg)) => momenta[leg] = balancing(&[leg]),
            Some(Recoil::Pair { kept, turned }) => {
                let total = balancing(&[kept, turned]);
                let share = momenta[kept].share_of(&total);
                momenta[kept] = share.ok_or(PointError::VanishingAntennaMass)?;
                momenta[turned] = total.plus(&momenta[kept].reversed());
            }
            None => {}
        }
        Ok(momenta)
    }

    /// The point of settled momenta. They are on shell and conserved, but may be degenerate.
    fn point(&self, momenta: &[Vector]) -> Result<Point<Rational>, PointError> {
        let (jets, others) = momenta.split_at(self.protojets);
        let legs = others.iter().map(Vector::momentum).collect();
        let [a, b] = jets else {
            let is_conserved = self.recoil.is_some();
            return if is_conserved {
                Ok(Point::trusted(None, legs))
            } else {
                Point::new(None, legs)
            };
        };
        let protojets = [a.momentum(), b.momentum()];
        let Some(origins) = self.basis.or_else(|| self.clear_basis([a, b], others)) else {
            return Point::new(Some(protojets), legs);
        };
        let [q1, q2] = origins.map(|origin| match origin {
            BasisVector::Leg(number) => others[number - 1].clone(),
            BasisVector::Reference(numbers) => Vector::whole(numbers.map(Into::into)),
        });
        if a.dot(b).is_zero() {
            Err(PointError::VanishingAntennaMass)
        } else if Vector::are_independent([a, b, &q1, &q2]) {
            Ok(Point::trusted(Some((protojets, origins)), legs))
        } else {
            Err(PointError::VanishingGram { legs: others.len() })
        }
    }

    /// The basis without any leg that only rounding makes independent of the protojets.
    fn clear_basis(&self, protojets: [&Vector; 2], legs: &[Vector]) -> Option<[BasisVector; 2]> {
        let unit = |momentum: &Vector| {
            let own = momentum.size();
            let part =
                |axis| if own.is_zero() { 0.0 } else { (&momentum.part(axis) / &own).float() };
            Momentum(std::array::from_fn(part))
        };
        let limit = SLACK as f64 * self.precision.max(f64::EPSILON);
        let independent = |vectors: &[&[f64; 4]]| {
            let mut choices = (1..16_u32).filter(|set| set.count_ones() as usize == vectors.len());
            choices.any(|columns| minor(vectors, columns).abs() > limit)
        };
        let legs: Vec<_> = legs.iter().map(unit).collect();
        let chosen = basis::choose(&protojets.map(unit), &legs, independent);
        Some(chosen.ok()?.map(|(origin, _)| origin))
    }
}

fn within(cause: &'static str, size: f64, tolerance: f64) -> Result<(), PointError> {
    if size <= tolerance {
        Ok(())
    } else {
        Err(PointError::BeyondTolerance { cause, size, tolerance })
    }
}

fn slack(error: &Fraction) -> Fraction {
    error * &Fraction::new(SLACK, 1)
}

/// `value` rounded to one digit, so that a shift by it keeps a decimal short.
fn short(value: &Fraction) -> Fraction {
    value.rounded_to(&value.decade())
}
