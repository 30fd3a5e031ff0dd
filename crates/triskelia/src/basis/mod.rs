//! The master integrands: the monomials over one triskelion, a census of many, and the true basis
//! for squared amplitudes.

mod census;
mod squares;

use itertools::Itertools;
use triskelia_algebra::{Monomial, Ring};
use triskelia_diagrams::{Centre, Skeleton, Triskelion};
use triskelia_reduction::survey::{Survey, leg_masses};

pub use census::{CensusReport, CensusRow, census};
pub use squares::{JETS, MAX_RANK, Master, MasterSet, SquareBasis, of_squares};

use crate::Failure;

/// The monomials over one triskelion, ascending.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CutBasis {
    /// The triskelion, with its masses.
    pub triskelion: Triskelion,
    /// Its denominators.
    pub denominators: Vec<String>,
    /// Those that diagrams with the numerator 1 leave on its cut.
    pub scalar: Vec<String>,
    /// If the cut is finite, those that span every numerator on it.
    pub complete: Option<Vec<String>>,
}

/// The monomials over a triskelion of up to four denominators. The `massive` legs are numbered
/// from 1: j's first, then i's, then k's, each from the tip inwards.
pub fn of_triskelion(
    survey: &Survey<'_>,
    skeleton: Skeleton,
    massive: &[usize],
    centre: Centre,
) -> Result<CutBasis, Failure> {
    let triskelion = Triskelion::new(skeleton, leg_masses(massive, skeleton.size())?, centre);
    let triskelion = triskelion.expect("there is a mass for each leg");
    let basis = survey.basis(&triskelion)?;
    Ok(CutBasis {
        denominators: triskelion.denominators().iter().map(ToString::to_string).collect(),
        scalar: names(survey, &basis.ring, &basis.scalar),
        complete: basis.complete.map(|complete| names(survey, &basis.ring, &complete)),
        triskelion,
    })
}

fn names<'a>(
    survey: &Survey<'_>,
    ring: &Ring,
    monomials: impl IntoIterator<Item = &'a Monomial>,
) -> Vec<String> {
    let variables = survey.class.variables();
    monomials.into_iter().map(|&monomial| ring.monomial_text(monomial, &variables)).collect_vec()
}
