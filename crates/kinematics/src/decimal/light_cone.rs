//! Massless vectors of small height near a given one.
//!
//! A direction is the complex number w = (px + i py)/(E + |pz|), and any Gaussian fraction gives
//! a massless integer vector. Hurwitz's continued fraction finds the small ones near w.

use std::ops::{Add, Mul, Sub};

use dashu_int::ops::{Abs, DivEuclid};
use dashu_int::{IBig, Sign};

use crate::fraction::Fraction;
use crate::vector::Vector;

/// A Gaussian integer, or its approximation.
#[derive(Clone)]
struct Gaussian<T>(T, T);

impl<T> Gaussian<T>
where
    T: Add<Output = T> + Sub<Output = T>,
    for<'a> &'a T: Mul<Output = T>,
{
    fn norm(&self) -> T {
        &self.0 * &self.0 + &self.1 * &self.1
    }

    fn times_conjugate(&self, other: &Self) -> Self {
        Self(&self.0 * &other.0 + &self.1 * &other.1, &self.1 * &other.0 - &self.0 * &other.1)
    }

    /// `self − factor · other`.
    fn minus(self, factor: &Self, other: &Self) -> Self {
        Self(
            self.0 - &factor.0 * &other.0 + &factor.1 * &other.1,
            self.1 - &factor.0 * &other.1 - &factor.1 * &other.0,
        )
    }
}

/// A massless vector within about `error` of a nearly massless one.
pub(super) fn onto_light_cone(momentum: &Vector, error: &Fraction) -> Vector {
    if momentum.is_massless() {
        return momentum.clone();
    }
    let direction = direction(momentum, &(error / &momentum.size()).half());
    let energy = direction.part(0);
    let step = (error / &energy).decade();
    direction.scale(&(&momentum.part(0) / &energy).rounded_to(&step))
}

/// A massless vector of coprime integers, with positive energy, whose direction is within about
/// `angle` of that of `momentum`. Its entries are of the order of 1/`angle`.
fn direction(momentum: &Vector, angle: &Fraction) -> Vector {
    let [energy, x, y, z] = momentum.tops.clone().map(|top| top * momentum.tops[0].sign());
    let is_backward = z.sign() == Sign::Negative;
    let (across, plus) = (Gaussian(x, y), energy + z.abs());
    let quick = quick_convergent(&across, &plus, angle.float());
    let [top, bottom] = quick.unwrap_or_else(|| convergent(across, plus, angle));

    let Gaussian(real, imaginary) = top.times_conjugate(&bottom);
    let along = bottom.norm() - top.norm();
    let along = if is_backward { -along } else { along };
    let vector = [bottom.norm() + top.norm(), real << 1, imaginary << 1, along];
    // As top and bottom are coprime, the entries share a single 2 at most.
    let is_even = vector[0].trailing_zeros() != Some(0);
    Vector::whole(vector.map(|part| part >> usize::from(is_even)))
}

/// The top and bottom of the first convergent of w = `across`/`plus` within `angle`/2 of it.
fn convergent(across: Gaussian<IBig>, plus: IBig, angle: &Fraction) -> [Gaussian<IBig>; 2] {
    let real = |value: IBig| Gaussian(value, IBig::ZERO);
    let allowed = IBig::from((&angle.top * &plus).sqr());
    let scale = IBig::from((&angle.bottom << 1).sqr());
    // Each triple (residue, top, bottom) has residue = ±(top − w · bottom) · plus.
    let mut previous = [across, real(IBig::ZERO), real(IBig::ONE)];
    let mut current = [real(plus), real(IBig::NEG_ONE), real(IBig::ZERO)];
    while current[0].norm() * &scale > &allowed * current[2].norm() {
        let (Gaussian(x, y), norm) = (previous[0].times_conjugate(&current[0]), current[0].norm());
        let round = |part: IBig| ((part << 1) + &norm).div_euclid(&norm << 1);
        step(&mut previous, &mut current, &Gaussian(round(x), round(y)));
    }
    let [_, top, bottom] = current;
    [top, bottom]
}

/// The same in machine words, with each decision taken in floating point. It is `None` if the
/// numbers are too long, or if rounding could have changed a decision.
fn quick_convergent(
    across: &Gaussian<IBig>,
    plus: &IBig,
    angle: f64,
) -> Option<[Gaussian<IBig>; 2]> {
    /// Far above the relative error of the few operations behind a decision.
    const MARGIN: f64 = 1e-13;
    // Residues fall from below 2^120, and a quotient times a residue is within thrice the one
    // before. Tops and bottoms stay below 2^60, and quotients below 2^44. So nothing overflows.
    let short = |value: &IBig| i128::try_from(value).ok().filter(|it| it.unsigned_abs() < 1 << 120);
    let float = |value: &Gaussian<i128>| Gaussian(value.0 as f64, value.1 as f64);
    let plus = short(plus)?;
    let mut previous =
        [Gaussian(short(&across.0)?, short(&across.1)?), Gaussian(0, 0), Gaussian(1, 0)];
    let mut current = [Gaussian(plus, 0), Gaussian(-1, 0), Gaussian(0, 0)];
    let allowed = (0.5 * angle * plus as f64).powi(2);
    let mut earlier = float(&previous[0]);
    loop {
        let residue = float(&current[0]);
        let [top, bottom] = [1, 2].map(|part| float(&current[part]).norm());
        let (norm, limit) = (residue.norm(), allowed * bottom);
        if norm == 0.0 || norm < limit * (1.0 - MARGIN) {
            let [_, top, bottom] = current.map(|it| Gaussian(it.0.into(), it.1.into()));
            return Some([top, bottom]);
        }
        (norm > limit * (1.0 + MARGIN) && top.max(bottom) < 1e36).then_some(())?;
        let Gaussian(x, y) = earlier.times_conjugate(&residue);
        let [x, y] = [x / norm, y / norm];
        let doubt = MARGIN * (1.0 + x.abs() + y.abs());
        let round = |part: f64| {
            let nearest = (part + 0.5_f64.copysign(part)) as i64;
            ((part - nearest as f64).abs() < 0.5 - doubt).then_some(i128::from(nearest))
        };
        step(&mut previous, &mut current, &Gaussian(round(x)?, round(y)?));
        earlier = residue;
    }
}

/// One step of Euclid's algorithm.
fn step<T>(previous: &mut [Gaussian<T>; 3], current: &mut [Gaussian<T>; 3], quotient: &Gaussian<T>)
where
    T: Clone + Add<Output = T> + Sub<Output = T>,
    for<'a> &'a T: Mul<Output = T>,
{
    for (previous, current) in previous.iter_mut().zip(current) {
        let next = previous.clone().minus(quotient, current);
        *previous = std::mem::replace(current, next);
    }
}
