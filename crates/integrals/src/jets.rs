//! The momenta that stay fixed, by their scalar products.

use itertools::Itertools;
use num_traits::{Signed, Zero};
use triskelia_expression::Label;
use triskelia_field::{Rational, Scalar};
use triskelia_kinematics::Point;
use triskelia_program::Words;

use crate::SeriesError;

/// A momentum of the event.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Vector {
    /// i, j or k.
    Parton(usize),
    /// a, b, then the legs, the named vectors, and q1 and q2.
    Fixed(usize),
}

impl Vector {
    pub(crate) const PARTONS: [Self; 3] = [Self::Parton(0), Self::Parton(1), Self::Parton(2)];
    pub(crate) const A: Self = Self::Fixed(0);
    pub(crate) const B: Self = Self::Fixed(1);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Leg {
    pub(crate) is_massless: bool,
    pub(crate) is_outgoing: bool,
}

impl Leg {
    pub(crate) fn is_parton(self) -> bool {
        self.is_massless && self.is_outgoing
    }
}

/// All that a compiled integrand knows of its jets.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Layout {
    pub(crate) legs: Vec<Leg>,
    vectors: Vec<String>,
    has_basis: bool,
}

impl Layout {
    pub(crate) fn leg(number: u32) -> Vector {
        Vector::Fixed(1 + number as usize)
    }

    /// The number and kind of the leg that is this fixed vector.
    pub(crate) fn as_leg(&self, index: usize) -> Option<(u32, Leg)> {
        Some((index.checked_sub(1)? as u32, *self.legs.get(index.checked_sub(2)?)?))
    }

    pub(crate) fn vector(&self, label: Label) -> Option<Vector> {
        match label {
            Label::I => Some(Vector::Parton(0)),
            Label::J => Some(Vector::Parton(1)),
            Label::K => Some(Vector::Parton(2)),
            Label::A => Some(Vector::A),
            Label::B => Some(Vector::B),
            Label::L => None,
            Label::Leg(number) => {
                (1..=self.legs.len()).contains(&(number as usize)).then(|| Self::leg(number))
            }
            Label::Vector(name) => {
                let is_named = |known: &String| known.eq_ignore_ascii_case(name.as_str());
                Some(Vector::Fixed(2 + self.legs.len() + self.vectors.iter().position(is_named)?))
            }
        }
    }

    /// q1 or q2.
    pub(crate) fn basis(&self, index: usize) -> Option<Vector> {
        self.has_basis.then(|| Vector::Fixed(2 + self.legs.len() + self.vectors.len() + index))
    }

    /// Whether it is massless at all jets of this layout.
    pub(crate) fn is_massless(&self, vector: Vector) -> bool {
        match vector {
            Vector::Parton(_) | Vector::Fixed(0 | 1) => true,
            Vector::Fixed(index) => self.as_leg(index).is_some_and(|(_, leg)| leg.is_massless),
        }
    }

    pub(crate) fn name(&self, index: usize) -> String {
        let named = index.checked_sub(2 + self.legs.len());
        match (self.as_leg(index), named) {
            (Some((number, _)), _) => format!("leg {number}"),
            (_, Some(at)) if at < self.vectors.len() => self.vectors[at].clone(),
            (_, Some(at)) => format!("q{}", 1 + at - self.vectors.len()),
            _ => ["a", "b"][index].to_owned(),
        }
    }
}

/// The protojets a and b and the legs, which stay fixed while the emission is integrated.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Jets {
    pub(crate) layout: Layout,
    /// 2 p·q for every two fixed vectors.
    products: Vec<Vec<Rational>>,
}

