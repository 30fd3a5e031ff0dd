//! Exact kinematic points.

use num_bigint::BigInt;
use num_traits::Signed;
use triskelia_field::{PrimeField, Rational, Residue, Scalar};

use crate::vector::Vector;
use crate::{BasisVector, Momentum, PointError, basis};

/// Momenta that sum to zero exactly: two massless protojets and legs of any mass, or legs alone.
///
/// With protojets, K² = 2 k_a·k_b is not zero, nor is the Gram determinant of a, b, q1 and q2.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Point<S> {
    antenna: Option<Antenna<S>>,
    legs: Vec<Momentum<S>>,
    vectors: Vec<(String, Momentum<S>)>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Antenna<S> {
    protojets: [Momentum<S>; 2],
    basis: [Momentum<S>; 2],
    origins: [BasisVector; 2],
}

/// A point over either kind of exact field.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(clippy::large_enum_variant, reason = "points are few, and boxes would burden each match")]
pub enum ExactPoint {
    /// Over Z_p.
    Modular(Point<Residue>),
    /// Over Q.
    Rational(Point<Rational>),
}

impl<S: Scalar> Point<S> {
    /// The point with the protojets `[a, b]`, if it has any, and the legs 1, 2, ….
    pub fn new(
        protojets: Option<[Momentum<S>; 2]>,
        legs: Vec<Momentum<S>>,
    ) -> Result<Self, PointError> {
        let mut total = Momentum::sum(&legs).ok_or(PointError::NoLegs)?;
        for (protojet, name) in protojets.iter().flatten().zip(['a', 'b']) {
            if !protojet.square().vanishes() {
                return Err(PointError::OffShell(name));
            }
            total = &total + protojet;
        }
        if let Some(axis) = total.0.iter().position(|component| !component.vanishes()) {
            return Err(PointError::NotConserved(["E", "px", "py", "pz"][axis]));
        }
        let antenna = protojets.map(|protojets| Antenna::new(protojets, &legs)).transpose()?;
        Ok(Self { antenna, legs, vectors: Vec::new() })
    }

    /// The same point with one more vector outside the momentum sum, such as a polarisation.
    pub fn with_vector(mut self, name: &str, vector: Momentum<S>) -> Result<Self, PointError> {
        if self.vector(name).is_some() {
            return Err(PointError::RepeatedVector(name.to_owned()));
        }
        self.vectors.push((name.to_owned(), vector));
        Ok(self)
    }

    /// k_a and k_b. A point for the one-loop class may have none.
    pub fn protojets(&self) -> Option<[&Momentum<S>; 2]> {
        self.antenna.as_ref().map(|antenna| antenna.protojets.each_ref())
    }

    /// The legs, of which there is at least one: leg n is at index n − 1.
    pub fn legs(&self) -> &[Momentum<S>] {
        &self.legs
    }

    /// The named vectors outside the momentum sum.
    pub fn vectors(&self) -> &[(String, Momentum<S>)] {
        &self.vectors
    }

    /// The vector called `name`, in any letter case.
    pub fn vector(&self, name: &str) -> Option<&Momentum<S>> {
        let found = self.vectors.iter().find(|(known, _)| known.eq_ignore_ascii_case(name));
        found.map(|(_, vector)| vector)
    }

    /// q1 and q2, which complete the protojets to a basis: the first two legs that are
    /// independent of them. With two legs q2 is a reference vector, and with one leg both are.
    pub fn basis(&self) -> Option<[&Momentum<S>; 2]> {
        self.antenna.as_ref().map(|antenna| antenna.basis.each_ref())
    }

    /// Which legs or references q1 and q2 are.
    pub fn basis_origins(&self) -> Option<[BasisVector; 2]> {
        self.antenna.as_ref().map(|antenna| antenna.origins)
    }

    /// The same point with `convert` applied to each component, or `None` if that fails for one.
    ///
    /// The basis is kept and nothing is checked again, so an exact point can be carried to
    /// floating point, where its momenta are conserved and on shell only to rounding.
    pub fn try_map<T>(&self, mut convert: impl FnMut(&S) -> Option<T>) -> Option<Point<T>>
    where
        T: Clone,
    {
        let mut image = |momentum: &Momentum<S>| {
            let [energy, x, y, z] = &momentum.0;
            Some(Momentum([convert(energy)?, convert(x)?, convert(y)?, convert(z)?]))
        };
        let protojets = match self.protojets() {
            Some([a, b]) => Some([image(a)?, image(b)?]),
            None => None,
        };
        let legs: Vec<_> = self.legs.iter().map(&mut image).collect::<Option<_>>()?;
        let antenna = match self.antenna.as_ref().zip(protojets) {
            Some((Antenna { basis, origins, .. }, protojets)) => {
                let mut vector = |index: usize| match origins[index] {
                    BasisVector::Leg(number) => Some(legs[number - 1].clone()),
                    BasisVector::Reference(_) => image(&basis[index]),
                };
                Some(Antenna { protojets, basis: [vector(0)?, vector(1)?], origins: *origins })
            }
            None => None,
        };
        let vectors = self.vectors.iter().map(|(name, v)| Some((name.clone(), image(v)?)));
        Some(Point { antenna, legs, vectors: vectors.collect::<Option<_>>()? })
    }

