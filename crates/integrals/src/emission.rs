//! The coordinates of the emission, and the inputs of the programs there.
//!
//! Each half of the Dalitz triangle is a unit square in (t, w), with the soft limit at t = 0 and a
//! collinear limit at w = 0. Write v′ for the smaller of v and 1 − v.
//!
//! | Sectors | σ | v′ | Why |
//! |---|---|---|---|
//! | smooth | t (2 − t) | w/2 | The mapping holds √(1 − σ). |
//! | sharp | t/(2 − v′) | w²/2 | t = 1 is an edge of the sector, and the others move as √v′. |

use triskelia_antenna::{Forward, Lambda, Splitting};
use triskelia_compact::Orderable;
use triskelia_numbers::Real;
use triskelia_program::Words;

use crate::compile::{Compiled, Quantity};
use crate::jets::Vector;
use crate::number::Number;
use crate::{Jets, Sectors, SeriesError};

/// The components of the emission's transverse direction along those of the legs.
pub(crate) type Direction = [f64; 2];

/// A place in the Dalitz triangle.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Place<T> {
    /// 0 where s_ij < s_jk, and 1 in the other half.
    pub(crate) side: usize,
    pub(crate) t: T,
    pub(crate) w: T,
}

impl Place<f64> {
    pub(crate) fn lifted<T: Number>(self) -> Place<T> {
        Place { side: self.side, t: self.t.into(), w: self.w.into() }
    }
}

/// The three partons at a place, with K² = 1.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Emission<T> {
    /// s_ij, s_jk and s_ik.
    pub(crate) invariants: [T; 3],
    /// For i, j and k, the parts along k_a, k_b and the emission's transverse direction.
    pub(crate) partons: [[T; 3]; 3],
    lambda: T,
    tau: T,
    /// σ dσ dv over dt dw.
    pub(crate) jacobian: T,
    /// σ² v (1 − v)(1 − σ) without its powers of t and w.
    pub(crate) regulator: T,
}

/// How an input of the programs follows from an emission.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Input<T> {
    Constant(T),
    Lambda,
    Tau,
    /// One of [`Emission::invariants`], times K².
    Antenna(usize, T),
    /// The product of a parton with a fixed vector, by its factors along a, b and two directions.
    Mixed(usize, [T; 4]),
}

impl<T: Clone> Input<T> {
    /// c₀, c₁ and c₂ of its value c₀ + c₁ n₁ + c₂ n₂ in the direction n.
    #[inline(always)]
    pub(crate) fn linear<R: Real>(&self, at: &Emission<R>, number: impl Fn(T) -> R) -> [R; 3] {
        let constant = match self.clone() {
            Input::Constant(value) => number(value),
            Input::Lambda => at.lambda.clone(),
            Input::Tau => at.tau.clone(),
            Input::Antenna(index, mass) => number(mass) * at.invariants[index].clone(),
            Input::Mixed(parton, [a, b, first, second]) => {
                let [p, q, r] = at.partons[parton].clone();
                return [
                    p * number(a) + q * number(b),
                    r.clone() * number(first),
                    r * number(second),
                ];
            }
        };
        [constant, at.tau.lift(0.0), at.tau.lift(0.0)]
    }

    /// The same among other numbers.
    pub(crate) fn map<U>(self, number: impl Fn(T) -> U) -> Input<U> {
        match self {
            Self::Constant(value) => Input::Constant(number(value)),
            Self::Lambda => Input::Lambda,
            Self::Tau => Input::Tau,
            Self::Antenna(index, mass) => Input::Antenna(index, number(mass)),
            Self::Mixed(parton, factors) => Input::Mixed(parton, factors.map(number)),
        }
    }

    /// How many components of the direction it depends on.
    #[inline(always)]
    pub(crate) fn directions(&self, geometry: &Geometry) -> usize {
        if matches!(self, Self::Mixed(..)) { geometry.directions } else { 0 }
    }
}

/// The jets and λ̂, ready for one integrand.
pub(crate) struct Geometry<'a> {
    pub(crate) jets: &'a Jets,
    lambda: Lambda,
    pub(crate) is_sharp: bool,
    pub(crate) antenna_mass: Words,
    /// How many transverse directions the integrand and the weight depend on.
    pub(crate) directions: usize,
    /// The fixed vectors that meet a parton in a product.
    pub(crate) met: Vec<usize>,
    pub(crate) transverse: Vec<[Words; 2]>,
    pub(crate) inputs: Vec<Input<Words>>,
}

