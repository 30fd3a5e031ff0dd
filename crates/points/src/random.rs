//! Random points.

use triskelia_field::{PrimeField, Progress, Random};
use triskelia_kinematics::{ExactPoint, FlatPhaseSpace, Point, PointError};
use triskelia_text::Failure;

use crate::write::Listing;

/// The total energy of a decimal point, unless another is asked for.
const USUAL_ENERGY: f64 = 1000.0;
/// The least mass, relative to the energy, that 16 digits tell well from zero.
const LEAST_MASS: f64 = 1e-6;

/// The numbers of a random point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PointField {
    /// Residues modulo a prime.
    Prime(PrimeField),
    /// A physical point of small integers.
    Rational,
    /// A physical point of 16 digits, flat in phase space.
    Decimal,
}

/// How points are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PointFormat {
    /// RON.
    Ron,
    /// Plain tables.
    Table,
    /// JSON, one object to a line.
    Json,
}

/// A seeded sequence of random points with the same legs.
///
/// ```
/// use triskelia_points::{self as point, PointField, RandomPoints};
///
/// let mut points = RandomPoints::new(5, PointField::Decimal);
/// points.massive = vec![1];
/// let reading = point::read(&points.point(0)?.to_table(), point::DEFAULT_TOLERANCE)?;
/// assert_eq!(reading.rounding.unwrap().massless_legs(), [2, 3, 4, 5]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct RandomPoints {
    /// The number of legs besides the protojets.
    pub legs: usize,
    /// The kind of numbers.
    pub field: PointField,
    /// The legs that have a mass. A single leg always has one.
    pub massive: Vec<usize>,
    /// More massive legs, each with its mass, for a decimal point.
    pub masses: Vec<(usize, f64)>,
    /// The total energy of a decimal point: by default the mass of a leg that decays, or 1000.
    pub energy: Option<f64>,
    /// The incoming legs of a physical point: by default 1 if it is massive, and otherwise 1 and 2.
    pub incoming: Vec<usize>,
    /// Whether to leave out the protojets, for the one-loop class.
    pub legs_only: bool,
    /// The seed of the random numbers.
    pub seed: u64,
}

impl PointFormat {
    /// The text of a point that is written `index`th, from 0, with what parts it from the last.
    pub fn text(self, point: &Listing, index: u64) -> String {
        let gap = if index == 0 { "" } else { "\n" };
        match self {
            Self::Ron => format!("{gap}{}", point.to_ron()),
            Self::Table => format!("{gap}{}", point.to_table()),
            Self::Json => point.to_json(),
        }
    }
}

impl RandomPoints {
    /// Points with protojets and massless legs, from the seed 0.
    pub fn new(legs: usize, field: PointField) -> Self {
        let (massive, masses, energy, incoming) = Default::default();
        Self { legs, field, massive, masses, energy, incoming, legs_only: false, seed: 0 }
    }

    /// The point at `index` in the sequence, from 0. It does not depend on the others.
    pub fn point(&self, index: u64) -> Result<Listing, Failure> {
        let massive = self.massive_legs()?;
        let usual: &[usize] = if massive.first() == Some(&true) { &[1] } else { &[1, 2] };
        let incoming = if self.incoming.is_empty() { usual } else { &self.incoming };
        let random = &mut Random::stream(self.seed, index);
        if self.field != PointField::Decimal && (self.energy.is_some() || !self.masses.is_empty()) {
            return Err(Failure::input("--energy and --mass need --field decimal"));
        }
        let exact = match self.field {
            PointField::Decimal => {
                let point = self.phase_space(&massive, incoming)?.sample(random);
                return point.map(|point| Listing::decimal(&point)).map_err(Failure::input);
            }
            PointField::Rational if self.legs_only => {
                return Err(Failure::input("--legs-only needs a prime or `decimal` as --field"));
            }
            PointField::Rational => {
                Point::physical(&massive, incoming, random).map(ExactPoint::Rational)
            }
            PointField::Prime(_) if !self.incoming.is_empty() => {
                return Err(Failure::input("--incoming needs --field rational or decimal"));
            }
            PointField::Prime(field) if self.legs_only => {
                Point::random_legs(field, &massive, random).map(ExactPoint::Modular)
            }
            PointField::Prime(field) => {
                Point::random(field, &massive, random).map(ExactPoint::Modular)
            }
        };
        exact.map(|point| Listing::exact(&point)).map_err(Failure::input)
    }

    /// Hands the text of the first `count` points to `write`, one at a time.
    pub fn write(
        &self,
        count: u64,
        format: PointFormat,
        progress: &dyn Progress,
        mut write: impl FnMut(&str) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        progress.stage("points", count);
        for index in 0..count {
            if progress.is_cancelled() {
                return Err(Failure::cancelled());
            }
            write(&format.text(&self.point(index)?, index))?;
            progress.finished(1);
        }
        Ok(())
    }

    fn massive_legs(&self) -> Result<Vec<bool>, Failure> {
        let legs = 1..=self.legs;
        let valued = self.masses.iter().map(|&(leg, _)| ("--mass", leg));
        let mut named = self.massive.iter().map(|&leg| ("--massive", leg)).chain(valued);
        if let Some((flag, leg)) = named.clone().find(|(_, leg)| !legs.contains(leg)) {
            let message = format!("{flag} names leg {leg}, but the legs are 1 to {}", self.legs);
            return Err(Failure::input(message));
        }
        // One leg carries all of K², so it is massive whether or not that is said.
        let mut massive = vec![self.legs == 1; self.legs];
        named.by_ref().for_each(|(_, leg)| massive[leg - 1] = true);
        Ok(massive)
    }

    fn phase_space(&self, massive: &[bool], incoming: &[usize]) -> Result<FlatPhaseSpace, Failure> {
        let given = |leg: usize| self.masses.iter().filter(move |it| it.0 == leg).map(|it| it.1);
        if let Some(leg) = (1..=self.legs).find(|&leg| given(leg).count() > 1) {
            return Err(Failure::input(format!("--mass names leg {leg} twice")));
        }
        let decaying = if let [leg] = *incoming { given(leg).next() } else { None };
        let energy = self.energy.or(decaying).unwrap_or(USUAL_ENERGY);
        if decaying.is_some_and(|mass| mass != energy) {
            return Err(Failure::input("the energy of a decay is the mass of the leg that decays"));
        }
        if self.masses.iter().any(|&(_, mass)| mass < LEAST_MASS * energy) {
            let reason = "a mass must be at least 1e-6 of the energy, or 16 digits do not show it";
            return Err(Failure::input(PointError::ImpossibleMasses(reason)));
        }
        // No two of these are equal, and together they take less than half of the energy.
        let count = self.legs as f64;
        let usual = |leg: usize| energy * (count + leg as f64) / (4.0 * count * (count + 1.0));
        let mass = |leg: usize| match massive[leg - 1] {
            true => given(leg).next().unwrap_or(usual(leg)),
            false => 0.0,
        };
        let masses: Vec<_> = (1..=self.legs).map(mass).collect();
        FlatPhaseSpace::new(energy, &masses, incoming, !self.legs_only).map_err(Failure::input)
    }
}
