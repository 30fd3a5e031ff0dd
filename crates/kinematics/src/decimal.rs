//! Moving momenta that are on shell and conserved only to rounding to a nearby exact point.
//!
//! The cost of a reduction over Q grows with the heights of the point. So each massless momentum
//! becomes a short decimal times a small integer vector, massive ones keep their digits, and the
//! recoil goes to a heavy leg if there is one. Otherwise it brings in one further denominator.

use itertools::Itertools;
use num_traits::{One, Signed, ToPrimitive, Zero};
use triskelia_field::{Random, Rational, Scalar};

use crate::light_cone::direction;
use crate::momentum::minor;
use crate::{BasisVector, Momentum, Point, PointError, basis};

/// A quantity is zero to rounding if it is within this many roundings of zero.
const SLACK: i64 = 8;
/// Double-precision programs print more digits than their arithmetic keeps.
const ARITHMETIC_NOISE: f64 = 2e-15;
/// Momenta that are consistent to better than this did not come from such a program.
const BEYOND_DOUBLE_PRECISION: f64 = 1e-20;
/// A leg takes the recoil if its squared mass is this fraction of the largest massless product.
const HEAVY: f64 = 1e-3;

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
        let (miss, own) = (off_shell(&self.momentum), size(&self.momentum));
        let error = self.error.clone().max(exact(ARITHMETIC_NOISE) * &own);
        if miss > slack(&error).min(exact(tolerance) * own) {
            return self.momentum.clone();
        }
        onto_light_cone(&self.momentum, &miss)
    }
}

/// How an exact point was made from rounded momenta.
#[derive(Clone, Debug)]
pub struct Rounding {
    /// The protojets, if any, and then the legs.
    rows: Vec<Rounded>,
    /// The rounding of those extra vectors that have any, by name.
    vectors: Vec<(String, Rational)>,
    massless: Vec<bool>,
    protojets: usize,
    scale: Rational,
    basis: Option<[BasisVector; 2]>,
    moved: f64,
}