impl<'a> Geometry<'a> {
    pub(crate) fn new(
        compiled: &Compiled,
        jets: &'a Jets,
        lambda: &Lambda,
    ) -> Result<Self, SeriesError> {
        let lambda = lambda.checked().map_err(|error| SeriesError::Setting(error.to_string()))?;
        let mut met: Vec<usize> = (compiled.quantities.iter())
            .filter_map(|quantity| match *quantity {
                Quantity::Product(Vector::Parton(_), Vector::Fixed(index)) => Some(index),
                _ => None,
            })
            .collect();
        met.order_by(Ord::cmp);
        met.dedup();
        let (directions, transverse) = jets.transverse(&met);
        let mut geometry = Self {
            jets,
            lambda,
            is_sharp: compiled.sectors == Sectors::Sharp,
            antenna_mass: Words::from_rational(jets.product(0, 1)),
            directions,
            met,
            transverse,
            inputs: Vec::new(),
        };
        geometry.inputs = compiled.quantities.iter().map(|&it| geometry.input(it)).collect();
        Ok(geometry)
    }

    fn input(&self, quantity: Quantity) -> Input<Words> {
        let product = |m, n| Words::from_rational(self.jets.product(m, n));
        match quantity {
            Quantity::Lambda => Input::Lambda,
            Quantity::Tau => Input::Tau,
            Quantity::Product(Vector::Parton(p), Vector::Parton(q)) => {
                Input::Antenna([0, 2, 1][p + q - 1], self.antenna_mass)
            }
            Quantity::Product(Vector::Fixed(m), Vector::Fixed(n)) => Input::Constant(product(m, n)),
            Quantity::Product(Vector::Parton(p), Vector::Fixed(m))
            | Quantity::Product(Vector::Fixed(m), Vector::Parton(p)) => {
                let scale = Words::from(-2.0) * self.antenna_mass.sqrt();
                let [first, second] = self.transverse[m].map(|part| part * scale);
                Input::Mixed(p, [product(0, m), product(1, m), first, second])
            }
        }
    }

    #[inline]
    pub(crate) fn emission<T: Real>(&self, place: Place<T>) -> Result<Emission<T>, SeriesError> {
        let (t, w, one) = (|| place.t.clone(), || place.w.clone(), || place.t.lift(1.0));
        let near = if self.is_sharp { w() * w() } else { w() }.half();
        let far = one() - near.clone();
        let (stretch, rest, slope) = if self.is_sharp {
            let stretch = one() / (one() + far.clone());
            (stretch.clone(), one() - t() * stretch.clone(), stretch * w())
        } else {
            (one() + (one() - t()), (one() - t()) * (one() - t()), one() - t())
        };
        let sigma = t() * stretch.clone();
        let regulator = (stretch.clone() * stretch * far.clone() * rest.clone()).half();
        let (near, far) = (sigma.clone() * near, sigma.clone() * far);
        let invariants = if place.side == 0 { [near, far, rest] } else { [far, near, rest] };
        let forward = self.lambda.forward(&invariants).ok_or_else(|| {
            SeriesError::Setting(format!("lambda gives no mapping at {}", describe(&invariants)))
        })?;
        let Splitting { fractions: invariants, roots } = Splitting::of(invariants, &forward);
        let partons = roots.map(|[a, b]| [a.clone() * a.clone(), b.clone() * b.clone(), a * b]);
        let Forward { lambda, tau, .. } = forward;
        Ok(Emission { invariants, partons, lambda, tau, jacobian: sigma * slope, regulator })
    }

    /// An input as c₀ + c₁ n₁ + c₂ n₂ in the direction n.
    #[inline(always)]
    pub(crate) fn linear<T: Number>(&self, input: &Input<Words>, at: &Emission<T>) -> [T; 3] {
        input.linear(at, T::from_words)
    }

    /// Every input of the programs.
    pub(crate) fn values<T: Number>(&self, at: &Emission<T>, [first, second]: [T; 2]) -> Vec<T> {
        let forms = self.inputs.iter().map(|input| self.linear(input, at));
        forms.map(|form| form[0] + form[1] * first + form[2] * second).collect()
    }

    /// A place in words that a user knows.
    pub(crate) fn describe(&self, place: Place<f64>) -> String {
        self.emission(place).map_or_else(|error| error.to_string(), |at| describe(&at.invariants))
    }
}

fn describe<T: Real>(invariants: &[T; 3]) -> String {
    let [ij, jk, ik] = invariants.each_ref().map(|it| it.nearest());
    format!("s[i,j], s[j,k], s[i,k] = {ij:.2e}, {jk:.2e}, {ik:.2e} K^2")
}