impl Jets {
    /// The jets of a point whose protojets are outgoing.
    pub fn from_point(point: &Point<Rational>) -> Result<Self, SeriesError> {
        let refuse = |reason: &str| SeriesError::Setting(reason.to_owned());
        let protojets = point.protojets().ok_or_else(|| refuse("the point has no protojets"))?;
        if !protojets.iter().all(|jet| jet.0[0].is_positive()) {
            return Err(refuse("the point is not physical: a and b must have positive energies"));
        }
        let legs = point.legs().iter().map(|leg| Leg {
            is_massless: leg.square().is_zero(),
            is_outgoing: leg.0[0].is_positive(),
        });
        let (vectors, named): (_, Vec<_>) =
            point.vectors().iter().map(|(name, vector)| (name.clone(), vector)).unzip();
        let all = protojets.into_iter().chain(point.legs()).chain(named);
        let all = all.chain(point.basis().into_iter().flatten()).collect_vec();
        let two = Rational::from_integer(2.into());
        let mut products = vec![vec![Rational::zero(); all.len()]; all.len()];
        for (m, n) in (0..all.len()).flat_map(|m| (0..=m).map(move |n| (m, n))) {
            products[m][n] = all[m].dot(all[n]) * &two;
            products[n][m] = products[m][n].clone();
        }
        Ok(Self { layout: Layout { legs: legs.collect(), vectors, has_basis: true }, products })
    }

    /// Massless jets a, b, 1, 2, … with the invariants `s[m][n]`, from the decay of one more leg.
    /// With five jets or more, the invariants must be those of four-dimensional momenta.
    pub fn massless(s: &[Vec<Rational>]) -> Result<Self, SeriesError> {
        let count = s.len();
        let is_square = count >= 2 && s.iter().all(|row| row.len() == count);
        let is_valid = |(m, n): (usize, usize)| match m == n {
            true => s[m][n].is_zero(),
            false => s[m][n].is_positive() && s[m][n] == s[n][m],
        };
        if !is_square || !(0..count).cartesian_product(0..count).all(is_valid) {
            let reason = "the invariants of two or more jets are symmetric and positive";
            return Err(SeriesError::Setting(reason.to_owned()));
        }
        let with_total = |mut row: Vec<Rational>| {
            row.push(-row.iter().sum::<Rational>());
            row
        };
        let mut products = s.iter().cloned().map(with_total).collect_vec();
        products.push(with_total(products.iter().map(|row| row[count].clone()).collect()));
        let mut legs = vec![Leg { is_massless: true, is_outgoing: true }; count - 2];
        legs.push(Leg { is_massless: false, is_outgoing: false });
        Ok(Self { layout: Layout { legs, vectors: Vec::new(), has_basis: false }, products })
    }

    /// 2 p·q of two fixed vectors.
    pub(crate) fn product(&self, m: usize, n: usize) -> &Rational {
        &self.products[m][n]
    }

    /// The Euclidean product of the parts that are transverse to a and b.
    fn transverse_product(&self, m: usize, n: usize) -> Rational {
        let s = &self.products;
        ((&s[0][m] * &s[1][n] + &s[1][m] * &s[0][n]) / &s[0][1] - &s[m][n]).half()
    }

    /// How many transverse directions `vectors` span, and the components of every fixed vector
    /// along them.
    pub(crate) fn transverse(&self, vectors: &[usize]) -> (usize, Vec<[Words; 2]>) {
        let mut components = vec![[Words::from(0.0); 2]; self.products.len()];
        let mut axes = Vec::<(usize, Rational)>::new();
        while axes.len() < 2 {
            // What is left of a product once the first direction is projected out.
            let left = |m: usize, n: usize| match axes.first() {
                None => self.transverse_product(m, n),
                Some((first, square)) => {
                    let [p, q] = [m, n].map(|at| self.transverse_product(*first, at));
                    self.transverse_product(m, n) - p * q / square
                }
            };
            let mut squares = vectors.iter().map(|&at| (at, left(at, at)));
            let Some((axis, square)) = squares.find(|(_, square)| square.is_positive()) else {
                break;
            };
            let length = Words::from_rational(&square).sqrt();
            for &at in vectors {
                components[at][axes.len()] = Words::from_rational(&left(axis, at)) / length;
            }
            axes.push((axis, square));
        }
        (axes.len(), components)
    }
}