/// What restores momentum conservation. Indices are into the rows.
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
        let mut rounding = Rounding::measure(protojets, legs, tolerance)?;
        let given: Vec<_> = rounding.rows.iter().map(|row| row.momentum.clone()).collect();
        let exact =
            if rounding.is_exact(&given) { given.clone() } else { rounding.settle(&given)? };
        let moved = given.iter().zip(&exact).map(|(old, new)| size(&(old - new))).max();
        rounding.moved = float(&(moved.unwrap_or_default() / &rounding.scale));
        within("the nearest exact point found differs", rounding.moved, tolerance)?;
        let point = rounding.point(exact)?;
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
        self.rows.iter().map(|row| float(&(&row.error / &self.scale))).fold(0.0, f64::max)
    }

    /// The numbers of the legs that are taken as massless.
    pub fn massless_legs(&self) -> Vec<usize> {
        self.massless[self.protojets..].iter().positions(|&light| light).map(|n| n + 1).collect()
    }

    /// Records how far rounding may have moved the components of an extra vector.
    pub fn add_vector(&mut self, name: &str, error: &Rational) {
        self.vectors.push((name.to_owned(), short(error)));
    }

    /// Another exact point that the input's digits allow as well, with the same massless legs,
    /// the same basis legs, and extra vectors near those of `point`. Zero components are not varied.
    pub fn perturbed(
        &self,
        point: &Point<Rational>,
        seed: u64,
    ) -> Result<Point<Rational>, PointError> {
        let mut random = Random::new(seed);
        let mut shake = |part: &Rational, error: &Rational| {
            // From 0.3 to 1 times the error, either way, so that no draw hides a sensitivity.
            let tenths = (3 + random.below(8) as i64) * (2 * random.below(2) as i64 - 1);
            let shift = error * Rational::new(tenths.into(), 10.into());
            if part.is_zero() { part.clone() } else { part + shift }
        };
        let shaken: Vec<_> = (self.rows.iter())
            .map(|row| Momentum(row.momentum.0.each_ref().map(|part| shake(part, &row.error))))
            .collect();
        let other = self.point(self.settle(&shaken)?)?;
        point.vectors().iter().try_fold(other, |other, (name, vector)| {
            let known = self.vectors.iter().find(|(known, _)| known == name);
            let error = known.map(|(_, error)| error.clone()).unwrap_or_default();
            other.with_vector(name, Momentum(vector.0.each_ref().map(|part| shake(part, &error))))
        })
    }

    /// Refuses what is beyond the tolerance, and finds the noise and the massless legs.
    fn measure(
        protojets: Option<[Rounded; 2]>,
        legs: Vec<Rounded>,
        tolerance: f64,
    ) -> Result<Self, PointError> {
        let count = if protojets.is_some() { 2 } else { 0 };
        let mut rows: Vec<_> = protojets.into_iter().flatten().chain(legs).collect();
        let total = Momentum::sum(rows.iter().map(|row| &row.momentum));
        let total = total.filter(|_| rows.len() > count).ok_or(PointError::NoLegs)?;
        let scale = rows.iter().map(|row| size(&row.momentum)).max();
        let scale = scale.filter(Signed::is_positive).ok_or(PointError::VanishingAntennaMass)?;
        let reach = exact(tolerance) * &scale;

        let mut noise = size(&total) / &scale;
        let causes = ["the protojet a is off shell", "the protojet b is off shell"];
        for (row, cause) in rows[..count].iter().zip(causes) {
            let (miss, own) = (off_shell(&row.momentum), size(&row.momentum));
            if own.is_zero() {
                return Err(PointError::VanishingAntennaMass);
            }
            // A soft protojet is held to its own size, unless its digits explain the miss.
            let unit = if miss > slack(&row.error) { &own } else { &scale };
            within(cause, float(&(&miss / unit)), tolerance)?;
            noise = noise.max(miss / &scale);
        }
        let cause = "the momenta do not sum to zero: momentum conservation fails";
        within(cause, float(&(size(&total) / &scale)), tolerance)?;

        let mut massless = vec![true; count];
        for (index, row) in rows.iter_mut().enumerate() {
            let own = size(&row.momentum);
            let error = row.error.clone().max(&noise * &own).min(reach.clone());
            if index >= count {
                let double = error > exact(BEYOND_DOUBLE_PRECISION) * &own;
                let floor = if double { exact(ARITHMETIC_NOISE) * &own } else { Rational::zero() };
                let limit = slack(&error.clone().max(floor)).min(reach.clone());
                massless.push(off_shell(&row.momentum) <= limit);
            }
            row.error = short(&error);
        }
        // A single leg's squared mass is K².
        if count == 2 && massless[count..] == [true] {
            return Err(PointError::VanishingAntennaMass);
        }
        Ok(Self {
            rows,
            vectors: Vec::new(),
            massless,
            protojets: count,
            scale,
            basis: None,
            moved: 0.0,
        })
    }

    fn is_exact(&self, momenta: &[Momentum<Rational>]) -> bool {
        let mut rows = momenta.iter().zip(&self.massless);
        rows.all(|(momentum, &massless)| !massless || momentum.square().is_zero())
            && Momentum::sum(momenta).is_some_and(|total| total.vanishes())
    }

    /// Exactly conserved momenta near `given`, with the massless ones on the light cone.
    fn settle(&self, given: &[Momentum<Rational>]) -> Result<Vec<Momentum<Rational>>, PointError> {
        let snap = |index: usize| onto_light_cone(&given[index], &self.rows[index].error);
        let mut momenta: Vec<_> = (0..given.len())
            .map(|index| if self.massless[index] { snap(index) } else { given[index].clone() })
            .collect();
        let excess = Momentum::sum(&momenta).ok_or(PointError::NoLegs)?;

        match self.recoil() {
            Some(Recoil::Leg(leg)) => momenta[leg] = &momenta[leg] - &excess,
            Some(Recoil::Pair { kept, turned }) => {
                let total = &(&momenta[kept] + &momenta[turned]) - &excess;
                let overlap = total.dot(&momenta[kept]).inverse();
                let overlap = overlap.ok_or(PointError::VanishingAntennaMass)?;
                momenta[kept] = momenta[kept].scale(&(total.square().half() * overlap));
                momenta[turned] = &total - &momenta[kept];
            }
            None => {}
        }
        Ok(momenta)
    }

    /// It is chosen from the input, so that perturbed points choose alike.
    fn recoil(&self) -> Option<Recoil> {
        let input = |index: usize| &self.rows[index].momentum;
        let (light, heavy): (Vec<_>, Vec<_>) =
            (0..self.rows.len()).partition(|&n| self.massless[n]);
        let heaviest = heavy.into_iter().map(|n| (input(n).square().abs(), n)).max();
        let pairs = light.into_iter().tuple_combinations();
        let pairs = pairs.map(|(m, n)| (input(m).dot(input(n)).abs(), m, n)).collect_vec();
        let widest = pairs.iter().map(|(product, ..)| product).max().cloned().unwrap_or_default();
        if let Some((_, leg)) = heaviest.filter(|(mass, _)| *mass >= &widest * exact(HEAVY)) {
            return Some(Recoil::Leg(leg));
        }
        // A narrow pair would have to move far. The direction that is kept enters the new
        // denominator, so one along an axis, as a beam is, is best.
        let zeros = |index: usize| input(index).0.iter().filter(|part| part.is_zero()).count();
        let wide = pairs.iter().filter(|(product, ..)| *product >= widest.half());
        let ordered = wide.flat_map(|(product, m, n)| [(product, *m, *n), (product, *n, *m)]);
        let (_, kept, turned) = ordered.max_by_key(|&(product, kept, _)| (zeros(kept), product))?;
        Some(Recoil::Pair { kept, turned })
    }

    fn point(&self, mut momenta: Vec<Momentum<Rational>>) -> Result<Point<Rational>, PointError> {
        let legs = momenta.split_off(self.protojets);
        let protojets: Option<[_; 2]> = momenta.try_into().ok();
        let origins = self.basis.or_else(|| self.clear_basis(protojets.as_ref()?, &legs));
        let point = Point::new(protojets, legs)?;
        if let Some(origins) = origins { point.with_basis(origins) } else { Ok(point) }
    }

    /// The basis without any leg that only rounding makes independent of the protojets.
    fn clear_basis(
        &self,
        protojets: &[Momentum<Rational>; 2],
        legs: &[Momentum<Rational>],
    ) -> Option<[BasisVector; 2]> {
        let unit = |momentum: &Momentum<Rational>| {
            let own = size(momentum).inverse().unwrap_or_default();
            Momentum(momentum.0.each_ref().map(|part| float(&(part * &own))))
        };
        let limit = SLACK as f64 * self.precision().max(f64::EPSILON);
        let independent = |vectors: &[&[f64; 4]]| {
            let mut choices = (1..16_u32).filter(|set| set.count_ones() as usize == vectors.len());
            choices.any(|columns| minor(vectors, columns).abs() > limit)
        };
        let legs: Vec<_> = legs.iter().map(unit).collect();
        let chosen = basis::choose(&protojets.each_ref().map(unit), &legs, independent);
        Some(chosen.ok()?.map(|(origin, _)| origin))
    }
}

