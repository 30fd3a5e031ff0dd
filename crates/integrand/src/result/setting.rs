//! What gives a result's numbers and variables their meaning.

use std::fmt;

use triskelia_compact::Orderable;
use triskelia_field::{PrimeField, Rational, Scalar};
use triskelia_kinematics::{Momentum, Point};

/// The field of a point, and so of the coefficients of a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Field {
    /// Z_p.
    Prime(PrimeField),
    /// Q.
    Rationals,
}

/// The prime, or `rational`.
impl fmt::Display for Field {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Prime(field) => field.prime().fmt(formatter),
            Self::Rationals => formatter.write_str("rational"),
        }
    }
}

/// The field, class and variables that a result is written in.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Setting {
    pub(crate) field: Field,
    pub(crate) class: String,
    pub(crate) lambda: Option<String>,
    pub(crate) variables: Vec<String>,
    pub(crate) basis: Option<[[Rational; 4]; 2]>,
    pub(crate) antenna_mass_squared: Option<Rational>,
    pub(crate) fingerprint: u64,
    pub(crate) legs: crate::Legs,
    pub(crate) values: Vec<(String, Rational)>,
}

impl Setting {
    /// The field of the coefficients.
    pub fn field(&self) -> Field {
        self.field
    }

    /// The name of the diagram class, such as `real-emission`.
    pub fn class(&self) -> &str {
        &self.class
    }

    /// The name of λ̂, such as `symmetric`, for a class that has one.
    pub fn lambda(&self) -> Option<&str> {
        self.lambda.as_deref()
    }

    /// The ring variables, greatest first.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// The components of q1 and q2, for a point with protojets. Over Z_p they are in `0..p`.
    pub fn basis(&self) -> Option<&[[Rational; 4]; 2]> {
        self.basis.as_ref()
    }

    /// K², for a rational point with protojets.
    pub fn antenna_mass_squared(&self) -> Option<&Rational> {
        self.antenna_mass_squared.as_ref()
    }

    /// A hash of the point, which tells apart events that share their basis, as all those with the
    /// same beams do. An extra vector `r` is an emission, and does not count.
    pub fn fingerprint(&self) -> u64 {
        self.fingerprint
    }

    /// The momenta of the point, and which are massive.
    pub fn legs(&self) -> &crate::Legs {
        &self.legs
    }

    /// The symbols of the input that were given values, by name.
    pub fn values(&self) -> &[(String, Rational)] {
        &self.values
    }
}

/// FNV-1a of the momenta as decimal text. Stored results hold it, so it must never change.
pub(crate) fn fingerprint<S: Scalar + fmt::Display>(point: &Point<S>) -> u64 {
    let mut vectors: Vec<_> =
        point.vectors().iter().map(|(name, vector)| (name.to_ascii_lowercase(), vector)).collect();
    vectors.retain(|(name, _)| name != "r");
    vectors.order_by(|a, b| a.0.cmp(&b.0));
    let momenta = point.protojets().into_iter().flatten().chain(point.legs());
    let rows = momenta.map(|momentum| (String::new(), momentum)).chain(vectors);
    let text = rows.map(|(name, Momentum([e, x, y, z]))| format!("{name} {e} {x} {y} {z}\n"));
    let absorb = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3);
    text.flat_map(String::into_bytes).fold(0xcbf2_9ce4_8422_2325, absorb)
}
