//! The trait that holds the physics.

use std::cmp::Ordering;
use std::fmt;

use triskelia_algebra::{Polynomial, Ring};
use triskelia_diagrams::Centre;
use triskelia_expression::{Combination, Invariant, Label};
use triskelia_field::{PrimeField, Random, Residue};
use triskelia_kinematics::Point;

use crate::{Forms, Linearisation, Recorded, Recorder, ReductionError, Sample};

/// A family of integrands that depend on one unresolved momentum, such as an emission or a loop
/// momentum. It knows no Gröbner algorithm, and nothing of a particular point.
pub trait DiagramClass: Send + Sync {
    /// The name that results record.
    fn name(&self) -> &str;

    /// The choice of λ̂ that results record, for a class that has one.
    fn lambda(&self) -> Option<String> {
        None
    }

    /// The names of the ring's variables, greatest first.
    fn variables(&self) -> Vec<String>;

    /// The most distinct denominators that a master integrand has, antenna factors aside.
    fn master_denominators(&self) -> usize;

    /// Why a term that keeps more denominators than a master integrand has is an error. With
    /// `None` such a term is kept, and only reported.
    fn refusal_of_excess(&self) -> Option<&str> {
        None
    }

    /// The class at one point.
    fn at(&self, point: &Point<Residue>) -> Result<Box<dyn Frame>, ReductionError>;

    /// The polynomials that [`at`](Self::at) gives for `method`, as functions of the momenta. The
    /// recorder works in the frame's ring. A class without them is still replayed, more
    /// slowly at each point, but cannot be compiled.
    fn recorded<'t>(
        &self,
        recorder: Recorder<'t>,
        point: &Point<Recorded<'t>>,
        method: Method,
    ) -> Result<Option<RecordedForms<'t>>, ReductionError> {
        let _ = (recorder, point, method);
        Ok(None)
    }

    /// The momenta that are not fixed by the point.
    fn varying_momenta(&self) -> &[Label] {
        &[]
    }

    /// The form of `momentum` that names its propagator, at a point with `legs` legs, with or
    /// without `protojets`. Momenta that are equal or opposite by conservation have one form, and
    /// it holds none of [`varying_momenta`](Self::varying_momenta) if the propagator is a constant.
    fn propagator(&self, momentum: &Combination, legs: usize, protojets: bool) -> Combination {
        let _ = (legs, protojets);
        momentum.clone()
    }

    /// The order in which propagators are listed.
    fn compare_propagators(&self, left: &Combination, right: &Combination) -> Ordering {
        (left.len(), left).cmp(&(right.len(), right))
    }

    /// The propagators that do not count towards [`master_denominators`](Self::master_denominators).
    fn antenna_factors(&self) -> Vec<Combination> {
        Vec::new()
    }

    /// The antenna factor that a decomposition may bring in when too many denominators vanish
    /// together, because it vanishes wherever they do.
    fn auxiliary_factor(&self) -> Option<Combination> {
        None
    }

    /// The symbols, other than the variables, that [`Frame::named`] defines, in listing order.
    fn named_denominators(&self) -> Vec<String> {
        Vec::new()
    }

    /// The configurations that a survey of this many denominators goes through.
    fn configurations(&self, denominators: usize) -> Vec<Configuration> {
        let _ = denominators;
        Vec::new()
    }

    /// A random point for one of the [`configurations`](Self::configurations).
    fn random_point(
        &self,
        configuration: &Configuration,
        field: PrimeField,
        random: &mut Random,
    ) -> Result<Point<Residue>, ReductionError> {
        Ok(Point::random(field, &configuration.leg_masses(), random)?)
    }
}

/// A [`DiagramClass`] at one point.
pub trait Frame: Send + Sync {
    /// The ring. Numerators are made free of its first block of variables where they can be.
    fn ring(&self) -> &Ring;

    /// The polynomials that vanish on shell.
    fn constraints(&self) -> Result<Vec<Polynomial>, ReductionError>;

    /// A polynomial that equals `invariant` on shell.
    fn polynomial(&self, invariant: &Invariant) -> Result<Polynomial, ReductionError>;

    /// The polynomial of one of [`DiagramClass::named_denominators`].
    fn named(&self, name: &str) -> Option<Polynomial> {
        let _ = name;
        None
    }

    /// A random on-shell configuration to check results against, or `None` for an unlucky draw.
    /// The check is only as independent of [`Frame::polynomial`] as this is.
    fn sample(&self, random: &mut Random) -> Option<Sample>;

    /// The linear formulation, where there is one.
    fn linearisation(&self) -> Option<&Linearisation> {
        None
    }
}

/// The polynomials of a frame that is being recorded.
pub type RecordedForms<'t> = Box<dyn Forms<Recorder<'t>> + 't>;

/// A denominator of a [`Configuration`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Factor {
    /// An invariant.
    Invariant(Invariant),
    /// One of [`DiagramClass::named_denominators`].
    Named(String),
}

impl fmt::Display for Factor {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Invariant(invariant) => invariant.fmt(formatter),
            Self::Named(name) => name.fmt(formatter),
        }
    }
}

/// One case of a survey: some denominators, and the masses of the legs.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Configuration {
    /// The name of the table row that it counts towards, such as `(2|2,1)`.
    pub family: String,
    /// How many denominators lie on each line.
    pub skeleton: Vec<usize>,
    /// Whether each leg on a line is massive.
    pub massive: Vec<bool>,
    /// The leg at the central vertex, which is numbered last.
    pub centre: Centre,
    /// The denominators.
    pub denominators: Vec<Factor>,
}

impl Configuration {
    /// A configuration with a single line and no central leg.
    pub fn new(family: String, massive: Vec<bool>, denominators: Vec<Factor>) -> Self {
        Self {
            family,
            skeleton: vec![denominators.len()],
            massive,
            centre: Centre::None,
            denominators,
        }
    }

    /// Whether each leg is massive, the central one included.
    pub fn leg_masses(&self) -> Vec<bool> {
        let centre = (self.centre != Centre::None).then_some(self.centre == Centre::Massive);
        self.massive.iter().copied().chain(centre).collect()
    }
}

/// How a division is posed. Both ways give the same answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// With polynomials of first degree in the emission, as vectors wherever that is enough.
    Linear,
    /// As the class defines it: for real emission, the paper's six-variable problem.
    Ideal,
}

impl fmt::Display for Method {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Linear => "linear",
            Self::Ideal => "ideal",
        })
    }
}
