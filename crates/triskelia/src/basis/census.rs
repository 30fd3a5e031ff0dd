//! How the numerators grow, or do not, with the number of denominators.

use std::collections::{BTreeMap, BTreeSet};

use triskelia_algebra::Monomial;
use triskelia_diagrams::Triskelion;
use triskelia_reduction::Progress;
use triskelia_reduction::survey::{Census, Survey};

use crate::Failure;

/// The fewest denominators that reduce.
const FEWEST: usize = 5;

/// What the triskelia of one size, each with the numerator 1, leave on their cuts.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CensusRow {
    /// Their number of denominators.
    pub denominators: usize,
    /// How many were decomposed.
    pub decomposed: usize,
    /// How many there are.
    pub configurations: u64,
    /// For each size of cut, the most coefficients in one numerator.
    pub most_coefficients: BTreeMap<usize, usize>,
    /// The kinds of cut that were met.
    pub cuts: usize,
    /// Those with a monomial that no smaller triskelion gave them.
    pub cuts_with_new_monomials: usize,
    /// Whether every numerator is free of the emission.
    pub r_independent: bool,
}

/// A census of all sizes up to some.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CensusReport {
    /// A row for each size.
    pub rows: Vec<CensusRow>,
    /// The monomials on each kind of cut. Of two mirror images only one is listed.
    pub cuts: Vec<(Triskelion, Vec<String>)>,
    /// The monomials on all the cuts of four, of three and of two denominators.
    pub unions: Vec<(usize, Vec<String>)>,
}

/// Decomposes triskelia of five to `largest` denominators: all of those with up to `exhaustive`,
/// and beyond that `per_skeleton` choices of masses for each skeleton.
pub fn census(
    survey: &Survey<'_>,
    largest: usize,
    exhaustive: usize,
    per_skeleton: usize,
    progress: &dyn Progress,
) -> Result<CensusReport, Failure> {
    let (mut rows, mut so_far) = (Vec::new(), Census::default());
    for size in FEWEST..=largest {
        let limit = if size <= exhaustive { usize::MAX } else { per_skeleton };
        let triskelia = survey.triskelia(size, limit)?;
        let census = survey.census(&triskelia, progress)?;
        rows.push(CensusRow {
            denominators: size,
            decomposed: triskelia.len(),
            configurations: Triskelion::count(size).unwrap_or(0),
            most_coefficients: census.most_coefficients.clone(),
            cuts: census.monomials.len(),
            cuts_with_new_monomials: census.cuts_beyond(&so_far),
            r_independent: !census.r_dependent,
        });
        so_far.merge(census);
    }
    let names = |monomials: &BTreeSet<Monomial>| {
        so_far.ring.map_or_else(Vec::new, |ring| super::names(survey, &ring, monomials))
    };
    let cuts = so_far.monomials.iter().map(|(cut, monomials)| (cut.clone(), names(monomials)));
    let unions = [4, 3, 2].map(|size| (size, names(&so_far.union(size))));
    Ok(CensusReport { rows, cuts: cuts.collect(), unions: unions.into() })
}
