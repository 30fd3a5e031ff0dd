//! What a drawing of a triskelion shows.

use std::collections::BTreeSet;

use crate::{Line, LineDenominator, Skeleton, Triskelion};

/// The momenta that enter at one vertex.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Leg {
    pub(crate) numbers: Vec<u32>,
    pub(crate) is_massive: bool,
}

impl Leg {
    /// A sum of several momenta is massive even if each is not.
    fn of(numbers: Vec<u32>) -> Self {
        Self { is_massive: numbers.len() > 1, numbers }
    }
}

/// A triskelion with labelled legs, for [`svg`](crate::svg) or [`tikz`](crate::tikz).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Picture {
    /// The legs of each [`Line`], from the tip inwards.
    pub(crate) lines: [Vec<Leg>; 3],
    pub(crate) centre: Option<Leg>,
}

/// Why some denominators are not those of one tree diagram.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum PinchError {
    /// Two denominators cannot both be in a diagram.
    #[error("no tree diagram has both {0} and {1}")]
    Incompatible(LineDenominator, LineDenominator),
    /// A denominator has no leg, or a leg that there is not.
    #[error("{0} is not a propagator of a diagram with these legs")]
    Legs(LineDenominator),
    /// There are too many legs.
    #[error("a picture has at most {} legs", Skeleton::MAX_DENOMINATORS)]
    TooLarge,
}

impl From<&Triskelion> for Picture {
    fn from(triskelion: &Triskelion) -> Self {
        let masses = (1..).zip(triskelion.leg_masses());
        let mut legs = masses.map(|(number, is_massive)| Leg { numbers: vec![number], is_massive });
        let lines =
            Line::ALL.map(|line| legs.by_ref().take(triskelion.skeleton().on(line)).collect());
        Self { lines, centre: legs.next() }
    }
}

impl Picture {
    /// The triskelion that is left when every other propagator of a diagram is pinched.
    ///
    /// Those of the diagram's `legs` that are in no denominator enter the central vertex. If their
    /// number is not known, the central leg has no label.
    pub fn pinched(
        denominators: &[LineDenominator],
        legs: Option<u32>,
    ) -> Result<Self, PinchError> {
        let most = legs.unwrap_or(Skeleton::MAX_DENOMINATORS as u32);
        if most as usize > Skeleton::MAX_DENOMINATORS {
            return Err(PinchError::TooLarge);
        }
        let mut sorted: Vec<_> = BTreeSet::from_iter(denominators).into_iter().collect();
        sorted.sort_by_key(|denominator| denominator.legs.len());
        let mut lines: [Vec<Leg>; 3] = Default::default();
        let mut innermost: [Option<&LineDenominator>; 3] = [None; 3];
        for next in sorted {
            if next.legs.is_empty() || next.legs.iter().any(|leg| !(1..=most).contains(leg)) {
                return Err(PinchError::Legs(next.clone()));
            }
            if let Some(&other) = innermost.iter().flatten().find(|other| !fit(other, next)) {
                return Err(PinchError::Incompatible(other.clone(), next.clone()));
            }
            let outer = innermost[next.line as usize].replace(next);
            let new = next.legs.iter().filter(|leg| !outer.is_some_and(|it| it.legs.contains(leg)));
            lines[next.line as usize].push(Leg::of(new.copied().collect()));
        }
        let is_central = |leg: &u32| !innermost.iter().flatten().any(|it| it.legs.contains(leg));
        let central: Vec<_> = (1..=legs.unwrap_or(0)).filter(is_central).collect();
        Ok(Self {
            lines,
            centre: (legs.is_none() || !central.is_empty()).then(|| Leg::of(central)),
        })
    }

    /// Draws the leg with this number as massive, and tells whether there is one.
    pub fn make_massive(&mut self, number: u32) -> bool {
        let mut legs = self.lines.iter_mut().flatten().chain(&mut self.centre);
        legs.find(|leg| leg.numbers.contains(&number)).map(|leg| leg.is_massive = true).is_some()
    }

    /// Its shape, which is its caption.
    pub fn skeleton(&self) -> Skeleton {
        let [j, i, k] = self.lines.each_ref().map(Vec::len);
        Skeleton::new(j, i, k)
    }
}

/// Whether a diagram can have `smaller` and `larger`: nested on one line, or disjoint on two.
fn fit(smaller: &LineDenominator, larger: &LineDenominator) -> bool {
    smaller.legs.iter().all(|leg| larger.legs.contains(leg) == (smaller.line == larger.line))
}