    /// The point with the protojets `[a, b]` and the given q1 and q2, taken on trust: the caller
    /// vouches for what [`Self::new`] would check. It serves numbers that cannot be tested for
    /// zero, such as floats or the nodes of a program.
    ///
    /// # Panics
    /// If there are no legs, or an origin names a leg that is not there.
    pub fn trusted(
        antenna: Option<([Momentum<S>; 2], [BasisVector; 2])>,
        legs: Vec<Momentum<S>>,
    ) -> Self {
        assert!(!legs.is_empty(), "a point has at least one leg");
        let antenna = antenna.map(|(protojets, origins)| {
            let basis = origins.map(|origin| match origin {
                BasisVector::Leg(number) => legs[number - 1].clone(),
                BasisVector::Reference(numbers) => {
                    Momentum(numbers.map(|n| legs[0].0[0].integer(n)))
                }
            });
            Antenna { protojets, basis, origins }
        });
        Self { antenna, legs, vectors: Vec::new() }
    }

    /// The same point with another q1 and q2, unless they are no basis or name a missing leg.
    pub fn with_basis(self, origins: [BasisVector; 2]) -> Result<Self, PointError> {
        let Self { antenna, legs, vectors } = self;
        let degenerate = PointError::VanishingGram { legs: legs.len() };
        let is_missing = |origin: &BasisVector| matches!(origin, BasisVector::Leg(number) if !(1..=legs.len()).contains(number));
        if origins.iter().any(is_missing) {
            return Err(degenerate);
        }
        let point = Self::trusted(antenna.map(|antenna| (antenna.protojets, origins)), legs);
        if let Some(Antenna { protojets: [a, b], basis: [q1, q2], .. }) = &point.antenna
            && !basis::independent(&[&a.0, &b.0, &q1.0, &q2.0])
        {
            return Err(degenerate);
        }
        Ok(Self { vectors, ..point })
    }
}

impl<S: Scalar> Antenna<S> {
    fn new(protojets: [Momentum<S>; 2], legs: &[Momentum<S>]) -> Result<Self, PointError> {
        if protojets[0].dot(&protojets[1]).vanishes() {
            return Err(PointError::VanishingAntennaMass);
        }
        let [(first, q1), (second, q2)] = basis::choose(&protojets, legs, basis::independent)?;
        Ok(Self { protojets, basis: [q1, q2], origins: [first, second] })
    }
}

impl Point<Residue> {
    /// The field of the components.
    pub fn field(&self) -> PrimeField {
        self.legs[0].0[0].field()
    }
}

impl Point<Rational> {
    /// The image in `field`, with the same basis.
    ///
    /// It is `None` for an unlucky prime: one that divides a denominator, K², the Gram
    /// determinant of the basis, or the squared mass of a massive leg.
    pub fn modulo(&self, field: PrimeField) -> Option<Point<Residue>> {
        let image = self.residues(field)?;
        let mut legs = self.legs.iter().zip(&image.legs);
        if legs.any(|(leg, image)| image.square().vanishes() && !Vector::of(leg).is_massless()) {
            return None;
        }
        if let Some(Antenna { protojets: [a, b], basis: [q1, q2], .. }) = &image.antenna
            && (a.dot(b).vanishes() || !basis::independent(&[&a.0, &b.0, &q1.0, &q2.0]))
        {
            return None;
        }
        Some(image)
    }

    /// The residues of all components for the price of one inverse, that of the product of the
    /// denominators.
    fn residues(&self, field: PrimeField) -> Option<Point<Residue>> {
        let prime = u128::from(field.prime());
        let residue = |value: &BigInt| {
            let mut digits = value.iter_u64_digits().rev();
            let highest = field.reduce(digits.next().unwrap_or(0));
            let join =
                |high: u64, low: u64| ((u128::from(high) << 64 | u128::from(low)) % prime) as u64;
            let size = field.residue(digits.fold(highest, join));
            if value.is_negative() { -size } else { size }
        };
        // Each numerator times the denominators before it, with its own denominator.
        let (mut parts, mut product) = (Vec::with_capacity(32), field.residue(1));
        let places = self.try_map(|value| {
            let bottom = residue(value.denom());
            parts.push((residue(value.numer()) * product, bottom));
            product = product * bottom;
            Some(field.residue(0))
        })?;
        let mut inverse = product.inverse()?;
        for (value, bottom) in parts.iter_mut().rev() {
            (*value, inverse) = (*value * inverse, inverse * *bottom);
        }
        // Both passes visit the components in the same order.
        let mut values = parts.into_iter();
        places.try_map(|_| values.next().map(|(value, _)| value))
    }
}