/// A massless vector within about `error` of a nearly massless one.
fn onto_light_cone(momentum: &Momentum<Rational>, error: &Rational) -> Momentum<Rational> {
    if momentum.square().is_zero() {
        return momentum.clone();
    }
    let direction = direction(momentum, &(error / size(momentum)).half());
    let Some(per_energy) = direction.0[0].inverse() else { return direction };
    let step = decade(&(error * &per_energy));
    direction.scale(&((&momentum.0[0] * per_energy / &step).round() * step))
}

fn within(cause: &'static str, size: f64, tolerance: f64) -> Result<(), PointError> {
    if size <= tolerance {
        Ok(())
    } else {
        Err(PointError::BeyondTolerance { cause, size, tolerance })
    }
}

/// The largest component.
fn size(momentum: &Momentum<Rational>) -> Rational {
    momentum.0.iter().map(Signed::abs).max().unwrap_or_default()
}

/// About the distance from the light cone.
fn off_shell(momentum: &Momentum<Rational>) -> Rational {
    momentum.square().abs().half() * size(momentum).inverse().unwrap_or_default()
}

fn slack(error: &Rational) -> Rational {
    error * error.integer(SLACK)
}

/// The greatest power of ten that is not above a positive `value`.
fn decade(value: &Rational) -> Rational {
    let ten = value.integer(10);
    let bits = value.numer().bits() as f64 - value.denom().bits() as f64;
    let above = (bits * std::f64::consts::LOG10_2) as i32 + 2;
    let mut powers = (0..5).map(|lower| ten.pow(above - lower));
    powers.find(|power| power <= value).unwrap_or_else(Rational::one)
}

/// `value` rounded to one digit, so that a shift by it keeps a decimal short.
fn short(value: &Rational) -> Rational {
    let step = decade(value);
    (value / &step).round() * step
}

fn float(value: &Rational) -> f64 {
    value.to_f64().unwrap_or(f64::INFINITY)
}

fn exact(value: f64) -> Rational {
    Rational::from_float(value).unwrap_or_default()
}
